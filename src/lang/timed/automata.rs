//! A network of timed automata, as it is declared.

use std::collections::BTreeMap;

use super::code::{Atom, Statement, Variable};
use crate::base::{Result, Source, Span};
use crate::lts::{Lts, LtsBuilder};

#[derive(Default)]
pub(crate) struct Location {
    pub name: String,
    pub initial: bool,
    pub urgent: bool,
    pub committed: bool,
    pub invariant: Vec<Atom>,
    pub labels: Vec<String>,
    pub edges: Vec<Edge>,
    pub span: Span,
    /// The invariant as it was written.
    pub caption: Vec<String>,
}

pub(crate) struct Edge {
    pub target: usize,
    pub event: usize,
    pub guard: Vec<Atom>,
    pub effect: Vec<Statement>,
    pub span: Span,
    /// The guard and the effect as they were written.
    pub caption: Vec<String>,
}

pub(crate) struct Process {
    pub name: String,
    pub locations: Vec<Location>,
}

/// One item of a `sync`.
pub(crate) struct Party {
    pub process: usize,
    pub event: usize,
    pub weak: bool,
}

#[derive(Default)]
pub(crate) struct Automata {
    pub(crate) source: Source,
    pub(crate) processes: Vec<Process>,
    /// Each with whether it is hidden.
    pub(crate) events: Vec<(String, bool)>,
    pub(crate) synchronisations: Vec<Vec<Party>>,
    pub(crate) variables: BTreeMap<String, Variable>,
    /// The initial value of each integer cell.
    pub(crate) integers: Vec<i32>,
    pub(crate) clocks: Vec<String>,
    /// Whether a location has the label `deadlock`, observed or not.
    pub(crate) labels_deadlock: bool,
}

impl Automata {
    pub(crate) fn locations(&self) -> impl Iterator<Item = &Location> {
        self.processes.iter().flat_map(|process| &process.locations)
    }

    /// The clocks, with the one that is always zero.
    pub(crate) fn dimension(&self) -> usize {
        self.clocks.len() + 1
    }

    pub fn counts(&self) -> [(&'static str, usize); 5] {
        let edges = self.locations().map(|location| location.edges.len()).sum();
        let (processes, locations) = (self.processes.len(), self.locations().count());
        [
            ("processes", processes),
            ("clocks", self.clocks.len()),
            ("locations", locations),
            ("edges", edges),
            ("integers", self.integers.len()),
        ]
    }

    /// In order, without repeats.
    pub fn labels(&self) -> Vec<&str> {
        let labels: std::collections::BTreeSet<&str> = self
            .locations()
            .flat_map(|location| &location.labels)
            .map(String::as_str)
            .collect();
        labels.into_iter().collect()
    }

    pub fn alphabet(&self) -> Vec<String> {
        self.events
            .iter()
            .map(|event| event.0.as_str())
            .chain(self.labels())
            .chain([super::DELAY])
            .map(Into::into)
            .collect()
    }

    pub fn filter(&mut self, is_hidden: impl Fn(&str) -> bool, is_observed: impl Fn(&str) -> bool) {
        self.events
            .iter_mut()
            .for_each(|(name, hidden)| *hidden = is_hidden(name));
        let locations = self
            .processes
            .iter_mut()
            .flat_map(|process| &mut process.locations);
        locations.for_each(|location| location.labels.retain(|label| is_observed(label)));
    }

    /// The automata themselves as a system to draw: locations for states, with their invariants under them.
    pub fn diagram(&self) -> Result<Lts> {
        let mut builder = LtsBuilder::new();
        for Process { name, locations } in &self.processes {
            let called = |location: &Location| {
                if self.processes.len() > 1 {
                    format!("{name}.{}", location.name)
                } else {
                    location.name.clone()
                }
            };
            let states = Vec::from_iter(
                locations
                    .iter()
                    .map(|location| builder.state(&called(location))),
            );
            for (location, &state) in locations.iter().zip(&states) {
                location.initial.then(|| builder.initial(state));
                location
                    .caption
                    .iter()
                    .chain(&location.labels)
                    .for_each(|note| _ = builder.proposition(state, note));
                for edge in &location.edges {
                    let caption = [&[self.events[edge.event].0.clone()], &edge.caption[..]]
                        .concat()
                        .join("; ");
                    builder.transition(state, &caption, states[edge.target]);
                }
            }
        }
        builder.build()
    }
}

/// The action that stands for any delay, zero included.
pub(crate) const DELAY: &str = "delay";
