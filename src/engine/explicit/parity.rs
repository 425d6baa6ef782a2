//! Parity games on listed vertices, by Zielonka's recursion (1998).
//!
//! Every subgame is first cut into strongly connected components, solved bottom-up, so a long chain of
//! loops costs linear time. Exponential in the number of levels at worst.

use crate::base::deep;
use crate::base::graph::Components;
use crate::formula::Player;

/// The least level that a play meets infinitely often decides it.
pub(super) struct Vertex {
    pub owner: Player,
    pub level: u32,
    pub favours: Player,
    /// At least one.
    pub successors: Vec<u32>,
}

/// For each vertex its winner and, if that is its owner, the successor to move to.
pub(super) fn solve(mut vertices: Vec<Vertex>) -> Vec<(Player, u32)> {
    let size = vertices.len();
    let mut predecessors = vec![Vec::new(); size];
    for (number, vertex) in vertices.iter_mut().enumerate() {
        vertex.successors.sort_unstable();
        vertex.successors.dedup();
        vertex
            .successors
            .iter()
            .for_each(|&next| predecessors[next as usize].push(number as u32));
    }
    let outcomes = vertices
        .iter()
        .map(|vertex| (Player::Defender, vertex.successors[0]))
        .collect();
    let (depths, marks, escapes, queued) = (
        vec![0; size],
        vec![0; size],
        vec![(0, 0); size],
        vec![false; size],
    );
    let mut game = Game {
        vertices,
        predecessors,
        outcomes,
        depths,
        marks,
        escapes,
        queued,
        stamp: 0,
    };
    game.solve(&Vec::from_iter(0..size as u32), 1);
    game.outcomes
}

struct Game {
    vertices: Vec<Vertex>,
    predecessors: Vec<Vec<u32>>,
    outcomes: Vec<(Player, u32)>,
    /// A vertex is in the subgame at depth `d` of the recursion when this is `d`.
    depths: Vec<u32>,
    marks: Vec<u32>,
    /// How many successors are still in the subgame, valid under the stamp beside it.
    escapes: Vec<(u64, u32)>,
    queued: Vec<bool>,
    stamp: u64,
}

impl Game {
    /// Makes `part` the subgame at `depth`, and returns a new stamp.
    fn enter(&mut self, part: &[u32], depth: u32) -> u64 {
        part.iter()
            .for_each(|&vertex| self.depths[vertex as usize] = depth);
        self.stamp += 1;
        self.stamp
    }

    fn inside(&self, part: &[u32], depth: u32) -> Vec<u32> {
        part.iter()
            .copied()
            .filter(|&vertex| self.depths[vertex as usize] == depth)
            .collect()
    }

    fn solve(&mut self, part: &[u32], depth: u32) {
        let stamp = self.enter(part, depth);
        let Game {
            vertices,
            depths,
            marks,
            ..
        } = self;
        let successors = |v: u32| {
            vertices[v as usize]
                .successors
                .iter()
                .copied()
                .filter(|&w| depths[w as usize] == depth)
        };
        for component in Components::with_marks(marks, part.iter().copied(), successors).iter() {
            let rest = self.inside(component, depth);
            deep(|| match rest.len() {
                0 => {}
                size if size < component.len() => self.solve(&rest, depth + 1),
                _ => self.solve_component(&rest, depth + 1),
            });
            self.enter(&rest, depth);
            self.attract(rest, depth, stamp);
        }
    }

    fn solve_component(&mut self, part: &[u32], depth: u32) {
        let stamp = self.enter(part, depth);
        let level = |vertex: &u32| self.vertices[*vertex as usize].level;
        let least = part.iter().map(level).min();
        let top: Vec<u32> = part
            .iter()
            .copied()
            .filter(|vertex| Some(level(vertex)) == least)
            .collect();
        let player = self.vertices[top[0] as usize].favours;
        for &vertex in &top {
            self.outcomes[vertex as usize] = (
                player,
                self.inside(&self.vertices[vertex as usize].successors, depth)[0],
            );
        }
        self.attract(top, depth, stamp);
        let mut lost = self.inside(part, depth);
        self.solve(&lost, depth + 1);
        lost.retain(|&vertex| self.outcomes[vertex as usize].0 != player);
        if !lost.is_empty() {
            let stamp = self.enter(part, depth);
            self.attract(lost, depth, stamp);
            self.solve(&self.inside(part, depth), depth + 1);
        }
    }

    /// Takes the `decided` vertices out of the subgame, and with them all that they decide.
    fn attract(&mut self, mut decided: Vec<u32>, depth: u32, stamp: u64) {
        decided
            .iter()
            .for_each(|&vertex| self.queued[vertex as usize] = true);
        while let Some(vertex) = decided.pop() {
            (self.depths[vertex as usize], self.queued[vertex as usize]) = (depth - 1, false);
            let winner = self.outcomes[vertex as usize].0;
            for source in self.predecessors[vertex as usize]
                .iter()
                .map(|&source| source as usize)
            {
                if self.depths[source] != depth || self.queued[source] {
                    continue;
                }
                if self.vertices[source].owner != winner {
                    let inside = |next: &&u32| self.depths[**next as usize] == depth;
                    let left = match self.escapes[source] {
                        (counted, left) if counted == stamp => left - 1,
                        _ => self.vertices[source]
                            .successors
                            .iter()
                            .filter(inside)
                            .count() as u32,
                    };
                    self.escapes[source] = (stamp, left);
                    if left > 0 {
                        continue;
                    }
                }
                (self.outcomes[source], self.queued[source]) = ((winner, vertex), true);
                decided.push(source as u32);
            }
        }
    }
}
