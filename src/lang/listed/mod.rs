//! The formats that list their transitions: `.aut`, `.fsm` and `.graph`.

pub(crate) mod aut;
mod aut_chunk;
mod aut_line;
pub(crate) mod fsm;
pub(crate) mod graph;
mod quoting;

use crate::base::limits::{ISOLATED_STATES, check_numbering};
use crate::base::{Error, Result, count, grouped};

/// Refuses a number of states that the transitions cannot account for, before memory is spent on it.
fn check_size(name: &str, states: u64, transitions: usize) -> Result<usize> {
    check_numbering(name, states, transitions)?;
    if states as usize > 2 * transitions + ISOLATED_STATES {
        let (states, transitions) = (
            count(states as usize, "state"),
            count(transitions, "transition"),
        );
        let help = format!(
            "the limit is {} states that no transition touches",
            grouped(ISOLATED_STATES)
        );
        return Err(Error::limit(format!(
            "{name} numbers {states} but has only {transitions}"
        ))
        .help(help));
    }
    Ok(states as usize)
}

const PROBABILISTIC: &str = "this is a probabilistic transition system, which munu does not read";
