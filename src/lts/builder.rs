//! Building a system state by state, by name.

use std::fmt;

use rustc_hash::FxHashMap;

use super::gather::AdjacencyBuilder;
use super::holders::Holders;
use super::label_table::Labels;
use super::names::Names;
use super::state::StateId;
use super::step::Step;
use super::system::{Lts, Proposition};
use crate::base::{Error, Result};

/// Builds an [`Lts`] from named states.
///
/// ```
/// let mut builder = munu::LtsBuilder::new();
/// let (off, on) = (builder.state("off"), builder.state("on"));
/// builder.transition(off, "press", on).transition(on, "press", off).proposition(on, "lit");
/// assert_eq!(builder.build()?.transition_count(), 2);
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct LtsBuilder {
    names: Vec<String>,
    states: FxHashMap<String, StateId>,
    labels: Labels,
    steps: AdjacencyBuilder,
    initial: Vec<StateId>,
    /// In the order in which they were first named.
    propositions: Vec<ListedProposition>,
    /// The place of each name in `propositions`.
    proposition_index: FxHashMap<String, usize>,
    /// The highest state that was passed in. It may be another builder's.
    highest: StateId,
}

/// A proposition whose states are a list, since the size of the system is not yet known.
#[derive(Clone)]
struct ListedProposition {
    name: String,
    states: Vec<StateId>,
}

impl LtsBuilder {
    /// A builder with no states.
    pub fn new() -> Self {
        LtsBuilder::default()
    }

    /// The state with this name, which is added if it is new.
    pub fn state(&mut self, name: &str) -> StateId {
        if let Some(&known) = self.states.get(name) {
            return known;
        }

        let state = StateId::new(self.names.len());
        self.states.insert(name.to_owned(), state);
        self.names.push(name.to_owned());
        state
    }

    /// Makes `state` initial. If none is made so, the first state is.
    pub fn initial(&mut self, state: StateId) -> &mut Self {
        self.initial.push(state);
        self.mention(state)
    }

    /// Adds a transition. The action `tau` is internal.
    pub fn transition(&mut self, source: StateId, action: &str, target: StateId) -> &mut Self {
        let label = self.labels.intern(action);
        self.steps.push(source, Step::new(label, target));
        self.mention(source.max(target))
    }

    /// Makes the proposition `name` hold in `state`.
    pub fn proposition(&mut self, state: StateId, name: &str) -> &mut Self {
        let index = self.intern_proposition(name);
        self.propositions[index].states.push(state);
        self.mention(state)
    }

    /// The place of `name` among the propositions. It is added if it is new.
    fn intern_proposition(&mut self, name: &str) -> usize {
        if let Some(&known) = self.proposition_index.get(name) {
            return known;
        }

        let index = self.propositions.len();
        self.proposition_index.insert(name.to_owned(), index);
        self.propositions.push(ListedProposition {
            name: name.to_owned(),
            states: Vec::new(),
        });
        index
    }

    /// Notes that `state` is used, so that `build` can check that it exists.
    fn mention(&mut self, state: StateId) -> &mut Self {
        self.highest = self.highest.max(state);
        self
    }

    /// The finished system.
    ///
    /// # Errors
    /// If it has no state, or was given one whose number this builder has not handed out.
    pub fn build(mut self) -> Result<Lts> {
        let size = self.names.len();
        if size == 0 {
            return Err(Error::input("the model is empty: it has no state"));
        }
        if self.highest.index() >= size {
            let message = format!("state {} belongs to another builder", self.highest.0);
            return Err(Error::input(message));
        }

        self.initial.sort_unstable();
        self.initial.dedup();
        if self.initial.is_empty() {
            self.initial.push(StateId(0));
        }

        let mut lts = Lts::new(self.labels, self.steps.finish(size), self.initial);
        lts.names = Names::Listed(self.names.into());
        for ListedProposition { name, states } in self.propositions {
            let states = Holders::of(size, states);
            lts.propositions.push(Proposition { name, states });
        }
        Ok(lts)
    }
}

impl fmt::Debug for LtsBuilder {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("LtsBuilder")
            .field("states", &self.names.len())
            .finish_non_exhaustive()
    }
}
