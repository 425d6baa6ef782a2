//! A game on the page. The page keeps the user's moves, and each request plays them again.

use serde_json::{Value, json};

use super::pictures::picture;
use crate::base::Result;
use crate::explain::game::Board;
use crate::explain::play::Game;
use crate::lts::StateId;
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
    let ending = game.ending();
    let moves = if ending.is_none() {
        offered_moves(game)
    } else {
        Vec::new()
    };
    let log = game
        .log
        .iter()
        .map(|logged| json!({ "player": logged.mover.to_string(), "text": logged.text }));

    json!({
        "user": game.user.to_string(),
        "position": game.board.describe(game.spot()),
        "boards": pictures(game),
        "moves": moves,
        "hint": game.board.best(game.spot()),
        "log": log.collect::<Value>(),
        "ending": ending.map(|(winner, reason)| json!({ "winner": winner.to_string(), "reason": reason })),
    })
}

/// A picture of each model, around its state in the play.
fn pictures(game: &Game) -> Vec<Value> {
    let board = game.board;
    let (lts, starts) = match board {
        Board::Comparison { rules, .. } => (&rules.sides.lts, rules.sides.initial.to_vec()),
        Board::Formula { arena, .. } => (arena.lts, vec![arena.lts.initial.clone()]),
    };

    let mut pictures = Vec::new();
    for (index, initial) in starts.into_iter().enumerate() {
        let mut own = lts.clone();
        own.initial = initial;
        let here = board
            .states(game.spot())
            .into_iter()
            .find(|&state| picture_of(state, board) == index);
        pictures.push(
            json!({ "picture": picture(&own, here, None), "state": here.map(StateId::index) }),
        );
    }
    pictures
}

/// Which of the pictures shows this state.
fn picture_of(state: StateId, board: &Board) -> usize {
    match board {
        Board::Comparison { rules, .. } => rules.sides.side_of(state) as usize,
        Board::Formula { .. } => 0,
    }
}

fn offered_moves(game: &Game) -> Vec<Value> {
    let board = game.board;
    let mut moves = Vec::new();
    for (text, next) in board.moves(game.spot()) {
        let target = board.target(game.spot(), next);
        moves.push(json!({
            "text": text,
            "board": target.map(|state| picture_of(state, board)),
            "to": target.map(StateId::index),
        }));
    }
    moves
}
