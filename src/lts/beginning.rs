//! The first states of a system, and a guess at what lies beyond them.

use rustc_hash::FxHashMap;

use super::alphabet::Vocabulary;
use super::gather::AdjacencyBuilder;
use super::label_table::Labels;
use super::state::StateId;
use super::step::Step;
use super::system::{Frontier, Lts};

impl Lts {
    /// The part that a breadth-first search has found once `most` states have their steps.
    pub(crate) fn beginning(&self, most: usize) -> Lts {
        let mut originals = self.initial.clone();
        let mut numbers: FxHashMap<StateId, StateId> = FxHashMap::default();
        for (index, &state) in originals.iter().enumerate() {
            numbers.insert(state, StateId::new(index));
        }

        let mut steps = AdjacencyBuilder::default();
        let mut explored = 0;
        while explored < most.min(originals.len()) && self.is_explored(originals[explored]) {
            for step in self.steps(originals[explored]) {
                let target = *numbers.entry(step.state()).or_insert_with(|| {
                    originals.push(step.state());
                    StateId::new(originals.len() - 1)
                });
                steps.push(StateId::new(explored), step.with_state(target));
            }
            explored += 1;
        }

        let size = originals.len();
        let initial = (0..self.initial.len()).map(StateId::new).collect();
        let mut part = self.derive(originals, steps.finish(size), initial);
        if explored < size {
            part.frontier = Some(Frontier {
                first: StateId::new(explored),
                vocabulary: Vocabulary::Any,
            });
        }
        part
    }

    /// This part, where an unexplored state can do anything and stay as it is: `tau`, the part's
    /// labels, and these `others`. One stands for all that have the same propositions.
    pub(crate) fn with_chaos(&self, others: &Labels) -> Lts {
        let mut labels = self.labels.without_aliases();
        for label in others.ids() {
            labels.intern(others.name(label));
        }

        let valuations = self.valuations();
        let mut chaotic: FxHashMap<u32, StateId> = FxHashMap::default();
        let mut stand_ins: Vec<StateId> = self.states().collect();
        for state in self.states().filter(|&state| !self.is_explored(state)) {
            stand_ins[state.index()] = *chaotic.entry(valuations[state.index()]).or_insert(state);
        }

        let mut steps = AdjacencyBuilder::default();
        for state in self
            .states()
            .filter(|state| stand_ins[state.index()] == *state)
        {
            for step in self.steps(state) {
                steps.push(state, step.with_state(stand_ins[step.state().index()]));
            }
            if !self.is_explored(state) {
                for label in labels.ids() {
                    steps.push(state, Step::new(label, state));
                }
            }
        }

        let initial = self.initial.iter().map(|state| stand_ins[state.index()]);
        let outgoing = steps.finish(self.state_count());
        Lts {
            labels,
            ..self.derive(self.states().collect(), outgoing, initial.collect())
        }
    }
}
