//! Functions with their rules.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32};

use rustc_hash::FxHashMap;

use super::code::Op;
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{DefinitionId, Head, Store, Value};
use crate::data::typed::{FunctionId, Sort, SortId, Term, TermKind, Theory};

pub(in crate::data::rewrite) struct Program {
    pub theory: Arc<Theory>,
    pub definitions: Vec<Definition>,
    /// For each function, its definition with no arguments.
    pub names: Vec<DefinitionId>,
    /// For each constructor, its position in its sort.
    pub ranks: Vec<u32>,
    /// The operators that the user has given equations for, by the sort of their operands.
    pub operators: FxHashMap<(Builtin, SortId), DefinitionId>,
    /// The same for the partial functions, by the sort of their first operand.
    pub completed: FxHashMap<(Builtin, Sort), DefinitionId>,
    /// How many lambdas have been compiled.
    pub sites: AtomicU32,
}

/// A function with a certain number of argument lists: `f`, `f(x)` and `f(x)(y)` have one each.
pub(in crate::data::rewrite) struct Definition {
    pub name: String,
    /// The length of each argument list.
    pub lists: Vec<usize>,
    /// The sorts of all arguments.
    pub parameters: Vec<Sort>,
    pub result: Sort,
    pub native: Native,
    /// Its equations among the theory's, in the order written.
    pub equations: Vec<usize>,
    /// It may call itself.
    pub is_recursive: bool,
    /// It may call a recursive function.
    pub may_recurse: bool,
    /// A bit for each argument that some equation does without.
    pub skippable: u64,
    pub rules: Rules,
}

/// What a function does without equations.
pub(in crate::data::rewrite) enum Native {
    Nothing,
    Construct(Head),
    Project(Vec<(FunctionId, usize)>),
    Recognise(Vec<FunctionId>),
    Global,
    /// It stands for the user's equations for an operator.
    Operator(Builtin),
    /// A partial function such as `head`, with the user's equations for where it is undefined.
    Completed(Builtin),
}

#[derive(Default)]
pub(in crate::data::rewrite) struct Rules {
    /// In the order written, without those that never match.
    pub all: Vec<Rule>,
    pub index: Index,
    /// A frame starts with the arguments.
    pub frame_size: usize,
    /// Whether a call costs more than looking it up.
    pub is_remembered: bool,
}

/// The positions of the rules that may match, by the top of one argument.
#[derive(Default)]
pub(in crate::data::rewrite) struct Index {
    pub argument: Option<usize>,
    pub by_key: FxHashMap<IndexKey, Vec<u32>>,
    /// Those that have no key at that argument.
    pub others: Vec<u32>,
    pub all: Vec<u32>,
}

/// The top of a value: the handle of one without items, or else the head.
pub(in crate::data::rewrite) type IndexKey = (Head, Value);

#[inline]
pub(in crate::data::rewrite) fn index_key(store: &Store, value: Value) -> IndexKey {
    match store.node(value) {
        (head, []) => (head, value),
        (head, _) => (head.in_patterns(), Value::NONE),
    }
}

pub(in crate::data::rewrite) struct Rule {
    /// Its place among the theory's equations.
    pub equation: usize,
    /// In an order in which each slot is filled before it is read.
    pub patterns: Box<[Pattern]>,
    pub condition: Option<Op>,
    pub right: Op,
    /// A bit for each argument that decides whether it applies.
    pub inspects: u64,
    /// A bit for each argument that it reads at all.
    pub needs: u64,
    /// The later rules that may apply to the same call.
    pub rivals: Vec<Rival>,
}

/// A test of one slot. Each part of an argument has the same slot in all rules of a definition.
pub(in crate::data::rewrite) enum Pattern {
    /// The slot holds this value, which has no items.
    Is(u32, Value),
    /// The slot holds a node with this head. Its items go to the range of slots.
    Node(u32, Head, Range<u32>),
    /// Two slots hold the same.
    Same(u32, u32),
}

pub(in crate::data::rewrite) struct Rival {
    pub rule: usize,
    /// Set once the two rules have given different results.
    pub conflicts: AtomicBool,
}

impl Definition {
    /// Whether a call of it always stays as it is.
    pub fn is_inert(&self) -> bool {
        self.equations.is_empty() && matches!(self.native, Native::Nothing)
    }
}

impl Program {
    #[inline]
    pub fn definition(&self, id: DefinitionId) -> &Definition {
        &self.definitions[id.index()]
    }

    /// The definition of a constructor with all its arguments.
    pub fn constructor(&self, function: FunctionId) -> DefinitionId {
        let name = self.names[function.index()];
        match self.definition(name).native {
            Native::Construct(_) => name,
            _ => name.applied(),
        }
    }

    /// The definition and all the arguments of a term such as `f(x)(y)`.
    pub fn spine<'t>(&self, term: &'t Term) -> Option<(DefinitionId, Vec<&'t Term>)> {
        let mut lists = Vec::new();
        let mut function = term;
        while let TermKind::Apply(inner, arguments) = &function.kind {
            lists.push(arguments);
            function = inner;
        }

        let TermKind::Function(function) = function.kind else {
            return None;
        };
        let id = DefinitionId(self.names[function.index()].0 + lists.len() as u32);
        Some((id, lists.into_iter().rev().flatten().collect()))
    }

    /// Whether `term` names a function that may call a recursive one.
    pub fn may_recurse(&self, term: &Term) -> bool {
        parts(term).any(|part| match part.kind {
            TermKind::Function(id) => self.definition(self.names[id.index()]).may_recurse,
            _ => false,
        })
    }

    /// The sort of a value, where its top tells.
    pub fn sort_of<'a>(&'a self, store: &'a Store, value: Value) -> Option<&'a Sort> {
        let id = match store.head(value) {
            Head::Variable(_) => return Some(store.sort_of_variable(value)),
            Head::Call(id) | Head::Deferred(id) => id,
            Head::Struct(function) | Head::Constructed(function) => self.constructor(function),
            _ => return None,
        };
        Some(&self.definition(id).result)
    }
}

/// `term` and all terms below it.
pub(super) fn parts(term: &Term) -> impl Iterator<Item = &Term> {
    let mut waiting = vec![term];
    std::iter::from_fn(move || {
        let part = waiting.pop()?;
        waiting.extend(part.children());
        Some(part)
    })
}

/// The bit of an argument. Those past the 64th have none, and are always evaluated.
pub(super) fn bit(argument: usize) -> u64 {
    if argument < 64 { 1 << argument } else { 0 }
}
