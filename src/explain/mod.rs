//! Reasons: distinguishing and characteristic formulas, evidence for verdicts, and games.
//!
//! | Question | Module |
//! |---|---|
//! | Why are two systems not related? | `distinguishing`, asked through `compare`, `compare_parts` or `compare_huge` |
//! | Which formula describes a system? | `characteristic`; `description` reads one back |
//! | Which relations hold between two systems? | `spectrum` |
//! | Why does a formula hold, or fail? | `evidence` for one run, `strategy` for all of them |
//! | Does it hold for want of anything to check? | `vacuity` |
//! | Can the user win against the verdict? | `game` for the rules, `play` for one play |

mod characteristic;
mod compare;
mod compare_huge;
mod compare_parts;
mod description;
mod distinguishing;
pub(crate) mod evidence;
#[cfg(feature = "cli")]
pub(crate) mod game;
mod judgement;
#[cfg(feature = "cli")]
pub(crate) mod play;
#[cfg(feature = "cli")]
pub(crate) mod spectrum;
pub(crate) mod strategy;
mod trail;
pub(crate) mod vacuity;
mod words;

pub(crate) use characteristic::characterize;
pub(crate) use compare::Comparer;
pub(crate) use compare_huge::compare_huge;
pub(crate) use compare_parts::refute_by_parts;
pub(crate) use description::Description;
pub use judgement::{Distinction, Judgement};
pub(crate) use trail::{Stride, Trail};
pub(crate) use words::{action_in_words, actor_in_words, arrow, run_of, run_through};
#[cfg(feature = "cli")]
pub(crate) use words::{spell, step_in_words};
