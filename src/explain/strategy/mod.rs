//! A winning strategy as a whole: all its plays, the part of the model that they use, and its words:
//! the `ending` of a run, a `sweep` over all states, or a `tree`.

mod claims;
mod ending;
mod plays;
mod sweep;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use claims::{Fact, Ruling, opening, sequel};
pub(crate) use ending::ending;
#[cfg(feature = "cli")]
pub(crate) use plays::extract;
pub(crate) use plays::{each_play, used};
pub(crate) use sweep::{Reached, Sweep};
pub(crate) use tree::{Root, tree};
