//! Strong and branching bisimilarity by signature refinement.
//!
//! A signature is the set of a state's steps, by label and target block (Blom and Orzan, 2003). Only the
//! states with a step into a block that split off are signed again, which is O(m log n) for bounded
//! branching. For strong bisimilarity, round `k` separates exactly the states that a formula of depth `k` can.
//!
//! Branching signatures are inductive (Martens and Laveaux): states are signed after their silent
//! successors, and one that adds nothing to such a successor's signature takes it over. So a whole silent
//! chain splits in one round. Signatures are compared in full; a hash only finds the candidates.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::partition::{BlockId, Group, Partition};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId, StateSet, Step, sort_distinct};

/// Marks a silent step within a block. It sorts last.
const INERT: LabelId = LabelId(u32::MAX);
/// Marks a silent loop.
const DIVERGES: LabelId = LabelId(u32::MAX - 1);
/// The group of the states that are not signed in this round.
const UNSIGNED: u32 = 0;

const PIECE: usize = 512;
const BATCH: usize = 16 * PIECE;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Silence {
    Counts,
    /// A silent step within a block is inert. Between states with equal propositions, every silent step
    /// must lead to a lower number, or be a loop that stands for divergence.
    Inert,
}

/// Refines until the partition is stable, or `enough` says so.
pub(super) fn refine(
    lts: &Lts,
    silence: Silence,
    enough: impl Fn(&Partition) -> bool,
    budget: &Budget,
) -> Result<Partition> {
    let mut partition = Partition::new(&lts.valuations());
    let mut signing = Signing {
        group_of: vec![UNSIGNED; lts.state_count()],
        ..Signing::default()
    };
    let mut stale: Vec<StateId> = lts.states().collect();
    let (mut marks, mut small_rounds) = (StateSet::empty(lts.state_count()), 0);
    while !stale.is_empty() && !enough(&partition) {
        budget.poll()?;
        let round = Round {
            lts,
            silence,
            partition: &partition,
        };
        signing.sign(&round, &stale);
        let signed = stale.iter().map(|&state| {
            (
                state,
                std::mem::take(&mut signing.group_of[state.index()]) - 1,
            )
        });
        let moved = partition.split(&signing.groups, signed);
        let round = Round {
            lts,
            silence,
            partition: &partition,
        };
        // A sweep needs no predecessors, which take as long to list as several sweeps, and double the memory.
        let (share, patience) = if lts.transition_count() < 1 << 21 {
            (8, 2)
        } else {
            (24, 5)
        };
        let few = moved.len() * share < lts.state_count();
        small_rounds += usize::from(few);
        stale = match moved.is_empty() || few && (small_rounds > patience || lts.has_incoming()) {
            true => round.predecessors(&moved, &mut marks),
            false => round.swept(&moved),
        };
    }
    Ok(partition)
}

struct Round<'a> {
    lts: &'a Lts,
    silence: Silence,
    partition: &'a Partition,
}

/// The signatures of some states, with inert steps still naming states.
#[derive(Default)]
struct Piece {
    entries: Vec<Step>,
    /// For each state, where its entries end, its block and their hash.
    rows: Vec<(u32, BlockId, u64)>,
}

impl Round<'_> {
    #[inline]
    fn is_inert(&self, source: StateId, label: LabelId, target: StateId) -> bool {
        self.silence == Silence::Inert
            && label == LabelId::TAU
            && self.partition.block(source) == self.partition.block(target)
    }

    fn write(&self, states: &[StateId], piece: &mut Piece) {
        piece.entries.clear();
        piece.rows.clear();
        for &state in states {
            let (start, block) = (piece.entries.len(), self.partition.block(state));
            piece.entries.extend(self.lts.steps(state).map(|step| {
                let target = self.partition.block(step.state());
                match step.label() {
                    LabelId::TAU if self.silence == Silence::Inert && target == block => {
                        match step.state() == state {
                            true => Step::new(DIVERGES, StateId(0)),
                            false => Step::new(INERT, step.state()),
                        }
                    }
                    label => Step::new(label, StateId(target.0)),
                }
            }));
            sort_distinct(&mut piece.entries, start);
            piece.rows.push((
                piece.entries.len() as u32,
                block,
                hash(block, &piece.entries[start..]),
            ));
        }
    }

    /// The states that can take a step that is not inert into `moved`, perhaps after inert ones.
    fn swept(&self, moved: &[StateId]) -> Vec<StateId> {
        let (lts, moved) = (
            self.lts,
            StateSet::of(self.lts.state_count(), moved.iter().copied()),
        );
        let enters = |state, step: Step| {
            moved.contains(step.state()) && !self.is_inert(state, step.label(), step.state())
        };
        let mut stale = StateSet::from_fn(lts.state_count(), |state| {
            lts.steps(state).any(|step| enters(state, step)) && !self.partition.is_alone(state)
        });
        for state in lts.states().filter(|_| self.silence == Silence::Inert) {
            if !stale.contains(state)
                && lts
                    .silent(state)
                    .any(|next| stale.contains(next) && self.is_inert(state, LabelId::TAU, next))
            {
                stale.insert(state);
            }
        }
        stale.iter().collect()
    }

    /// The same, in time for those states alone. `marks` is empty before and after.
    fn predecessors(&self, moved: &[StateId], marks: &mut StateSet) -> Vec<StateId> {
        let sources = |target: StateId, inert: bool| {
            let steps = self.lts.incoming().row(target);
            steps
                .filter(move |step| self.is_inert(step.state(), step.label(), target) == inert)
                .map(Step::state)
        };
        let mut stale = Vec::new();
        for &target in moved {
            // Whether a state is new cannot be foreseen, so there is no branch on it.
            sources(target, false).for_each(|source| {
                stale.push(source);
                stale.truncate(stale.len() - usize::from(!marks.insert(source)));
            });
        }
        let mut next = 0;
        while let Some(&state) = stale.get(next).filter(|_| self.silence == Silence::Inert) {
            next += 1;
            stale.extend(sources(state, true).filter(|&source| marks.insert(source)));
        }
        if stale.len() * 512 > self.lts.state_count() {
            stale.clear();
            stale.extend(marks.iter());
        } else {
            stale.sort_unstable();
        }
        stale.iter().for_each(|&state| marks.remove(state));
        stale.retain(|&state| !self.partition.is_alone(state));
        stale
    }
}

#[inline]
fn hash(block: BlockId, entries: &[Step]) -> u64 {
    entries
        .iter()
        .fold(FxBuildHasher.hash_one(block), |hash, entry| {
            FxBuildHasher.hash_one((hash, entry))
        })
}

/// The distinct signatures of one round.
#[derive(Default)]
struct Signing {
    /// One more than each signed state's place in `groups`.
    group_of: Vec<u32>,
    groups: Vec<Group>,
    entries: Vec<Step>,
    ends: Vec<u32>,
    /// Each group with half of its hash.
    table: HashTable<(u32, u32)>,
    buffers: [Vec<Piece>; 2],
    scratch: Vec<Step>,
}

impl Signing {
    fn sign(&mut self, round: &Round, states: &[StateId]) {
        if self.table.capacity() > 64 + 8 * states.len() {
            self.table = HashTable::new();
        }
        self.table.clear();
        self.groups.clear();
        self.entries.clear();
        self.ends.clear();
        self.ends.push(0);
        let [mut written, mut next] = std::mem::take(&mut self.buffers);
        written.resize_with(BATCH / PIECE, Piece::default);
        next.resize_with(BATCH / PIECE, Piece::default);
        if states.len() < 4 * PIECE {
            round.write(states, &mut written[0]);
            self.file(states, &written[0]);
        } else {
            // One batch is filed while the next is written.
            let mut waiting: &[StateId] = &[];
            for batch in states.chunks(BATCH).chain([&[][..]]) {
                rayon::join(
                    || {
                        waiting
                            .chunks(PIECE)
                            .zip(&written)
                            .for_each(|(states, piece)| self.file(states, piece))
                    },
                    || {
                        batch
                            .par_chunks(PIECE)
                            .zip(&mut next)
                            .for_each(|(states, piece)| round.write(states, piece))
                    },
                );
                (waiting, written, next) = (batch, next, written);
            }
        }
        self.buffers = [written, next];
    }

    fn signature(&self, group: u32) -> &[Step] {
        &self.entries[self.ends[group as usize - 1] as usize..self.ends[group as usize] as usize]
    }

    fn file(&mut self, states: &[StateId], piece: &Piece) {
        let mut start = 0;
        for (state, &(end, block, hash)) in states.iter().zip(&piece.rows) {
            let entries = &piece.entries[std::mem::replace(&mut start, end as usize)..end as usize];
            let group = match entries.last() {
                Some(last) if last.label() == INERT => self.inherit(block, entries),
                _ => self.intern(block, entries, hash),
            };
            self.groups[group as usize - 1].size += 1;
            self.group_of[state.index()] = group;
        }
    }

    fn inherit(&mut self, block: BlockId, entries: &[Step]) -> u32 {
        let mut own = std::mem::take(&mut self.scratch);
        own.clear();
        own.extend(entries);
        let direct = own.partition_point(|entry| entry.label() != INERT);
        own[direct..].iter_mut().for_each(|entry| {
            *entry = Step::new(INERT, StateId(self.group_of[entry.state().index()]))
        });
        sort_distinct(&mut own, direct);
        // Only the latest of the successors' signatures can mention all the others.
        let (latest, others) = (own[own.len() - 1].state().0, &own[..own.len() - 1]);
        let covered = latest != UNSIGNED
            && others
                .iter()
                .all(|entry| self.signature(latest).binary_search(entry).is_ok());
        let group = if covered {
            latest
        } else {
            self.intern(block, &own, hash(block, &own))
        };
        self.scratch = own;
        group
    }

    #[inline]
    fn intern(&mut self, block: BlockId, entries: &[Step], hash: u64) -> u32 {
        let (half, widen) = ((hash ^ hash >> 32) as u32, |half: u32| {
            u64::from(half).wrapping_mul(0x9E37_79B9_0000_0001)
        });
        let same = |&(group, other): &(u32, u32)| {
            other == half
                && self.groups[group as usize - 1].block == block
                && self.signature(group) == entries
        };
        if let Some(&(group, _)) = self.table.find(widen(half), same) {
            return group;
        }
        self.groups.push(Group { block, size: 0 });
        self.entries.extend(entries);
        self.ends.push(self.entries.len() as u32);
        self.table.insert_unique(
            widen(half),
            (self.groups.len() as u32, half),
            |&(_, half)| widen(half),
        );
        self.groups.len() as u32
    }
}
