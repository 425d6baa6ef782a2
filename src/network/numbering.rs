//! From vectors and actions to the states, labels and steps of an explicit system.
//!
//! States and labels are numbered in the order in which steps first lead to them or bear them.

use hashbrown::HashTable;

use super::actions::ActionId;
use super::packing::vector_at;
use super::product::Network;
use super::space::Space;
use super::successors::Successors;
use crate::lts::{AdjacencyBuilder, LabelId, Labels, Rows, StateId, Step};

/// The explored part of a system, and what it takes to add to it.
#[derive(Default)]
pub(super) struct Numbering {
    /// The states before this one have their steps.
    pub explored: usize,
    pub steps: AdjacencyBuilder,
    pub labels: Labels,
    /// For each action, its label once a step has borne it.
    label_of: Vec<Option<LabelId>>,
    /// Finds a state by its vector. It has either all the states that were found, or none.
    index: HashTable<StateId>,
}

impl Numbering {
    /// Empties the index, whose hashes are wrong once the vectors are packed anew.
    pub fn clear_index(&mut self) {
        self.index.clear();
    }

    /// Gives back the memory of the index.
    pub fn release_index(&mut self) {
        self.index = HashTable::new();
    }

    /// Fills the index with the states of `space`, if it is empty.
    pub fn ensure_index(&mut self, space: &Space) {
        if !self.index.is_empty() {
            debug_assert_eq!(self.index.len(), space.state_count());
            return;
        }
        for state in (0..space.state_count()).map(StateId::new) {
            self.index
                .insert_unique(hash(space.vector(state)), state, |&known| {
                    hash(space.vector(known))
                });
        }
    }

    /// Takes `successors` as the steps of the next unexplored states, and appends the targets that
    /// are new to `vectors`.
    pub fn record(&mut self, network: &Network, vectors: &mut Vec<u64>, successors: &Successors) {
        let words = network.layout.words;
        self.label_of.resize(network.filters.action_count(), None);

        let mut rows = Rows::default();
        let mut start = 0;
        for &end in &successors.ends {
            for step in start..end {
                let target = self.state(vector_at(&successors.targets, words, step), vectors);
                let label = self.label(successors.actions[step], network);
                rows.steps.push(Step::new(label, target));
            }
            rows.close(StateId::new(self.explored));
            self.explored += 1;
            start = end;
        }
        self.steps.append(&rows);
    }

    /// The state that has this `vector`. A new one is appended to `vectors`.
    #[inline(always)]
    fn state(&mut self, vector: &[u64], vectors: &mut Vec<u64>) -> StateId {
        let words = vector.len();
        let fresh = StateId::new(self.index.len());
        let entry = self.index.entry(
            hash(vector),
            |known| is_same(vector_at(vectors, words, known.index()), vector),
            |known| hash(vector_at(vectors, words, known.index())),
        );

        let state = *entry.or_insert(fresh).get();
        if state == fresh {
            vectors.extend(vector);
        }
        state
    }

    #[inline(always)]
    fn label(&mut self, action: ActionId, network: &Network) -> LabelId {
        *self.label_of[action.index()].get_or_insert_with(|| {
            let name = network.components.actions().name(action);
            self.labels.intern(&name)
        })
    }
}

/// Folds the words together, each by a wide multiplication.
#[inline]
fn hash(vector: &[u64]) -> u64 {
    const SEED: u64 = 0x243F_6A88_85A3_08D3;
    const MULTIPLIER: u128 = 0x9E37_79B9_7F4A_7C15;

    let mut hash = 0;
    for word in vector {
        let product = u128::from(hash ^ word ^ SEED) * MULTIPLIER;
        hash = product as u64 ^ (product >> 64) as u64;
    }
    hash
}

/// Compares in line. Most vectors have a word or two, and `==` on slices would call `memcmp`.
#[inline]
fn is_same(left: &[u64], right: &[u64]) -> bool {
    left.iter().zip(right).all(|(ours, theirs)| ours == theirs)
}
