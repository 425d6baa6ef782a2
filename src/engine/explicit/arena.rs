//! The model-checking game: a subformula in a state is a position, and a player who cannot move loses.

use crate::formula::Player;
use crate::formula::system::{Node, NodeId, System};
use crate::lts::{LabelId, Lts, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position {
    pub node: NodeId,
    pub state: StateId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    /// Orders the moves of one position, with gaps.
    pub index: u32,
    /// The action, if the model takes a step.
    pub label: Option<LabelId>,
    pub to: Position,
}

#[derive(Clone, Copy)]
pub(crate) struct Arena<'a> {
    pub lts: &'a Lts,
    pub system: &'a System,
    /// The truth given to unknown nodes, and to modalities in unexplored states.
    pub assumed: bool,
}

impl Arena<'_> {
    pub fn root(&self, state: StateId) -> Position {
        Position {
            node: self.system.root,
            state,
        }
    }

    /// Whose turn it is. Where the game is over, that is the loser's.
    pub fn owner(&self, position: Position) -> Player {
        match self.system.node(position.node) {
            Node::Junction(mode, _) => Player::choosing(*mode),
            Node::Modal(mode, ..) if self.lts.is_explored(position.state) => {
                Player::choosing(*mode)
            }
            Node::Modal(..) | Node::Unknown => Player::winner(!self.assumed),
            Node::Proposition(index, holds) => Player::winner(
                self.lts.propositions[*index]
                    .states
                    .contains(position.state)
                    != *holds,
            ),
            Node::Fixpoint { .. } => Player::Defender,
        }
    }

    /// The first move whose index is at least `from`.
    pub fn move_from(&self, position: Position, from: u32) -> Option<Move> {
        match self.system.node(position.node) {
            Node::Modal(_, set, body) => {
                let row = self.lts.steps(position.state);
                let from = set
                    .single()
                    .map_or(from, |label| from.max(row.count_before(label)));
                let mut steps = (from..).zip(row.skip(from as usize));
                let found = if set.single().is_some() {
                    steps.next()
                } else {
                    steps.find(|(_, s)| set.contains(s.label()))
                };
                let (index, step) = found.filter(|(_, step)| set.contains(step.label()))?;
                Some(Move {
                    index,
                    label: Some(step.label()),
                    to: Position {
                        node: *body,
                        state: step.state(),
                    },
                })
            }
            node => {
                let child = *node.children().get(from as usize)?;
                Some(Move {
                    index: from,
                    label: None,
                    to: Position {
                        node: child,
                        ..position
                    },
                })
            }
        }
    }

    pub fn moves(&self, position: Position) -> impl Iterator<Item = Move> + Clone {
        std::iter::successors(self.move_from(position, 0), move |last| {
            self.move_from(position, last.index + 1)
        })
    }
}
