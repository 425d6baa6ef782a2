//! Processes as they are written.

use crate::base::Span;
use crate::base::syntax::{Nested, Node, deepest};
use crate::data::Expression;

/// A process, with its place in the text.
pub(crate) type Process = Node<Construct>;

/// The operator at the top of a process, with its operands.
#[derive(Debug)]
pub(crate) enum Construct {
    /// `0`
    Nil,
    /// `P`, or `P(1, a)`
    Call(Name, Vec<Expression>),
    /// `a.b.P`. It is flat, so that a long run of prefixes is not deep.
    Prefixed(Vec<Prefix>, Process),
    /// `P + Q`
    Sum(Vec<Process>),
    /// `P | Q`
    Parallel(Vec<Process>),
    /// `P |[a, b]| Q`
    Synchronised(Process, Channels, Process),
    /// `P \ {a}`, `P / {a}` or `P[b/a]`
    Filtered(Process, Postfix),
}

impl Construct {
    /// The operands that are processes, from left to right.
    pub fn children(&self) -> Vec<&Process> {
        match self {
            Construct::Nil | Construct::Call(..) => Vec::new(),
            Construct::Prefixed(_, body) | Construct::Filtered(body, _) => vec![body],
            Construct::Sum(parts) | Construct::Parallel(parts) => parts.iter().collect(),
            Construct::Synchronised(left, _, right) => vec![left, right],
        }
    }
}

impl Nested for Construct {
    fn below(&self) -> u32 {
        deepest(self.children())
    }
}

/// A name where it is written. A co-action keeps its `'`.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// What can stand before a process.
#[derive(Debug)]
pub(crate) enum Prefix {
    /// `a.P`, or `a(1, x: 0..3).P`
    Action(Name, Vec<Argument>),
    /// `when n > 0 P`
    When(Expression),
    /// `{p, q(i)} P`: these hold for as long as the process is `P`.
    Holds(Vec<Proposition>),
    /// `sum i: 1..N . P`
    Sum(Range),
    /// `par i: 1..N . P`
    Parallel(Range),
}

/// `p`, or `q(i)`.
#[derive(Debug)]
pub(crate) struct Proposition {
    pub name: Name,
    pub indices: Vec<Expression>,
}

/// An argument of an action.
#[derive(Debug)]
pub(crate) enum Argument {
    Value(Expression),
    /// Any value of the range, to which it binds the variable.
    Input(Range),
}

/// `i: 1..N`; without bounds, `b: Bool`.
#[derive(Debug)]
pub(crate) struct Range {
    pub variable: String,
    /// The least value and the greatest.
    pub bounds: Option<[Expression; 2]>,
    pub span: Span,
}

/// A list that is written out, or given by the name of a definition.
#[derive(Clone, Debug)]
pub(crate) enum Listed<T> {
    Items(Vec<T>),
    Named(Name),
}

/// `{a, b}`, or the name of a `set`.
pub(crate) type Channels = Listed<Name>;

/// `[b/a, d/c]`, or the name of a `relabel`.
pub(crate) type Relabelling = Listed<Renaming>;

/// `new/old`.
#[derive(Clone, Debug)]
pub(crate) struct Renaming {
    pub new: Name,
    pub old: Name,
}

/// What can stand after a process.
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
    Relabelling(Vec<Renaming>),
}

/// What a definition defines. One name may be defined once in each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Namespace {
    Process,
    Set,
    Relabelling,
    Constant,
}

impl Namespace {
    /// The words that can open a definition. That of a process needs none.
    pub const KEYWORDS: [&str; 5] = ["agent", "proc", "set", "relabel", "const"];

    pub fn of_keyword(word: &str) -> Option<Namespace> {
        match word {
            "agent" | "proc" => Some(Namespace::Process),
            "set" => Some(Namespace::Set),
            "relabel" => Some(Namespace::Relabelling),
            "const" => Some(Namespace::Constant),
            _ => None,
        }
    }

    /// The keyword as the grammar and the messages spell it.
    pub fn keyword(self) -> &'static str {
        match self {
            Namespace::Process => "agent",
            Namespace::Set => "set",
            Namespace::Relabelling => "relabel",
            Namespace::Constant => "const",
        }
    }
}
