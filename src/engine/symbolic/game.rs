//! The model-checking game on diagrams: one set of states for each subformula.

use super::space::{Set, StateSpace};
use crate::formula::Player;
use crate::formula::system::{Node, NodeId, System};
use crate::formula::tree::Mode;

/// A formula on a network.
#[derive(Clone, Copy)]
pub(super) struct Game<'a> {
    pub space: &'a StateSpace,
    pub system: &'a System,
    /// For each node, the states of its positions. A move to no position is of no use.
    pub domains: &'a [Set],
    /// The truth of the unknown nodes.
    pub assumed: bool,
}

impl Game<'_> {
    /// The truth of a node from that of its children.
    pub fn evaluate(self, id: NodeId, truths: &[Set]) -> Set {
        let space = self.space;
        let domain = &self.domains[id.index()];
        match self.system.node(id) {
            Node::Junction(Mode::Any, operands) => {
                self.exits(id, Player::Defender, operands, truths)
            }
            Node::Junction(Mode::All, operands) => {
                space.minus(domain, &self.exits(id, Player::Attacker, operands, truths))
            }
            Node::Fixpoint { body, .. } => space.intersection(domain, &truths[body.index()]),
            Node::Modal(Mode::Any, labels, body) => {
                space.before(&truths[body.index()], labels, domain)
            }
            Node::Modal(Mode::All, labels, body) => {
                let failing = space.minus(&self.domains[body.index()], &truths[body.index()]);
                space.minus(domain, &space.before(&failing, labels, domain))
            }
            Node::Proposition(index, true) => space.having(*index, domain),
            Node::Proposition(index, false) => space.minus(domain, &space.having(*index, domain)),
            Node::Unknown if self.assumed => domain.clone(),
            Node::Unknown => space.nothing(),
        }
    }

    /// The states of the node `id` in which `owner` wins by picking one of these solved `operands`.
    pub fn exits(self, id: NodeId, owner: Player, operands: &[NodeId], truths: &[Set]) -> Set {
        let space = self.space;
        let domain = &self.domains[id.index()];
        let mut exits = space.nothing();
        for operand in operands {
            let won = match owner {
                Player::Defender => space.intersection(domain, &truths[operand.index()]),
                Player::Attacker => space.minus(domain, &truths[operand.index()]),
            };
            exits = space.union(&exits, &won);
        }
        exits
    }
}
