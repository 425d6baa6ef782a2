//! Networks of timed automata, in TChecker's format.
//!
//! [`tck::read`] turns a file into [`Automata`]. Their guards and statements are built of terms
//! over bounded integers. For given values of those, they come down to the constraints and resets
//! of [`clocks`], which is all that an engine needs to know of them.

pub(crate) mod automata;
pub(crate) mod clocks;
pub(crate) mod guard;
mod lexer;
#[cfg(feature = "cli")]
mod overview;
mod parser;
mod scope;
pub(crate) mod statement;
pub(crate) mod tck;
pub(crate) mod term;
#[cfg(any(test, feature = "cli"))]
pub(crate) mod word;

pub(crate) use automata::{Automata, DELAY};
