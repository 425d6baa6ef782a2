//! The symbolic engine, and the planner's turns with it, against the explicit engine on the whole
//! system.

mod comparisons;
#[cfg(feature = "cli")]
mod counts;
mod networks;
mod verdicts;
