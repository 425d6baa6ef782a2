//! Parity games on listed vertices, by Zielonka's recursion (1998) within components.
//!
//! Every subgame is first cut into strongly connected components, solved bottom-up, so a long chain
//! of loops costs linear time. Exponential in the number of levels at worst.
//!
//! This takes the games on which [`zielonka`](crate::engine::zielonka) loses patience, and so it is
//! not written in terms of sets: a subgame is marked in place, and every operation costs time for
//! that subgame alone, however many there are.
//!
//! Invariant: every vertex of a subgame has a successor in it.

use crate::base::deep;
use crate::base::graph::Components;
use crate::formula::Player;

/// A vertex's place in the list.
pub(super) type VertexId = u32;

/// The least level that a play meets infinitely often decides it.
pub(super) struct Vertex {
    pub owner: Player,
    pub level: u32,
    /// Whom its level favours.
    pub favours: Player,
    /// At least one.
    pub successors: Vec<VertexId>,
}

/// Who wins from a vertex.
#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub winner: Player,
    /// Where to move, if the winner is the owner.
    pub successor: VertexId,
}

/// The outcome of each vertex.
pub(super) fn solve(vertices: Vec<Vertex>) -> Vec<Outcome> {
    let all: Vec<VertexId> = (0..vertices.len() as u32).collect();
    let mut game = Game::new(vertices);
    game.solve(&all, 1);
    game.outcomes
}

/// One subgame, from when it is entered. Its vertices are those at its depth.
#[derive(Clone, Copy)]
struct Subgame {
    depth: u32,
    /// Tells it from every other.
    stamp: u64,
}

/// How many successors of a vertex are still in the subgame with this stamp.
#[derive(Clone, Copy, Default)]
struct Escapes {
    stamp: u64,
    left: u32,
}

struct Game {
    vertices: Vec<Vertex>,
    predecessors: Vec<Vec<VertexId>>,
    outcomes: Vec<Outcome>,
    /// A vertex is in the subgame at depth `d` of the recursion when this is `d`.
    depths: Vec<u32>,
    /// Room for the search for components.
    marks: Vec<u32>,
    escapes: Vec<Escapes>,
    /// Whether a vertex is decided, and about to leave the subgame.
    queued: Vec<bool>,
    last_stamp: u64,
}

impl Game {
    fn new(mut vertices: Vec<Vertex>) -> Self {
        let size = vertices.len();
        let mut predecessors = vec![Vec::new(); size];
        let mut outcomes = Vec::with_capacity(size);
        for (vertex, id) in vertices.iter_mut().zip(0..) {
            vertex.successors.sort_unstable();
            vertex.successors.dedup();
            for &next in &vertex.successors {
                predecessors[next as usize].push(id);
            }
            outcomes.push(Outcome {
                winner: Player::Defender,
                successor: vertex.successors[0],
            });
        }

        Game {
            vertices,
            predecessors,
            outcomes,
            depths: vec![0; size],
            marks: vec![0; size],
            escapes: vec![Escapes::default(); size],
            queued: vec![false; size],
            last_stamp: 0,
        }
    }

    /// Solves `part` as the subgame at `depth`, one component at a time.
    fn solve(&mut self, part: &[VertexId], depth: u32) {
        let subgame = self.enter(part, depth);
        for component in self.components(part, depth).iter() {
            // The components below may have decided some of it, and then the rest may fall apart.
            let rest = self.inside(component, depth);
            if rest.len() == component.len() {
                deep(|| self.solve_component(&rest, depth + 1));
            } else if !rest.is_empty() {
                deep(|| self.solve(&rest, depth + 1));
            }

            self.enter(&rest, depth);
            self.attract(rest, subgame);
        }
    }

    /// Zielonka's step, on a `part` that is strongly connected.
    fn solve_component(&mut self, part: &[VertexId], depth: u32) {
        let subgame = self.enter(part, depth);
        let top = self.outermost(part);
        let player = self.vertices[top[0] as usize].favours;

        // Suppose that the player wins by coming back to the top, and solve what avoids it.
        for &vertex in &top {
            let successors = &self.vertices[vertex as usize].successors;
            self.outcomes[vertex as usize] = Outcome {
                winner: player,
                successor: self.inside(successors, depth)[0],
            };
        }
        self.attract(top, subgame);
        let mut lost = self.inside(part, depth);
        self.solve(&lost, depth + 1);

        lost.retain(|&vertex| self.outcomes[vertex as usize].winner != player);
        if lost.is_empty() {
            return;
        }

        // What the opponent won there is won in all of `part`. The rest is solved anew.
        let subgame = self.enter(part, depth);
        self.attract(lost, subgame);
        self.solve(&self.inside(part, depth), depth + 1);
    }

    /// Makes `part` the subgame at `depth`.
    fn enter(&mut self, part: &[VertexId], depth: u32) -> Subgame {
        for &vertex in part {
            self.depths[vertex as usize] = depth;
        }
        self.last_stamp += 1;
        Subgame {
            depth,
            stamp: self.last_stamp,
        }
    }

    /// The vertices of `part` that are still in the subgame at `depth`.
    fn inside(&self, part: &[VertexId], depth: u32) -> Vec<VertexId> {
        part.iter()
            .copied()
            .filter(|&vertex| self.depths[vertex as usize] == depth)
            .collect()
    }

    /// The vertices of `part` with its least level.
    fn outermost(&self, part: &[VertexId]) -> Vec<VertexId> {
        let least = part.iter().map(|&vertex| self.level(vertex)).min();
        part.iter()
            .copied()
            .filter(|&vertex| Some(self.level(vertex)) == least)
            .collect()
    }

    fn level(&self, vertex: VertexId) -> u32 {
        self.vertices[vertex as usize].level
    }

    /// The components of `part`, the subgame at `depth`, each after those that it reaches.
    fn components(&mut self, part: &[VertexId], depth: u32) -> Components {
        let vertices = &self.vertices;
        let depths = &self.depths;
        Components::with_marks(&mut self.marks, part.iter().copied(), |vertex| {
            let successors = vertices[vertex as usize].successors.iter().copied();
            successors.filter(|&next| depths[next as usize] == depth)
        })
    }

    /// Takes the `decided` vertices out of the subgame, and with them all that they decide. They
    /// may have different winners.
    fn attract(&mut self, mut decided: Vec<VertexId>, subgame: Subgame) {
        for &vertex in &decided {
            self.queued[vertex as usize] = true;
        }

        while let Some(vertex) = decided.pop() {
            self.depths[vertex as usize] = subgame.depth - 1;
            self.queued[vertex as usize] = false;
            let winner = self.outcomes[vertex as usize].winner;

            for &source in &self.predecessors[vertex as usize] {
                let index = source as usize;
                if self.depths[index] != subgame.depth || self.queued[index] {
                    continue;
                }
                let source_vertex = &self.vertices[index];
                if source_vertex.owner != winner
                    && self.escapes[index].lose_one(source_vertex, &self.depths, subgame) > 0
                {
                    continue;
                }

                self.outcomes[index] = Outcome {
                    winner,
                    successor: vertex,
                };
                self.queued[index] = true;
                decided.push(source);
            }
        }
    }
}

impl Escapes {
    /// Hears that a successor of `vertex` has just left the subgame, and tells how many are left.
    /// They are counted the first time, so that entering a subgame need not.
    #[inline]
    fn lose_one(&mut self, vertex: &Vertex, depths: &[u32], subgame: Subgame) -> u32 {
        if self.stamp == subgame.stamp {
            self.left -= 1;
        } else {
            let successors = vertex.successors.iter();
            let inside = successors.filter(|&&next| depths[next as usize] == subgame.depth);
            self.left = inside.count() as u32;
            self.stamp = subgame.stamp;
        }
        self.left
    }
}
