//! CCS, with values: its dialects, its semantics, and the exploration of its state spaces.

mod caal;
mod commands;
mod compile;
mod components;
mod environment;
mod filters;
mod ground;
mod lexer;
mod lint;
mod notation;
mod program;
mod scoping;
mod semantics;
mod sort;
mod survey;
mod syntax;
mod term;
mod unfolding;

pub(crate) use caal::{Project, StoredProperty};
pub(crate) use commands::{check_arguments, command_arguments};
pub(crate) use compile::{Compiled, compile};
pub(crate) use lexer::name;
pub(crate) use program::{Definition, Dialect, Inputs, Program, opens_as_ccs};
pub(crate) use syntax::Process;

#[cfg(test)]
mod tests;
