//! The smallest system that is related to a given one.

use std::collections::VecDeque;
use std::sync::Arc;

use super::implied::without_implied_steps;
use super::kinds::Relation;
use super::quotient::Quotient;
use super::subsets::Subsets;
use crate::base::limits::Budget;
use crate::base::{Error, Result};
use crate::lts::{Lts, Names, StateId, Strength};

/// The states of a deterministic form are named as subsets if both systems have at most so many.
const NAMED_STATES: usize = 1000;

/// The quotient of the reachable part, or under a trace relation its least deterministic form.
pub(crate) fn reduce(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Lts> {
    match relation {
        Relation::Bisim | Relation::BranchingBisim | Relation::DpBranchingBisim => {
            reachable_quotient(lts, relation, budget)
        }
        Relation::WeakBisim => {
            let quotient = reachable_quotient(lts, relation, budget)?;
            without_implied_steps(&quotient, budget)
        }
        Relation::Trace | Relation::WeakTrace => least_deterministic(lts, relation, budget),
        _ => {
            let error = Error::input(format!("munu does not reduce by {relation}"));
            let help =
                "use bisim, branching-bisim, dpbranching-bisim, weak-bisim, trace or weak-trace";
            Err(error.help(help))
        }
    }
}

fn reachable_quotient(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Lts> {
    let quotient = Quotient::of(&lts.reachable_part(), relation, budget)?;
    Ok(quotient.lts)
}

/// The subset construction, minimised. Deterministic systems with the same traces are bisimilar.
fn least_deterministic(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Lts> {
    let smaller = reachable_quotient(lts, relation.finer_bisimilarity(), budget)?;
    let deterministic = Subsets::new(&smaller, relation.strength(), budget).determinise()?;

    let mut least = reachable_quotient(&deterministic, Relation::Bisim, budget)?;
    least.names = Names::Numbers(0);
    if lts.state_count().max(least.state_count()) <= NAMED_STATES {
        let subsets = subsets(lts, &least, relation, &Budget::default())?;
        let original = lts.clone();
        least.names = Names::Computed(Arc::new(move |state: StateId| {
            original.set_name(&subsets[state.index()])
        }));
    }
    Ok(least)
}

/// For each state of `reduced`, the states of `lts` that it stands for. All must be reachable.
#[cfg(feature = "cli")]
pub(crate) fn members(
    lts: &Lts,
    reduced: &Lts,
    relation: Relation,
    budget: &Budget,
) -> Result<Vec<Vec<StateId>>> {
    if relation.is_symmetric() {
        return Ok(Quotient::of(lts, relation, budget)?.members());
    }
    subsets(lts, reduced, relation, budget)
}

/// For each state of its deterministic form, where `lts` can be after a shortest trace to that state.
fn subsets(
    lts: &Lts,
    deterministic: &Lts,
    relation: Relation,
    budget: &Budget,
) -> Result<Vec<Vec<StateId>>> {
    let mut sets = Subsets::new(lts, relation.strength(), budget);
    let mut queue = VecDeque::new();
    for &state in &deterministic.initial {
        let alike = lts.initial.iter().copied();
        let valuation = valuation_among(alike, (deterministic, state), lts, &sets)?;
        queue.push_back((state, sets.close(&lts.initial, valuation)?));
    }

    let mut found = vec![Vec::new(); deterministic.state_count()];
    while let Some((state, set)) = queue.pop_front() {
        if !found[state.index()].is_empty() {
            continue;
        }
        found[state.index()] = sets.members(set).to_vec();

        for step in deterministic.steps(state) {
            let targets = lts.after(sets.members(set), step.label(), Strength::Strong);
            let model = (deterministic, step.state());
            let valuation = valuation_among(targets.iter().copied(), model, lts, &sets)?;
            queue.push_back((step.state(), sets.close(&targets, valuation)?));
        }
    }
    Ok(found)
}

/// The valuation of a candidate in `lts` that has the propositions of `state` in the `other` system.
fn valuation_among(
    mut candidates: impl Iterator<Item = StateId>,
    (other, state): (&Lts, StateId),
    lts: &Lts,
    sets: &Subsets,
) -> Result<u32> {
    let alike = candidates.find(|&it| lts.propositions(it).eq(other.propositions(state)));
    let alike = alike.ok_or_else(|| Error::bug("a deterministic form has a trace too many"))?;
    Ok(sets.valuation(alike))
}
