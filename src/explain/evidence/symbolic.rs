//! The main line of a verdict that the symbolic engine has reached, replayed on the network.

use rustc_hash::FxHashMap;

use super::line::Line;
use super::outline::Outline;
use crate::base::{Error, Result};
use crate::engine::explicit::{Move, Position};
use crate::engine::symbolic::{self, Play, Set, Solved, State, StateSpace, winning_play};
use crate::formula::Player;
use crate::formula::system::{Node, NodeId, System};
use crate::formula::tree::{Mode, Sign};
use crate::lts::{AdjacencyBuilder, Holders, Lts, StateId, Step};

/// A line, with a system that has just its states and steps.
pub(crate) struct Replayed {
    pub lts: Lts,
    pub line: Line,
    /// Whether the network has no step from the last state of the stem.
    pub ends_in_deadlock: bool,
    /// That state alone.
    pub end: Set,
}

/// The winner's play along the main operands.
pub(crate) fn main_play(space: &StateSpace, solved: &Solved) -> Result<Play> {
    let system = line_system(&solved.system, Player::winner(solved.holds));
    space.work(|| {
        let play = winning_play(space, &system, &solved.won(space));
        play.ok_or_else(|| Error::bug("the winner has no play"))
    })
}

/// The game as the line sees it: `winner` is the defender, and the only one with a choice. Where the
/// loser picks an operand the line takes the main one, and it ends with `tt` where there is none.
fn line_system(system: &System, winner: Player) -> System {
    let outline = Outline::of(system);
    let end = Node::Junction(Mode::All, Box::default());

    let mut nodes = Vec::new();
    for (id, node) in (0..).map(NodeId).zip(&system.nodes) {
        nodes.push(match *node {
            Node::Junction(mode, ref operands) if Player::choosing(mode) == winner => {
                Node::Junction(Mode::Any, operands.clone())
            }
            Node::Junction(_, ref operands) => match outline.main_operand(id) {
                Some(main) => Node::Junction(Mode::Any, [operands[main as usize]].into()),
                None => end.clone(),
            },
            Node::Modal(mode, ref labels, body) if Player::choosing(mode) == winner => {
                Node::Modal(Mode::Any, labels.clone(), body)
            }
            Node::Fixpoint { sign, rank, body } if sign.favours() == winner => Node::Fixpoint {
                sign: Sign::Greatest,
                rank,
                body,
            },
            Node::Fixpoint { rank, body, .. } => Node::Fixpoint {
                sign: Sign::Least,
                rank,
                body,
            },
            Node::Modal(..) | Node::Proposition(..) | Node::Unknown => end.clone(),
        });
    }
    System {
        nodes,
        root: system.root,
        ..System::default()
    }
}

/// Has the network confirm each step of `play`.
pub(crate) fn replay(space: &StateSpace, system: &System, play: &Play) -> Result<Replayed> {
    space.work(|| {
        let mut recorder = Recorder {
            space,
            system,
            states: Vec::new(),
            numbers: FxHashMap::default(),
            steps: AdjacencyBuilder::default(),
        };
        let start = recorder.position(&play.start);
        let stem = recorder.moves(start, &play.stem)?;
        let end = stem.last().map_or(start, |last| last.to);
        let cycle = recorder.moves(end, &play.cycle)?;

        let last = space.only(&recorder.states[end.state.index()]);
        let is_stuck = match system.node(end.node) {
            Node::Modal(_, labels, _) => space.after(&last, labels).is_empty(),
            node => node.children().is_empty(),
        };
        let complete = !cycle.is_empty() || is_stuck || !Outline::of(system).takes_steps(end.node);
        Ok(Replayed {
            ends_in_deadlock: space.enabled(&last).is_empty(),
            end: last,
            lts: recorder.finish(),
            line: Line {
                start,
                stem,
                cycle,
                complete,
                may_be_long: !play.is_shortest,
            },
        })
    })
}

/// Numbers the states of a play, and gathers its steps.
struct Recorder<'a> {
    space: &'a StateSpace,
    system: &'a System,
    states: Vec<State>,
    numbers: FxHashMap<State, StateId>,
    steps: AdjacencyBuilder,
}

impl Recorder<'_> {
    fn position(&mut self, position: &symbolic::Position) -> Position {
        let state = *self
            .numbers
            .entry(position.state.clone())
            .or_insert_with(|| {
                self.states.push(position.state.clone());
                StateId::new(self.states.len() - 1)
            });
        Position {
            node: position.node,
            state,
        }
    }

    fn moves(&mut self, mut from: Position, moves: &[symbolic::Move]) -> Result<Vec<Move>> {
        let mut recorded = Vec::new();
        for next in moves {
            self.space.effort.budget.poll()?;
            let to = self.position(&next.to);

            let mut label = None;
            if let Some(Node::Modal(_, labels, _)) = next.by.map(|modal| self.system.node(modal)) {
                let source = &self.states[from.state.index()];
                let found = self.space.replay(source, labels, &next.to.state)?;
                self.steps.push(from.state, Step::new(found, to.state));
                label = Some(found);
            }
            recorded.push(Move {
                index: 0,
                label,
                to,
            });
            from = to;
        }
        Ok(recorded)
    }

    fn finish(self) -> Lts {
        let Recorder { space, states, .. } = self;
        let signature = space.signature();
        let steps = self.steps.finish(states.len());
        let mut lts = Lts::new(signature.labels.clone(), steps, vec![StateId(0)]);
        lts.names = space.names(&states);

        lts.propositions = signature.propositions.clone();
        for (index, proposition) in lts.propositions.iter_mut().enumerate() {
            let holding = (0..states.len()).filter(|&at| space.has(&states[at], index));
            proposition.states = Holders::of(states.len(), holding.map(StateId::new).collect());
        }
        lts
    }
}
