//! Deciding a relation between two systems, with the engine that suits it.
//!
//! One system is below another if each of its initial states is related to one of the other's. For
//! traces and failures, the initial states of the higher system answer together.
//!
//! Except for strong bisimilarity, the engine works on a smaller system, whose states stand in for
//! those of the two: a quotient by a finer relation that is cheaper to compute.

use std::convert::Infallible;

use super::antichain::{self, Counterexample, Inclusion};
use super::decision::{Decision, Grounds, image};
use super::kinds::Relation;
use super::partition::Partition;
use super::question::{Question, Side, Sides};
use super::quotient::Quotient;
use super::signature::{self, Silence};
use super::simulation::Simulation;
use super::weak;
use crate::base::Result;
use crate::base::Threshold;
use crate::base::limits::Budget;
use crate::lts::{Lts, StateId, Strength};

/// From this many initial states, asking for the verdict after every round would cost more than
/// stopping early saves.
const MANY_INITIAL_STATES: Threshold = Threshold::new(20, 3);

/// Answers `question`, and keeps the grounds for the answer.
pub(crate) fn decide(sides: &Sides, question: Question, budget: &Budget) -> Result<Decision> {
    let task = Task {
        sides,
        question,
        budget,
    };
    match question.relation {
        Relation::Bisim => task.by_strong_refinement(),
        Relation::BranchingBisim | Relation::DpBranchingBisim => task.by_branching_refinement(),
        Relation::WeakBisim | Relation::Congruence => task.by_weak_refinement(),
        Relation::Sim | Relation::ReadySim | Relation::WeakSim => task.by_simulation(),
        Relation::Trace
        | Relation::WeakTrace
        | Relation::MaximalTrace
        | Relation::WeakMaximalTrace
        | Relation::Failures
        | Relation::WeakFailures
        | Relation::FailuresDivergences => task.by_antichains(),
    }
}

/// Whether silent steps, at least one, lead from `state` back into its own block.
///
/// `state` is one of `sides`. `partition` is of `lts`, in which `stand_in` finds its image.
pub(crate) fn can_idle(
    sides: &Sides,
    stand_in: &[StateId],
    lts: &Lts,
    partition: &Partition,
    state: StateId,
) -> bool {
    // The first step is taken before the quotient, which may have dropped it as inert.
    let successors = sides.lts.silent(state).map(|next| stand_in[next.index()]);
    let reached = lts.closure(successors, |_, _| true);

    let own_block = partition.block(stand_in[state.index()]);
    reached
        .into_iter()
        .any(|other| partition.block(other) == own_block)
}

/// One question about two systems.
struct Task<'a> {
    sides: &'a Sides,
    question: Question,
    budget: &'a Budget,
}

impl Task<'_> {
    fn by_strong_refinement(&self) -> Result<Decision> {
        let lts = &self.sides.lts;
        let stand_in = Vec::new();
        let partition = signature::refine(
            lts,
            Silence::Counts,
            |partition| self.is_refuted(&stand_in, partition),
            self.budget,
        )?;

        Ok(Decision {
            unmatched: self.unmatched_in_blocks(&stand_in, &partition),
            stand_in,
            grounds: Grounds::Levels(lts.clone(), partition, Strength::Strong),
        })
    }

    fn by_branching_refinement(&self) -> Result<Decision> {
        let acyclic = Quotient::without_silent_cycles(&self.sides.lts, self.question.relation);
        let stand_in = acyclic.class_of;
        let partition = signature::refine(
            &acyclic.lts,
            Silence::Inert,
            |partition| self.is_refuted(&stand_in, partition),
            self.budget,
        )?;

        Ok(Decision {
            unmatched: self.unmatched_in_blocks(&stand_in, &partition),
            stand_in,
            grounds: Grounds::Branching(acyclic.lts, partition),
        })
    }

    fn by_weak_refinement(&self) -> Result<Decision> {
        let quotient = Quotient::of(&self.sides.lts, Relation::BranchingBisim, self.budget)?;
        let stand_in = &quotient.class_of;
        let partition = weak::refine(
            &quotient.lts,
            |partition| self.is_refuted(stand_in, partition),
            self.budget,
        )?;

        let mut unmatched = self.unmatched_in_blocks(stand_in, &partition);
        if unmatched.is_none() && self.question.relation == Relation::Congruence {
            unmatched = self.unmatched_at_the_root(&quotient, &partition);
        }

        Ok(Decision {
            unmatched,
            stand_in: quotient.class_of,
            grounds: Grounds::Levels(quotient.lts, partition, Strength::Weak),
        })
    }

    fn by_simulation(&self) -> Result<Decision> {
        let quotient = self.finer_quotient()?;
        let stand_in = quotient.class_of;
        let mut simulation = Simulation::new(quotient.lts, self.question.relation);

        let mut unmatched = self.unsimulated(&stand_in, &mut simulation)?;
        // A failed attempt drops the pairs that earlier ones left standing. The second time no
        // attempt fails, since the lost pairs are known, and so the simulation is whole.
        if unmatched.is_none() && self.sides.lts.initial.len() > 2 {
            unmatched = self.unsimulated(&stand_in, &mut simulation)?;
        }

        Ok(Decision {
            unmatched,
            stand_in,
            grounds: Grounds::Simulation(Box::new(simulation)),
        })
    }

    fn by_antichains(&self) -> Result<Decision> {
        let quotient = self.finer_quotient()?;

        let mut failures = Vec::new();
        for side in self.question.lower_sides() {
            match self.inclusion(&quotient, side) {
                Ok(Inclusion::Holds) => {}
                Ok(Inclusion::Fails(counterexample)) => failures.push((side, counterexample)),
                Err(limit) if failures.is_empty() => return Err(limit),
                // The verdict is known, and this search could only have shortened its reason.
                Err(_) => {}
            }
        }

        let shortest = failures
            .into_iter()
            .min_by_key(|(_, counterexample)| counterexample.steps.len());
        if let Some((side, counterexample)) = shortest {
            return Ok(self.refutation(quotient, side, counterexample));
        }
        Ok(Decision {
            unmatched: None,
            stand_in: quotient.class_of,
            grounds: Grounds::Inclusion,
        })
    }

    /// Both systems, reduced by a bisimilarity that implies the relation.
    fn finer_quotient(&self) -> Result<Quotient> {
        let finer = self.question.relation.finer_bisimilarity();
        Quotient::of(&self.sides.lts, finer, self.budget)
    }

    /// Whether the traces or failures of `side` are among those of the other.
    fn inclusion(&self, quotient: &Quotient, side: Side) -> Result<Inclusion> {
        let lower = quotient.classes(self.sides.initial_of(side));
        let higher = quotient.classes(self.sides.initial_of(side.other()));
        antichain::include(
            &quotient.lts,
            &lower,
            &higher,
            self.question.relation,
            self.budget,
        )
    }

    /// The decision that `side` is not below the other, for a `counterexample` in `quotient`.
    fn refutation(
        &self,
        quotient: Quotient,
        side: Side,
        counterexample: Counterexample,
    ) -> Decision {
        let mut initial = self.sides.initial_of(side).iter();
        let start = initial.find(|&&state| quotient.class(state) == counterexample.start);
        Decision {
            unmatched: start.map(|&state| (side, state)),
            stand_in: quotient.class_of,
            grounds: Grounds::Counterexample(quotient.lts, counterexample),
        }
    }

    /// Whether refinement can stop early. States that are apart never come together again.
    fn is_refuted(&self, stand_in: &[StateId], partition: &Partition) -> bool {
        self.sides.lts.initial.len() < MANY_INITIAL_STATES.get()
            && self.unmatched_in_blocks(stand_in, partition).is_some()
    }

    /// The first initial state whose block has no initial state of the other side.
    fn unmatched_in_blocks(
        &self,
        stand_in: &[StateId],
        partition: &Partition,
    ) -> Option<(Side, StateId)> {
        self.first_unmatched(|state, other| {
            partition.block(image(stand_in, state)) == partition.block(image(stand_in, other))
        })
    }

    /// The first initial state that is congruent to none of the other side.
    ///
    /// Of two weakly bisimilar states, each answers a first `tau` of the other with at least one,
    /// unless just one of them can idle.
    fn unmatched_at_the_root(
        &self,
        quotient: &Quotient,
        partition: &Partition,
    ) -> Option<(Side, StateId)> {
        let Quotient { lts, class_of } = quotient;
        self.first_unmatched(|state, other| {
            if partition.block(quotient.class(state)) != partition.block(quotient.class(other)) {
                return false;
            }
            can_idle(self.sides, class_of, lts, partition, state)
                == can_idle(self.sides, class_of, lts, partition, other)
        })
    }

    /// The first initial state that none of the other side simulates.
    fn unsimulated(
        &self,
        stand_in: &[StateId],
        simulation: &mut Simulation,
    ) -> Result<Option<(Side, StateId)>> {
        self.try_first_unmatched(|low, high| {
            simulation.decide(image(stand_in, low), image(stand_in, high), self.budget)
        })
    }

    /// The first initial state of a lower side that is `related` to none on the other side.
    fn first_unmatched(
        &self,
        related: impl Fn(StateId, StateId) -> bool,
    ) -> Option<(Side, StateId)> {
        let Ok(found) =
            self.try_first_unmatched::<Infallible>(|state, other| Ok(related(state, other)));
        found
    }

    /// The same for a test that may fail.
    fn try_first_unmatched<E>(
        &self,
        mut related: impl FnMut(StateId, StateId) -> Result<bool, E>,
    ) -> Result<Option<(Side, StateId)>, E> {
        for side in self.question.lower_sides() {
            'states: for &state in self.sides.initial_of(side) {
                for &other in self.sides.initial_of(side.other()) {
                    if related(state, other)? {
                        continue 'states;
                    }
                }
                return Ok(Some((side, state)));
            }
        }
        Ok(None)
    }
}
