//! The model-checking game: a subformula in a state is a position.
//!
//! The defender moves at `or` and at diamonds, the attacker at `and` and at boxes. A player who
//! cannot move loses. An endless play goes to the defender if its outermost fixpoint is a greatest
//! one. A subformula holds in a state just when the defender wins from that position.

use crate::formula::Player;
use crate::formula::system::{Node, NodeId, System};
use crate::lts::{LabelId, LabelSet, Lts, StateId, Step};

/// With more steps, looking up each costs more than trying every operand of a junction.
const FEW_STEPS: usize = 32;

/// A subformula in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position {
    pub node: NodeId,
    pub state: StateId,
}

/// A move from some position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Move {
    /// Orders the moves of one position, with gaps: the place of the operand, or of the step in
    /// its state's row.
    pub index: u32,
    /// The action, if the model takes a step.
    pub label: Option<LabelId>,
    pub to: Position,
}

/// The game of one formula on one system. Its positions are never listed.
#[derive(Clone, Copy)]
pub(crate) struct Arena<'a> {
    pub lts: &'a Lts,
    pub system: &'a System,
    /// The truth given to unknown nodes, and to modalities in unexplored states.
    pub assumed: bool,
}

impl Arena<'_> {
    /// The whole formula in `state`.
    pub fn root(&self, state: StateId) -> Position {
        Position {
            node: self.system.root,
            state,
        }
    }

    /// Whose turn it is. Where the game is over, that is the loser's.
    pub fn owner(&self, position: Position) -> Player {
        let Position { node, state } = position;
        match self.system.node(node) {
            Node::Junction(mode, _) => Player::choosing(*mode),
            Node::Modal(mode, ..) if self.lts.is_explored(state) => Player::choosing(*mode),
            Node::Modal(..) | Node::Unknown => Player::winner(self.assumed).opponent(),
            Node::Proposition(index, truth) => {
                let holds = self.lts.propositions[*index].states.contains(state) == *truth;
                Player::winner(holds).opponent()
            }
            // There is one move, so it does not matter who makes it.
            Node::Fixpoint { .. } => Player::Defender,
        }
    }

    /// All moves, in the order of their indices.
    pub fn moves(&self, position: Position) -> impl Iterator<Item = Move> + Clone {
        std::iter::successors(self.move_from(position, 0), move |last| {
            self.move_from(position, last.index + 1)
        })
    }

    /// The first move whose index is at least `from`.
    pub fn move_from(&self, position: Position, from: u32) -> Option<Move> {
        let node = self.system.node(position.node);
        let Node::Modal(_, labels, body) = node else {
            let index = self.operand_from(position, from)?;
            let operand = *node.children().get(index as usize)?;
            return Some(Move {
                index,
                label: None,
                to: Position {
                    node: operand,
                    state: position.state,
                },
            });
        };

        let (index, step) = self.step_from(position.state, labels, from)?;
        Some(Move {
            index,
            label: Some(step.label()),
            to: Position {
                node: *body,
                state: step.state(),
            },
        })
    }

    /// The place of the next operand. In a wide junction, those are passed over that its owner would
    /// lose at once for want of a step.
    #[inline]
    fn operand_from(&self, position: Position, from: u32) -> Option<u32> {
        let Some(openings) = self.system.openings(position.node) else {
            return Some(from);
        };
        if !self.lts.is_explored(position.state) {
            return openings.next(from, openings.any_label().into_iter());
        }
        let steps = self.lts.steps(position.state);
        if steps.len() > FEW_STEPS {
            return Some(from);
        }
        openings.next(from, steps.map(Step::label))
    }

    /// The first step of `state` with one of `labels` whose index is at least `from`.
    #[inline]
    fn step_from(&self, state: StateId, labels: &LabelSet, from: u32) -> Option<(u32, Step)> {
        let mut row = self.lts.steps(state);
        let Some(label) = labels.single() else {
            let mut steps = (from..).zip(row.skip(from as usize));
            return steps.find(|(_, step)| labels.contains(step.label()));
        };

        // A row is sorted by label, so the steps with one label need no scan.
        let index = from.max(row.count_before(label));
        let step = row.nth(index as usize)?;
        (step.label() == label).then_some((index, step))
    }
}
