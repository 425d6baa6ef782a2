//! Every subformula in every state, one strongly connected block of the formula at a time.
//!
//! A block of one sign is one attraction: O(block × model). A block that alternates is solved by
//! Zielonka's recursion (1998) over bit vectors, which like Emerson and Lei's iteration restarts an inner
//! fixpoint only when an outer one of the other sign changed. When that takes too many rounds, it gives up.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::attractor::{Block, Choices, Contest, Region};
use super::invariant::Invariant;
use super::{Arena, Position, Wanted};
use crate::base::Result;
use crate::base::graph::Components;
use crate::base::limits::Budget;
use crate::formula::Player;
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::Sign;
use crate::lts::StateSet;

/// Attractions allowed in one block.
const PATIENCE: usize = 600;
/// Restarts of one level. More mean that it peels off one loop at a time, which components do better.
const RESTARTS: usize = 48;

pub(super) struct Global {
    pub values: Vec<StateSet>,
    choices: Vec<Option<Choices>>,
    /// The nodes, in order, for which only the attacker's positions on one play are known.
    conceded: Vec<NodeId>,
}

impl Global {
    pub fn winner(&self, position: Position) -> Option<Player> {
        let holds = self.values[position.node.index()].contains(position.state);
        (!holds || self.conceded.binary_search(&position.node).is_err())
            .then_some(Player::winner(holds))
    }

    /// The index of the winner's move, unless any move to a won position will do.
    pub fn choice(&self, position: Position) -> Option<u32> {
        self.choices[position.node.index()].as_ref()?[position.state.index()]
            .load(Relaxed)
            .checked_sub(1)
    }

    /// Gives the attacker the positions of `play` within its block, which is all that the verdict needs of that block.
    fn concede(&mut self, arena: Arena, nodes: &[NodeId], play: &[Position]) {
        nodes.iter().for_each(|id| {
            self.values[id.index()] = StateSet::uniform(arena.lts.state_count(), true)
        });
        self.conceded = nodes.to_vec();
        self.conceded.sort_unstable();
        for &[from, to] in play.array_windows() {
            self.values[from.node.index()].remove(from.state);
            if let Some(choices) = &self.choices[from.node.index()] {
                let chosen = arena.moves(from).find(|next| next.to == to);
                choices[from.state.index()].store(chosen.map_or(0, |next| next.index + 1), Relaxed);
            }
        }
    }

    pub fn solve(
        arena: Arena,
        blocks: &Components,
        roots: &[Position],
        wanted: Wanted,
        budget: &Budget,
    ) -> Result<Option<Global>> {
        let (system, size) = (arena.system, arena.lts.state_count());
        let count = system.nodes.len();
        let mut global = Global {
            values: vec![StateSet::default(); count],
            choices: (0..count).map(|_| None).collect(),
            conceded: Vec::new(),
        };
        let mut places = vec![None; count];
        // A frontier that counts as false is a violation that a search would reach last.
        let lone_root = match roots {
            &[root] if !wanted.all_states && (arena.assumed || arena.lts.frontier.is_none()) => {
                Some(root)
            }
            _ => None,
        };
        for members in blocks.iter() {
            budget.poll()?;
            let nodes: Vec<NodeId> = members.iter().rev().map(|&id| NodeId(id)).collect();
            let values = match system.node(nodes[0]) {
                Node::Proposition(index, true) => {
                    vec![arena.lts.propositions[*index].states.clone()]
                }
                Node::Proposition(index, false) => {
                    vec![arena.lts.propositions[*index].states.complement()]
                }
                Node::Unknown => vec![StateSet::uniform(size, arena.assumed)],
                _ => {
                    nodes
                        .iter()
                        .enumerate()
                        .for_each(|(place, id)| places[id.index()] = Some(place));
                    let level = |(sign, ids): (_, Vec<NodeId>)| {
                        (
                            Sign::favours(sign),
                            ids.iter().filter_map(|id| places[id.index()]).collect(),
                        )
                    };
                    let levels: Vec<(Player, Vec<usize>)> =
                        system.levels(members).into_iter().map(level).collect();
                    for &id in nodes.iter().filter(|_| wanted.strategy) {
                        if let Node::Junction(mode, _) | Node::Modal(mode, ..) = system.node(id)
                            && levels
                                .iter()
                                .any(|(favoured, _)| *favoured != Player::choosing(*mode))
                        {
                            global.choices[id.index()] =
                                Some((0..size).map(|_| AtomicU32::new(0)).collect());
                        }
                    }
                    if let Some(root) = lone_root.filter(|root| places[root.node.index()].is_some())
                        && let Some(invariant) =
                            Invariant::of(arena, &nodes, |id| places[id.index()], &global.values)
                        && let Some(play) = invariant.refute(root)
                    {
                        global.concede(arena, &nodes, &play);
                        return Ok(Some(global));
                    }
                    let block = Block::new(
                        arena,
                        &nodes,
                        |id| places[id.index()],
                        &global.values,
                        &global.choices,
                    );
                    let nothing = vec![StateSet::empty(size); nodes.len()];
                    let Some(values) = (Recursion {
                        block,
                        levels,
                        nothing,
                        rounds: 0,
                    })
                    .solve_block() else {
                        return Ok(None);
                    };
                    nodes.iter().for_each(|id| places[id.index()] = None);
                    values
                }
            };
            nodes
                .iter()
                .zip(values)
                .for_each(|(id, value)| global.values[id.index()] = value);
        }
        Ok(Some(global))
    }
}

struct Recursion<'a> {
    block: Block<'a>,
    /// Outermost first: whom the fixpoints of a level favour, and their places in the block.
    levels: Vec<(Player, Vec<usize>)>,
    nothing: Region,
    rounds: usize,
}

fn each(region: &mut Region, other: &Region, change: impl Fn(&mut StateSet, &StateSet)) {
    region
        .iter_mut()
        .zip(other)
        .for_each(|(ours, theirs)| change(ours, theirs));
}

impl Recursion<'_> {
    /// Where the defender wins.
    fn solve_block(&mut self) -> Option<Region> {
        let mut open: Region = self.nothing.iter().map(StateSet::complement).collect();
        let players = match &self.levels[..] {
            [] => &[Player::Defender][..],
            [(favoured, _)] => &[favoured.opponent()],
            _ => &[Player::Attacker, Player::Defender],
        };
        let mut won = Region::new();
        for &player in players {
            won = self.nothing.clone();
            self.block.attract(Contest {
                player,
                open: &mut open,
                won: &mut won,
            });
        }
        if self.levels.len() > 1 {
            // Nobody gains any more by leaving the block.
            each(&mut won, &self.solve(open, 0)?, StateSet::unite);
        } else if players == [Player::Attacker] {
            return Some(open);
        }
        Some(won)
    }

    fn solve(&mut self, mut region: Region, outermost: usize) -> Option<Region> {
        let mut defended = self.nothing.clone();
        for _ in 0..RESTARTS {
            self.rounds += 2;
            (self.rounds < PATIENCE).then_some(())?;
            let occupied = |&level: &usize| {
                self.levels[level]
                    .1
                    .iter()
                    .any(|&place| !region[place].is_empty())
            };
            let present: Vec<usize> = (outermost..self.levels.len()).filter(occupied).collect();
            let Some(&top) = present.first() else {
                return Some(defended);
            };
            let player = self.levels[top].0;
            let mut lost = self.nothing.clone();
            if present.iter().all(|&level| self.levels[level].0 == player) {
                self.block.stay(player, &mut region);
            } else {
                let (mut rest, mut won) = (region.clone(), self.nothing.clone());
                self.levels[top]
                    .1
                    .iter()
                    .for_each(|&place| std::mem::swap(&mut rest[place], &mut won[place]));
                self.block.attract(Contest {
                    player,
                    open: &mut rest,
                    won: &mut won,
                });
                lost = self.solve(rest.clone(), top + 1)?;
                if player == Player::Defender {
                    each(&mut rest, &lost, StateSet::subtract);
                    lost = rest;
                }
            }
            if lost.iter().all(StateSet::is_empty) {
                if player == Player::Defender {
                    each(&mut defended, &region, StateSet::unite);
                }
                return Some(defended);
            }
            each(&mut region, &lost, StateSet::subtract);
            self.block.attract(Contest {
                player: player.opponent(),
                open: &mut region,
                won: &mut lost,
            });
            if player == Player::Attacker {
                each(&mut defended, &lost, StateSet::unite);
            }
        }
        None
    }
}
