//! Building a system state by state, by name.

use rustc_hash::FxHashMap;

use super::{AdjacencyBuilder, Labels, Lts, Names, Proposition, StateId, StateSet, Step};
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
    propositions: Vec<(String, Vec<StateId>)>,
    proposition_index: FxHashMap<String, usize>,
    highest: StateId,
}

impl LtsBuilder {
    /// A builder with no states.
    pub fn new() -> Self {
        LtsBuilder::default()
    }

    /// The state with this name, which is added if it is new.
    pub fn state(&mut self, name: &str) -> StateId {
        self.states.get(name).copied().unwrap_or_else(|| {
            let state = StateId::new(self.names.len());
            self.states.insert(name.to_owned(), state);
            self.names.push(name.to_owned());
            state
        })
    }

    /// Makes `state` initial. If none is made so, the first state is.
    pub fn initial(&mut self, state: StateId) -> &mut Self {
        self.initial.push(state);
        self.mention(state)
    }

    /// Adds a transition. The action `tau` is internal.
    pub fn transition(&mut self, source: StateId, action: &str, target: StateId) -> &mut Self {
        self.steps
            .push(source, Step::new(self.labels.intern(action), target));
        self.mention(source.max(target))
    }

    /// Makes the proposition `name` hold in `state`.
    pub fn proposition(&mut self, state: StateId, name: &str) -> &mut Self {
        let index = *self
            .proposition_index
            .entry(name.to_owned())
            .or_insert(self.propositions.len());
        if index == self.propositions.len() {
            self.propositions.push((name.to_owned(), Vec::new()));
        }
        self.propositions[index].1.push(state);
        self.mention(state)
    }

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
            return Err(Error::input(format!(
                "state {} belongs to another builder",
                self.highest.0
            )));
        }
        self.initial.sort_unstable();
        self.initial.dedup();
        if self.initial.is_empty() {
            self.initial.push(StateId(0));
        }
        let mut lts = Lts::new(self.labels, self.steps.finish(size), self.initial);
        lts.names = Names::Listed(self.names.into());
        let propositions = self.propositions.into_iter();
        lts.propositions = propositions
            .map(|(name, at)| Proposition {
                name,
                states: StateSet::of(size, at),
            })
            .collect();
        Ok(lts)
    }
}

impl std::fmt::Debug for LtsBuilder {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("LtsBuilder")
            .field("states", &self.names.len())
            .finish_non_exhaustive()
    }
}
