//! The table of `merc_ldd`.

use merc_collections::SetIndex;
use merc_ldd::{DataRef, LddRef, Storage};

/// A set of the suffixes from some level. It is good until the next collection of garbage.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Diagram(SetIndex);

impl Diagram {
    fn of(node: &LddRef) -> Diagram {
        Diagram(node.index())
    }

    pub fn index(self) -> usize {
        *self.0
    }

    fn borrowed(self) -> LddRef<'static> {
        LddRef::new(self.0)
    }
}

pub(crate) struct Table(Storage);

impl Table {
    /// The crate's collector stays off. Its debug assertions fail once a node has been reused, and a
    /// program that is built on munu would meet those.
    pub fn new() -> Table {
        let mut storage = Storage::new();
        storage.enable_garbage_collection(false);
        Table(storage)
    }

    /// The empty set, and the set of the empty vector.
    pub fn terminals(&self) -> [Diagram; 2] {
        [self.0.empty_set(), self.0.empty_vector()].map(|ldd| Diagram::of(&ldd.borrow()))
    }

    /// The value of a node, what is below it, and what is to its right.
    #[inline]
    pub fn node(&self, diagram: Diagram) -> (u32, Diagram, Diagram) {
        let node = diagram.borrowed();
        let DataRef(value, down, right) = self.0.get_ref(&node);
        (value, Diagram::of(&down), Diagram::of(&right))
    }

    #[inline]
    pub fn insert(&mut self, value: u32, down: Diagram, right: Diagram) -> Diagram {
        let node = self.0.insert(value, &down.borrowed(), &right.borrowed());
        Diagram::of(&node.borrow())
    }

    pub fn union(&mut self, left: Diagram, right: Diagram) -> Diagram {
        let union = merc_ldd::union(&mut self.0, &left.borrowed(), &right.borrowed());
        Diagram::of(&union.borrow())
    }

    pub fn minus(&mut self, left: Diagram, right: Diagram) -> Diagram {
        let rest = merc_ldd::minus(&mut self.0, &left.borrowed(), &right.borrowed());
        Diagram::of(&rest.borrow())
    }

    /// Lets it remember about so many results.
    pub fn limit_caches(&mut self, entries: usize) {
        self.0.operation_cache().limit(entries);
    }
}
