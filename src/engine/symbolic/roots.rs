//! The diagrams that outlive a collection of garbage.
//!
//! A collection copies them to a new table, at a cost of sorting their nodes.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::nodes::Diagram;
use super::table::Table;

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

    /// The nodes of the roots that are still held, each after its children. No node of `table` has
    /// a number above `size`.
    pub fn live_nodes(&mut self, table: &Table, size: usize) -> Vec<Diagram> {
        self.by_diagram
            .retain(|_, root| Rc::strong_count(&root.0) > 1);

        let mut is_seen = vec![false; size + 1];
        for terminal in table.terminals() {
            is_seen[terminal.index()] = true;
        }

        let mut live = Vec::new();
        let mut waiting: Vec<Diagram> = self.by_diagram.keys().copied().collect();
        while let Some(node) = waiting.pop() {
            if std::mem::replace(&mut is_seen[node.index()], true) {
                continue;
            }
            live.push(node);
            let (_, down, right) = table.node(node);
            waiting.extend([down, right]);
        }

        // No number is used twice, so a node has a higher one than its children.
        live.sort_unstable_by_key(|node| node.number());
        live
    }

    /// Copies the `live` nodes from `old` to `new`, and has the roots follow them.
    pub fn copy(&mut self, live: &[Diagram], old: &Table, new: &mut Table) {
        let [empty, end] = new.terminals();
        let highest = live.last().map_or(end.index(), |last| last.index());
        let mut copies = vec![empty; highest + 1];
        copies[end.index()] = end;

        for node in live {
            let (value, down, right) = old.node(*node);
            copies[node.index()] = new.insert(value, copies[down.index()], copies[right.index()]);
        }

        for (diagram, root) in std::mem::take(&mut self.by_diagram) {
            let copy = copies[diagram.index()];
            root.0.set(copy);
            self.by_diagram.insert(copy, root);
        }
    }
}
