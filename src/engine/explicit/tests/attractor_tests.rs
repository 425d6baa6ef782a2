//! The fast attractor against the one that follows the definition.

use fastrand::Rng;

use super::solver_tests::{
    sweeps_alone, worklist, worklist_and_sweeps_in_turn, worklist_with_cursors,
};
use super::support::Game;
use crate::engine::explicit::block::{Block, Choices, Region};
use crate::engine::explicit::layout::Layout;
use crate::engine::explicit::tuning::{Path, Tuning};
use crate::engine::regions::{Contest, Regions, attract_by_definition};
use crate::formula::Player;
use crate::lts::{Lts, StateSet};
use crate::testing;

/// `count` sets, each with about this many tenths of the states.
fn random_sets(rng: &mut Rng, lts: &Lts, count: usize, tenths: u8) -> Vec<StateSet> {
    let mut sets = Vec::new();
    for _ in 0..count {
        let members = lts.states().filter(|_| rng.u8(0..10) < tenths);
        sets.push(StateSet::of(lts.state_count(), members));
    }
    sets
}

/// The two sets of a contest.
#[derive(Clone, Debug, PartialEq)]
struct Standing {
    open: Region,
    won: Region,
}

impl Standing {
    /// Most positions are open, a few are won, and a few are neither.
    fn random(rng: &mut Rng, block: &Block) -> Standing {
        let won = random_sets(rng, block.arena.lts, block.members.len(), 1);
        let mut open = random_sets(rng, block.arena.lts, block.members.len(), 9);
        block.subtract(&mut open, &won);
        Standing { open, won }
    }

    fn contest(&mut self, player: Player) -> Contest<'_, Region> {
        Contest {
            player,
            open: &mut self.open,
            won: &mut self.won,
        }
    }
}

/// Compares the attractors on each block of a random game, whatever holds in the lower ones.
fn assert_same_attractors(rng: &mut Rng, tuning: &Tuning) {
    let game = Game::random(rng);
    let node_count = game.system.nodes.len();
    let values = random_sets(rng, &game.lts, node_count, 5);
    let choices: Vec<Option<Choices>> = (0..node_count)
        .map(|_| rng.bool().then(|| Choices::new(game.lts.state_count())))
        .collect();

    let mut layout = Layout::new(&game.system);
    for members in game.system.blocks().iter() {
        layout.enter(&game.system, members);
        let block = Block::new(game.arena(), &layout, &values, &choices, tuning);

        for player in [Player::Defender, Player::Attacker] {
            let mut fast = Standing::random(rng, &block);
            let mut plain = fast.clone();
            block.attract(fast.contest(player));
            attract_by_definition(&block, plain.contest(player));
            assert_eq!(fast, plain, "{game}");
        }
    }
}

#[test]
fn the_fast_attractor_is_the_one_of_the_definition() {
    let cases = [
        (sweeps_alone(), None),
        (worklist(), Some(Path::RowRescanned)),
        (worklist_with_cursors(), Some(Path::RowResumed)),
        (worklist_and_sweeps_in_turn(), Some(Path::SweepsResumed)),
    ];

    for (tuning, path) in cases {
        testing::for_seeds(400, |rng| assert_same_attractors(rng, &tuning));
        match path {
            Some(path) => assert!(tuning.took(path), "{path:?} was never taken"),
            None => assert!(!tuning.took(Path::Worklist)),
        }
    }
}
