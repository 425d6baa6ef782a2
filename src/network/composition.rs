//! The static structure of a process, compiled once: a tree of compositions and filters over components.
//!
//! A state is a vector of the components' local states, packed into words. Its steps come from one pass
//! over the tree, with tables for the filters, and no term is rewritten.

use crate::base::interner::Interner;
use crate::base::{Result, deep};
use crate::lang::ccs::semantics::Semantics;
use crate::lang::ccs::term::{Action, FilterId, Term, TermId, Tightness};

enum Shape {
    Component(usize),
    Parallel(Vec<Shape>),
    /// The number is a place in `Network::tables`.
    Synchronised(Box<[Shape; 2]>, usize),
    Filtered(Box<Shape>, usize),
}

/// Where a component's local state lies in a packed vector.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Field {
    word: usize,
    shift: u32,
    width: u32,
}

impl Field {
    #[inline]
    pub fn get(self, vector: &[u64]) -> u32 {
        (vector[self.word] >> self.shift & ((1 << self.width) - 1)) as u32
    }

    /// Sets the field to `local` if it was zero; in general, flips those bits.
    #[inline]
    pub fn flip(self, vector: &mut [u64], local: u32) {
        vector[self.word] ^= u64::from(local) << self.shift;
    }
}

#[derive(Default)]
struct Component {
    locals: Interner<TermId>,
    /// For each local state that some state has reached, its steps.
    steps: Vec<Option<Vec<(Action, u32)>>>,
    expanded: usize,
}

pub(super) struct Network {
    pub semantics: Semantics,
    shape: Shape,
    components: Vec<Component>,
    /// Each filter, and what it makes of each action.
    tables: Vec<(FilterId, Vec<Option<Action>>)>,
    pub fields: Vec<Field>,
    pub words: usize,
}

/// A step of part of the network: its action, and a number in `Scratch::changes`.
type Offer = (Action, u32);

#[derive(Clone, Copy)]
enum Change {
    /// The bits of a component's field that flip.
    One(Field, u32),
    Both(u32, u32),
}

#[derive(Default)]
pub(super) struct Scratch {
    offers: Vec<Offer>,
    changes: Vec<Change>,
    /// Where the offers of each operand of the open compositions start.
    bounds: Vec<usize>,
}

impl Scratch {
    fn joint(&mut self, action: Action, first: u32, second: u32) {
        self.offers.push((action, self.changes.len() as u32));
        self.changes.push(Change::Both(first, second));
    }

    fn apply(&self, mut change: u32, vector: &mut [u64]) {
        loop {
            match self.changes[change as usize] {
                Change::One(field, bits) => return field.flip(vector, bits),
                Change::Both(first, second) => {
                    self.apply(second, vector);
                    change = first;
                }
            }
        }
    }
}

/// Below this depth of static structure a process is one component, so that walks over the tree need little stack.
const DEEPEST: u32 = 200;

fn compile(
    semantics: &mut Semantics,
    id: TermId,
    depth: u32,
    leaves: &mut Vec<TermId>,
    filters: &mut Interner<FilterId>,
) -> Result<Shape> {
    let mut part =
        |semantics: &mut Semantics, id| deep(|| compile(semantics, id, depth + 1, leaves, filters));
    let term = if depth < DEEPEST {
        semantics.terms.get(id).clone()
    } else {
        Term::Fault(0)
    };
    Ok(match term {
        Term::Parallel(parts) => Shape::Parallel(
            parts
                .iter()
                .map(|&id| part(semantics, id))
                .collect::<Result<_>>()?,
        ),
        Term::Synchronised(left, shared, right) => Shape::Synchronised(
            Box::new([part(semantics, left)?, part(semantics, right)?]),
            filters.intern(shared) as usize,
        ),
        Term::Filtered(body, filter) => Shape::Filtered(
            Box::new(part(semantics, body)?),
            filters.intern(filter) as usize,
        ),
        Term::Constant(call) if is_static(semantics, id)? && leaves.len() < 100_000 => semantics
            .unfold(id, call, |semantics, body| {
                compile(semantics, body, depth + 1, leaves, filters)
            })?,
        _ => {
            leaves.push(id);
            Shape::Component(leaves.len() - 1)
        }
    })
}

/// Whether it is a composition, perhaps under filters, or another name for some process.
fn is_static(semantics: &mut Semantics, id: TermId) -> Result<bool> {
    let Term::Constant(call) = *semantics.terms.get(id) else {
        return Ok(false);
    };
    semantics.unfold(id, call, |semantics, body| {
        let inner = if let Term::Filtered(inner, _) = *semantics.terms.get(body) {
            inner
        } else {
            body
        };
        Ok(matches!(
            semantics.terms.get(inner),
            Term::Parallel(_) | Term::Synchronised(..) | Term::Constant(_)
        ))
    })
}

impl Network {
    /// Its initial state is the vector of zeros.
    pub fn new(mut semantics: Semantics, start: TermId) -> Result<Network> {
        let (mut leaves, mut filters) = (Vec::new(), Interner::default());
        let shape = compile(&mut semantics, start, 0, &mut leaves, &mut filters)?;
        let component = |&leaf: &TermId| {
            let mut component = Component {
                steps: vec![None],
                ..Component::default()
            };
            component.locals.intern(leaf);
            component
        };
        let components = leaves.iter().map(component).collect();
        let tables = filters
            .values()
            .iter()
            .map(|&filter| (filter, Vec::new()))
            .collect();
        let mut network = Network {
            semantics,
            shape,
            components,
            tables,
            fields: Vec::new(),
            words: 0,
        };
        network.lay_out();
        Ok(network)
    }

    /// Gives each component a field wide enough for the local states known so far.
    pub fn lay_out(&mut self) {
        let (mut word, mut shift) = (0, 0);
        let field = |component: &Component| {
            let width = component
                .locals
                .len()
                .next_power_of_two()
                .trailing_zeros()
                .next_multiple_of(4)
                .max(4);
            (word, shift) = if shift + width > 64 {
                (word + 1, width)
            } else {
                (word, shift + width)
            };
            Field {
                word,
                shift: shift - width,
                width,
            }
        };
        self.fields = self.components.iter().map(field).collect();
        self.words = word + 1;
    }

    /// Works out the steps of the local states in `vectors`. `lay_out` must follow.
    pub fn prepare(&mut self, vectors: &[u64]) -> Result<()> {
        for (component, field) in self.components.iter_mut().zip(&self.fields) {
            for vector in vectors.chunks(self.words) {
                if component.expanded == component.locals.len() {
                    break;
                }
                let local = field.get(vector);
                if component.steps[local as usize].is_none() {
                    let steps = self.semantics.steps(component.locals[local])?.into_iter();
                    component.steps[local as usize] = Some(
                        steps
                            .map(|(a, next)| (a, component.locals.intern(next)))
                            .collect(),
                    );
                    component.steps.resize(component.locals.len(), None);
                    component.expanded += 1;
                }
            }
        }
        let terms = &mut self.semantics.terms;
        while let Some((filter, table)) = self
            .tables
            .iter_mut()
            .find(|(_, table)| table.len() < terms.action_count())
        {
            table.extend(
                (table.len()..terms.action_count())
                    .map(|action| terms.pass(*filter, Action(action as u32))),
            );
        }
        Ok(())
    }

    /// Appends to `actions` each step's action, and to `targets` its vector. The state must be prepared.
    pub fn successors(
        &self,
        vector: &[u64],
        scratch: &mut Scratch,
        actions: &mut Vec<Action>,
        targets: &mut Vec<u64>,
    ) {
        scratch.offers.clear();
        scratch.changes.clear();
        self.offer(&self.shape, vector, scratch);
        for &(action, change) in &scratch.offers {
            let start = targets.len();
            actions.push(action);
            targets.extend(vector.iter().copied());
            scratch.apply(change, &mut targets[start..]);
        }
    }

    #[inline(always)]
    fn offer_own(&self, component: usize, vector: &[u64], scratch: &mut Scratch) {
        let field = self.fields[component];
        let local = field.get(vector);
        for &(action, next) in self.components[component].steps[local as usize]
            .as_deref()
            .unwrap_or_default()
        {
            scratch.offers.push((action, scratch.changes.len() as u32));
            scratch.changes.push(Change::One(field, local ^ next));
        }
    }

    fn offer(&self, shape: &Shape, vector: &[u64], scratch: &mut Scratch) {
        let start = scratch.offers.len();
        match shape {
            Shape::Component(number) => self.offer_own(*number, vector, scratch),
            Shape::Filtered(body, table) => {
                self.offer(body, vector, scratch);
                self.keep(start, scratch, |action| {
                    self.tables[*table].1[action.0 as usize]
                });
            }
            Shape::Parallel(parts) => {
                let base = scratch.bounds.len();
                for part in parts {
                    scratch.bounds.push(scratch.offers.len());
                    match part {
                        Shape::Component(number) => self.offer_own(*number, vector, scratch),
                        _ => self.offer(part, vector, scratch),
                    }
                }
                scratch.bounds.push(scratch.offers.len());
                // A bit for each action offered further left spares most searches for a partner.
                let mut offered = 0u64;
                for bound in base..scratch.bounds.len() - 1 {
                    let own = scratch.bounds[bound]..scratch.bounds[bound + 1];
                    for index in own.clone() {
                        let (action, change) = scratch.offers[index];
                        for other in (start..own.start)
                            .take_while(|_| offered >> (action.partner().0 % 64) & 1 == 1)
                        {
                            if scratch.offers[other].0 == action.partner() {
                                scratch.joint(Action::TAU, scratch.offers[other].1, change);
                            }
                        }
                        offered |= 1 << (action.0 % 64);
                    }
                }
                scratch.bounds.truncate(base);
            }
            Shape::Synchronised(sides, table) => {
                let alone = |action: Action| self.tables[*table].1[action.0 as usize];
                self.offer(&sides[0], vector, scratch);
                let middle = scratch.offers.len();
                self.offer(&sides[1], vector, scratch);
                let end = scratch.offers.len();
                for (left, right) in
                    (start..middle).flat_map(|left| (middle..end).map(move |right| (left, right)))
                {
                    let ((action, first), (other, second)) =
                        (scratch.offers[left], scratch.offers[right]);
                    if action == other && alone(action).is_none() {
                        scratch.joint(action, first, second);
                    }
                }
                let mut index = start..;
                self.keep(start, scratch, |action| {
                    if index.next() < Some(end) {
                        alone(action)
                    } else {
                        Some(action)
                    }
                });
            }
        }
    }

    #[inline]
    fn keep(
        &self,
        start: usize,
        scratch: &mut Scratch,
        mut pass: impl FnMut(Action) -> Option<Action>,
    ) {
        let mut kept = start;
        for index in start..scratch.offers.len() {
            let (action, change) = scratch.offers[index];
            if let Some(action) = pass(action) {
                scratch.offers[kept] = (action, change);
                kept += 1;
            }
        }
        scratch.offers.truncate(kept);
    }

    /// The numbers of the propositions of a prepared state.
    pub fn propositions(&self, vector: &[u64]) -> impl Iterator<Item = u32> {
        let terms = self
            .components
            .iter()
            .zip(&self.fields)
            .map(|(component, field)| component.locals[field.get(vector)]);
        terms.flat_map(|term| self.semantics.propositions(term).iter().copied())
    }

    pub fn name(&self, vector: &[u64]) -> String {
        let mut text = String::new();
        self.print(&self.shape, vector, Tightness::Sum, &mut text);
        text
    }

    fn print(&self, shape: &Shape, vector: &[u64], least: Tightness, text: &mut String) {
        let terms = &self.semantics.terms;
        let (parts, bar) = match shape {
            Shape::Component(number) => {
                return terms.print(
                    self.components[*number].locals[self.fields[*number].get(vector)],
                    least,
                    text,
                );
            }
            Shape::Filtered(body, table) => {
                self.print(body, vector, Tightness::Postfix, text);
                return text.push_str(&terms.filter_text(self.tables[*table].0));
            }
            Shape::Parallel(parts) => (&parts[..], " | ".into()),
            Shape::Synchronised(sides, table) => {
                (&sides[..], terms.bar_text(self.tables[*table].0))
            }
        };
        text.extend((least > Tightness::Parallel).then_some('('));
        for (index, part) in parts.iter().enumerate() {
            text.push_str(if index > 0 { &bar } else { "" });
            self.print(part, vector, Tightness::Prefix, text);
        }
        text.extend((least > Tightness::Parallel).then_some(')'));
    }
}
