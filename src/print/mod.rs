//! Answers as text, JSON, JUnit and pictures. Nothing here decides anything.
//!
//! The texts of verdicts, comparisons and verifications serve the library too. `answer` has the rest.

#[cfg(feature = "cli")]
pub(crate) mod answer;
pub(crate) mod comparison;
pub(crate) mod layout;
pub(crate) mod system;
pub(crate) mod verdict;
pub(crate) mod verification;
