//! What a diagram is made of.

pub(super) use super::table::Diagram;

/// A place in the vectors, counted from the root.
pub(super) type Level = usize;

impl Diagram {
    pub fn is_empty(self) -> bool {
        self.index() == 0
    }

    pub fn number(self) -> u32 {
        self.index() as u32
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
