//! The command line: the only place that knows clap and the names of flags, and with `web` the
//! only one that prints.

mod arguments;
mod entry;
mod faults;
mod flags;
mod format;
pub(crate) mod grammar;
mod lines;
mod manual;
mod play;
mod progress;
mod prompt;
mod queries;
mod report;
mod shared;
mod terminal;

pub use entry::main;
pub use faults::out_of_memory;
