//! The concrete semantics of a network: single states, with their delays and actions.
//!
//! It uses no operation on zones, so it serves as their check. Every run that is shown is replayed
//! here first.

use num_traits::Zero;

use super::control::{ControlGraph, ControlId, Transition};
use super::unfolding::Unfolding;
use super::valuation::Valuation;
use crate::base::Result;
use crate::lang::timed::clocks::Time;

/// A control state, and a valuation that satisfies its invariant.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State {
    pub control: ControlId,
    pub valuation: Valuation,
}

impl State {
    /// With all clocks at zero.
    pub fn initial(graph: &Unfolding, control: ControlId) -> State {
        State {
            control,
            valuation: Valuation::origin(graph.dimension()),
        }
    }

    /// The state after a delay, if it is allowed.
    pub fn wait(&self, graph: &Unfolding, delay: &Time) -> Option<State> {
        if delay.is_zero() {
            return Some(self.clone());
        }
        if graph.is_urgent(self.control) {
            return None;
        }
        // Invariants are convex, so they hold throughout if they hold at the end.
        State::within_invariant(graph, self.control, self.valuation.delayed(delay))
    }

    /// The state after one of its control state's transitions, if that is enabled.
    pub fn take(&self, graph: &Unfolding, transition: &Transition) -> Result<Option<State>> {
        if !self.valuation.satisfies(&transition.guard) {
            return Ok(None);
        }
        let target = transition.target.clone()?;
        let valuation = self.valuation.reset(&transition.resets);
        Ok(State::within_invariant(graph, target, valuation))
    }

    /// The states that an action leads to at once.
    pub fn after(&self, graph: &mut Unfolding, action: &str) -> Result<Vec<State>> {
        let mut targets = Vec::new();
        for transition in graph.transitions(self.control)?.iter() {
            if &*transition.action == action {
                targets.extend(self.take(graph, transition)?);
            }
        }
        Ok(targets)
    }

    /// As in `idle,wait id=1 x=3/2`.
    pub fn text(&self, graph: &Unfolding) -> String {
        let mut text = graph.name(self.control);
        for (name, value) in graph.automata.clocks.iter().zip(self.valuation.clocks()) {
            text += &format!(" {name}={value}");
        }
        text
    }

    fn within_invariant(
        graph: &Unfolding,
        control: ControlId,
        valuation: Valuation,
    ) -> Option<State> {
        if !valuation.satisfies(graph.invariant(control)) {
            return None;
        }
        Some(State { control, valuation })
    }
}
