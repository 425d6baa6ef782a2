//! A game on the page. The page keeps the user's moves, and each request plays them again.

use serde_json::{Value, json};

use super::pictures::{caption_of, picture};
use super::window::Focus;
use crate::base::Result;
use crate::explain::game::{Board, Spot};
use crate::explain::play::Game;
use crate::lts::{Lts, StateId, StateSet};
use crate::query::ask::Session;
use crate::query::ask::game::Play;

pub(super) fn after_moves(play: &Play, moves: &[usize], session: &Session) -> Result<Value> {
    play.with_board(session, |board| {
        let mut game = Game::new(board, play.user);
        for &index in moves {
            game.choose(index);
        }
        position(&game)
    })
}

fn position(game: &Game) -> Value {
    let table = Table::of(game.board);
    let spot = game.spot();
    let ending = game.ending();

    let mut moves = Vec::new();
    if ending.is_none() {
        for (text, next) in game.board.moves(spot) {
            moves.push(table.describe_move(&text, (spot, next)));
        }
    }

    let mut log = Vec::new();
    for logged in &game.log {
        let mut entry = table.describe_move(&logged.text, game.spots_of(logged));
        entry["player"] = json!(logged.mover.to_string());
        log.push(entry);
    }

    json!({
        "user": game.user.to_string(),
        "position": game.board.describe(spot),
        "boards": table.pictures(spot),
        "moves": moves,
        "hint": game.board.best(spot),
        "log": log,
        "ending": ending.map(|(winner, reason)| json!({ "winner": winner.to_string(), "reason": reason })),
    })
}

/// The models of a game, each with its states under the numbers that they have in the other views.
struct Table<'a> {
    board: &'a Board<'a>,
    models: Vec<Lts>,
}

impl<'a> Table<'a> {
    fn of(board: &'a Board<'a>) -> Self {
        let mut models = Vec::new();
        match board {
            Board::Formula { arena, .. } => models.push(arena.lts.clone()),
            Board::Comparison { rules, .. } => {
                let both = &rules.sides.lts;
                let border = rules.sides.left_states;
                for own in [0..border, border..both.state_count()] {
                    let states = StateSet::of(both.state_count(), own.map(StateId::new));
                    models.push(both.part(&states, |_, _| true));
                }
            }
        }
        Table { board, models }
    }

    /// Which model has this state of the board, and its number there.
    fn home(&self, state: StateId) -> (usize, StateId) {
        match state.index().checked_sub(self.models[0].state_count()) {
            None => (0, state),
            Some(number) => (1, StateId::new(number)),
        }
    }

    /// A picture of each model, around its state at `spot`.
    fn pictures(&self, spot: Spot) -> Vec<Value> {
        let mut centres = vec![None; self.models.len()];
        for state in self.board.states(spot).into_iter().rev() {
            let (model, number) = self.home(state);
            centres[model] = Some(number);
        }

        let mut pictures = Vec::new();
        for (model, centre) in self.models.iter().zip(centres) {
            let drawing = picture(
                model,
                Focus {
                    centre,
                    depth: None,
                },
                None,
            );
            pictures.push(json!({ "picture": drawing, "state": centre.map(StateId::index) }));
        }
        pictures
    }

    fn describe_move(&self, text: &str, (spot, next): (Spot, Spot)) -> Value {
        let target = self.board.target(spot, next).map(|state| self.home(state));
        json!({
            "text": text,
            "board": target.map(|(model, _)| model),
            "to": target.map(|(_, number)| number.index()),
            "caption": target.map(|(model, number)| caption_of(number, &self.models[model])),
        })
    }
}
