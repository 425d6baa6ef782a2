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
//! [`LtsBuilder`] makes a system from a state machine of your own. With default features off, the crate
//! builds without the command line and the server.

// The modules below serve the front ends too, so without those some of their items are unused.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

mod api;
mod base;
#[cfg(feature = "cli")]
mod certificate;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod command;
mod data;
mod engine;
mod explain;
mod formula;
#[cfg(fuzzing)]
pub mod fuzzing;
mod lang;
mod lts;
mod network;
mod print;
mod relation;
#[cfg(feature = "cli")]
mod suite;
#[cfg(test)]
mod testing;
#[cfg(feature = "web")]
mod web;

pub use api::{LoadOptions, Verdict, characterize, check, compare, load, reduce, refines};
pub use explain::{Distinction, Judgement as Comparison};
pub use formula::{Formula, Syntax};
pub use lts::{Lts, LtsBuilder, StateId};

pub use base::{Diagnostic, Error, ErrorKind, Result};
pub use relation::{Relation, Side};
/// For the `munu` command. No part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use {
    base::abandon_outputs,
    cli::{main as run_command_line, out_of_memory},
};
