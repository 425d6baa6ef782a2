//! The model-checking game on diagrams: one set of states for each subformula.
//!
//! The blocks of the formula are solved inner ones first. One that is a single operator is
//! evaluated, and one with recursion goes to Zielonka's algorithm, as in the explicit engine.

use rustc_hash::FxHashMap;

use super::attractor::attract;
use super::loops::Loops;
use super::space::{Set, StateSpace};
use crate::engine::regions::{Contest, Regions};
use crate::engine::zielonka::{self, Patience};
use crate::formula::Player;
use crate::formula::system::{Node, NodeId, System};
use crate::formula::tree::Mode;
use crate::lts::LabelSet;

/// The diagrams have their own limits, and there is no other solver to turn to.
const PATIENCE: Patience = Patience {
    attractions: usize::MAX,
    restarts: usize::MAX,
};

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
    /// For each node, the states of its domain in which it is true.
    pub fn solve(self) -> Vec<Set> {
        let loops = Loops::of(self.system);
        let mut truths = vec![self.space.nothing(); self.system.nodes.len()];
        for members in self.system.blocks().iter() {
            let first = NodeId(members[0]);
            if members.len() == 1 && !self.system.node(first).children().contains(&first) {
                truths[first.index()] = self.evaluate(first, &truths);
                continue;
            }

            let block = Block::new(self, members, &truths, &loops);
            let defended = zielonka::solve(&block, PATIENCE).expect("the patience has no end");
            for (&id, states) in members.iter().zip(defended) {
                truths[id as usize] = states;
            }
        }
        truths
    }

    /// The truth of a node from that of its children.
    fn evaluate(self, id: NodeId, truths: &[Set]) -> Set {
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
    fn exits(self, id: NodeId, owner: Player, operands: &[NodeId], truths: &[Set]) -> Set {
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
    domain: Set,
}

/// One strongly connected block of a formula, whose exits are solved.
pub(super) struct Block<'a> {
    pub space: &'a StateSpace,
    pub members: Vec<Member<'a>>,
    favoured: Vec<Player>,
    /// For each level, its fixpoints.
    levels: Vec<Vec<Place>>,
}

impl<'a> Block<'a> {
    fn new(game: Game<'a>, ids: &[u32], truths: &[Set], loops: &Loops) -> Self {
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

impl Regions for Block<'_> {
    /// For each member, some of its states.
    type Set = Vec<Set>;

    fn nothing(&self) -> Vec<Set> {
        vec![self.space.nothing(); self.members.len()]
    }

    fn everything(&self) -> Vec<Set> {
        self.members
            .iter()
            .map(|member| member.domain.clone())
            .collect()
    }

    fn is_empty(&self, set: &Vec<Set>) -> bool {
        self.space.has_failed() || set.iter().all(Set::is_empty)
    }

    fn unite(&self, set: &mut Vec<Set>, other: &Vec<Set>) {
        for (ours, theirs) in set.iter_mut().zip(other) {
            *ours = self.space.union(ours, theirs);
        }
    }

    fn subtract(&self, set: &mut Vec<Set>, other: &Vec<Set>) {
        for (ours, theirs) in set.iter_mut().zip(other) {
            *ours = self.space.minus(ours, theirs);
        }
    }

    fn owned_by(&self, owner: Player, set: &Vec<Set>) -> Vec<Set> {
        let mut owned = self.nothing();
        for (place, member) in self.members.iter().enumerate() {
            if member.owner == owner {
                owned[place] = set[place].clone();
            }
        }
        owned
    }

    fn predecessors(&self, _owner: Player, among: &Vec<Set>, targets: &Vec<Set>) -> Vec<Set> {
        let places = 0..self.members.len();
        places
            .map(|place| self.movers(place, &among[place], targets))
            .collect()
    }

    fn levels(&self) -> &[Player] {
        &self.favoured
    }

    fn meets_level(&self, set: &Vec<Set>, level: usize) -> bool {
        self.levels[level]
            .iter()
            .any(|&place| !set[place].is_empty())
    }

    fn take_level(&self, set: &mut Vec<Set>, level: usize) -> Vec<Set> {
        let mut taken = self.nothing();
        for &place in &self.levels[level] {
            std::mem::swap(&mut taken[place], &mut set[place]);
        }
        taken
    }

    fn attract(&self, contest: Contest<Vec<Set>>) {
        attract(self, contest);
    }
}
