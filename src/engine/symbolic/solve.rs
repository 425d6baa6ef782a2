//! Who wins the game on diagrams, and where.
//!
//! The blocks of the formula are solved inner ones first. One that is a single operator is
//! evaluated, and one with recursion goes to Zielonka's algorithm, as in the explicit engine.

use super::attractor::attract;
use super::block::Block;
use super::game::Game;
use super::loops::Loops;
use super::space::Set;
use crate::engine::regions::{Contest, Regions};
use crate::engine::zielonka::{self, Patience};
use crate::formula::Player;
use crate::formula::system::NodeId;

/// The diagrams have their own limits, and there is no other solver to turn to.
const PATIENCE: Patience = Patience {
    attractions: usize::MAX,
    restarts: usize::MAX,
};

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
