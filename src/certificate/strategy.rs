//! Checks a strategy in the model-checking game: every play that follows it is won.
//!
//! A position is a subformula in a state. The defender moves at `or` and at diamonds, the attacker
//! at `and` and at boxes. A formula is true where the defender wins, and false where the attacker
//! does. The rules for winning are two, and each has its check:
//!
//! - Whoever cannot move loses. So the winner needs a move at each turn: [`Game::follow`].
//! - An endless play goes to the defender if the outermost fixpoint that it passes infinitely often
//!   is a greatest one, and else to the attacker: [`Plays::check_cycles`].
//!
//! The rules are stated here a second time, so that a fault in an engine's is not shared.

use rustc_hash::FxHashMap;

use super::format::{Flaw, Strategy};
use crate::base::graph::Components;
use crate::base::interner::Interner;
use crate::formula::Player;
use crate::formula::system::{Node, NodeId, System};
use crate::lts::{Lts, StateId};

/// Checks that `proof` shows `system` to have the truth that it claims in `lts`.
pub(crate) fn verify(lts: &Lts, system: &System, proof: &Strategy) -> Result<(), Flaw> {
    let game = Game {
        lts,
        system,
        winner: Player::winner(proof.truth),
        chosen: chosen_moves(proof),
    };

    let starts = game.starts(proof)?;
    let plays = Plays::explore(&game, starts)?;
    plays.check_cycles()
}

/// A subformula in a state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    node: NodeId,
    state: StateId,
}

impl Position {
    fn new(node: NodeId, state: StateId) -> Self {
        Position { node, state }
    }
}

/// For each position that the proof names, where the winner goes from it.
fn chosen_moves(proof: &Strategy) -> FxHashMap<Position, Position> {
    let mut chosen = FxHashMap::default();
    for &[node, state, next_node, next_state] in &proof.moves {
        let from = Position::new(NodeId(node), StateId(state));
        let to = Position::new(NodeId(next_node), StateId(next_state));
        chosen.insert(from, to);
    }
    chosen
}

/// Who moves in a position, and where to.
struct Turn {
    mover: Player,
    moves: Vec<Position>,
}

/// The game, with the player who is claimed to win it and that player's strategy.
struct Game<'a> {
    lts: &'a Lts,
    system: &'a System,
    winner: Player,
    chosen: FxHashMap<Position, Position>,
}

impl Game<'_> {
    /// A formula is true if it holds in every initial state, and false if it fails in one.
    fn starts(&self, proof: &Strategy) -> Result<Vec<Position>, Flaw> {
        let mut starts = Vec::new();
        for &state in &self.lts.initial {
            if proof.truth || state == StateId(proof.start) {
                starts.push(Position::new(self.system.root, state));
            }
        }

        if starts.is_empty() {
            return Err(format!(
                "the proof starts in state {}, which is not initial",
                proof.start
            ));
        }
        Ok(starts)
    }

    /// The rules of the game, one case an operator.
    fn turn(&self, position: Position) -> Result<Turn, Flaw> {
        let state = position.state;
        let mut moves = Vec::new();

        let mover = match self.system.node(position.node) {
            Node::Junction(mode, operands) => {
                for &operand in operands {
                    moves.push(Position::new(operand, state));
                }
                Player::choosing(*mode)
            }
            Node::Modal(mode, labels, body) if self.lts.is_explored(state) => {
                for step in self.lts.steps(state) {
                    if labels.contains(step.label()) {
                        moves.push(Position::new(*body, step.state()));
                    }
                }
                Player::choosing(*mode)
            }
            // There is one move, so it does not matter who makes it.
            Node::Fixpoint { body, .. } => {
                moves.push(Position::new(*body, state));
                self.winner
            }
            // The play is over: it is the turn of the player who is wrong, and there is no move.
            Node::Proposition(index, truth) => {
                let holds = self.lts.propositions[*index].states.contains(state) == *truth;
                Player::winner(holds).opponent()
            }
            Node::Modal(..) | Node::Unknown => {
                return Err(self.flaw(position, "the proof goes beyond what it explored"));
            }
        };
        Ok(Turn { mover, moves })
    }

    /// Where a play can go next: by any move of the loser, or by the one move of the winner.
    fn follow(&self, position: Position) -> Result<Vec<Position>, Flaw> {
        let Turn { mover, mut moves } = self.turn(position)?;
        if mover != self.winner {
            return Ok(moves);
        }

        match self.chosen.get(&position) {
            Some(&choice) if moves.contains(&choice) => {
                moves.clear();
                moves.push(choice);
                Ok(moves)
            }
            None if moves.len() == 1 => Ok(moves),
            _ => Err(self.flaw(
                position,
                "the proof needs a move, and gives none that the model has",
            )),
        }
    }

    fn flaw(&self, position: Position, what: &str) -> Flaw {
        format!(
            "at `{}` in {} {what}",
            self.system.describe(position.node, self.lts),
            self.lts.state_phrase(position.state)
        )
    }
}

/// A fixpoint, as the rule for endless plays sees it.
#[derive(Clone, Copy, PartialEq)]
struct Fixpoint {
    /// On a cycle, the least rank is the outermost.
    rank: u32,
    favours: Player,
}

/// All plays that follow the strategy, as a graph on the numbers of their positions.
struct Plays<'a> {
    game: &'a Game<'a>,
    positions: Interner<Position>,
    successors: Vec<Vec<u32>>,
}

impl<'a> Plays<'a> {
    /// Follows the strategy from `starts`. Fails if a play ends with the winner to move.
    fn explore(game: &'a Game<'a>, starts: Vec<Position>) -> Result<Self, Flaw> {
        let mut positions = Interner::default();
        for start in starts {
            positions.intern(start);
        }

        let mut successors = Vec::new();
        while let Some(&position) = positions.values().get(successors.len()) {
            let moves = game.follow(position)?;
            let numbers = moves.into_iter().map(|next| positions.intern(next));
            successors.push(numbers.collect());
        }

        Ok(Plays {
            game,
            positions,
            successors,
        })
    }

    /// Checks that the outermost fixpoint of every cycle favours the winner.
    ///
    /// A cycle lies within a strongly connected component. It either passes one of the component's
    /// outermost fixpoints, or it is a cycle of the rest, which is checked in the same way.
    fn check_cycles(&self) -> Result<(), Flaw> {
        let count = self.successors.len();
        let mut scratch = Scratch {
            marks: vec![0; count],
            inside: vec![false; count],
        };

        let mut parts: Vec<Vec<u32>> = vec![(0..count as u32).collect()];
        while let Some(part) = parts.pop() {
            for component in self.components(&part, &mut scratch).iter() {
                if self.has_cycle(component) {
                    parts.push(self.check_outermost(component)?);
                }
            }
        }
        Ok(())
    }

    /// Checks that the outermost fixpoints of `component` favour the winner, and gives the rest.
    fn check_outermost(&self, component: &[u32]) -> Result<Vec<u32>, Flaw> {
        let fixpoints = component.iter().filter_map(|&number| self.fixpoint(number));
        let Some(outermost) = fixpoints.map(|fixpoint| fixpoint.rank).min() else {
            return Err("a cycle has no fixpoint".into());
        };

        let mut rest = Vec::new();
        for &number in component {
            match self.fixpoint(number) {
                Some(Fixpoint { rank, favours }) if rank == outermost => {
                    if favours != self.game.winner {
                        return Err(self.game.flaw(
                            self.positions[number],
                            "a play can loop for ever, through a fixpoint of the wrong kind",
                        ));
                    }
                }
                _ => rest.push(number),
            }
        }
        Ok(rest)
    }

    fn fixpoint(&self, number: u32) -> Option<Fixpoint> {
        match self.game.system.node(self.positions[number].node) {
            Node::Fixpoint { sign, rank, .. } => Some(Fixpoint {
                rank: *rank,
                favours: sign.favours(),
            }),
            _ => None,
        }
    }

    fn has_cycle(&self, component: &[u32]) -> bool {
        let first = component[0];
        component.len() > 1 || self.successors[first as usize].contains(&first)
    }

    /// The strongly connected components of `part`, by the moves that stay within it.
    fn components(&self, part: &[u32], scratch: &mut Scratch) -> Components {
        let Scratch { marks, inside } = scratch;
        for &number in part {
            inside[number as usize] = true;
        }

        let components = Components::with_marks(marks, part.iter().copied(), |number| {
            let successors = self.successors[number as usize].iter().copied();
            successors.filter(|&next| inside[next as usize])
        });

        for &number in part {
            inside[number as usize] = false;
        }
        components
    }
}

/// Tables over all positions that are blank between uses, so that a small part takes little time.
struct Scratch {
    marks: Vec<u32>,
    inside: Vec<bool>,
}
