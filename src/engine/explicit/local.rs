//! Only the positions that the question needs, for formulas too large for a bit vector each.
//!
//! A depth-first search with waiting lists, as in Liu and Smolka (1998). A move to a position that
//! is still open *waits* for it. The player whom a block favours is *patient*, and tries one move
//! at a time; any other tries them all. When nothing is left to try, the lowest block with open
//! positions goes to that player, or to the parity solver if it alternates.
//!
//! Invariant: an open position is on the stack, or suspended with a move that waits. Without
//! alternation, the cost is linear in the positions met.

use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::arena::{Arena, Move, Position};
use super::parity::{self, Vertex, VertexId};
use crate::base::Result;
use crate::base::graph::Components;
use crate::base::limits::Budget;
use crate::formula::Player;

/// No move, no waiter or no level, in a field that an `Option` would make twice as large.
const NONE: u32 = u32::MAX;

/// The number of a position, in the order in which they were met.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct EntryId(u32);

/// What is known of a position.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    position: Position,
    /// `None` while it is open.
    winner: Option<Player>,
    /// The index of the next move to try, [`NONE`] after the last; once the owner has won, of the
    /// winning move.
    cursor: u32,
    /// How many of its moves wait.
    open_moves: u32,
    /// The head of the list of moves that wait for it.
    first_waiter: u32,
}

/// A move that waits for its target to be decided.
#[derive(Clone, Copy)]
struct Waiter {
    source: EntryId,
    index: u32,
    /// The next in the list of the same target.
    next: u32,
}

/// The solution as a table of the positions that were met.
#[derive(Default)]
pub(super) struct Local {
    ids: FxHashMap<Position, EntryId>,
    entries: Vec<Entry>,
}

impl Index<EntryId> for Local {
    type Output = Entry;

    #[inline]
    fn index(&self, id: EntryId) -> &Entry {
        &self.entries[id.0 as usize]
    }
}

impl IndexMut<EntryId> for Local {
    #[inline]
    fn index_mut(&mut self, id: EntryId) -> &mut Entry {
        &mut self.entries[id.0 as usize]
    }
}

impl Local {
    /// Decides `roots`. `None` if that takes more than `most` positions.
    pub fn solve(
        arena: Arena,
        blocks: &Components,
        roots: &[Position],
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Local>> {
        let mut search = Search::new(arena, blocks);
        for &root in roots {
            let root = search.enter(root);
            while search.found[root].winner.is_none() {
                match search.stack.last() {
                    Some(&top) => search.advance(top),
                    None => search.close_lowest_block(),
                }
                search.propagate();

                if search.found.entries.len() > most {
                    return Ok(None);
                }
                budget.poll()?;
            }
        }
        Ok(Some(search.found))
    }

    /// `None` for a position that was not met, or was left open.
    pub fn winner(&self, position: Position) -> Option<Player> {
        self[*self.ids.get(&position)?].winner
    }

    /// The index of the winning move from a position that its owner has won.
    pub fn choice(&self, position: Position) -> Option<u32> {
        Some(self[*self.ids.get(&position)?].cursor)
    }
}

/// Where each node stands in the formula.
struct Nesting {
    /// For each node, the number of its block. A block uses only lower ones.
    block_of: Vec<u32>,
    /// For each fixpoint its level in its block, and for any other node [`NONE`].
    level_of: Vec<u32>,
    /// For each block, whom its levels favour, outermost first.
    favoured: Vec<Vec<Player>>,
}

impl Nesting {
    fn new(arena: Arena, blocks: &Components) -> Self {
        let node_count = arena.system.nodes.len();
        let mut nesting = Nesting {
            block_of: blocks.numbering(node_count),
            level_of: vec![NONE; node_count],
            favoured: Vec::with_capacity(blocks.len()),
        };

        for block in blocks.iter() {
            let mut favoured = Vec::new();
            for (sign, fixpoints) in arena.system.levels(block) {
                for id in fixpoints {
                    nesting.level_of[id.index()] = favoured.len() as u32;
                }
                favoured.push(sign.favours());
            }
            nesting.favoured.push(favoured);
        }
        nesting
    }

    fn block(&self, position: Position) -> u32 {
        self.block_of[position.node.index()]
    }

    /// Whom the levels of the position's block favour.
    fn levels(&self, position: Position) -> &[Player] {
        &self.favoured[self.block(position) as usize]
    }

    /// Whether the owner tries one move at a time, as waiting for ever wins.
    fn is_patient(&self, position: Position, owner: Player) -> bool {
        self.levels(position).iter().all(|&player| player == owner)
    }
}

struct Search<'a> {
    arena: Arena<'a>,
    nesting: Nesting,
    found: Local,
    /// The cells of all waiting lists.
    waiters: Vec<Waiter>,
    /// Positions with moves to try.
    stack: Vec<EntryId>,
    /// Positions whose waiters have yet to hear who won.
    decided: Vec<EntryId>,
    /// By block, the positions that left the stack while open. Some may be decided since.
    suspended: BTreeMap<u32, Vec<EntryId>>,
}

impl<'a> Search<'a> {
    fn new(arena: Arena<'a>, blocks: &Components) -> Self {
        Search {
            arena,
            nesting: Nesting::new(arena, blocks),
            found: Local::default(),
            waiters: Vec::new(),
            stack: Vec::new(),
            decided: Vec::new(),
            suspended: BTreeMap::new(),
        }
    }

    /// The number of `position`. A new one goes on the stack.
    fn enter(&mut self, position: Position) -> EntryId {
        let Local { ids, entries } = &mut self.found;
        *ids.entry(position).or_insert_with(|| {
            let id = EntryId(entries.len() as u32);
            entries.push(Entry {
                position,
                winner: None,
                cursor: 0,
                open_moves: 0,
                first_waiter: NONE,
            });
            self.stack.push(id);
            id
        })
    }

    /// `index` is that of the winning move, if the winner is the owner.
    fn decide(&mut self, id: EntryId, winner: Player, index: u32) {
        let entry = &mut self.found[id];
        debug_assert!(entry.winner.is_none());
        entry.winner = Some(winner);
        entry.cursor = index;
        self.decided.push(id);
    }

    /// Tries the next move of `top`, the position on top of the stack.
    fn advance(&mut self, top: EntryId) {
        let entry = self.found[top];
        if entry.winner.is_some() {
            self.stack.pop();
            return;
        }

        let owner = self.arena.owner(entry.position);
        let Some(next) = self.arena.move_from(entry.position, entry.cursor) else {
            self.found[top].cursor = NONE;
            if entry.open_moves == 0 {
                self.decide(top, owner.opponent(), NONE);
            } else {
                self.suspend(top, entry.position);
            }
            return;
        };

        // A new target is searched first, and then this move is tried again.
        let target = self.enter(next.to);
        if self.stack.last() != Some(&top) {
            return;
        }

        self.found[top].cursor = next.index + 1;
        match self.found[target].winner {
            Some(winner) if winner == owner => self.decide(top, owner, next.index),
            Some(_) => {}
            None => {
                self.wait(top, next.index, target);
                if self.nesting.is_patient(entry.position, owner) {
                    self.suspend(top, entry.position);
                }
            }
        }
    }

    /// Puts the move of `source` with this index on the waiting list of its `target`.
    fn wait(&mut self, source: EntryId, index: u32, target: EntryId) {
        let cell = self.waiters.len() as u32;
        let next = std::mem::replace(&mut self.found[target].first_waiter, cell);
        self.waiters.push(Waiter {
            source,
            index,
            next,
        });
        self.found[source].open_moves += 1;
    }

    /// Takes `top` off the stack, to wait in its block.
    fn suspend(&mut self, top: EntryId, position: Position) {
        self.stack.pop();
        let block = self.nesting.block(position);
        self.suspended.entry(block).or_default().push(top);
    }

    /// Tells the moves that wait for a decided position who won it.
    fn propagate(&mut self) {
        while let Some(id) = self.decided.pop() {
            let target = self.found[id];
            let mut cell = target.first_waiter;
            while let Some(&waiter) = self.waiters.get(cell as usize) {
                self.wake(waiter, target.winner);
                cell = waiter.next;
            }
        }
    }

    /// Ends the wait of one move, whose target went to `winner`.
    #[inline]
    fn wake(&mut self, waiter: Waiter, winner: Option<Player>) {
        let source = waiter.source;
        let entry = &mut self.found[source];
        if entry.winner.is_some() {
            return;
        }
        entry.open_moves -= 1;

        let owner = self.arena.owner(entry.position);
        if winner == Some(owner) {
            self.decide(source, owner, waiter.index);
        } else if self.nesting.is_patient(entry.position, owner) {
            self.stack.push(source);
        } else if entry.open_moves == 0 && entry.cursor == NONE {
            self.decide(source, owner.opponent(), NONE);
        }
    }

    /// Decides the open positions of the lowest block that has some. Nothing is left to try, so
    /// they wait only for each other, and every play among them is endless.
    fn close_lowest_block(&mut self) {
        let lowest = self.suspended.pop_first();
        let (block, mut open) = lowest.expect("an open position waits in some block");
        open.retain(|&id| self.found[id].winner.is_none());
        open.sort_unstable();
        open.dedup();

        let [favoured] = self.nesting.favoured[block as usize][..] else {
            self.solve_as_parity_game(&open);
            return;
        };
        for id in open {
            let waiting_move = self.found[id].cursor.wrapping_sub(1);
            self.decide(id, favoured, waiting_move);
        }
    }

    /// Decides `open`, the open positions of a block that alternates.
    fn solve_as_parity_game(&mut self, open: &[EntryId]) {
        let vertex_ids: VertexIds = open.iter().copied().zip(0..).collect();
        let vertices = open.iter().map(|&id| self.vertex(id, &vertex_ids));
        let outcomes = parity::solve(vertices.collect());

        for (&id, outcome) in open.iter().zip(outcomes) {
            let chosen = self
                .arena
                .moves(self.found[id].position)
                .find(|&next| self.target_vertex(next, &vertex_ids) == Some(outcome.successor));
            self.decide(id, outcome.winner, chosen.map_or(NONE, |next| next.index));
        }
    }

    /// An open position as a vertex, with its moves to the others.
    fn vertex(&self, id: EntryId, vertex_ids: &VertexIds) -> Vertex {
        let position = self.found[id].position;
        let level = self.nesting.level_of[position.node.index()];
        // A position that is no fixpoint is never outermost on a cycle, so it may favour anyone.
        let favours = self.nesting.levels(position).get(level as usize);

        let moves = self.arena.moves(position);
        let successors = moves.filter_map(|next| self.target_vertex(next, vertex_ids));
        Vertex {
            owner: self.arena.owner(position),
            level,
            favours: favours.copied().unwrap_or(Player::Defender),
            successors: successors.collect(),
        }
    }

    /// The vertex that a move leads to, if its target is one.
    fn target_vertex(&self, next: Move, vertex_ids: &VertexIds) -> Option<VertexId> {
        let target = self.found.ids.get(&next.to)?;
        vertex_ids.get(target).copied()
    }
}

/// The numbers that open positions have in a parity game.
type VertexIds = FxHashMap<EntryId, VertexId>;
