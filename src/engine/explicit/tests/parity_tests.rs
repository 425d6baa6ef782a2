//! The solver for listed parity games against the recursion over sets.
//!
//! The sets are words here, and implement only what [`Regions`] requires of an engine.

use fastrand::Rng;

use crate::engine::explicit::parity::{self, Vertex};
use crate::engine::regions::Regions;
use crate::engine::zielonka::{self, Patience};
use crate::formula::Player;
use crate::testing;

/// A game of fewer than 64 vertices, without exits.
struct SmallGame {
    vertices: Vec<Vertex>,
    levels: Vec<Player>,
}

impl SmallGame {
    fn random(rng: &mut Rng) -> SmallGame {
        let level_count = rng.usize(1..6);
        let levels: Vec<Player> = (0..level_count)
            .map(|_| Player::winner(rng.bool()))
            .collect();

        let size = rng.u32(1..30);
        let mut vertices = Vec::new();
        for _ in 0..size {
            let level = rng.usize(0..level_count);
            vertices.push(Vertex {
                owner: Player::winner(rng.bool()),
                level: level as u32,
                favours: levels[level],
                successors: (0..rng.u8(1..4)).map(|_| rng.u32(0..size)).collect(),
            });
        }
        SmallGame { vertices, levels }
    }

    /// The vertices of `set` that pass `test`.
    fn select(&self, set: u64, test: impl Fn(&Vertex) -> bool) -> u64 {
        let mut passing = 0;
        for (id, vertex) in self.vertices.iter().enumerate() {
            passing |= u64::from(test(vertex)) << id;
        }
        set & passing
    }
}

impl Regions for SmallGame {
    type Set = u64;

    fn nothing(&self) -> u64 {
        0
    }

    fn everything(&self) -> u64 {
        (1 << self.vertices.len()) - 1
    }

    fn is_empty(&self, set: &u64) -> bool {
        *set == 0
    }

    fn unite(&self, set: &mut u64, other: &u64) {
        *set |= other;
    }

    fn subtract(&self, set: &mut u64, other: &u64) {
        *set &= !other;
    }

    fn owned_by(&self, owner: Player, set: &u64) -> u64 {
        self.select(*set, |vertex| vertex.owner == owner)
    }

    fn predecessors(&self, _owner: Player, among: &u64, targets: &u64) -> u64 {
        self.select(*among, |vertex| {
            vertex.successors.iter().any(|&next| has(*targets, next))
        })
    }

    fn levels(&self) -> &[Player] {
        &self.levels
    }

    fn meets_level(&self, set: &u64, level: usize) -> bool {
        self.select(*set, |vertex| vertex.level as usize == level) != 0
    }

    fn take_level(&self, set: &mut u64, level: usize) -> u64 {
        let taken = self.select(*set, |vertex| vertex.level as usize == level);
        *set &= !taken;
        taken
    }
}

fn has(set: u64, vertex: u32) -> bool {
    set & (1 << vertex) != 0
}

#[test]
fn both_recursions_find_the_same_winners() {
    let endless = Patience {
        attractions: usize::MAX,
        restarts: usize::MAX,
    };

    testing::for_seeds(2000, |rng| {
        let game = SmallGame::random(rng);
        let defended = zielonka::solve(&game, endless).unwrap();
        for (outcome, id) in parity::solve(game.vertices).into_iter().zip(0..) {
            assert_eq!(outcome.winner, Player::winner(has(defended, id)));
        }
    });
}
