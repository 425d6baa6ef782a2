//! How soon two states can be told apart, as an engine recorded it.

use rustc_hash::FxHashSet;

use crate::lts::StateId;
use crate::relation::{Partition, Simulation};

/// The source of ranks. A pair of rank `k` is told apart by a formula of modal depth `k`.
#[derive(Clone, Copy)]
pub(super) enum Ranking<'a> {
    /// The round of a refinement that separated the pair.
    Rounds(&'a Partition),
    /// A number of rounds in which the attacker wins the simulation game.
    Game(&'a Simulation),
}

impl Ranking<'_> {
    /// `None` if the engine did not tell `holder` from `other`.
    fn rank(self, holder: StateId, other: StateId) -> Option<u32> {
        match self {
            Ranking::Rounds(partition) => partition.separation(holder, other),
            Ranking::Game(simulation) => simulation.rank(holder, other),
        }
    }

    /// Whether a formula of at most this depth is known to hold in `holder` and fail in `other`.
    pub fn are_apart(self, holder: StateId, other: StateId, depth: u32) -> bool {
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
