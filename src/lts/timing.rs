//! Which steps of a time-abstract system make up its runs.
//!
//! `delay` stands for any delay, so every state has a loop with it, and one step may skip many
//! classes. A run takes an action, waits until the next class, or waits for ever where nothing
//! bounds the time. Formulas are checked on a copy of the system in which those delays have a label
//! of their own. It is called `delay` too, and a formula that names `delay` means both.

use std::sync::Arc;

use super::adjacency::Adjacency;
use super::holders::Holders;
use super::label::LabelId;
use super::state::StateId;
use super::state_set::StateSet;
use super::step::Step;
use super::system::{Lts, Marked, Proposition, Timing};

/// The proposition of a timed system that holds where no action is possible, now or after any
/// delay.
pub(crate) const DEADLOCK: &str = "deadlock";

impl Timing {
    /// The same runs after each label has been `renamed`.
    pub(super) fn relabelled(self, renamed: &[LabelId]) -> Timing {
        Timing {
            delay: renamed[self.delay.index()],
            runs: Arc::new(self.runs.relabelled(renamed)),
            marked: Marked::default(),
            ..self
        }
    }
}

impl Lts {
    /// The system that formulas are translated against and checked on. It has the same states.
    pub(crate) fn for_formulas(&self) -> &Lts {
        let Some(timing) = &self.timing else {
            return self;
        };
        if let Some(marked) = timing.marked.0.get() {
            return marked;
        }

        // Built outside `get_or_init`, for the reason that `incoming` gives.
        let marked = Box::new(self.with_runs_marked(timing));
        timing.marked.0.get_or_init(|| marked)
    }

    /// A copy in which the delays of runs have their own label, and [`DEADLOCK`] is a proposition.
    fn with_runs_marked(&self, timing: &Timing) -> Lts {
        let mut labels = self.labels.clone();
        let progress = labels.split_delay(timing.delay);
        let outgoing = Adjacency::from_fn(self.state_count(), |state, steps| {
            let waits: Vec<Step> = timing.runs.row(state).labelled(timing.delay).collect();
            for step in self.steps(state) {
                if waits.binary_search(&step).is_ok() {
                    steps.push(Step::new(progress, step.state()));
                } else {
                    steps.push(step);
                }
            }
        });

        let mut propositions = self.propositions.clone();
        if timing.defines_deadlock {
            let states = StateSet::from_fn(self.state_count(), |state| self.is_deadlock(state));
            propositions.push(Proposition {
                name: DEADLOCK.into(),
                states: Holders::Many(states),
            });
        }

        Lts {
            propositions,
            names: self.names.clone(),
            ..Lts::new(labels, outgoing, self.initial.clone())
        }
    }

    /// Whether no run goes on from `state`. With time: no action is possible, now or after any
    /// delay.
    pub(crate) fn is_deadlock(&self, state: StateId) -> bool {
        if let Some(timing) = &self.timing {
            return timing.runs.row(state).is_empty();
        }
        let idle_delay = self.labels.idle_delay();
        self.steps(state)
            .all(|step| Some(step.label()) == idle_delay)
    }

    /// A time-abstract system as plain transitions: the coarsest quotient, in which `delay` is one
    /// more action. It is strongly bisimilar to this one. Any other system is itself.
    pub(crate) fn untimed(&self) -> Lts {
        let Some(Timing { coarse, .. }) = &self.timing else {
            return self.clone();
        };

        let class_count = coarse.iter().max().map_or(0, |last| last.index() + 1);
        let mut firsts = vec![StateId(0); class_count];
        for state in self.states().rev() {
            firsts[coarse[state.index()].index()] = state;
        }

        let outgoing = Adjacency::from_fn(class_count, |class, steps| {
            for step in self.steps(firsts[class.index()]) {
                steps.push(step.with_state(coarse[step.state().index()]));
            }
        });
        let initial = self
            .initial
            .iter()
            .map(|state| coarse[state.index()])
            .collect();
        self.derive(firsts, outgoing, initial)
    }
}
