//! From vectors and actions to the states, labels and steps of an explicit system.
//!
//! States and labels are numbered in the order in which steps first lead to them or bear them.

use hashbrown::HashTable;

use super::exploration::Extent;
use super::growth::Growth;
use super::packing::vector_at;
use super::product::Network;
use super::successors::Successors;
use super::tree::ComponentId;
use crate::base::limits::{Budget, Progress};
use crate::base::{Error, Result, Setting, count};
use crate::lts::{AdjacencyBuilder, LabelId, Labels, Rows, StateId, Step};

/// The transitions, and the words of vectors, that may be stored for each state allowed.
const ALLOWANCE_PER_STATE: usize = 200;

/// So many words of a vector cost as much as the rest of a transition.
const WORDS_PER_UNIT: usize = 4;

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
    growth: Growth,
}

/// What the limits need to know of the states found.
pub(super) trait Stock {
    fn state_count(&self) -> usize;

    /// Of all vectors together.
    fn word_count(&self) -> usize;

    /// For each component, how many local states it has been seen in, or a measure of that.
    fn local_counts(&self) -> Vec<usize>;

    /// The name of a component's initial state.
    fn component_name(&self, component: ComponentId) -> String;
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
    pub fn answer_to(&mut self, budget: &Budget, stock: &impl Stock) -> Result<()> {
        let states = stock.state_count();
        let transitions = self.steps.step_count();
        self.growth.watch(states, || stock.local_counts());

        self.afford_states(budget, stock)?;
        budget.afford(
            stock.word_count(),
            ALLOWANCE_PER_STATE,
            "words of state vectors",
        )?;
        budget.afford(transitions, ALLOWANCE_PER_STATE, "transitions")?;
        budget.report(Progress::Exploring {
            states,
            transitions,
        })
    }

    /// Once every state is explored: a last look at the budget, and the index is given back.
    pub fn finish(&mut self, budget: &Budget, stock: &impl Stock) -> Result<()> {
        self.afford_states(budget, stock)?;
        budget.poll()?;
        self.index = HashTable::new();
        Ok(())
    }

    /// `None` once all are explored. A transition between long vectors counts as several.
    pub fn extent(&self, stock: &impl Stock) -> Option<Extent> {
        let words = stock.word_count() / stock.state_count();
        (self.explored < stock.state_count()).then(|| Extent {
            explored: self.explored,
            found: stock.state_count(),
            work: (self.explored + self.steps.step_count()) * (1 + words / WORDS_PER_UNIT),
        })
    }

    fn afford_states(&self, budget: &Budget, stock: &impl Stock) -> Result<()> {
        if stock.state_count() <= budget.states() {
            return Ok(());
        }
        let message = format!(
            "stopped at the limit of {}, with {} explored and {}",
            count(budget.states(), "state"),
            count(self.explored, "state"),
            count(self.steps.step_count(), "transition"),
        );

        let mut help = format!("raise {} to go on", Setting::MaxStates);
        let growth = self.growth.until(stock.state_count(), stock.local_counts());
        if let Some(suspicion) = growth.suspicion(|component| stock.component_name(component)) {
            help = format!("{suspicion}; {help}");
        }
        Err(Error::limit(message).help(help))
    }

    /// Takes `successors` as the steps of the next unexplored states, and appends the targets that
    /// are new to `vectors`.
    pub fn record(&mut self, network: &Network, vectors: &mut Vec<u64>, successors: &Successors) {
        let words = network.layout.words;
        let actions = network.components.actions();

        let targets = self.states(&successors.targets, words, vectors);

        let mut rows = Rows::default();
        let mut start = 0;
        for &end in &successors.ends {
            for (step, &target) in (start..end).zip(&targets[start..]) {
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

    /// The state of each vector in `wanted`. New ones are appended to `vectors`, in order.
    ///
    /// A look-up waits for memory twice: for the index, and for the vector that it points to. In
    /// separate passes, the waits of different look-ups overlap.
    pub fn states(&mut self, wanted: &[u64], words: usize, vectors: &mut Vec<u64>) -> Vec<StateId> {
        let mut guesses = Vec::with_capacity(wanted.len() / words);
        for vector in wanted.chunks_exact(words) {
            let guess = self.index.find(hash(vector), |_| true);
            guesses.push(guess.copied().unwrap_or_default());
        }

        let mut wrong = Vec::new();
        for (place, vector) in wanted.chunks_exact(words).enumerate() {
            if !is_same(vector_at(vectors, words, guesses[place].index()), vector) {
                wrong.push(place);
            }
        }

        for place in wrong {
            guesses[place] = self.state(vector_at(wanted, words, place), vectors);
        }
        guesses
    }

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
