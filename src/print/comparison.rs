//! A comparison as text: the verdict, the distinguishing formula, and the same in words.

use std::iter::once;

use super::layout::{Palette, WIDTH, indented, wrapped};
use super::run::{self, Length};
use crate::base::grouped;
use crate::explain::{Distinction, Judgement, Trail, run_of, run_through};
use crate::formula::Syntax;
use crate::lts::Names;
use crate::query::{AnyRelation, Comparison, Criterion, Finding};
use crate::relation::Relation;

/// What the two models of a comparison are called.
pub(crate) const SIDES: [&str; 2] = ["left", "right"];

/// A distinguishing formula is written in this `syntax`, if that can say it.
pub(crate) fn text(comparison: &Comparison, syntax: Syntax, palette: Palette) -> String {
    let holds = comparison.holds();
    let mut headline = headline(comparison.criterion, holds);
    if let Some(depth) = comparison.up_to {
        headline += &format!(" up to depth {depth}");
    }
    let headline = palette.paint(holds, &headline);

    let body = match comparison.distinction() {
        Some(distinction) => difference(distinction, syntax, SIDES),
        None => indented(&explanation(comparison)),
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
        Err(distinction) => difference(distinction, Syntax::Hml, names),
    }
}

/// What is easiest to follow comes first: a trace, or else the shorter of two formulas.
fn difference(distinction: &Distinction, syntax: Syntax, names: [&str; 2]) -> String {
    let first = distinction.foremost();
    let formula = claim(first, syntax, names);
    let words = wrapped(&first.words.told(names), WIDTH);

    let mut paragraphs = match &first.trace {
        Some(_) => vec![words, formula],
        None => vec![formula, words],
    };
    if let Some(trail) = &first.trail {
        paragraphs.push(way_there(trail));
    }
    if first.size < distinction.size {
        let steps = grouped(distinction.size);
        paragraphs.push(format!(
            "A formula that follows both from the start has {steps} steps.\n"
        ));
    }
    indented(&paragraphs.join("\n"))
}

/// The formula, and where it holds. A formula is never cut or wrapped, so that it can be copied.
fn claim(distinction: &Distinction, syntax: Syntax, names: [&str; 2]) -> String {
    let holder = names[distinction.holds_in as usize];
    let other = names[distinction.holds_in.other() as usize];
    let mut place = format!("holds on the {holder}, but not on the {other}");
    if let Some(depth) = distinction.depth {
        place += &format!(" (depth {})", grouped(depth));
    }

    let readable = &distinction.readable;
    let formula = readable
        .to_syntax(syntax)
        .unwrap_or_else(|_| readable.to_string());
    let fits = formula.chars().count() + place.len() < WIDTH && !formula.contains('\n');
    let gap = if fits { "  " } else { "\n" };
    format!("{formula}{gap}{place}\n")
}

fn way_there(trail: &Trail) -> String {
    if trail.stem.is_empty() {
        return "That is its initial state.\n".into();
    }
    if let Names::Unknown = trail.lts.names {
        if trail.lts.is_kripke() {
            let states = trail.stem.iter().map(|&(_, state)| state);
            let run = run_through(&trail.lts, once(trail.start).chain(states));
            return wrapped(&format!("It gets there by {run}."), WIDTH);
        }
        let labels = &trail.lts.labels;
        let actions: Vec<&str> = trail.stem.iter().map(|&(id, _)| labels.name(id)).collect();
        return wrapped(&format!("It gets there by {}.", run_of(&actions)), WIDTH);
    }
    run::text(trail, Length::Short)
}
