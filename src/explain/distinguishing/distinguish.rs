//! From a failed comparison to its reason: build the formula, put it into words, and check it.

use super::draft::{Draft, Part};
use super::narrate::{narrate, narrate_trace};
use super::refutation::Refutation;
use super::separate::separate;
use super::write::write_formula;
use crate::base::{Error, ErrorKind, Result};
use crate::explain::judgement::Distinction;
use crate::formula::Formula;
use crate::formula::tree::Mode;
use crate::relation::{Grounds, Relation, Side};

/// A formula that holds on one side and fails on the other, with its meaning in words.
pub(crate) fn distinguish(refutation: &Refutation) -> Result<Distinction> {
    let union = &refutation.sides.lts;
    let grounds = &refutation.decision.grounds;

    let mut draft = Draft::default();
    let mut side = refutation.side;
    let mut root = separate(&mut draft, refutation)
        .map_err(|error| with_verdict(error, refutation.relation))?;

    // What one side can do is easier to follow than what the other cannot.
    if is_denial(draft.get(root)) && may_swap_sides(refutation) {
        root = draft.not(root);
        side = side.other();
    }

    let words = match grounds {
        Grounds::Counterexample(lts, found) if !lts.propositions.is_empty() => {
            narrate_trace(lts, found, side)
        }
        _ => narrate(&mut draft, root, side, refutation)?,
    };

    let mut formula = write_formula(&draft, root, union);
    if !refutation.has_one_start(side) && !refutation.satisfies(side, &formula)? {
        // It fails in every initial state of the other side, so its negation holds there.
        let negation = draft.not(root);
        formula = write_formula(&draft, negation, union);
        side = side.other();
    }
    check(refutation, &formula, side)?;

    Ok(Distinction {
        formula,
        holds_in: side,
        words,
        trace: counterexample_actions(grounds),
    })
}

/// A limit that stops the explanation must not hide the verdict.
fn with_verdict(error: Error, relation: Relation) -> Error {
    if error.kind() != ErrorKind::Limit {
        return error;
    }
    error.help(format!(
        "{relation} does not hold, but the formula that shows it is too large"
    ))
}

/// Whether the part opens with a box or a negation.
fn is_denial(part: &Part) -> bool {
    matches!(
        part,
        Part::Modal(Mode::All, ..) | Part::Not(_) | Part::Literal(_, false)
    )
}

/// Whether the negation of a distinguishing formula serves as well, for the other side.
fn may_swap_sides(refutation: &Refutation) -> bool {
    refutation.relation.is_symmetric()
        && refutation.has_one_start(Side::Left)
        && refutation.has_one_start(Side::Right)
}

/// Has the model checker confirm that `formula` holds on `side` and fails on the other.
fn check(refutation: &Refutation, formula: &Formula, side: Side) -> Result<()> {
    if refutation.satisfies(side, formula)? && !refutation.satisfies(side.other(), formula)? {
        return Ok(());
    }
    Err(Error::bug(format_args!(
        "the formula made for {} failed its check",
        refutation.relation
    )))
}

/// The names of the actions, if the engine found a trace.
fn counterexample_actions(grounds: &Grounds) -> Option<Vec<String>> {
    let Grounds::Counterexample(lts, found) = grounds else {
        return None;
    };
    let names = found.steps.iter().map(|&(label, _)| lts.labels.name(label));
    Some(names.map(String::from).collect())
}
