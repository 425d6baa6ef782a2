//! The distinguishing formula: one that holds in one system and fails in the other.
//!
//! Two states of a finite system are bisimilar exactly when they satisfy the same formulas
//! (Hennessy and Milner, 1985). The proof builds a formula for any two that are not: if
//! `s -a-> s'` has no answer from `t`, take
//!
//! ```text
//! φ(s, t) = <a> ⋀ { φ(s', t') : t -a-> t' }
//! ```
//!
//! Read `hennessy_milner.rs` first. It is that induction and nothing else, and the tests hold the
//! fast construction against it. The formulas that users see are built from what the engine of
//! their relation left behind:
//!
//! | Relation | Built from | File |
//! |---|---|---|
//! | strong and weak bisimilarity, congruence | the rounds of the refinement | `cover.rs` |
//! | simulations | the ranks of the game | `cover.rs` |
//! | branching bisimilarities | the history of the signatures | `until.rs` |
//! | traces and failures | the counterexample | `trace.rs` |
//! | a huge network against a small system | the approximants on diagrams | `huge.rs` |
//!
//! `separate.rs` picks among these. `distinguish.rs` is the way in: it has the formula built and
//! put into words, and checks it on both systems. Where that formula is long, `brief.rs` seeks one that
//! says only where the systems differ.

mod attack;
mod brief;
mod cover;
mod distinguish;
mod draft;
#[cfg(test)]
mod hennessy_milner;
mod huge;
mod narrate;
mod ranking;
mod refutation;
mod separate;
mod spelling;
mod subject;
#[cfg(test)]
mod tests;
mod trace;
mod traits;
mod truths;
mod until;
mod write;

pub(super) use distinguish::{Mismatched, distinguish};
pub(super) use refutation::Refutation;
