//! Does a listed system satisfy a formula? The answer comes with the winner's strategy in the game.
//!
//! [`tarski`] is the definition: start there. The fast solvers play the game of `arena`, and are
//! tested against it. `decide` leads from a formula to a verdict, and `solution` picks a solver by
//! the sizes in `tuning`:
//!
//! - `global` keeps a bit vector for each subformula. It makes each `block` of the formula a game
//!   on `bit_vectors`, with a fast `attractor`. `invariant` is its short cut to a near violation.
//! - `local` searches only the positions that it needs, and hands what alternates to `parity`.

mod arena;
mod attractor;
mod bit_vectors;
mod block;
mod decide;
mod global;
mod invariant;
mod layout;
mod local;
mod parity;
mod solution;
pub(crate) mod tarski;
mod tuning;
mod wanted;

#[cfg(any(test, feature = "cli"))]
pub(crate) use arena::Arena;
pub(crate) use arena::{Move, Position};
pub(crate) use decide::{Checked, check, decide};
#[cfg(any(test, feature = "cli"))]
pub(crate) use solution::Solution;
pub(crate) use wanted::Wanted;

#[cfg(test)]
mod tests;
