//! Networks of timed automata: zones, finite abstractions, and timed bisimilarity.

mod abstraction;
mod bisimulation;
mod ceilings;
mod code;
mod concrete;
mod discrete;
mod federation;
mod lexer;
mod network;
mod product;
mod reach;
mod runs;
mod search;
pub(crate) mod tck;
mod zone;

pub(crate) use bisimulation::timed_bisimilar;
pub(crate) use network::Network;
pub(crate) use reach::Reached;

/// The action that stands for any delay, zero included.
pub(crate) const DELAY: &str = "delay";

#[cfg(test)]
mod tests;
