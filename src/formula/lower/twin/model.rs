//! A transition system as plain sets and relations.

use std::collections::BTreeSet;

use crate::lts::Lts;

pub(super) type States = BTreeSet<usize>;
pub(super) type Labels = BTreeSet<String>;
pub(super) type Relation = BTreeSet<(usize, usize)>;

pub(super) struct Transition {
    pub source: usize,
    pub label: String,
    pub target: usize,
}

pub(super) struct Model {
    pub states: States,
    /// Those of the transitions, and `tau`.
    pub labels: Labels,
    pub transitions: Vec<Transition>,
    /// Each proposition, with a state in which it holds.
    facts: Vec<(String, usize)>,
}

impl Model {
    pub fn of(lts: &Lts) -> Model {
        let mut model = Model {
            states: (0..lts.state_count()).collect(),
            labels: Labels::from(["tau".to_owned()]),
            transitions: Vec::new(),
            facts: Vec::new(),
        };
        for state in lts.states() {
            for (label, target) in lts.transitions(state) {
                model.labels.insert(label.into());
                model.transitions.push(Transition {
                    source: state.index(),
                    label: label.into(),
                    target: target.index(),
                });
            }
            for name in lts.propositions(state) {
                model.facts.push((name.into(), state.index()));
            }
        }
        model
    }

    /// All states, or none.
    pub fn constant(&self, truth: bool) -> States {
        if truth {
            self.states.clone()
        } else {
            States::new()
        }
    }

    pub fn not(&self, states: &States) -> States {
        &self.states - states
    }

    pub fn proposition(&self, name: &str) -> States {
        let facts = self.facts.iter().filter(|(known, _)| known == name);
        facts.map(|&(_, state)| state).collect()
    }

    /// One step with any of `labels`.
    pub fn steps(&self, labels: &Labels) -> Relation {
        self.transitions
            .iter()
            .filter(|step| labels.contains(&step.label))
            .map(|step| (step.source, step.target))
            .collect()
    }

    /// The states with no step.
    pub fn deadlocks(&self) -> States {
        self.not(&before(&self.steps(&self.labels), &self.states))
    }

    /// R*, the least relation that holds the identity and is closed under composition with R.
    pub fn closure(&self, relation: &Relation) -> Relation {
        let identity: Relation = self.states.iter().map(|&state| (state, state)).collect();
        limit(Relation::new(), |known| {
            &identity | &compose(known, relation)
        })
    }
}

/// R ∘ S = {(s, u) : s R t and t S u for some t}.
pub(super) fn compose(first: &Relation, second: &Relation) -> Relation {
    let mut composed = Relation::new();
    for &(source, middle) in first {
        for &(_, target) in second.range((middle, 0)..(middle + 1, 0)) {
            composed.insert((source, target));
        }
    }
    composed
}

/// {s : s R t for some t in `targets`}.
pub(super) fn before(relation: &Relation, targets: &States) -> States {
    let pairs = relation
        .iter()
        .filter(|(_, target)| targets.contains(target));
    pairs.map(|&(source, _)| source).collect()
}

/// The limit of `start`, `step(start)`, `step(step(start))`, …
pub(super) fn limit<T: PartialEq>(start: T, step: impl Fn(&T) -> T) -> T {
    let mut current = start;
    loop {
        let next = step(&current);
        if next == current {
            return current;
        }
        current = next;
    }
}
