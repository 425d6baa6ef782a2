//! Parses the data that stands inside the text of another language.

use super::definition::Definition;
use super::expression::{Expression, Variable};
use super::grammar::{DefinitionParser, ExpressionsParser, VariablesParser};
use super::lexer::{Dialect, MCRL2_COMMENT, token};
use crate::base::scanner::{Lexeme, Scanner, lexemes, syntax_error};
use crate::base::{Error, Result, Source, Span};

/// Text of another language that holds data.
#[derive(Clone, Copy)]
pub(crate) struct Embedded<'s> {
    pub source: &'s Source,
    pub span: Span,
    /// How that language starts a comment. It also tells mCRL2 from the others.
    pub comment: Option<char>,
}

impl<'s> Embedded<'s> {
    /// One or more expressions, with commas between them.
    pub fn expressions(self) -> Result<Vec<Expression>> {
        self.refuse_blank("a value")?;
        ExpressionsParser::new()
            .parse(self.source, self.lexemes())
            .map_err(|error| syntax_error(self.source, "a value", error))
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
        self.refuse_blank("a variable")?;
        let variables = VariablesParser::new()
            .parse(self.source, self.lexemes())
            .map_err(|error| syntax_error(self.source, "a variable", error))?;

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

    /// The right side of `sort S = …`. One that the grammar does not read is opaque.
    pub(super) fn definition(self) -> Definition {
        DefinitionParser::new()
            .parse(self.source, self.lexemes())
            .unwrap_or(Definition::Opaque)
    }

    fn scanner(self) -> Scanner<'s> {
        Scanner::new(self.source, self.span, self.comment)
    }

    fn lexemes(self) -> impl Iterator<Item = Lexeme<'s>> {
        let dialect = match self.comment {
            Some(MCRL2_COMMENT) => Dialect::Mcrl2,
            _ => Dialect::Native,
        };
        lexemes(self.scanner(), move |scanner| token(scanner, dialect))
    }

    /// Fails if there is nothing but blanks and comments where `wanted` should stand.
    fn refuse_blank(self, wanted: &str) -> Result<()> {
        if self.scanner().skip().is_none() {
            return Err(self.expected(&format!("{wanted} here")));
        }
        Ok(())
    }

    fn expected(self, wanted: &str) -> Error {
        self.source.error(self.span, format!("expected {wanted}"))
    }
}
