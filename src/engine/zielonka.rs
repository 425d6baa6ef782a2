//! Who wins a parity game, by Zielonka's recursion (1998) over whole sets of positions.
//!
//! Take the outermost level of a subgame, and the player whom it favours. Remove all from which
//! that player can force a visit to the level, and solve the rest. If the opponent wins nothing
//! there, the player wins the whole subgame. Otherwise the opponent's part, with all that the
//! opponent can force into it, is the opponent's in the subgame too: remove it, and start again.
//!
//! Like Emerson and Lei's iteration, this restarts an inner fixpoint only when an outer one of the
//! other sign changed. A game with one level takes one attraction. With more, the cost is
//! exponential in their number at worst, so the recursion gives up when its [`Patience`] ends.
//!
//! Invariant: in a subgame, every position has a move within it, and none has an exit that its
//! owner wins.

use super::regions::{Contest, Regions};
use crate::base::deep;
use crate::formula::Player;

/// How much work one game may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patience {
    /// Attractions in all.
    pub attractions: usize,
    /// Restarts of one level. Many mean that it peels off one loop at a time, which a solver that
    /// knows strongly connected components does better.
    pub restarts: usize,
}

/// The positions that the defender wins, or `None` if `patience` ends first.
pub(crate) fn solve<G: Regions>(game: &G, patience: Patience) -> Option<G::Set> {
    let mut open = game.everything();
    match game.levels() {
        // Every endless play is the defender's, so the attacker has to force an end.
        [Player::Defender] => {
            force_an_end(game, Player::Attacker, &mut open);
            Some(open)
        }
        // No endless play is the defender's.
        [] | [Player::Attacker] => Some(force_an_end(game, Player::Defender, &mut open)),
        _ => {
            force_an_end(game, Player::Attacker, &mut open);
            let mut defended = force_an_end(game, Player::Defender, &mut open);

            // Nobody gains any more by an exit, so what is open is a subgame.
            let mut recursion = Recursion {
                game,
                patience,
                attractions: 0,
            };
            game.unite(&mut defended, &recursion.solve(open, 0)?);
            Some(defended)
        }
    }
}

/// Takes out of `open`, and returns, the positions that `player` wins in finitely many moves.
fn force_an_end<G: Regions>(game: &G, player: Player, open: &mut G::Set) -> G::Set {
    let mut won = game.nothing();
    game.attract(Contest {
        player,
        open,
        won: &mut won,
    });
    won
}

struct Recursion<'a, G> {
    game: &'a G,
    patience: Patience,
    /// An upper bound on those made so far.
    attractions: usize,
}

impl<G: Regions> Recursion<'_, G> {
    /// Where the defender wins `subgame`, which meets no level before `first_level`.
    fn solve(&mut self, mut subgame: G::Set, first_level: usize) -> Option<G::Set> {
        let game = self.game;
        let mut defended = game.nothing();

        for _ in 0..self.patience.restarts {
            self.attractions += 2;
            if self.attractions >= self.patience.attractions {
                return None;
            }

            let mut levels = first_level..game.levels().len();
            let Some(top) = levels.find(|&level| game.meets_level(&subgame, level)) else {
                debug_assert!(game.is_empty(&subgame), "every cycle passes a fixpoint");
                return Some(defended);
            };
            let player = game.levels()[top];

            let mut lost = self.lost_below(&subgame, top)?;
            if game.is_empty(&lost) {
                if player == Player::Defender {
                    game.unite(&mut defended, &subgame);
                }
                return Some(defended);
            }

            game.subtract(&mut subgame, &lost);
            game.attract(Contest {
                player: player.opponent(),
                open: &mut subgame,
                won: &mut lost,
            });
            if player == Player::Attacker {
                game.unite(&mut defended, &lost);
            }
        }
        None
    }

    /// What the player favoured by `top`, the outermost level of `subgame`, loses among the
    /// positions from which that player cannot force a visit to it.
    fn lost_below(&mut self, subgame: &G::Set, top: usize) -> Option<G::Set> {
        let game = self.game;
        let player = game.levels()[top];
        if !self.has_level_for(player.opponent(), subgame, top + 1) {
            game.stay(player, subgame);
            return Some(game.nothing());
        }

        let mut rest = subgame.clone();
        let mut visiting = game.take_level(&mut rest, top);
        game.attract(Contest {
            player,
            open: &mut rest,
            won: &mut visiting,
        });

        let defended = deep(|| self.solve(rest.clone(), top + 1))?;
        if player == Player::Attacker {
            return Some(defended);
        }
        game.subtract(&mut rest, &defended);
        Some(rest)
    }

    /// Whether `subgame` meets a level, from `first_level` on, that favours `player`.
    fn has_level_for(&self, player: Player, subgame: &G::Set, first_level: usize) -> bool {
        let levels = self.game.levels();
        (first_level..levels.len())
            .any(|level| levels[level] == player && self.game.meets_level(subgame, level))
    }
}
