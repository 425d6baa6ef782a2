//! What a comparison is given: two systems, and a question about them.

use std::fmt;

use super::kinds::Relation;
use crate::base::Result;
use crate::base::limits::check_numbering;
use crate::lts::{Lts, StateId};

/// One of the two systems in a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The first system: in a preorder, the implementation.
    Left,
    /// The second system: in a preorder, the specification.
    Right,
}

impl Side {
    pub(crate) fn other(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
        }
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Side::Left => f.pad("left"),
            Side::Right => f.pad("right"),
        }
    }
}

/// What is asked of two systems.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Question {
    pub relation: Relation,
    /// Only whether this side is below the other.
    pub below: Option<Side>,
}

impl Question {
    /// The sides that have to be below the other.
    pub fn lower_sides(self) -> Vec<Side> {
        match self.below {
            Some(side) if !self.relation.is_symmetric() => vec![side],
            _ => vec![Side::Left, Side::Right],
        }
    }
}

/// Two systems as one, the left one's states first.
pub(crate) struct Sides {
    pub lts: Lts,
    /// The initial states of the left system and of the right, as `lts` numbers them.
    pub initial: [Vec<StateId>; 2],
    /// How many states the left system has.
    pub left_states: usize,
}

impl Sides {
    pub fn new(left: &Lts, right: &Lts) -> Result<Sides> {
        let states = left.state_count() + right.state_count();
        let transitions = left.transition_count() + right.transition_count();
        check_numbering("the union of the two systems", states as u64, transitions)?;

        let lts = left.union(right);
        let (left_initial, right_initial) = lts.initial.split_at(left.initial.len());
        let initial = [left_initial.to_vec(), right_initial.to_vec()];
        Ok(Sides {
            lts,
            initial,
            left_states: left.state_count(),
        })
    }

    pub fn initial_of(&self, side: Side) -> &[StateId] {
        &self.initial[side as usize]
    }

    pub fn side_of(&self, state: StateId) -> Side {
        if state.index() < self.left_states {
            Side::Left
        } else {
            Side::Right
        }
    }
}
