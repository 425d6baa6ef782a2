//! Nodes of syntax trees: shared, placed in their source, and never nested past the limit.

use std::sync::Arc;

use lalrpop_util::ParseError;

use super::diagnostic::Error;
use super::scanner::{Token, within_nesting};
use super::source::{Source, Span};
use super::threads::deep;

/// What a node of some language is, with its children.
pub(crate) trait Nested {
    /// The depth of the deepest child.
    fn below(&self) -> u32;
}

/// A node of a tree whose language has the constructs `K`. A clone shares the whole subtree.
///
/// Two nodes are equal when they say the same, wherever they stand.
#[derive(Debug)]
pub(crate) struct Node<K>(Arc<Contents<K>>);

#[derive(Debug)]
struct Contents<K> {
    kind: K,
    span: Span,
    depth: u32,
}

impl<K> Clone for Node<K> {
    fn clone(&self) -> Self {
        Node(Arc::clone(&self.0))
    }
}

impl<K: PartialEq> PartialEq for Node<K> {
    fn eq(&self, other: &Self) -> bool {
        deep(|| self.kind() == other.kind())
    }
}

impl<K: Nested> From<K> for Node<K> {
    /// A node that stands nowhere in the source.
    fn from(kind: K) -> Self {
        Node::new(kind, Span::default())
    }
}

impl<K: Nested> Node<K> {
    pub fn new(kind: K, span: Span) -> Self {
        let depth = kind.below() + 1;
        Node(Arc::new(Contents { kind, span, depth }))
    }
}

impl<K> Node<K> {
    pub fn kind(&self) -> &K {
        &self.0.kind
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// The levels of this subtree: 1 for a leaf.
    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    /// The same for every clone of this node, and for no other node while it lives.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }
}

/// The greatest depth among `nodes`, or 0 if there are none.
pub(crate) fn deepest<'a, K: 'a>(nodes: impl IntoIterator<Item = &'a Node<K>>) -> u32 {
    nodes.into_iter().map(Node::depth).max().unwrap_or(0)
}

/// What a fallible action of a grammar returns.
pub(crate) type Parsed<'s, T> = Result<T, ParseError<usize, Token<'s>, Error>>;

impl Source {
    /// A node for the text from `start` to `end`, unless it is nested past the limit.
    pub fn node<'s, K: Nested>(&self, start: usize, kind: K, end: usize) -> Parsed<'s, Node<K>> {
        let node = Node::new(kind, Span::new(start, end));
        within_nesting(self, node.span(), node.depth())?;
        Ok(node)
    }
}
