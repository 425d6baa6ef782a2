//! Reasons: distinguishing and characteristic formulas, evidence for verdicts, and games.

mod characteristic;
mod compare;
mod cover;
#[cfg(feature = "cli")]
mod description;
mod draft;
pub(crate) mod evidence;
#[cfg(feature = "cli")]
pub(crate) mod game;
#[cfg(feature = "cli")]
pub(crate) mod play;
#[cfg(feature = "cli")]
pub(crate) mod spectrum;
#[cfg(feature = "cli")]
pub(crate) mod strategy;
mod until;
#[cfg(feature = "cli")]
pub(crate) mod vacuity;
mod words;

pub(crate) use characteristic::characterize;
pub(crate) use compare::Comparer;
pub use compare::{Distinction, Judgement};
#[cfg(feature = "cli")]
pub(crate) use description::Description;
#[cfg(feature = "cli")]
pub(crate) use words::{run_of, spell};
