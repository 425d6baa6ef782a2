//! Strategies for timed models that take `delay` for a plain action, on the coarsest quotient.
//!
//! Format 1 has these too. They do not speak of maximal runs, so their verdict may be wrong. It stands
//! only if a new strategy for it passes the checker.

use super::{Flaw, Strategy, verify_strategy, write};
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
    Ok(verify_strategy(&untimed, &system, proof).is_ok())
}

/// Proves the verdict of `proof` anew over maximal runs, and gives the state that the new proof starts in.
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
    let checked = explicit::decide(formula, lts, translation, wanted, budget)?;
    let checked = checked.ok_or_else(|| Error::bug("the whole model gave no answer"))?;
    if checked.holds != proof.truth {
        return Ok(Err(format!(
            "the proof takes a delay of zero for progress, as an earlier munu did; \
             over maximal runs, and with their deadlocks, {} is {}",
            formula.headline(),
            checked.holds
        )));
    }

    let renewed = write::strategy(&checked, proof.property);
    Ok(verify_strategy(checked.lts, &checked.system, &renewed).map(|()| StateId(renewed.start)))
}
