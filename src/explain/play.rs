//! A play of a game, with undo. No input or output happens here.

use super::game::{Board, Spot};
use crate::formula::Player;

/// A play between the user and munu.
pub(crate) struct Game<'a> {
    pub board: &'a Board<'a>,
    pub user: Player,
    play: Vec<Spot>,
    /// Who moved and how, with the length of the play before.
    pub log: Vec<(Player, String, usize)>,
}

impl<'a> Game<'a> {
    /// Unless told otherwise, the user gets the side that loses.
    pub fn new(board: &'a Board<'a>, user: Option<Player>) -> Self {
        let user = user.unwrap_or_else(|| board.prospect(Spot::Start).0.opponent());
        let mut game = Game {
            board,
            user,
            play: vec![Spot::Start],
            log: Vec::new(),
        };
        game.respond();
        game
    }

    pub fn spot(&self) -> Spot {
        self.play[self.play.len() - 1]
    }

    pub fn ending(&self) -> Option<(Player, String)> {
        self.board.ending(&self.play)
    }

    fn advance(&mut self, index: usize) {
        let spot = self.spot();
        let (text, next) = self.board.moves(spot).swap_remove(index);
        self.log.extend(
            (!self.board.is_automatic(spot))
                .then(|| (self.board.owner(spot), text, self.play.len())),
        );
        self.play.push(next);
    }

    fn respond(&mut self) {
        while self.ending().is_none()
            && (self.board.owner(self.spot()) != self.user || self.board.is_automatic(self.spot()))
        {
            self.advance(self.board.best(self.spot()));
        }
    }

    /// Makes the user's move, if there is one with this index, and then munu's.
    pub fn choose(&mut self, index: usize) -> bool {
        let legal = self.ending().is_none() && index < self.board.moves(self.spot()).len();
        if legal {
            self.advance(index);
            self.respond();
        }
        legal
    }

    /// Takes back the user's last move, if there is one.
    pub fn undo(&mut self) -> bool {
        let last = self.log.iter().rposition(|entry| entry.0 == self.user);
        last.inspect(|&last| {
            self.play.truncate(self.log[last].2);
            self.log.truncate(last);
        })
        .is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Budget;
    use crate::engine::explicit::Wanted;
    use crate::relation::{Question, Sides};
    use crate::{Formula, Relation, testing};

    fn winner_of_a_random_play(board: &Board, rng: &mut fastrand::Rng) -> Player {
        let mut game = Game::new(board, None);
        while game.ending().is_none() {
            assert!(game.choose(rng.usize(0..board.moves(game.spot()).len())));
            if rng.u8(0..5) == 0 {
                assert!(game.undo());
            }
        }
        game.ending().unwrap().0
    }

    #[test]
    fn munu_wins_every_game_on_the_side_of_the_verdict() {
        testing::for_seeds(300, |rng| {
            let ((left, right), budget) = (testing::similar_pair(rng, 4), Budget::default());
            let sides = Sides::new(&left, &right).unwrap();
            for relation in [
                Relation::Bisim,
                Relation::WeakBisim,
                Relation::Sim,
                Relation::WeakSim,
            ] {
                let board = Board::comparison(
                    &sides,
                    Question {
                        relation,
                        below: None,
                    },
                    &budget,
                )
                .unwrap();
                assert_eq!(
                    winner_of_a_random_play(&board, rng),
                    Player::winner(crate::compare(&left, &right, relation).unwrap().holds())
                );
            }
            let checked = crate::engine::explicit::check(
                &Formula::parse(&testing::property(rng)).unwrap(),
                &left,
                Wanted::default(),
                &budget,
            )
            .unwrap();
            assert_eq!(
                winner_of_a_random_play(&Board::formula(&checked, &budget).unwrap(), rng),
                Player::winner(checked.holds)
            );
        });
    }
}
