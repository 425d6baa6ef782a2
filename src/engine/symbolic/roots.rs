//! The diagrams that outlive a collection of garbage.
//!
//! A collection copies them to a new table, at a cost of sorting their nodes. The crate has a
//! collector of its own, but its debug assertions fail once a node has been reused, and a program
//! that is built on munu would meet those.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use merc_ldd::{DataRef, Storage};
use rustc_hash::FxHashMap;

use super::nodes::Diagram;

/// Follows a diagram through collections. There is one for each, so they compare by address.
#[derive(Clone)]
pub(super) struct Root(Rc<Cell<Diagram>>);

impl Root {
    pub fn diagram(&self) -> Diagram {
        self.0.get()
    }
}

impl PartialEq for Root {
    fn eq(&self, other: &Root) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Root {}

impl Hash for Root {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

/// All roots of one table of nodes.
#[derive(Default)]
pub(super) struct Roots {
    by_diagram: FxHashMap<Diagram, Root>,
}

impl Roots {
    pub fn of(&mut self, diagram: Diagram) -> Root {
        let entry = self.by_diagram.entry(diagram);
        let root = entry.or_insert_with(|| Root(Rc::new(Cell::new(diagram))));
        root.clone()
    }

    /// The nodes of the roots that are still held, each after its children. No node of `storage` has
    /// a number above `size`.
    pub fn live_nodes(&mut self, storage: &Storage, size: usize) -> Vec<Diagram> {
        self.by_diagram
            .retain(|_, root| Rc::strong_count(&root.0) > 1);

        let mut is_seen = vec![false; size + 1];
        for terminal in terminals(storage) {
            is_seen[terminal.index()] = true;
        }

        let mut live = Vec::new();
        let mut waiting: Vec<Diagram> = self.by_diagram.keys().copied().collect();
        while let Some(node) = waiting.pop() {
            if std::mem::replace(&mut is_seen[node.index()], true) {
                continue;
            }
            live.push(node);
            let borrowed = node.borrowed();
            let DataRef(_, down, right) = storage.get_ref(&borrowed);
            waiting.extend([Diagram::of(&down), Diagram::of(&right)]);
        }

        // No number is used twice, so a node has a higher one than its children.
        live.sort_unstable_by_key(|node| node.number());
        live
    }

    /// Copies the `live` nodes from `old` to `new`, and has the roots follow them.
    pub fn copy(&mut self, live: &[Diagram], old: &Storage, new: &mut Storage) {
        let [empty, end] = terminals(new);
        let highest = live.last().map_or(end.index(), |last| last.index());
        let mut copies = vec![empty; highest + 1];
        copies[end.index()] = end;

        for node in live {
            let borrowed = node.borrowed();
            let DataRef(value, down, right) = old.get_ref(&borrowed);
            let down = copies[Diagram::of(&down).index()].borrowed();
            let right = copies[Diagram::of(&right).index()].borrowed();
            copies[node.index()] = Diagram::of(&new.insert(value, &down, &right).borrow());
        }

        for (diagram, root) in std::mem::take(&mut self.by_diagram) {
            let copy = copies[diagram.index()];
            root.0.set(copy);
            self.by_diagram.insert(copy, root);
        }
    }
}

/// The empty set, and the set of the empty vector. Every table has them under the same numbers.
pub(super) fn terminals(storage: &Storage) -> [Diagram; 2] {
    [storage.empty_set(), storage.empty_vector()].map(|ldd| Diagram::of(&ldd.borrow()))
}
