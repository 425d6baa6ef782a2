//! Strategies for timed models that take `delay` for a plain action, on the coarsest quotient.
//!
//! Format 1 has these too. They do not speak of maximal runs, so their verdict may be wrong. It
//! stands only if a new strategy for it, which an engine finds, passes the checker.

use super::format::{Flaw, Strategy};
use super::{strategy, write};
use crate::base::limits::Budget;
use crate::base::{Error, Result};
use crate::engine::explicit::{self, Wanted};
use crate::formula::{Formula, Translation, lower};
use crate::lts::{Lts, StateId};

/// Whether `proof` is a sound strategy for the timed system `lts` read as plain transitions.
pub(crate) fn is_untimed_proof(
    lts: &Lts,
    formula: &Formula,
    translation: &Translation,
    proof: &Strategy,
) -> Result<bool> {
    if lts.timing.is_none() {
        return Ok(false);
    }

    let untimed = lts.untimed();
    let system = lower(formula, &untimed.alphabet(), translation)?;
    Ok(strategy::verify(&untimed, &system, proof).is_ok())
}

/// Proves the verdict of `proof` anew over maximal runs, and gives the state that the new proof
/// starts in. The outer error is a failure to decide; the inner one is a claim that is not proved.
pub(crate) fn renew(
    lts: &Lts,
    formula: &Formula,
    translation: &Translation,
    proof: &Strategy,
    budget: &Budget,
) -> Result<Result<StateId, Flaw>> {
    let wanted = Wanted {
        strategy: true,
        all_states: false,
    };
    let Some(checked) = explicit::decide(formula, lts, translation, wanted, budget)? else {
        return Err(Error::bug("the whole model gave no answer"));
    };

    if checked.holds != proof.truth {
        return Ok(Err(format!(
            "the proof takes a delay of zero for progress, as an earlier munu did; \
             over maximal runs, and with their deadlocks, {} is {}",
            formula.headline(),
            checked.holds
        )));
    }

    let renewed = write::strategy(&checked, proof.property);
    let outcome = strategy::verify(checked.lts, &checked.system, &renewed);
    Ok(outcome.map(|()| StateId(renewed.start)))
}
