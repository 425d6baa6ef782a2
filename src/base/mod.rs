//! What every other folder stands on: text and its places, diagnostics, limits, graphs, interning
//! and threads.

mod diagnostic;
mod effort;
mod encoding;
mod files;
pub(crate) mod graph;
mod gzip;
mod input;
pub(crate) mod interner;
pub(crate) mod limits;
mod output;
mod place;
pub(crate) mod scanner;
mod setting;
mod source;
pub(crate) mod syntax;
mod text;
mod threads;
mod threshold;
pub(crate) mod typography;

pub(crate) use diagnostic::Cause;
pub use diagnostic::{Diagnostic, Error, ErrorKind, Result};
pub(crate) use effort::Effort;
pub(crate) use encoding::decode;
pub(crate) use files::Files;
pub(crate) use input::Input;
#[cfg(feature = "cli")]
pub(crate) use input::unreadable;
#[cfg(feature = "cli")]
pub use output::abandon_outputs;
pub(crate) use place::Place;
pub(crate) use setting::Setting;
pub(crate) use source::{Source, Span};
pub(crate) use text::{abridged, count, did_you_mean, escape_xml, grouped, split_outside_brackets};
pub(crate) use threads::{deep, locked, with_stack};
pub(crate) use threshold::Threshold;
#[cfg(test)]
pub(crate) use threshold::with_lowered_thresholds;
