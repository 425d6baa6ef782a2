//! The labelled transition system that every model becomes.

mod adjacency;
mod alphabet;
mod builder;
mod emphasis;
mod gather;
pub(crate) mod label;
mod label_set;
mod label_table;
mod sort;
mod state_set;
mod threshold;
mod timing;
mod transform;

use std::fmt;
use std::sync::{Arc, OnceLock};

pub(crate) use adjacency::{Adjacency, Row, Step};
pub(crate) use alphabet::{Alphabet, Constants, Vocabulary};
pub use builder::LtsBuilder;
pub(crate) use emphasis::Emphasis;
pub(crate) use gather::{AdjacencyBuilder, Rows};
pub(crate) use label::LabelId;
pub(crate) use label_set::LabelSet;
pub(crate) use label_table::Labels;
pub(crate) use sort::sort_distinct;
pub(crate) use state_set::StateSet;
pub(crate) use threshold::Threshold;
#[cfg(test)]
pub(crate) use threshold::with_lowered_thresholds;
pub(crate) use timing::{DEADLOCK, Timing};

use crate::base::Diagnostic;

/// A state of one [`Lts`]. States are numbered from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub(crate) u32);

impl StateId {
    pub(crate) fn new(index: usize) -> Self {
        StateId(index as u32)
    }

    /// The state's number.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Whether silent steps count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Strength {
    Strong,
    Weak,
}

/// What states are called. Names are built only when they are shown.
#[derive(Clone)]
pub(crate) enum Names {
    /// By their numbers, starting from this one.
    Numbers(usize),
    Listed(Arc<[String]>),
    Computed(Arc<dyn Fn(StateId) -> String + Send + Sync>),
}

impl Names {
    pub fn of(&self, state: StateId) -> String {
        match self {
            Names::Numbers(first) => (first + state.index()).to_string(),
            Names::Listed(names) => names[state.index()].clone(),
            Names::Computed(name) => name(state),
        }
    }

    /// Names for a system whose state `i` stands for `originals[i]`.
    pub fn through(&self, originals: Vec<StateId>) -> Names {
        let names = self.clone();
        Names::Computed(Arc::new(move |state| names.of(originals[state.index()])))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Proposition {
    pub name: String,
    pub states: StateSet,
}

#[derive(Clone)]
pub(crate) struct Frontier {
    /// The steps of this state and of all later ones are not known.
    pub first: StateId,
    pub vocabulary: Vocabulary,
}

/// A finite labelled transition system, with propositions on its states and one or more initial states.
#[derive(Clone)]
pub struct Lts {
    pub(crate) labels: Labels,
    pub(crate) initial: Vec<StateId>,
    pub(crate) propositions: Vec<Proposition>,
    pub(crate) names: Names,
    /// Set when this is only the explored part of a model.
    pub(crate) frontier: Option<Frontier>,
    /// The model's named constants, each with its value as a label spells it. Formulas may use them.
    pub(crate) constants: Constants,
    /// Set when this is the time-abstract system of a timed automaton.
    pub(crate) timing: Option<Timing>,
    outgoing: Arc<Adjacency>,
    incoming: Arc<OnceLock<Adjacency>>,
}

impl Lts {
    pub(crate) fn new(labels: Labels, outgoing: Adjacency, initial: Vec<StateId>) -> Self {
        let (outgoing, incoming) = (Arc::new(outgoing), Arc::default());
        Lts {
            labels,
            initial,
            propositions: Vec::new(),
            names: Names::Numbers(0),
            frontier: None,
            constants: Constants::default(),
            timing: None,
            outgoing,
            incoming,
        }
    }

    /// How many states there are, unreachable ones included.
    pub fn state_count(&self) -> usize {
        self.outgoing.len()
    }

    /// How many transitions there are. One that was listed twice counts once.
    pub fn transition_count(&self) -> usize {
        self.outgoing.step_count()
    }

    /// All states, in order.
    pub fn states(
        &self,
    ) -> impl DoubleEndedIterator<Item = StateId> + ExactSizeIterator + Clone + use<> {
        (0..self.state_count() as u32).map(StateId)
    }

    /// The states that the system may start in.
    pub fn initial_states(&self) -> &[StateId] {
        &self.initial
    }

    /// A state's name in the model: a number, a name or a process term.
    ///
    /// # Panics
    /// If the state belongs to another, larger system.
    pub fn state_name(&self, state: StateId) -> String {
        self.names.of(state)
    }

    /// The action and the target of each transition from `state`. The internal action is `tau`.
    ///
    /// # Panics
    /// If the state belongs to another, larger system.
    pub fn transitions(&self, state: StateId) -> impl Iterator<Item = (&str, StateId)> {
        self.steps(state)
            .map(|step| (self.labels.name(step.label()), step.state()))
    }

    /// The names of the propositions that hold in `state`.
    ///
    /// # Panics
    /// If the state belongs to another, larger system.
    pub fn propositions(&self, state: StateId) -> impl Iterator<Item = &str> {
        self.propositions
            .iter()
            .filter(move |p| p.states.contains(state))
            .map(|p| p.name.as_str())
    }

    /// The steps from `state`, sorted by label and then by target.
    #[inline]
    pub(crate) fn steps(&self, state: StateId) -> Row<'_> {
        self.outgoing.row(state)
    }

    /// The targets of the `tau` steps from `state`.
    #[inline]
    pub(crate) fn silent(&self, state: StateId) -> impl Iterator<Item = StateId> + Clone {
        self.steps(state)
            .take_while(|step| step.label() == LabelId::TAU)
            .map(Step::state)
    }

    /// For each state the steps into it, in order of their sources. Built on first use.
    pub(crate) fn incoming(&self) -> &Adjacency {
        // Built outside `get_or_init`: a thread that waits for its helpers may be given a task that comes back here.
        self.incoming.get().unwrap_or_else(|| {
            let reversed = self.outgoing.reversed();
            self.incoming.get_or_init(|| reversed)
        })
    }

    /// The state's name as a sentence can use it: a bare number is no name.
    pub(crate) fn state_phrase(&self, state: StateId) -> String {
        let name = self.state_name(state);
        if name != "0" && name.bytes().all(|byte| byte.is_ascii_digit())
            || matches!(self.names, Names::Numbers(_))
        {
            format!("state {name}")
        } else {
            name
        }
    }

    pub(crate) fn has_incoming(&self) -> bool {
        self.incoming.get().is_some()
    }

    /// The labels of the steps from `state`, in order.
    pub(crate) fn enabled(&self, state: StateId) -> Vec<LabelId> {
        let mut labels: Vec<LabelId> = self.steps(state).map(Step::label).collect();
        labels.dedup();
        labels
    }

    pub(crate) fn find_state(&self, name: &str) -> Option<StateId> {
        match self.names {
            Names::Numbers(first) => {
                let index = name.parse::<usize>().ok()?.checked_sub(first)?;
                (index < self.state_count()).then(|| StateId::new(index))
            }
            _ => self.states().find(|&state| self.state_name(state) == name),
        }
    }

    /// One pass in the order of the states, which is the order in memory. Only a step back to a new state breaks it.
    pub(crate) fn reachable(&self) -> StateSet {
        let (mut seen, mut behind) = (vec![false; self.state_count()], Vec::new());
        self.initial
            .iter()
            .for_each(|state| seen[state.index()] = true);
        for state in self.states() {
            let mut next = seen[state.index()].then_some(state);
            while let Some(source) = next {
                for target in self.steps(source).map(Step::state) {
                    if !std::mem::replace(&mut seen[target.index()], true) & (target < state) {
                        behind.push(target);
                    }
                }
                next = behind.pop();
            }
        }
        StateSet::from_fn(seen.len(), |state| seen[state.index()])
    }

    pub(crate) fn is_explored(&self, state: StateId) -> bool {
        self.frontier
            .as_ref()
            .is_none_or(|frontier| state < frontier.first)
    }

    /// What a formula can name in this system.
    pub(crate) fn alphabet(&self) -> Alphabet {
        Alphabet {
            labels: self.labels.clone(),
            propositions: self.propositions.iter().map(|p| p.name.clone()).collect(),
            constants: self.constants.clone(),
            unexplored: self
                .frontier
                .as_ref()
                .map(|frontier| frontier.vocabulary.clone()),
            visible_i_warning: self.visible_i_warning(),
        }
    }

    /// For a weak question about a model that seems to call its internal action `"i"`.
    pub(crate) fn visible_i_warning(&self) -> Option<Diagnostic> {
        self.labels
            .find("i")
            .filter(|&label| label != LabelId::TAU)?;
        let warning = Diagnostic::warning("the model has a visible action \"i\" and no tau");
        let help = "if \"i\" is the internal action, add --tau i";
        self.states()
            .all(|state| self.silent(state).next().is_none())
            .then(|| warning.help(help))
    }

    /// Which labels occur on a transition.
    pub(crate) fn used_labels(&self) -> Vec<bool> {
        let mut used = vec![false; self.labels.len()];
        self.states()
            .flat_map(|state| self.steps(state))
            .for_each(|step| used[step.label().index()] = true);
        used
    }
}

impl fmt::Debug for Lts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut list = f.debug_list();
        for state in self.states().take(50) {
            let mark = if self.initial.contains(&state) {
                "init "
            } else {
                ""
            };
            let (holding, steps) = (self.propositions(state), self.transitions(state));
            let steps: Vec<_> = steps
                .map(|(action, target)| format!("{action} {}", target.0))
                .collect();
            list.entry(&format_args!(
                "{mark}{} {:?}: {}",
                state.0,
                holding.collect::<Vec<_>>(),
                steps.join(", ")
            ));
        }
        if self.state_count() > 50 {
            list.finish_non_exhaustive()
        } else {
            list.finish()
        }
    }
}
