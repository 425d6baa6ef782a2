//! The reachable states of a network, in rounds.
//!
//! A round learns more local states, orders the components by the events known so far, and
//! saturates. If the result has a local state that was not expanded, there is another round. Each
//! looks twice as far ahead as the last has come, so the last one costs about as much as all.

use std::rc::Rc;

use super::diagrams::Store;
use super::nodes::Diagram;
use super::order::Order;
use super::relations::{Direction, Part, RelationId};
use super::routes::Walk;
use super::saturation::Bound;
use crate::base::{Cause, Effort, Error, ErrorKind, Result, with_stack};
use crate::network::{ComponentId, FAULT, Factorable, Factors, Growth, Knowledge, way_to_a_fault};

/// The fewest local states of one component that a round looks ahead.
const FEWEST_AHEAD: usize = 32;

/// A network, with its events by levels.
pub(super) struct Layout {
    pub factors: Factors,
    pub order: Order,
    /// For each event, its parts in the order of their levels.
    pub events: Vec<Vec<Part>>,
}

impl Layout {
    fn new(factors: Factors) -> Layout {
        let order = Order::of(&factors);
        let mut events = Vec::new();
        for event in &factors.events {
            let mut parts = Vec::new();
            for &role in &event.roles {
                let level = order.level(factors.role(role).component);
                parts.push(Part { level, role });
            }
            parts.sort_unstable();
            events.push(parts);
        }
        Layout {
            factors,
            order,
            events,
        }
    }

    /// The steps of the events with these numbers.
    pub fn relation(
        &self,
        events: &[usize],
        direction: Direction,
        store: &mut Store,
    ) -> RelationId {
        let parts: Vec<&[Part]> = events.iter().map(|&at| &self.events[at][..]).collect();
        store.spend(parts.len());
        store.relations.of_events(parts, &self.factors, direction)
    }

    /// A vector as the language has it: by components, in its own numbers.
    pub fn own_state(&self, vector: &[u32]) -> Vec<u32> {
        let mut state = vec![0; vector.len()];
        for (component, &local) in self.order.components.iter().zip(vector) {
            state[component.index()] = self.factors.locals[component.index()].own_number(local);
        }
        state
    }

    /// Runs `work` with enough stack for the diagrams, whose recursion may pass each value of each
    /// level.
    pub fn with_stack<T>(&self, work: impl FnOnce() -> T) -> T {
        const PER_VALUE: usize = if cfg!(debug_assertions) { 1024 } else { 320 };
        const PER_LEVEL: usize = 8 * PER_VALUE;
        let values = self.factors.local_count();
        with_stack(values * PER_VALUE + self.order.height() * PER_LEVEL, work)
    }
}

/// The states that the known events reach.
pub(super) struct Reached {
    pub layout: Layout,
    pub store: Store,
    pub states: Diagram,
    /// For each level, the values that it has in those states, in order.
    pub values: Vec<Vec<u32>>,
}

/// Fails if a reachable state has a fault, with a run that leads there.
pub(super) fn reach(network: &mut dyn Factorable, effort: &Rc<Effort>) -> Result<Reached> {
    let mut growth = Growth::default();
    match reach_by_rounds(network, effort, &mut growth) {
        Err(limit)
            if limit.kind() == ErrorKind::Limit && limit.cause() != Some(Cause::OutOfEffort) =>
        {
            let suspicion = growth.suspicion(|component| network.local_name(component, 0));
            Err(limit.maybe_help(suspicion))
        }
        outcome => outcome,
    }
}

fn reach_by_rounds(
    network: &mut dyn Factorable,
    effort: &Rc<Effort>,
    growth: &mut Growth,
) -> Result<Reached> {
    let count = network.component_count();
    let mut factors = Factors::new(count);
    let mut unexpanded: Vec<_> = (0..count as u32).map(|at| (ComponentId(at), 0)).collect();
    let mut sizes = vec![1; count];

    loop {
        let ahead = sizes.iter().map(|size| FEWEST_AHEAD.max(2 * size));
        factors.learn(network, &unexpanded, ahead.collect(), effort)?;
        let mut reached = Reached::of(Layout::new(factors), effort)?;

        let faulty = reached.locals_that_are(Knowledge::Faulty);
        if faulty.iter().any(|values| !values.is_empty()) {
            return Err(reached.fault(&faulty, network));
        }

        unexpanded.clear();
        let met = reached.locals_that_are(Knowledge::Met);
        for (level, &component) in reached.layout.order.components.iter().enumerate() {
            unexpanded.extend(met[level].iter().map(|&local| (component, local)));
            sizes[component.index()] = reached.values[level].len();
        }
        if unexpanded.is_empty() {
            return Ok(reached);
        }
        growth.record(sizes.clone());
        factors = reached.layout.factors;
    }
}

impl Reached {
    fn of(layout: Layout, effort: &Rc<Effort>) -> Result<Reached> {
        let mut store = Store::new(effort.clone());
        let (initial, steps) = start_and_steps(&layout, &mut store);
        let states = layout.with_stack(|| store.saturate(0, initial, steps, Bound::Anywhere));
        let values = store.values(states, layout.order.height());

        match store.take_failure() {
            Some(failure) => Err(failure),
            None => Ok(Reached {
                layout,
                store,
                states,
                values,
            }),
        }
    }

    /// For each level, those of its values that are known so well.
    fn locals_that_are(&self, knowledge: Knowledge) -> Vec<Vec<u32>> {
        let mut found = self.values.clone();
        for (values, component) in found.iter_mut().zip(&self.layout.order.components) {
            let locals = &self.layout.factors.locals[component.index()];
            values.retain(|&local| locals.knowledge[local as usize] == knowledge);
        }
        found
    }

    /// The error that an exploration would meet on some run to a `faulty` local state.
    fn fault(&mut self, faulty: &[Vec<u32>], network: &mut dyn Factorable) -> Error {
        let Reached { layout, store, .. } = self;
        let route = layout.with_stack(|| {
            let (initial, steps) = start_and_steps(layout, store);
            let ends = store.select(self.states, faulty);
            let mut walk = Walk::from(&store.least(ends)?);
            store.walk_back(0, initial, steps, Bound::Anywhere, &mut walk)?;
            Some(walk.into_route())
        });
        if let Some(failure) = store.take_failure() {
            return failure;
        }

        let states: Vec<_> = route
            .iter()
            .flatten()
            .map(|at| layout.own_state(at))
            .collect();
        let mut run = Vec::new();
        for (place, state) in states.iter().enumerate() {
            let next = states.get(place + 1).filter(|next| !next.contains(&FAULT));
            // With no step to look for, all are worked out, and so the fault is met.
            match network.happening([state, next.unwrap_or(state)], &|_| next.is_some()) {
                Ok(found) if next.is_some() => run.extend(found.map(|step| step.label)),
                Ok(_) => break,
                Err(fault) => return fault.note(&way_to_a_fault(&run, &network.state_name(state))),
            }
        }
        Error::bug("a fault that the decision diagrams met is not in the model")
    }
}

/// The initial state, and the steps of all events.
fn start_and_steps(layout: &Layout, store: &mut Store) -> (Diagram, RelationId) {
    let initial = store.singleton(&vec![0; layout.order.height()]);
    let events: Vec<usize> = (0..layout.events.len()).collect();
    (initial, layout.relation(&events, Direction::Forward, store))
}
