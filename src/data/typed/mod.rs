//! Data that has been type checked: what `check` yields, and `rewrite` evaluates.

mod sort;
mod term;
mod theory;

pub(crate) use sort::{Sort, SortId};
pub(crate) use term::{Binding, FunctionId, Slot, Term, TermKind, Variable};
pub(crate) use theory::{Action, ActionId, DeclaredSort, Equation, Function, Role, Theory};
