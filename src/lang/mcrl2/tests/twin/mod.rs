//! The plain twin of the reader: mCRL2's operational rules, applied to terms by substitution.
//!
//! It has its own terms and values, and meets the reader only in the text that it prints.

mod agreement;
mod data;
mod networks;
mod process;
mod rules;
mod sequential;

/// The text of a network over the actions `a` to `f`. It may be infinite, or have a fault.
pub(crate) fn random_specification(rng: &mut fastrand::Rng) -> String {
    networks::specification(rng).to_string()
}
