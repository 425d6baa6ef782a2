//! The steps of some events, as a trie over the levels at which they act.
//!
//! A relation does not mention a level at which none of its events acts, so it is as large as its
//! events, whatever the number of components. Events that begin or end alike share branches.
//!
//! Events that make the same change at one level are one arc there. So the counter in the middle of
//! a star steps once for all its partners, and not once for each.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::nodes::Level;
use crate::base::deep;
use crate::base::interner::Interner;
use crate::network::{Factors, RoleId};

/// Joining arcs can multiply them, so it ends once it has read so many.
const MOST_JOINED: usize = 4_000_000;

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
    unions: FxHashMap<Vec<RelationId>, RelationId>,
    /// How many arcs those were made from.
    joined: usize,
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
            relation = self.branch(at_level[0][0].level, arcs, relation);
        }
        relation
    }

    /// The relation with these `arcs` at `level`, and the steps of `skip` further down.
    fn branch(&mut self, level: Level, mut arcs: Vec<Arc>, skip: RelationId) -> RelationId {
        if arcs.is_empty() {
            return skip;
        }
        arcs.sort_unstable();
        arcs.dedup();

        let mut joined = Vec::new();
        for alike in arcs.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)) {
            if alike.len() == 1 || self.joined > MOST_JOINED {
                joined.extend_from_slice(alike);
                continue;
            }
            let rest = self.union(alike.iter().map(|arc| arc.rest).collect());
            joined.push(Arc { rest, ..alike[0] });
        }

        let arcs = joined;
        RelationId(self.branches.intern(Rc::new(Branch { level, skip, arcs })))
    }

    fn union(&mut self, operands: Vec<RelationId>) -> RelationId {
        if let Some(&known) = self.unions.get(&operands) {
            return known;
        }

        let mut union = RelationId::NEVER;
        let mut branches = Vec::new();
        for mut operand in operands.iter().copied() {
            while self.top(operand).is_some() {
                branches.push(self.branches[operand.0].clone());
                operand = self.branches[operand.0].skip;
            }
            if operand == RelationId::STAY {
                union = RelationId::STAY;
            }
        }

        branches.sort_by_key(|branch| branch.level);
        for at_level in branches.chunk_by(|a, b| a.level == b.level).rev() {
            let all = at_level.iter().flat_map(|branch| &branch.arcs);
            let arcs: Vec<Arc> = all.copied().collect();
            self.joined += arcs.len();
            union = deep(|| self.branch(at_level[0].level, arcs, union));
        }
        self.unions.insert(operands, union);
        union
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
