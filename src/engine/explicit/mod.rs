//! Does a system satisfy a formula? The answer comes with the winner's strategy in the game.

mod arena;
mod attractor;
mod global;
mod invariant;
mod local;
mod parity;
pub(crate) mod tarski;

pub(crate) use arena::{Arena, Move, Position};
use global::Global;
use local::Local;

use crate::base::limits::{Budget, INSTANCES, exceeded};
use crate::base::{Error, Result, grouped};
use crate::formula::Player;
use crate::formula::system::System;
use crate::formula::{Formula, Translation, lower};
use crate::lts::{Lts, StateId, StateSet};

/// What is wanted besides the verdict. It changes what is kept, never the verdict.
#[derive(Clone, Copy, Default)]
pub(crate) struct Wanted {
    pub all_states: bool,
    pub strategy: bool,
}

enum Tables {
    Global(Global),
    Local(Local),
}

/// Who wins from the positions that were asked about, and from all that the winner's strategy reaches.
pub(crate) struct Solution(Tables);

/// Above this many nodes, a bit vector for each may cost more than a search.
const MANY_NODES: usize = 120;
/// A position of the search costs about as much as this many steps of a sweep.
const SEARCH_COST: usize = 100;
/// Past this many bytes of bit vectors, only the search is tried.
const TABLE_BYTES: usize = 200_000_000;

impl Solution {
    pub fn of(
        arena: Arena,
        roots: &[Position],
        wanted: Wanted,
        budget: &Budget,
    ) -> Result<Solution> {
        let (blocks, nodes) = (arena.system.blocks(), arena.system.nodes.len());
        let search = |most| Local::solve(arena, &blocks, roots, most, budget);
        let sweeps = nodes.saturating_mul(arena.lts.state_count() + arena.lts.transition_count());
        let positions = budget.allowance(20);
        if nodes.saturating_mul(arena.lts.state_count()) / 8 < TABLE_BYTES {
            // Without a fixpoint a formula looks only a few steps ahead, which in a large model is a small part.
            let near = roots.len() < 100 && sweeps > 1 << 20 && blocks.len() == nodes;
            if (nodes > MANY_NODES || near)
                && let Some(local) = search((sweeps / SEARCH_COST).min(positions / 8))?
            {
                return Ok(Solution(Tables::Local(local)));
            }
            if let Some(global) = Global::solve(arena, &blocks, roots, wanted, budget)? {
                return Ok(Solution(Tables::Global(global)));
            }
        }
        let local = search(positions)?
            .ok_or_else(|| exceeded(positions, "pairs of a subformula and a state"))?;
        Ok(Solution(Tables::Local(local)))
    }

    pub fn winner(&self, position: Position) -> Option<Player> {
        match &self.0 {
            Tables::Global(global) => global.winner(position),
            Tables::Local(local) => local.get(position).map(|(winner, _)| winner),
        }
    }

    /// The winner's move, if it is the winner's turn. The strategy must have been wanted.
    pub fn choice(&self, arena: Arena, position: Position) -> Option<Move> {
        let owner =
            Some(arena.owner(position)).filter(|&owner| self.winner(position) == Some(owner))?;
        let index = match &self.0 {
            Tables::Global(global) => global.choice(position),
            Tables::Local(local) => local.get(position).map(|(_, index)| index),
        };
        let any_winning = || {
            arena
                .moves(position)
                .find(|next| self.winner(next.to) == Some(owner))
        };
        index.map_or_else(any_winning, |index| arena.move_from(position, index))
    }

    /// The moves that a play can take when the winner follows the strategy.
    pub fn plays(&self, arena: Arena, position: Position) -> Vec<Move> {
        let owner = arena.owner(position);
        match arena.system.node(position.node).children() {
            [_] if arena.moves(position).nth(1).is_none() => arena.moves(position).collect(),
            _ if self.winner(position) == Some(owner) => {
                self.choice(arena, position).into_iter().collect()
            }
            _ => arena.moves(position).collect(),
        }
    }
}

/// A formula, decided on a system.
pub(crate) struct Checked<'a> {
    pub lts: &'a Lts,
    pub system: System,
    pub solution: Solution,
    pub holds: bool,
    /// How many instances of fixpoints with parameters it took.
    pub instances: usize,
}

impl Checked<'_> {
    pub fn arena(&self) -> Arena<'_> {
        Arena {
            lts: self.lts,
            system: &self.system,
            assumed: !self.holds,
        }
    }

    pub fn holds_in(&self, state: StateId) -> bool {
        self.solution.winner(self.arena().root(state)) == Some(Player::Defender)
    }

    /// All states must have been wanted.
    pub fn satisfying(&self) -> StateSet {
        StateSet::from_fn(self.lts.state_count(), |state| self.holds_in(state))
    }

    /// The initial positions that make the verdict: all of them, or one that fails.
    pub fn starts(&self) -> Vec<Position> {
        let initial = self
            .lts
            .initial
            .iter()
            .filter(|&&state| self.holds_in(state) == self.holds);
        initial
            .take(if self.holds { usize::MAX } else { 1 })
            .map(|&state| self.arena().root(state))
            .collect()
    }
}

/// `None` when `lts` is part of a model and the verdict depends on the rest.
///
/// What is not known counts first as false, then as true. A verdict that survives the assumption against it is sure.
pub(crate) fn decide<'a>(
    formula: &Formula,
    lts: &'a Lts,
    translation: &Translation,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Option<Checked<'a>>> {
    let lts = lts.for_formulas();
    let mut translation = translation.clone();
    loop {
        let (system, instances) = (
            lower(formula, &lts.alphabet(), &translation)?,
            translation.instances,
        );
        // A sort taken from the labels is known only when every place that uses it has been written out.
        if system.reads_labels && system.truncated && instances < INSTANCES {
            translation.instances *= 4;
            continue;
        }
        if system.reads_labels && system.truncated {
            return Err(Error::limit(
                "the parameters have no bound, so an undeclared sort has no known values",
            )
            .help("declare it with --data"));
        }
        let states = if wanted.all_states {
            lts.states().collect()
        } else {
            lts.initial.clone()
        };
        let roots: Vec<Position> = states
            .iter()
            .map(|&state| Position {
                node: system.root,
                state,
            })
            .collect();
        let solve = |assumed| {
            Solution::of(
                Arena {
                    lts,
                    system: &system,
                    assumed,
                },
                &roots,
                wanted,
                budget,
            )
        };
        let satisfied = |solution: &Solution| {
            lts.initial.iter().all(|&state| {
                solution.winner(Position {
                    node: system.root,
                    state,
                }) == Some(Player::Defender)
            })
        };
        let surely = solve(false)?;
        let holds = satisfied(&surely);
        if system.is_exact() && lts.frontier.is_none() || holds && !wanted.all_states {
            return Ok(Some(Checked {
                lts,
                system,
                solution: surely,
                holds,
                instances,
            }));
        }
        let possibly = solve(true)?;
        let agree = |root: &Position| surely.winner(*root) == possibly.winner(*root);
        if if wanted.all_states {
            roots.iter().all(agree)
        } else {
            !satisfied(&possibly)
        } {
            return Ok(Some(Checked {
                lts,
                system,
                solution: if holds { surely } else { possibly },
                holds,
                instances,
            }));
        }
        if lts.frontier.is_some() {
            return Ok(None);
        }
        if !system.truncated || instances >= INSTANCES {
            let limit = format!(
                "no verdict within the limit of {} values of the parameters",
                grouped(INSTANCES)
            );
            return Err(system
                .undefined
                .unwrap_or(Error::limit(limit).help("bound them with a `val` guard")));
        }
        translation.instances *= 4;
    }
}

/// For a system that is fully explored.
pub(crate) fn check<'a>(
    formula: &Formula,
    lts: &'a Lts,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Checked<'a>> {
    let checked = decide(formula, lts, &Translation::default(), wanted, budget)?;
    checked.ok_or_else(|| Error::bug("a formula was checked on part of a model"))
}

#[cfg(test)]
mod tests;
