//! Files that ask many questions: regression suites, Workbench scripts and CAAL projects.

pub(crate) mod caal;
mod recheck;
pub(crate) mod regression;
mod separation;
mod snapshot;
pub(crate) mod workbench;
