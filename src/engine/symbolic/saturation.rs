//! Images of sets under relations, and their closures by saturation (Ciardo, Lüttgen and
//! Siminiceanu, 2001), within a constraint (Zhao and Ciardo, 2009).
//!
//! A breadth-first search meets the sets "at most k steps away", whose diagrams must count steps.
//! Saturation closes each node under the events that act only on its own level and below, deepest
//! nodes first. So it stores little but closed sets, which are about as regular as the result.
//!
//! An image costs at most the product of the sizes of the set, the relation and the constraint.
//! Saturation has no better bound than the number of vectors.

use std::collections::VecDeque;

use super::diagrams::{Store, Task};
use super::nodes::{Diagram, Edge, Level, follow};
use super::relations::{Arc, RelationId, Slice};

/// The suffixes that a step may lead to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bound {
    Anywhere,
    Within(Diagram),
}

impl Bound {
    fn number(self) -> u32 {
        match self {
            Bound::Anywhere => u32::MAX,
            Bound::Within(diagram) => diagram.number(),
        }
    }
}

/// A bound, taken apart at its first level.
pub(super) struct Bounds(Option<Vec<Edge>>);

impl Bounds {
    /// The bound on what follows `value`, unless nothing may.
    pub fn after(&self, value: u32) -> Option<Bound> {
        match &self.0 {
            None => Some(Bound::Anywhere),
            Some(edges) => follow(edges, value).map(Bound::Within),
        }
    }
}

/// One use of an arc that has added to a node.
pub(super) struct Firing {
    pub arc: Arc,
    /// What followed `arc.from` at the time.
    pub source: Diagram,
    /// Its image under `arc.rest`.
    pub image: Diagram,
    /// The closure of that under the events further down.
    pub closure: Diagram,
}

impl Store {
    pub fn bounds(&self, bound: Bound) -> Bounds {
        match bound {
            Bound::Anywhere => Bounds(None),
            Bound::Within(diagram) => Bounds(Some(self.edges(diagram))),
        }
    }

    /// The suffixes within `bound` to which one step of `relation` leads from `set`.
    pub fn image(
        &mut self,
        level: Level,
        set: Diagram,
        relation: RelationId,
        bound: Bound,
    ) -> Diagram {
        if set.is_empty() || relation == RelationId::NEVER {
            return self.empty;
        }
        if relation == RelationId::STAY {
            return match bound {
                Bound::Anywhere => set,
                Bound::Within(allowed) => self.intersection(set, allowed),
            };
        }

        let task = Task::Image(set.number(), relation, bound.number());
        self.remembered(task, |store| store.image_anew(level, set, relation, bound))
    }

    fn image_anew(
        &mut self,
        level: Level,
        set: Diagram,
        relation: RelationId,
        bound: Bound,
    ) -> Diagram {
        let slice = self.relations.slice(relation, level);
        let bounds = self.bounds(bound);

        let mut found = Vec::new();
        for Edge { value, down } in self.edges(set) {
            let unmoved = Arc {
                from: value,
                to: value,
                rest: slice.carried,
            };
            for arc in [unmoved].iter().chain(slice.arcs_from(value)) {
                let Some(bound) = bounds.after(arc.to) else {
                    continue;
                };
                let down = self.image(level + 1, down, arc.rest, bound);
                if !down.is_empty() {
                    let value = arc.to;
                    found.push(Edge { value, down });
                }
            }
        }

        found.sort_by_key(|edge| edge.value);
        found.dedup_by(|later, earlier| {
            let is_same = later.value == earlier.value;
            if is_same {
                earlier.down = self.union(earlier.down, later.down);
            }
            is_same
        });
        self.make(&found)
    }

    /// The suffixes to which any number of steps lead from `set`. It lies within `bound`, and so
    /// must all on the way.
    pub fn saturate(
        &mut self,
        level: Level,
        set: Diagram,
        relation: RelationId,
        bound: Bound,
    ) -> Diagram {
        let is_full = bound == Bound::Within(set);
        if set.is_empty() || is_full || self.relations.top(relation).is_none() {
            return set;
        }

        let task = Task::Saturation(set.number(), relation, bound.number());
        self.remembered(task, |store| {
            let slice = store.relations.slice(relation, level);
            let bounds = store.bounds(bound);
            let mut edges = store.saturate_children(level, set, &slice, &bounds);
            store.fire(level, &mut edges, &slice, &bounds, |_| {});

            let closed = store.make(&edges);
            let again = Task::Saturation(closed.number(), relation, bound.number());
            store.remember(again, closed);
            closed
        })
    }

    /// The edges of `set`, each closed under the events that begin below `level`.
    pub fn saturate_children(
        &mut self,
        level: Level,
        set: Diagram,
        slice: &Slice,
        bounds: &Bounds,
    ) -> Vec<Edge> {
        let mut edges = self.edges(set);
        for edge in &mut edges {
            let bound = bounds.after(edge.value);
            let bound = bound.expect("the set lies within its bound");
            edge.down = self.saturate(level + 1, edge.down, slice.carried, bound);
        }
        edges
    }

    /// Closes `edges` under the events that begin at `level`. Each stays closed under those below,
    /// since a union of closed sets is closed.
    pub fn fire(
        &mut self,
        level: Level,
        edges: &mut Vec<Edge>,
        slice: &Slice,
        bounds: &Bounds,
        mut witness: impl FnMut(Firing),
    ) {
        if slice.arcs().is_empty() {
            return;
        }
        let mut stale = Stale::of(edges);
        while let Some(value) = stale.pop() {
            for &arc in slice.arcs_from(value) {
                let (Some(source), Some(bound)) = (follow(edges, value), bounds.after(arc.to))
                else {
                    continue;
                };
                let image = self.image(level + 1, source, arc.rest, bound);
                let closure = self.saturate(level + 1, image, slice.carried, bound);

                if self.add_edge(edges, arc.to, closure) {
                    stale.push(arc.to);
                    witness(Firing {
                        arc,
                        source,
                        image,
                        closure,
                    });
                }
            }
        }
    }

    /// Lets `down` follow `value` too, and tells whether that is news.
    fn add_edge(&mut self, edges: &mut Vec<Edge>, value: u32, down: Diagram) -> bool {
        if down.is_empty() {
            return false;
        }
        match edges.binary_search_by_key(&value, |edge| edge.value) {
            Ok(place) => {
                let before = edges[place].down;
                edges[place].down = self.union(before, down);
                edges[place].down != before && !self.has_failed()
            }
            Err(place) => {
                edges.insert(place, Edge { value, down });
                !self.has_failed()
            }
        }
    }
}

/// The values whose arcs are to be fired, in the order in which they came.
struct Stale {
    queue: VecDeque<u32>,
    /// The same, in order.
    members: Vec<u32>,
}

impl Stale {
    fn of(edges: &[Edge]) -> Stale {
        let members: Vec<u32> = edges.iter().map(|edge| edge.value).collect();
        Stale {
            queue: members.clone().into(),
            members,
        }
    }

    fn push(&mut self, value: u32) {
        if let Err(place) = self.members.binary_search(&value) {
            self.members.insert(place, value);
            self.queue.push_back(value);
        }
    }

    fn pop(&mut self) -> Option<u32> {
        let value = self.queue.pop_front()?;
        let place = self.members.binary_search(&value).ok()?;
        Some(self.members.remove(place))
    }
}
