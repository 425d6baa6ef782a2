//! CCS, with values: its dialects, its semantics, and the exploration of its state spaces.

mod caal;
mod commands;
mod explore;
mod ground;
mod lexer;
mod lint;
mod network;
mod program;
mod scoping;
mod semantics;
mod syntax;
mod term;

pub(crate) use caal::{Project, StoredProperty};
pub(crate) use commands::{check_arguments, command_arguments};
pub(crate) use explore::Explorer;
pub(crate) use lexer::name;
pub(crate) use program::{Definition, Dialect, Inputs, Program, opens_as_ccs};
pub(crate) use syntax::Process;

#[cfg(test)]
mod tests;
