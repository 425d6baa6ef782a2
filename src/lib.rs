//! munu
mod ccs;
mod data;
mod interner;
mod eval;
mod formats;
mod formula;
mod graph;
mod limits;
mod lts;
mod source;
#[cfg(test)]
mod testing;
pub use formula::{Formula, Syntax};
pub use lts::{Lts, LtsBuilder, StateId};
pub use source::{Diagnostic, Error, ErrorKind, Result};
