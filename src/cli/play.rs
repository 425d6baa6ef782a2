//! `munu play` in the terminal.

use serde_json::{Value, json};

use super::game::PlayCommand;
use super::lines::{Lines, Typed};
use super::report::Report;
use super::terminal::Terminal;
use crate::base::Result;
use crate::explain::game::{Board, Spot};
use crate::explain::play::Game;
use crate::formula::Player;
use crate::print::layout::{Palette, WIDTH, table, wrapped};
use crate::query::ask::{Session, Status};

/// The status is that of the verdict, whoever wins the play.
pub(super) fn run(
    args: PlayCommand,
    session: &Session,
    terminal: &Terminal,
) -> Result<Box<dyn Report>> {
    let only_strategy = args.strategy || terminal.json;
    let play = args.into_game()?;

    play.with_board(session, |board| -> Box<dyn Report> {
        terminal.warn(session);
        let (winner, _) = board.prospect(Spot::Start);
        if only_strategy {
            return Box::new(Strategy {
                winner,
                moves: board.strategy(),
            });
        }

        Conversation::new(Game::new(board, play.user), terminal).run();
        Box::new(Status::of(winner == Player::Defender))
    })
}

struct Strategy {
    winner: Player,
    /// Each position with the move to make there.
    moves: Vec<(String, String)>,
}

impl Report for Strategy {
    fn status(&self) -> Status {
        Status::of(self.winner == Player::Defender)
    }

    fn text(&self) -> String {
        let mut rows = vec![vec!["position".into(), "move".into()]];
        for (position, next) in &self.moves {
            rows.push(vec![position.clone(), next.clone()]);
        }
        format!(
            "the {} wins with this strategy\n\n{}",
            self.winner,
            table(&rows)
        )
    }

    fn json(&self) -> Option<Value> {
        let moves = self
            .moves
            .iter()
            .map(|(position, next)| json!({ "position": position, "move": next }));
        Some(json!({ "winner": self.winner.to_string(), "strategy": moves.collect::<Value>() }))
    }
}

/// A play against the user.
struct Conversation<'a> {
    game: Game<'a>,
    terminal: &'a Terminal,
    lines: Lines,
    /// How many entries of the game's log have been shown.
    told: usize,
}

impl<'a> Conversation<'a> {
    fn new(game: Game<'a>, terminal: &'a Terminal) -> Self {
        Conversation {
            game,
            terminal,
            lines: Lines::new(),
            told: 0,
        }
    }

    fn run(&mut self) {
        self.greet();
        loop {
            self.tell_new_moves();
            if let Some((winner, reason)) = self.game.ending() {
                let verdict =
                    Palette::Coloured.paint(winner == self.game.user, &format!("{winner} wins"));
                let text = wrapped(&format!("\n{verdict}: {reason}"), WIDTH);
                return self.terminal.print(&text);
            }

            self.offer_moves();
            match self
                .lines
                .read("> ", ["undo", "hint", "quit"].map(String::from).into())
            {
                Typed::Interrupt => {}
                Typed::Line(line) if !matches!(line.trim(), "quit" | "q") => self.obey(line.trim()),
                Typed::Line(_) | Typed::End => {
                    let favourite = self.favourite();
                    return self.terminal.print(&format!(
                        "stopped; from here the {favourite} has a winning strategy\n"
                    ));
                }
            }
        }
    }

    fn greet(&self) {
        let aims = match self.game.board {
            Board::Comparison { .. } => {
                "The attacker takes a step on one side, and the defender must match it on the other."
            }
            Board::Formula { .. } => {
                "The defender picks at `or` and diamonds, the attacker at `and` and boxes."
            }
        };
        let user = self.game.user;
        self.terminal.print(&format!(
            "You are the {user}.\n{aims}\nType a number, `undo`, `hint` or `quit`.\n"
        ));
    }

    fn tell_new_moves(&mut self) {
        for logged in self.game.log.iter().skip(self.told) {
            let who = if logged.mover == self.game.user {
                "you: "
            } else {
                "munu:"
            };
            self.terminal
                .print(&wrapped(&format!("{who} {}", logged.text), WIDTH));
        }
        self.told = self.game.log.len();
    }

    fn offer_moves(&self) {
        let spot = self.game.spot();
        let mut menu = format!("\n{}\n", self.game.board.describe(spot));
        for (number, (text, _)) in (1..).zip(self.game.board.moves(spot)) {
            menu += &format!("  {number}. {text}\n");
        }
        self.terminal.print(&wrapped(&menu, WIDTH));
    }

    /// Who can force a win from here.
    fn favourite(&self) -> Player {
        self.game.board.prospect(self.game.spot()).0
    }

    fn obey(&mut self, word: &str) {
        match word {
            "undo" | "u" => {
                if !self.game.undo() {
                    self.terminal.print("there is no move to take back\n");
                }
            }
            "hint" | "h" => self.hint(),
            _ => self.choose(word),
        }
    }

    fn hint(&self) {
        let best = self.game.board.best(self.game.spot()) + 1;
        if self.favourite() == self.game.user {
            self.terminal.print(&format!("move {best} wins\n"));
        } else {
            self.terminal
                .print(&format!("every move loses; {best} holds out longest\n"));
        }
    }

    fn choose(&mut self, word: &str) {
        if let Ok(number @ 1..) = word.parse::<usize>()
            && self.game.choose(number - 1)
        {
            return;
        }
        let moves = self.game.board.moves(self.game.spot()).len();
        self.terminal.print(&format!(
            "type a number from 1 to {moves}, `undo`, `hint` or `quit`\n"
        ));
    }
}
