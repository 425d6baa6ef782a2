//! From a formula and a system to a verdict that is sure.
//!
//! Three things may be unknown: the steps of states that were not explored, instances of fixpoints
//! with parameters that were not written out, and conditions on data that are undefined. They count
//! first as false, then as true. A verdict that survives the assumption against it is sure.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::arena::{Arena, Position};
use super::solution::Solution;
use super::wanted::Wanted;
use crate::base::limits::{Budget, INSTANCES};
use crate::base::{Error, Result};
use crate::engine::instances::{GROWTH, lower_with_known_sorts, too_many_instances};
use crate::formula::system::{Node, System};
use crate::formula::{Formula, Player, Translation};
use crate::lts::{Lts, StateId, StateSet};

/// While only a part of the model is known, the instances grow no further than this.
const INSTANCES_ON_A_PART: usize = 4096;

/// A formula, decided on a system.
pub(crate) struct Checked<'a> {
    pub lts: &'a Lts,
    pub system: System,
    pub solution: Solution,
    /// Whether every initial state satisfies it.
    pub holds: bool,
    /// How many instances of fixpoints with parameters it took.
    pub instances: usize,
    /// What the solution has.
    pub wanted: Wanted,
}

impl Checked<'_> {
    /// The game, with all that is unknown counting against the verdict.
    pub fn arena(&self) -> Arena<'_> {
        Arena {
            lts: self.lts,
            system: &self.system,
            assumed: !self.holds,
        }
    }

    /// `state` must be initial, unless all states were wanted.
    pub fn holds_in(&self, state: StateId) -> bool {
        self.solution.winner(self.arena().root(state)) == Some(Player::Defender)
    }

    /// All states must have been wanted.
    pub fn satisfying(&self) -> StateSet {
        StateSet::from_fn(self.lts.state_count(), |state| self.holds_in(state))
    }

    /// Solves the game again: with the strategy, and from these `positions` too.
    pub fn solve_with_strategy(&mut self, positions: &[Position], budget: &Budget) -> Result<()> {
        let wanted = Wanted {
            strategy: true,
            ..self.wanted
        };
        let mut roots = roots(self.arena(), wanted);
        roots.extend(positions);

        self.solution = Solution::of(self.arena(), &roots, wanted, budget)?;
        self.wanted = wanted;
        Ok(())
    }

    /// The initial positions that make the verdict: all of them, or one that fails.
    pub fn starts(&self) -> Vec<Position> {
        let mut starts = Vec::new();
        for &state in &self.lts.initial {
            let root = self.arena().root(state);
            if self.holds {
                starts.push(root);
            } else if !self.holds_in(state) {
                return vec![root];
            }
        }
        starts
    }
}

/// Decides `formula` on a system that is fully explored.
pub(crate) fn check<'a>(
    formula: &Formula,
    lts: &'a Lts,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Checked<'a>> {
    let checked = decide(formula, lts, &Translation::default(), wanted, budget)?;
    checked.ok_or_else(|| Error::bug("a formula was checked on part of a model"))
}

/// Decides `formula`, writing out more instances until that is possible.
///
/// `None` when `lts` is part of a model and the verdict depends on the rest.
pub(crate) fn decide<'a>(
    formula: &Formula,
    lts: &'a Lts,
    translation: &Translation,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Option<Checked<'a>>> {
    let lts = lts.for_formulas();
    let mut translation = Translation {
        budget: budget.clone(),
        ..translation.clone()
    };
    loop {
        let system = lower_with_known_sorts(formula, &lts.alphabet(), &mut translation)?;
        let obstacles = match sure_verdict(lts, &system, wanted, budget)? {
            Outcome::Unsure(obstacles) => obstacles,
            Outcome::Sure(Verdict { holds, solution }) => {
                return Ok(Some(Checked {
                    lts,
                    system,
                    solution,
                    holds,
                    instances: translation.instances,
                    wanted,
                }));
            }
        };

        if lts.frontier.is_some() {
            // More states cannot make up for missing instances, so the two grow together.
            let in_proportion = (lts.state_count() / GROWTH).min(INSTANCES_ON_A_PART);
            if !obstacles.may_lack_instances || translation.instances >= in_proportion {
                return Ok(None);
            }
        }
        if !obstacles.may_lack_instances || translation.instances >= INSTANCES {
            return Err(obstacles.doubt.unwrap_or_else(too_many_instances));
        }
        translation.instances *= GROWTH;
    }
}

/// The outcome of the game under one assumption about what is unknown.
struct Verdict {
    holds: bool,
    solution: Solution,
}

impl Verdict {
    fn of(arena: Arena, roots: &[Position], wanted: Wanted, budget: &Budget) -> Result<Verdict> {
        let solution = Solution::of(arena, roots, wanted, budget)?;
        let mut starts = arena.lts.initial.iter().map(|&state| arena.root(state));
        let holds = starts.all(|start| solution.winner(start) == Some(Player::Defender));
        Ok(Verdict { holds, solution })
    }

    fn agrees_on(&self, roots: &[Position], other: &Verdict) -> bool {
        roots
            .iter()
            .all(|&root| self.solution.winner(root) == other.solution.winner(root))
    }
}

enum Outcome {
    Sure(Verdict),
    Unsure(Obstacles),
}

/// The verdict, unless what is wanted depends on what is unknown.
fn sure_verdict(lts: &Lts, system: &System, wanted: Wanted, budget: &Budget) -> Result<Outcome> {
    let pessimistic = Arena {
        lts,
        system,
        assumed: false,
    };
    let roots = roots(pessimistic, wanted);

    let surely = Verdict::of(pessimistic, &roots, wanted, budget)?;
    let all_is_known = system.is_exact() && lts.frontier.is_none();
    if all_is_known || (surely.holds && !wanted.all_states) {
        return Ok(Outcome::Sure(surely));
    }

    let optimistic = Arena {
        assumed: true,
        ..pessimistic
    };
    let possibly = Verdict::of(optimistic, &roots, wanted, budget)?;
    let is_sure = if wanted.all_states {
        surely.agrees_on(&roots, &possibly)
    } else {
        !possibly.holds
    };
    if !is_sure {
        let solutions = [&surely.solution, &possibly.solution];
        return Ok(Outcome::Unsure(Obstacles::find(
            pessimistic,
            &roots,
            solutions,
        )));
    }

    // The strategy to keep is the one that wins against the assumption.
    debug_assert_eq!(surely.holds, possibly.holds);
    Ok(Outcome::Sure(if surely.holds { surely } else { possibly }))
}

/// What is unknown on the plays that pass no position whose winner is sure.
#[derive(Default)]
struct Obstacles {
    /// The nearest condition that is neither true nor false.
    doubt: Option<Error>,
    /// Whether an instance that was not written out may be among them.
    may_lack_instances: bool,
}

impl Obstacles {
    /// `solutions` are the pessimistic one and the optimistic one.
    fn find(arena: Arena, roots: &[Position], solutions: [&Solution; 2]) -> Obstacles {
        let system = arena.system;
        if system.doubts.is_empty() || arena.lts.frontier.is_some() {
            return Obstacles {
                doubt: system.undefined.clone(),
                may_lack_instances: system.truncated,
            };
        }

        let mut found = Obstacles::default();
        let mut seen: FxHashSet<Position> = roots.iter().copied().collect();
        let mut queue: VecDeque<Position> = roots.iter().copied().collect();
        while let Some(position) = queue.pop_front() {
            if let Some(error) = system.doubt(position.node) {
                found.doubt.get_or_insert_with(|| error.clone());
            } else if *system.node(position.node) == Node::Unknown {
                found.may_lack_instances = true;
            }

            let [surely, possibly] = solutions.map(|solution| solution.winner(position));
            if surely != Some(Player::Defender) && possibly != Some(Player::Attacker) {
                let targets = arena.moves(position).map(|next| next.to);
                queue.extend(targets.filter(|&target| seen.insert(target)));
            }
        }
        found
    }
}

/// The positions whose winner is asked for.
fn roots(arena: Arena, wanted: Wanted) -> Vec<Position> {
    if wanted.all_states {
        return arena.lts.states().map(|state| arena.root(state)).collect();
    }
    let initial = arena.lts.initial.iter();
    initial.map(|&state| arena.root(state)).collect()
}
