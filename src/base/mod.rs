//! What every other folder stands on: text and its places, diagnostics, limits, graphs, interning, threads.

mod diagnostic;
mod encoding;
mod files;
pub(crate) mod graph;
mod gzip;
pub(crate) mod interner;
pub(crate) mod limits;
mod output;
pub(crate) mod scanner;
mod setting;
mod source;
pub(crate) mod syntax;
mod text;
mod threads;

pub(crate) use diagnostic::Place;
pub use diagnostic::{Diagnostic, Error, ErrorKind, Result};
pub(crate) use encoding::decode;
pub(crate) use files::{Files, Input, unreadable};
#[cfg(feature = "cli")]
pub use output::abandon_outputs;
pub(crate) use setting::Setting;
pub(crate) use source::{Source, Span};
pub(crate) use text::{count, did_you_mean, escape_xml, grouped, split_outside_brackets};
pub(crate) use threads::{deep, locked};
