//! Systems that are refused in `.aut` and `.fsm` files alike.

use crate::base::limits::{ISOLATED_STATES, check_numbering};
use crate::base::{Error, Result, count, grouped};

pub(super) const PROBABILISTIC: &str =
    "this is a probabilistic transition system, which munu does not read";

/// Refuses a number of states that the transitions cannot account for, before memory is spent on
/// it. Otherwise it hands back that number.
pub(super) fn check_size(name: &str, states: u64, transitions: usize) -> Result<usize> {
    check_numbering(name, states, transitions)?;

    let states = states as usize;
    let most_touched = 2 * transitions;
    if states <= most_touched + ISOLATED_STATES {
        return Ok(states);
    }

    let states = count(states, "state");
    let transitions = count(transitions, "transition");
    let limit = grouped(ISOLATED_STATES);
    let error = Error::limit(format!(
        "{name} numbers {states} but has only {transitions}"
    ));
    Err(error.help(format!(
        "the limit is {limit} states that no transition touches"
    )))
}
