//! Every subformula in every state, one strongly connected block of the formula at a time.
//!
//! Each block is a game on bit vectors, whose exits lead to the blocks solved before it. A block of
//! one sign is one attraction: O(block × model). A block that alternates takes Zielonka's
//! recursion, and when that takes too many rounds, this solver gives up.

use super::arena::{Arena, Position};
use super::block::{Block, Choices, Region};
use super::invariant::Invariant;
use super::layout::Layout;
use super::tuning::{Path, Tuning};
use super::wanted::Wanted;
use crate::base::Result;
use crate::base::graph::Components;
use crate::base::limits::Budget;
use crate::engine::zielonka;
use crate::formula::Player;
use crate::formula::system::{Node, NodeId};
use crate::lts::StateSet;

/// The solution as tables, by node.
pub(super) struct Global {
    /// The states where the node holds.
    values: Vec<StateSet>,
    choices: Vec<Option<Choices>>,
    /// The nodes, in order, for which only the attacker's positions on one play are known.
    conceded: Vec<NodeId>,
}

impl Global {
    /// Solves `blocks` in their order. `None` if one of them alternates too much.
    pub fn solve(
        arena: Arena,
        blocks: &Components,
        roots: &[Position],
        wanted: Wanted,
        budget: &Budget,
        tuning: &Tuning,
    ) -> Result<Option<Global>> {
        let mut global = Global::new(arena.system.nodes.len());
        let mut layout = Layout::new(arena.system);
        let lone_root = lone_root(arena, roots, wanted);

        for members in blocks.iter() {
            budget.poll()?;
            let first = NodeId(members[0]);
            if let Some(states) = leaf_value(arena, first) {
                global.values[first.index()] = states;
                continue;
            }

            layout.enter(arena.system, members);
            if wanted.strategy {
                global.reserve_choices(arena, &layout);
            }

            if let Some(root) = lone_root
                && let Some(play) = global.refute_invariant(arena, &layout, root, tuning)
            {
                tuning.note(Path::InvariantRefuted);
                global.concede(arena, &layout.nodes, &play);
                break;
            }

            let block = Block::new(arena, &layout, &global.values, &global.choices, tuning);
            let Some(defended) = zielonka::solve(&block, tuning.patience) else {
                return Ok(None);
            };
            global.store(&layout.nodes, defended);
        }
        Ok(Some(global))
    }

    /// `None` for a position of a conceded node that is not on the attacker's play.
    pub fn winner(&self, position: Position) -> Option<Player> {
        let holds = self.values[position.node.index()].contains(position.state);
        if holds && self.conceded.binary_search(&position.node).is_ok() {
            return None;
        }
        Some(Player::winner(holds))
    }

    /// The index of the winner's move, unless any move to a won position will do.
    pub fn choice(&self, position: Position) -> Option<u32> {
        let choices = self.choices[position.node.index()].as_ref()?;
        choices.get(position.state)
    }

    fn new(node_count: usize) -> Self {
        Global {
            values: vec![StateSet::default(); node_count],
            choices: (0..node_count).map(|_| None).collect(),
            conceded: Vec::new(),
        }
    }

    fn store(&mut self, nodes: &[NodeId], defended: Region) {
        for (id, states) in nodes.iter().zip(defended) {
            self.values[id.index()] = states;
        }
    }

    /// Makes room for the moves that have to be recorded. A player whom every level of the block
    /// favours may go round for ever, and so can take any move to a won position.
    fn reserve_choices(&mut self, arena: Arena, layout: &Layout) {
        for &id in &layout.nodes {
            if let Node::Junction(mode, _) | Node::Modal(mode, ..) = arena.system.node(id)
                && layout
                    .favoured
                    .contains(&Player::choosing(*mode).opponent())
            {
                self.choices[id.index()] = Some(Choices::new(arena.lts.state_count()));
            }
        }
    }

    /// A play that the attacker wins from `root`, if that is in this block, the block is an
    /// invariant, and a violation is near.
    fn refute_invariant(
        &self,
        arena: Arena,
        layout: &Layout,
        root: Position,
        tuning: &Tuning,
    ) -> Option<Vec<Position>> {
        let place = layout.place(root.node)?;
        let invariant = Invariant::of(arena, layout, &self.values)?;
        invariant.refute(place, root.state, tuning)
    }

    /// Gives the attacker the positions of `play` within its block, which is all that the verdict
    /// needs of that block.
    fn concede(&mut self, arena: Arena, nodes: &[NodeId], play: &[Position]) {
        for id in nodes {
            self.values[id.index()] = StateSet::uniform(arena.lts.state_count(), true);
        }
        self.conceded = nodes.to_vec();
        self.conceded.sort_unstable();

        for &[from, to] in play.array_windows() {
            self.values[from.node.index()].remove(from.state);
            if let Some(choices) = &self.choices[from.node.index()]
                && let Some(taken) = arena.moves(from).find(|next| next.to == to)
            {
                choices.set(from.state, taken.index);
            }
        }
    }
}

/// Where a node holds, if that takes no game.
fn leaf_value(arena: Arena, id: NodeId) -> Option<StateSet> {
    let lts = arena.lts;
    match arena.system.node(id) {
        Node::Proposition(index, true) => Some(lts.propositions[*index].states.to_set()),
        Node::Proposition(index, false) => {
            Some(lts.propositions[*index].states.to_set().complement())
        }
        Node::Unknown => Some(StateSet::uniform(lts.state_count(), arena.assumed)),
        _ => None,
    }
}

/// The one position that is asked about, if a search forwards from it may settle the question.
fn lone_root(arena: Arena, roots: &[Position], wanted: Wanted) -> Option<Position> {
    // A frontier that counts as false is a violation that a search would reach last.
    let frontier_fails = arena.lts.frontier.is_some() && !arena.assumed;
    match roots {
        &[root] if !wanted.all_states && !frontier_fails => Some(root),
        _ => None,
    }
}
