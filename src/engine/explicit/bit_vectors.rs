//! A block as a game on sets: a set of positions is a bit vector for each subformula.

use super::attractor;
use super::block::{Block, Member, Region};
use crate::engine::regions::{Contest, Regions};
use crate::formula::Player;
use crate::lts::{StateId, StateSet};

impl Regions for Block<'_> {
    type Set = Region;

    fn nothing(&self) -> Region {
        vec![no_states(self); self.members.len()]
    }

    fn everything(&self) -> Region {
        let all_states = StateSet::uniform(self.arena.lts.state_count(), true);
        vec![all_states; self.members.len()]
    }

    fn is_empty(&self, set: &Region) -> bool {
        set.iter().all(StateSet::is_empty)
    }

    fn unite(&self, set: &mut Region, other: &Region) {
        for (ours, theirs) in set.iter_mut().zip(other) {
            ours.unite(theirs);
        }
    }

    fn subtract(&self, set: &mut Region, other: &Region) {
        for (ours, theirs) in set.iter_mut().zip(other) {
            ours.subtract(theirs);
        }
    }

    fn owned_by(&self, owner: Player, set: &Region) -> Region {
        let mut owned = self.nothing();
        for (place, member) in self.members.iter().enumerate() {
            if member.owner == owner {
                owned[place] = set[place].clone();
            }
        }
        owned
    }

    fn predecessors(&self, owner: Player, among: &Region, targets: &Region) -> Region {
        let mut found = Region::new();
        for (member, states) in self.members.iter().zip(among.clone()) {
            debug_assert!(member.owner == owner || states.is_empty());
            found.push(states.filtered(|state| has_good_move(self, member, state, targets)));
        }
        found
    }

    fn levels(&self) -> &[Player] {
        &self.layout.favoured
    }

    fn meets_level(&self, set: &Region, level: usize) -> bool {
        let places = &self.layout.fixpoints[level];
        places.iter().any(|&place| !set[place].is_empty())
    }

    fn take_level(&self, set: &mut Region, level: usize) -> Region {
        let mut taken = self.nothing();
        for &place in &self.layout.fixpoints[level] {
            std::mem::swap(&mut set[place], &mut taken[place]);
        }
        taken
    }

    fn attract(&self, contest: Contest<Region>) {
        attractor::attract(self, contest);
    }

    /// Records, for each of the player's positions in `region`, a move that stays in it.
    fn stay(&self, player: Player, region: &Region) {
        for (member, states) in self.members.iter().zip(region) {
            if member.owner == player && member.choices.is_some() {
                // The filter is what runs on all cores.
                let staying = states
                    .clone()
                    .filtered(|state| self.choose(member, state, region));
                debug_assert!(staying == *states, "a subgame has no dead end");
            }
        }
    }
}

fn no_states(block: &Block) -> StateSet {
    StateSet::empty(block.arena.lts.state_count())
}

/// A modality in an unexplored state is an exit, which the assumption decides.
fn has_good_move(block: &Block, member: &Member, state: StateId, targets: &Region) -> bool {
    if member.labels.is_some() && !block.arena.lts.is_explored(state) {
        return Player::winner(block.arena.assumed) == member.owner;
    }
    block.first_good(member, state, 0, targets).is_some()
}
