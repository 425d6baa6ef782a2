//! A distinguishing formula in words, with the user's own names.
//!
//! The diamonds that open the formula are told as a run, and the rest as a trait of the state that
//! the run reaches: "The right can do a and become b.0, which cannot do c."

use super::draft::{Draft, Part, PartId};
use super::subject::{Action, Subject};
use super::write::write_formula;
use crate::base::Result;
use crate::base::limits::Budget;
use crate::explain::words::{Narration, run_of};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{Counterexample, Ending, Side};

/// A run of more steps than this is not repeated in the second sentence.
const LONGEST_REPEATED: usize = 4;
/// A part of this size or more is not quoted in a sentence.
const UNQUOTED_SIZE: u32 = 8;

/// One of the diamonds that open a formula.
#[derive(Clone, Copy, PartialEq)]
struct Diamond {
    label: LabelId,
    strength: Strength,
}

/// Any number of silent steps. A run in words leaves it out.
const SILENT_STEPS: Diamond = Diamond {
    label: LabelId::TAU,
    strength: Strength::Weak,
};

/// `root` holds in some initial state of `subject`, which is on `side`, and in none of the other.
/// `union` has the labels and propositions that the draft refers to.
pub(super) fn narrate(
    draft: &mut Draft,
    root: PartId,
    side: Side,
    subject: &dyn Subject,
    union: &Lts,
    budget: &Budget,
) -> Result<Narration> {
    let truth = draft.constant(true);
    let (diamonds, rest) = opening_diamonds(draft, root);
    let actions: Vec<&str> = diamonds
        .iter()
        .filter(|&&diamond| diamond != SILENT_STEPS)
        .map(|diamond| union.labels.name(diamond.label))
        .collect();
    let run = run_of(&actions);
    if rest == truth {
        return Ok(Narration::unmatched(side, format!("can do {run}")));
    }

    let steps: Vec<Action> = diamonds
        .iter()
        .map(|diamond| (union.labels.name(diamond.label), diamond.strength))
        .collect();
    let denial = draft.not(rest);
    let name = subject.refuter(&steps, &write_formula(draft, denial, union), budget)?;
    let Contrast { has, lacks } = contrast(draft, rest, union);

    let (arrival, moment) = if diamonds.is_empty() {
        ("starts as".into(), "At the start".into())
    } else if actions.is_empty() {
        ("can silently become".into(), "After silent steps".into())
    } else if diamonds.len() > LONGEST_REPEATED {
        (
            format!("can do {run} and become"),
            "After the same steps".into(),
        )
    } else {
        (format!("can do {run} and become"), format!("After {run}"))
    };
    Ok(Narration {
        side,
        ability: format!("{arrival} {name}, which {has}"),
        moment: Some(moment),
        shortfall: lacks,
    })
}

/// The diamonds with which `root` opens, and the part that follows them.
fn opening_diamonds(draft: &Draft, root: PartId) -> (Vec<Diamond>, PartId) {
    let mut diamonds = Vec::new();
    let mut rest = root;
    loop {
        match *draft.get(rest) {
            Part::Modal(Mode::Any, strength, label, body) => {
                diamonds.push(Diamond { label, strength });
                rest = body;
            }
            Part::Until(meanwhile, label, then) if draft.is_constant(meanwhile, true) => {
                diamonds.push(SILENT_STEPS);
                if label != LabelId::TAU {
                    let strength = Strength::Strong;
                    diamonds.push(Diamond { label, strength });
                }
                rest = then;
            }
            _ => return (diamonds, rest),
        }
    }
}

/// What a part says, for both sentences.
struct Contrast {
    /// Of a state that satisfies it.
    has: String,
    /// Of all that do not.
    lacks: String,
}

impl Contrast {
    fn new(has: impl Into<String>, lacks: impl Into<String>) -> Contrast {
        Contrast {
            has: has.into(),
            lacks: lacks.into(),
        }
    }

    fn refusal(actions: &str) -> Contrast {
        Contrast::new(
            format!("cannot do {actions}"),
            format!("can always do {actions}"),
        )
    }
}

/// Plain words for the simple parts, and a quotation for the rest.
fn contrast(draft: &Draft, part: PartId, lts: &Lts) -> Contrast {
    match *draft.get(part) {
        Part::Modal(Mode::All, _, label, body) if draft.is_constant(body, false) => {
            Contrast::refusal(lts.labels.name(label))
        }
        Part::Refuses(Some(ref labels)) => Contrast::refusal(&names(lts, labels).join(" or ")),
        Part::Refuses(None) => Contrast::new("is deadlocked", "can always go on"),
        Part::Not(denied)
            if let Part::Until(meanwhile, label, then) = *draft.get(denied)
                && draft.is_constant(meanwhile, true)
                && draft.is_constant(then, true) =>
        {
            Contrast::refusal(&format!("{}, silent steps aside", lts.labels.name(label)))
        }
        Part::Diverges(meanwhile) if draft.is_constant(meanwhile, true) => {
            Contrast::new("can stay silent for ever", "cannot")
        }
        Part::Literal(index, true) => {
            let name = &lts.propositions[index].name;
            Contrast::new(format!("has {name}"), "never has it")
        }
        Part::Literal(index, false) => {
            let name = &lts.propositions[index].name;
            Contrast::new(format!("lacks {name}"), "always has it")
        }
        _ => {
            let text = quotation(draft, part, lts);
            Contrast::new(format!("satisfies {text}"), "never does")
        }
    }
}

/// The part's own text, if it is short and needs no named parts.
fn quotation(draft: &Draft, part: PartId, lts: &Lts) -> String {
    if draft.size(part) < UNQUOTED_SIZE {
        let formula = write_formula(draft, part, lts);
        if formula.module.statements.is_empty() {
            return formula.to_string();
        }
    }
    "the rest of the formula".into()
}

/// A trace of `side` alone, in a system with propositions: these are part of the trace.
pub(super) fn narrate_trace(lts: &Lts, found: &Counterexample, side: Side) -> Narration {
    const LONGEST_WHOLE: usize = 20;
    const HEAD: usize = 10;
    const TAIL: usize = 5;

    let mut steps = Vec::new();
    for &(label, state) in &found.steps {
        let action = lts.labels.name(label);
        steps.push(format!(" -{action}-> {}", valuation(lts, state)));
    }
    if steps.len() > LONGEST_WHOLE {
        steps.splice(HEAD..steps.len() - TAIL, [" …".into()]);
    }

    let start = valuation(lts, found.start);
    let ending = match &found.ending {
        Ending::MissingTrace => String::new(),
        Ending::Deadlock => " and then deadlock".into(),
        Ending::Refusal(labels) => format!(" and then refuse {}", names(lts, labels).join(", ")),
        Ending::Divergence => " and then stay silent for ever".into(),
    };
    Narration::unmatched(side, format!("can run {start}{}{ending}", steps.concat()))
}

/// The propositions that hold in `state`, as `{p, q}`.
fn valuation(lts: &Lts, state: StateId) -> String {
    let holding: Vec<&str> = lts.propositions(state).collect();
    format!("{{{}}}", holding.join(", "))
}

fn names<'a>(lts: &'a Lts, labels: &[LabelId]) -> Vec<&'a str> {
    labels.iter().map(|&label| lts.labels.name(label)).collect()
}
