//! Timed automata decided on zones: reachability, the time-abstract quotient, and timed bisimilarity.

mod abstraction;
mod bisimulation;
mod ceilings;
mod concrete;
mod discrete;
mod federation;
mod product;
mod reach;
mod runs;
mod search;
mod zone;

pub(crate) use bisimulation::timed_bisimilar;
pub(crate) use reach::Reached;

#[cfg(test)]
mod tests;
