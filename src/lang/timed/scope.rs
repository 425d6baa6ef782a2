//! The actions of the grammar: they resolve names, and build terms and statements.

use std::collections::BTreeMap;

use super::statement::{Statement, StatementKind};
use super::term::{Interval, Operator, Term, TermKind, Variable, VariableKind};
use crate::base::limits::{CELLS, CLOCK_CONSTANT};
use crate::base::scanner::Token;
use crate::base::syntax::Parsed;
use crate::base::{Result, Source, did_you_mean};

/// The variables that one attribute can name.
pub(crate) struct Scope<'s, 'a> {
    pub source: &'s Source,
    globals: &'a BTreeMap<String, Variable>,
    locals: Vec<Variable>,
    /// How many integer cells are taken, by globals and locals.
    cells: usize,
}

impl<'s, 'a> Scope<'s, 'a> {
    pub fn new(source: &'s Source, globals: &'a BTreeMap<String, Variable>) -> Self {
        let integers = globals.values().filter(|variable| !variable.is_clock());
        Scope {
            source,
            globals,
            locals: Vec::new(),
            cells: integers.map(|variable| variable.size).sum(),
        }
    }

    /// `left symbol right`. `>` and `>=` are turned round.
    pub fn binary(
        &self,
        start: usize,
        symbol: Token,
        left: Term,
        right: Term,
        end: usize,
    ) -> Parsed<'s, Term> {
        let kind = match symbol {
            Token::Symbol(">") => TermKind::Binary(Operator::Less, right, left),
            Token::Symbol(">=") => TermKind::Binary(Operator::AtMost, right, left),
            _ => TermKind::Binary(operator(symbol), left, right),
        };
        self.source.node(start, kind, end)
    }

    /// A chain of comparisons: `1 < x <= 3` is `1 < x && x <= 3`.
    pub fn chain(
        &self,
        start: usize,
        first: Term,
        rest: Vec<(Token, Term)>,
        end: usize,
    ) -> Parsed<'s, Term> {
        let mut left = first;
        let mut conjunction = None;
        for (symbol, right) in rest {
            let mut link = self.binary(start, symbol, left, right.clone(), end)?;
            if let Some(earlier) = conjunction {
                link = self.binary(start, Token::Symbol("&&"), earlier, link, end)?;
            }
            conjunction = Some(link);
            left = right;
        }
        Ok(conjunction.unwrap_or(left))
    }

    /// `name`, or `name[index]`.
    pub fn cell(
        &self,
        start: usize,
        name: &str,
        index: Option<Term>,
        end: usize,
    ) -> Parsed<'s, Term> {
        let variable = self.resolve(name)?;
        if variable.size > 1 && index.is_none() {
            let message = format!("`{name}` is an array, and needs an index");
            return Err(self.source.error_in(name, message).into());
        }

        let kind = TermKind::Cell(variable.clone(), index.unwrap_or_else(Term::zero));
        self.source.node(start, kind, end)
    }

    /// The latest local of this name, or else the global.
    fn resolve(&self, name: &str) -> Result<&Variable> {
        if let Some(local) = self.locals.iter().rfind(|local| local.name == name) {
            return Ok(local);
        }
        if let Some(global) = self.globals.get(name) {
            return Ok(global);
        }

        let message = format!("`{name}` is not declared");
        let help = did_you_mean(name, self.globals.keys());
        Err(self.source.error_in(name, message).maybe_help(help))
    }

    /// `local name = value`, or `local name[size]`. It is in scope to the end of the attribute.
    pub fn local(
        &mut self,
        name: &str,
        size: Option<Term>,
        value: Option<Term>,
    ) -> Parsed<'s, StatementKind> {
        let Interval { low, high } = size.map_or(Interval::new(1, 1), |size| size.range());
        if low <= 0 || low != high || low as usize + self.cells > CELLS {
            let message = format!(
                "a local array needs a constant size, within the limit of {CELLS} integers"
            );
            return Err(self.source.error_in(name, message).into());
        }

        let local = Variable {
            name: name.into(),
            kind: VariableKind::Local,
            base: self.locals.last().map_or(0, |last| last.base + last.size),
            size: low as usize,
            range: Interval::new(i32::MIN.into(), i32::MAX.into()),
        };
        self.cells += local.size;
        self.locals.push(local.clone());

        let value = value.unwrap_or_else(Term::zero);
        Ok(StatementKind::Declare(local, value))
    }

    /// The statement, unless it reads a clock.
    pub fn statement(
        &self,
        start: usize,
        kind: StatementKind,
        end: usize,
    ) -> Parsed<'s, Statement> {
        let (StatementKind::Assign(_, read)
        | StatementKind::Declare(_, read)
        | StatementKind::If(read, ..)
        | StatementKind::While(read, _)) = &kind;
        if !read.has_clock() && !assigns_at_clock_index(&kind) {
            return self.source.node(start, kind, end);
        }

        let message =
            "munu does not support reading a clock in a statement, as `x = y` or `if x < 1` do";
        let help = format!("a clock can be set to an integer, up to {CLOCK_CONSTANT}");
        Err(self.source.error(read.span(), message).help(help).into())
    }
}

/// Whether this is `v[i] = …` with a clock in `i`.
fn assigns_at_clock_index(kind: &StatementKind) -> bool {
    let StatementKind::Assign(cell, _) = kind else {
        return false;
    };
    matches!(cell.kind(), TermKind::Cell(_, index) if index.has_clock())
}

fn operator(symbol: Token) -> Operator {
    match symbol {
        Token::Symbol("&&") => Operator::And,
        Token::Symbol("==") => Operator::Equal,
        Token::Symbol("!=") => Operator::Unequal,
        Token::Symbol("<") => Operator::Less,
        Token::Symbol("<=") => Operator::AtMost,
        Token::Symbol("+") => Operator::Add,
        Token::Symbol("-") => Operator::Subtract,
        Token::Symbol("*") => Operator::Multiply,
        Token::Symbol("/") => Operator::Divide,
        Token::Symbol("%") => Operator::Remainder,
        _ => unreachable!("the grammar has no other binary operator"),
    }
}
