//! The transition system itself, and what can be read off it without a search.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::adjacency::Adjacency;
use super::alphabet::{Alphabet, Constants, Vocabulary};
use super::holders::Holders;
use super::label::LabelId;
use super::label_table::Labels;
use super::names::{Names, Naming};
use super::packed::Row;
use super::state::StateId;
use super::step::Step;
use crate::base::{Diagnostic, Setting};
use crate::data::typed::Theory;

/// How many states the `Debug` form of a system lists.
const DEBUG_STATES: usize = 50;

/// A finite labelled transition system, with propositions on its states and one or more initial
/// states.
#[derive(Clone)]
pub struct Lts {
    pub(crate) labels: Labels,
    pub(crate) initial: Vec<StateId>,
    pub(crate) propositions: Vec<Proposition>,
    pub(crate) names: Names,
    /// Set when this is only the explored part of a model.
    pub(crate) frontier: Option<Frontier>,
    /// The model's named constants, which formulas may use.
    pub(crate) constants: Constants,
    /// The model's declarations of data and actions, if its language has them.
    pub(crate) theory: Option<Arc<Theory>>,
    /// Set when this is the time-abstract system of a timed automaton.
    pub(crate) timing: Option<Timing>,
    /// The same states with the labels that an option has hidden, if its names cannot tell them.
    pub(crate) before_hiding: Option<Arc<Lts>>,
    pub(super) outgoing: Arc<Adjacency>,
    /// The reverse of `outgoing`, once it has been asked for. The two are replaced together.
    pub(super) incoming: Arc<OnceLock<Adjacency>>,
}

/// A name, and the states in which it holds.
#[derive(Clone, Debug)]
pub(crate) struct Proposition {
    pub name: String,
    pub states: Holders,
}

/// Where the explored part of a model ends.
#[derive(Clone)]
pub(crate) struct Frontier {
    /// The steps of this state and of all later ones are not known.
    pub first: StateId,
    pub vocabulary: Vocabulary,
}

/// What a time-abstract system knows beyond its transitions. The module `timing` puts it to use.
#[derive(Clone)]
pub(crate) struct Timing {
    /// The label of the delays, which is `tau` once they are hidden.
    pub delay: LabelId,
    /// The steps that a run may take.
    pub runs: Arc<Adjacency>,
    /// Each state's number in the quotient that does not ask whether time can diverge.
    pub coarse: Arc<[StateId]>,
    /// Whether the model leaves the name `deadlock` free.
    pub defines_deadlock: bool,
    pub marked: Marked,
}

/// The copy of a timed system that formulas are checked on, once it has been asked for.
#[derive(Default)]
pub(crate) struct Marked(pub(super) OnceLock<Box<Lts>>);

impl Clone for Marked {
    /// A clone starts empty, since its system may be changed.
    fn clone(&self) -> Self {
        Marked::default()
    }
}

impl Lts {
    /// A whole, untimed system whose states have numbers for names and no propositions.
    pub(crate) fn new(labels: Labels, outgoing: Adjacency, initial: Vec<StateId>) -> Self {
        Lts {
            labels,
            initial,
            propositions: Vec::new(),
            names: Names::Numbers(0),
            frontier: None,
            constants: Constants::default(),
            theory: None,
            timing: None,
            before_hiding: None,
            outgoing: Arc::new(outgoing),
            incoming: Arc::default(),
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
        self.names.name(state)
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
            .filter(move |proposition| proposition.states.contains(state))
            .map(|proposition| proposition.name.as_str())
    }

    /// The same for all states at once, in time for the propositions that hold.
    pub(crate) fn propositions_by_state(&self) -> Vec<Vec<&str>> {
        let mut held = vec![Vec::new(); self.state_count()];
        for proposition in &self.propositions {
            for state in proposition.states.iter() {
                held[state.index()].push(proposition.name.as_str());
            }
        }
        held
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

    /// Whether `state` has no silent step.
    #[inline]
    pub(crate) fn is_stable(&self, state: StateId) -> bool {
        self.silent(state).next().is_none()
    }

    pub(crate) fn has_silent_steps(&self) -> bool {
        self.states().any(|state| !self.is_stable(state))
    }

    /// Whether `state` has a step with `label`.
    #[inline]
    pub(crate) fn enables(&self, state: StateId, label: LabelId) -> bool {
        !self.steps(state).labelled(label).is_empty()
    }

    /// The labels of the steps from `state`, in order.
    pub(crate) fn enabled(&self, state: StateId) -> Vec<LabelId> {
        let mut labels: Vec<LabelId> = self.steps(state).map(Step::label).collect();
        labels.dedup();
        labels
    }

    /// For each state the steps into it, in order of their sources. Built on first use.
    pub(crate) fn incoming(&self) -> &Adjacency {
        if let Some(incoming) = self.incoming.get() {
            return incoming;
        }

        // Built outside `get_or_init`: a thread that waits for its helpers may be given a task that
        // comes back here.
        let reversed = self.outgoing.reversed();
        self.incoming.get_or_init(|| reversed)
    }

    /// Whether [`Lts::incoming`] is already built.
    pub(crate) fn has_incoming(&self) -> bool {
        self.incoming.get().is_some()
    }

    /// The state's name as a sentence can use it: a bare number is no name.
    pub(crate) fn state_phrase(&self, state: StateId) -> String {
        let name = self.state_name(state);
        // Among other names, `0` is the process that does nothing.
        let is_number = name != "0" && name.bytes().all(|byte| byte.is_ascii_digit());
        if is_number || matches!(self.names, Names::Numbers(_)) {
            return format!("state {name}");
        }
        name
    }

    /// `{q, r}`.
    pub(crate) fn set_name(&self, states: &[StateId]) -> String {
        let names: Vec<String> = states.iter().map(|&state| self.state_name(state)).collect();
        format!("{{{}}}", names.join(", "))
    }

    /// The propositions that hold in `state`, as `{p, q}`.
    pub(crate) fn valuation_name(&self, state: StateId) -> String {
        let held: Vec<&str> = self.propositions(state).collect();
        format!("{{{}}}", held.join(", "))
    }

    pub(crate) fn has_no_actions(&self) -> bool {
        self.labels.len() == 1
    }

    /// Whether it is a Kripke structure, of which only propositions can be seen.
    pub(crate) fn is_kripke(&self) -> bool {
        self.has_no_actions() && !self.propositions.is_empty()
    }

    /// The first state with this name.
    pub(crate) fn find_state(&self, name: &str) -> Option<StateId> {
        let Names::Numbers(first) = self.names else {
            return self.states().find(|&state| self.state_name(state) == name);
        };

        let number: usize = name.parse().ok()?;
        let index = number.checked_sub(first)?;
        if index >= self.state_count() {
            return None;
        }
        Some(StateId::new(index))
    }

    /// Whether the steps of `state` are known.
    pub(crate) fn is_explored(&self, state: StateId) -> bool {
        self.frontier
            .as_ref()
            .is_none_or(|frontier| state < frontier.first)
    }

    /// What a formula can name in this system.
    pub(crate) fn alphabet(&self) -> Alphabet {
        let propositions = self.propositions.iter();
        let frontier = self.frontier.as_ref();
        Alphabet {
            labels: self.labels.clone(),
            propositions: propositions
                .map(|proposition| proposition.name.clone())
                .collect(),
            constants: self.constants.clone(),
            theory: self.theory.clone(),
            unexplored: frontier.map(|frontier| frontier.vocabulary.clone()),
            visible_i_warning: self.visible_i_warning(),
        }
    }

    /// For a weak question about a model that seems to call its internal action `"i"`.
    pub(crate) fn visible_i_warning(&self) -> Option<Diagnostic> {
        let label = self.labels.find("i")?;
        if label == LabelId::TAU || self.has_silent_steps() {
            return None;
        }

        let warning = Diagnostic::warning("the model has a visible action \"i\" and no tau");
        let help = format!("if \"i\" is the internal action, add {} i", Setting::Tau);
        Some(warning.help(help))
    }

    /// Which labels occur on a transition.
    #[cfg(feature = "cli")]
    pub(crate) fn used_labels(&self) -> Vec<bool> {
        let mut used = vec![false; self.labels.len()];
        for state in self.states() {
            for step in self.steps(state) {
                used[step.label().index()] = true;
            }
        }
        used
    }

    /// A state's entry in the `Debug` form, such as `init 0 ["p"]: a 1, tau 2`.
    fn debug_entry(&self, state: StateId) -> String {
        let mark = if self.initial.contains(&state) {
            "init "
        } else {
            ""
        };
        let holding: Vec<&str> = self.propositions(state).collect();
        let steps: Vec<String> = self
            .transitions(state)
            .map(|(action, target)| format!("{action} {}", target.0))
            .collect();
        format!("{mark}{} {holding:?}: {}", state.0, steps.join(", "))
    }
}

impl fmt::Debug for Lts {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut list = f.debug_list();
        for state in self.states().take(DEBUG_STATES) {
            list.entry(&format_args!("{}", self.debug_entry(state)));
        }

        if self.state_count() > DEBUG_STATES {
            return list.finish_non_exhaustive();
        }
        list.finish()
    }
}
