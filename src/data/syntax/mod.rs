//! Data as it is written, and its parser.
//!
//! `lexer` and `tokens` make the tokens of a stretch of text, `grammar.lalrpop` makes a `tree` of
//! them, and `complaint` puts a failure into words. `sections` reads a whole specification.

mod building;
mod complaint;
mod dialect;
mod embedded;
mod lexer;
mod parser;
mod print;
mod sections;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;

pub(crate) use building::name_at;
pub(crate) use complaint::{Failure, statement_error};
pub(crate) use dialect::Dialect;
pub(crate) use embedded::Embedded;
pub(crate) use lexer::SECTIONS;
#[cfg(test)]
pub(crate) use parser::sort;
pub(crate) use parser::{assignments, declarations, expression, expressions};
pub(crate) use sections::{Section, Sections, sections, split_statements};
pub(crate) use tokens::{END, Tokens};
pub(crate) use tree::{
    ActionDeclaration, Binder, Constructor, Declaration, Declarations, Equation, EquationSection,
    Expression, Form, Name, SortDeclaration, SortExpression, SortForm, Variable,
};
