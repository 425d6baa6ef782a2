//! Bisimilarity and simulation up to a number of rounds (Hennessy and Milner, 1985).
//!
//! ```text
//! s ≤0 t      iff  s and t have the same propositions
//! s ≤(n+1) t  iff  s ≤0 t, and for each s -a-> s' there is a t -a-> t' with s' ≤n t'
//! ```
//!
//! `~n` asks the same of the steps of `t`. The weak relations have weak steps on both sides. Two
//! states are related up to `n` rounds exactly if no formula of depth `n` in the relation's logic
//! tells them apart, so the steps of a state `n` or more steps away do not matter.
//!
//! `~n` is the partition after `n` rounds of refinement. `≤n` costs the moves between the pairs
//! that a game of `n` rounds can reach.

use super::decision::{Decision, Grounds, image};
use super::kinds::Relation;
use super::partition::Partition;
use super::question::{Question, Side, Sides};
use super::quotient::Quotient;
use super::rules::Rules;
use super::signature::{self, Silence};
use super::simulation::Simulation;
use super::weak;
use crate::base::limits::Budget;
use crate::base::{Error, Result, Setting};
use crate::lts::{AdjacencyBuilder, LabelId, Lts, StateId, Step, Strength};

/// Fails unless the relation is defined round by round.
pub(crate) fn require_rounds(relation: Relation) -> Result<()> {
    if relation.is_simulation() || matches!(relation, Relation::Bisim | Relation::WeakBisim) {
        return Ok(());
    }
    Err(has_no_rounds(relation.name()))
}

pub(crate) fn has_no_rounds(relation: &str) -> Error {
    let error = Error::input(format!("{} does not apply to {relation}", Setting::Depth));
    error.help("use bisim, weak-bisim, sim, weak-sim or ready-sim")
}

/// Answers `question` up to so many `rounds`. The grounds of a no give a formula of that depth at most.
pub(crate) fn decide_up_to(
    rounds: u32,
    sides: &Sides,
    question: Question,
    budget: &Budget,
) -> Result<Decision> {
    if question.relation.is_simulation() {
        return by_game(rounds, sides, question, budget);
    }

    let is_done = |partition: &Partition| partition.rounds() >= rounds;
    let strength = question.relation.strength();
    let (lts, stand_in, partition) = if strength == Strength::Strong {
        let partition = signature::refine(&sides.lts, Silence::Counts, is_done, budget)?;
        (sides.lts.clone(), Vec::new(), partition)
    } else {
        let quotient = Quotient::of(&sides.lts, Relation::BranchingBisim, budget)?;
        let partition = weak::refine(&quotient.lts, is_done, budget)?;
        (quotient.lts, quotient.class_of, partition)
    };

    let unmatched = first_unmatched(sides, question, |pair| {
        let [one, other] = pair.map(|state| partition.block(image(&stand_in, state)));
        one == other
    });
    Ok(Decision {
        unmatched,
        stand_in,
        grounds: Grounds::Levels(lts, partition, strength),
    })
}

fn by_game(rounds: u32, sides: &Sides, question: Question, budget: &Budget) -> Result<Decision> {
    let relation = question.relation;
    let mut quotient = Quotient::of(&sides.lts, relation.finer_bisimilarity(), budget)?;
    let mut game = relation;
    if relation == Relation::WeakSim {
        quotient.lts = saturated(&quotient.lts, budget)?;
        game = Relation::Sim;
    }

    let mut starts = Vec::new();
    for side in question.lower_sides() {
        let highs = quotient.classes(sides.initial_of(side.other()));
        for low in quotient.classes(sides.initial_of(side)) {
            starts.extend(highs.iter().map(|&high| [low, high]));
        }
    }

    // The game does not ask which system a state came from.
    let board = Sides {
        lts: quotient.lts.clone(),
        initial: Default::default(),
        left_states: 0,
    };
    let found = Rules::new(&board, game)?.approximate_up_to(rounds, starts, budget)?;

    let unmatched = first_unmatched(sides, question, |pair| {
        found
            .fall(pair.map(|state| quotient.class(state)))
            .is_none()
    });
    let mut simulation = Simulation::new(quotient.lts, relation);
    for (&[low, high], fall) in found.pairs.values().iter().zip(&found.falls) {
        if let Some((round, _)) = *fall {
            simulation.concede(low, high, round);
        }
    }
    Ok(Decision {
        unmatched,
        stand_in: quotient.class_of,
        grounds: Grounds::Simulation(Box::new(simulation)),
    })
}

/// The first initial state of a lower side that `is_below` none on the other side.
fn first_unmatched(
    sides: &Sides,
    question: Question,
    is_below: impl Fn([StateId; 2]) -> bool,
) -> Option<(Side, StateId)> {
    for side in question.lower_sides() {
        let highs = sides.initial_of(side.other());
        for &low in sides.initial_of(side) {
            if !highs.iter().any(|&high| is_below([low, high])) {
                return Some((side, low));
            }
        }
    }
    None
}

/// The system that has a step for each weak step of `lts`.
pub(super) fn saturated(lts: &Lts, budget: &Budget) -> Result<Lts> {
    let mut steps = AdjacencyBuilder::default();
    for state in lts.states() {
        let mut labels = vec![LabelId::TAU];
        for middle in lts.closure([state], |_, _| true) {
            labels.extend(lts.enabled(middle));
        }
        labels.sort_unstable();
        labels.dedup();

        for label in labels {
            for target in lts.after(&[state], label, Strength::Weak) {
                steps.push(state, Step::new(label, target));
            }
        }
        budget.afford(steps.step_count(), 5, "weak steps")?;
    }

    let outgoing = steps.finish(lts.state_count());
    Ok(lts.derive(lts.states().collect(), outgoing, lts.initial.clone()))
}
