//! The transitions of a system by number, and the lists that they can be taken out of at once.

use std::ops::Range;

use crate::lts::{LabelId, Lts, StateId};
use crate::relation::signature::Silence;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct TransitionId(pub u32);

impl TransitionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub(super) struct Transition {
    pub source: StateId,
    pub label: LabelId,
    pub target: StateId,
}

/// Stands for `tau` on a silent loop, which marks divergence and is never inert.
const DIVERGES: LabelId = LabelId(u32::MAX);

pub(super) struct Transitions {
    /// In the order of their sources.
    all: Vec<Transition>,
    first_outgoing: Vec<u32>,
    /// In the order of their targets, and for each target the silent ones first.
    incoming: Vec<TransitionId>,
    first_incoming: Vec<u32>,
}

impl Transitions {
    pub fn of(lts: &Lts, silence: Silence) -> Transitions {
        let mut all = Vec::with_capacity(lts.transition_count());
        let mut first_outgoing = vec![0];
        let mut first_incoming = vec![0; lts.state_count() + 1];
        for source in lts.states() {
            for step in lts.steps(source) {
                let target = step.state();
                let mut label = step.label();
                if silence == Silence::Inert && label == LabelId::TAU && target == source {
                    label = DIVERGES;
                }
                all.push(Transition {
                    source,
                    label,
                    target,
                });
                first_incoming[target.index() + 1] += 1;
            }
            first_outgoing.push(all.len() as u32);
        }
        for index in 1..first_incoming.len() {
            first_incoming[index] += first_incoming[index - 1];
        }

        let mut incoming: Vec<TransitionId> = (0..all.len() as u32).map(TransitionId).collect();
        incoming.sort_unstable_by_key(|id| (all[id.index()].target, all[id.index()].label));
        Transitions {
            all,
            first_outgoing,
            incoming,
            first_incoming,
        }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn get(&self, id: TransitionId) -> Transition {
        self.all[id.index()]
    }

    /// The numbers of the transitions from `state`.
    pub fn outgoing(&self, state: StateId) -> Range<u32> {
        self.first_outgoing[state.index()]..self.first_outgoing[state.index() + 1]
    }

    pub fn incoming(&self, state: StateId) -> &[TransitionId] {
        let start = self.first_incoming[state.index()] as usize;
        &self.incoming[start..self.first_incoming[state.index() + 1] as usize]
    }
}

/// Where each transition is in the one list of some kind that has it.
pub(super) struct Places(Vec<u32>);

impl Places {
    pub fn new(transitions: usize) -> Places {
        Places(vec![0; transitions])
    }

    pub fn of(&self, id: TransitionId) -> usize {
        self.0[id.index()] as usize
    }

    pub fn push(&mut self, list: &mut Vec<TransitionId>, id: TransitionId) {
        self.0[id.index()] = list.len() as u32;
        list.push(id);
    }

    /// Puts `id` at `place`, and what was there in its old place.
    pub fn swap(&mut self, list: &mut [TransitionId], id: TransitionId, place: usize) {
        let displaced = list[place];
        list.swap(self.of(id), place);
        self.0.swap(id.index(), displaced.index());
    }

    /// The last of the list takes its place.
    pub fn remove(&mut self, list: &mut Vec<TransitionId>, id: TransitionId) {
        let last = list.len() - 1;
        self.swap(list, id, last);
        list.pop();
    }
}
