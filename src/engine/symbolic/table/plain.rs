//! A table from the definition, with the operations of `merc.rs`. Union and difference merge
//! two lists of edges, and take time for each pair of diagrams that they meet.

use rustc_hash::FxHashMap;

use crate::base::interner::Interner;

const EMPTY: Diagram = Diagram(0);
const END: Diagram = Diagram(1);
/// The number of the first node that is no terminal.
const FIRST_NODE: u32 = 2;
/// So many results are remembered at least.
const FEWEST_CACHED: usize = 1 << 16;

/// A set of the suffixes from some level. It is good until the next collection of garbage.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Diagram(u32);

impl Diagram {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Union,
    Minus,
}

pub(crate) struct Table {
    nodes: Interner<(u32, Diagram, Diagram)>,
    results: FxHashMap<(Operation, Diagram, Diagram), Diagram>,
    most_results: usize,
}

impl Table {
    pub fn new() -> Table {
        Table {
            nodes: Interner::default(),
            results: FxHashMap::default(),
            most_results: FEWEST_CACHED,
        }
    }

    pub fn terminals(&self) -> [Diagram; 2] {
        [EMPTY, END]
    }

    pub fn node(&self, diagram: Diagram) -> (u32, Diagram, Diagram) {
        self.nodes.values()[(diagram.0 - FIRST_NODE) as usize]
    }

    pub fn insert(&mut self, value: u32, down: Diagram, right: Diagram) -> Diagram {
        Diagram(FIRST_NODE + self.nodes.intern((value, down, right)))
    }

    pub fn union(&mut self, left: Diagram, right: Diagram) -> Diagram {
        self.apply(Operation::Union, left, right)
    }

    pub fn minus(&mut self, left: Diagram, right: Diagram) -> Diagram {
        self.apply(Operation::Minus, left, right)
    }

    pub fn limit_caches(&mut self, entries: usize) {
        self.most_results = entries.max(FEWEST_CACHED);
    }

    fn apply(&mut self, operation: Operation, left: Diagram, right: Diagram) -> Diagram {
        if let Some(result) = evident(operation, left, right) {
            return result;
        }
        if let Some(&known) = self.results.get(&(operation, left, right)) {
            return known;
        }

        let result = self.merge(operation, left, right);
        if self.results.len() >= self.most_results {
            self.results.clear();
        }
        self.results.insert((operation, left, right), result);
        result
    }

    /// Runs along both lists, least value first, until the rest is evident.
    fn merge(&mut self, operation: Operation, mut left: Diagram, mut right: Diagram) -> Diagram {
        let mut edges = Vec::new();
        let mut merged = loop {
            if let Some(rest) = evident(operation, left, right) {
                break rest;
            }
            let value = self.node(left).0.min(self.node(right).0);
            let below_left = self.pass(&mut left, value);
            let below_right = self.pass(&mut right, value);
            edges.push((value, self.apply(operation, below_left, below_right)));
        };

        for (value, down) in edges.into_iter().rev() {
            if down != EMPTY {
                merged = self.insert(value, down, merged);
            }
        }
        merged
    }

    /// What is below `value`, if that is the first of `list`, which then moves on.
    fn pass(&self, list: &mut Diagram, value: u32) -> Diagram {
        let (first, down, right) = self.node(*list);
        if first != value {
            return EMPTY;
        }
        *list = right;
        down
    }
}

/// The result, if it needs no look at any node.
fn evident(operation: Operation, left: Diagram, right: Diagram) -> Option<Diagram> {
    match operation {
        _ if right == EMPTY => Some(left),
        Operation::Union if left == EMPTY || left == right => Some(right),
        Operation::Minus if left == EMPTY || left == right => Some(EMPTY),
        _ => None,
    }
}
