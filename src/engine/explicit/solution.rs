//! The solved game, and the choice between its two solvers.
//!
//! Bit vectors are much faster for each position, but cover them all. The search covers only what
//! the question needs. So it goes first, on a small allowance, where it may need few; and last,
//! where the bit vectors are too large or give up.

use super::arena::{Arena, Move, Position};
use super::global::Global;
use super::local::Local;
use super::tuning::{Path, Tuning};
use super::wanted::Wanted;
use crate::base::Result;
use crate::base::graph::Components;
use crate::base::limits::{Budget, exceeded};
use crate::formula::Player;

/// Positions that the search may store for each state that the budget allows.
const POSITIONS_PER_STATE: usize = 20;
/// A search that goes first gets at most one in this many of those.
const FIRST_SEARCH_SHARE: usize = 8;

/// Who wins from the positions that were asked about, and from all that the winner's strategy
/// reaches.
pub(crate) struct Solution(Tables);

enum Tables {
    Global(Global),
    Local(Local),
}

impl Solution {
    /// Solves the game from `roots`.
    pub fn of(
        arena: Arena,
        roots: &[Position],
        wanted: Wanted,
        budget: &Budget,
    ) -> Result<Solution> {
        Solution::tuned(arena, roots, wanted, budget, &Tuning::default())
    }

    /// The same, with the thresholds given.
    pub(super) fn tuned(
        arena: Arena,
        roots: &[Position],
        wanted: Wanted,
        budget: &Budget,
        tuning: &Tuning,
    ) -> Result<Solution> {
        let blocks = arena.system.blocks();
        let positions = budget.allowance(POSITIONS_PER_STATE);

        if table_bytes(arena) < tuning.table_bytes {
            if search_may_be_cheaper(arena, &blocks, roots, tuning) {
                let worthwhile = sweep_steps(arena) / tuning.search_cost;
                let most = worthwhile.min(positions / FIRST_SEARCH_SHARE);
                if let Some(local) = Local::solve(arena, &blocks, roots, most, budget)? {
                    tuning.note(Path::SearchFirst);
                    return Ok(Solution(Tables::Local(local)));
                }
                tuning.note(Path::SearchAbandoned);
            }

            if let Some(global) = Global::solve(arena, &blocks, roots, wanted, budget, tuning)? {
                tuning.note(Path::BitVectors);
                return Ok(Solution(Tables::Global(global)));
            }
            tuning.note(Path::BitVectorsAbandoned);
        }

        tuning.note(Path::SearchLast);
        match Local::solve(arena, &blocks, roots, positions, budget)? {
            Some(local) => Ok(Solution(Tables::Local(local))),
            None => Err(exceeded(positions, "pairs of a subformula and a state")),
        }
    }

    /// Whether it was found by a search, which passes over a nearer win once it has any.
    pub fn is_partial(&self) -> bool {
        matches!(self.0, Tables::Local(_))
    }

    /// `None` for a position that the answer did not need.
    pub fn winner(&self, position: Position) -> Option<Player> {
        match &self.0 {
            Tables::Global(global) => global.winner(position),
            Tables::Local(local) => local.winner(position),
        }
    }

    /// The winner's move, if it is the winner's turn. The strategy must have been wanted.
    pub fn choice(&self, arena: Arena, position: Position) -> Option<Move> {
        let owner = arena.owner(position);
        if self.winner(position) != Some(owner) {
            return None;
        }

        let recorded = match &self.0 {
            Tables::Global(global) => global.choice(position),
            Tables::Local(local) => local.choice(position),
        };
        if let Some(index) = recorded {
            return arena.move_from(position, index);
        }

        // No move is recorded where any move to a won position will do.
        let mut moves = arena.moves(position);
        moves.find(|next| self.winner(next.to) == Some(owner))
    }

    /// The moves that a play can take when the winner follows the strategy.
    pub fn plays(&self, arena: Arena, position: Position) -> Vec<Move> {
        let has_one_operand = arena.system.node(position.node).children().len() == 1;
        let is_forced = has_one_operand && arena.moves(position).nth(1).is_none();
        if !is_forced && self.winner(position) == Some(arena.owner(position)) {
            return self.choice(arena, position).into_iter().collect();
        }
        arena.moves(position).collect()
    }
}

/// The size of a bit vector for each node.
fn table_bytes(arena: Arena) -> usize {
    let nodes = arena.system.nodes.len();
    nodes.saturating_mul(arena.lts.state_count()) / 8
}

/// The cost of sweeping the model once for each node.
fn sweep_steps(arena: Arena) -> usize {
    let nodes = arena.system.nodes.len();
    nodes.saturating_mul(arena.lts.state_count() + arena.lts.transition_count())
}

fn search_may_be_cheaper(
    arena: Arena,
    blocks: &Components,
    roots: &[Position],
    tuning: &Tuning,
) -> bool {
    let nodes = arena.system.nodes.len();
    if nodes > tuning.many_nodes {
        return true;
    }

    // Without a fixpoint a formula looks only a few steps ahead, which in a large model is a small
    // part.
    let has_no_cycle = blocks.len() == nodes;
    has_no_cycle && roots.len() < tuning.many_roots && sweep_steps(arena) > tuning.long_sweep
}
