//! CCS with values, in the dialects of CAAL and of the two Concurrency Workbenches.
//!
//! | Stage | Files |
//! |---|---|
//! | from text to a [`Program`] | `reading`, `overbars`, `definitions`, `commands`, `parser`, `lexer` |
//! | faults and warnings in the text | `lint`, `survey`, `scoping` |
//! | from a process to a term without variables | `ground`, `filters`, `environment`, `term` |
//! | the steps of a term | `semantics`, `unfolding` |
//! | from a term to a network | `compile`, `components`, `notation` |

mod caal;
mod commands;
mod compile;
mod components;
mod definitions;
mod dialect;
mod environment;
mod filters;
mod ground;
mod inputs;
mod lexer;
mod lint;
mod notation;
mod overbars;
mod parser;
mod program;
mod reading;
mod scoping;
mod semantics;
mod silence;
#[cfg(feature = "cli")]
mod sort;
#[cfg(feature = "cli")]
mod stored_property;
mod survey;
mod syntax;
mod term;
mod unfolding;

pub(crate) use caal::Project;
pub(crate) use compile::compile;
pub(crate) use overbars::as_typed;
pub(crate) use program::{Definition, Program};
pub(crate) use reading::opens_as_ccs;
pub(crate) use syntax::Process;
#[cfg(feature = "cli")]
pub(crate) use {
    commands::{check_arguments, command_arguments},
    inputs::Inputs,
    lexer::name,
    stored_property::StoredProperty,
};

#[cfg(test)]
mod tests;
