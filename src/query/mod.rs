//! A question in, a typed answer out. The command, suites, scripts, the page and the library all
//! ask here, and `plan` alone chooses the engine.
//!
//! This level works on models that are open. `ask` adds the questions that name their files.

pub(crate) mod advice;
#[cfg(feature = "cli")]
pub(crate) mod ask;
#[cfg(feature = "cli")]
pub(crate) mod census;
mod comparison;
mod criterion;
mod describe;
mod diagrams;
mod fair_run;
mod machine;
mod open_model;
pub(crate) mod plan;
mod relate;
mod space;
mod specification;
#[cfg(test)]
mod symbolic_tests;
#[cfg(test)]
mod tests;
mod untimed;
mod untimed_traces;
#[cfg(any(test, feature = "cli"))]
mod up_to;
#[cfg(test)]
mod up_to_tests;
pub(crate) mod verdict;
pub(crate) mod verification;

pub(crate) use comparison::{Comparison, Finding};
pub(crate) use criterion::AnyRelation;
#[cfg(feature = "cli")]
pub(crate) use criterion::NamedRelation;
pub use criterion::{Criterion, TimedRelation};
pub(crate) use machine::MachineSpace;
pub use machine::StateMachine;
pub(crate) use open_model::OpenModel;
pub(crate) use plan::Planner;
pub(crate) use space::Space;
pub(crate) use specification::Specification;
#[cfg(feature = "cli")]
pub(crate) use up_to::compare_up_to;
pub(crate) use verdict::{Detail, Verdict, Wishes};
