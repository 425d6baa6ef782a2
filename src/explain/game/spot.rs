//! The places where a play can be, in either game.

use crate::engine::explicit::Position;
use crate::lts::{StateId, Step};
use crate::relation::Side;
use crate::relation::rules::Pair;

/// A position of a game, with those at which the initial states are picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spot {
    /// The attacker picks an initial state.
    Start,
    /// The defender picks an initial state of the other system.
    Picked(StateId),
    /// The attacker picks a step of one of the two states.
    Pair(Pair),
    /// The defender answers the step that this side of the pair took.
    Challenge(Pair, Side, Step),
    /// A subformula in a state.
    Formula(Position),
}

impl Spot {
    /// The states that are on the board, in order.
    pub(super) fn states(self) -> Vec<StateId> {
        let mut states = match self {
            Spot::Start => Vec::new(),
            Spot::Picked(state) | Spot::Formula(Position { state, .. }) => vec![state],
            Spot::Pair(pair) => pair.into(),
            Spot::Challenge(pair, side, step) => vec![step.state(), pair[side.other() as usize]],
        };
        states.sort_unstable();
        states
    }
}

/// A step is told in about so many characters, which leaves room for its number and its side.
pub(super) const LONGEST_MOVE: usize = 84;

/// A move in words, and where it leads.
pub(super) type Offer = (String, Spot);
