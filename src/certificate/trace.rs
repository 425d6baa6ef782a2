//! Checks that a trace refutes an inclusion of traces or failures.
//!
//! A trace records the actions, and the propositions before and after each. A weak trace leaves out
//! the silent steps that change no proposition. The lower system must have the trace. The higher
//! one must lack it, or lack something that the lower one can do at its end.

use super::divergence::has_silent_cycle;
use super::format::Flaw;
use super::union::Union;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{Relation, Side};

/// Checks that the trace shows `lower` not to be below `higher`.
pub(super) fn verify(
    lower: &Lts,
    higher: &Lts,
    relation: Relation,
    start: &[String],
    steps: &[(String, Vec<String>)],
) -> Result<(), Flaw> {
    let union = Union::of([lower, higher]);
    let observer = Observer {
        lts: &union.lts,
        relation,
    };

    let mut reached = Reached {
        lower: observer.settle(union.initial(Side::Left), start),
        higher: observer.settle(union.initial(Side::Right), start),
    };
    observer.check_prefix(&reached, 0)?;

    let mut before = start;
    for (index, (action, held)) in steps.iter().enumerate() {
        reached = Reached {
            lower: observer.step(&reached.lower, before, action, held),
            higher: observer.step(&reached.higher, before, action, held),
        };
        observer.check_prefix(&reached, index + 1)?;
        before = held;
    }

    if reached.higher.is_empty() || observer.endings_differ(&reached) {
        return Ok(());
    }
    Err("the other side has this trace too, and matches its ending".into())
}

/// The states that each system can be in after a prefix of the trace.
struct Reached {
    lower: Vec<StateId>,
    higher: Vec<StateId>,
}

/// What a relation can see of a system.
struct Observer<'a> {
    lts: &'a Lts,
    relation: Relation,
}

impl Observer<'_> {
    fn is_weak(&self) -> bool {
        self.relation.strength() == Strength::Weak
    }

    /// Whether `held` lists just the propositions of `state`.
    fn shows(&self, state: StateId, held: &[String]) -> bool {
        let held = held.iter().map(String::as_str);
        self.lts.propositions(state).eq(held)
    }

    /// Those of `states` that show `held`, and all that they reach by steps that are not seen.
    fn settle(&self, states: &[StateId], held: &[String]) -> Vec<StateId> {
        let is_weak = self.is_weak();
        let showing = states.iter().filter(|&&state| self.shows(state, held));
        self.lts.closure(showing.copied(), |_, next| {
            is_weak && self.shows(next, held)
        })
    }

    /// Where `states` can be after `action`, by which the propositions go from `before` to `held`.
    fn step(
        &self,
        states: &[StateId],
        before: &[String],
        action: &str,
        held: &[String],
    ) -> Vec<StateId> {
        let Some(label) = self.lts.labels.find(action) else {
            return Vec::new();
        };
        // Such a step is not seen, so no weak trace has it.
        if self.is_weak() && label == LabelId::TAU && held == before {
            return Vec::new();
        }

        let targets = self.lts.after(states, label, Strength::Strong);
        self.settle(&targets, held)
    }

    /// The lower system must have each prefix. With failures and divergences, a system that can
    /// diverge has every behaviour from then on, so the higher one must not.
    fn check_prefix(&self, reached: &Reached, length: usize) -> Result<(), Flaw> {
        if reached.lower.is_empty() {
            return Err(format!("the trace is impossible at step {length}"));
        }
        if self.relation == Relation::FailuresDivergences && self.can_diverge(&reached.higher) {
            return Err(format!(
                "the specification can diverge at step {length}, which allows anything"
            ));
        }
        Ok(())
    }

    /// Whether the lower system can end the trace in a way that the higher one cannot.
    fn endings_differ(&self, reached: &Reached) -> bool {
        match self.relation {
            Relation::MaximalTrace | Relation::WeakMaximalTrace => {
                self.can_end(&reached.lower) && !self.can_end(&reached.higher)
            }
            Relation::Failures | Relation::WeakFailures => self.lower_refuses_more(reached),
            Relation::FailuresDivergences => {
                self.can_diverge(&reached.lower) || self.lower_refuses_more(reached)
            }
            _ => false,
        }
    }

    /// Whether there is an endless run of steps that are not seen.
    fn can_diverge(&self, states: &[StateId]) -> bool {
        self.is_weak() && has_silent_cycle(self.lts, &states.iter().copied().collect())
    }

    /// Whether a maximal run can show nothing more: it diverges, or it is in a deadlock.
    fn can_end(&self, states: &[StateId]) -> bool {
        self.can_diverge(states) || states.iter().any(|&state| self.lts.steps(state).is_empty())
    }

    /// Whether the lower system can refuse a set of actions that the higher one cannot.
    ///
    /// A state refuses all that it does not offer. So the higher system has the same failure when
    /// one of its states offers no more.
    fn lower_refuses_more(&self, reached: &Reached) -> bool {
        let higher_offers = self.offers(&reached.higher);
        self.offers(&reached.lower)
            .iter()
            .any(|offer| !higher_offers.iter().any(|other| is_subset(other, offer)))
    }

    /// The actions that each of `states` enables. For a weak relation only stable states count.
    fn offers(&self, states: &[StateId]) -> Vec<Vec<LabelId>> {
        let mut offers: Vec<_> = states
            .iter()
            .map(|&state| self.lts.enabled(state))
            .collect();
        if self.is_weak() {
            offers.retain(|offer| !offer.contains(&LabelId::TAU));
        }
        offers
    }
}

fn is_subset(some: &[LabelId], all: &[LabelId]) -> bool {
    some.iter().all(|label| all.contains(label))
}
