//! Breadth-first exploration of a network, which can stop and go on.
//!
//! The unexplored states are taken in batches. A batch is prepared on one thread, since that asks
//! the language. Then all cores work out the successors of one round of it, while one of them also
//! numbers the targets of the round before, in order. So the numbering does not depend on the
//! threads, and the explored states are always those with the least numbers.

use std::ops::Range;
use std::sync::{Arc, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};

use rayon::prelude::*;

use super::exploration::{Exploration, Extent};
use super::numbering::Numbering;
use super::product::Network;
use super::space::{Packing, Space};
use super::successors::Successors;
use crate::base::Result;
use crate::base::limits::Budget;
use crate::lts::{
    Constants, Frontier, Happening, LabelTest, Lts, Names, Naming, StateId, Vocabulary,
};

/// The states that one thread takes at a time.
const PIECE: usize = 512;
/// The states whose successors are worked out while those of the round before are numbered.
const ROUND: usize = 4 * PIECE;
/// The most states that are explored between two looks at the budget.
const BATCH: usize = 16 * ROUND;

/// An exploration of a network, under way or complete.
pub(crate) struct Explorer {
    /// Shared with the snapshots, which build a state's name only when it is shown.
    space: Arc<RwLock<Space>>,
    numbering: Numbering,
    vocabulary: Vocabulary,
    constants: Constants,
    budget: Budget,
}

impl Explorer {
    /// Starts at the initial state. The `vocabulary` and the `constants` go into the snapshots.
    pub fn new(
        network: Network,
        vocabulary: Vocabulary,
        constants: Constants,
        budget: Budget,
    ) -> Explorer {
        Explorer {
            space: Arc::new(RwLock::new(Space::new(network))),
            numbering: Numbering::default(),
            vocabulary,
            constants,
            budget,
        }
    }

    /// Whether every reachable state has its steps.
    pub fn is_complete(&self) -> bool {
        self.numbering.explored == read(&self.space).state_count()
    }

    fn names(&self) -> Names {
        Names::Computed(Arc::new(SpaceNames(self.space.clone())))
    }

    /// The states to explore next. So that a limit is not passed by much, they are fewer when
    /// vectors are long or states have many steps, and they about double the explored ones at most.
    fn next_batch(&self, space: &Space, goal: usize) -> Range<usize> {
        let explored = self.numbering.explored;
        let steps_per_state = self.numbering.steps.step_count() / (explored + 1);
        let weight = space.words() * (1 + steps_per_state / 16);
        let length = BATCH.div_ceil(weight).min(explored + 1);
        explored..goal.min(space.state_count()).min(explored + length)
    }

    fn prepare(&mut self, space: &mut Space, states: Range<usize>) -> Result<()> {
        if space.prepare(states)? == Packing::Changed {
            self.numbering.clear_index();
        }
        Ok(())
    }

    /// Gives their steps to the states of `batch`, which are prepared.
    fn explore(&mut self, space: &mut Space, batch: Range<usize>) {
        debug_assert_eq!(batch.start, self.numbering.explored);
        self.numbering.ensure_index(&space.vectors, space.words());

        let words = space.words_of(batch.clone());
        if batch.len() < 2 * PIECE {
            let successors = Successors::of(&space.network, &space.vectors[words]);
            self.numbering
                .record(&space.network, &mut space.vectors, &successors);
        } else {
            // A copy, since the stored vectors grow while the threads read these.
            let sources = space.vectors[words].to_vec();
            self.explore_in_rounds(space, &sources);
        }
        debug_assert_eq!(batch.end, self.numbering.explored);
    }

    fn explore_in_rounds(&mut self, space: &mut Space, sources: &[u64]) {
        let Space { network, vectors } = space;
        let mut ready = Vec::new();
        for round in sources.chunks(ROUND * network.layout.words) {
            let ((), next) = rayon::join(
                || self.record(network, vectors, &ready),
                || successors_in_pieces(network, round),
            );
            ready = next;
        }
        self.record(network, vectors, &ready);
    }

    fn record(&mut self, network: &Network, vectors: &mut Vec<u64>, pieces: &[Successors]) {
        for piece in pieces {
            self.numbering.record(network, vectors, piece);
        }
    }
}

impl Exploration for Explorer {
    fn grow(&mut self, goal: usize) -> Result<()> {
        let shared = self.space.clone();
        let space = &mut *write(&shared);

        while self.numbering.explored < goal.min(space.state_count()) {
            self.numbering.answer_to(&self.budget, space)?;
            let batch = self.next_batch(space, goal);
            self.prepare(space, batch.clone())?;
            self.explore(space, batch);
        }

        if self.numbering.explored == space.state_count() {
            self.numbering.finish(&self.budget, space)?;
        }
        Ok(())
    }

    fn component_count(&self) -> usize {
        read(&self.space).network.locals.len()
    }

    fn extent(&self) -> Option<Extent> {
        self.numbering.extent(&*read(&self.space))
    }

    fn snapshot(&mut self) -> Result<Lts> {
        let steps = if self.is_complete() {
            std::mem::take(&mut self.numbering.steps)
        } else {
            self.numbering.steps.clone()
        };
        let shared = self.space.clone();
        let space = &mut *write(&shared);
        let state_count = space.state_count();

        let labels = self.numbering.labels.clone();
        let mut lts = Lts::new(labels, steps.finish(state_count), vec![StateId(0)]);
        lts.constants = self.constants.clone();
        lts.names = self.names();

        let unexplored = self.numbering.explored..state_count;
        if !unexplored.is_empty() {
            lts.frontier = Some(Frontier {
                first: StateId::new(unexplored.start),
                vocabulary: self.vocabulary.clone(),
            });
            // An unexplored state has its propositions too.
            self.prepare(space, unexplored)?;
        }
        lts.propositions = space.propositions();
        Ok(lts)
    }
}

/// The names of the states of a space that may still grow.
struct SpaceNames(Arc<RwLock<Space>>);

impl Naming for SpaceNames {
    fn name(&self, state: StateId) -> String {
        read(&self.0).name(state)
    }

    fn components(&self, state: StateId) -> Vec<String> {
        read(&self.0).local_names(state)
    }

    fn first_components(&self, _: StateId) -> Vec<String> {
        self.components(StateId(0))
    }

    fn happening(&self, between: [StateId; 2], is_wanted: LabelTest) -> Option<Happening> {
        let space = &mut *write(&self.0);
        let [source, target] = between.map(|state| space.locals(state));
        space.network.happening([&source, &target], is_wanted)
    }
}

/// The steps of the states in `sources`, worked out on all cores.
fn successors_in_pieces(network: &Network, sources: &[u64]) -> Vec<Successors> {
    sources
        .par_chunks(PIECE * network.layout.words)
        .map(|piece| Successors::of(network, piece))
        .collect()
}

fn read(space: &RwLock<Space>) -> RwLockReadGuard<'_, Space> {
    space.read().unwrap_or_else(PoisonError::into_inner)
}

fn write(space: &RwLock<Space>) -> RwLockWriteGuard<'_, Space> {
    space.write().unwrap_or_else(PoisonError::into_inner)
}
