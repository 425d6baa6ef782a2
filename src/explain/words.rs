//! A distinguishing formula in words, with the user's own names.

use super::compare::Comparer;
use super::draft::{Draft, Part, PartId};
use crate::eval::{self, Wanted};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{Counterexample, Ending, Side};
use crate::source::{Result, count};

/// The actions with blanks between them. A long run shows its two ends.
pub(crate) fn run_of<S: AsRef<str>>(actions: &[S]) -> String {
    let spell = |actions: &[S]| {
        Vec::from_iter(actions.iter().map(|a| {
            if a.as_ref().contains(' ') { format!("\"{}\"", a.as_ref()) } else { a.as_ref().into() }
        }))
        .join(" ")
    };
    match actions.len() {
        ..=30 => spell(actions),
        length => format!(
            "{} … {} ({})",
            spell(&actions[..12]),
            spell(&actions[length - 6..]),
            count(length, "step")
        ),
    }
}

/// What holds of a state that satisfies the part, and what holds of all that do not.
fn traits(draft: &Draft, part: PartId, lts: &Lts) -> [String; 2] {
    let is =
        |part: PartId, truth: bool| *draft.get(part) == Part::Junction(Mode::All.under(truth), Vec::new());
    let refusal = |actions: String| [format!("cannot do {actions}"), format!("can always do {actions}")];
    match *draft.get(part) {
        Part::Modal(Mode::All, _, label, body) if is(body, false) => refusal(lts.labels.name(label).into()),
        Part::Refuses(Some(ref labels)) => {
            refusal(Vec::from_iter(labels.iter().map(|&label| lts.labels.name(label))).join(" or "))
        }
        Part::Not(denied)
            if let Part::Until(meanwhile, label, then) = *draft.get(denied)
                && is(meanwhile, true)
                && is(then, true) =>
        {
            refusal(format!("{}, silent steps aside", lts.labels.name(label)))
        }
        Part::Refuses(None) => ["is deadlocked".into(), "can always go on".into()],
        Part::Diverges(meanwhile) if is(meanwhile, true) => {
            ["can stay silent for ever".into(), "cannot".into()]
        }
        Part::Literal(index, true) => {
            [format!("has {}", lts.propositions[index].name), "never has it".into()]
        }
        Part::Literal(index, false) => {
            [format!("lacks {}", lts.propositions[index].name), "always has it".into()]
        }
        _ => {
            let text =
                if draft.size(part) < 8 { draft.formula(part, lts).to_string() } else { String::new() };
            let text = if text.is_empty() || text.contains('\n') { "the rest of the formula" } else { &text };
            [format!("satisfies {text}"), "never does".into()]
        }
    }
}

/// `root` holds in some initial state of `side`, and in none of the other.
pub(super) fn narrate(draft: &mut Draft, root: PartId, side: Side, comparer: &Comparer) -> Result<String> {
    let (union, other) = (&comparer.sides.lts, side.other());
    let (mut rest, mut steps) = (root, Vec::new());
    let truth = draft.constant(true);
    loop {
        match *draft.get(rest) {
            Part::Modal(Mode::Any, strength, label, body) => {
                steps.push((label, strength));
                rest = body;
            }
            Part::Until(meanwhile, label, body) if meanwhile == truth => {
                steps.push((LabelId::TAU, Strength::Weak));
                steps.extend((label != LabelId::TAU).then_some((label, Strength::Strong)));
                rest = body;
            }
            _ => break,
        }
    }
    let shown = steps.iter().filter(|&&step| step != (LabelId::TAU, Strength::Weak));
    let run = run_of(&Vec::from_iter(shown.map(|step| union.labels.name(step.0))));
    if rest == truth {
        return Ok(format!("The {side} can do {run}. The {other} cannot."));
    }
    let mut model = comparer.models[side as usize].clone();
    for &(label, strength) in &steps {
        let label = model.labels.find(union.labels.name(label));
        model.initial = label.map_or(Vec::new(), |label| model.after(&model.initial, label, strength));
    }
    let negation = draft.not(rest);
    let witness = match model.initial[..] {
        [only] => only,
        _ => eval::check(&draft.formula(negation, union), &model, Wanted::default(), comparer.budget)?
            .starts()
            .first()
            .map_or_else(Default::default, |start| start.state),
    };
    let name = model.state_phrase(witness);
    let [has, lacks] = traits(draft, rest, union);
    Ok(match (steps.is_empty(), run.is_empty()) {
        (true, _) => format!("The {side} starts as {name}, which {has}. At the start, the {other} {lacks}."),
        (_, true) => format!(
            "The {side} can silently become {name}, which {has}. After silent steps, the {other} {lacks}."
        ),
        _ if steps.len() > 4 => format!(
            "The {side} can do {run} and become {name}, which {has}. After the same steps, the {other} {lacks}."
        ),
        _ => format!(
            "The {side} can do {run} and become {name}, which {has}. After {run}, the {other} {lacks}."
        ),
    })
}

/// A trace of `side` alone, in a system with propositions: these are part of the trace.
pub(super) fn narrate_trace(lts: &Lts, found: &Counterexample, side: Side) -> String {
    let held = |state: StateId| format!("{{{}}}", Vec::from_iter(lts.propositions(state)).join(", "));
    let step =
        |&(label, state): &(LabelId, StateId)| format!(" -{}-> {}", lts.labels.name(label), held(state));
    let mut steps = Vec::from_iter(found.steps.iter().map(step));
    if steps.len() > 20 {
        steps.splice(10..steps.len() - 5, [" …".into()]);
    }
    let ending = match &found.ending {
        Ending::None => String::new(),
        Ending::Deadlock => " and then deadlock".into(),
        Ending::Refusal(labels) => {
            format!(
                " and then refuse {}",
                Vec::from_iter(labels.iter().map(|&label| lts.labels.name(label))).join(", ")
            )
        }
        Ending::Divergence => " and then stay silent for ever".into(),
    };
    format!(
        "The {side} can run {}{}{ending}. The {} cannot.",
        held(found.start),
        steps.concat(),
        side.other()
    )
}
