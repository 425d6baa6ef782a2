//! Syntax trees as text, with no more brackets than reading them back needs.
//!
//! `state`, `path` and `actions` each print one layer of the tree, and `statement` what stands
//! around a formula in a file. `symbols` has each operator's spelling in each [`Syntax`].

mod actions;
mod names;
mod path;
mod state;
mod statement;
pub(super) mod symbols;
mod syntax;

pub(crate) use state::{Printer, tree};
#[cfg(any(test, feature = "cli"))]
pub(crate) use statement::head;
pub(crate) use statement::statement;
pub use syntax::Syntax;
