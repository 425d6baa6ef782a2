//! The reachable states of a network as a diagram, and the algebra of their sets.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::chosen::{ChosenStates, SharedNetwork};
use super::diagrams::Store;
use super::nodes::Diagram;
use super::reach::{Layout, reach};
use super::relations::{Direction, RelationId};
use super::roots::Root;
use super::routes::Walk;
use super::saturation::Bound;
use super::signature::Signature;
use crate::base::{Diagnostic, Effort, Error, Result, locked};
use crate::lang::ModelOptions;
use crate::lts::{LabelId, LabelSet, Lts, Names};
use crate::network::Blueprint;

/// Some reachable states of one [`StateSpace`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Set(Root);

impl Set {
    pub fn is_empty(&self) -> bool {
        self.diagram().is_empty()
    }

    pub(super) fn diagram(&self) -> Diagram {
        self.0.diagram()
    }

    pub(super) fn bound(&self) -> Bound {
        Bound::Within(self.diagram())
    }
}

/// One state: for each level, the local state of its component.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct State(Vec<u32>);

/// A whole network. Its sets may be used only within [`StateSpace::work`].
pub(crate) struct StateSpace {
    pub(super) layout: Layout,
    pub(super) store: RefCell<Store>,
    pub(super) signature: Signature,
    network: SharedNetwork,
    relations: RefCell<FxHashMap<(LabelSet, Direction), RelationId>>,
    reachable: Set,
    pub effort: Rc<Effort>,
}

impl StateSpace {
    /// `part` is any part of the same model, for its constants and its theory.
    pub fn of(
        blueprint: &Blueprint,
        part: &Lts,
        options: &ModelOptions,
        effort: Rc<Effort>,
    ) -> Result<StateSpace> {
        let mut network = blueprint()?;
        let mut reached = reach(&mut *network, &effort)?;
        let signature = Signature::of(&mut reached, &*network, part, options)?;

        Ok(StateSpace {
            reachable: Set(reached.store.protect(reached.states)),
            layout: reached.layout,
            store: RefCell::new(reached.store),
            signature,
            network: Arc::new(Mutex::new(network)),
            relations: RefCell::default(),
            effort,
        })
    }

    /// The result of `job`, unless the diagrams have reached a limit meanwhile. From then on every
    /// new set is empty, so a job need not ask: it soon ends, and its result is dropped.
    pub fn work<T>(&self, job: impl FnOnce() -> Result<T>) -> Result<T> {
        let outcome = self.layout.with_stack(job);
        match self.store.borrow_mut().take_failure() {
            Some(failure) => Err(failure),
            None => outcome,
        }
    }

    /// Whether the present job is lost, for a loop that empty sets would not end.
    pub fn has_failed(&self) -> bool {
        !self.store.borrow_mut().spend(1)
    }

    /// A system with the model's labels, propositions and declarations. Its states mean nothing.
    pub fn signature(&self) -> &Lts {
        &self.signature.lts
    }

    /// What working out the steps has found doubtful.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        locked(&self.network).warnings()
    }

    /// It may first collect the garbage. So `make` must read the diagrams of its sets itself.
    pub(super) fn new_set(&self, make: impl FnOnce(&mut Store) -> Diagram) -> Set {
        let mut store = self.store.borrow_mut();
        store.collect_if_due();
        let mut diagram = make(&mut store);
        if store.has_failed() {
            diagram = store.empty;
        }
        Set(store.protect(diagram))
    }

    pub fn nothing(&self) -> Set {
        self.new_set(|store| store.empty)
    }

    pub fn reachable(&self) -> &Set {
        &self.reachable
    }

    pub fn initial(&self) -> State {
        State(vec![0; self.layout.order.height()])
    }

    pub fn only(&self, state: &State) -> Set {
        self.new_set(|store| store.singleton(&state.0))
    }

    pub fn union(&self, left: &Set, right: &Set) -> Set {
        self.new_set(|store| store.union(left.diagram(), right.diagram()))
    }

    pub fn intersection(&self, left: &Set, right: &Set) -> Set {
        self.new_set(|store| store.intersection(left.diagram(), right.diagram()))
    }

    pub fn minus(&self, left: &Set, right: &Set) -> Set {
        self.new_set(|store| store.minus(left.diagram(), right.diagram()))
    }

    pub fn contains(&self, set: &Set, state: &State) -> bool {
        self.store.borrow().contains(set.diagram(), &state.0)
    }

    /// One state of a set, the same on every run.
    pub fn pick(&self, set: &Set) -> Option<State> {
        self.store.borrow().least(set.diagram()).map(State)
    }

    /// The states of `among` in which the signature's proposition with this index holds.
    pub fn having(&self, proposition: usize, among: &Set) -> Set {
        let holders = self
            .signature
            .holders(proposition, self.layout.order.height());
        self.new_set(|store| store.select(among.diagram(), &holders))
    }

    /// Whether that proposition holds in `state`.
    pub fn has(&self, state: &State, proposition: usize) -> bool {
        self.signature.holds_in(proposition, &state.0)
    }

    pub(super) fn relation(&self, labels: &LabelSet, direction: Direction) -> RelationId {
        let mut relations = self.relations.borrow_mut();
        *relations
            .entry((labels.clone(), direction))
            .or_insert_with(|| {
                let events = self.signature.events(labels);
                self.layout
                    .relation(&events, direction, &mut self.store.borrow_mut())
            })
    }

    /// The targets of the steps from `sources` with one of the `labels`.
    pub fn after(&self, sources: &Set, labels: &LabelSet) -> Set {
        let steps = self.relation(labels, Direction::Forward);
        self.new_set(|store| store.image(0, sources.diagram(), steps, Bound::Anywhere))
    }

    /// The states of `among` that have such a step into `targets`.
    pub fn before(&self, targets: &Set, labels: &LabelSet, among: &Set) -> Set {
        if among.is_empty() {
            return among.clone();
        }
        let steps = self.relation(labels, Direction::Backward);
        self.new_set(|store| store.image(0, targets.diagram(), steps, among.bound()))
    }

    /// Where any number of such steps lead from `sources`, without leaving their superset `within`.
    pub fn onward(&self, sources: &Set, labels: &LabelSet, within: &Set) -> Set {
        let is_free = *within == self.reachable;
        if is_free
            && self.signature.is_covered_by(labels)
            && self.contains(sources, &self.initial())
        {
            return within.clone();
        }
        let steps = self.relation(labels, Direction::Forward);
        self.new_set(|store| {
            store.saturate(0, sources.diagram(), steps, self.forward_bound(within))
        })
    }

    /// No step leaves the reachable states, so they are no constraint.
    fn forward_bound(&self, within: &Set) -> Bound {
        if *within == self.reachable {
            return Bound::Anywhere;
        }
        within.bound()
    }

    /// From where any number of such steps lead to `targets`, within their superset `within`.
    pub fn backward(&self, targets: &Set, labels: &LabelSet, within: &Set) -> Set {
        let steps = self.relation(labels, Direction::Backward);
        self.new_set(|store| store.saturate(0, targets.diagram(), steps, within.bound()))
    }

    /// A state of `among` with such a step to `target`.
    pub fn predecessor(&self, target: &State, labels: &LabelSet, among: &Set) -> Option<State> {
        let steps = self.relation(labels, Direction::Forward);
        let mut source = target.clone();
        let mut store = self.store.borrow_mut();
        let is_found = store.step_back(0, among.diagram(), steps, &mut source.0);
        is_found.then_some(source)
    }

    /// The states of a run from one of the `sources` to `target`, if that lies
    /// [`onward`](Self::onward) from them. It need not be a shortest one.
    pub fn route(
        &self,
        sources: &Set,
        labels: &LabelSet,
        within: &Set,
        target: &State,
    ) -> Option<Vec<State>> {
        let steps = self.relation(labels, Direction::Forward);
        let bound = self.forward_bound(within);
        let mut walk = Walk::from(&target.0);
        let mut store = self.store.borrow_mut();
        store.walk_back(0, sources.diagram(), steps, bound, &mut walk)?;
        Some(walk.into_route().into_iter().map(State).collect())
    }

    /// Has the network itself, and not the diagrams, name a step between two states.
    pub fn replay(&self, source: &State, labels: &LabelSet, target: &State) -> Result<LabelId> {
        let source = self.layout.own_state(&source.0);
        let target = self.layout.own_state(&target.0);
        let is_wanted = |name: &str| {
            self.signature
                .label(name)
                .is_some_and(|it| labels.contains(it))
        };
        let found = locked(&self.network).happening([&source, &target], &is_wanted)?;

        let label = found.and_then(|step| self.signature.label(&step.label));
        label.ok_or_else(|| {
            Error::bug("a step that the decision diagrams found is not in the model")
        })
    }

    pub fn state_name(&self, state: &State) -> String {
        let state = self.layout.own_state(&state.0);
        locked(&self.network).state_name(&state)
    }

    /// The names for a system that has just these states.
    pub fn names(&self, states: &[State]) -> Names {
        let states = states.iter().map(|state| self.layout.own_state(&state.0));
        Names::Computed(Arc::new(ChosenStates {
            network: self.network.clone(),
            states: states.collect(),
        }))
    }

    /// The labels of the steps from `sources`, in order.
    pub fn enabled(&self, sources: &Set) -> Vec<LabelId> {
        let height = self.layout.order.height();
        let layers = self.store.borrow_mut().layers(sources.diagram(), height);

        let mut enabled = Vec::new();
        for label in self.signature().labels.ids() {
            let steps = self.relation(&LabelSet::of([label]), Direction::Forward);
            if self.store.borrow_mut().has_step(&layers, steps) {
                enabled.push(label);
            }
        }
        enabled
    }
}
