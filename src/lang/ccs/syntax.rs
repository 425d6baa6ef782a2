//! Processes as they are written.

use crate::base::Span;
use crate::base::syntax::{Nested, Node, deepest};
use crate::data::Expression;

pub(crate) type Process = Node<Form>;

#[derive(Debug)]
pub(crate) enum Form {
    Nil,
    Call(Name, Vec<Expression>),
    /// Flat, so that a long run of prefixes is not deep.
    Prefixed(Vec<Prefix>, Process),
    Sum(Vec<Process>),
    Parallel(Vec<Process>),
    Synchronised(Process, Channels, Process),
    Filtered(Process, Postfix),
}

impl Form {
    pub fn children(&self) -> Vec<&Process> {
        match self {
            Form::Nil | Form::Call(..) => Vec::new(),
            Form::Prefixed(_, body) | Form::Filtered(body, _) => vec![body],
            Form::Sum(parts) | Form::Parallel(parts) => parts.iter().collect(),
            Form::Synchronised(left, _, right) => vec![left, right],
        }
    }
}

impl Nested for Form {
    fn below(&self) -> u32 {
        deepest(self.children())
    }
}

/// A co-action keeps its `'`.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Prefix {
    Action(Name, Vec<Argument>),
    When(Expression),
    /// `{p, q(i)} P`: these hold for as long as the process is `P`.
    Holds(Vec<(Name, Vec<Expression>)>),
    Sum(Range),
    Parallel(Range),
}

#[derive(Debug)]
pub(crate) enum Argument {
    Value(Expression),
    Input(Range),
}

/// `i: 1..N`; without bounds, `b: Bool`.
#[derive(Debug)]
pub(crate) struct Range {
    pub variable: String,
    pub bounds: Option<[Expression; 2]>,
    pub span: Span,
}

/// Written out, or by the name of a definition.
#[derive(Clone, Debug)]
pub(crate) enum Listed<T> {
    Items(Vec<T>),
    Named(Name),
}

pub(crate) type Channels = Listed<Name>;
/// Each pair is the new name and the old.
pub(crate) type Relabelling = Listed<(Name, Name)>;

#[derive(Debug)]
pub(crate) enum Postfix {
    Restrict(Channels),
    Hide(Channels),
    Relabel(Relabelling),
}

/// What stands to the right of a definition's `=`.
pub(crate) enum Body {
    Process(Process),
    Set(Vec<Name>),
    Relabelling(Vec<(Name, Name)>),
}
