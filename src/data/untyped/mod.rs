//! Data without a type checker, for CCS and for formulas that come without declarations.
//!
//! [`evaluate()`] makes a [`Value`] of an expression, asking a [`Context`] what the names mean.
//! [`Sorts`] holds the sorts and constants of an mCRL2 specification. `refusal` names the rest of
//! the data language, which needs declarations.

mod arithmetic;
mod evaluate;
mod refusal;
mod sorts;
mod specification;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use evaluate::{Context, evaluate, evaluate_all, truth};
pub(crate) use refusal::ensure_untyped;
pub(crate) use sorts::{Extent, Sorts};
pub(crate) use specification::statements;
pub(crate) use value::{Fresh, Value};
