//! Evaluating mCRL2's data.
//!
//! A [`Rewriter`] holds a theory's compiled equations and the store of values, and is shared by
//! all threads. Each thread evaluates with an [`Evaluator`] of its own.
//!
//! Evaluation goes as far as it can. What is left is a value too: a term is *stuck* if it is
//! undefined, as `head([])` is, and *open* if it waits for a variable's value.
//!
//! | Folder | Job |
//! |---|---|
//! | `store` | Values, interned |
//! | `program` | Terms and equations, compiled |
//! | `machine` | Running them, and solving conditions |

mod evaluator;
mod machine;
mod order;
mod program;
mod rewriter;
mod show;
mod store;
#[cfg(test)]
mod tests;

pub(crate) use evaluator::Evaluator;
pub(crate) use machine::Solved;
pub(crate) use program::Code;
pub(crate) use rewriter::Rewriter;
pub(crate) use store::Value;
