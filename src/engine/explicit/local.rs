//! Only the positions that the question needs, for formulas too large for a bit vector each.
//!
//! A depth-first search with waiting lists, as in Liu and Smolka (1998). The player whom a block favours
//! tries one move at a time. When nothing is left to try, the lowest block with open positions goes to
//! that player, or to the parity solver if it alternates. Linear in the positions met, without alternation.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::parity::{self, Vertex};
use super::{Arena, Position};
use crate::base::Result;
use crate::base::graph::Components;
use crate::base::limits::Budget;
use crate::formula::Player;
use crate::formula::system::NodeId;
use crate::formula::tree::Sign;

const NONE: u32 = u32::MAX;

struct Entry {
    position: Position,
    winner: Option<Player>,
    /// The index of the next move to try, `NONE` after the last; once the owner has won, of the winning move.
    cursor: u32,
    /// How many of its moves lead to open positions.
    open_moves: u32,
    first_waiter: u32,
}

/// A move that waits for its target to be decided.
#[derive(Clone, Copy)]
struct Waiter {
    entry: u32,
    index: u32,
    next: u32,
}

#[derive(Default)]
pub(super) struct Local {
    numbers: FxHashMap<Position, u32>,
    entries: Vec<Entry>,
}

struct Search<'a> {
    arena: Arena<'a>,
    found: Local,
    waiters: Vec<Waiter>,
    stack: Vec<u32>,
    decided: Vec<u32>,
    block_of: Vec<u32>,
    /// For each block, whom its levels favour, outermost first.
    favoured: Vec<Vec<Player>>,
    /// For each fixpoint, its level in its block.
    level_of: Vec<u32>,
    suspended: BTreeMap<u32, Vec<u32>>,
}

impl Local {
    /// The winner, and the index of the winning move if the winner is to move.
    pub fn get(&self, position: Position) -> Option<(Player, u32)> {
        let entry = &self.entries[*self.numbers.get(&position)? as usize];
        Some((entry.winner?, entry.cursor))
    }

    /// `None` if that takes more than `most` positions.
    pub fn solve(
        arena: Arena,
        blocks: &Components,
        roots: &[Position],
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Local>> {
        let mut level_of = vec![NONE; arena.system.nodes.len()];
        let favoured = |block| {
            let levels = arena.system.levels(block).into_iter().zip(0..);
            let note = |((sign, ids), level): ((_, Vec<_>), u32)| {
                ids.into_iter()
                    .for_each(|id: NodeId| level_of[id.index()] = level);
                Sign::favours(sign)
            };
            levels.map(note).collect()
        };
        let favoured = blocks.iter().map(favoured).collect();
        let (found, waiters, stack, decided, suspended) = Default::default();
        let block_of = blocks.numbering(level_of.len());
        let mut search = Search {
            arena,
            found,
            waiters,
            stack,
            decided,
            block_of,
            favoured,
            level_of,
            suspended,
        };
        for &root in roots {
            let root = search.enter(root);
            while search.found.entries[root as usize].winner.is_none() {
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
}

impl Search<'_> {
    fn enter(&mut self, position: Position) -> u32 {
        let entries = &mut self.found.entries;
        *self.found.numbers.entry(position).or_insert_with(|| {
            entries.push(Entry {
                position,
                winner: None,
                cursor: 0,
                open_moves: 0,
                first_waiter: NONE,
            });
            self.stack.push(entries.len() as u32 - 1);
            entries.len() as u32 - 1
        })
    }

    fn entry(&mut self, number: u32) -> &mut Entry {
        &mut self.found.entries[number as usize]
    }

    /// Whether the owner tries one move at a time.
    fn is_patient(&self, position: Position, owner: Player) -> bool {
        self.favoured[self.block_of[position.node.index()] as usize]
            .iter()
            .all(|&favoured| favoured == owner)
    }

    fn decide(&mut self, number: u32, winner: Player, index: u32) {
        let entry = self.entry(number);
        (entry.winner, entry.cursor) = (Some(winner), index);
        self.decided.push(number);
    }

    /// Tries the next move of the position on top of the stack.
    fn advance(&mut self, top: u32) {
        let Entry {
            position,
            winner,
            cursor,
            open_moves,
            ..
        } = *self.entry(top);
        if winner.is_some() {
            self.stack.pop();
            return;
        }
        let owner = self.arena.owner(position);
        let Some(next) = self.arena.move_from(position, cursor) else {
            self.entry(top).cursor = NONE;
            return if open_moves == 0 {
                self.decide(top, owner.opponent(), NONE)
            } else {
                self.suspend(top, position)
            };
        };
        let target = self.enter(next.to);
        if self.stack.last() != Some(&top) {
            return;
        }
        self.entry(top).cursor = next.index + 1;
        match self.entry(target).winner {
            Some(winner) if winner == owner => self.decide(top, owner, next.index),
            Some(_) => {}
            None => {
                let waiter = self.waiters.len() as u32;
                let earlier = std::mem::replace(&mut self.entry(target).first_waiter, waiter);
                self.waiters.push(Waiter {
                    entry: top,
                    index: next.index,
                    next: earlier,
                });
                self.entry(top).open_moves += 1;
                if self.is_patient(position, owner) {
                    self.suspend(top, position);
                }
            }
        }
    }

    fn suspend(&mut self, top: u32, position: Position) {
        self.stack.pop();
        self.suspended
            .entry(self.block_of[position.node.index()])
            .or_default()
            .push(top);
    }

    fn propagate(&mut self) {
        while let Some(number) = self.decided.pop() {
            let Entry {
                winner,
                first_waiter: mut waiter,
                ..
            } = *self.entry(number);
            while let Some(&Waiter { entry, index, next }) = self.waiters.get(waiter as usize) {
                waiter = next;
                let Entry {
                    position,
                    winner: None,
                    cursor,
                    open_moves,
                    ..
                } = *self.entry(entry)
                else {
                    continue;
                };
                let owner = self.arena.owner(position);
                self.entry(entry).open_moves -= 1;
                if winner == Some(owner) {
                    self.decide(entry, owner, index);
                } else if self.is_patient(position, owner) {
                    self.stack.push(entry);
                } else if open_moves == 1 && cursor == NONE {
                    self.decide(entry, owner.opponent(), NONE);
                }
            }
        }
    }

    fn close_lowest_block(&mut self) {
        let (block, mut open) = self
            .suspended
            .pop_first()
            .expect("an open position waits in some block");
        open.retain(|&number| self.found.entries[number as usize].winner.is_none());
        open.sort_unstable();
        open.dedup();
        if let [favoured] = self.favoured[block as usize][..] {
            for number in open {
                let waiting_move = self.entry(number).cursor.wrapping_sub(1);
                self.decide(number, favoured, waiting_move);
            }
            return;
        }
        let places: FxHashMap<u32, u32> = open.iter().copied().zip(0..).collect();
        let place_of = |position| places.get(self.found.numbers.get(&position)?).copied();
        let position = |number: u32| self.found.entries[number as usize].position;
        let vertex = |&number: &u32| {
            let (position, level) = (
                position(number),
                self.level_of[position(number).node.index()],
            );
            let favours = self.favoured[block as usize]
                .get(level as usize)
                .copied()
                .unwrap_or(Player::Defender);
            let successors = self
                .arena
                .moves(position)
                .filter_map(|next| place_of(next.to))
                .collect();
            Vertex {
                owner: self.arena.owner(position),
                level,
                favours,
                successors,
            }
        };
        let outcomes = parity::solve(open.iter().map(vertex).collect());
        let index = |number, chosen| {
            self.arena
                .moves(position(number))
                .find(|next| place_of(next.to) == Some(chosen))
        };
        let decisions = open
            .iter()
            .zip(outcomes)
            .map(|(&number, (winner, chosen))| (number, winner, index(number, chosen)));
        for (number, winner, chosen) in decisions.collect::<Vec<_>>() {
            self.decide(number, winner, chosen.map_or(NONE, |chosen| chosen.index));
        }
    }
}
