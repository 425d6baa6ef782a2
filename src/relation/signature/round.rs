//! The signatures of states under the partition of one round.
//!
//! An entry of a signature is held in a [`Step`], to be sorted as steps are. In place of a state it
//! has a block, and two labels that no system has mark the silent steps within a block.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::lts::{LabelId, Lts, StateId, Step, sort_distinct};
use crate::relation::partition::{BlockId, Partition};

/// Marks a silent step to another state of the block. It sorts last.
pub(super) const INERT: LabelId = LabelId(u32::MAX);
/// Marks a silent loop.
const DIVERGES: LabelId = LabelId(u32::MAX - 1);

/// What a silent step is to a signature.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::relation) enum Silence {
    /// It is a step like any other: strong bisimilarity.
    Counts,
    /// Within a block it is inert: branching bisimilarity. Between states with equal propositions,
    /// every silent step must lead to a lower number, or be a loop that stands for divergence.
    Inert,
}

/// A system under the partition that one round starts with.
pub(super) struct Round<'a> {
    pub lts: &'a Lts,
    pub silence: Silence,
    pub partition: &'a Partition,
}

/// The signatures of some states, with inert steps still naming states.
#[derive(Clone, Default)]
pub(super) struct Piece {
    pub entries: Vec<Step>,
    /// One for each state.
    pub signatures: Vec<Written>,
    /// How many steps its states have.
    pub steps: usize,
}

/// A signature in a [`Piece`].
#[derive(Clone, Copy)]
pub(super) struct Written {
    /// Where its entries end. They start where those before them end.
    pub end: u32,
    /// The block of its state.
    pub block: BlockId,
    pub hash: u64,
}

impl<'a> Round<'a> {
    pub fn new(lts: &'a Lts, silence: Silence, partition: &'a Partition) -> Self {
        Round {
            lts,
            silence,
            partition,
        }
    }

    #[inline]
    pub fn is_inert(&self, source: StateId, label: LabelId, target: StateId) -> bool {
        self.silence == Silence::Inert
            && label == LabelId::TAU
            && self.partition.block(source) == self.partition.block(target)
    }

    /// Replaces the contents of `piece` with the signatures of `states`.
    pub fn write(&self, states: &[StateId], piece: &mut Piece) {
        piece.entries.clear();
        piece.signatures.clear();
        piece.steps = 0;

        for &state in states {
            let start = piece.entries.len();
            let block = self.partition.block(state);
            let entries = self
                .lts
                .steps(state)
                .map(|step| self.entry(state, block, step));
            piece.entries.extend(entries);
            piece.steps += piece.entries.len() - start;
            sort_distinct(&mut piece.entries, start);

            piece.signatures.push(Written {
                end: piece.entries.len() as u32,
                block,
                hash: hash_signature(block, &piece.entries[start..]),
            });
        }
    }

    /// What `step` adds to the signature of `source`, which is in `block`.
    #[inline(always)]
    fn entry(&self, source: StateId, block: BlockId, step: Step) -> Step {
        let target_block = self.partition.block(step.state());
        let is_inert =
            step.label() == LabelId::TAU && self.silence == Silence::Inert && target_block == block;

        if !is_inert {
            Step::new(step.label(), StateId(target_block.0))
        } else if step.state() == source {
            Step::new(DIVERGES, StateId(0))
        } else {
            Step::new(INERT, step.state())
        }
    }
}

#[inline]
pub(super) fn hash_signature(block: BlockId, entries: &[Step]) -> u64 {
    let mut hash = FxBuildHasher.hash_one(block);
    for entry in entries {
        hash = FxBuildHasher.hash_one((hash, entry));
    }
    hash
}
