//! The typed route: data is checked against a theory, and evaluated by the rewriter.
//!
//! | Step | Files |
//! |---|---|
//! | Before the pass: each expression is checked and compiled | `checking` |
//! | The model's labels, read as values | `labels`, and `matching` to compare with them |
//! | The values that a quantifier tries | `size`, `sites` |
//! | What a condition is for all the other values | `generic` |
//! | The values of fixpoints' parameters | `parameters` |
//! | What is neither true nor false | `doubt` |
//! | Sets of actions | `selected`, `selection` |
//! | Moving a quantifier inwards | `folding`, `hoisting`, `uses` |
//! | The steps that a quantifier's body starts with | `opening` |
//! | All of that, for one pass | `data` |
//!
//! Start at `sites`, which says why finitely many values are enough.

mod checking;
mod data;
mod doubt;
mod folding;
mod generic;
mod hoisting;
mod labels;
mod matching;
mod opening;
mod parameters;
mod selected;
mod selection;
mod sites;
mod size;
mod uses;

pub(super) use checking::Typing;
pub(super) use data::Data;
pub(super) use doubt::{Cause, Doubt};
pub(super) use generic::Truth;
pub(super) use opening::opening_steps;
pub(super) use selected::Selected;
pub(super) use selection::Selector;
pub(super) use sites::{Rest, SiteId};
