//! Networks of timed automata, in TChecker's format.

pub(crate) mod automata;
pub(crate) mod clocks;
pub(crate) mod code;
mod lexer;
pub(crate) mod tck;

pub(crate) use automata::{Automata, DELAY};
