//! The library's interface. Every item here is a promise, so each is a thin caller of `query` and `print`.

mod certificate;
mod comparison;
mod functions;
mod machine;
mod model;
mod options;
mod properties;
mod verdict;
mod writing;

pub use certificate::{Certificate, Verification};
pub use comparison::Comparison;
pub use functions::{characterize, check, compare, load, reduce, refines};
pub use machine::Machine;
pub use model::Model;
pub use options::{LoadOptions, Progress};
pub use properties::Properties;
pub use verdict::Verdict;
pub use writing::Format;
