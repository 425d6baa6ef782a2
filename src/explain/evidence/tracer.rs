//! Finds a short main line, by breadth-first searches of the positions that the winner wins.
//!
//! Length is counted in steps of the model. A search visits each position at most once, and a line
//! takes at most one walk along the strategy and two searches.

use rustc_hash::FxHashSet;

use super::line::Line;
use super::outline::Outline;
use super::visited::Visited;
use crate::engine::explicit::{Checked, Move, Position};
use crate::formula::Player;
use crate::formula::system::Node;

/// The line of the first initial state that makes the verdict.
#[cfg(test)]
pub(crate) fn main_line(checked: &Checked) -> Option<Line> {
    let start = *checked.starts().first()?;
    Tracer::new(checked, usize::MAX).trace(start)
}

/// Finds lines in a game that has been solved.
pub(super) struct Tracer<'a> {
    checked: &'a Checked<'a>,
    winner: Player,
    outline: Outline,
    /// A search gives up when it has found more positions than this.
    most: usize,
}

impl<'a> Tracer<'a> {
    pub fn new(checked: &'a Checked<'a>, most: usize) -> Self {
        Tracer {
            checked,
            winner: Player::winner(checked.holds),
            outline: Outline::of(&checked.system),
            most,
        }
    }

    /// A shortest line that ends. It needs no strategy.
    pub fn path(&self, start: Position) -> Option<Line> {
        let stem = self.search(start, |at, _| self.is_end(at), |_| true)?;
        Some(self.line(start, stem, Vec::new()))
    }

    /// The positions without a known winner that a line of fewer than `steps` steps could pass.
    pub fn unsolved_before(&self, start: Position, steps: usize) -> Option<Vec<Position>> {
        let arena = self.checked.arena();
        let mut unsolved = Vec::new();
        let mut visited = Visited::default();
        let mut found = 0;

        let mut level = vec![start];
        for _ in 0..steps {
            let mut next_level = Vec::new();
            while let Some(position) = level.pop() {
                let winner = self.checked.solution.winner(position);
                if winner == Some(self.winner.opponent()) || !visited.insert(position) {
                    continue;
                }
                if winner.is_none() {
                    unsolved.push(position);
                }

                let moves: Vec<Move> = if arena.owner(position) == self.winner {
                    arena.moves(position).collect()
                } else {
                    self.onward(position).collect()
                };
                found += moves.len();
                if found > self.most {
                    return None;
                }
                for next in moves {
                    match next.label {
                        Some(_) => next_level.push(next.to),
                        None => level.push(next.to),
                    }
                }
            }
            level = next_level;
        }
        Some(unsolved)
    }

    /// The strategy tells whether the line ends or loops; a search then makes it short.
    pub fn trace(&self, start: Position) -> Option<Line> {
        let mut visited = Visited::default();
        let mut position = start;
        while visited.insert(position) {
            let Some(next) = self.follow(position) else {
                return self.path(start);
            };
            position = next;
        }
        self.lasso(start, &self.loop_through(position))
    }

    /// A short line from `start` that is won for the same reason as `known_loop`: it returns to one
    /// of that loop's outermost fixpoints, and passes none further out. It may also end on the way.
    fn lasso(&self, start: Position, known_loop: &[Position]) -> Option<Line> {
        let outermost = known_loop.iter().map(|&at| self.rank(at)).min()?;
        let anchors: FxHashSet<Position> = known_loop
            .iter()
            .copied()
            .filter(|&at| self.rank(at) == outermost)
            .collect();

        let stem = self.search(
            start,
            |at, _| anchors.contains(&at) || self.is_end(at),
            |_| true,
        )?;
        let anchor = end_of(start, &stem);
        if self.is_end(anchor) {
            return Some(self.line(start, stem, Vec::new()));
        }

        let cycle = self.search(
            anchor,
            |at, has_moved| has_moved && at == anchor,
            |at| self.rank(at) >= outermost,
        )?;
        Some(self.line(start, stem, cycle))
    }

    fn line(&self, start: Position, stem: Vec<Move>, cycle: Vec<Move>) -> Line {
        let end = end_of(start, &stem);
        let complete = !cycle.is_empty()
            || !self.outline.takes_steps(end.node)
            || self.checked.arena().moves(end).next().is_none();
        Line {
            start,
            stem,
            cycle,
            complete,
            may_be_long: false,
        }
    }

    /// The positions on the strategy's loop from `first` back to it.
    fn loop_through(&self, first: Position) -> Vec<Position> {
        let mut positions = vec![first];
        let mut position = first;
        while let Some(next) = self.follow(position)
            && next != first
        {
            positions.push(next);
            position = next;
        }
        positions
    }

    /// Where the line goes next if the winner keeps to the strategy.
    fn follow(&self, position: Position) -> Option<Position> {
        let arena = self.checked.arena();
        let next = if arena.owner(position) == self.winner {
            *self.checked.solution.plays(arena, position).first()?
        } else {
            self.onward(position).next()?
        };
        Some(next.to)
    }

    /// The moves that the line may take: all that keep the win, or the loser's main operand.
    fn onward(&self, position: Position) -> impl Iterator<Item = Move> {
        let arena = self.checked.arena();
        let winner_picks = arena.owner(position) == self.winner;
        let main_operand = self.outline.main_operand(position.node);

        // The line does not guess which step the loser takes.
        let first = if winner_picks || !self.is_modal(position) {
            arena.move_from(position, 0)
        } else {
            None
        };
        let moves =
            std::iter::successors(first, move |last| arena.move_from(position, last.index + 1));
        moves.filter(move |next| {
            if winner_picks {
                self.checked.solution.winner(next.to) == Some(self.winner)
            } else {
                main_operand == Some(next.index)
            }
        })
    }

    /// The fewest steps from `start` to a goal through `allowed` positions. `is_goal` is
    /// also told whether any move has been made.
    fn search(
        &self,
        start: Position,
        is_goal: impl Fn(Position, bool) -> bool,
        allowed: impl Fn(Position) -> bool,
    ) -> Option<Vec<Move>> {
        let mut tree = SearchTree::new(start);
        let mut level_start = 0;
        while level_start < tree.len() && tree.len() <= self.most {
            // Moves within a state cost nothing, so what they find joins this level.
            let mut level_end = level_start;
            while level_end < tree.len() {
                let position = tree.position(level_end);
                if is_goal(position, level_end > 0) {
                    return Some(tree.moves_to(level_end));
                }
                if !self.is_modal(position) {
                    tree.grow(level_end, self.onward(position), &allowed);
                }
                level_end += 1;
            }

            // The steps of the model make the next level.
            for index in level_start..level_end {
                let position = tree.position(index);
                if self.is_modal(position) {
                    tree.grow(index, self.onward(position), &allowed);
                }
            }
            level_start = level_end;
        }
        None
    }

    /// Whether it is the loser's turn, and the line has no move to follow.
    fn is_end(&self, position: Position) -> bool {
        self.checked.arena().owner(position) != self.winner
            && self.onward(position).next().is_none()
    }

    fn is_modal(&self, position: Position) -> bool {
        matches!(self.checked.system.node(position.node), Node::Modal(..))
    }

    /// The rank of a fixpoint, least for the outermost. Other nodes come after all fixpoints.
    fn rank(&self, position: Position) -> u64 {
        match self.checked.system.node(position.node) {
            Node::Fixpoint { rank, .. } => u64::from(*rank),
            _ => u64::MAX,
        }
    }
}

/// Where `moves` lead from `start`.
fn end_of(start: Position, moves: &[Move]) -> Position {
    moves.last().map_or(start, |last| last.to)
}

/// The positions that a search has found, in order, each with the way there.
struct SearchTree {
    found: Vec<Found>,
    /// The start is not among these at first, so that a loop can find it again.
    visited: Visited,
}

struct Found {
    by: Move,
    /// The index of the position that the move was made from.
    parent: u32,
}

impl SearchTree {
    fn new(start: Position) -> SearchTree {
        let by = Move {
            index: 0,
            label: None,
            to: start,
        };
        SearchTree {
            found: vec![Found { by, parent: 0 }],
            visited: Visited::default(),
        }
    }

    fn len(&self) -> usize {
        self.found.len()
    }

    fn position(&self, index: usize) -> Position {
        self.found[index].by.to
    }

    /// Adds the new and allowed positions that `moves` lead to from the one at `parent`.
    fn grow(
        &mut self,
        parent: usize,
        moves: impl Iterator<Item = Move>,
        allowed: impl Fn(Position) -> bool,
    ) {
        let parent = parent as u32;
        for by in moves {
            if allowed(by.to) && self.visited.insert(by.to) {
                self.found.push(Found { by, parent });
            }
        }
    }

    /// The moves from the start to the position at `index`.
    fn moves_to(&self, mut index: usize) -> Vec<Move> {
        let mut moves = Vec::new();
        while index > 0 {
            moves.push(self.found[index].by);
            index = self.found[index].parent as usize;
        }
        moves.reverse();
        moves
    }
}
