//! From a route found on zones to a run with exact delays.
//!
//! Extrapolated zones do not say when to take each transition. So its *window*, the valuations
//! from which the rest of the route can be followed, is worked out backwards from the end. The run
//! then waits for each window in turn, on the concrete semantics.

use super::concrete::State;
use super::control::{ControlGraph, ControlId, Transition};
use super::search::Route;
use super::unfolding::Unfolding;
use super::zone::Zone;
use crate::base::{Error, Result};

/// One step of a run: the delay, the action, and the state after it.
pub(crate) struct TimedStep {
    pub delay: String,
    pub action: String,
    pub state: String,
}

/// One transition of a route.
struct Leg {
    source: ControlId,
    transition: Transition,
}

/// The first state and the steps of a run along the route.
pub(super) fn replay(graph: &mut Unfolding, route: &Route) -> Result<(String, Vec<TimedStep>)> {
    let mut legs = Vec::new();
    let mut end = route.start;
    for &index in &route.transitions {
        let source = end;
        let transition = graph.transitions(source)?[index].clone();
        end = transition.target.clone()?;
        legs.push(Leg { source, transition });
    }
    let windows = windows(graph, &legs, end).ok_or_else(unreplayable)?;

    let mut state = State::initial(graph, route.start);
    let first = state.text(graph);
    let mut steps = Vec::new();
    for (Leg { transition, .. }, window) in legs.iter().zip(&windows) {
        let delays = state.valuation.delays_into(window);
        let delay = delays.first().ok_or_else(unreplayable)?;
        state = state.wait(graph, delay).ok_or_else(unreplayable)?;
        state = state.take(graph, transition)?.ok_or_else(unreplayable)?;
        steps.push(TimedStep {
            delay: delay.to_string(),
            action: transition.action.to_string(),
            state: state.text(graph),
        });
    }
    Ok((first, steps))
}

/// The window of each leg of a route that stops in `end`, or `None` if one is empty.
fn windows(graph: &Unfolding, legs: &[Leg], end: ControlId) -> Option<Vec<Zone>> {
    // The valuations that the leg at hand must lead to.
    let mut arrival = Zone::everything(graph.dimension()).restrict(graph.invariant(end))?;
    let mut windows = Vec::new();
    for leg in legs.iter().rev() {
        let invariant = graph.invariant(leg.source);
        let window = leg.transition.preimage(arrival)?.restrict(invariant)?;
        arrival = if graph.is_urgent(leg.source) {
            window.clone()
        } else {
            window.clone().past().restrict(invariant)?
        };
        windows.push(window);
    }
    windows.reverse();
    Some(windows)
}

fn unreplayable() -> Error {
    Error::bug("a run found on zones does not replay")
}
