//! Expressions that have been type checked: each name is resolved, and each part has its sort.
//!
//! Widening leaves no trace. A `Pos` that is used as an `Int` is the same value, and so is an
//! `FSet` that is used as a `Set`.

use num_bigint::BigInt;

use super::sort::Sort;
use crate::base::Span;
use crate::data::builtin::Builtin;

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub kind: TermKind,
    pub sort: Sort,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum TermKind {
    Variable(Slot),
    Bool(bool),
    Number(BigInt),
    /// A declared constant, or a declared function as a value.
    Function(FunctionId),
    /// A function with its arguments, of which there is at least one.
    Apply(Box<Term>, Vec<Term>),
    /// With all its operands. One that is used as a value is written as a lambda.
    Builtin(Builtin, Vec<Term>),
    /// The function, the key and the value.
    Update(Box<[Term; 3]>),
    List(Vec<Term>),
    Set(Vec<Term>),
    /// Each element with its count.
    Bag(Vec<[Term; 2]>),
    Binder(Binding, Vec<Variable>, Box<Term>),
    /// The bindings, which do not see each other, and then the body.
    Where(Vec<(Variable, Term)>, Box<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binding {
    Forall,
    Exists,
    Lambda,
    /// `{x: D | truth}`, with one variable.
    Set,
    /// `{x: D | count}`, with one variable.
    Bag,
}

/// Where a variable's value lies in its frame.
///
/// An equation, a process or an expression of a formula has one frame, in which every variable
/// that it declares, at any depth, has a slot of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot(pub u32);

impl Slot {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub sort: Sort,
    pub slot: Slot,
    pub span: Span,
}

/// A place among the functions of a theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FunctionId(pub u32);

impl FunctionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Term {
    /// The terms directly below this one, in the order written.
    pub fn children(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Variable(_)
            | TermKind::Bool(_)
            | TermKind::Number(_)
            | TermKind::Function(_) => Vec::new(),
            TermKind::Apply(function, arguments) => {
                [&**function].into_iter().chain(arguments).collect()
            }
            TermKind::Builtin(_, items) | TermKind::List(items) | TermKind::Set(items) => {
                items.iter().collect()
            }
            TermKind::Update(parts) => parts.iter().collect(),
            TermKind::Bag(entries) => entries.iter().flatten().collect(),
            TermKind::Binder(_, _, body) => vec![body],
            TermKind::Where(bindings, body) => bindings
                .iter()
                .map(|(_, value)| value)
                .chain([&**body])
                .collect(),
        }
    }

    /// The slots that it reads and does not bind itself, in order.
    pub fn free_slots(&self) -> Vec<Slot> {
        let mut read = Vec::new();
        let mut bound = Vec::new();
        let mut waiting = vec![self];
        while let Some(term) = waiting.pop() {
            match &term.kind {
                TermKind::Variable(slot) => read.push(*slot),
                TermKind::Binder(_, variables, _) => {
                    bound.extend(variables.iter().map(|variable| variable.slot))
                }
                TermKind::Where(bindings, _) => {
                    bound.extend(bindings.iter().map(|(variable, _)| variable.slot))
                }
                _ => {}
            }
            waiting.extend(term.children());
        }

        read.sort_unstable();
        read.dedup();
        read.retain(|slot| !bound.contains(slot));
        read
    }
}
