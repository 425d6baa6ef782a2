//! Whether a recorded formula still tells two models apart.

use crate::base::Result;
use crate::base::limits::Budget;
use crate::formula::Formula;
use crate::formula::tree::Kind;
use crate::lts::{Adjacency, LabelId, Lts, StateId, Step, Strength};
use crate::query::{AnyRelation, plan};
use crate::relation::subsets::Subsets;
use crate::relation::{Relation, Side};

/// `formula` was written to show that `relation` fails, and held on `side`.
pub(super) fn still_separates(
    formula: &Formula,
    side: Side,
    relation: AnyRelation,
    systems: &[Lts; 2],
    budget: &Budget,
) -> Result<bool> {
    // In a formula that munu wrote, the silent action is `tau` and every other name is visible.
    let systems = systems.each_ref().map(Lts::without_aliases);
    if separates(formula, side, &systems, budget)? {
        return Ok(true);
    }

    let AnyRelation::Untimed(
        relation @ (Relation::WeakMaximalTrace | Relation::FailuresDivergences),
    ) = relation
    else {
        return Ok(false);
    };
    let systems = systems
        .each_ref()
        .map(|lts| with_implied_endings(lts, relation, budget));
    separates(formula, side, &systems, budget)
}

/// Whether `formula` holds in all initial states of `side` but not of the other, or in some and in
/// none. Traces and simulations preserve only the second, when a model gains an initial state.
fn separates(formula: &Formula, side: Side, systems: &[Lts; 2], budget: &Budget) -> Result<bool> {
    let negation = formula.with(Kind::Not(formula.tree.clone()).into());
    for (formula, side) in [(formula, side), (&negation, side.other())] {
        let ours = &systems[side as usize];
        let theirs = &systems[side.other() as usize];
        if plan::satisfies(ours, formula, budget)? && !plan::satisfies(theirs, formula, budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// An equivalent system that shows each way to end which `relation` takes to be there.
///
/// A recorded trace ends in a deadlock, a refusal or a divergence. In failures-divergences a
/// divergence implies the other two, and in weak maximal traces a deadlock and a divergence are the
/// same. So each such state gets a silent step to a deadlocked copy of itself, and one to a
/// diverging copy.
fn with_implied_endings(lts: &Lts, relation: Relation, budget: &Budget) -> Lts {
    let divergent = Subsets::new(lts, Strength::Weak, budget).divergent();
    let mut originals: Vec<StateId> = lts.states().collect();
    let mut added: Vec<Vec<StateId>> = vec![Vec::new(); originals.len()];
    for state in lts.states() {
        let deadlocked = lts.steps(state).is_empty();
        if divergent.contains(state) || deadlocked && relation == Relation::WeakMaximalTrace {
            let stopping = StateId::new(originals.len());
            let diverging = StateId::new(originals.len() + 1);
            originals.extend([state, state]);
            added[state.index()] = vec![stopping, diverging];
            added.extend([Vec::new(), vec![diverging]]);
        }
    }

    let outgoing = Adjacency::from_fn(originals.len(), |state, steps| {
        if state.index() < lts.state_count() {
            steps.extend(lts.steps(state));
        }
        steps.extend(
            added[state.index()]
                .iter()
                .map(|&next| Step::new(LabelId::TAU, next)),
        );
    });
    lts.derive(originals, outgoing, lts.initial.clone())
}
