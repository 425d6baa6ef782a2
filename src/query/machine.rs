//! A state machine that a Rust program gives, explored breadth first.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::sync::{Arc, Mutex};

use super::space::Space;
use crate::base::interner::Interner;
use crate::base::limits::{Budget, Progress, exceeded};
use crate::base::{Error, Result, locked};
use crate::lang::ModelOptions;
use crate::lts::{
    AdjacencyBuilder, Frontier, Holders, Labels, Lts, Names, Proposition, StateId, Step, Vocabulary,
};

/// Progress is reported, and cancellation noticed, once in so many states.
const REPORT_EVERY: usize = 1024;
/// The transitions that may be stored for each state that is allowed.
const TRANSITIONS_PER_STATE: usize = 50;

/// A transition system given by a program. It may be infinite.
///
/// The same state must always have the same steps and propositions.
/// [`Machine`](crate::Machine) checks formulas on it.
pub trait StateMachine {
    /// Reports show a state by its `Debug`.
    type State: Clone + Eq + Hash + Debug + Send + 'static;

    /// Formulas name an action by its `Display`. The action `tau` is internal.
    type Action: Display;

    /// The states that it may start in. A formula holds if it does in all of them.
    fn initial_states(&self) -> Vec<Self::State>;

    /// Each action that `state` can do, with the state that it leads to.
    fn steps(&self, state: &Self::State) -> Vec<(Self::Action, Self::State)>;

    /// The names of the propositions that hold in `state`.
    fn propositions(&self, state: &Self::State) -> Vec<String> {
        _ = state;
        Vec::new()
    }
}

/// The states found so far, in the order of finding. The first `explored` have their steps.
pub(crate) struct MachineSpace<M: StateMachine> {
    machine: M,
    options: ModelOptions,
    budget: Budget,
    /// Shared with the systems handed out, which name their states from it.
    states: Arc<Mutex<Interner<M::State>>>,
    initial: Vec<StateId>,
    explored: usize,
    labels: Labels,
    steps: AdjacencyBuilder,
    /// Where each proposition holds.
    propositions: BTreeMap<String, Vec<StateId>>,
    /// The whole system, once there is no state left to explore.
    finished: Option<Lts>,
}

impl<M: StateMachine> MachineSpace<M> {
    pub fn new(machine: M, options: &ModelOptions, budget: &Budget) -> Self {
        let mut space = MachineSpace {
            machine,
            options: options.clone(),
            budget: budget.clone(),
            states: Arc::default(),
            initial: Vec::new(),
            explored: 0,
            labels: Labels::default(),
            steps: AdjacencyBuilder::default(),
            propositions: BTreeMap::new(),
            finished: None,
        };

        for state in space.machine.initial_states() {
            let id = space.number(state);
            space.initial.push(id);
        }
        space.initial.sort_unstable();
        space.initial.dedup();
        space
    }

    /// The machine's own state with this number, if one has been found.
    pub fn state(&self, id: StateId) -> Option<M::State> {
        locked(&self.states).values().get(id.index()).cloned()
    }

    fn found(&self) -> usize {
        locked(&self.states).len()
    }

    /// The number of `state`. A new one is asked for its propositions at once, since a formula
    /// may read those of a state whose steps are not known yet.
    fn number(&mut self, state: M::State) -> StateId {
        let mut states = locked(&self.states);
        let known = states.len();
        let id = StateId(states.intern(state));

        if id.index() == known {
            for name in self.machine.propositions(&states.values()[known]) {
                self.propositions.entry(name).or_default().push(id);
            }
        }
        id
    }

    /// Finds the steps of the first state that has none yet.
    fn explore_next(&mut self) -> Result<()> {
        let states = self.found();
        let transitions = self.steps.step_count();
        if states > self.budget.states() {
            return Err(exceeded(self.budget.states(), "states"));
        }
        if self.explored.is_multiple_of(REPORT_EVERY) {
            self.budget.report(Progress::Exploring {
                states,
                transitions,
            })?;
        }
        self.budget
            .afford(transitions, TRANSITIONS_PER_STATE, "transitions")?;

        let source = StateId::new(self.explored);
        let state = locked(&self.states).values()[source.index()].clone();
        for (action, target) in self.machine.steps(&state) {
            let label = self.labels.intern(&action.to_string());
            let target = self.number(target);
            self.steps.push(source, Step::new(label, target));
        }
        self.explored += 1;
        Ok(())
    }

    fn snapshot(&self) -> Lts {
        let size = self.found();
        let outgoing = self.steps.clone().finish(size);
        let mut lts = Lts::new(self.labels.clone(), outgoing, self.initial.clone());

        for (name, states) in &self.propositions {
            let states = Holders::of(size, states.clone());
            lts.propositions.push(Proposition {
                name: name.clone(),
                states,
            });
        }
        if self.explored < size {
            let first = StateId::new(self.explored);
            lts.frontier = Some(Frontier {
                first,
                vocabulary: Vocabulary::Any,
            });
        }

        let states = self.states.clone();
        lts.names = Names::Computed(Arc::new(move |state: StateId| {
            format!("{:?}", locked(&states).values()[state.index()])
        }));
        self.options.apply(lts)
    }
}

impl<M: StateMachine> Space for MachineSpace<M> {
    fn part(&mut self, states: usize) -> Result<Lts> {
        if let Some(lts) = &self.finished {
            return Ok(lts.clone());
        }
        if self.initial.is_empty() {
            return Err(Error::input("the state machine has no initial state"));
        }

        while self.explored < states.min(self.found()) {
            self.explore_next()?;
        }

        let lts = self.snapshot();
        if lts.frontier.is_none() {
            self.steps = AdjacencyBuilder::default();
            self.finished = Some(lts.clone());
        }
        Ok(lts)
    }
}
