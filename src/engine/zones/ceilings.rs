//! The constants that each clock can still be compared with, for each location (Behrmann et al., 2003).
//!
//! With diagonal guards those bounds are unsound (Bouyer, 2003). Then all clocks get one ceiling that
//! also covers what a diagonal becomes after a reset, and zones are split along the diagonals.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::limits::{CLOCK_CONSTANT, DIAGONALS};
use crate::base::{Error, Result, deep};
use crate::lang::timed::automata::{Automata, Edge};
use crate::lang::timed::clocks::{Bound, Constraint};
use crate::lang::timed::code::{Atom, Command, Form, Statement, Term};

type Local = BTreeMap<usize, [i64; 2]>;

pub(super) struct Analysis {
    /// For each location of each process, the clocks that matter there.
    locals: Vec<Vec<Local>>,
    /// What every location starts from.
    floor: Vec<[i64; 2]>,
    pub diagonals: Vec<Constraint>,
}

fn raise(local: &mut Local, clock: usize, ceilings: [i64; 2]) -> bool {
    let known = local.entry(clock).or_insert([-1; 2]);
    let raised = [0, 1].map(|side| known[side].max(ceilings[side]));
    std::mem::replace(known, raised) != raised
}

fn range(term: &Term) -> [i64; 2] {
    term.range()
        .map(|value| value.clamp(-CLOCK_CONSTANT, CLOCK_CONSTANT))
}

fn always_resets(edge: &Edge, clock: usize) -> bool {
    let is_clock = |cell: &Term| {
        matches!(cell.kind(), Form::Cell(variable, _) if variable.is_clock)
            && cell.clocks() == (clock..clock + 1)
    };
    edge.effect
        .iter()
        .any(|statement| matches!(statement.kind(), Command::Assign(cell, _) if is_clock(cell)))
}

fn greatest_reset(statements: &[Statement]) -> i64 {
    let of = |statement: &Statement| match statement.kind() {
        Command::Assign(cell, value) if cell.has_clock() => range(value)[1],
        Command::If(_, yes, no) => deep(|| greatest_reset(yes).max(greatest_reset(no))),
        Command::While(_, body) => deep(|| greatest_reset(body)),
        _ => 0,
    };
    statements.iter().map(of).fold(0, i64::max)
}

impl Analysis {
    pub fn of(network: &Automata) -> Result<Analysis> {
        let (mut diagonals, mut greatest, mut locals) = (BTreeSet::new(), 0, Vec::new());
        for process in &network.processes {
            let mut table = vec![Local::new(); process.locations.len()];
            for (location, local) in process.locations.iter().zip(&mut table) {
                for atom in location
                    .invariant
                    .iter()
                    .chain(location.edges.iter().flat_map(|edge| &edge.guard))
                {
                    let Atom::Clocks {
                        plus,
                        minus,
                        bound,
                        strict,
                    } = atom
                    else {
                        continue;
                    };
                    let ([low, high], [plus, minus]) = (
                        range(bound),
                        [plus, minus].map(|cell| cell.as_ref().map_or(0..0, Term::clocks)),
                    );
                    plus.clone()
                        .for_each(|clock| _ = raise(local, clock, [-1, high]));
                    minus
                        .clone()
                        .for_each(|clock| _ = raise(local, clock, [-low, -1]));
                    greatest = greatest.max(high).max(-low);
                    for (plus, minus) in plus
                        .flat_map(|plus| minus.clone().map(move |minus| (plus, minus)))
                        .filter(|(a, b)| a != b)
                    {
                        let all = (low..=high).take(DIAGONALS + 1).map(|c| Constraint {
                            plus,
                            minus,
                            bound: Bound::new(c, *strict),
                        });
                        diagonals.extend(all.map(|diagonal| diagonal.min(diagonal.negated())));
                        if diagonals.len() > DIAGONALS {
                            let error = Error::limit(format!(
                                "the guards make more than the limit of {DIAGONALS} diagonal constraints"
                            ));
                            return Err(error.at(network.source.place(location.span)));
                        }
                    }
                }
            }
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for (source, edge) in process
                    .locations
                    .iter()
                    .enumerate()
                    .rev()
                    .flat_map(|(n, l)| l.edges.iter().map(move |edge| (n, edge)))
                {
                    for (clock, ceilings) in table[edge.target]
                        .clone()
                        .into_iter()
                        .filter(|&(clock, _)| !always_resets(edge, clock))
                    {
                        changed |= raise(&mut table[source], clock, ceilings);
                    }
                }
            }
            locals.push(table);
        }
        let reset = network
            .locations()
            .flat_map(|location| &location.edges)
            .map(|edge| greatest_reset(&edge.effect))
            .fold(0, i64::max);
        let floor = vec![
            [if diagonals.is_empty() {
                -1
            } else {
                greatest + reset
            }; 2];
            network.dimension()
        ];
        Ok(Analysis {
            locals,
            floor,
            diagonals: diagonals.into_iter().collect(),
        })
    }

    pub fn ceilings(&self, locations: &[i32]) -> Vec<[i64; 2]> {
        let mut all = self.floor.clone();
        for (&clock, ceilings) in self
            .locals
            .iter()
            .zip(locations)
            .flat_map(|(table, &location)| &table[location as usize])
        {
            all[clock] = [0, 1].map(|side| all[clock][side].max(ceilings[side]));
        }
        all
    }
}
