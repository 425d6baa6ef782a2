//! All that is known about a comparison that failed.

use crate::base::limits::Budget;
use crate::lts::{Lts, StateId};
use crate::relation::{Decision, Relation, Side, Sides};

/// Two systems, and an engine's finding that they are not related.
pub(crate) struct Refutation<'a> {
    /// The left and the right, each by itself.
    pub models: &'a [Lts; 2],
    pub sides: &'a Sides,
    pub relation: Relation,
    pub decision: &'a Decision,
    /// The side that `state` belongs to.
    pub side: Side,
    /// An initial state that is related to none of the other side.
    pub state: StateId,
    pub budget: &'a Budget,
}

impl Refutation<'_> {
    /// The initial states of the side that cannot match `state`.
    pub fn rivals(&self) -> &[StateId] {
        &self.sides.initial[self.side.other() as usize]
    }
}
