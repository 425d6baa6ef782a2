//! Timed bisimilarity, as a game on zones of the product (after Weise and Lenzkes, 1997).
//!
//! `product` runs two networks side by side, `game` finds the pairs of states that the attacker
//! wins, and `replay` turns those wins into a play. `decide` puts the three together.

mod decide;
mod game;
mod product;
mod replay;

pub(crate) use decide::timed_bisimilar;
