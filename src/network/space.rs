//! The states found so far, with the network that gives their vectors a meaning.

use std::ops::Range;

use super::names::{local_name, state_name};
use super::numbering::Stock;
use super::packing::vector_at;
use super::product::Network;
use super::tables::LocalTable;
use super::tree::ComponentId;
use crate::base::Result;
use crate::lts::{Holders, Proposition, StateId};

/// All that the names and the propositions of states are made from.
pub(super) struct Space {
    pub network: Network,
    /// The vector of each state, end to end, in the network's present layout.
    pub vectors: Vec<u64>,
}

/// What preparing some states did to the stored vectors.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Packing {
    Kept,
    /// Their hashes are different, and their length may be.
    Changed,
}

impl Space {
    /// The space that has only the initial state.
    pub fn new(network: Network) -> Space {
        Space {
            vectors: network.initial_vector(),
            network,
        }
    }

    /// The length of one vector.
    pub fn words(&self) -> usize {
        self.network.layout.words
    }

    pub fn state_count(&self) -> usize {
        self.vectors.len() / self.words()
    }

    #[inline]
    pub fn vector(&self, state: StateId) -> &[u64] {
        vector_at(&self.vectors, self.words(), state.index())
    }

    /// Where these states lie in `vectors`, until the packing changes.
    pub fn words_of(&self, states: Range<usize>) -> Range<usize> {
        states.start * self.words()..states.end * self.words()
    }

    /// Prepares these states, and packs all vectors anew if a field has become too narrow.
    pub fn prepare(&mut self, states: Range<usize>) -> Result<Packing> {
        let words = self.words_of(states);
        let Some(old_layout) = self.network.prepare(&self.vectors[words])? else {
            return Ok(Packing::Kept);
        };
        self.vectors = self.network.layout.repack(&self.vectors, &old_layout);
        Ok(Packing::Changed)
    }

    pub fn name(&self, state: StateId) -> String {
        state_name(&self.network, self.vector(state))
    }

    /// The local state of each component.
    pub fn locals(&self, state: StateId) -> Vec<u32> {
        let fields = self.network.layout.fields.iter();
        fields.map(|field| field.get(self.vector(state))).collect()
    }

    /// The name of each of those.
    pub fn local_names(&self, state: StateId) -> Vec<String> {
        let components = (0..).map(ComponentId).zip(self.locals(state));
        components
            .map(|(component, local)| local_name(&self.network, component, local))
            .collect()
    }

    /// Each proposition met so far, with the states in which it holds. All must be prepared.
    pub fn propositions(&self) -> Vec<Proposition> {
        let state_count = self.state_count();
        let mut propositions = Vec::new();
        for name in self.network.components.proposition_names() {
            propositions.push(Proposition {
                name: name.clone(),
                states: Holders::none(state_count),
            });
        }
        if propositions.is_empty() {
            return propositions;
        }

        for state in (0..state_count).map(StateId::new) {
            for held in self.network.propositions(self.vector(state)) {
                propositions[held.index()].states.push(state);
            }
        }
        propositions
    }
}

impl Stock for Space {
    fn state_count(&self) -> usize {
        Space::state_count(self)
    }

    fn word_count(&self) -> usize {
        self.vectors.len()
    }

    fn local_counts(&self) -> Vec<usize> {
        self.network.locals.iter().map(LocalTable::len).collect()
    }

    fn component_name(&self, component: ComponentId) -> String {
        local_name(&self.network, component, 0)
    }
}
