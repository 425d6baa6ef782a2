//! The main line of a winning strategy, as a path or a lasso of the model.
//!
//! The line follows the winner's moves. Where the loser picks an operand, it follows the one that carries
//! the recursion and takes the others as side conditions. It ends where the loser has real choice, or none.

use rustc_hash::FxHashMap;

use crate::engine::explicit::{Checked, Move, Position};
use crate::formula::Player;
use crate::formula::system::{Node, NodeId};
use crate::lts::{LabelId, StateId};

pub(crate) struct Line {
    pub start: Position,
    pub stem: Vec<Move>,
    /// Empty unless it is a lasso.
    pub cycle: Vec<Move>,
    /// Whether the rest of the strategy takes no more steps.
    pub complete: bool,
}

/// The steps of the model among `moves`.
pub(crate) fn steps(moves: &[Move]) -> Vec<(LabelId, StateId)> {
    moves
        .iter()
        .filter_map(|next| Some((next.label?, next.to.state)))
        .collect()
}

impl Line {
    pub fn end(&self) -> Position {
        self.stem.last().map_or(self.start, |last| last.to)
    }

    /// Whether it is worth showing as a path.
    pub fn is_path(&self) -> bool {
        self.complete || self.stem.iter().any(|next| next.label.is_some())
    }

    /// The steps before the loop and those of the loop, which starts as early as it can.
    pub fn steps(&self) -> [Vec<(LabelId, StateId)>; 2] {
        let (mut stem, mut cycle) = (steps(&self.stem), steps(&self.cycle));
        if let Some(period) = (1..cycle.len())
            .find(|&p| cycle.len() % p == 0 && cycle[p..] == cycle[..cycle.len() - p])
        {
            cycle.truncate(period);
        }
        let mut turns = 0;
        let from_end = |turns: usize| cycle[cycle.len() - 1 - turns % cycle.len()];
        while !cycle.is_empty() && stem.last() == Some(&from_end(turns)) {
            let source = stem
                .len()
                .checked_sub(2)
                .map_or(self.start.state, |before| stem[before].1);
            if source != from_end(turns + 1).1 {
                break;
            }
            stem.pop();
            turns += 1;
        }
        let turns = turns.checked_rem(cycle.len()).unwrap_or(0);
        cycle.rotate_right(turns);
        [stem, cycle]
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Here,
    Steps,
    Recursion,
}

/// Positions, 64 states of a node to a word.
#[derive(Default)]
pub(super) struct Visited(FxHashMap<(NodeId, u32), u64>);

impl Visited {
    /// Whether the position is new.
    pub fn insert(&mut self, position: Position) -> bool {
        let (word, bit) = (
            self.0
                .entry((position.node, position.state.0 / 64))
                .or_default(),
            1 << (position.state.0 % 64),
        );
        std::mem::replace(word, *word | bit) & bit == 0
    }
}

pub(crate) struct Tracer<'a> {
    checked: &'a Checked<'a>,
    winner: Player,
    reach: Vec<Reach>,
    /// For each junction, the operand that the line follows when the loser picks.
    main: Vec<Option<u32>>,
}

impl<'a> Tracer<'a> {
    pub fn new(checked: &'a Checked<'a>) -> Self {
        let (system, count) = (&checked.system, checked.system.nodes.len());
        let blocks = system.blocks();
        let (block_of, mut reach, mut main) = (
            blocks.numbering(count),
            vec![Reach::Here; count],
            vec![None; count],
        );
        for (members, id) in blocks
            .iter()
            .flat_map(|members| members.iter().map(move |&id| (members, NodeId(id))))
        {
            let children = system.node(id).children();
            let weight = |child: &NodeId| {
                (
                    block_of[child.index()] == block_of[id.index()],
                    reach[child.index()],
                )
            };
            let greatest = children
                .iter()
                .map(weight)
                .max()
                .unwrap_or((false, Reach::Here));
            let rivals = || {
                children
                    .iter()
                    .zip(0..)
                    .filter(|(child, _)| weight(child) == greatest || weight(child).0)
            };
            main[id.index()] = rivals()
                .next()
                .filter(|_| {
                    rivals().count() == 1
                        && (greatest.1 > Reach::Here || greatest.0 || children.len() == 1)
                })
                .map(|found| found.1);
            reach[id.index()] = match system.node(id) {
                _ if members.len() > 1 => Reach::Recursion,
                Node::Modal(..) => greatest.1.max(Reach::Steps),
                _ => greatest.1,
            };
        }
        for premise in system
            .premises
            .iter()
            .filter(|premise| premise.unless.is_some())
        {
            main[premise.node.index()].get_or_insert(1);
        }
        Tracer {
            checked,
            winner: Player::winner(checked.holds),
            reach,
            main,
        }
    }

    /// The moves that the line may take.
    fn onward(&self, position: Position) -> impl Iterator<Item = Move> {
        let (arena, main) = (self.checked.arena(), self.main[position.node.index()]);
        let (free, modal) = (
            arena.owner(position) == self.winner,
            matches!(arena.system.node(position.node), Node::Modal(..)),
        );
        let allowed = move |next: &Move| match free {
            true => self.checked.solution.winner(next.to) == Some(self.winner),
            false => main == Some(next.index),
        };
        let first = (free || !modal)
            .then(|| arena.move_from(position, 0))
            .flatten();
        std::iter::successors(first, move |last| arena.move_from(position, last.index + 1))
            .filter(allowed)
    }

    /// The fewest steps from `start` to a `goal` through `allowed` positions, looking at no more than `most`.
    fn search(
        &self,
        start: Position,
        goal: impl Fn(Position, bool) -> bool,
        allowed: impl Fn(Position) -> bool,
        most: usize,
    ) -> Option<Vec<Move>> {
        let (mut found, mut visited) = (
            vec![(
                Move {
                    index: 0,
                    label: None,
                    to: start,
                },
                0u32,
            )],
            Visited::default(),
        );
        let is_modal =
            |position: Position| matches!(self.checked.system.node(position.node), Node::Modal(..));
        let mut level = 0;
        while level < found.len() && found.len() <= most {
            // Moves within a state cost nothing, so they come before the steps of their level.
            let mut next = level;
            while let Some(&(Move { to: position, .. }, _)) = found.get(next) {
                if goal(position, next > 0) {
                    let chain = std::iter::successors(Some(next), |&at| Some(found[at].1 as usize))
                        .take_while(|&at| at > 0);
                    return Some(
                        Vec::from_iter(chain.map(|at| found[at].0))
                            .into_iter()
                            .rev()
                            .collect(),
                    );
                }
                if !is_modal(position) {
                    found.extend(
                        self.onward(position)
                            .filter(|m| allowed(m.to) && visited.insert(m.to))
                            .map(|m| (m, next as u32)),
                    );
                }
                next += 1;
            }
            for at in std::mem::replace(&mut level, next)..next {
                let position = found[at].0.to;
                if is_modal(position) {
                    found.extend(
                        self.onward(position)
                            .filter(|m| allowed(m.to) && visited.insert(m.to))
                            .map(|m| (m, at as u32)),
                    );
                }
            }
        }
        None
    }

    fn is_end(&self, position: Position) -> bool {
        self.checked.arena().owner(position) != self.winner
            && self.onward(position).next().is_none()
    }

    /// A shortest line that ends, if looking at `most` positions finds one. It needs no strategy.
    pub fn path(&self, start: Position, most: usize) -> Option<Line> {
        let stem = self.search(start, |position, _| self.is_end(position), |_| true, most)?;
        Some(self.line(start, stem, Vec::new()))
    }

    fn line(&self, start: Position, stem: Vec<Move>, cycle: Vec<Move>) -> Line {
        let mut line = Line {
            start,
            stem,
            cycle,
            complete: true,
        };
        let (end, arena) = (line.end(), self.checked.arena());
        line.complete = !line.cycle.is_empty()
            || self.reach[end.node.index()] == Reach::Here
            || arena.moves(end).next().is_none();
        line
    }

    /// The strategy tells whether the line ends or loops; a search then makes it short.
    pub fn trace(&self, start: Position) -> Option<Line> {
        let arena = self.checked.arena();
        let follow = |position: Position| match arena.owner(position) == self.winner {
            true => self
                .checked
                .solution
                .plays(arena, position)
                .first()
                .copied(),
            false => self.onward(position).next(),
        };
        let (mut visited, mut position) = (Visited::default(), start);
        while visited.insert(position) {
            let Some(next) = follow(position) else {
                return self.path(start, usize::MAX);
            };
            position = next.to;
        }
        let rank = |position: Position| match arena.system.node(position.node) {
            Node::Fixpoint { rank, .. } => u64::from(*rank),
            _ => u64::MAX,
        };
        let around = Vec::from_iter(std::iter::successors(Some(position), |&at| {
            follow(at).map(|next| next.to).filter(|&to| to != position)
        }));
        let outermost = around.iter().map(|&at| rank(at)).min()?;
        let anchors: rustc_hash::FxHashSet<Position> = around
            .into_iter()
            .filter(|&at| rank(at) == outermost)
            .collect();
        let stem = self.search(
            start,
            |at, _| anchors.contains(&at) || self.is_end(at),
            |_| true,
            usize::MAX,
        )?;
        let anchor = stem.last().map_or(start, |last| last.to);
        let cycle = self.search(
            anchor,
            |at, moved| moved && at == anchor,
            |at| rank(at) >= outermost,
            usize::MAX,
        );
        Some(self.line(start, stem, cycle.unwrap_or_default()))
    }
}

/// The line of the first initial state that makes the verdict.
pub(crate) fn main_line(checked: &Checked) -> Option<Line> {
    Tracer::new(checked).trace(*checked.starts().first()?)
}
