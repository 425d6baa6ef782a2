//! Parses the data that stands inside the text of another language.

use super::building::Phrase;
use super::dialect::Dialect;
use super::parser::{Goal, phrase};
use super::tree::{Expression, SortExpression, Variable};
use crate::base::scanner::Scanner;
use crate::base::{Error, Result, Source, Span};

/// Text of another language that holds data.
#[derive(Clone, Copy)]
pub(crate) struct Embedded<'s> {
    pub source: &'s Source,
    pub span: Span,
    pub dialect: Dialect,
}

impl Embedded<'_> {
    /// One or more expressions, with commas between them.
    pub fn expressions(self) -> Result<Vec<Expression>> {
        match self.phrase(Goal::Expressions, "a value")? {
            Phrase::Expressions(expressions) => Ok(expressions),
            _ => unreachable!("the goal decides the phrase"),
        }
    }

    /// Exactly one expression.
    pub fn expression(self) -> Result<Expression> {
        match &self.expressions()?[..] {
            [only] => Ok(only.clone()),
            _ => Err(self.expected("one expression here")),
        }
    }

    /// The variables of a quantifier, or with `initialised` the parameters of a fixpoint.
    pub fn variables(self, initialised: bool) -> Result<Vec<Variable>> {
        let Phrase::Variables(variables) = self.phrase(Goal::Variables, "a variable")? else {
            unreachable!("the goal decides the phrase");
        };

        for variable in &variables {
            if initialised && variable.initial.is_none() {
                return Err(self.expected("parameters such as `n: Nat = 0`"));
            }
            if !initialised && variable.initial.is_some() {
                return Err(self.expected("variables such as `n: Nat`"));
            }
        }
        Ok(variables)
    }

    pub fn sort(self) -> Result<SortExpression> {
        match self.phrase(Goal::Sort, "a sort")? {
            Phrase::Sort(sort) => Ok(sort),
            _ => unreachable!("the goal decides the phrase"),
        }
    }

    /// `wanted` says what is missing if there is nothing but blanks and comments.
    fn phrase(self, goal: Goal, wanted: &str) -> Result<Phrase> {
        let mut scanner = Scanner::new(self.source, self.span, self.dialect.comment());
        if scanner.skip().is_none() {
            return Err(self.expected(&format!("{wanted} here")));
        }
        phrase(self.source, self.span, self.dialect, goal)
    }

    fn expected(self, wanted: &str) -> Error {
        self.source.error(self.span, format!("expected {wanted}"))
    }
}
