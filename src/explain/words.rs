//! A distinguishing formula in words, with the user's own names.

use super::compare::Comparer;
use super::draft::{Draft, Part, PartId};
use crate::base::{Result, count};
use crate::engine::explicit::{self, Wanted};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{Counterexample, Ending, Side};

/// Two sentences: what one side can do, and that the other cannot. The sides get their names last.
#[derive(Clone, Debug)]
#[cfg_attr(
    not(feature = "cli"),
    allow(dead_code, reason = "only the commands tell it")
)]
pub(crate) struct Narration {
    side: Side,
    /// What is said of `side`.
    ability: String,
    /// When the other side falls short, such as "After a".
    moment: Option<String>,
    /// What is said of the other side.
    shortfall: String,
}

impl Narration {
    /// The other side simply cannot do the same.
    fn unmatched(side: Side, ability: String) -> Narration {
        Narration {
            side,
            ability,
            moment: None,
            shortfall: "cannot".into(),
        }
    }

    /// The sentences, with these names for the left and the right.
    #[cfg(feature = "cli")]
    pub fn told(&self, names: [&str; 2]) -> String {
        let Narration {
            side,
            ability,
            moment,
            shortfall,
        } = self;
        let subject = names[*side as usize];
        let other = names[side.other() as usize];
        match moment {
            Some(moment) => format!("The {subject} {ability}. {moment}, the {other} {shortfall}."),
            None => format!("The {subject} {ability}. The {other} {shortfall}."),
        }
    }
}

/// The actions with blanks between them. One that would not read as one action is in quotes.
pub(crate) fn spell<S: AsRef<str>>(actions: &[S]) -> String {
    let mut words = Vec::new();
    for action in actions {
        let action = action.as_ref();
        if action.contains(char::is_whitespace) || matches!(action, "" | "ε" | "…") {
            words.push(format!("\"{action}\""));
        } else {
            words.push(action.to_owned());
        }
    }
    words.join(" ")
}

/// The actions with blanks between them. A long run shows its two ends.
pub(crate) fn run_of<S: AsRef<str>>(actions: &[S]) -> String {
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
    let is = |part: PartId, truth: bool| {
        *draft.get(part) == Part::Junction(Mode::All.under(truth), Vec::new())
    };
    let refusal = |actions: String| {
        [
            format!("cannot do {actions}"),
            format!("can always do {actions}"),
        ]
    };
    match *draft.get(part) {
        Part::Modal(Mode::All, _, label, body) if is(body, false) => {
            refusal(lts.labels.name(label).into())
        }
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
        Part::Literal(index, true) => [
            format!("has {}", lts.propositions[index].name),
            "never has it".into(),
        ],
        Part::Literal(index, false) => [
            format!("lacks {}", lts.propositions[index].name),
            "always has it".into(),
        ],
        _ => {
            let short = (draft.size(part) < 8).then(|| draft.formula(part, lts));
            let text = match short {
                Some(formula) if formula.module.statements.is_empty() => formula.to_string(),
                _ => "the rest of the formula".into(),
            };
            [format!("satisfies {text}"), "never does".into()]
        }
    }
}

/// `root` holds in some initial state of `side`, and in none of the other.
pub(super) fn narrate(
    draft: &mut Draft,
    root: PartId,
    side: Side,
    comparer: &Comparer,
) -> Result<Narration> {
    let union = &comparer.sides.lts;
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
    let shown = steps
        .iter()
        .filter(|&&step| step != (LabelId::TAU, Strength::Weak));
    let actions: Vec<&str> = shown.map(|step| union.labels.name(step.0)).collect();
    let run = run_of(&actions);
    if rest == truth {
        return Ok(Narration::unmatched(side, format!("can do {run}")));
    }
    let mut model = comparer.models[side as usize].clone();
    for &(label, strength) in &steps {
        let label = model.labels.find(union.labels.name(label));
        model.initial = label.map_or(Vec::new(), |label| {
            model.after(&model.initial, label, strength)
        });
    }
    let negation = draft.not(rest);
    let witness = match model.initial[..] {
        [only] => only,
        _ => explicit::check(
            &draft.formula(negation, union),
            &model,
            Wanted::default(),
            comparer.budget,
        )?
        .starts()
        .first()
        .map_or_else(Default::default, |start| start.state),
    };
    let name = model.state_phrase(witness);
    let [has, lacks] = traits(draft, rest, union);
    let (arrival, moment) = if steps.is_empty() {
        ("starts as".into(), "At the start".into())
    } else if actions.is_empty() {
        ("can silently become".into(), "After silent steps".into())
    } else if steps.len() > 4 {
        (
            format!("can do {run} and become"),
            "After the same steps".into(),
        )
    } else {
        (format!("can do {run} and become"), format!("After {run}"))
    };
    let ability = format!("{arrival} {name}, which {has}");
    Ok(Narration {
        side,
        ability,
        moment: Some(moment),
        shortfall: lacks,
    })
}

/// A trace of `side` alone, in a system with propositions: these are part of the trace.
pub(super) fn narrate_trace(lts: &Lts, found: &Counterexample, side: Side) -> Narration {
    let held =
        |state: StateId| format!("{{{}}}", Vec::from_iter(lts.propositions(state)).join(", "));
    let step = |&(label, state): &(LabelId, StateId)| {
        format!(" -{}-> {}", lts.labels.name(label), held(state))
    };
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
    Narration::unmatched(
        side,
        format!("can run {}{}{ending}", held(found.start), steps.concat()),
    )
}
