//! Inclusion of traces and failures, by a breadth-first search with antichains (De Wulf et al.,
//! 2006).
//!
//! A state of the lower system meets the set of states that the higher one can be in after the same
//! trace. A pair is skipped if the same state has met a subset, which has fewer answers and so
//! shows any fault as soon. The first fault found has a shortest trace. Exponential at worst.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::kinds::Relation;
use super::subsets::{SetId, Subsets};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::lts::{LabelId, Lts, StateId, StateSet, Strength};

/// What the lower system can do at the end of a trace, and the higher one cannot.
#[derive(Debug, PartialEq)]
pub(crate) enum Ending {
    /// The higher one lacks the trace itself.
    MissingTrace,
    Deadlock,
    Divergence,
    /// It can refuse all of these actions at once.
    Refusal(Vec<LabelId>),
}

/// A run of the lower system that the higher one cannot match.
pub(crate) struct Counterexample {
    pub start: StateId,
    /// The label and the target of each step that the trace records.
    pub steps: Vec<(LabelId, StateId)>,
    pub ending: Ending,
}

/// Whether the lower system is included in the higher one.
pub(super) enum Inclusion {
    Holds,
    Fails(Counterexample),
}

/// Compares the `lower` states of `lts` with the `higher` ones, under a relation of traces or
/// failures.
pub(super) fn include(
    lts: &Lts,
    lower: &[StateId],
    higher: &[StateId],
    relation: Relation,
    budget: &Budget,
) -> Result<Inclusion> {
    let mut search = Search::new(lts, relation, budget);
    let mut answers: FxHashMap<u32, Vec<StateId>> = FxHashMap::default();
    for &state in higher {
        answers
            .entry(search.subsets.valuation(state))
            .or_default()
            .push(state);
    }

    let mut sets = FxHashMap::default();
    for &state in lower {
        let valuation = search.subsets.valuation(state);
        let set = match sets.entry(valuation) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let alike = answers.remove(&valuation).unwrap_or_default();
                *new.insert(search.subsets.close(&alike, valuation)?)
            }
        };
        search.queue.push_back(Visit {
            state,
            set,
            arrival: None,
        });
    }
    search.run()
}

/// A state of the lower system, and the set of states that the higher one can be in.
#[derive(Clone, Copy)]
struct Visit {
    state: StateId,
    set: SetId,
    /// `None` at the start of a trace.
    arrival: Option<Arrival>,
}

/// The step that led to a visit.
#[derive(Clone, Copy)]
struct Arrival {
    /// The number of the visit before.
    from: u32,
    /// The step's label, if the trace records it.
    label: Option<LabelId>,
}

struct Search<'a> {
    lts: &'a Lts,
    relation: Relation,
    budget: &'a Budget,
    subsets: Subsets<'a>,
    divergent: StateSet,
    /// The pairs still to visit, those with the shortest traces first.
    queue: VecDeque<Visit>,
    /// The pairs that were searched for a fault.
    visits: Vec<Visit>,
    /// For each state, the sets that it has met.
    met: Vec<Vec<SetId>>,
    /// How many comparisons of two sets there may have been.
    comparisons: usize,
}

impl<'a> Search<'a> {
    fn new(lts: &'a Lts, relation: Relation, budget: &'a Budget) -> Self {
        let subsets = Subsets::new(lts, relation.strength(), budget);
        Search {
            lts,
            relation,
            budget,
            divergent: subsets.divergent(),
            subsets,
            queue: VecDeque::new(),
            visits: Vec::new(),
            met: vec![Vec::new(); lts.state_count()],
            comparisons: 0,
        }
    }

    fn run(mut self) -> Result<Inclusion> {
        while let Some(visit) = self.queue.pop_front() {
            if self.has_met_a_subset(visit) {
                continue;
            }
            self.met[visit.state.index()].push(visit.set);

            let answers = self.subsets.members(visit.set);
            if self.is_beyond_fault(visit.state, answers) {
                continue;
            }
            if let Some(ending) = self.fault(visit.state, answers) {
                return Ok(Inclusion::Fails(self.counterexample(visit, ending)));
            }
            self.expand(visit)?;
        }
        Ok(Inclusion::Holds)
    }

    fn has_met_a_subset(&mut self, visit: Visit) -> bool {
        let met = &self.met[visit.state.index()];
        self.comparisons += met.len();

        let members = self.subsets.members(visit.set);
        met.iter().any(|&earlier| {
            earlier == visit.set || is_subset(self.subsets.members(earlier), members)
        })
    }

    /// Whether the `answers` can match whatever `state` does from here on.
    fn is_beyond_fault(&self, state: StateId, answers: &[StateId]) -> bool {
        // In CSP's model, a process that may diverge is taken to allow everything.
        let is_chaos = self.relation == Relation::FailuresDivergences
            && answers
                .iter()
                .any(|&answer| self.divergent.contains(answer));
        is_chaos || answers.binary_search(&state).is_ok()
    }

    /// Records `visit`, and queues the pairs that its steps lead to.
    fn expand(&mut self, visit: Visit) -> Result<()> {
        let from = self.visits.len() as u32;
        self.visits.push(visit);

        let stored = self.visits.len() + self.queue.len();
        self.budget
            .afford(stored, 10, "pairs of a state and a subset")?;
        self.budget.afford(
            self.comparisons / 100,
            400,
            "hundred comparisons of subsets",
        )?;

        for step in self.lts.steps(visit.state) {
            let state = step.state();
            if let Some(letter) = self.subsets.letter(visit.state, step) {
                let set = self.subsets.after(visit.set, letter)?;
                let arrival = Some(Arrival {
                    from,
                    label: Some(step.label()),
                });
                self.queue.push_back(Visit {
                    state,
                    set,
                    arrival,
                });
            } else {
                // The trace is no longer than before, so this pair goes first.
                let arrival = Some(Arrival { from, label: None });
                self.queue.push_front(Visit {
                    state,
                    set: visit.set,
                    arrival,
                });
            }
        }
        Ok(())
    }

    /// How a trace can end in `state` and in none of the `answers`.
    fn fault(&self, state: StateId, answers: &[StateId]) -> Option<Ending> {
        if answers.is_empty() {
            return Some(Ending::MissingTrace);
        }

        match self.relation {
            Relation::MaximalTrace | Relation::WeakMaximalTrace => {
                let ending = self.end_of_run(state)?;
                if answers
                    .iter()
                    .any(|&answer| self.end_of_run(answer).is_some())
                {
                    return None;
                }
                Some(ending)
            }
            Relation::FailuresDivergences if self.divergent.contains(state) => {
                Some(Ending::Divergence)
            }
            Relation::Failures | Relation::WeakFailures | Relation::FailuresDivergences => {
                self.unmatched_refusal(state, answers).map(Ending::Refusal)
            }
            _ => None,
        }
    }

    /// How a maximal run ends in `state`, if one can.
    fn end_of_run(&self, state: StateId) -> Option<Ending> {
        if self.divergent.contains(state) {
            Some(Ending::Divergence)
        } else if self.lts.steps(state).is_empty() {
            Some(Ending::Deadlock)
        } else {
            None
        }
    }

    /// Actions that `state` refuses, of which each of the `answers` enables one.
    fn unmatched_refusal(&self, state: StateId, answers: &[StateId]) -> Option<Vec<LabelId>> {
        let mut refused = Vec::new();
        // Under a weak relation only a stable state refuses anything. That is to refuse `tau`.
        if self.relation.strength() == Strength::Weak {
            if !self.lts.is_stable(state) {
                return None;
            }
            refused.push(LabelId::TAU);
        }

        for &answer in answers {
            let mut enabled = self.lts.steps(answer).map(|step| step.label());
            if enabled.clone().any(|label| refused.contains(&label)) {
                continue;
            }
            // An answer that enables no more than `state` refuses all that it does.
            let lacking = enabled.find(|&label| !self.lts.enables(state, label))?;
            refused.push(lacking);
        }
        Some(refused)
    }

    /// The trace that led to the `last` visit.
    fn counterexample(&self, last: Visit, ending: Ending) -> Counterexample {
        let mut steps = Vec::new();
        let mut visit = last;
        while let Some(arrival) = visit.arrival {
            if let Some(label) = arrival.label {
                steps.push((label, visit.state));
            }
            visit = self.visits[arrival.from as usize];
        }

        steps.reverse();
        Counterexample {
            start: visit.state,
            steps,
            ending,
        }
    }
}

/// Whether the sorted list `larger` has all of `smaller`.
fn is_subset(smaller: &[StateId], larger: &[StateId]) -> bool {
    smaller.len() <= larger.len()
        && smaller
            .iter()
            .all(|member| larger.binary_search(member).is_ok())
}
