//! Data: the values in labels, and the expressions and sorts that formulas and CCS share.
//!
//! Another language hands over a stretch of its text as [`Embedded`], and gets an [`Expression`].
//! [`evaluate()`] makes a [`Value`] of that, asking a [`Context`] what the names mean. [`Sorts`]
//! holds the declarations of an mCRL2 specification.

mod arithmetic;
pub(crate) mod builtin;
pub(crate) mod check;
mod definition;
mod embedded;
mod evaluate;
mod expression;
mod lexer;
pub(crate) mod rewrite;
mod sorts;
mod specification;
pub(crate) mod syntax;
mod text;
pub(crate) mod typed;
mod value;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/data/grammar.rs"
);

pub(crate) use embedded::Embedded;
pub(crate) use evaluate::{Context, evaluate, evaluate_all, truth};
pub(crate) use expression::{Expression, Form, Variable};
pub(crate) use sorts::{Extent, Sorts};
pub(crate) use specification::statements;
pub(crate) use text::listed;
pub(crate) use value::{Fresh, Value};
