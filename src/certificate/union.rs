//! Two systems as one, so that both spell each label alike.

use crate::lts::{Lts, StateId};
use crate::relation::Side;

/// A disjoint union, with the states of the left system first.
pub(super) struct Union {
    pub lts: Lts,
    left_initial_count: usize,
}

impl Union {
    pub fn of([left, right]: [&Lts; 2]) -> Self {
        Union {
            lts: left.union(right),
            left_initial_count: left.initial.len(),
        }
    }

    /// The initial states of one side, as states of the union.
    pub fn initial(&self, side: Side) -> &[StateId] {
        let (left, right) = self.lts.initial.split_at(self.left_initial_count);
        match side {
            Side::Left => left,
            Side::Right => right,
        }
    }
}
