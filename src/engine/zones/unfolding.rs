//! A network as one control graph: the product of its processes, with the integers worked out.
//!
//! A process takes an edge alone unless its event is in one of that process's synchronisation
//! vectors. Edges that are taken together test all their guards first, and then run their
//! statements in the order of the vector.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ceilings::GuardAnalysis;
use super::control::{ControlGraph, ControlId, Transition};
use super::zone::{Ceiling, Zone};
use crate::base::interner::Interner;
use crate::base::limits::SORT_VALUES;
use crate::base::{Error, Result, grouped};
use crate::lang::timed::automata::{Automata, Edge, Location, Party};
use crate::lang::timed::clocks::{Constraint, Reset};
use crate::lang::timed::term::Fault;
use crate::lang::timed::{guard, statement};

/// The control states of a network that have been found so far.
pub(super) struct Unfolding<'a> {
    pub automata: &'a Automata,
    analysis: GuardAnalysis,
    /// For each control state, the location of each process and then the integers.
    vectors: Interner<Vec<i32>>,
    /// Many control states have the same invariant. For each, the number of its own.
    invariants: Interner<Vec<Constraint>>,
    invariant_of: Vec<u32>,
    /// The transitions of some control states that they have been asked of.
    transitions: FxHashMap<ControlId, Rc<[Transition]>>,
    /// They are forgotten whenever they are those of so many.
    pub remembered: usize,
    /// For each process, whether each event is in a `sync`.
    synchronous: Vec<Vec<bool>>,
    /// The action of each set of events.
    actions: FxHashMap<BTreeSet<usize>, Rc<str>>,
}

/// The part that one process has in a transition.
#[derive(Clone, Copy)]
struct Move<'a> {
    process: usize,
    edge: &'a Edge,
}

impl<'a> Unfolding<'a> {
    pub fn new(automata: &'a Automata) -> Result<Self> {
        let mut synchronous = vec![vec![false; automata.events.len()]; automata.processes.len()];
        for party in automata.synchronisations.iter().flatten() {
            synchronous[party.process][party.event] = true;
        }

        Ok(Unfolding {
            automata,
            analysis: GuardAnalysis::of(automata)?,
            vectors: Interner::default(),
            invariants: Interner::default(),
            invariant_of: Vec::new(),
            transitions: FxHashMap::default(),
            remembered: usize::MAX,
            synchronous,
            actions: FxHashMap::default(),
        })
    }

    /// The initial control states whose invariants hold with all clocks at zero. Never empty.
    pub fn initial(&mut self) -> Result<Vec<ControlId>> {
        let mut choices = Vec::new();
        for process in &self.automata.processes {
            let numbered = (0..).zip(&process.locations);
            let initial = numbered.filter(|(_, location)| location.initial);
            choices.push(initial.map(|(number, _)| number).collect());
        }

        let mut controls = Vec::new();
        for mut vector in combinations(&choices)? {
            vector.extend(&self.automata.integers);
            let Some(control) = self.enter(vector)? else {
                continue;
            };
            let origin = Zone::origin(self.dimension());
            if origin.restrict(self.invariant(control)).is_some() {
                controls.push(control);
            }
        }

        if controls.is_empty() {
            let file = &self.automata.source.name;
            let message = format!("{file} has no initial state: an invariant fails at the start");
            return Err(Error::input(message));
        }
        Ok(controls)
    }

    /// The labels of its locations.
    pub fn labels(&self, control: ControlId) -> BTreeSet<&'a str> {
        self.locations(self.vector(control))
            .flat_map(|location| &location.labels)
            .map(String::as_str)
            .collect()
    }

    /// Whether time can pass without bound: nothing is urgent, and no invariant bounds a clock
    /// from above.
    pub fn lets_time_diverge(&self, control: ControlId) -> bool {
        let mut invariant = self.invariant(control).iter();
        let is_bounded = invariant.any(|bound| bound.plus != 0 && bound.minus == 0);
        !is_bounded && !self.is_urgent(control)
    }

    /// Its locations and integers, as in `idle,wait id=1`.
    pub fn name(&self, control: ControlId) -> String {
        let vector = self.vector(control);
        let locations = self.locations(vector);
        let names: Vec<&str> = locations.map(|location| location.name.as_str()).collect();
        let mut text = names.join(",");

        for (name, variable) in &self.automata.variables {
            if variable.is_clock() {
                continue;
            }
            text += &match &self.integers(vector)[variable.base..][..variable.size] {
                [value] => format!(" {name}={value}"),
                values => format!(" {name}={values:?}"),
            };
        }
        text
    }

    fn vector(&self, control: ControlId) -> &[i32] {
        &self.vectors[control.0]
    }

    /// The location of each process.
    fn locations(&self, vector: &[i32]) -> impl Iterator<Item = &'a Location> {
        let processes = self.automata.processes.iter().zip(vector);
        processes.map(|(process, &location)| &process.locations[location as usize])
    }

    fn integers<'v>(&self, vector: &'v [i32]) -> &'v [i32] {
        &vector[self.automata.processes.len()..]
    }

    /// The control state with this vector, or `None` if the integers break an invariant.
    fn enter(&mut self, vector: Vec<i32>) -> Result<Option<ControlId>> {
        if let Some(known) = self.vectors.find(&vector) {
            return Ok(Some(ControlId(known)));
        }

        let mut invariant = Vec::new();
        let integers = self.integers(&vector);
        for location in self.locations(&vector) {
            let holds = guard::evaluate(&location.invariant, integers, &mut invariant)
                .map_err(|fault| self.invariant_error(location, fault))?;
            if !holds {
                return Ok(None);
            }
        }

        self.invariant_of.push(self.invariants.intern(invariant));
        Ok(Some(ControlId(self.vectors.intern(vector))))
    }

    /// The transitions from a control state: first those of one process, then those of each `sync`.
    fn find_transitions(&mut self, control: ControlId) -> Result<Vec<Transition>> {
        let vector = self.vector(control).to_vec();
        let here: Vec<&Location> = self.locations(&vector).collect();
        let mut transitions = Vec::new();

        for (process, location) in here.iter().enumerate() {
            if !may_move(&here, process) {
                continue;
            }
            for edge in &location.edges {
                if !self.synchronous[process][edge.event] {
                    transitions.extend(self.transition(&vector, &[Move { process, edge }]));
                }
            }
        }

        for parties in &self.automata.synchronisations {
            for moves in joint_moves(&here, parties)? {
                transitions.extend(self.transition(&vector, &moves));
            }
        }
        Ok(transitions)
    }

    /// The transition that makes these moves together, if the integers allow it.
    fn transition(&mut self, source: &[i32], moves: &[Move]) -> Option<Transition> {
        let mut guard = Vec::new();
        let mut resets = Vec::new();
        let target = self
            .fire(source, moves, &mut guard, &mut resets)
            .transpose()?;
        Some(Transition {
            action: self.action(moves),
            guard,
            resets,
            target,
        })
    }

    /// Where the moves lead, if the integers allow them. Notes what they ask of the clocks and do
    /// to them, as far as an error.
    fn fire(
        &mut self,
        source: &[i32],
        moves: &[Move],
        constraints: &mut Vec<Constraint>,
        resets: &mut Vec<Reset>,
    ) -> Result<Option<ControlId>> {
        for Move { edge, .. } in moves {
            let holds = guard::evaluate(&edge.guard, self.integers(source), constraints)
                .map_err(|fault| self.edge_error(edge, fault))?;
            if !holds {
                return Ok(None);
            }
        }

        let mut target = source.to_vec();
        let (locations, integers) = target.split_at_mut(self.automata.processes.len());
        for &Move { process, edge } in moves {
            locations[process] = edge.target as i32;
            statement::execute(&edge.effect, integers, resets)
                .map_err(|fault| self.edge_error(edge, fault))?;
        }
        self.enter(target)
    }

    /// The action of these moves. Each is spelt out once.
    fn action(&mut self, moves: &[Move]) -> Rc<str> {
        let events = moves.iter().map(|part| part.edge.event).collect();
        self.actions
            .entry(events)
            .or_insert_with_key(|events| action_name(self.automata, events))
            .clone()
    }

    fn invariant_error(&self, location: &Location, fault: Fault) -> Error {
        let message = format!("the invariant of this location fails to evaluate: {fault}");
        self.automata.source.error(location.span, message)
    }

    fn edge_error(&self, edge: &Edge, fault: Fault) -> Error {
        let source = &self.automata.source;
        let name = source.slice(edge.span)["edge".len()..].trim_start_matches([':', ' ']);
        source.error(edge.span, format!("the edge {name} goes wrong: {fault}"))
    }
}

impl ControlGraph for Unfolding<'_> {
    fn dimension(&self) -> usize {
        self.automata.dimension()
    }

    fn invariant(&self, control: ControlId) -> &[Constraint] {
        &self.invariants[self.invariant_of[control.index()]]
    }

    fn is_urgent(&self, control: ControlId) -> bool {
        self.locations(self.vector(control))
            .any(|location| location.urgent || location.committed)
    }

    fn transitions(&mut self, control: ControlId) -> Result<Rc<[Transition]>> {
        if let Some(known) = self.transitions.get(&control) {
            return Ok(known.clone());
        }
        let found: Rc<[Transition]> = self.find_transitions(control)?.into();
        if self.transitions.len() >= self.remembered {
            self.transitions.clear();
        }
        self.transitions.insert(control, found.clone());
        Ok(found)
    }

    fn ceilings(&self, control: ControlId) -> Vec<Ceiling> {
        self.analysis.ceilings(self.vector(control))
    }

    fn diagonals(&self) -> &[Constraint] {
        &self.analysis.diagonals
    }
}

/// While any process is in a committed location, each step needs one that is.
fn may_move(here: &[&Location], process: usize) -> bool {
    here[process].committed || !here.iter().any(|location| location.committed)
}

/// Every way in which the parties of a `sync` can move together from the locations `here`.
fn joint_moves<'a>(here: &[&'a Location], parties: &[Party]) -> Result<Vec<Vec<Move<'a>>>> {
    let mut allowed = false;
    for party in parties {
        if offers(here, party).next().is_some() {
            allowed = allowed || may_move(here, party.process);
        } else if !party.weak {
            return Ok(Vec::new());
        }
    }
    if !allowed {
        return Ok(Vec::new());
    }

    let mut choices: Vec<Vec<Move>> = Vec::new();
    for party in parties {
        let moves: Vec<Move> = offers(here, party).collect();
        if !moves.is_empty() {
            choices.push(moves);
        }
    }
    combinations(&choices)
}

/// The moves with which a party can take part.
fn offers<'a>(here: &[&'a Location], party: &Party) -> impl Iterator<Item = Move<'a>> {
    let process = party.process;
    let edges = here[process].edges.iter();
    edges
        .filter(|edge| edge.event == party.event && !(party.weak && is_never_enabled(edge)))
        .map(move |edge| Move { process, edge })
}

/// For an edge with a constant guard. A weak party that has only such edges is left out, and
/// blocks nobody.
fn is_never_enabled(edge: &Edge) -> bool {
    guard::evaluate(&edge.guard, &[], &mut Vec::new()) == Ok(false)
}

/// The names of the visible events, as in `a|b`, or `tau` if there are none.
fn action_name(automata: &Automata, events: &BTreeSet<usize>) -> Rc<str> {
    let mut visible: Vec<&str> = events
        .iter()
        .map(|&event| &automata.events[event])
        .filter(|event| !event.hidden)
        .map(|event| event.name.as_str())
        .collect();
    if visible.is_empty() {
        return "tau".into();
    }
    visible.sort_unstable();
    visible.join("|").into()
}

/// Every way to pick one item from each choice. The last choice varies fastest.
fn combinations<T: Copy>(choices: &[Vec<T>]) -> Result<Vec<Vec<T>>> {
    let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
    if count > SORT_VALUES {
        let limit = grouped(SORT_VALUES);
        return Err(Error::limit(format!(
            "the processes combine in more than the limit of {limit} ways at once"
        )));
    }

    let mut picks = vec![Vec::new()];
    for choice in choices {
        let mut longer = Vec::new();
        for earlier in &picks {
            for &item in choice {
                longer.push([earlier.as_slice(), &[item]].concat());
            }
        }
        picks = longer;
    }
    Ok(picks)
}
