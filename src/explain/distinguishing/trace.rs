//! The formula for a counterexample of the trace and failures relations: `<a><b>…` and its ending.
//!
//! Where states differ in their propositions, these are part of the trace, so the formula says
//! which hold all along. It is built from the inside out, in one pass over the trace.

use super::draft::{Draft, Part, PartId};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{Counterexample, Ending};

/// Which literals stand for the propositions of a state.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Literals {
    /// Enough to tell it from the other states of the same system.
    Enough,
    /// All, since that system has only a few of the states that matter.
    All,
}

/// Holds in the states that can follow `found` to its ending.
pub(super) fn trace_formula(
    draft: &mut Draft,
    lts: &Lts,
    found: &Counterexample,
    strength: Strength,
    literals: Literals,
) -> PartId {
    let mut builder = TraceBuilder {
        draft,
        lts,
        strength,
        literals,
        samples: one_state_per_valuation(lts),
    };

    let last = state_after(found, found.steps.len());
    let mut part = builder.ending(last, &found.ending);
    part = builder.at(last, part);
    for (index, &(label, _)) in found.steps.iter().enumerate().rev() {
        let source = state_after(found, index);
        part = builder.step(source, label, part);
        part = builder.at(source, part);
    }
    part
}

/// Where the counterexample is after this many of its steps.
fn state_after(found: &Counterexample, steps: usize) -> StateId {
    if steps == 0 {
        return found.start;
    }
    let (_, target) = found.steps[steps - 1];
    target
}

/// One state for each combination of propositions that occurs.
fn one_state_per_valuation(lts: &Lts) -> Vec<StateId> {
    let valuations = lts.valuations();
    let mut states: Vec<StateId> = lts.states().collect();
    states.sort_by_key(|state| valuations[state.index()]);
    states.dedup_by_key(|state| valuations[state.index()]);
    states
}

/// Makes the pieces of a trace's formula.
struct TraceBuilder<'a> {
    draft: &'a mut Draft,
    lts: &'a Lts,
    strength: Strength,
    literals: Literals,
    /// One state for each combination of propositions.
    samples: Vec<StateId>,
}

impl TraceBuilder<'_> {
    /// What the trace's last state must go on to do.
    fn ending(&mut self, last: StateId, ending: &Ending) -> PartId {
        let refused = match ending {
            Ending::MissingTrace => return self.draft.constant(true),
            Ending::Divergence => {
                let meanwhile = self.valuation(last);
                return self.draft.add(Part::Diverges(meanwhile));
            }
            Ending::Deadlock => None,
            Ending::Refusal(labels) => Some(labels.clone()),
        };

        let refusal = self.draft.add(Part::Refuses(refused));
        if self.strength == Strength::Strong {
            return refusal;
        }
        // Silent steps may be needed to reach the state that refuses.
        let there = self.at(last, refusal);
        self.step(last, LabelId::TAU, there)
    }

    /// `<label>rest`. The silent steps before a weak one must keep the propositions of `source`.
    fn step(&mut self, source: StateId, label: LabelId, rest: PartId) -> PartId {
        let may_differ = match self.literals {
            Literals::Enough => self.samples.len() > 1,
            Literals::All => !self.lts.propositions.is_empty(),
        };
        if self.strength == Strength::Weak && may_differ {
            let meanwhile = self.valuation(source);
            return self.draft.add(Part::Until(meanwhile, label, rest));
        }
        self.draft.modal(Mode::Any, self.strength, label, rest)
    }

    /// The propositions are those of `state`, and `rest` holds.
    fn at(&mut self, state: StateId, rest: PartId) -> PartId {
        let here = self.valuation(state);
        self.draft.junction(Mode::All, vec![here, rest])
    }

    /// Enough literals to tell the propositions of `state` from those of any other state. The
    /// propositions that hold are tried first.
    fn valuation(&mut self, state: StateId) -> PartId {
        let mut remaining = self.samples.clone();
        let mut literals = Vec::new();
        for truth in [true, false] {
            for (index, proposition) in self.lts.propositions.iter().enumerate() {
                if proposition.states.contains(state) != truth {
                    continue;
                }
                let before = remaining.len();
                remaining.retain(|&sample| proposition.states.contains(sample) == truth);
                if remaining.len() < before || self.literals == Literals::All {
                    literals.push(self.draft.add(Part::Literal(index, truth)));
                }
            }
        }
        self.draft.junction(Mode::All, literals)
    }
}
