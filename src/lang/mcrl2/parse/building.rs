//! What the actions of `grammar.lalrpop` build their trees with.

use crate::base::Source;
use crate::base::syntax::Parsed;
use crate::data::syntax::{Declaration, Expression, Name};
use crate::lang::mcrl2::syntax::{Definition, Form, Process};

/// What the grammar makes of a statement. The first token says which is wanted.
pub(super) enum Statement {
    Definition(Definition),
    Process(Process),
}

/// A name, and its new one.
pub(super) type Renaming = [Name; 2];

/// What stands before a process and governs it.
pub(super) enum Prefix {
    Sum(Vec<Declaration>),
    /// `condition ->`.
    If(Expression),
    /// `condition -> then <>`.
    Else(Expression, Process),
}

impl Prefix {
    pub fn before(self, body: Process) -> Form {
        match self {
            Prefix::Sum(variables) => Form::Sum(variables, body),
            Prefix::If(condition) => Form::Condition {
                condition,
                then: body,
                otherwise: None,
            },
            Prefix::Else(condition, then) => Form::Condition {
                condition,
                then,
                otherwise: Some(body),
            },
        }
    }
}

/// The `parts` and `last` under one operator, or the only part.
pub(super) fn composed<'s>(
    source: &Source,
    start: usize,
    operator: fn(Vec<Process>) -> Form,
    mut parts: Vec<Process>,
    last: Option<Process>,
    end: usize,
) -> Parsed<'s, Process> {
    parts.extend(last);
    if parts.len() == 1 {
        return Ok(parts.remove(0));
    }
    source.node(start, operator(parts), end)
}
