//! A network of timed automata, as it is declared.

use std::collections::{BTreeMap, BTreeSet};

use super::guard::Atom;
use super::statement::Statement;
use super::term::Variable;
use crate::base::{Result, Source, Span};
use crate::lts::{DEADLOCK, Lts, LtsBuilder};

/// The action that stands for any delay, zero included.
pub(crate) const DELAY: &str = "delay";

/// Timed automata that run in parallel over shared clocks and integers.
#[derive(Default)]
pub(crate) struct Automata {
    pub source: Source,
    pub processes: Vec<Process>,
    pub events: Vec<Event>,
    /// The synchronisation vectors.
    pub synchronisations: Vec<Vec<Party>>,
    /// The clocks and the integers, by name.
    pub variables: BTreeMap<String, Variable>,
    /// The initial value of each integer cell.
    pub integers: Vec<i32>,
    /// The name of each clock, from clock 1 on.
    pub clocks: Vec<String>,
    /// Whether a location has the label `deadlock`, observed or not.
    pub labels_deadlock: bool,
}

/// One timed automaton.
pub(crate) struct Process {
    pub name: String,
    pub locations: Vec<Location>,
}

/// A node of an automaton, with the edges that leave it.
pub(crate) struct Location {
    pub name: String,
    pub initial: bool,
    /// No time passes here.
    pub urgent: bool,
    /// No time passes here, and the next step involves a process in a committed location.
    pub committed: bool,
    pub invariant: Vec<Atom>,
    pub labels: Vec<String>,
    pub edges: Vec<Edge>,
    pub span: Span,
    /// The invariant as it was written, and the words `urgent` and `committed` if they apply.
    #[cfg(feature = "cli")]
    pub caption: Vec<String>,
}

/// A step of one automaton.
pub(crate) struct Edge {
    /// An index into the locations of the same process.
    pub target: usize,
    /// An index into [`Automata::events`].
    pub event: usize,
    pub guard: Vec<Atom>,
    pub effect: Vec<Statement>,
    pub span: Span,
    /// The guard and the effect as they were written.
    #[cfg(feature = "cli")]
    pub caption: Vec<String>,
}

/// What an edge is labelled with. A hidden event still synchronises, but no action shows it.
pub(crate) struct Event {
    pub name: String,
    pub hidden: bool,
}

/// One item of a synchronisation vector: `P@a`, or `P@a?`.
pub(crate) struct Party {
    pub process: usize,
    pub event: usize,
    /// A weak party takes part if it can, and blocks nobody if it cannot.
    pub weak: bool,
}

impl Automata {
    /// The locations of all processes.
    pub fn locations(&self) -> impl Iterator<Item = &Location> {
        self.processes.iter().flat_map(|process| &process.locations)
    }

    /// The edges of all processes.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.processes.iter().flat_map(Process::edges)
    }

    /// The names of all events, hidden or not.
    pub fn event_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.events.iter().map(|event| event.name.as_str())
    }

    /// The number of clocks, with the one that is always zero.
    pub fn dimension(&self) -> usize {
        self.clocks.len() + 1
    }

    /// The labels of all locations, in order and without repeats.
    pub fn labels(&self) -> Vec<&str> {
        let labels = self.locations().flat_map(|location| &location.labels);
        let sorted: BTreeSet<&str> = labels.map(String::as_str).collect();
        sorted.into_iter().collect()
    }

    /// The names of the events and the labels, and [`DELAY`].
    pub fn alphabet(&self) -> Vec<String> {
        let names = self.event_names().chain(self.labels()).chain([DELAY]);
        names.map(String::from).collect()
    }

    /// Hides the events that `is_hidden` picks, and keeps only the labels that are observed.
    pub fn filter(&mut self, is_hidden: impl Fn(&str) -> bool, is_observed: impl Fn(&str) -> bool) {
        for event in &mut self.events {
            event.hidden = is_hidden(&event.name);
        }
        for process in &mut self.processes {
            for location in &mut process.locations {
                location.labels.retain(|label| is_observed(label));
            }
        }
    }

    /// One state with all the propositions and events, for a formula to be translated against.
    /// The propositions start with [`Automata::labels`], in that order.
    pub fn signature(&self) -> Result<Lts> {
        let mut builder = LtsBuilder::new();
        let state = builder.state("");

        for label in self.labels() {
            builder.proposition(state, label);
        }
        if !self.labels_deadlock {
            builder.proposition(state, DEADLOCK);
        }

        for action in self.event_names().chain([DELAY]) {
            builder.transition(state, action, state);
        }
        builder.build()
    }
}

impl Process {
    /// The edges from all its locations.
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.locations.iter().flat_map(|location| &location.edges)
    }
}
