//! From vectors and actions to the states, labels and steps of an explicit system.
//!
//! States and labels are numbered in the order in which steps first lead to them or bear them.

use hashbrown::HashTable;

use super::packing::vector_at;
use super::product::Network;
use super::successors::Successors;
use crate::base::limits::{Budget, Progress};
use crate::base::{Error, Result, Setting, count};
use crate::lts::{AdjacencyBuilder, LabelId, Labels, Rows, StateId, Step};

/// The transitions, and the words of vectors, that may be stored for each state allowed.
const ALLOWANCE_PER_STATE: usize = 200;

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

    /// Fills the index with the states in `vectors`, if it is empty.
    pub fn ensure_index(&mut self, vectors: &[u64], words: usize) {
        if !self.index.is_empty() {
            debug_assert_eq!(self.index.len(), vectors.len() / words);
            return;
        }
        for (state, vector) in vectors.chunks(words).enumerate() {
            self.index
                .insert_unique(hash(vector), StateId::new(state), |known| {
                    hash(vector_at(vectors, words, known.index()))
                });
        }
    }

    /// Fails if too much is stored or the work is called off, and reports the progress.
    pub fn answer_to(&self, budget: &Budget, states: usize, words: usize) -> Result<()> {
        let transitions = self.steps.step_count();
        self.afford_states(budget, states)?;
        budget.afford(words, ALLOWANCE_PER_STATE, "words of state vectors")?;
        budget.afford(transitions, ALLOWANCE_PER_STATE, "transitions")?;
        budget.report(Progress::Exploring {
            states,
            transitions,
        })
    }

    /// Once every state is explored: a last look at the budget, and the index is given back.
    pub fn finish(&mut self, budget: &Budget) -> Result<()> {
        self.afford_states(budget, self.explored)?;
        budget.poll()?;
        self.index = HashTable::new();
        Ok(())
    }

    fn afford_states(&self, budget: &Budget, found: usize) -> Result<()> {
        if found <= budget.states() {
            return Ok(());
        }
        let message = format!(
            "stopped at the limit of {}, with {} explored and {}",
            count(budget.states(), "state"),
            count(self.explored, "state"),
            count(self.steps.step_count(), "transition"),
        );
        let help = format!(
            "the model may be infinite; raise {} to go on",
            Setting::MaxStates
        );
        Err(Error::limit(message).help(help))
    }

    /// Takes `successors` as the steps of the next unexplored states, and appends the targets that
    /// are new to `vectors`.
    pub fn record(&mut self, network: &Network, vectors: &mut Vec<u64>, successors: &Successors) {
        let words = network.layout.words;
        let actions = network.components.actions();

        let mut rows = Rows::default();
        let mut start = 0;
        for &end in &successors.ends {
            for step in start..end {
                let target = self.state(vector_at(&successors.targets, words, step), vectors);
                let action = successors.actions[step];
                let label = self.label(action.index(), || actions.name(action));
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
    pub fn state(&mut self, vector: &[u64], vectors: &mut Vec<u64>) -> StateId {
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

    /// The label of the action with this number. Its text is asked for the first time only.
    #[inline(always)]
    pub fn label(&mut self, action: usize, text: impl FnOnce() -> String) -> LabelId {
        if let Some(&Some(label)) = self.label_of.get(action) {
            return label;
        }
        let label = self.labels.intern(&text());
        self.label_of
            .resize(self.label_of.len().max(action + 1), None);
        self.label_of[action] = Some(label);
        label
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
