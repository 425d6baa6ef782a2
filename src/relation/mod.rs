//! Deciding relations between systems, and reducing a system by one.
//!
//! `kinds` lists the relations, and `decide` picks one of three engines for each:
//!
//! - partition refinement for the bisimilarities, in `signature`, `splitters` and `weak`;
//! - a game on the pairs that are needed for the simulations, in `simulation`;
//! - antichains for traces and failures, in `antichain`.
//!
//! `rules` has the bisimulations and simulations as their definitions give them. `rounds` stops
//! them at a depth, and `classes` shows each step of a refinement.

mod antichain;
mod bisimilarity;
#[cfg(any(test, feature = "cli"))]
pub(crate) mod classes;
mod decide;
mod decision;
mod implied;
mod kinds;
mod partition;
mod question;
mod quotient;
mod reduce;
#[cfg(any(test, feature = "cli"))]
pub(crate) mod rounds;
#[cfg(any(test, feature = "cli"))]
pub(crate) mod rules;
mod signature;
mod silent;
mod simulation;
mod splitters;
pub(crate) mod subsets;
#[cfg(test)]
mod tests;
mod trie;
mod weak;

pub(crate) use antichain::{Counterexample, Ending};
pub(crate) use decide::{can_idle, decide};
pub(crate) use decision::{Decision, Grounds};
pub use kinds::Relation;
pub(crate) use partition::{BlockId, Partition};
pub use question::Side;
pub(crate) use question::{Question, Sides};
#[cfg(any(test, feature = "cli"))]
pub(crate) use quotient::Quotient;
#[cfg(feature = "cli")]
pub(crate) use reduce::members;
pub(crate) use reduce::reduce;
pub(crate) use simulation::Simulation;
