//! What a diagram is made of.

use merc_collections::SetIndex;
use merc_ldd::LddRef;

/// A place in the vectors, counted from the root.
pub(super) type Level = usize;

/// A set of the suffixes from some level. It is good until the next collection of garbage.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Diagram(SetIndex);

impl Diagram {
    pub fn of(node: &LddRef) -> Diagram {
        Diagram(node.index())
    }

    pub fn is_empty(self) -> bool {
        self.number() == 0
    }

    pub fn number(self) -> u32 {
        *self.0 as u32
    }

    pub fn index(self) -> usize {
        *self.0
    }

    pub fn borrowed(self) -> LddRef<'static> {
        LddRef::new(self.0)
    }
}

/// A value of a diagram's first level, and the suffixes that follow it.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub value: u32,
    pub down: Diagram,
}

/// What follows `value` among `edges`, which are in order.
pub(super) fn follow(edges: &[Edge], value: u32) -> Option<Diagram> {
    let place = edges.binary_search_by_key(&value, |edge| edge.value).ok()?;
    Some(edges[place].down)
}
