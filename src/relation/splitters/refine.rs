//! The main loop: split a bunch, then split blocks until they are stable again.

use rustc_hash::FxHashMap;

use super::blocks::Blocks;
use super::bunches::{BunchId, Bunches, Course};
use super::halves::{Half, Halving, Notes};
use super::slices::{SliceKey, Slices};
use super::transitions::{Transition, TransitionId, Transitions};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId};
use crate::relation::partition::{BlockId, Partition};
use crate::relation::signature::Silence;

/// For each state the number of its class. `start` must part no two bisimilar states, and must part
/// those with different propositions.
pub(in crate::relation) fn coarsest_blocks(
    lts: &Lts,
    silence: Silence,
    start: &Partition,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let mut refiner = Refiner::new(lts, silence, start);
    loop {
        while let Some(key) = refiner.slices.next_pending() {
            budget.poll()?;
            refiner.stabilise(key);
        }
        let Some((bunch, strand)) = refiner.bunches.take_small_strand() else {
            return Ok(refiner.blocks.into_numbers());
        };
        budget.poll()?;
        refiner.separate(bunch, &strand);
    }
}

struct Refiner {
    transitions: Transitions,
    blocks: Blocks,
    bunches: Bunches,
    slices: Slices,
    notes: Notes,
    /// For each state, a transition of it in the latest bunch that it has joined.
    latest: Vec<Option<TransitionId>>,
}

/// The two parts of a block that was split, and the steps between them, which were inert.
struct Parts {
    reaching: BlockId,
    avoiding: BlockId,
    crossing: Vec<TransitionId>,
}

impl Refiner {
    /// Each label and target block begins with a bunch of its own, and all slices are pending.
    fn new(lts: &Lts, silence: Silence, start: &Partition) -> Refiner {
        let transitions = Transitions::of(lts, silence);
        let mut inert_steps = vec![0; lts.state_count()];
        let mut others = Vec::new();
        for id in (0..transitions.len() as u32).map(TransitionId) {
            let Transition {
                source,
                label,
                target,
            } = transitions.get(id);
            let stays = start.block(source) == start.block(target);
            if silence == Silence::Inert && label == LabelId::TAU && stays {
                inert_steps[source.index()] += 1;
            } else {
                others.push(id);
            }
        }

        let block_of = lts.states().map(|state| start.block(state)).collect();
        let mut refiner = Refiner {
            blocks: Blocks::new(block_of, start.len(), inert_steps),
            bunches: Bunches::new(transitions.len()),
            slices: Slices::new(transitions.len()),
            notes: Notes::new(lts.state_count()),
            latest: vec![None; lts.state_count()],
            transitions,
        };

        let mut by_course: FxHashMap<Course, Vec<TransitionId>> = FxHashMap::default();
        for id in others {
            by_course.entry(refiner.course(id)).or_default().push(id);
        }
        for strand in by_course.values() {
            for key in refiner.add_bunch(strand) {
                refiner.slices.make_pending(key);
            }
        }
        refiner
    }

    fn course(&self, id: TransitionId) -> Course {
        let transition = self.transitions.get(id);
        (transition.label, self.blocks.of(transition.target))
    }

    fn slice_of(&self, id: TransitionId, bunch: BunchId) -> SliceKey {
        (self.blocks.of(self.transitions.get(id).source), bunch)
    }

    /// Makes a bunch of transitions that are in none, all marked. Returns its slices.
    fn add_bunch(&mut self, members: &[TransitionId]) -> Vec<SliceKey> {
        let bunch = self.bunches.open();
        let mut keys = Vec::new();
        for &id in members {
            let source = self.transitions.get(id).source;
            let latest = self.latest[source.index()].replace(id);
            if let Some(other) = latest.filter(|&other| self.bunches.of(other) == Some(bunch)) {
                self.bunches.join_ring(id, other);
            }
            self.bunches.insert(id, bunch, self.course(id));

            let key = self.slice_of(id, bunch);
            if self.slices.insert(id, key) {
                keys.push(key);
            }
            self.slices.mark(id, key);
        }
        keys
    }

    /// Makes a bunch of a `strand` that has left the bunch `old`, and splits blocks by both.
    fn separate(&mut self, old: BunchId, strand: &[TransitionId]) {
        let mut neighbours = Vec::new();
        for &id in strand {
            self.slices.remove(id, self.slice_of(id, old));
            neighbours.extend(self.bunches.leave_ring(id));
        }
        let keys = self.add_bunch(strand);

        // A state that has transitions in both bunches gets a mark in the old one too.
        for id in neighbours {
            if self.bunches.of(id) == Some(old) {
                self.slices.mark(id, self.slice_of(id, old));
            }
        }

        for key in keys {
            let (block, _) = key;
            self.slices.make_pending((block, old));
            // The bottom states with no transition in the new bunch have one in the old.
            if let Some(parts) = self.split(key) {
                self.slices.settle((parts.avoiding, old));
                self.isolate_new_bottom_states(&parts.crossing);
            }
        }
    }

    fn stabilise(&mut self, key: SliceKey) {
        if let Some(parts) = self.split(key) {
            self.isolate_new_bottom_states(&parts.crossing);
        }
    }

    /// Steps that are no longer inert may leave their sources as new bottom states. Those get a
    /// block that has no other bottom states, and that may be unstable under any of its slices.
    fn isolate_new_bottom_states(&mut self, crossing: &[TransitionId]) {
        let Some(key) = self.add_crossing(crossing) else {
            return;
        };
        let (mut block, _) = key;
        if let Some(parts) = self.split(key) {
            block = parts.reaching;
            self.add_crossing(&parts.crossing);
        }

        self.slices.make_all_pending(block);
        for &state in self.blocks.bottom(block) {
            for id in self.transitions.outgoing(state).map(TransitionId) {
                let bunch = self
                    .bunches
                    .of(id)
                    .expect("a bottom state has no inert step");
                self.slices.mark(id, (block, bunch));
            }
        }
    }

    /// Makes a bunch of steps from one block that are no longer inert, if there are any.
    fn add_crossing(&mut self, crossing: &[TransitionId]) -> Option<SliceKey> {
        if crossing.is_empty() {
            return None;
        }
        for &id in crossing {
            self.blocks.lose_inert_step(self.transitions.get(id).source);
        }
        self.add_bunch(crossing).pop()
    }

    /// Splits a block by one of its slices, unless it is stable under that.
    fn split(&mut self, key: SliceKey) -> Option<Parts> {
        let halving = Halving {
            transitions: &self.transitions,
            bunches: &self.bunches,
            blocks: &mut self.blocks,
            notes: &mut self.notes,
            key,
            slice: self.slices.get(key)?,
        };
        let half = halving.smaller_half();
        self.slices.settle(key);

        let (old, _) = key;
        let half = half?;
        let (Half::Reaching(states) | Half::Avoiding(states)) = &half;
        let new = self.blocks.split_off(states);
        let crossing = self.move_transitions(states, [old, new]);
        let (reaching, avoiding) = match half {
            Half::Reaching(_) => (new, old),
            Half::Avoiding(_) => (old, new),
        };
        Some(Parts {
            reaching,
            avoiding,
            crossing,
        })
    }

    /// Files the transitions of `states` under their new block. Returns the inert ones that now
    /// cross between the two.
    fn move_transitions(&mut self, states: &[StateId], blocks: [BlockId; 2]) -> Vec<TransitionId> {
        let [old, _] = blocks;
        let mut crossing = Vec::new();
        for &state in states {
            for id in self.transitions.outgoing(state).map(TransitionId) {
                match self.bunches.of(id) {
                    Some(bunch) => self.slices.relocate(id, bunch, blocks),
                    None if self.blocks.of(self.transitions.get(id).target) == old => {
                        crossing.push(id)
                    }
                    None => {}
                }
            }
            for &id in self.transitions.incoming(state) {
                let Transition { source, label, .. } = self.transitions.get(id);
                match self.bunches.of(id) {
                    Some(_) => self.bunches.redirect(id, label, blocks),
                    None if self.blocks.of(source) == old => crossing.push(id),
                    None => {}
                }
            }
        }
        crossing
    }
}
