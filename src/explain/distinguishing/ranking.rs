//! How soon two states can be told apart, as an engine recorded it.

use rustc_hash::FxHashSet;

use crate::base::Threshold;
use crate::lts::StateId;
use crate::relation::{BlockId, Partition, Simulation};

/// The source of ranks. A pair of rank `k` is told apart by a formula of modal depth `k`.
#[derive(Clone, Copy)]
pub(super) enum Ranking<'a> {
    /// The round of a refinement that separated the pair.
    Rounds(&'a Partition),
    /// A number of rounds in which the attacker wins the simulation game.
    Game(&'a Simulation),
}

/// With no more states than this, it is quicker to look at each than to look one up.
const FEW_RIVALS: Threshold = Threshold::new(8, 1);

/// Some states, and a depth at which another may be apart from them all.
pub(super) struct Rivals<'a> {
    ranking: Ranking<'a>,
    depth: u32,
    pub states: Vec<StateId>,
    /// Their blocks at that depth, if there are rounds and they are many.
    blocks: FxHashSet<BlockId>,
}

impl Rivals<'_> {
    /// Whether a formula of that depth can hold in `holder` and fail in all of them. Under a
    /// bisimilarity one can then also do the converse.
    pub fn are_apart_from(&self, holder: StateId) -> bool {
        if let Ranking::Rounds(partition) = self.ranking
            && !self.blocks.is_empty()
        {
            return !self
                .blocks
                .contains(&partition.block_in(holder, self.depth));
        }
        let mut others = self.states.iter();
        others.all(|&other| self.ranking.are_apart(holder, other, self.depth))
    }
}

impl<'a> Ranking<'a> {
    /// `None` if the engine did not tell `holder` from `other`.
    fn rank(self, holder: StateId, other: StateId) -> Option<u32> {
        match self {
            Ranking::Rounds(partition) => partition.separation(holder, other),
            Ranking::Game(simulation) => simulation.rank(holder, other),
        }
    }

    /// These states, ready to be held against many others at one depth.
    pub fn rivals(self, states: Vec<StateId>, depth: u32) -> Rivals<'a> {
        let mut blocks = FxHashSet::default();
        if let Ranking::Rounds(partition) = self
            && states.len() > FEW_RIVALS.get()
        {
            blocks.extend(states.iter().map(|&state| partition.block_in(state, depth)));
        }
        Rivals {
            ranking: self,
            depth,
            states,
            blocks,
        }
    }

    /// Whether a formula of at most this depth is known to hold in `holder` and fail in `other`.
    fn are_apart(self, holder: StateId, other: StateId, depth: u32) -> bool {
        self.rank(holder, other).is_some_and(|rank| rank <= depth)
    }

    /// The depth that tells each of `holders` from each of `others`. Neither may be empty.
    pub fn depth(self, holders: &[StateId], others: &[StateId]) -> u32 {
        debug_assert!(!holders.is_empty() && !others.is_empty());
        let mut depth = 0;
        for &holder in holders {
            for &other in others {
                depth = depth.max(self.rank(holder, other).unwrap_or(u32::MAX));
            }
        }
        depth
    }

    /// One state of each kind that formulas of this depth can tell apart, in order.
    pub fn representatives(self, mut states: Vec<StateId>, depth: u32) -> Vec<StateId> {
        states.sort_unstable();
        states.dedup();
        if let Ranking::Rounds(partition) = self {
            let mut seen = FxHashSet::default();
            states.retain(|&state| seen.insert(partition.block_in(state, depth)));
        }
        states
    }
}
