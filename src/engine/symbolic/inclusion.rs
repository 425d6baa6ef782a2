//! Inclusion of traces and failures between a huge network and a small system.
//!
//! A breadth-first search pairs the network's states after a trace, as one diagram, with the small
//! system's states after the same trace. Where the network is the lower one, a state need meet a
//! subset only once: that is Tarski's iteration for the formula of the subset construction, run
//! forwards. Where it is the higher one its sets answer as wholes, and there may be exponentially
//! many. The first fault found has a shortest trace.
//!
//! As in `relation::antichain`, a trace records the propositions along it, and a weak one skips the
//! silent steps that keep them.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::space::Set;
use super::versus::{Party, Versus};
use crate::base::Result;
use crate::lts::{LabelId, LabelSet, StateId, Strength};
use crate::relation::subsets::{SetId, Subsets};
use crate::relation::{Ending, Relation};

/// For each proposition, whether it holds.
type Valuation = Vec<bool>;

/// What the lower system can do, and the higher one cannot.
pub(crate) struct Trace {
    /// One more than there are labels.
    pub valuations: Vec<Valuation>,
    pub labels: Vec<LabelId>,
    pub ending: Ending,
}

/// A trace or a failure of `lower` that the other party lacks, if there is one.
pub(crate) fn include(versus: &Versus, relation: Relation, lower: Party) -> Result<Option<Trace>> {
    let mut search = Search {
        versus,
        relation,
        lower,
        subsets: Subsets::new(
            &versus.small,
            relation.strength(),
            &versus.space.effort.budget,
        ),
        visits: Vec::new(),
        met: FxHashMap::default(),
        answered: FxHashSet::default(),
        valued: FxHashMap::default(),
    };
    let start = versus.space.only(&versus.space.initial());
    search.arrive(None, start, &versus.small.initial)?;

    let mut next = 0;
    while next < search.visits.len() && !versus.space.has_failed() {
        if let Some(ending) = search.fault(&search.visits[next]) {
            return Ok(Some(search.trace(next, ending)));
        }
        search.expand(next)?;
        next += 1;
    }
    Ok(None)
}

/// The states of both after one trace. Those of the lower one are never none.
struct Visit {
    huge: Set,
    /// `None` if there are none.
    small: Option<SetId>,
    valuation: Valuation,
    arrival: Arrival,
}

/// The visit before, and the label since. `None` at the start of a trace.
type Arrival = Option<(usize, LabelId)>;

struct Search<'a> {
    versus: &'a Versus<'a>,
    relation: Relation,
    lower: Party,
    subsets: Subsets<'a>,
    /// Those with the shortest traces first.
    visits: Vec<Visit>,
    /// Where the network is lower: for each subset, the states that have met it.
    met: FxHashMap<SetId, Set>,
    /// Where it is higher: the pairs that have a visit.
    answered: FxHashSet<(SetId, Set)>,
    /// For a valuation of the small system, the network's states that have it.
    valued: FxHashMap<u32, Set>,
}

impl Search<'_> {
    fn is_weak(&self) -> bool {
        self.relation.strength() == Strength::Weak
    }

    fn members(&self, visit: &Visit) -> &[StateId] {
        visit.small.map_or(&[], |set| self.subsets.members(set))
    }

    fn expand(&mut self, index: usize) -> Result<()> {
        let Versus { space, small, .. } = self.versus;
        let huge = self.visits[index].huge.clone();
        let members = self.members(&self.visits[index]).to_vec();
        let labels: BTreeSet<LabelId> = match self.lower {
            Party::Huge => space.enabled(&huge).into_iter().collect(),
            Party::Small => members
                .iter()
                .flat_map(|&state| small.enabled(state))
                .collect(),
        };

        for label in labels {
            let mut huge_targets = space.after(&huge, &LabelSet::of([label]));
            let mut small_targets = small.after(&members, label, Strength::Strong);
            if label == LabelId::TAU && self.is_weak() {
                // The steps that keep the propositions were taken with the visit.
                let kept = self.subsets.valuation(members[0]);
                huge_targets = space.minus(&huge_targets, &self.valued_like(members[0]));
                small_targets.retain(|&target| self.subsets.valuation(target) != kept);
            }
            self.arrive(Some((index, label)), huge_targets, &small_targets)?;
        }
        Ok(())
    }

    /// Adds the visits for the states that one step has led to, by their propositions.
    fn arrive(&mut self, arrival: Arrival, mut huge: Set, small: &[StateId]) -> Result<()> {
        let space = self.versus.space;
        if self.lower == Party::Small {
            for &state in small {
                let answers = self.settled(&huge, state);
                let set = self
                    .subsets
                    .close(&[state], self.subsets.valuation(state))?;
                if self.answered.insert((set, answers.clone())) {
                    self.visit(arrival, answers, set);
                }
            }
            return Ok(());
        }

        let mut samples = small.to_vec();
        samples.sort_by_key(|&state| self.subsets.valuation(state));
        samples.dedup_by_key(|&mut state| self.subsets.valuation(state));
        for sample in samples {
            let states = self.settled(&huge, sample);
            huge = space.minus(&huge, &states);

            let set = self.subsets.close(small, self.subsets.valuation(sample))?;
            let met = self.met.entry(set).or_insert_with(|| space.nothing());
            let new = space.minus(&states, met);
            if !new.is_empty() {
                *met = space.union(met, &new);
                self.visit(arrival, new, set);
            }
        }

        if let Some(unanswered) = space.pick(&huge) {
            self.visits.push(Visit {
                huge,
                small: None,
                valuation: self.versus.huge_valuation(&unanswered),
                arrival,
            });
        }
        Ok(())
    }

    fn visit(&mut self, arrival: Arrival, huge: Set, small: SetId) {
        self.visits.push(Visit {
            huge,
            small: Some(small),
            valuation: self.versus.small_valuation(self.subsets.members(small)[0]),
            arrival,
        });
    }

    /// The network's states with the propositions of a small state.
    fn valued_like(&mut self, state: StateId) -> Set {
        let versus = self.versus;
        let entry = self.valued.entry(self.subsets.valuation(state));
        let valued = entry.or_insert_with(|| {
            let mut states = versus.space.reachable().clone();
            for (index, truth) in versus.small_valuation(state).into_iter().enumerate() {
                states = versus.with_literal(&states, index, truth);
            }
            states
        });
        valued.clone()
    }

    /// Those of `states` with the propositions of `sample`, and all that they reach unseen.
    fn settled(&mut self, states: &Set, sample: StateId) -> Set {
        let space = self.versus.space;
        let valued = self.valued_like(sample);
        let matching = space.intersection(states, &valued);
        if !self.is_weak() {
            return matching;
        }
        space.onward(&matching, &LabelSet::of([LabelId::TAU]), &valued)
    }

    /// How the trace of a visit can end in the lower system, and not in the higher one.
    fn fault(&self, visit: &Visit) -> Option<Ending> {
        if visit.huge.is_empty() || visit.small.is_none() {
            return Some(Ending::MissingTrace);
        }
        if !matches!(self.relation, Relation::Failures | Relation::WeakFailures) {
            return None;
        }

        // Under a weak relation only a stable state refuses anything. That is to refuse `tau`.
        let Versus { space, small, .. } = self.versus;
        let mut huge = visit.huge.clone();
        let mut members = self.members(visit).to_vec();
        let mut refused = Vec::new();
        if self.is_weak() {
            huge = space.minus(&huge, &self.versus.enabling(LabelId::TAU, &huge));
            members.retain(|&state| small.is_stable(state));
            refused.push(LabelId::TAU);
        }

        refused.extend(match self.lower {
            Party::Huge => self.huge_refusal(huge, &members)?,
            Party::Small => members
                .iter()
                .find_map(|&state| self.small_refusal(state, &huge))?,
        });
        Some(Ending::Refusal(refused))
    }

    /// Labels that one of `states` refuses, of which each of the `answers` enables one.
    fn huge_refusal(&self, mut states: Set, answers: &[StateId]) -> Option<Vec<LabelId>> {
        let Versus { space, small, .. } = self.versus;
        for &answer in answers {
            // An answer that enables no more than a state refuses all that it does.
            let mut matched = states.clone();
            for label in small.enabled(answer) {
                matched = self.versus.enabling(label, &matched);
            }
            states = space.minus(&states, &matched);
        }

        let enabled = space.enabled(&space.only(&space.pick(&states)?));
        let mut refused = Vec::new();
        for &answer in answers {
            let offered = small.enabled(answer);
            if !offered.iter().any(|label| refused.contains(label)) {
                refused.extend(offered.into_iter().find(|label| !enabled.contains(label)));
            }
        }
        Some(refused)
    }

    /// Labels that `state` refuses, of which each of the `answers` enables one.
    fn small_refusal(&self, state: StateId, answers: &Set) -> Option<Vec<LabelId>> {
        let Versus { space, small, .. } = self.versus;
        let mut left = answers.clone();
        let mut refused = Vec::new();
        for label in space.enabled(answers) {
            if small.enables(state, label) {
                continue;
            }
            let enabling = self.versus.enabling(label, &left);
            if !enabling.is_empty() {
                left = space.minus(&left, &enabling);
                refused.push(label);
            }
        }
        left.is_empty().then_some(refused)
    }

    /// The trace that led to the `last` visit.
    fn trace(&self, last: usize, ending: Ending) -> Trace {
        let mut visit = &self.visits[last];
        let mut valuations = vec![visit.valuation.clone()];
        let mut labels = Vec::new();
        while let Some((before, label)) = visit.arrival {
            visit = &self.visits[before];
            valuations.push(visit.valuation.clone());
            labels.push(label);
        }

        valuations.reverse();
        labels.reverse();
        Trace {
            valuations,
            labels,
            ending,
        }
    }
}
