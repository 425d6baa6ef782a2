//! Components under a tree of composition operators, and their exploration.
//!
//! No language is known here. A front end gives its sequential parts as [`Components`] and their
//! static structure as a [`Composition`]. The two make a [`Network`], which an [`Explorer`] turns
//! into an explicit system, as far as it is asked to.

mod actions;
mod components;
mod explore;
mod filter;
mod names;
mod numbering;
mod packing;
mod product;
mod space;
mod successors;
mod tables;
mod tree;

pub(crate) use actions::{ActionId, Actions};
pub(crate) use components::{Components, LocalId, Offer, Operator, PropositionId, Tightness};
pub(crate) use explore::Explorer;
pub(crate) use filter::{Fate, Fates, Filter};
pub(crate) use product::Network;
pub(crate) use tree::{ComponentId, Composition, FilterId, Tree};

#[cfg(test)]
mod tests;
