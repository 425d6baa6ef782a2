//! A theory, compiled: terms as trees of operations, and equations as rules.

mod code;
mod compile;
mod definition;
mod hints;
mod overlap;
mod rules;
mod signature;

pub(crate) use code::Code;
pub(super) use code::{Call, Folded, Hint, Lambda, Op, Quantified, Quantifier, Relation};
pub(super) use compile::compile;
pub(super) use definition::{Definition, Native, Pattern, Program, Rule, index_key};
pub(super) use rules::build;
