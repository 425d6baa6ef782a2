//! The steps behind an image or a saturation: how one vector came to be in the result.
//!
//! Saturation keeps no distances. But a node can be closed again with a record of its firings,
//! from remembered parts, and a vector owes its place to the first firing that has it. That leads
//! to a vector of an earlier firing, and so back to the start. The route need not be a shortest.

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagrams::Store;
use super::nodes::{Diagram, Edge, Level, follow};
use super::relations::RelationId;
use super::saturation::{Bound, Firing};

/// A walk against the steps.
pub(super) struct Walk {
    /// Where it stands.
    pub vector: Vec<u32>,
    /// Where it has stood, the earliest visit first.
    pub passed: Vec<Vec<u32>>,
}

impl Walk {
    pub fn from(vector: &[u32]) -> Walk {
        Walk {
            vector: vector.to_vec(),
            passed: Vec::new(),
        }
    }

    /// The vectors in the order of the steps, without any loop.
    pub fn into_route(self) -> Vec<Vec<u32>> {
        let mut vectors = self.passed;
        vectors.push(self.vector);
        vectors.reverse();

        let mut last_visit = FxHashMap::default();
        for (place, vector) in vectors.iter().enumerate() {
            last_visit.insert(vector, place);
        }
        let mut route = Vec::new();
        let mut place = 0;
        while let Some(vector) = vectors.get(place) {
            route.push(vector.clone());
            place = last_visit[vector] + 1;
        }
        route
    }
}

impl Store {
    /// Whether `relation` has a step from the set that has these [`layers`](Store::layers).
    pub fn has_step(&mut self, layers: &[Vec<Edge>], mut relation: RelationId) -> bool {
        let mut tried = FxHashSet::default();
        while let Some(level) = self.relations.top(relation) {
            let slice = self.relations.slice(relation, level);
            let edges = &layers[level];
            for arc in slice.arcs() {
                let first = edges.partition_point(|edge| edge.value < arc.from);
                for edge in edges[first..].iter().take_while(|at| at.value == arc.from) {
                    if self.can_step(level + 1, edge.down, arc.rest, &mut tried) {
                        return true;
                    }
                }
            }
            relation = slice.carried;
        }
        false
    }

    fn can_step(
        &mut self,
        level: Level,
        set: Diagram,
        relation: RelationId,
        tried: &mut FxHashSet<(Diagram, RelationId)>,
    ) -> bool {
        if self.relations.top(relation).is_none() {
            return relation == RelationId::STAY;
        }
        if !tried.insert((set, relation)) || !self.spend(1) {
            return false;
        }

        let slice = self.relations.slice(relation, level);
        for edge in self.edges(set) {
            let rests = slice.arcs_from(edge.value).iter().map(|arc| arc.rest);
            for rest in rests.chain([slice.carried]) {
                if self.can_step(level + 1, edge.down, rest, tried) {
                    return true;
                }
            }
        }
        false
    }

    /// Replaces `vector`, from `level` on, by a suffix in `set` that has a step to it, if any has.
    pub fn step_back(
        &mut self,
        level: Level,
        set: Diagram,
        relation: RelationId,
        vector: &mut [u32],
    ) -> bool {
        self.seek_source(level, set, relation, vector, &mut FxHashSet::default())
    }

    fn seek_source(
        &mut self,
        level: Level,
        set: Diagram,
        relation: RelationId,
        vector: &mut [u32],
        tried: &mut FxHashSet<(Diagram, RelationId)>,
    ) -> bool {
        if set.is_empty() || relation == RelationId::NEVER || !tried.insert((set, relation)) {
            return false;
        }
        if relation == RelationId::STAY {
            return self.contains(set, &vector[level..]);
        }
        let slice = self.relations.slice(relation, level);
        if !self.spend(1 + slice.arcs().len() / 16) {
            return false;
        }

        let value = vector[level];
        for arc in slice.arcs().iter().filter(|arc| arc.to == value) {
            if self.seek_source(
                level + 1,
                self.child(set, arc.from),
                arc.rest,
                vector,
                tried,
            ) {
                vector[level] = arc.from;
                return true;
            }
        }
        let down = self.child(set, value);
        self.seek_source(level + 1, down, slice.carried, vector, tried)
    }

    /// Takes `walk` from a suffix in the saturation of `set` to one in `set`. `None` if the store
    /// has failed, or the suffix is not in the saturation.
    pub fn walk_back(
        &mut self,
        level: Level,
        set: Diagram,
        relation: RelationId,
        bound: Bound,
        walk: &mut Walk,
    ) -> Option<()> {
        if self.contains(set, &walk.vector[level..]) {
            return Some(());
        }
        self.relations.top(relation)?;

        let slice = self.relations.slice(relation, level);
        let bounds = self.bounds(bound);
        let unfired = self.saturate_children(level, set, &slice, &bounds);
        let mut firings: FxHashMap<u32, Vec<Firing>> = FxHashMap::default();
        self.fire(level, &mut unfired.clone(), &slice, &bounds, |firing| {
            firings.entry(firing.arc.to).or_default().push(firing);
        });

        // A stored vector is the dearest thing here, so each step counts by its length.
        while self.spend(walk.vector.len()) {
            let value = walk.vector[level];
            let suffix = &walk.vector[level + 1..];
            let bound = bounds.after(value)?;
            if follow(&unfired, value).is_some_and(|down| self.contains(down, suffix)) {
                let down = self.child(set, value);
                return self.walk_back(level + 1, down, slice.carried, bound, walk);
            }

            let mut arrivals = firings.get(&value)?.iter();
            let first = arrivals.find(|firing| self.contains(firing.closure, suffix))?;
            self.walk_back(level + 1, first.image, slice.carried, bound, walk)?;

            walk.passed.push(walk.vector.clone());
            if !self.step_back(level + 1, first.source, first.arc.rest, &mut walk.vector) {
                return None;
            }
            walk.vector[level] = first.arc.from;
        }
        None
    }
}
