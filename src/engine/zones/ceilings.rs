//! The constants that each clock can still be compared with, for each location (Behrmann et al.,
//! 2003).
//!
//! A location's ceilings cover its invariant, the guards of its edges, and the ceilings of each
//! edge's target for the clocks that the edge may leave alone. They are the least that do.
//!
//! With diagonal guards those bounds are unsound (Bouyer, 2003). Then all clocks get one ceiling
//! that also covers what a diagonal becomes after a reset, and zones are split along the diagonals.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::zone::Ceiling;
use crate::base::limits::{CLOCK_CONSTANT, DIAGONALS};
use crate::base::{Error, Result, deep};
use crate::lang::timed::automata::{Automata, Edge, Location, Process};
use crate::lang::timed::clocks::{Bound, Constraint};
use crate::lang::timed::guard::{Atom, ClockAtom};
use crate::lang::timed::statement::{Statement, StatementKind};
use crate::lang::timed::term::{Interval, Term};

/// The clocks that matter in one location, with their ceilings.
type LocalCeilings = BTreeMap<usize, Ceiling>;

/// What the guards and invariants of a network can tell apart.
pub(super) struct GuardAnalysis {
    /// For each location of each process.
    local: Vec<Vec<LocalCeilings>>,
    /// For each clock, the ceiling that it has everywhere.
    global: Vec<Ceiling>,
    /// Of a diagonal and its negation, only one is here.
    pub diagonals: Vec<Constraint>,
}

impl GuardAnalysis {
    pub fn of(automata: &Automata) -> Result<GuardAnalysis> {
        let diagonals = diagonals(automata)?;
        let global = if diagonals.is_empty() {
            Ceiling::NONE
        } else {
            diagonal_ceiling(automata)
        };
        Ok(GuardAnalysis {
            local: automata.processes.iter().map(local_ceilings).collect(),
            global: vec![global; automata.dimension()],
            diagonals,
        })
    }

    /// The ceiling of each clock when the processes are in these locations.
    pub fn ceilings(&self, locations: &[i32]) -> Vec<Ceiling> {
        let mut ceilings = self.global.clone();
        for (process, &location) in self.local.iter().zip(locations) {
            for (&clock, &ceiling) in &process[location as usize] {
                ceilings[clock] = ceilings[clock].join(ceiling);
            }
        }
        ceilings
    }
}

/// The ceilings of each location of a process.
fn local_ceilings(process: &Process) -> Vec<LocalCeilings> {
    let mut table: Vec<LocalCeilings> = process.locations.iter().map(own_ceilings).collect();

    let mut changed = true;
    while changed {
        changed = false;
        for (source, location) in process.locations.iter().enumerate().rev() {
            for edge in &location.edges {
                for (clock, ceiling) in table[edge.target].clone() {
                    if !always_resets(edge, clock) {
                        changed |= raise(&mut table[source], clock, ceiling);
                    }
                }
            }
        }
    }
    table
}

/// The ceilings that a location's invariant and guards need.
fn own_ceilings(location: &Location) -> LocalCeilings {
    let mut local = LocalCeilings::new();
    for atom in clock_atoms(location) {
        let constants = constants(&atom.bound);
        for clock in possible_clocks(&atom.plus) {
            let upper = constants.high;
            raise(&mut local, clock, Ceiling { lower: -1, upper });
        }
        for clock in possible_clocks(&atom.minus) {
            let lower = -constants.low;
            raise(&mut local, clock, Ceiling { lower, upper: -1 });
        }
    }
    local
}

/// Makes a clock's ceiling cover `ceiling`, and tells whether that changed it.
fn raise(local: &mut LocalCeilings, clock: usize, ceiling: Ceiling) -> bool {
    let known = local.entry(clock).or_insert(Ceiling::NONE);
    let before = *known;
    *known = before.join(ceiling);
    *known != before
}

/// Whether the edge resets the clock, whatever the integers hold.
fn always_resets(edge: &Edge, clock: usize) -> bool {
    edge.effect.iter().any(|statement| match statement.kind() {
        StatementKind::Assign(cell, _) => cell.possible_clocks() == (clock..clock + 1),
        _ => false,
    })
}

/// Every constraint between two clocks that a guard or an invariant may come down to.
fn diagonals(automata: &Automata) -> Result<Vec<Constraint>> {
    let mut diagonals = BTreeSet::new();
    for location in automata.locations() {
        for diagonal in clock_atoms(location).flat_map(diagonals_of) {
            diagonals.insert(diagonal.min(diagonal.negated()));
            if diagonals.len() > DIAGONALS {
                let error = Error::limit(format!(
                    "the guards make more than the limit of {DIAGONALS} diagonal constraints"
                ));
                return Err(error.at(automata.source.place(location.span)));
            }
        }
    }
    Ok(diagonals.into_iter().collect())
}

/// Those of one atom, lazily, since there may be far too many.
fn diagonals_of(atom: &ClockAtom) -> impl Iterator<Item = Constraint> {
    let Interval { low, high } = constants(&atom.bound);
    let pairs = possible_clocks(&atom.plus)
        .flat_map(|plus| possible_clocks(&atom.minus).map(move |minus| (plus, minus)))
        .filter(|(plus, minus)| plus != minus);
    pairs.flat_map(move |(plus, minus)| {
        let bounds = (low..=high).map(|constant| Bound::new(constant, atom.strict));
        bounds.map(move |bound| Constraint::new(plus, minus, bound))
    })
}

/// One ceiling for all clocks. After `y = r`, the diagonal `x - y < c` compares `x` with `c + r`.
fn diagonal_ceiling(automata: &Automata) -> Ceiling {
    let mut constant = 0;
    for atom in automata.locations().flat_map(clock_atoms) {
        let Interval { low, high } = constants(&atom.bound);
        constant = constant.max(high).max(-low);
    }

    let resets = automata.edges().map(|edge| greatest_reset(&edge.effect));
    Ceiling::both(constant + resets.max().unwrap_or(0))
}

/// The greatest value that the statements may give a clock, and at least zero.
fn greatest_reset(statements: &[Statement]) -> i64 {
    let mut greatest = 0;
    for statement in statements {
        let value = match statement.kind() {
            StatementKind::Assign(cell, value) if cell.has_clock() => constants(value).high,
            StatementKind::Assign(..) | StatementKind::Declare(..) => 0,
            StatementKind::If(_, yes, no) => deep(|| greatest_reset(yes).max(greatest_reset(no))),
            StatementKind::While(_, body) => deep(|| greatest_reset(body)),
        };
        greatest = greatest.max(value);
    }
    greatest
}

/// The bounds on clocks in a location's invariant and in the guards of its edges.
fn clock_atoms(location: &Location) -> impl Iterator<Item = &ClockAtom> {
    let guards = location.edges.iter().flat_map(|edge| &edge.guard);
    let atoms = location.invariant.iter().chain(guards);
    atoms.filter_map(|atom| match atom {
        Atom::Clocks(atom) => Some(atom),
        Atom::Integer(_) => None,
    })
}

/// The clocks that one side of an atom may be, not counting clock 0.
fn possible_clocks(cell: &Option<Term>) -> Range<usize> {
    cell.as_ref().map_or(0..0, Term::possible_clocks)
}

/// The values of `term` that a clock may be compared with or set to.
fn constants(term: &Term) -> Interval {
    let Interval { low, high } = term.range();
    Interval::new(
        low.clamp(-CLOCK_CONSTANT, CLOCK_CONSTANT),
        high.clamp(-CLOCK_CONSTANT, CLOCK_CONSTANT),
    )
}
