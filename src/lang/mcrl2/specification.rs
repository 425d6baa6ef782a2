//! A specification that has been type checked.

use std::sync::Arc;

use super::syntax::Operator;
use crate::base::{Source, Span};
use crate::data::typed::{ActionId, Term, Theory, Variable};

pub(super) struct Specification {
    pub theory: Arc<Theory>,
    /// The definitions in the order written, and last the start, as one with no parameters.
    pub definitions: Vec<Definition>,
}

impl Specification {
    pub fn start(&self) -> ProcessId {
        ProcessId(self.definitions.len() as u32 - 1)
    }

    pub fn definition(&self, process: ProcessId) -> &Definition {
        &self.definitions[process.index()]
    }
}

/// A place among the definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ProcessId(pub u32);

impl ProcessId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Definition {
    pub name: String,
    /// They have the first slots, in order.
    pub parameters: Vec<Variable>,
    pub body: Process,
    /// How many slots its frame has.
    pub frame_size: usize,
    pub source: Arc<Source>,
}

pub(super) struct Process {
    pub kind: Kind,
    pub span: Span,
}

pub(super) enum Kind {
    Delta,
    /// A multi-action. `tau` is the empty one.
    Actions(Vec<Action>),
    /// With an argument for each parameter, also where the text assigns only some.
    Call(ProcessId, Vec<Term>),
    Sequence(Vec<Process>),
    Choice(Vec<Process>),
    Parallel(Vec<Process>),
    Sum(Vec<Variable>, Box<Process>),
    /// Without an else-branch, the second process is `Delta`.
    Condition(Term, Box<[Process; 2]>),
    /// Its names are declared, and its rules keep to the restrictions of `comm` and `rename`.
    Operator(Operator, Box<Process>),
}

pub(super) struct Action {
    pub declaration: ActionId,
    pub arguments: Vec<Term>,
}
