//! The labels and the propositions of a network, as an exploration of all of it would find them.
//!
//! Learning looks ahead of the runs, so it knows events that never happen. A formula must not see
//! their labels: a sort may be taken from those, and a name that the model lacks gets a warning.

use rustc_hash::FxHashMap;

use super::nodes::Level;
use super::reach::Reached;
use super::relations::Direction;
use crate::base::Result;
use crate::lang::ModelOptions;
use crate::lts::{
    AdjacencyBuilder, Holders, LabelId, LabelSet, Labels, Lts, Proposition, StateId, Step,
};
use crate::network::Factorable;

pub(super) struct Signature {
    /// A state with one step for each label before hiding, and a last one with none.
    pub lts: Lts,
    /// For each label before hiding, what it has become.
    visible: FxHashMap<String, LabelId>,
    /// For each label, the numbers of its events.
    events: Vec<Vec<usize>>,
    /// For each proposition, the local states in which it holds.
    holders: Vec<Vec<(Level, u32)>>,
}

impl Signature {
    pub fn of(
        reached: &mut Reached,
        network: &dyn Factorable,
        part: &Lts,
        options: &ModelOptions,
    ) -> Result<Signature> {
        let occurring = occurring_labels(reached)?;
        let mut holders = holders_by_name(reached, network);

        let mut lts = one_step_each(occurring.iter().map(|(name, _)| name.as_str()));
        lts.constants = part.constants.clone();
        lts.theory = part.theory.clone();
        for name in network.proposition_names() {
            if holders.contains_key(name.as_str()) {
                lts.propositions.push(Proposition {
                    name: name.clone(),
                    states: Holders::none(lts.state_count()),
                });
            }
        }
        let lts = options.apply(lts);

        let mut visible = FxHashMap::default();
        let mut events = vec![Vec::new(); lts.labels.len()];
        for (state, (name, own_events)) in lts.states().zip(occurring) {
            let label = lts.enabled(state)[0];
            visible.insert(name, label);
            events[label.index()].extend(own_events);
        }

        let observed = lts.propositions.iter();
        let holders = observed.filter_map(|kept| holders.remove(kept.name.as_str()));
        Ok(Signature {
            holders: holders.collect(),
            lts,
            visible,
            events,
        })
    }

    /// What the options make of a label of the network.
    pub fn label(&self, name: &str) -> Option<LabelId> {
        self.visible.get(name).copied()
    }

    /// The numbers of the events with these labels. One that the model lacks has none.
    pub fn events(&self, labels: &LabelSet) -> Vec<usize> {
        let members = match labels.members() {
            Some(listed) => listed.to_vec(),
            None => self
                .lts
                .labels
                .ids()
                .filter(|&id| labels.contains(id))
                .collect(),
        };
        let lists = members.iter().filter_map(|id| self.events.get(id.index()));
        lists.flatten().copied().collect()
    }

    /// Whether every step has one of these labels.
    pub fn is_covered_by(&self, labels: &LabelSet) -> bool {
        let mut ids = self.lts.labels.ids();
        ids.all(|id| labels.contains(id) || self.events[id.index()].is_empty())
    }

    pub fn holds_in(&self, proposition: usize, vector: &[u32]) -> bool {
        let mut holders = self.holders[proposition].iter();
        holders.any(|&(level, value)| vector[level] == value)
    }

    /// For each level, the values with which a proposition holds, in order.
    pub fn holders(&self, proposition: usize, height: usize) -> Vec<Vec<u32>> {
        let mut marked = vec![Vec::new(); height];
        for &(level, value) in &self.holders[proposition] {
            marked[level].push(value);
        }
        marked
    }
}

/// Each label that a step from a reachable state has, with the numbers of its events.
fn occurring_labels(reached: &mut Reached) -> Result<Vec<(String, Vec<usize>)>> {
    let Reached { layout, store, .. } = reached;
    let mut events = vec![Vec::new(); layout.factors.labels.len()];
    for (number, event) in layout.factors.events.iter().enumerate() {
        events[event.label as usize].push(number);
    }

    let layers = store.layers(reached.states, layout.order.height());
    let mut occurring = Vec::new();
    layout.with_stack(|| {
        for (name, events) in layout.factors.labels.values().iter().zip(events) {
            let steps = layout.relation(&events, Direction::Forward, store);
            if store.has_step(&layers, steps) {
                occurring.push((name.clone(), events));
            }
        }
    });
    store.take_failure().map_or(Ok(occurring), Err)
}

fn holders_by_name<'a>(
    reached: &Reached,
    network: &'a dyn Factorable,
) -> FxHashMap<&'a str, Vec<(Level, u32)>> {
    let layout = &reached.layout;
    let mut holders: FxHashMap<&str, Vec<(Level, u32)>> = FxHashMap::default();
    for (level, &component) in layout.order.components.iter().enumerate() {
        for &value in &reached.values[level] {
            let local = layout.factors.locals[component.index()].own_number(value);
            for held in network.propositions(component, local) {
                let name = &network.proposition_names()[held.index()];
                holders.entry(name).or_default().push((level, value));
            }
        }
    }
    holders
}

/// A system in which the state `i` has a loop with the label `i`, and one more state has no step.
fn one_step_each<'a>(names: impl Iterator<Item = &'a str>) -> Lts {
    let mut labels = Labels::default();
    let mut steps = AdjacencyBuilder::default();
    let mut count = 0;
    for name in names {
        let state = StateId::new(count);
        steps.push(state, Step::new(labels.intern(name), state));
        count += 1;
    }
    Lts::new(labels, steps.finish(count + 1), vec![StateId(0)])
}
