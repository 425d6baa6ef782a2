//! The bisimulations and simulations as their definitions give them: games on pairs of states.
//!
//! R0 relates the pairs with equal propositions, and R(k+1) those of Rk where every challenge has
//! an answer in Rk. This is what the commands `relation` and `play` show, and the twin of the fast
//! engines. O(pairs × moves) a round.

mod approximations;
mod moves;

pub(crate) use approximations::Approximations;
#[cfg(feature = "cli")]
pub(crate) use moves::Objection;
pub(super) use moves::has_endless_silent_run;
pub(crate) use moves::{Pair, Rules};
