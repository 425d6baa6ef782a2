//! The two players of every game.

use std::fmt;

use super::tree::{Mode, Sign};

/// A player of the game that decides a formula, or of the one that compares two states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Player {
    /// Claims that the formula holds, or that the two states are related.
    Defender,
    /// Denies it.
    Attacker,
}

impl Player {
    /// Who wins where a formula has this truth.
    pub fn winner(truth: bool) -> Player {
        if truth {
            Player::Defender
        } else {
            Player::Attacker
        }
    }

    /// Who picks: the defender at a disjunction or a diamond, the attacker at their duals.
    pub fn choosing(mode: Mode) -> Player {
        match mode {
            Mode::Any => Player::Defender,
            Mode::All => Player::Attacker,
        }
    }

    pub fn opponent(self) -> Player {
        match self {
            Player::Defender => Player::Attacker,
            Player::Attacker => Player::Defender,
        }
    }
}

impl Sign {
    /// Who wins a play that unfolds this fixpoint for ever.
    pub fn favours(self) -> Player {
        Player::winner(self == Sign::Greatest)
    }
}

impl fmt::Display for Player {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Player::Defender => "defender",
            Player::Attacker => "attacker",
        })
    }
}
