//! Many questions in one go: regression suites, Concurrency Workbench scripts and CAAL projects.

pub(crate) mod caal;
mod junit;
mod recheck;
pub(crate) mod regression;
mod snapshot;
pub(crate) mod workbench;
mod workbench_queries;
