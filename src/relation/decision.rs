//! What a comparison finds: the verdict, and what an explanation or a proof is made from.

use super::antichain::Counterexample;
use super::partition::Partition;
use super::question::Side;
use super::simulation::Simulation;
use crate::lts::{Lts, StateId, Strength};

/// What an engine found, on a system that stands in for the two.
pub(crate) struct Decision {
    /// For each state of the two systems, its stand-in. Empty when that is the state itself.
    pub stand_in: Vec<StateId>,
    pub grounds: Grounds,
    /// An initial state that has no related one on the other side. With none, the relation holds.
    pub unmatched: Option<(Side, StateId)>,
}

/// An engine's work, with the system of stand-ins that it was done on.
pub(crate) enum Grounds {
    /// Rounds that are depths of formulas, strong or weak.
    Levels(Lts, Partition, Strength),
    /// Inductive branching signatures, on a system without silent cycles.
    Branching(Lts, Partition),
    /// The pairs that a simulation game won and lost.
    Simulation(Box<Simulation>),
    /// Traces or failures are included.
    Inclusion,
    /// They are not included.
    Counterexample(Lts, Counterexample),
}

impl Decision {
    /// The stand-in of `state`.
    pub fn image(&self, state: StateId) -> StateId {
        image(&self.stand_in, state)
    }

    pub fn images(&self, states: &[StateId]) -> Vec<StateId> {
        states.iter().map(|&state| self.image(state)).collect()
    }
}

/// The stand-in of `state`, in a table such as [`Decision::stand_in`].
pub(super) fn image(stand_in: &[StateId], state: StateId) -> StateId {
    stand_in.get(state.index()).copied().unwrap_or(state)
}
