//! One strongly connected block of a formula, in all states, with its moves made quick to test.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::arena::Arena;
use super::layout::{Layout, Place};
use super::tuning::Tuning;
use crate::formula::Player;
use crate::formula::system::{Node, NodeId};
use crate::lts::{StateId, StateSet, Step};

/// Positions of a block: for each place, a set of states.
pub(super) type Region = Vec<StateSet>;

/// The winner's moves at one node. They are atomic because a sweep records them on all cores.
///
/// For each state, one more than the index of the move; zero where any winning move will do.
pub(super) struct Choices(Vec<AtomicU32>);

impl Choices {
    pub fn new(state_count: usize) -> Self {
        Choices((0..state_count).map(|_| AtomicU32::new(0)).collect())
    }

    pub fn get(&self, state: StateId) -> Option<u32> {
        self.0[state.index()].load(Relaxed).checked_sub(1)
    }

    #[inline]
    pub fn set(&self, state: StateId, index: u32) {
        self.0[state.index()].store(index + 1, Relaxed);
    }
}

/// Where a move leads in the formula.
#[derive(Clone, Copy)]
pub(super) enum Operand<'a> {
    /// To a node of the block.
    Inner(Place),
    /// To a node of a lower block, which holds in these states.
    Solved(&'a StateSet),
}

/// The states in which an operand is a good move: those in a set, or those outside it.
#[derive(Clone, Copy)]
pub(super) struct Good<'a> {
    pub set: &'a StateSet,
    pub inside: bool,
}

impl Good<'_> {
    #[inline]
    pub fn contains(self, state: StateId) -> bool {
        self.set.contains(state) == self.inside
    }

    /// Whether `step` is a good move for a modality that takes `labels`.
    #[inline]
    pub fn admits(self, labels: &[bool], step: Step) -> bool {
        labels[step.label().index()] && self.contains(step.state())
    }
}

/// A node of the block.
pub(super) struct Member<'a> {
    /// Who moves there.
    pub owner: Player,
    pub operands: Vec<Operand<'a>>,
    /// For a modality, which labels it takes.
    pub labels: Option<Vec<bool>>,
    /// The members that have it as an operand.
    pub parents: Vec<Place>,
    /// Where the owner's moves go, if they are to be recorded.
    pub choices: Option<&'a Choices>,
}

impl Member<'_> {
    /// Where `operand` is a good move for the owner: it leads into `targets`, or to a lower block
    /// and the owner wins there.
    #[inline]
    pub fn good<'s>(&self, operand: Operand<'s>, targets: &'s Region) -> Good<'s> {
        match operand {
            Operand::Inner(place) => Good {
                set: &targets[place],
                inside: true,
            },
            Operand::Solved(holds) => Good {
                set: holds,
                inside: self.owner == Player::Defender,
            },
        }
    }

    /// Records the index of a move from `state`, if one was `found`, and tells whether one was.
    #[inline]
    pub fn record(&self, state: StateId, found: Option<usize>) -> bool {
        if let (Some(choices), Some(index)) = (self.choices, found) {
            choices.set(state, index as u32);
        }
        found.is_some()
    }
}

/// The game on one block. A move to a lower block is an exit.
pub(super) struct Block<'a> {
    pub arena: Arena<'a>,
    pub layout: &'a Layout,
    pub tuning: &'a Tuning,
    /// By their places.
    pub members: Vec<Member<'a>>,
}

impl<'a> Block<'a> {
    /// `values` and `choices` are by node. The former must be known for all lower blocks.
    pub fn new(
        arena: Arena<'a>,
        layout: &'a Layout,
        values: &'a [StateSet],
        choices: &'a [Option<Choices>],
        tuning: &'a Tuning,
    ) -> Self {
        let mut members = Vec::with_capacity(layout.nodes.len());
        for &id in &layout.nodes {
            let choices = choices[id.index()].as_ref();
            members.push(member(arena, id, layout, values, choices));
        }

        for (parent, &id) in layout.nodes.iter().enumerate() {
            for &child in arena.system.node(id).children() {
                if let Some(place) = layout.place(child) {
                    members[place].parents.push(parent);
                }
            }
        }

        Block {
            arena,
            layout,
            tuning,
            members,
        }
    }

    /// A block without a cycle is a single node, which is not its own operand.
    pub fn has_cycle(&self) -> bool {
        !self.members[0].parents.is_empty()
    }

    /// The index of the owner's first [good](Member::good) move from `state`. The steps of a
    /// modality are tried from the index `from` on.
    #[inline]
    pub fn first_good(
        &self,
        member: &Member,
        state: StateId,
        from: usize,
        targets: &Region,
    ) -> Option<usize> {
        let Some(labels) = &member.labels else {
            let mut operands = member.operands.iter();
            return operands.position(|&operand| member.good(operand, targets).contains(state));
        };

        let good = member.good(member.operands[0], targets);
        let mut steps = self.arena.lts.steps(state).skip(from);
        let offset = steps.position(|step| good.admits(labels, step))?;
        Some(from + offset)
    }

    /// Records the owner's first good move from `state`, and tells whether there is one.
    #[inline]
    pub fn choose(&self, member: &Member, state: StateId, targets: &Region) -> bool {
        member.record(state, self.first_good(member, state, 0, targets))
    }
}

/// The member for the node `id`, still without its parents.
fn member<'a>(
    arena: Arena,
    id: NodeId,
    layout: &Layout,
    values: &'a [StateSet],
    choices: Option<&'a Choices>,
) -> Member<'a> {
    let node = arena.system.node(id);
    let owner = match node {
        Node::Junction(mode, _) | Node::Modal(mode, ..) => Player::choosing(*mode),
        _ => Player::Defender,
    };
    let labels = match node {
        Node::Modal(_, labels, _) => Some(labels.table(arena.lts.labels.len())),
        _ => None,
    };

    let mut operands = Vec::with_capacity(node.children().len());
    for &child in node.children() {
        operands.push(match layout.place(child) {
            Some(place) => Operand::Inner(place),
            None => Operand::Solved(&values[child.index()]),
        });
    }

    Member {
        owner,
        operands,
        labels,
        parents: Vec::new(),
        choices,
    }
}
