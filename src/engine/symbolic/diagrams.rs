//! Sets of vectors as list decision diagrams (Blom and van de Pol, 2008).
//!
//! A diagram lists the values that its first *level* can have, each with the diagram of what may
//! follow. Equal diagrams are stored once, so a set is as large as the ways in which its prefixes
//! differ, and two sets are equal if their roots are.
//!
//! No operation returns an error. Once the [`Store`] has failed they all return the empty set at
//! once, and whoever started the work asks for [`Store::take_failure`] before using any result.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::nodes::{Diagram, Edge, follow};
use super::relations::{RelationId, Relations};
use super::roots::{Root, Roots};
use super::table::Table;
use crate::base::limits::{DIAGRAM_NODES, Progress};
use crate::base::{Effort, Error, Threshold, grouped};

/// The limit. It takes minutes to reach, unless a test lowers it.
const MOST_NODES: Threshold = Threshold::new(DIAGRAM_NODES, 10_000);
/// Below so many nodes no garbage is collected.
const FIRST_COLLECTION: Threshold = Threshold::new(1 << 20, 1);
/// A memo with so many entries is emptied.
const MEMO_ENTRIES: usize = 7 << 19;
/// The table's caches grow with the nodes, from so many
const FIRST_RESIZE: usize = 1 << 10;
/// to so many.
const CACHED_NODES: usize = 1 << 22;

/// An operation with its arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Task {
    Intersection(u32, u32),
    Image(u32, RelationId, u32),
    Saturation(u32, RelationId, u32),
}

/// The diagrams of one network, under one order of its components.
pub(super) struct Store {
    table: Table,
    roots: Roots,
    pub relations: Relations,
    pub empty: Diagram,
    /// The set of the suffix past the last level.
    end: Diagram,
    memo: FxHashMap<Task, Diagram>,
    effort: Rc<Effort>,
    failure: Option<Error>,
    /// The highest number of a node.
    size: usize,
    /// The size at which the table's caches are enlarged next.
    next_resize: usize,
    /// The size at which garbage is looked for next.
    next_collection: usize,
}

impl Store {
    pub fn new(effort: Rc<Effort>) -> Store {
        let table = Table::new();
        let [empty, end] = table.terminals();
        Store {
            table,
            roots: Roots::default(),
            relations: Relations::default(),
            empty,
            end,
            memo: FxHashMap::default(),
            effort,
            failure: None,
            size: end.index(),
            next_resize: FIRST_RESIZE,
            next_collection: FIRST_COLLECTION.get(),
        }
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Why the results since the last call are worthless, if they are. Later ones are good again.
    pub fn take_failure(&mut self) -> Option<Error> {
        if self.size > MOST_NODES.get() {
            self.next_collection = 0;
        }
        self.failure.take()
    }

    /// Counts some work. False once the store has failed.
    pub fn spend(&mut self, steps: usize) -> bool {
        self.effort.spend(steps);
        if self.failure.is_none() {
            self.failure = self.effort.check().err();
        }
        self.failure.is_none()
    }

    /// The result of `task`, which `work` finds unless it is remembered.
    pub fn remembered(&mut self, task: Task, work: impl FnOnce(&mut Store) -> Diagram) -> Diagram {
        if !self.spend(1) {
            return self.empty;
        }
        if let Some(&known) = self.memo.get(&task) {
            return known;
        }
        let result = work(self);
        self.remember(task, result);
        result
    }

    pub fn remember(&mut self, task: Task, result: Diagram) {
        if self.memo.len() >= MEMO_ENTRIES {
            self.memo.clear();
        }
        if !self.has_failed() {
            self.memo.insert(task, result);
        }
    }

    /// A handle that keeps `diagram` through collections.
    pub fn protect(&mut self, diagram: Diagram) -> Root {
        self.roots.of(diagram)
    }

    /// Frees all that is not protected, if the nodes have doubled or the limit is near.
    pub fn collect_if_due(&mut self) {
        if self.size < self.next_collection || self.has_failed() {
            return;
        }

        // For a while the copy stands beside the original, so it must be worth the memory.
        let live = self.roots.live_nodes(&self.table, self.size);
        if 3 * live.len() <= 2 * self.size {
            self.memo = FxHashMap::default();
            let old = std::mem::replace(&mut self.table, Table::new());
            self.roots.copy(&live, &old, &mut self.table);
            drop(old);

            self.size = self.end.index() + live.len();
            self.next_resize = FIRST_RESIZE;
            self.fit_caches();
        }

        let room = MOST_NODES.get().saturating_sub(self.size);
        let growth = self.size.min(room / 2).max(FIRST_COLLECTION.get());
        self.next_collection = self.size + growth;
    }

    /// The edges of a diagram that is not past the last level, in the order of their values.
    pub fn edges(&self, diagram: Diagram) -> Vec<Edge> {
        self.walk(diagram).collect()
    }

    fn walk(&self, mut diagram: Diagram) -> impl Iterator<Item = Edge> {
        std::iter::from_fn(move || {
            if diagram.is_empty() {
                return None;
            }
            let (value, down, right) = self.table.node(diagram);
            diagram = right;
            Some(Edge { value, down })
        })
    }

    /// What follows `value` in `diagram`.
    pub fn child(&self, diagram: Diagram, value: u32) -> Diagram {
        match self.walk(diagram).find(|edge| edge.value >= value) {
            Some(edge) if edge.value == value => edge.down,
            _ => self.empty,
        }
    }

    /// Whether this is the set of the suffix past the last level.
    pub fn is_end(&self, diagram: Diagram) -> bool {
        diagram == self.end
    }

    /// The diagram with these edges, which are in order. Those to the empty set are left out.
    pub fn make(&mut self, edges: &[Edge]) -> Diagram {
        if !self.spend(edges.len()) {
            return self.empty;
        }
        let mut made = self.empty;
        for edge in edges.iter().rev().filter(|edge| !edge.down.is_empty()) {
            let node = self.table.insert(edge.value, edge.down, made);
            made = self.note(node);
        }
        made
    }

    /// Keeps track of the size. A root is made last, so it has the highest number of its nodes.
    fn note(&mut self, diagram: Diagram) -> Diagram {
        if diagram.index() > self.size {
            self.grow_to(diagram.index());
        }
        diagram
    }

    fn grow_to(&mut self, size: usize) {
        const REPORTED_EVERY: usize = 1 << 16;
        if size / REPORTED_EVERY > self.size / REPORTED_EVERY {
            let progress = Progress::Diagrams { nodes: size };
            if let Err(cancelled) = self.effort.budget.report(progress) {
                self.failure.get_or_insert(cancelled);
            }
        }
        self.effort.spend(size - self.size);
        self.size = size;

        self.fit_caches();
        if size > MOST_NODES.get() {
            let limit = grouped(MOST_NODES.get());
            let message = format!("the decision diagrams stopped at the limit of {limit} nodes");
            self.failure.get_or_insert(Error::limit(message));
        }
    }

    fn fit_caches(&mut self) {
        if self.size >= self.next_resize && self.next_resize <= CACHED_NODES {
            self.next_resize = 2 * self.size;
            let wanted = self.next_resize.min(2 * CACHED_NODES);
            self.table.limit_caches(wanted);
        }
    }

    pub fn union(&mut self, left: Diagram, right: Diagram) -> Diagram {
        if !self.spend(1) {
            return self.empty;
        }
        let union = self.table.union(left, right);
        self.note(union)
    }

    pub fn minus(&mut self, left: Diagram, right: Diagram) -> Diagram {
        if !self.spend(1) {
            return self.empty;
        }
        let rest = self.table.minus(left, right);
        self.note(rest)
    }

    pub fn intersection(&mut self, left: Diagram, right: Diagram) -> Diagram {
        if left == right || left.is_empty() {
            return left;
        }
        if right.is_empty() {
            return right;
        }

        let numbers = [left.number(), right.number()];
        let task = Task::Intersection(numbers[0].min(numbers[1]), numbers[0].max(numbers[1]));
        self.remembered(task, |store| {
            let others = store.edges(right);
            let mut edges = store.edges(left);
            for edge in &mut edges {
                let other = follow(&others, edge.value).unwrap_or(store.empty);
                edge.down = store.intersection(edge.down, other);
            }
            store.make(&edges)
        })
    }

    pub fn singleton(&mut self, vector: &[u32]) -> Diagram {
        let mut down = self.end;
        for &value in vector.iter().rev() {
            down = self.make(&[Edge { value, down }]);
        }
        down
    }

    pub fn contains(&self, mut diagram: Diagram, vector: &[u32]) -> bool {
        for &value in vector {
            if diagram.is_empty() {
                return false;
            }
            diagram = self.child(diagram, value);
        }
        !diagram.is_empty()
    }

    /// The first vector in the order of a dictionary. Low values were met early, so it tends to
    /// be near the initial state.
    pub fn least(&self, mut diagram: Diagram) -> Option<Vec<u32>> {
        let mut vector = Vec::new();
        while !self.is_end(diagram) {
            let edge = self.walk(diagram).next()?;
            vector.push(edge.value);
            diagram = edge.down;
        }
        Some(vector)
    }

    /// For each level, the distinct edges that `diagram` has there, in the order of their values.
    pub fn layers(&mut self, diagram: Diagram, height: usize) -> Vec<Vec<Edge>> {
        let mut layers = Vec::new();
        let mut nodes = vec![diagram];
        for _ in 0..height {
            let mut edges: Vec<Edge> = nodes.iter().flat_map(|&node| self.walk(node)).collect();
            self.spend(edges.len());
            edges.sort_unstable_by_key(|edge| (edge.value, edge.down.number()));
            edges.dedup_by_key(|edge| (edge.value, edge.down));

            let mut seen = FxHashSet::default();
            let downs = edges.iter().map(|edge| edge.down);
            nodes = downs.filter(|&down| seen.insert(down)).collect();
            layers.push(edges);
        }
        layers
    }

    /// For each level, the values that `diagram` has there, in order.
    pub fn values(&mut self, diagram: Diagram, height: usize) -> Vec<Vec<u32>> {
        let mut values = Vec::new();
        for edges in self.layers(diagram, height) {
            let mut here: Vec<u32> = edges.iter().map(|edge| edge.value).collect();
            here.dedup();
            values.push(here);
        }
        values
    }

    /// The vectors of `diagram` that have a marked value at some level. `marked` lists those of
    /// each level, in order.
    pub fn select(&mut self, diagram: Diagram, marked: &[Vec<u32>]) -> Diagram {
        let used = marked.iter().rposition(|values| !values.is_empty());
        let marked = &marked[..used.map_or(0, |last| last + 1)];
        self.select_below(diagram, marked, &mut FxHashMap::default())
    }

    fn select_below(
        &mut self,
        diagram: Diagram,
        marked: &[Vec<u32>],
        known: &mut FxHashMap<Diagram, Diagram>,
    ) -> Diagram {
        let Some((here, below)) = marked.split_first() else {
            return self.empty;
        };
        if let Some(&selected) = known.get(&diagram) {
            return selected;
        }

        let mut edges = self.edges(diagram);
        for edge in &mut edges {
            if here.binary_search(&edge.value).is_err() {
                edge.down = self.select_below(edge.down, below, known);
            }
        }
        let selected = self.make(&edges);
        known.insert(diagram, selected);
        selected
    }
}
