//! The plain twin of the reader: mCRL2's operational rules, applied to terms by substitution.
//!
//! It has its own terms and values, and meets the reader only in the text that it prints.

mod agreement;
mod data;
mod networks;
mod process;
mod rules;
mod sequential;
