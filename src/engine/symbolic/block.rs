//! The part of the game that one recursion of the formula makes.

use rustc_hash::FxHashMap;

use super::game::Game;
use super::loops::Loops;
use super::space::{Set, StateSpace};
use crate::formula::Player;
use crate::formula::system::{Node, NodeId};
use crate::lts::LabelSet;

/// A node's place among the members of its block.
pub(super) type Place = usize;

/// The moves of one node of a block.
pub(super) enum Moves<'a> {
    /// To an operand in the same state, or to an exit that the owner wins.
    Pick { operands: Vec<Place>, exits: Set },
    /// To the body, by a step. The `interior` is that of [`Loops::interior`].
    Step {
        labels: &'a LabelSet,
        body: Place,
        interior: Vec<Place>,
    },
}

pub(super) struct Member<'a> {
    pub owner: Player,
    pub moves: Moves<'a>,
    /// The members that have a move to this one.
    pub parents: Vec<Place>,
    pub domain: Set,
}

/// One strongly connected block of a formula, whose exits are solved.
pub(super) struct Block<'a> {
    pub space: &'a StateSpace,
    pub members: Vec<Member<'a>>,
    /// For each level, the player who wins by coming back to it for ever.
    pub favoured: Vec<Player>,
    /// For each level, its fixpoints.
    pub levels: Vec<Vec<Place>>,
}

impl<'a> Block<'a> {
    pub fn new(game: Game<'a>, ids: &[u32], truths: &[Set], loops: &Loops) -> Self {
        let places: FxHashMap<NodeId, Place> = ids.iter().copied().map(NodeId).zip(0..).collect();
        let mut block = Block {
            space: game.space,
            members: Vec::new(),
            favoured: Vec::new(),
            levels: Vec::new(),
        };
        for id in ids.iter().copied().map(NodeId) {
            block
                .members
                .push(Member::new(game, id, &places, truths, loops));
        }

        for (parent, &id) in ids.iter().enumerate() {
            let children = game.system.node(NodeId(id)).children().iter();
            for &child in children.filter_map(|child| places.get(child)) {
                block.members[child].parents.push(parent);
            }
        }
        for (sign, fixpoints) in game.system.levels(ids) {
            block.favoured.push(sign.favours());
            block
                .levels
                .push(fixpoints.iter().map(|id| places[id]).collect());
        }
        block
    }

    /// The states of `among` in which the owner of a member has a move into `targets`, or wins by
    /// an exit.
    pub fn movers(&self, place: Place, among: &Set, targets: &[Set]) -> Set {
        let space = self.space;
        match &self.members[place].moves {
            _ if among.is_empty() => among.clone(),
            Moves::Step { labels, body, .. } => space.before(&targets[*body], labels, among),
            Moves::Pick { operands, exits } => {
                let mut useful = exits.clone();
                for &operand in operands {
                    useful = space.union(&useful, &targets[operand]);
                }
                space.intersection(among, &useful)
            }
        }
    }
}

impl<'a> Member<'a> {
    fn new(
        game: Game<'a>,
        id: NodeId,
        places: &FxHashMap<NodeId, Place>,
        truths: &[Set],
        loops: &Loops,
    ) -> Self {
        let node = game.system.node(id);
        let owner = match node {
            Node::Junction(mode, _) | Node::Modal(mode, ..) => Player::choosing(*mode),
            _ => Player::Defender,
        };

        let moves = if let Node::Modal(_, labels, body) = node {
            Moves::Step {
                labels,
                body: places[body],
                interior: loops.interior(id).iter().map(|id| places[id]).collect(),
            }
        } else {
            let (inner, outer): (Vec<NodeId>, Vec<NodeId>) = node
                .children()
                .iter()
                .partition(|id| places.contains_key(id));
            Moves::Pick {
                operands: inner.iter().map(|id| places[id]).collect(),
                exits: game.exits(id, owner, &outer, truths),
            }
        };
        Member {
            owner,
            moves,
            parents: Vec::new(),
            domain: game.domains[id.index()].clone(),
        }
    }
}
