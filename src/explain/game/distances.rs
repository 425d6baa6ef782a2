//! How soon the winner can end the model-checking game, so that munu does not play for time.
//!
//! The positions from which the end can be forced are an attractor of the dead ends. It is found
//! backwards and breadth first, in time linear in the moves. Only steps of the model count as
//! length, so a move within a state goes to the front of the queue.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::base::Result;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::engine::explicit::{Arena, Position, Solution};

/// A move, seen from its target.
#[derive(Clone, Copy)]
struct Incoming {
    /// The number of the position that it is made from.
    source: u32,
    is_step: bool,
}

/// The positions that plays can reach, numbered, with their moves reversed.
pub(super) struct Graph {
    positions: Interner<Position>,
    incoming: Vec<Vec<Incoming>>,
    move_counts: Vec<usize>,
}

impl Graph {
    /// Explores the game from the model's initial states.
    pub fn explore(arena: Arena, budget: &Budget) -> Result<Graph> {
        let mut positions = Interner::default();
        for &state in &arena.lts.initial {
            positions.intern(arena.root(state));
        }

        let mut incoming = vec![Vec::new(); positions.len()];
        let mut move_counts = Vec::new();
        while move_counts.len() < positions.len() {
            let source = move_counts.len() as u32;
            let mut move_count = 0;
            for next in arena.moves(positions[source]) {
                let target = positions.intern(next.to);
                let is_step = next.label.is_some();
                incoming.resize(positions.len(), Vec::new());
                incoming[target as usize].push(Incoming { source, is_step });
                move_count += 1;
            }
            move_counts.push(move_count);
            budget.afford(positions.len(), 1, "positions of the game")?;
        }
        Ok(Graph {
            positions,
            incoming,
            move_counts,
        })
    }

    pub fn positions(&self) -> &[Position] {
        self.positions.values()
    }

    /// The positions from which the winner can end the game, numbered in the order of how many
    /// steps that takes.
    pub fn distances(self, arena: Arena, solution: &Solution) -> FxHashMap<Position, u32> {
        // For each position, its moves that are not yet known to lead to the end.
        let mut escapes = self.move_counts;
        let mut queue: VecDeque<u32> = (0..escapes.len() as u32)
            .filter(|&number| escapes[number as usize] == 0)
            .collect();

        let mut distances = FxHashMap::default();
        while let Some(number) = queue.pop_front() {
            let target = self.positions[number];
            if distances.contains_key(&target) {
                continue;
            }
            distances.insert(target, distances.len() as u32);

            let winner = solution.winner(target);
            for &Incoming { source, is_step } in &self.incoming[number as usize] {
                escapes[source as usize] -= 1;
                let position = self.positions[source];
                let is_forced = solution.winner(position) == winner
                    && (winner == Some(arena.owner(position)) || escapes[source as usize] == 0);
                if !is_forced {
                    continue;
                }
                if is_step {
                    queue.push_back(source);
                } else {
                    queue.push_front(source);
                }
            }
        }
        distances
    }
}
