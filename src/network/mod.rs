//! Components under a tree of composition operators, and their exploration.
//!
//! No language is known here. A front end gives its sequential parts as [`Components`] and their
//! static structure as a [`Composition`]. The two make a [`Network`], which an [`Explorer`] turns
//! into an explicit system, as far as it is asked to.
//!
//! Where components pass values, the front end gives a [`NextState`] function instead, which a
//! [`Search`] explores. Either way the result is an [`Exploration`].
//!
//! For decision diagrams, either kind is [`Factorable`]: it tells its steps as [`Factors`], which
//! grow with the components and not with their product.

mod actions;
mod components;
mod exploration;
mod explore;
mod factors;
mod filter;
mod growth;
mod happenings;
mod meetings;
mod names;
mod next_state;
mod numbering;
mod packing;
mod product;
mod search;
mod space;
mod successors;
mod tables;
mod tree;

pub(crate) use actions::{ActionId, Actions};
pub(crate) use components::{Components, LocalId, Offer, Operator, PropositionId, Tightness};
pub(crate) use exploration::{Exploration, Extent};
pub(crate) use explore::Explorer;
pub(crate) use factors::{Blueprint, FAULT, Factorable, Factors, Findings, Knowledge, RoleId};
pub(crate) use filter::{Fate, Fates, Filter};
pub(crate) use growth::Growth;
pub(crate) use meetings::Meetings;
pub(crate) use next_state::{Moves, NextState};
pub(crate) use product::Network;
pub(crate) use search::{Search, way_to_a_fault};
pub(crate) use tree::{ComponentId, Composition, FilterId, Tree};

#[cfg(test)]
mod tests;
