//! Parses a stretch of text by `grammar.lalrpop`.

use std::iter::once;

use super::building::Phrase;
use super::complaint::{phrase_error, statement_error};
use super::dialect::Dialect;
use super::tokens::Tokens;
use super::tree::{Declaration, Expression, Name};
use crate::base::scanner::Token;
use crate::base::{Result, Source, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/data/syntax/grammar.rs"
);

/// Which [`Phrase`] a stretch has to be.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Expressions,
    Assignments,
    Sort,
    Declarations,
    Variables,
    Sorts,
    Actions,
    Equation,
}

impl Goal {
    /// The token that tells the grammar.
    fn token(self) -> Token<'static> {
        Token::Symbol(match self {
            Goal::Expressions => "read expressions",
            Goal::Assignments => "read assignments",
            Goal::Sort => "read sort",
            Goal::Declarations => "read declarations",
            Goal::Variables => "read variables",
            Goal::Sorts => "read sorts",
            Goal::Actions => "read actions",
            Goal::Equation => "read equation",
        })
    }
}

/// The phrase at `span`, which is of the kind that `goal` names.
pub(super) fn phrase(source: &Source, span: Span, dialect: Dialect, goal: Goal) -> Result<Phrase> {
    let mut tokens = Tokens::read(source, span, dialect)?;
    tokens.mark_comprehensions();

    let first = (span.start, goal.token(), span.start);
    let lexemes = once(first).chain(tokens.lexemes()).map(Ok);
    let parsed = grammar::PhraseParser::new().parse(source, dialect, lexemes);

    let is_statement = dialect == Dialect::Specification && ends_statement(source, span);
    parsed.map_err(|failure| {
        if is_statement {
            statement_error(source, &tokens, "a value", failure)
        } else {
            phrase_error(source, &tokens, "a value", failure)
        }
    })
}

fn ends_statement(source: &Source, span: Span) -> bool {
    source.text[span.end..].starts_with(';')
}

/// One or more expressions, with commas between them.
pub(crate) fn expressions(source: &Source, span: Span) -> Result<Vec<Expression>> {
    match phrase(source, span, Dialect::Specification, Goal::Expressions)? {
        Phrase::Expressions(expressions) => Ok(expressions),
        _ => unreachable!("the goal decides the phrase"),
    }
}

/// Exactly one expression.
pub(crate) fn expression(source: &Source, span: Span) -> Result<Expression> {
    match &expressions(source, span)?[..] {
        [only] => Ok(only.clone()),
        _ => Err(source.error(span, "expected one expression here")),
    }
}

/// `x = e, y = f`.
pub(crate) fn assignments(source: &Source, span: Span) -> Result<Vec<(Name, Expression)>> {
    match phrase(source, span, Dialect::Specification, Goal::Assignments)? {
        Phrase::Assignments(assignments) => Ok(assignments),
        _ => unreachable!("the goal decides the phrase"),
    }
}

#[cfg(test)]
pub(crate) fn sort(source: &Source, span: Span) -> Result<super::tree::SortExpression> {
    match phrase(source, span, Dialect::Specification, Goal::Sort)? {
        Phrase::Sort(sort) => Ok(sort),
        _ => unreachable!("the goal decides the phrase"),
    }
}

/// `m, n: Nat, b: Bool`.
pub(crate) fn declarations(source: &Source, span: Span) -> Result<Vec<Declaration>> {
    match phrase(source, span, Dialect::Specification, Goal::Declarations)? {
        Phrase::Declarations(declarations) => Ok(declarations),
        _ => unreachable!("the goal decides the phrase"),
    }
}
