//! The steps of some events, as a trie over the levels at which they act.
//!
//! A relation does not mention a level at which none of its events acts, so it is as large as its
//! events, whatever the number of components. Events that begin or end alike share branches.

use std::rc::Rc;

use super::diagrams::Level;
use crate::base::deep;
use crate::base::interner::Interner;
use crate::network::{Factors, RoleId};

/// A relation between the suffixes from some level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct RelationId(u32);

impl RelationId {
    /// The empty relation.
    pub const NEVER: RelationId = RelationId(u32::MAX);
    /// The identity.
    pub const STAY: RelationId = RelationId(u32::MAX - 1);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    Forward,
    /// Each step is taken from its target to its source.
    Backward,
}

/// One component's part in an event.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Part {
    pub level: Level,
    pub role: RoleId,
}

/// A relation that keeps all values above `level`.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Branch {
    pub level: Level,
    /// The steps that leave this level alone.
    pub skip: RelationId,
    /// The other steps, in order.
    pub arcs: Vec<Arc>,
}

/// A change of one level's value, and what happens below it in the same step.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Arc {
    pub from: u32,
    pub to: u32,
    pub rest: RelationId,
}

/// What a relation does at one level.
pub(super) struct Slice {
    /// What happens below when the value is left alone.
    pub carried: RelationId,
    /// `None` if nothing else happens.
    branch: Option<Rc<Branch>>,
}

impl Slice {
    pub fn arcs(&self) -> &[Arc] {
        self.branch.as_ref().map_or(&[], |branch| &branch.arcs)
    }

    pub fn arcs_from(&self, value: u32) -> &[Arc] {
        let arcs = self.arcs();
        let arcs = &arcs[arcs.partition_point(|arc| arc.from < value)..];
        &arcs[..arcs.partition_point(|arc| arc.from == value)]
    }
}

/// All relations of one store, each kept once.
#[derive(Default)]
pub(super) struct Relations {
    branches: Interner<Rc<Branch>>,
}

impl Relations {
    /// The first level at which the relation acts, unless it is `NEVER` or `STAY`.
    pub fn top(&self, relation: RelationId) -> Option<Level> {
        if relation >= RelationId::STAY {
            return None;
        }
        Some(self.branches[relation.0].level)
    }

    /// The relation must not act above `level`.
    pub fn slice(&self, relation: RelationId, level: Level) -> Slice {
        if self.top(relation) != Some(level) {
            return Slice {
                carried: relation,
                branch: None,
            };
        }
        let branch = self.branches[relation.0].clone();
        Slice {
            carried: branch.skip,
            branch: Some(branch),
        }
    }

    /// The union of `events`, each given by its parts in the order of their levels.
    pub fn of_events(
        &mut self,
        mut events: Vec<&[Part]>,
        factors: &Factors,
        direction: Direction,
    ) -> RelationId {
        let mut relation = RelationId::NEVER;
        if events.iter().any(|parts| parts.is_empty()) {
            relation = RelationId::STAY;
            events.retain(|parts| !parts.is_empty());
        }
        events.sort_unstable_by_key(|parts| parts[0]);

        for at_level in events.chunk_by(|a, b| a[0].level == b[0].level).rev() {
            let mut arcs = Vec::new();
            for alike in at_level.chunk_by(|a, b| a[0] == b[0]) {
                let rests = alike.iter().map(|parts| &parts[1..]).collect();
                let rest = deep(|| self.of_events(rests, factors, direction));
                if rest != RelationId::NEVER {
                    add_arcs(&mut arcs, alike[0][0].role, rest, factors, direction);
                }
            }
            if arcs.is_empty() {
                continue;
            }

            arcs.sort_unstable();
            arcs.dedup();
            relation = RelationId(self.branches.intern(Rc::new(Branch {
                level: at_level[0][0].level,
                skip: relation,
                arcs,
            })));
        }
        relation
    }
}

fn add_arcs(
    arcs: &mut Vec<Arc>,
    role: RoleId,
    rest: RelationId,
    factors: &Factors,
    direction: Direction,
) {
    for step in &factors.role(role).moves {
        let (from, to) = match direction {
            Direction::Forward => (step.source, step.target),
            Direction::Backward => (step.target, step.source),
        };
        arcs.push(Arc { from, to, rest });
    }
}
