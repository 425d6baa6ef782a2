//! The states in which a proposition holds.
//!
//! A model may have a proposition for each state, as with `at(n)`. A bit vector for each would be
//! quadratic, so few states are kept as a list.

use super::state::StateId;
use super::state_set::StateSet;

/// A listed state takes as much room as this many bits.
const BITS_PER_LISTED: usize = 32;

#[derive(Clone, Debug)]
pub(crate) enum Holders {
    /// In order, with the number of all states.
    Few(Vec<StateId>, usize),
    Many(StateSet),
}

impl Holders {
    /// None of `size` states.
    pub fn none(size: usize) -> Holders {
        Holders::Few(Vec::new(), size)
    }

    pub fn of(size: usize, mut states: Vec<StateId>) -> Holders {
        if states.len() * BITS_PER_LISTED > size {
            return Holders::Many(StateSet::of(size, states));
        }
        states.sort_unstable();
        states.dedup();
        Holders::Few(states, size)
    }

    /// Adds a state that is no earlier than any so far.
    pub fn push(&mut self, state: StateId) {
        match self {
            Holders::Many(set) => _ = set.insert(state),
            Holders::Few(states, _) if states.last() == Some(&state) => {}
            Holders::Few(states, size) => {
                debug_assert!(states.last() < Some(&state));
                states.push(state);
                if states.len() * BITS_PER_LISTED > *size {
                    *self = Holders::Many(self.to_set());
                }
            }
        }
    }

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        match self {
            Holders::Few(states, _) => states.binary_search(&state).is_ok(),
            Holders::Many(set) => set.contains(state),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// In order.
    pub fn iter(&self) -> impl Iterator<Item = StateId> {
        let (few, many) = match self {
            Holders::Few(states, _) => (&states[..], None),
            Holders::Many(set) => (&[][..], Some(set)),
        };
        few.iter()
            .copied()
            .chain(many.into_iter().flat_map(StateSet::iter))
    }

    pub fn to_set(&self) -> StateSet {
        match self {
            Holders::Few(states, size) => StateSet::of(*size, states.iter().copied()),
            Holders::Many(set) => set.clone(),
        }
    }
}
