//! A specification as it is written.

use crate::base::Span;
use crate::base::syntax::{Nested, Node, deepest};
use crate::data::syntax::{Declaration, Declarations, Expression, Name};

#[derive(Debug)]
pub(super) struct Text {
    pub declarations: Declarations,
    pub definitions: Vec<Definition>,
    pub init: Option<Process>,
}

/// `name(parameters) = body;`.
#[derive(Debug)]
pub(super) struct Definition {
    pub name: Name,
    pub parameters: Vec<Declaration>,
    pub body: Process,
}

pub(super) type Process = Node<Form>;

/// Time, probabilities and the left merge are refused by the parser.
#[derive(Debug, PartialEq)]
pub(super) enum Form {
    Delta,
    Tau,
    /// An action or a call, with no arguments or with some.
    Instance(Name, Vec<Expression>),
    /// `P(x = e)`, or `P()`.
    Assignment(Name, Vec<(Name, Expression)>),
    /// `a | b`.
    Together(Vec<Process>),
    Sequence(Vec<Process>),
    Choice(Vec<Process>),
    Parallel(Vec<Process>),
    Sum(Vec<Declaration>, Process),
    Condition {
        condition: Expression,
        then: Process,
        otherwise: Option<Process>,
    },
    Operator(Operator, Process),
}

/// The operators that select actions by their names.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Operator {
    /// Each member is a bag of names.
    Allow(Vec<Vec<Name>>),
    Block(Vec<Name>),
    Hide(Vec<Name>),
    /// Each name with its new one.
    Rename(Vec<[Name; 2]>),
    Comm(Vec<Communication>),
}

/// `a | b -> c`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Communication {
    pub parties: Vec<Name>,
    pub result: Name,
    pub span: Span,
}

impl Nested for Form {
    fn below(&self) -> u32 {
        match self {
            Form::Delta | Form::Tau | Form::Instance(..) | Form::Assignment(..) => 0,
            Form::Together(parts)
            | Form::Sequence(parts)
            | Form::Choice(parts)
            | Form::Parallel(parts) => deepest(parts),
            Form::Sum(_, body) | Form::Operator(_, body) => body.depth(),
            Form::Condition {
                then, otherwise, ..
            } => deepest(otherwise).max(then.depth()),
        }
    }
}
