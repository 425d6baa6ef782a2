//! Exact counts of states and of transitions.
//!
//! The vectors of a diagram are the paths from its root, counted once for each node. Two events may
//! make the same transition, so those of a label are counted by a subset construction over its
//! trie. That starts at the label's first level, weighted by the paths that lead there.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::diagrams::Store;
use super::nodes::{Diagram, Edge, Level};
use super::relations::{Direction, RelationId};
use super::space::{Set, StateSpace};
use crate::lts::LabelSet;

impl StateSpace {
    pub fn count(&self, set: &Set) -> BigUint {
        Counter::new(&mut self.store.borrow_mut()).vectors(set.diagram())
    }

    /// The states of `among` that have no step.
    pub fn deadlocks(&self, among: &Set) -> Set {
        let moving = self.before(self.reachable(), &LabelSet::all(), among);
        self.minus(among, &moving)
    }

    /// How many distinct triples of a source, a label and a target there are.
    pub fn transition_count(&self) -> BigUint {
        let labels = self.signature().labels.ids();
        let relations: Vec<RelationId> = labels
            .map(|label| self.relation(&LabelSet::of([label]), Direction::Forward))
            .collect();

        let store = &mut *self.store.borrow_mut();
        let mut starting = vec![Vec::new(); self.layout.order.height()];
        for relation in relations {
            if let Some(level) = store.relations.top(relation) {
                starting[level].push(relation);
            }
        }

        let mut counter = Counter::new(store);
        let mut total = BigUint::ZERO;
        let mut nodes = FxHashMap::from_iter([(self.reachable().diagram(), BigUint::from(1u8))]);
        for (level, relations) in starting.iter().enumerate() {
            let arrivals = counter.arrivals(&nodes);
            for &relation in relations {
                total += counter.steps_after(&arrivals, level, relation);
            }

            nodes.clear();
            for Arrival { edge, paths } in arrivals {
                *nodes.entry(edge.down).or_default() += paths;
            }
        }
        total
    }
}

/// An edge, and how many paths lead from the root to its node.
struct Arrival {
    edge: Edge,
    paths: BigUint,
}

struct Counter<'a> {
    store: &'a mut Store,
    vectors: FxHashMap<Diagram, BigUint>,
    steps: FxHashMap<(Diagram, Vec<RelationId>), BigUint>,
}

impl<'a> Counter<'a> {
    fn new(store: &'a mut Store) -> Self {
        Counter {
            store,
            vectors: FxHashMap::default(),
            steps: FxHashMap::default(),
        }
    }

    fn vectors(&mut self, set: Diagram) -> BigUint {
        if self.store.is_end(set) {
            return BigUint::from(1u8);
        }
        if let Some(known) = self.vectors.get(&set) {
            return known.clone();
        }

        let mut total = BigUint::ZERO;
        if self.store.spend(1) {
            for edge in self.store.edges(set) {
                total += self.vectors(edge.down);
            }
        }
        self.vectors.insert(set, total.clone());
        total
    }

    /// The edges of `nodes`, in the order of their values. Each node comes with the paths to it.
    fn arrivals(&self, nodes: &FxHashMap<Diagram, BigUint>) -> Vec<Arrival> {
        let mut arrivals = Vec::new();
        for (&node, paths) in nodes {
            for edge in self.store.edges(node) {
                let paths = paths.clone();
                arrivals.push(Arrival { edge, paths });
            }
        }
        arrivals.sort_by_key(|arrival| arrival.edge.value);
        arrivals
    }

    /// The steps of a relation that first acts at `level`, which has these `arrivals`.
    fn steps_after(&mut self, arrivals: &[Arrival], level: Level, relation: RelationId) -> BigUint {
        let mut concerned = arrivals;
        let slice = self.store.relations.slice(relation, level);
        if let (RelationId::NEVER, [first, ..], [.., last]) =
            (slice.carried, slice.arcs(), slice.arcs())
        {
            let start = arrivals.partition_point(|at| at.edge.value < first.from);
            let end = arrivals.partition_point(|at| at.edge.value <= last.from);
            concerned = &arrivals[start..end];
        }

        let mut total = BigUint::ZERO;
        for Arrival { edge, paths } in concerned {
            total += self.steps_along(*edge, level, &[relation]) * paths;
        }
        total
    }

    /// The pairs of a suffix in `set` and one to which any of the `relations` leads from it.
    fn steps(&mut self, set: Diagram, level: Level, relations: Vec<RelationId>) -> BigUint {
        if relations == [RelationId::STAY] {
            return self.vectors(set);
        }
        let key = (set, relations);
        if let Some(known) = self.steps.get(&key) {
            return known.clone();
        }

        let mut total = BigUint::ZERO;
        if self.store.spend(key.1.len()) {
            for edge in self.store.edges(set) {
                total += self.steps_along(edge, level, &key.1);
            }
        }
        self.steps.insert(key, total.clone());
        total
    }

    /// The same for the suffixes that begin with one edge.
    fn steps_along(&mut self, edge: Edge, level: Level, relations: &[RelationId]) -> BigUint {
        let mut by_target: BTreeMap<u32, Vec<RelationId>> = BTreeMap::new();
        for &relation in relations {
            let slice = self.store.relations.slice(relation, level);
            if slice.carried != RelationId::NEVER {
                by_target.entry(edge.value).or_default().push(slice.carried);
            }
            for arc in slice.arcs_from(edge.value) {
                by_target.entry(arc.to).or_default().push(arc.rest);
            }
        }

        let mut total = BigUint::ZERO;
        for mut rests in by_target.into_values() {
            rests.sort_unstable();
            rests.dedup();
            total += self.steps(edge.down, level + 1, rests);
        }
        total
    }
}
