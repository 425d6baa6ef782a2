//! Answers as text, JSON, JUnit and pictures. Nothing here decides anything.
//!
//! The texts of verdicts, comparisons and verifications serve the library too. `answer` has the rest.

#[cfg(feature = "cli")]
pub(crate) mod answer;
#[cfg(feature = "cli")]
pub(crate) mod chart;
pub(crate) mod comparison;
pub(crate) mod layout;
mod run;
pub(crate) mod system;
pub(crate) mod verdict;
pub(crate) mod verification;
