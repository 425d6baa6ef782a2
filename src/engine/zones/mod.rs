//! Timed automata decided on zones: reachability, timed words, the time-abstract quotient, and
//! timed bisimilarity.
//!
//! A state is a *control state*, which holds the locations and the integers, with a *valuation* of
//! the clocks. Control states are listed one by one (`control`, `unfolding`). Valuations are kept
//! in sets (`zone`, `stored`, `federation`, `atlas`), which `search` explores forwards and widens by `ceilings`.
//! Every run that is shown is first replayed with exact values (`valuation`, `concrete`).

mod abstraction;
mod atlas;
mod bisimulation;
mod ceilings;
mod concrete;
mod control;
mod federation;
mod reach;
mod run;
mod search;
mod stored;
#[cfg(test)]
mod tests;
mod unfolding;
mod valuation;
#[cfg(any(test, feature = "cli"))]
mod words;
mod zone;

pub(crate) use bisimulation::timed_bisimilar;
pub(crate) use run::TimedStep;
