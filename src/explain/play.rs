//! A play of a game, with undo. No input or output happens here.

use super::game::{Board, Spot};
use crate::formula::Player;

/// A play between the user and munu. Between calls it is over, or the user has a move to choose.
pub(crate) struct Game<'a> {
    pub board: &'a Board<'a>,
    pub user: Player,
    /// The spots so far, from the start. Never empty.
    play: Vec<Spot>,
    /// Automatic moves are left out.
    pub log: Vec<LoggedMove>,
}

/// Who moved, and how.
pub(crate) struct LoggedMove {
    pub mover: Player,
    pub text: String,
    /// The length of the play before it.
    length_before: usize,
}

impl<'a> Game<'a> {
    /// Unless told otherwise, the user gets the side that loses.
    pub fn new(board: &'a Board<'a>, user: Option<Player>) -> Self {
        let user = user.unwrap_or_else(|| {
            let (winner, _) = board.prospect(Spot::Start);
            winner.opponent()
        });

        let mut game = Game {
            board,
            user,
            play: vec![Spot::Start],
            log: Vec::new(),
        };
        game.respond();
        game
    }

    /// Where the play is.
    pub fn spot(&self) -> Spot {
        self.play[self.play.len() - 1]
    }

    /// The spots before and after a move of the log.
    #[cfg(feature = "page")]
    pub fn spots_of(&self, logged: &LoggedMove) -> (Spot, Spot) {
        (
            self.play[logged.length_before - 1],
            self.play[logged.length_before],
        )
    }

    /// The winner and the reason, if the play is over.
    pub fn ending(&self) -> Option<(Player, String)> {
        self.board.ending(&self.play)
    }

    /// Makes the user's move, if there is one with this index, and then munu's.
    pub fn choose(&mut self, index: usize) -> bool {
        if self.ending().is_some() || index >= self.board.moves(self.spot()).len() {
            return false;
        }
        self.advance(index);
        self.respond();
        true
    }

    /// Takes back the user's last move, if there is one.
    pub fn undo(&mut self) -> bool {
        let Some(last) = self
            .log
            .iter()
            .rposition(|logged| logged.mover == self.user)
        else {
            return false;
        };
        self.play.truncate(self.log[last].length_before);
        self.log.truncate(last);
        true
    }

    /// Makes munu's moves and the automatic ones, until the user has a choice or the play is over.
    fn respond(&mut self) {
        while self.ending().is_none() {
            let spot = self.spot();
            if self.board.owner(spot) == self.user && !self.board.is_automatic(spot) {
                return;
            }
            self.advance(self.board.best(spot));
        }
    }

    /// Makes the move with this index, whoever's turn it is.
    fn advance(&mut self, index: usize) {
        let spot = self.spot();
        let (text, next) = self.board.moves(spot).swap_remove(index);
        if !self.board.is_automatic(spot) {
            let mover = self.board.owner(spot);
            self.log.push(LoggedMove {
                mover,
                text,
                length_before: self.play.len(),
            });
        }
        self.play.push(next);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Budget;
    use crate::engine::explicit::{Wanted, check};
    use crate::relation::{Question, Sides};
    use crate::{Formula, Relation, testing};

    const RELATIONS: [Relation; 4] = [
        Relation::Bisim,
        Relation::WeakBisim,
        Relation::Sim,
        Relation::WeakSim,
    ];

    /// The user moves at random, and at times takes a move back.
    fn winner_of_a_random_play(board: &Board, rng: &mut fastrand::Rng) -> Player {
        let mut game = Game::new(board, None);
        loop {
            if let Some((winner, _)) = game.ending() {
                return winner;
            }
            let choices = board.moves(game.spot()).len();
            assert!(game.choose(rng.usize(0..choices)));
            if rng.u8(0..5) == 0 {
                assert!(game.undo());
            }
        }
    }

    #[test]
    fn munu_wins_every_game_on_the_side_of_the_verdict() {
        testing::for_seeds(300, |rng| {
            let budget = Budget::default();
            let (left, right) = testing::similar_pair(rng, 4);

            let sides = Sides::new(&left, &right).unwrap();
            for relation in RELATIONS {
                let question = Question {
                    relation,
                    below: None,
                };
                let board = Board::comparison(&sides, question, &budget).unwrap();
                let holds = crate::compare(&left, &right, relation).unwrap().holds();
                assert_eq!(winner_of_a_random_play(&board, rng), Player::winner(holds));
            }

            let formula = Formula::parse(&testing::property(rng)).unwrap();
            let checked = check(&formula, &left, Wanted::default(), &budget).unwrap();
            let board = Board::formula(&checked, &budget).unwrap();
            let winner = winner_of_a_random_play(&board, rng);
            assert_eq!(winner, Player::winner(checked.holds));
        });
    }
}
