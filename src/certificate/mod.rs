//! Proofs that can be stored, and a checker for them that calls no engine.
//!
//! The checker follows the definitions. It trusts the readers of models and formulas, and the
//! search for strongly connected components.
//!
//! | The claim | Its proof | Checked in |
//! |---|---|---|
//! | A formula holds, or fails | a winning strategy | `strategy` |
//! | A bisimilarity or a simulation holds | the relation | `classes`, then `likeness` |
//! | It does not | a formula | `difference`, by `shape`, `meaning` and `preservation` |
//! | Traces or failures differ | a trace | `trace` |
//!
//! `format` is what is stored, and `reading` puts a claim into words, with its `declarations`. Only
//! `write` and `earlier`, which make proofs and check none themselves, use the engines.

mod classes;
mod comparison;
mod declarations;
mod difference;
mod divergence;
pub(crate) mod earlier;
mod format;
mod likeness;
mod meaning;
mod preservation;
pub(crate) mod reading;
mod shape;
mod silent_runs;
mod strategy;
mod trace;
mod union;
pub(crate) mod write;

pub(crate) use comparison::verify_comparison;
pub(crate) use format::{Certificate, Claim, Flaw, Proof, Strategy, Text};
pub(crate) use strategy::verify as verify_strategy;

#[cfg(test)]
mod tests;
