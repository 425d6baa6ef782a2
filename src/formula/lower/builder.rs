//! Makes the nodes of a system, numbered in the order in which they are asked for.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{Occurrence, Scope};
use crate::base::limits::SUBFORMULAS;
use crate::base::{Error, Result, grouped};
use crate::formula::system::{Node, NodeId, Origin, System};
use crate::formula::tree::{Mode, Sign, Tree};
use crate::lts::LabelSet;

/// How far out a fixpoint lies, outermost first.
#[derive(Clone, Copy)]
pub(super) enum Rank {
    /// The equation that is this statement of its file.
    Equation(usize),
    /// A binder at this depth among binders.
    Binder(u32),
    /// A repetition in a path.
    Star,
}

impl Rank {
    fn number(self) -> u32 {
        match self {
            Rank::Equation(statement) => statement as u32,
            Rank::Binder(depth) => (1 << 31) + depth,
            Rank::Star => u32::MAX,
        }
    }
}

/// The body of a fixpoint or an equation, which waits so that a long chain of them needs no stack.
pub(super) struct Pending {
    /// The open node that it is the body of.
    pub node: NodeId,
    pub body: Tree,
    pub scope: Scope,
    pub positive: bool,
}

/// A system in the making.
#[derive(Default)]
pub(super) struct Builder {
    pub system: System,
    shared: FxHashMap<Node, NodeId>,
    /// The nodes for `<K*>then` and `[K*]then`.
    stars: FxHashMap<(Mode, LabelSet, NodeId), NodeId>,
    pending: VecDeque<Pending>,
    /// How many bodies have been left for later.
    postponed: usize,
    /// How many steps of translation have been taken.
    work: usize,
}

impl Builder {
    /// Counts one step, and fails once the steps or the nodes are past the limit.
    pub fn spend(&mut self) -> Result<()> {
        self.work += 1;
        if self.work > SUBFORMULAS || self.system.nodes.len() > SUBFORMULAS {
            let limit = grouped(SUBFORMULAS);
            let message = format!("the formula unfolds past the limit of {limit} parts");
            return Err(Error::limit(message));
        }
        Ok(())
    }

    /// How many steps have been counted.
    pub fn work(&self) -> usize {
        self.work
    }

    /// The number that the next node will get.
    pub fn next_id(&self) -> NodeId {
        NodeId(self.system.nodes.len() as u32)
    }

    /// A new node, even if there is one like it.
    pub fn add(&mut self, node: Node) -> NodeId {
        let id = self.next_id();
        self.system.nodes.push(node);
        self.system.origins.push(None);
        id
    }

    /// The one shared node that is like this.
    pub fn share(&mut self, node: Node) -> NodeId {
        if let Some(&known) = self.shared.get(&node) {
            return known;
        }
        let id = self.add(node.clone());
        self.shared.insert(node, id);
        id
    }

    /// `tt` or `ff`.
    pub fn constant(&mut self, truth: bool) -> NodeId {
        self.junction(Mode::All.under(truth), Vec::new())
    }

    /// A disjunction or a conjunction, without repeated operands. That of one node is the node.
    pub fn junction(&mut self, mode: Mode, mut operands: Vec<NodeId>) -> NodeId {
        let mut seen = FxHashSet::default();
        operands.retain(|&operand| seen.insert(operand));
        match operands[..] {
            [only] => only,
            _ => self.share(Node::Junction(mode, operands.into())),
        }
    }

    /// `<actions>then` or `[actions]then`.
    pub fn step(&mut self, mode: Mode, actions: LabelSet, then: NodeId) -> NodeId {
        self.share(Node::Modal(mode, actions, then))
    }

    /// `<K*>then = μX. then ∨ <K>X`, or `[K*]then = νX. then ∧ [K]X`, for the `actions` K.
    pub fn star(&mut self, mode: Mode, actions: LabelSet, then: NodeId) -> NodeId {
        let key = (mode, actions.clone(), then);
        if let Some(&known) = self.stars.get(&key) {
            return known;
        }

        let star = self.open_star(mode);
        let once = self.add(Node::Modal(mode, actions, star));
        let body = self.add(Node::Junction(mode, [then, once].into()));
        self.close(star, body);
        self.stars.insert(key, star);
        star
    }

    /// A fixpoint whose body [`Builder::close`] supplies.
    pub fn open(&mut self, sign: Sign, rank: Rank) -> NodeId {
        self.add(Node::Fixpoint {
            sign,
            rank: rank.number(),
            body: NodeId::default(),
        })
    }

    /// The open fixpoint of a repetition: the least in a diamond, the greatest in a box.
    pub fn open_star(&mut self, mode: Mode) -> NodeId {
        match mode {
            Mode::Any => self.open(Sign::Least, Rank::Star),
            Mode::All => self.open(Sign::Greatest, Rank::Star),
        }
    }

    /// A node that will mean the same as the body that [`Builder::close`] supplies.
    pub fn open_abbreviation(&mut self) -> NodeId {
        self.add(Node::Unknown)
    }

    /// Gives an open fixpoint or abbreviation its body.
    pub fn close(&mut self, open: NodeId, lowered: NodeId) {
        match &mut self.system.nodes[open.index()] {
            Node::Fixpoint { body, .. } => *body = lowered,
            abbreviation => {
                debug_assert_eq!(*abbreviation, Node::Unknown);
                *abbreviation = Node::Junction(Mode::All, [lowered].into());
            }
        }
    }

    /// Leaves the body of an open node for later.
    pub fn postpone(&mut self, pending: Pending) {
        self.postponed += 1;
        self.pending.push_back(pending);
    }

    /// How many bodies have been left for later, in all.
    pub fn postponed(&self) -> usize {
        self.postponed
    }

    /// The body that has waited longest.
    pub fn next_pending(&mut self) -> Option<Pending> {
        self.pending.pop_front()
    }

    /// Makes `words` the origin of a node, unless it has one.
    pub fn credit(&mut self, id: NodeId, words: Occurrence) {
        self.system.origins[id.index()].get_or_insert_with(|| Origin {
            tree: words.tree.clone(),
            module: words.scope.module.clone(),
            positive: words.positive,
            context: words.scope.context(),
        });
    }
}
