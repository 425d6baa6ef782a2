//! The (bi)simulation games and the model-checking game, as boards: their moves, and who wins
//! where.
//!
//! The defender claims that two states are related, or that a formula holds, and the attacker
//! denies it. A player who cannot move loses. A comparison that goes on for ever is the defender's,
//! and in a formula the outermost fixpoint that recurs decides.

mod board;
mod comparison;
mod distances;
mod formula;
mod spot;

pub(crate) use board::Board;
pub(crate) use spot::Spot;
