//! Checks that a formula refutes a bisimilarity or a simulation.
//!
//! A side is below the other when each of its initial states is below one of the other's. So it is
//! not, if the formula has some truth in one of its initial states and in none of the other's,
//! although the relation preserves that truth.

use super::format::Flaw;
use super::meaning::Meaning;
use super::preservation::preserves;
use super::union::Union;
use crate::base::Result;
use crate::formula::{Formula, Translation, lower};
use crate::lts::{Alphabet, Lts, StateId};
use crate::relation::{Relation, Side};

/// Checks that the formula `text` shows one of `lower_sides` not to be below the other side.
pub(super) fn verify(
    models: [&Lts; 2],
    relation: Relation,
    lower_sides: &[Side],
    text: &str,
    holds_in: Side,
) -> Result<(), Flaw> {
    let formula = read(text).map_err(|error| {
        let reason = error.diagnostic().message();
        format!("the formula cannot be read: {reason}")
    })?;
    let union = Union::of(models);
    let mut meaning = Meaning::new(&formula, &union.lts);

    let mut tells_apart = false;
    for &side in lower_sides {
        // The formula speaks for the side where it holds, and its negation for the other.
        let truth = side == holds_in;
        let ours = truths(&mut meaning, &formula, union.initial(side));
        let theirs = truths(&mut meaning, &formula, union.initial(side.other()));
        if ours.contains(&truth) && !theirs.contains(&truth) {
            if preserves(relation, &formula, truth) {
                return Ok(());
            }
            tells_apart = true;
        }
    }

    if !tells_apart {
        return Err(format!("the formula does not hold on the {holds_in} alone"));
    }
    Err(format!(
        "the formula is not of a kind that {relation} preserves"
    ))
}

/// Parses a formula. It is translated too, only because that rejects one that is ill-formed.
fn read(text: &str) -> Result<Formula> {
    let formula = Formula::parse(text)?;
    lower(&formula, &Alphabet::default(), &Translation::default())?;
    Ok(formula)
}

/// The truth of `formula` in each of `states`.
fn truths(meaning: &mut Meaning, formula: &Formula, states: &[StateId]) -> Vec<bool> {
    states
        .iter()
        .map(|&state| meaning.holds(&formula.tree, state))
        .collect()
}
