//! A distinguishing formula in words, with the user's own names.
//!
//! The diamonds that open the formula are told as a run, and the rest as a trait of the state that
//! the run reaches: "The right can do a and become b.0, which cannot do c."

use super::draft::{Draft, Part, PartId};
use super::subject::{Action, Subject};
use super::traits::{doing, trait_of};
use super::write::write_formula;
use crate::base::Result;
use crate::base::limits::Budget;
use crate::explain::words::{Narration, run_of, steps_in_words};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, Strength};
use crate::relation::{Counterexample, Ending, Side};

/// A run of more steps than this is not repeated in the second sentence.
const LONGEST_REPEATED: usize = 4;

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
        return Ok(Narration::unmatched(
            side,
            format!("can {}", doing(&actions, union)),
        ));
    }

    let steps: Vec<Action> = diamonds
        .iter()
        .map(|diamond| (union.labels.name(diamond.label), diamond.strength))
        .collect();
    let denial = draft.not(rest);
    let denial = write_formula(draft, denial, union);
    let name = subject.refuter(&steps, &denial, budget)?;

    let (arrival, moment) = if diamonds.is_empty() {
        ("starts as".into(), "At the start".into())
    } else if union.is_kripke() && diamonds.contains(&SILENT_STEPS) {
        (
            "can in time become".into(),
            "Whatever steps it takes".into(),
        )
    } else if union.is_kripke() {
        let way = subject.way(actions.len(), &denial, budget)?;
        let run = way.map_or_else(|| doing(&actions, union), |way| format!("run {way}"));
        let steps = steps_in_words(actions.len());
        (format!("can {run} and become"), format!("After {steps}"))
    } else if actions.is_empty() {
        ("can silently become".into(), "After silent steps".into())
    } else {
        let steps = if diamonds.len() > LONGEST_REPEATED {
            "the same steps"
        } else {
            &run
        };
        (
            format!("can do {run} and become"),
            moment_after(steps, &diamonds),
        )
    };

    let (state, shortfall) = match (name, trait_of(draft, rest, union)) {
        (Some(name), Some(words)) => (
            format!("{name}, which {words}"),
            contrary(draft, rest, union),
        ),
        (None, Some(words)) => (
            format!("a state that {words}"),
            contrary(draft, rest, union),
        ),
        (name, None) => {
            let name = name.unwrap_or_else(|| "a certain state".into());
            (name, "is never in a state that behaves like it".into())
        }
    };
    Ok(Narration {
        side,
        ability: format!("{arrival} {state}"),
        moment: Some(moment),
        shortfall,
    })
}

/// A branching formula looks at the state just after an action, and not at those that follow silently.
fn moment_after(steps: &str, diamonds: &[Diamond]) -> String {
    let ends_at_once = diamonds
        .last()
        .is_some_and(|last| last.strength == Strength::Strong);
    if ends_at_once && diamonds.contains(&SILENT_STEPS) {
        return format!("Immediately after {steps}");
    }
    format!("After {steps}")
}

/// For `<-*>mark`.
pub(super) fn narrate_odd_state(draft: &Draft, mark: PartId, side: Side, union: &Lts) -> Narration {
    let ability = match trait_of(draft, mark, union) {
        Some(words) => format!("can reach a state that {words}"),
        None => "gets to a state of that kind as shown below".into(),
    };
    Narration {
        side,
        ability,
        moment: None,
        shortfall: "has no such state".into(),
    }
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

/// What is the case in all the states that do not satisfy a small part.
fn contrary(draft: &Draft, part: PartId, lts: &Lts) -> String {
    match *draft.get(part) {
        Part::Modal(Mode::All, _, label, body) if draft.is_constant(body, false) => {
            format!("can always {}", doing(&[lts.labels.name(label)], lts))
        }
        Part::Refuses(Some(ref labels)) if labels.len() == 1 => {
            format!("can always {}", doing(&[lts.labels.name(labels[0])], lts))
        }
        Part::Refuses(Some(_)) => "can always do one of these".into(),
        Part::Refuses(None) => "can always go on".into(),
        Part::Not(denied)
            if let Part::Until(meanwhile, label, then) = *draft.get(denied)
                && draft.is_constant(meanwhile, true)
                && draft.is_constant(then, true) =>
        {
            format!(
                "can still do {}, if need be after silent steps",
                lts.labels.name(label)
            )
        }
        Part::Diverges(_) => "cannot".into(),
        Part::Literal(_, true) => "never has it".into(),
        Part::Literal(_, false) => "always has it".into(),
        _ => "is never in such a state".into(),
    }
}

/// A trace of `side` alone, in a system with propositions: these are part of the trace.
pub(super) fn narrate_trace(lts: &Lts, found: &Counterexample, side: Side) -> Narration {
    const LONGEST_WHOLE: usize = 20;
    const HEAD: usize = 10;
    const TAIL: usize = 5;

    let mut steps = Vec::new();
    for &(label, state) in &found.steps {
        if lts.is_kripke() {
            steps.push(format!(" {}", lts.valuation_name(state)));
        } else {
            let action = lts.labels.name(label);
            steps.push(format!(" -{action}-> {}", lts.valuation_name(state)));
        }
    }
    if steps.len() > LONGEST_WHOLE {
        steps.splice(HEAD..steps.len() - TAIL, [" …".into()]);
    }

    let start = lts.valuation_name(found.start);
    let ending = match &found.ending {
        Ending::MissingTrace => String::new(),
        Ending::Deadlock => " and then deadlock".into(),
        Ending::Refusal(_) if lts.is_kripke() => " and then deadlock".into(),
        Ending::Refusal(labels) => format!(" and then refuse {}", names(lts, labels).join(", ")),
        Ending::Divergence => " and then stay silent for ever".into(),
    };
    Narration::unmatched(side, format!("can run {start}{}{ending}", steps.concat()))
}

fn names<'a>(lts: &'a Lts, labels: &[LabelId]) -> Vec<&'a str> {
    labels.iter().map(|&label| lts.labels.name(label)).collect()
}
