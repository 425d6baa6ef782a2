//! A small part of a formula as words about a state: "can do a and cannot do b".

use super::draft::{Draft, Part, PartId};
use crate::explain::words::{listed, run_of, steps_in_words};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, Strength};

/// A larger part reads better as a formula.
const LARGEST: u32 = 6;
/// The most actions of a refusal that are named.
const NAMED: usize = 8;

/// What follows "a state that". `None` if the words would be harder than the formula.
pub(super) fn trait_of(draft: &Draft, part: PartId, lts: &Lts) -> Option<String> {
    if draft.size(part) > LARGEST {
        return None;
    }
    let wording = Wording { draft, lts };
    wording
        .compound(part)
        .or_else(|| wording.after_a_step(part))
}

/// `do a b`, or in a Kripke structure `take 2 steps`.
pub(super) fn doing(actions: &[&str], lts: &Lts) -> String {
    if lts.is_kripke() {
        return format!("take {}", steps_in_words(actions.len()));
    }
    format!("do {}", run_of(actions))
}

struct Wording<'a> {
    draft: &'a Draft,
    lts: &'a Lts,
}

impl Wording<'_> {
    /// A simple trait, or several side by side.
    fn compound(&self, part: PartId) -> Option<String> {
        let Part::Junction(mode, operands) = self.draft.get(part) else {
            return self.simple(part);
        };
        let traits: Option<Vec<String>> = operands.iter().map(|&it| self.simple(it)).collect();
        let word = if *mode == Mode::All { "and" } else { "or" };
        Some(listed(&traits?, word, usize::MAX)).filter(|words| !words.is_empty())
    }

    /// One modality before a compound trait.
    fn after_a_step(&self, part: PartId) -> Option<String> {
        let (mode, label, body) = match *self.draft.get(part) {
            Part::Modal(mode, _, label, body) => (mode, label, body),
            Part::Until(meanwhile, label, then) if self.draft.is_constant(meanwhile, true) => {
                (Mode::Any, label, then)
            }
            _ => return None,
        };
        let (action, then) = (self.lts.labels.name(label), self.compound(body)?);
        let is_kripke = self.lts.is_kripke();
        let is_one_step = matches!(self.draft.get(part), Part::Modal(_, Strength::Strong, ..));
        Some(match mode {
            Mode::Any if is_kripke && is_one_step => format!("has a successor that {then}"),
            Mode::Any if is_kripke => format!("can reach one that {then}"),
            Mode::All if is_kripke && is_one_step => format!("after any step is one that {then}"),
            Mode::All if is_kripke => format!("is for ever one that {then}"),
            Mode::Any => format!("can get by {action} to one that {then}"),
            Mode::All => format!("after any {action} is one that {then}"),
        })
    }

    fn simple(&self, part: PartId) -> Option<String> {
        match *self.draft.get(part) {
            Part::Literal(index, truth) => {
                let verb = if truth { "has" } else { "lacks" };
                Some(format!("{verb} {}", self.lts.propositions[index].name))
            }
            Part::Refuses(None) => Some("is deadlocked".into()),
            Part::Refuses(_) if self.lts.is_kripke() => Some("is deadlocked".into()),
            Part::Refuses(Some(ref labels)) => {
                let names: Vec<&str> = labels.iter().map(|&id| self.lts.labels.name(id)).collect();
                Some(format!("cannot do {}", listed(&names, "or", NAMED)))
            }
            Part::Diverges(meanwhile) if self.draft.is_constant(meanwhile, true) => {
                Some("can stay silent for ever".into())
            }
            Part::Not(denied) => Some(format!("cannot {}", self.trace(denied, Mode::Any)?)),
            Part::Modal(Mode::All, ..) => Some(format!("cannot {}", self.trace(part, Mode::All)?)),
            _ => Some(format!("can {}", self.trace(part, Mode::Any)?)),
        }
    }

    /// To do the actions of `<a><b>…tt`, or for the other `mode` of `[a][b]…ff`.
    fn trace(&self, mut part: PartId, mode: Mode) -> Option<String> {
        let mut actions = Vec::new();
        while !self.draft.is_constant(part, mode == Mode::Any) {
            let (label, rest) = match *self.draft.get(part) {
                Part::Modal(own, _, label, body) if own == mode => (label, body),
                Part::Until(meanwhile, label, then)
                    if mode == Mode::Any
                        && label != LabelId::TAU
                        && self.draft.is_constant(meanwhile, true) =>
                {
                    (label, then)
                }
                _ => return None,
            };
            actions.push(self.lts.labels.name(label));
            part = rest;
        }
        (!actions.is_empty()).then(|| doing(&actions, self.lts))
    }
}
