//! A comparison as text: the verdict, the distinguishing formula, and the same in words.

use super::layout::{Palette, indented};
use crate::explain::{Distinction, Judgement, run_of};
use crate::query::{AnyRelation, Comparison, Criterion, Finding};
use crate::relation::Relation;

/// What the two models of a comparison are called.
pub(crate) const SIDES: [&str; 2] = ["left", "right"];
/// A longer formula gets a line of its own.
const SHORT_FORMULA: usize = 60;

/// `formula` spells the distinguishing formula; without it that is in munu's own syntax.
pub(crate) fn text(comparison: &Comparison, formula: Option<&str>, palette: Palette) -> String {
    let holds = comparison.holds();
    let headline = palette.paint(holds, &headline(comparison.criterion, holds));

    let body = match (comparison.distinction(), formula) {
        (Some(distinction), Some(formula)) => difference(distinction, formula, SIDES),
        (Some(distinction), None) => {
            difference(distinction, &distinction.formula.to_string(), SIDES)
        }
        (None, _) => indented(&explanation(comparison)),
    };
    format!("{headline}\n\n{body}")
}

/// The verdict in words.
pub(super) fn headline(criterion: Criterion, holds: bool) -> String {
    let relation = criterion.relation;
    let Some(lower) = criterion.below else {
        let not = if holds { "" } else { "not " };
        return format!("{not}{}", relation.adjective());
    };

    let upper = lower.other();
    match (simulation_verb(relation), holds) {
        (Some(simulate), true) => format!("the {upper} {simulate}s the {lower}"),
        (Some(simulate), false) => format!("the {upper} does not {simulate} the {lower}"),
        (None, true) => format!("the {lower} refines the {upper} ({})", relation.name()),
        (None, false) => format!(
            "the {lower} does not refine the {upper} ({})",
            relation.name()
        ),
    }
}

fn simulation_verb(relation: AnyRelation) -> Option<&'static str> {
    match relation {
        AnyRelation::Untimed(Relation::Sim) => Some("simulate"),
        AnyRelation::Untimed(Relation::WeakSim) => Some("weakly simulate"),
        AnyRelation::Untimed(Relation::ReadySim) => Some("ready-simulate"),
        _ => None,
    }
}

/// The reason in words, without the formula.
pub(super) fn explanation(comparison: &Comparison) -> String {
    match &comparison.finding {
        Finding::Systems(judgement) => match &judgement.outcome {
            Ok(witness) => witness.clone(),
            Err(distinction) => distinction.words.told(SIDES),
        },
        Finding::TimedBisimulation(witness) => witness.clone(),
        Finding::TimedPlay(play) => format!(
            "The attacker wins like this:\n{}",
            indented(&play.join("\n"))
        ),
    }
}

/// The witness of a yes or the difference of a no, about two systems with these names.
pub(crate) fn reason(judgement: &Judgement, names: [&str; 2]) -> String {
    match &judgement.outcome {
        Ok(witness) => indented(witness),
        Err(distinction) => difference(distinction, &distinction.formula.to_string(), names),
    }
}

/// The formula and where it holds, and the same in words.
fn difference(distinction: &Distinction, formula: &str, names: [&str; 2]) -> String {
    let holder = names[distinction.holds_in as usize];
    let other = names[distinction.holds_in.other() as usize];
    let is_short = formula.len() <= SHORT_FORMULA && !formula.contains('\n');
    let gap = if is_short { "  " } else { "\n" };

    let mut text = format!("{formula}{gap}holds on the {holder}, but not on the {other}\n\n");
    if let Some(trace) = &distinction.trace
        && !trace.is_empty()
    {
        text += &format!("trace: {}\n", run_of(trace));
    }
    text += &distinction.words.told(names);
    indented(&text)
}
