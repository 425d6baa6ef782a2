//! Data: the values in labels, and the expressions and sorts that all the languages share.
//!
//! `syntax` reads them; another language hands over a stretch of its text as [`Embedded`], and gets
//! an [`Expression`]. With declarations, `check` makes that a term of `typed`, which `rewrite`
//! evaluates. Without them, `untyped` makes a [`Value`] of it.

pub(crate) mod builtin;
pub(crate) mod check;
pub(crate) mod rewrite;
pub(crate) mod syntax;
mod text;
pub(crate) mod typed;
mod untyped;

pub(crate) use syntax::{Embedded, Expression, Form, Variable};
pub(crate) use text::listed;
pub(crate) use untyped::{
    Context, Extent, Fresh, Sorts, Value, ensure_untyped, evaluate, evaluate_all, statements, truth,
};
