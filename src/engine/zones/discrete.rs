//! The discrete part of a network: its locations and integers, with the jumps between them.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::ceilings::Analysis;
use crate::base::interner::Interner;
use crate::base::limits::SORT_VALUES;
use crate::base::{Error, Result, grouped};
use crate::lang::timed::automata::{Automata, Edge, Location};
use crate::lang::timed::clocks::{Constraint, Reset};
use crate::lang::timed::code::{run, test};

/// A value for each process's location and each integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PlaceId(pub u32);

impl PlaceId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone)]
pub(super) struct Jump {
    pub action: Rc<str>,
    pub guard: Vec<Constraint>,
    pub resets: Vec<Reset>,
    /// An error counts only if the clocks can meet the guard.
    pub target: Result<PlaceId>,
}

/// What a search over zones needs to know.
pub(super) trait Automaton {
    fn dimension(&self) -> usize;

    fn invariant(&self, place: PlaceId) -> &[Constraint];

    /// Whether no time can pass.
    fn is_frozen(&self, place: PlaceId) -> bool;

    fn jumps(&mut self, place: PlaceId) -> Result<Rc<[Jump]>>;

    fn ceilings(&self, place: PlaceId) -> Vec<[i64; 2]>;

    /// Every constraint between two clocks that may be tested.
    fn diagonals(&self) -> &[Constraint];
}

pub(super) struct Places<'a> {
    pub network: &'a Automata,
    analysis: Analysis,
    /// The locations, then the integers.
    vectors: Interner<Vec<i32>>,
    invariants: Vec<Vec<Constraint>>,
    jumps: Vec<Option<Rc<[Jump]>>>,
    /// For each process, whether each event is in a `sync`.
    synchronous: Vec<Vec<bool>>,
    actions: rustc_hash::FxHashMap<BTreeSet<usize>, Rc<str>>,
}

impl<'a> Places<'a> {
    pub fn new(network: &'a Automata) -> Result<Self> {
        let mut synchronous = vec![vec![false; network.events.len()]; network.processes.len()];
        network
            .synchronisations
            .iter()
            .flatten()
            .for_each(|party| synchronous[party.process][party.event] = true);
        let (vectors, invariants, jumps, actions) = Default::default();
        Ok(Places {
            network,
            analysis: Analysis::of(network)?,
            vectors,
            invariants,
            jumps,
            synchronous,
            actions,
        })
    }

    fn locations(&self, vector: &[i32]) -> impl Iterator<Item = &'a Location> + Clone {
        self.network
            .processes
            .iter()
            .zip(vector)
            .map(|(process, &location)| &process.locations[location as usize])
    }

    /// In order, without repeats.
    pub fn labels(&self, place: PlaceId) -> BTreeSet<&'a str> {
        self.locations(&self.vectors[place.0])
            .flat_map(|location| &location.labels)
            .map(String::as_str)
            .collect()
    }

    /// Whether time can pass without bound: nothing is urgent, and no invariant bounds a clock from above.
    pub fn lets_time_diverge(&self, place: PlaceId) -> bool {
        let is_bounded = self
            .invariant(place)
            .iter()
            .any(|bound| bound.plus != 0 && bound.minus == 0);
        !is_bounded && !self.is_frozen(place)
    }

    pub fn name(&self, place: PlaceId) -> String {
        let (vector, network) = (&self.vectors[place.0], self.network);
        let mut words = vec![
            Vec::from_iter(
                self.locations(vector)
                    .map(|location| location.name.as_str()),
            )
            .join(","),
        ];
        for variable in network
            .variables
            .values()
            .filter(|variable| !variable.is_clock)
        {
            let values = &vector[network.processes.len() + variable.base..][..variable.size];
            words.push(if let [one] = values {
                format!("{}={one}", variable.name)
            } else {
                format!("{}={values:?}", variable.name)
            });
        }
        words.join(" ")
    }

    /// `None` if the integers break an invariant.
    fn enter(&mut self, vector: Vec<i32>) -> Result<Option<PlaceId>> {
        if let Some(known) = self.vectors.find(&vector) {
            return Ok(Some(PlaceId(known)));
        }
        let mut invariant = Vec::new();
        for location in self.locations(&vector) {
            let fault = |fault| {
                self.network.source.error(
                    location.span,
                    format!("the invariant of this location fails to evaluate: {fault}"),
                )
            };
            if !test(
                &location.invariant,
                &vector[self.network.processes.len()..],
                &mut invariant,
            )
            .map_err(fault)?
            {
                return Ok(None);
            }
        }
        self.invariants.push(invariant);
        self.jumps.push(None);
        Ok(Some(PlaceId(self.vectors.intern(vector))))
    }

    /// Those whose invariants hold with all clocks at zero.
    pub fn initial(&mut self) -> Result<Vec<PlaceId>> {
        let choices = self.network.processes.iter().map(|process| {
            (0..)
                .zip(&process.locations)
                .filter(|(_, l)| l.initial)
                .map(|(n, _)| n)
                .collect()
        });
        let mut places = Vec::new();
        for locations in combinations(choices.collect())? {
            places.extend(self.enter([&locations[..], &self.network.integers].concat())?);
        }
        places.retain(|&place| {
            super::zone::Zone::origin(self.dimension())
                .restrict(self.invariant(place).iter().copied())
                .is_some()
        });
        let none = || {
            Error::input(format!(
                "{} has no initial state: an invariant fails at the start",
                self.network.source.name
            ))
        };
        if places.is_empty() {
            Err(none())
        } else {
            Ok(places)
        }
    }

    /// The jump that takes these edges of these processes together, if the integers allow it.
    fn jump(&mut self, before: &[i32], edges: &[(usize, &Edge)]) -> Option<Jump> {
        let (network, count) = (self.network, self.network.processes.len());
        let fault = |edge: &Edge, fault| {
            network.source.error(
                edge.span,
                format!(
                    "the edge {} goes wrong: {fault}",
                    &network.source.slice(edge.span)[4..].trim_start_matches([':', ' '])
                ),
            )
        };
        let (mut guard, mut resets) = (Vec::new(), Vec::new());
        let mut target = || -> Result<Option<PlaceId>> {
            for (_, edge) in edges {
                if !test(&edge.guard, &before[count..], &mut guard)
                    .map_err(|why| fault(edge, why))?
                {
                    return Ok(None);
                }
            }
            let (mut after, mut integers) = (before[..count].to_vec(), before[count..].to_vec());
            for &(process, edge) in edges {
                after[process] = edge.target as i32;
                run(&edge.effect, &mut integers, &mut resets, &mut 0)
                    .map_err(|why| fault(edge, why))?;
            }
            after.extend(&integers[..network.integers.len()]);
            self.enter(after)
        };
        let target = target().transpose()?;
        let action = self
            .actions
            .entry(edges.iter().map(|(_, edge)| edge.event).collect())
            .or_insert_with_key(|events| {
                let visible = BTreeSet::from_iter(
                    events
                        .iter()
                        .map(|&event| &network.events[event])
                        .filter(|event| !event.1)
                        .map(|event| event.0.as_str()),
                );
                if visible.is_empty() {
                    "tau".into()
                } else {
                    Vec::from_iter(visible).join("|").into()
                }
            });
        Some(Jump {
            action: action.clone(),
            guard,
            resets,
            target,
        })
    }
}

/// For an edge with a constant guard. A weak party that has only such edges is left out, and blocks nobody.
fn is_never_enabled(edge: &Edge) -> bool {
    test(&edge.guard, &[], &mut Vec::new()) == Ok(false)
}

fn combinations<T: Clone>(choices: Vec<Vec<T>>) -> Result<Vec<Vec<T>>> {
    if choices.iter().fold(1usize, |product, choice| {
        product.saturating_mul(choice.len())
    }) > SORT_VALUES
    {
        return Err(Error::limit(format!(
            "the processes combine in more than the limit of {} ways at once",
            grouped(SORT_VALUES)
        )));
    }
    let longer = |all: Vec<Vec<T>>, choice: &Vec<T>| {
        all.iter()
            .flat_map(|first| {
                choice
                    .iter()
                    .map(|last| [&first[..], std::slice::from_ref(last)].concat())
            })
            .collect()
    };
    Ok(choices.iter().fold(vec![Vec::new()], longer))
}

impl Automaton for Places<'_> {
    fn dimension(&self) -> usize {
        self.network.dimension()
    }

    fn invariant(&self, place: PlaceId) -> &[Constraint] {
        &self.invariants[place.index()]
    }

    fn is_frozen(&self, place: PlaceId) -> bool {
        self.locations(&self.vectors[place.0])
            .any(|location| location.urgent || location.committed)
    }

    fn jumps(&mut self, place: PlaceId) -> Result<Rc<[Jump]>> {
        if let Some(known) = &self.jumps[place.index()] {
            return Ok(known.clone());
        }
        let (vector, mut jumps) = (self.vectors[place.0].clone(), Vec::new());
        let here: Vec<&Location> = self.locations(&vector).collect();
        let may_move = |process: usize| {
            here[process].committed || !here.iter().any(|location| location.committed)
        };
        for (process, edge) in (0..here.len())
            .filter(|&p| may_move(p))
            .flat_map(|p| here[p].edges.iter().map(move |edge| (p, edge)))
        {
            if !self.synchronous[process][edge.event] {
                jumps.extend(self.jump(&vector, &[(process, edge)]));
            }
        }
        for parties in &self.network.synchronisations {
            let edges = |party: &crate::lang::timed::automata::Party| {
                let (process, event, weak) = (party.process, party.event, party.weak);
                here[process]
                    .edges
                    .iter()
                    .filter(move |edge| edge.event == event && !(weak && is_never_enabled(edge)))
                    .map(move |edge| (process, edge))
            };
            let able = || parties.iter().filter(|party| edges(party).next().is_some());
            if parties
                .iter()
                .all(|party| party.weak || edges(party).next().is_some())
                && able().any(|party| may_move(party.process))
            {
                for together in combinations(able().map(|party| edges(party).collect()).collect())?
                {
                    jumps.extend(self.jump(&vector, &together));
                }
            }
        }
        Ok(self.jumps[place.index()].insert(jumps.into()).clone())
    }

    fn ceilings(&self, place: PlaceId) -> Vec<[i64; 2]> {
        self.analysis.ceilings(&self.vectors[place.0])
    }

    fn diagonals(&self) -> &[Constraint] {
        &self.analysis.diagonals
    }
}
