//! A winning strategy as a whole: all its plays, the part of the model that they use, and its tree
//! in words.

mod claims;
mod plays;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use claims::{Ruling, claim, conclusion};
#[cfg(feature = "cli")]
pub(crate) use plays::extract;
pub(crate) use plays::{each_play, used};
pub(crate) use tree::tree;
