//! Checks Hennessy-Milner logic and the modal μ-calculus on transition systems, compares systems, and
//! explains every "no" with a formula that it has checked.
//!
//! ```
//! use munu::{Formula, LoadOptions, Relation, Side};
//!
//! let (fair, _warnings) = munu::load(":coin.(tea.0 + coffee.0)", &LoadOptions::default())?;
//! let (moody, _) = munu::load(":coin.tea.0 + coin.coffee.0", &LoadOptions::default())?;
//!
//! let choice = Formula::parse("[coin]<tea>tt")?;
//! assert!(munu::check(&fair, &choice)?.holds());
//! assert!(munu::compare(&fair, &moody, Relation::Trace)?.holds());
//!
//! let comparison = munu::compare(&fair, &moody, Relation::Bisim)?;
//! let reason = comparison.distinction().expect("they are not bisimilar");
//! assert_eq!(reason.formula().to_string(), "<coin>[coffee]ff");
//! assert_eq!(reason.holds_in(), Side::Right);
//! # Ok::<(), munu::Error>(())
//! ```
//!
//! | You have | Start with |
//! |---|---|
//! | A model in a file or a text, perhaps infinite or timed | [`Model`] |
//! | A state machine in Rust | [`StateMachine`] and [`Machine`] |
//! | A list of transitions | [`LtsBuilder`], and the functions on an [`Lts`] |
//! | Files of properties | [`Properties`] |
//! | A verdict that others must be able to check | [`Certificate`] |
//! | A `#[test]` | [`Verdict::assert_holds`] and [`Comparison::assert_holds`] |
//!
//! [`LoadOptions`] has the limit on states, cancellation and progress. With default features off,
//! the crate builds without the command line and the server.

#![cfg_attr(
    target_family = "wasm",
    allow(unused, reason = "what only a terminal needs")
)]

// Each of these may use only those above it.
mod base;

mod data;

mod lts;

mod formula;

mod network;

mod lang;

mod relation;

mod engine;

mod explain;

mod certificate;

mod query;

mod print;

mod api;

#[cfg(feature = "cli")]
mod suite;

#[cfg(feature = "page")]
mod web;

#[cfg(feature = "cli")]
mod cli;

#[cfg(fuzzing)]
pub mod fuzzing;
#[cfg(test)]
mod testing;

pub use api::{
    Certificate, Comparison, Format, LoadOptions, Machine, Model, Progress, Properties, Verdict,
    Verification, characterize, check, compare, load, reduce, refines,
};
pub use base::{Diagnostic, Error, ErrorKind, Result};
#[cfg(feature = "page")]
#[doc(hidden)]
pub use cli::grammar::answer_page;
pub use explain::Distinction;
pub use formula::{Formula, Syntax};
pub use lts::{Lts, LtsBuilder, StateId};
pub use query::{Criterion, StateMachine, TimedRelation};
pub use relation::{Relation, Side};
/// For the `munu` command. No part of the library's interface.
#[cfg(all(feature = "cli", not(target_family = "wasm")))]
#[doc(hidden)]
pub use {
    base::abandon_outputs,
    cli::{main as run_command_line, out_of_memory},
};
