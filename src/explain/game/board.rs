//! One interface to both games, solved in advance: whose turn it is, the moves, and the best of
//! them.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::distances::Graph;
use super::spot::{Offer, Spot};
use super::{comparison, formula};
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::base::{Error, Result};
use crate::engine::explicit::{Arena, Checked, Position, Solution, Wanted};
use crate::formula::Player;
#[cfg(feature = "page")]
use crate::lts::StateId;
use crate::relation::rules::{Approximations, Rules};
use crate::relation::{Question, Relation, Side, Sides};

/// A game, with its winner at every spot that a play can reach.
pub(crate) enum Board<'a> {
    /// A simulation or bisimulation game.
    Comparison {
        rules: Rules<'a>,
        /// The sides on which the attacker may pick the first state.
        lower: Vec<Side>,
        /// The pairs that the attacker wins, each with the rounds that it takes.
        falls: Approximations,
    },
    /// The model-checking game.
    Formula {
        arena: Arena<'a>,
        solution: Solution,
        /// The positions from which the winner can end the game, numbered by how many steps that
        /// takes.
        distances: FxHashMap<Position, u32>,
    },
}

/// What a move comes to for the player who makes it. The best comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Outlook {
    WinsIn(u32),
    WinsEndlessly,
    LosesEndlessly,
    LosesIn(Reverse<u32>),
}

impl<'a> Board<'a> {
    /// The game that decides `question`.
    pub fn comparison(sides: &'a Sides, question: Question, budget: &Budget) -> Result<Self> {
        let relation = question.relation;
        if !relation.is_simulation() && !matches!(relation, Relation::Bisim | Relation::WeakBisim) {
            let error = Error::input(format!("munu has no game for {relation}"));
            return Err(error.help("use bisim, weak-bisim, sim, weak-sim or ready-sim"));
        }

        let rules = Rules::new(sides, relation)?;
        let lower = comparison::opening_sides(sides, question);
        let falls = rules.approximate(comparison::opening_pairs(sides, &lower), budget)?;
        Ok(Board::Comparison {
            rules,
            lower,
            falls,
        })
    }

    /// The game of a formula that has been checked. It is solved anew for all positions, since a
    /// user may stray from those that the verdict needed.
    pub fn formula(checked: &'a Checked, budget: &Budget) -> Result<Self> {
        let arena = checked.arena();
        let graph = Graph::explore(arena, budget)?;
        let wanted = Wanted {
            all_states: true,
            strategy: true,
        };
        let solution = Solution::of(arena, graph.positions(), wanted, budget)?;
        let distances = graph.distances(arena, &solution);
        Ok(Board::Formula {
            arena,
            solution,
            distances,
        })
    }

    /// Whose turn it is. Where the game is over, that is the loser's.
    pub fn owner(&self, spot: Spot) -> Player {
        match (self, spot) {
            (Board::Formula { arena, .. }, Spot::Formula(position)) => arena.owner(position),
            (Board::Comparison { rules, .. }, Spot::Pair(pair)) if !rules.agree(pair) => {
                Player::Defender
            }
            (_, Spot::Picked(_) | Spot::Challenge(..)) => Player::Defender,
            _ => Player::Attacker,
        }
    }

    /// Each move in words, with where it leads.
    pub fn moves(&self, spot: Spot) -> Vec<Offer> {
        match (self, spot) {
            (Board::Comparison { rules, lower, .. }, _) => comparison::moves(rules, lower, spot),
            (Board::Formula { arena, .. }, Spot::Formula(at)) => formula::moves(*arena, at),
            (Board::Formula { arena, .. }, _) => formula::openings(*arena),
        }
    }

    /// The states on the board: one for a formula, else those of the left and the right that are
    /// known.
    #[cfg(feature = "page")]
    pub fn states(&self, spot: Spot) -> Vec<StateId> {
        spot.states()
    }

    /// The state that a move from `spot` to `next` steps into, if it is a step or a choice of
    /// start.
    #[cfg(feature = "page")]
    pub fn target(&self, spot: Spot, next: Spot) -> Option<StateId> {
        if let (Board::Formula { arena, .. }, Spot::Formula(at)) = (self, spot)
            && !formula::is_modal(*arena, at)
        {
            return None;
        }

        match (spot, next) {
            (Spot::Challenge(_, side, _), Spot::Pair(pair)) => Some(pair[side.other() as usize]),
            (_, Spot::Challenge(.., step)) => Some(step.state()),
            (_, Spot::Picked(state) | Spot::Pair([_, state])) => Some(state),
            (_, Spot::Formula(position)) => Some(position.state),
            (_, Spot::Start) => None,
        }
    }

    /// The spot in words.
    pub fn describe(&self, spot: Spot) -> String {
        match (self, spot) {
            (_, Spot::Start) => "the start".into(),
            (Board::Comparison { rules, .. }, _) => comparison::describe(rules.sides, spot),
            (Board::Formula { arena, .. }, Spot::Formula(at)) => formula::describe(*arena, at),
            (Board::Formula { .. }, _) => String::new(),
        }
    }

    /// Who wins from here, and a measure of how long that takes where the game can be forced to
    /// end.
    pub fn prospect(&self, spot: Spot) -> (Player, Option<u32>) {
        match (self, spot) {
            (
                Board::Formula {
                    solution,
                    distances,
                    ..
                },
                Spot::Formula(at),
            ) => {
                let winner = solution.winner(at).unwrap_or(Player::Defender);
                (winner, distances.get(&at).copied())
            }
            (Board::Comparison { falls, .. }, Spot::Pair(pair)) => match falls.fall(pair) {
                Some((round, _)) => (Player::Attacker, Some(round)),
                None => (Player::Defender, None),
            },
            // Any other spot is at most two moves before one of those.
            _ => match self.moves(spot).get(self.best(spot)) {
                Some(&(_, next)) => self.prospect(next),
                None => (self.owner(spot).opponent(), Some(0)),
            },
        }
    }

    /// The index of the move to the quickest win, or else to the longest resistance.
    pub fn best(&self, spot: Spot) -> usize {
        let moves = self.moves(spot);
        let best = if let Some(chosen) = self.endless_win(spot) {
            moves.iter().position(|&(_, next)| next == chosen)
        } else {
            let owner = self.owner(spot);
            (0..moves.len()).min_by_key(|&index| self.outlook(owner, moves[index].1))
        };
        best.unwrap_or(0)
    }

    /// The winner's move in a formula's game that cannot be forced to end. There it is not enough
    /// to stay among the positions that are won: the right fixpoint must recur.
    fn endless_win(&self, spot: Spot) -> Option<Spot> {
        let Board::Formula {
            arena,
            solution,
            distances,
        } = self
        else {
            return None;
        };
        let Spot::Formula(position) = spot else {
            return None;
        };
        if distances.contains_key(&position) {
            return None;
        }
        let chosen = solution.choice(*arena, position)?;
        Some(Spot::Formula(chosen.to))
    }

    fn outlook(&self, mover: Player, next: Spot) -> Outlook {
        let (winner, length) = self.prospect(next);
        match length {
            Some(length) if winner == mover => Outlook::WinsIn(length),
            None if winner == mover => Outlook::WinsEndlessly,
            None => Outlook::LosesEndlessly,
            Some(length) => Outlook::LosesIn(Reverse(length)),
        }
    }

    /// The winner and the reason, if the play is over.
    pub(in crate::explain) fn ending(&self, play: &[Spot]) -> Option<(Player, String)> {
        let (&last, before) = play.split_last()?;
        if let Some(first) = before.iter().position(|&spot| spot == last) {
            return self.judge_loop(&play[first..]);
        }
        if !self.moves(last).is_empty() {
            return None;
        }

        let winner = self.owner(last).opponent();
        let reason = match last {
            Spot::Pair(_) if winner == Player::Attacker => {
                "the two states differ in their propositions".into()
            }
            Spot::Pair(_) => "the attacker has no step left".into(),
            Spot::Formula(_) => {
                let truth = winner == Player::Defender;
                format!("{} is {truth}", self.describe(last))
            }
            _ => "the defender has no answer".into(),
        };
        Some((winner, reason))
    }

    /// Who wins by going round `cycle` for ever, and why.
    fn judge_loop(&self, cycle: &[Spot]) -> Option<(Player, String)> {
        match self {
            Board::Formula { arena, .. } => formula::judge_loop(*arena, cycle),
            Board::Comparison { .. } => {
                let reason = "this position has come before, so the defender can answer for ever";
                Some((Player::Defender, reason.into()))
            }
        }
    }

    /// For each position that the winner's plays reach and where the winner has a choice to make:
    /// it, and the move.
    pub fn strategy(&self) -> Vec<(String, String)> {
        let (winner, _) = self.prospect(Spot::Start);
        let mut reached = Interner::default();
        reached.intern(Spot::Start);

        let mut rows = Vec::new();
        let mut done = 0;
        while let Some(&spot) = reached.values().get(done) {
            done += 1;
            let mut moves = self.moves(spot);
            if self.owner(spot) == winner && !moves.is_empty() {
                let (text, next) = moves.swap_remove(self.best(spot));
                if !self.is_automatic(spot) {
                    rows.push((self.describe(spot), text));
                }
                reached.intern(next);
            } else {
                for (_, next) in moves {
                    reached.intern(next);
                }
            }
        }
        rows
    }

    /// Whether there is nothing to choose and nothing to see.
    pub(in crate::explain) fn is_automatic(&self, spot: Spot) -> bool {
        let takes_no_step = match (self, spot) {
            (Board::Formula { arena, .. }, Spot::Formula(at)) => !formula::is_modal(*arena, at),
            _ => matches!(spot, Spot::Start | Spot::Picked(_)),
        };
        takes_no_step && self.moves(spot).len() == 1
    }
}
