//! A condition that is neither true nor false. It is an error only if a verdict depends on it.

use std::sync::Arc;

use crate::base::limits::{PARAMETER_BYTES, SORT_VALUES};
use crate::base::{Error, Source, Span, grouped};
use crate::data::rewrite::{Rewriter, Value};
use crate::formula::Module;

/// The most bytes of a value that a message or a reason quotes.
pub(super) const LONGEST_QUOTE: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Cause {
    /// What is left of a condition after evaluation.
    Condition(Value),
    /// A fixpoint is given a value that stands for many.
    Argument(Value),
    /// A condition singles out more values than a quantifier may try.
    TooMany,
    /// A fixpoint is given a value that is past the limit.
    TooLarge,
    /// Nothing says whether the sort of this variable has values beyond those that were tried.
    Rest(Value),
}

#[derive(Clone)]
pub(crate) struct Doubt {
    pub cause: Cause,
    pub module: Arc<Module>,
    pub span: Span,
}

impl Doubt {
    pub(super) fn error(&self, rewriter: &Rewriter) -> Error {
        const BOUND_IT: &str = "bound the variable with a guard such as `val(n < 10)`, or let an \
                                action fix it first, as in `[read(n)]…`";

        let source = &self.module.source;
        match self.cause {
            Cause::Condition(value) if !value.is_open() => {
                let text = rewriter.abridged(value, LONGEST_QUOTE);
                let message = format!("the verdict depends on `{text}`, which is undefined");
                source.error(self.span, message)
            }
            Cause::Condition(value) | Cause::Argument(value) => {
                let text = rewriter.abridged(value, LONGEST_QUOTE);
                let message = format!("this needs `{text}` for every value of an infinite sort");
                source.error(self.span, message).help(BOUND_IT)
            }
            Cause::TooMany => too_many_values(source, self.span),
            Cause::TooLarge => {
                let limit = grouped(PARAMETER_BYTES);
                let message = format!("a value here grows past the limit of {limit} characters");
                let error = Error::limit(message).at(source.place(self.span));
                error.help("bound it with a `val` guard")
            }
            Cause::Rest(variable) => {
                let name = rewriter.show(variable);
                let message = format!("munu does not know all the values that `{name}` may have");
                let help = "declare its sort as a `struct`";
                source.error(self.span, message).help(help)
            }
        }
    }
}

pub(super) fn too_many_values(source: &Source, span: Span) -> Error {
    let limit = grouped(SORT_VALUES);
    let message = format!("a quantifier here needs more than the limit of {limit} values");
    Error::limit(message).at(source.place(span))
}
