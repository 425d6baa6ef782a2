//! `munu play` in the terminal.

use serde_json::json;

use super::prompt::{Lines, Typed};
use super::terminal::Terminal;
use crate::base::Result;
use crate::command::play::Play;
use crate::command::{Report, Session, Status, painted, table};
use crate::explain::game::{Board, Spot};
use crate::explain::play::Game;
use crate::formula::Player;

/// The status is that of the verdict, whoever wins the play.
pub(super) fn run(args: &Play, session: &Session, terminal: &Terminal) -> Result<Report> {
    args.with_board(session, |board| {
        terminal.warn(session);
        let winner = board.prospect(Spot::Start).0;
        let status = Status::of(winner == Player::Defender);
        if !args.strategy && !terminal.json {
            converse(Game::new(board, args.user()), terminal);
            return super::done(status);
        }
        let rows = board.strategy();
        let json = json!({ "winner": winner.to_string(), "strategy": Vec::from_iter(rows.iter().map(|row| json!({ "position": row.0, "move": row.1 }))) });
        let rows = Vec::from_iter([("position".into(), "move".into())].into_iter().chain(rows).map(|(position, next)| vec![position, next]));
        Report { status, text: format!("the {} wins with this strategy\n\n{}", winner, table(&rows)), json }
    })
}

fn converse(mut game: Game, terminal: &Terminal) {
    let (mut lines, mut told, board) = (Lines::new(), 0, game.board);
    let aims = match board {
        Board::Comparison { .. } => {
            "The attacker takes a step on one side, and the defender must match it on the other."
        }
        Board::Formula { .. } => {
            "The defender picks at `or` and diamonds, the attacker at `and` and boxes."
        }
    };
    terminal.print(&format!(
        "You are the {}. {aims}\nType a number, `undo`, `hint` or `quit`.\n",
        game.user.to_string()
    ));
    loop {
        for (mover, text, _) in &game.log[told.min(game.log.len())..] {
            terminal.print(&format!(
                "{} {text}\n",
                if *mover == game.user {
                    "you: "
                } else {
                    "munu:"
                }
            ));
        }
        told = game.log.len();
        if let Some((winner, reason)) = game.ending() {
            return terminal.print(&format!(
                "\n{}: {reason}\n",
                painted(winner == game.user, &format!("{} wins", winner))
            ));
        }
        let moves = board.moves(game.spot());
        let menu = String::from_iter(
            (1..)
                .zip(&moves)
                .map(|(number, (text, _))| format!("  {number}. {text}\n")),
        );
        terminal.print(&format!("\n{}\n{menu}", board.describe(game.spot())));
        let line = match lines.read("> ", ["undo", "hint", "quit"].map(String::from).into()) {
            Typed::Line(line) => Some(line),
            Typed::Interrupt => continue,
            Typed::End => None,
        };
        let remark = match line.as_deref().map(str::trim) {
            None | Some("quit" | "q") => {
                return terminal.print(&format!(
                    "stopped; from here the {} has a winning strategy\n",
                    board.prospect(game.spot()).0.to_string()
                ));
            }
            Some("undo" | "u") if game.undo() => continue,
            Some("undo" | "u") => "there is no move to take back".into(),
            Some("hint" | "h") if board.prospect(game.spot()).0 == game.user => {
                format!("move {} wins", board.best(game.spot()) + 1)
            }
            Some("hint" | "h") => {
                format!(
                    "every move loses; {} holds out longest",
                    board.best(game.spot()) + 1
                )
            }
            Some(number)
                if number
                    .parse::<usize>()
                    .is_ok_and(|number| game.choose(number.wrapping_sub(1))) =>
            {
                continue;
            }
            Some(_) => format!(
                "type a number from 1 to {}, `undo`, `hint` or `quit`",
                moves.len()
            ),
        };
        terminal.print(&format!("{remark}\n"));
    }
}
