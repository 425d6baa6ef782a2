//! Breadth-first exploration of a network, which can stop and go on.
//!
//! All cores work out successors, while one of them also numbers the new states in order. So the
//! numbering does not depend on the threads.

use std::sync::{Arc, PoisonError, RwLock};

use hashbrown::HashTable;
use rayon::prelude::*;

use super::composition::{Network, Scratch};
use crate::base::limits::{Budget, Progress};
use crate::base::{Diagnostic, Error, Result, count};
use crate::lang::ccs::Program;
use crate::lang::ccs::program::Definition;
use crate::lang::ccs::semantics::Semantics;
use crate::lang::ccs::syntax::Process;
use crate::lang::ccs::term::Action;
use crate::lts::{
    AdjacencyBuilder, Constants, Frontier, LabelId, Labels, Lts, Names, Proposition, Rows, StateId,
    StateSet, Step,
};

/// In states.
const PIECE: usize = 512;
const ROUND: usize = 4 * PIECE;
const BATCH: usize = 16 * ROUND;

/// What the names of states are made from.
struct Space {
    network: Network,
    vectors: Vec<u64>,
}

impl Space {
    fn len(&self) -> usize {
        self.vectors.len() / self.network.words
    }

    #[inline]
    fn vector(&self, state: u32) -> &[u64] {
        &self.vectors[state as usize * self.network.words..][..self.network.words]
    }

    /// Prepares these states, and tells whether all vectors had to be packed anew.
    fn prepare(&mut self, states: std::ops::Range<usize>) -> Result<bool> {
        let (fields, words) = (self.network.fields.clone(), self.network.words);
        self.network
            .prepare(&self.vectors[states.start * words..states.end * words])?;
        self.network.lay_out();
        if self.network.fields == fields {
            return Ok(false);
        }
        let mut packed = vec![0; self.vectors.len() / words * self.network.words];
        for (old, new) in self
            .vectors
            .chunks(words)
            .zip(packed.chunks_mut(self.network.words))
        {
            fields
                .iter()
                .zip(&self.network.fields)
                .for_each(|(from, to)| to.flip(new, from.get(old)));
        }
        self.vectors = packed;
        Ok(true)
    }
}

#[inline]
fn hash(vector: &[u64]) -> u64 {
    vector.iter().fold(0, |hash, word| {
        let product = u128::from(hash ^ word ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    })
}

/// The steps of some states in a row.
#[derive(Default)]
struct Piece {
    ends: Vec<usize>,
    actions: Vec<Action>,
    vectors: Vec<u64>,
}

impl Piece {
    fn of(network: &Network, states: &[u64]) -> Piece {
        let (mut piece, mut scratch) = (Piece::default(), Scratch::default());
        for vector in states.chunks(network.words) {
            network.successors(vector, &mut scratch, &mut piece.actions, &mut piece.vectors);
            piece.ends.push(piece.actions.len());
        }
        piece
    }
}

pub(crate) struct Explorer {
    space: Arc<RwLock<Space>>,
    numbers: HashTable<u32>,
    explored: usize,
    steps: AdjacencyBuilder,
    labels: Labels,
    label_of: Vec<Option<LabelId>>,
    pub alphabet: Arc<[String]>,
    pub constants: Constants,
    budget: Budget,
}

impl Explorer {
    pub fn new(
        program: Arc<Program>,
        start: &Definition<Process>,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self> {
        let alphabet = program.lint(start, warnings)?.into();
        let constants = Arc::new(
            program
                .constants
                .iter()
                .map(|(name, value)| (name.clone(), value.to_string()))
                .collect(),
        );
        let mut semantics = Semantics::new(program, budget.clone());
        let term = semantics.ground(start, Vec::new())?;
        let network = Network::new(semantics, term)?;
        let space = Arc::new(RwLock::new(Space {
            vectors: vec![0; network.words],
            network,
        }));
        let (numbers, explored, steps, labels, label_of) = Default::default();
        Ok(Explorer {
            space,
            numbers,
            explored,
            steps,
            labels,
            label_of,
            alphabet,
            constants,
            budget: budget.clone(),
        })
    }

    fn found(&self) -> usize {
        self.space
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .len()
    }

    pub fn is_complete(&self) -> bool {
        self.explored == self.found()
    }

    /// Goes on until `goal` states have their steps, or all have. What was found before an error stays.
    pub fn grow(&mut self, goal: usize) -> Result<()> {
        let shared = self.space.clone();
        let space = &mut *shared.write().unwrap_or_else(PoisonError::into_inner);
        while self.explored < goal.min(space.len()) {
            let transitions = self.steps.step_count();
            self.afford(space.len(), space.vectors.len(), transitions)?;
            self.budget.report(Progress::Exploring {
                states: space.len(),
                transitions,
            })?;
            let words = space.network.words;
            let width = BATCH.div_ceil(words * (1 + transitions / (self.explored + 1) / 16));
            let batch = self.explored
                ..goal
                    .min(space.len())
                    .min(self.explored + width.min(self.explored + 1));
            if space.prepare(batch.clone())? || self.numbers.is_empty() {
                self.numbers.clear();
                let rehash = |&state: &u32| hash(space.vector(state));
                (0..space.len() as u32).for_each(|state| {
                    _ = self.numbers.insert_unique(rehash(&state), state, rehash)
                });
            }
            // Preparing may have made the vectors longer.
            let words = space.network.words;
            let (Space { network, vectors }, mut ready) = (&mut *space, Vec::new());
            let sources = vectors[batch.start * words..batch.end * words].to_vec();
            for round in sources.chunks(ROUND * words).chain([&[][..]]) {
                let mut file = || {
                    ready
                        .iter()
                        .for_each(|piece| self.file(network, vectors, piece))
                };
                ready = if batch.len() < 2 * PIECE {
                    file();
                    vec![Piece::of(network, round)]
                } else {
                    rayon::join(file, || {
                        round
                            .par_chunks(PIECE * words)
                            .map(|states| Piece::of(network, states))
                            .collect()
                    })
                    .1
                };
            }
        }
        if self.explored == space.len() {
            self.afford(space.len(), 0, 0)?;
            self.numbers = HashTable::new();
        }
        Ok(())
    }

    fn afford(&self, states: usize, words: usize, transitions: usize) -> Result<()> {
        if states > self.budget.states() {
            let (limit, found) = (
                count(self.budget.states(), "state"),
                count(self.steps.step_count(), "transition"),
            );
            let message = format!(
                "stopped at the limit of {limit}, with {} explored and {found}",
                count(self.explored, "state")
            );
            return Err(Error::limit(message)
                .help("the model may be infinite; raise --max-states to go on"));
        }
        self.budget.afford(words, 200, "words of state vectors")?;
        self.budget.afford(transitions, 200, "transitions")
    }

    fn file(&mut self, network: &Network, vectors: &mut Vec<u64>, piece: &Piece) {
        let (mut rows, mut start, words) = (Rows::default(), 0, network.words);
        self.label_of
            .resize(network.semantics.terms.action_count(), None);
        for &end in &piece.ends {
            for index in std::mem::replace(&mut start, end)..end {
                let (action, vector, next) = (
                    piece.actions[index],
                    &piece.vectors[index * words..][..words],
                    self.numbers.len() as u32,
                );
                let stored = |&state: &u32| &vectors[state as usize * words..][..words];
                let same = |state: &u32| {
                    stored(state)
                        .iter()
                        .zip(vector)
                        .all(|(ours, theirs)| ours == theirs)
                };
                let target = *self
                    .numbers
                    .entry(hash(vector), same, |state| hash(stored(state)))
                    .or_insert(next)
                    .get();
                if target == next {
                    vectors.extend(vector);
                }
                let name = || {
                    self.labels
                        .intern(&network.semantics.terms.action_name(action))
                };
                rows.steps.push(Step::new(
                    *self.label_of[action.0 as usize].get_or_insert_with(name),
                    StateId(target),
                ));
            }
            rows.close(StateId::new(self.explored));
            self.explored += 1;
        }
        self.steps.append(&rows);
    }

    /// The part found so far. Once that is all, the steps move into the result.
    pub fn snapshot(&mut self) -> Result<Lts> {
        let steps = if self.is_complete() {
            std::mem::take(&mut self.steps)
        } else {
            self.steps.clone()
        };
        let mut space = self.space.write().unwrap_or_else(PoisonError::into_inner);
        let size = space.len();
        let mut lts = Lts::new(self.labels.clone(), steps.finish(size), vec![StateId(0)]);
        lts.constants = self.constants.clone();
        if self.explored < size {
            lts.frontier = Some(Frontier {
                first: StateId::new(self.explored),
                vocabulary: crate::lts::Vocabulary::Only(self.alphabet.clone()),
            });
            // An unexplored state has its propositions too.
            if space.prepare(self.explored..size)? {
                self.numbers.clear();
            }
        }
        let names = space.network.semantics.terms.propositions.values();
        lts.propositions = names
            .iter()
            .map(|name| Proposition {
                name: name.clone(),
                states: StateSet::empty(size),
            })
            .collect();
        for state in lts.states().filter(|_| !names.is_empty()) {
            space
                .network
                .propositions(space.vector(state.0))
                .for_each(|p| _ = lts.propositions[p as usize].states.insert(state));
        }
        let shared = self.space.clone();
        lts.names = Names::Computed(Arc::new(move |state| {
            let space = shared.read().unwrap_or_else(PoisonError::into_inner);
            space.network.name(space.vector(state.0))
        }));
        Ok(lts)
    }
}
