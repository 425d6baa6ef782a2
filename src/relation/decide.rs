//! Deciding a relation between two systems, with the engine that suits it.
//!
//! One system is below another if each of its initial states is related to one of the other's. For
//! traces and failures, the initial states of the higher system answer together.
//!
//! Except for strong bisimilarity, the engine works on a smaller system, whose states stand in for
//! those of the two: a quotient by a finer relation that is cheaper to compute.

use std::cell::Cell;
use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::antichain::{self, Counterexample, Inclusion};
use super::decision::{Decision, Grounds, image};
use super::kinds::Relation;
use super::partition::Partition;
use super::question::{Question, Side, Sides};
use super::quotient::Quotient;
use super::signature::Silence;
use super::simulation::Simulation;
use super::{bisimilarity, weak};
use crate::base::limits::Budget;
use crate::base::{Result, Threshold};
use crate::lts::{Lts, StateId, Strength};

/// From this many initial states, asking for the verdict after every round would cost more than
/// stopping early saves.
const MANY_INITIAL_STATES: Threshold = Threshold::new(20, 3);
/// The budget for the first turn of a simulation game: so many states, and this share of the system.
const FIRST_TURN: Threshold = Threshold::new(10_000, 1);
const FIRST_TURN_SHARE: usize = 16;
const TURN_GROWTH: usize = 4;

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
        let partition = self.refine(lts, Silence::Counts, &stand_in)?;

        Ok(Decision {
            unmatched: self.unmatched_in_blocks(&stand_in, &partition),
            stand_in,
            grounds: Grounds::Levels(lts.clone(), partition, Strength::Strong),
        })
    }

    fn by_branching_refinement(&self) -> Result<Decision> {
        let acyclic = Quotient::without_silent_cycles(&self.sides.lts, self.question.relation);
        let stand_in = acyclic.class_of;
        let partition = self.refine(&acyclic.lts, Silence::Inert, &stand_in)?;

        Ok(Decision {
            unmatched: self.unmatched_in_blocks(&stand_in, &partition),
            stand_in,
            grounds: Grounds::Branching(acyclic.lts, partition),
        })
    }

    /// If the relation fails, the partition has the rounds that a formula is made from.
    fn refine(&self, lts: &Lts, silence: Silence, stand_in: &[StateId]) -> Result<Partition> {
        let is_refuted = self.refutation_test(stand_in);
        bisimilarity::classes_unless(is_refuted, lts, silence, self.budget)
    }

    fn by_weak_refinement(&self) -> Result<Decision> {
        let quotient = Quotient::of(&self.sides.lts, Relation::BranchingBisim, self.budget)?;
        let stand_in = &quotient.class_of;
        let partition = weak::refine(&quotient.lts, self.refutation_test(stand_in), self.budget)?;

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

    /// A missing trace refutes a simulation, and is often found long before the game is lost. So the
    /// two take turns, each time with a larger budget.
    fn by_simulation(&self) -> Result<Decision> {
        let quotient = self.finer_quotient()?;
        let size = quotient.lts.state_count() + quotient.lts.transition_count();
        let mut simulation = Simulation::new(quotient.lts.clone(), self.question.relation);
        let mut traces = self.question.relation.implied_traces(&quotient.lts);

        let mut allowance = FIRST_TURN.get() + size / FIRST_TURN_SHARE;
        loop {
            let is_last_turn = allowance >= self.budget.states();
            let budget = match traces {
                Some(_) => self.budget.at_most(allowance),
                None => self.budget.clone(),
            };
            let limit = match self.play(&quotient, &mut simulation, &budget) {
                Ok(unmatched) => {
                    return Ok(Decision {
                        unmatched,
                        stand_in: quotient.class_of,
                        grounds: Grounds::Simulation(Box::new(simulation)),
                    });
                }
                Err(limit) => limit,
            };
            let Some(relation) = traces else {
                return Err(limit);
            };
            simulation.forget_standing();

            allowance *= TURN_GROWTH;
            match self.counterexample(&quotient, relation, &self.budget.at_most(allowance)) {
                Ok(Some((side, found))) => return Ok(self.refutation(quotient, side, found)),
                _ if is_last_turn => return Err(limit),
                Ok(None) => traces = None,
                Err(_) => self.budget.poll()?,
            }
        }
    }

    /// The first initial state that is not simulated. With none, the pairs that stand are a simulation.
    fn play(
        &self,
        quotient: &Quotient,
        simulation: &mut Simulation,
        budget: &Budget,
    ) -> Result<Option<(Side, StateId)>> {
        let unmatched = self.unsimulated(quotient, simulation, budget)?;
        // A failed attempt drops the pairs that earlier ones left standing. The second time no
        // attempt fails, since the lost pairs are known, and so the simulation is whole.
        if unmatched.is_none() && self.sides.lts.initial.len() > 2 {
            return self.unsimulated(quotient, simulation, budget);
        }
        Ok(unmatched)
    }

    fn by_antichains(&self) -> Result<Decision> {
        let quotient = self.finer_quotient()?;
        match self.counterexample(&quotient, self.question.relation, self.budget)? {
            Some((side, found)) => Ok(self.refutation(quotient, side, found)),
            None => Ok(Decision {
                unmatched: None,
                stand_in: quotient.class_of,
                grounds: Grounds::Inclusion,
            }),
        }
    }

    /// The shortest trace or failure of a lower side that the other side lacks.
    fn counterexample(
        &self,
        quotient: &Quotient,
        relation: Relation,
        budget: &Budget,
    ) -> Result<Option<(Side, Counterexample)>> {
        let mut failures = Vec::new();
        for side in self.question.lower_sides() {
            let lower = quotient.classes(self.sides.initial_of(side));
            let higher = quotient.classes(self.sides.initial_of(side.other()));
            match antichain::include(&quotient.lts, &lower, &higher, relation, budget) {
                Ok(Inclusion::Holds) => {}
                Ok(Inclusion::Fails(counterexample)) => failures.push((side, counterexample)),
                Err(limit) if failures.is_empty() => return Err(limit),
                // The verdict is known, and this search could only have shortened its reason.
                Err(_) => {}
            }
        }
        Ok(failures
            .into_iter()
            .min_by_key(|(_, found)| found.steps.len()))
    }

    /// Both systems, reduced by a bisimilarity that implies the relation.
    fn finer_quotient(&self) -> Result<Quotient> {
        let finer = self.question.relation.finer_bisimilarity();
        Quotient::of(&self.sides.lts, finer, self.budget)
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

    /// Tells whether refinement can stop early, since states that are apart never come together again.
    ///
    /// Each look costs time for all initial states. So if those are many, it looks only once the
    /// blocks have grown by a share of their number, or when the partition has no rounds.
    fn refutation_test(&self, stand_in: &[StateId]) -> impl Fn(&Partition) -> bool {
        let blocks_between_looks = self.sides.lts.initial.len() / MANY_INITIAL_STATES.get();
        let next_look = Cell::new(0);
        move |partition| {
            if partition.rounds() > 0 && partition.len() < next_look.get() {
                return false;
            }
            next_look.set(partition.len() + blocks_between_looks);
            self.unmatched_in_blocks(stand_in, partition).is_some()
        }
    }

    /// The first initial state whose block has no initial state of the other side.
    fn unmatched_in_blocks(
        &self,
        stand_in: &[StateId],
        partition: &Partition,
    ) -> Option<(Side, StateId)> {
        self.first_unmatched(|state| partition.block(image(stand_in, state)))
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
        self.first_unmatched(|state| {
            let block = partition.block(quotient.class(state));
            (block, can_idle(self.sides, class_of, lts, partition, state))
        })
    }

    /// The first initial state of a lower side that differs by its `kind` from all on the other side.
    fn first_unmatched<K: Eq + Hash>(
        &self,
        kind: impl Fn(StateId) -> K,
    ) -> Option<(Side, StateId)> {
        for side in self.question.lower_sides() {
            let others = self.sides.initial_of(side.other()).iter();
            let kinds: FxHashSet<K> = others.map(|&other| kind(other)).collect();
            for &state in self.sides.initial_of(side) {
                if !kinds.contains(&kind(state)) {
                    return Some((side, state));
                }
            }
        }
        None
    }

    /// The first initial state of a lower side that none of the other side simulates.
    fn unsimulated(
        &self,
        quotient: &Quotient,
        simulation: &mut Simulation,
        budget: &Budget,
    ) -> Result<Option<(Side, StateId)>> {
        for side in self.question.lower_sides() {
            let highs = quotient.classes(self.sides.initial_of(side.other()));
            let mut simulated: FxHashSet<StateId> = highs.iter().copied().collect();
            for &state in self.sides.initial_of(side) {
                let low = quotient.class(state);
                if simulated.insert(low) && !simulation.is_below_any(low, &highs, budget)? {
                    return Ok(Some((side, state)));
                }
            }
        }
        Ok(None)
    }
}
