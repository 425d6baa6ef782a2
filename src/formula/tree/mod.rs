//! The syntax trees that every logic is parsed into.
//!
//! Each layer of the grammar has a node, which is shared and knows its place in the source, and an
//! enum that says what the node is.
//!
//! | Layer | Node | Its cases | Example |
//! |---|---|---|---|
//! | State formulas | [`Tree`] | [`Kind`] | `nu X. <a>tt and [-]X` |
//! | Regular paths, in a modality | [`Path`] | [`Regular`] | `a.(b + c)*` |
//! | Sets of actions, in a path | [`Actions`] | [`Selection`] | `-a,b` |
//!
//! A file is a list of [`Statement`]s.

mod actions;
mod duality;
mod path;
mod state;
mod statement;

pub(crate) use actions::{Actions, Selection, Term};
pub(crate) use duality::{Mode, Sign};
pub(crate) use path::{Path, Regular};
pub(crate) use state::{Kind, Logic, Tense, Tree};
pub(crate) use statement::{Role, Statement};
