//! A graph as it is written.

use crate::base::Span;

/// A name or a value, in any of its three spellings.
#[derive(Clone, Debug)]
pub(super) struct Id {
    /// Without its quotes or angle brackets, and with its escapes.
    pub text: String,
    pub is_html: bool,
    pub span: Span,
}

/// `name = value`.
pub(super) type Attribute = (Id, Id);

pub(super) struct Graph {
    /// Whether two nodes have at most one edge in each direction.
    pub is_strict: bool,
    pub statements: Vec<Statement>,
}

pub(super) enum Statement {
    /// `node [shape=box]`
    NodeDefaults(Vec<Attribute>),
    /// `edge [color=red]`
    EdgeDefaults(Vec<Attribute>),
    /// `rankdir=LR` or `graph [rankdir=LR]`, which says nothing about the system.
    Layout,
    /// `s [label=x]`, or `s -> t -> u [label=a]`.
    Chain(Vec<End>, Vec<Attribute>),
}

/// What stands at one end of an arrow.
pub(super) enum End {
    /// `s`, or `s, t`.
    Nodes(Vec<Id>),
    /// `{s t}`
    Subgraph(Vec<Statement>),
}
