//! From typed terms to operations.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use super::code::{Call, Code, Folded, Hint, Lambda, Op, Quantified, Quantifier};
use super::definition::{Native, Program, bit};
use super::hints::{bound, conjuncts};
use crate::base::{Source, deep};
use crate::data::builtin::{Builtin, Numbers};
use crate::data::rewrite::store::{DefinitionId, Head, Store, Value};
use crate::data::typed::{Binding, Slot, Sort, Term, TermKind, Variable};

/// Levels of a term between two checks of the stack.
const UNCHECKED_LEVELS: usize = 16;

pub(in crate::data::rewrite) fn compile(
    program: &Program,
    store: &Store,
    term: &Term,
    source: &Arc<Source>,
) -> Code {
    let inputs = term.free_slots();
    let slots = inputs.iter().copied().zip(0..).collect();
    let mut compiler = Compiler::new(program, store, slots, inputs.len());
    Code {
        op: compiler.op(term),
        inputs: inputs.into(),
        frame_size: compiler.frame_size,
        source: source.clone(),
        span: term.span,
    }
}

/// Compiles the terms of one frame.
pub(super) struct Compiler<'a> {
    program: &'a Program,
    store: &'a Store,
    /// Where each of the term's slots lies in the compiled frame.
    slots: FxHashMap<Slot, u32>,
    pub frame_size: usize,
    depth: usize,
    /// Within a part that is evaluated only once, nothing more is gained by folding.
    is_folding: bool,
}

impl<'a> Compiler<'a> {
    pub fn new(
        program: &'a Program,
        store: &'a Store,
        slots: FxHashMap<Slot, u32>,
        frame_size: usize,
    ) -> Self {
        Compiler {
            program,
            store,
            slots,
            frame_size,
            depth: 0,
            is_folding: false,
        }
    }

    pub fn op(&mut self, term: &Term) -> Op {
        self.depth += 1;
        let op = deep(|| self.folded(term));
        self.depth -= 1;

        let is_leaf = matches!(op, Op::Value(_) | Op::Slot(_));
        if !is_leaf && self.depth % UNCHECKED_LEVELS == UNCHECKED_LEVELS - 1 {
            return Op::Deep(Box::new(op));
        }
        op
    }

    fn folded(&mut self, term: &Term) -> Op {
        if self.is_folding || !term.free_slots().is_empty() {
            return self.unfolded(term);
        }

        self.is_folding = true;
        let op = self.unfolded(term);
        self.is_folding = false;
        match op {
            Op::Value(_) => op,
            _ => Op::Folded(Box::new(Folded::new(op, self.program.may_recurse(term)))),
        }
    }

    fn unfolded(&mut self, term: &Term) -> Op {
        match &term.kind {
            TermKind::Variable(slot) => Op::Slot(self.slot(*slot)),
            TermKind::Bool(truth) => Op::Value(Value::truth(*truth)),
            TermKind::Number(number) => {
                Op::Value(self.store.number(&number.clone().into(), &mut 0))
            }
            TermKind::Function(function) => self.call(self.program.names[function.index()], &[]),
            TermKind::Apply(function, arguments) => match self.program.spine(term) {
                Some((id, arguments)) if self.is_direct(id) => self.call(id, &arguments),
                _ => Op::Apply(self.all([&**function].into_iter().chain(arguments))),
            },
            TermKind::Builtin(builtin, operands) => self.builtin(*builtin, operands, &term.sort),
            TermKind::Update(parts) => Op::Update(Box::new(self.each(parts.each_ref()))),
            TermKind::List(items) if items.is_empty() => Op::Value(Value::EMPTY_LIST),
            TermKind::List(items) => Op::List(self.all(items)),
            TermKind::Set(items) if items.is_empty() => Op::Value(Value::EMPTY_SET),
            TermKind::Set(items) => Op::Set(self.all(items)),
            TermKind::Bag(entries) => {
                let entries = entries.iter().map(|entry| self.each(entry.each_ref()));
                Op::Bag(entries.collect())
            }
            TermKind::Binder(binding, variables, body) => {
                let was_folding = std::mem::replace(&mut self.is_folding, false);
                let op = self.binder(term, *binding, variables, body);
                self.is_folding = was_folding;
                op
            }
            TermKind::Where(bindings, body) => {
                let bindings = bindings
                    .iter()
                    .map(|(variable, value)| (self.slot(variable.slot), self.op(value)))
                    .collect();
                Op::Where(bindings, Box::new(self.op(body)))
            }
        }
    }

    fn slot(&mut self, slot: Slot) -> u32 {
        *self.slots.entry(slot).or_insert_with(|| {
            self.frame_size += 1;
            self.frame_size as u32 - 1
        })
    }

    fn all<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Box<[Op]> {
        terms.into_iter().map(|term| self.op(term)).collect()
    }

    fn each<const N: usize>(&mut self, terms: [&Term; N]) -> [Op; N] {
        terms.map(|term| self.op(term))
    }

    /// Whether nothing happens to a function until it has all the arguments of `id`.
    fn is_direct(&self, id: DefinitionId) -> bool {
        let lists = self.program.definition(id).lists.len();
        let earlier = &self.program.definitions[id.index() - lists..id.index()];
        earlier.iter().all(|definition| definition.is_inert())
    }

    fn call(&mut self, id: DefinitionId, arguments: &[&Term]) -> Op {
        let definition = self.program.definition(id);
        match definition.native {
            Native::Construct(head) if definition.equations.is_empty() => {
                if arguments.is_empty() {
                    return Op::Value(self.store.make(head, &[]));
                }
                return Op::Construct(head, self.all(arguments.iter().copied()));
            }
            Native::Project(_) | Native::Recognise(_) => {
                return Op::Inspect(id, Box::new(self.op(arguments[0])));
            }
            _ => {}
        }

        let mut lazy = 0;
        for (position, argument) in arguments.iter().enumerate() {
            if definition.skippable & bit(position) != 0 && self.program.may_recurse(argument) {
                lazy |= bit(position);
            }
        }
        Op::Call(Box::new(Call {
            definition: id,
            arguments: self.all(arguments.iter().copied()),
            lazy,
        }))
    }

    fn builtin(&mut self, builtin: Builtin, operands: &[Term], sort: &Sort) -> Op {
        let key = (builtin, operands[0].sort.clone());
        if let Some(&id) = self.program.completed.get(&key) {
            return self.call(id, &operands.iter().collect::<Vec<_>>());
        }

        match (builtin, operands) {
            (Builtin::Not, [operand]) => {
                let operand = Box::new(self.op(operand));
                match sort {
                    Sort::Container(_, element) => {
                        Op::Complement(self.store.declare("x", element), operand)
                    }
                    _ => Op::Not(operand),
                }
            }
            (Builtin::Convert(from, to), [operand]) if from <= to => self.op(operand),
            (_, [operand]) => Op::Unary(builtin, Box::new(self.op(operand))),
            (_, [left, right]) => self.binary(builtin, left, right),
            _ => {
                let parts = [&operands[0], &operands[1], &operands[2]];
                Op::If(Box::new(self.each(parts)))
            }
        }
    }

    fn binary(&mut self, builtin: Builtin, left: &Term, right: &Term) -> Op {
        match builtin {
            Builtin::NotEqual => {
                return Op::Not(Box::new(self.binary(Builtin::Equal, left, right)));
            }
            Builtin::Greater => return self.binary(Builtin::Less, right, left),
            Builtin::GreaterOrEqual => return self.binary(Builtin::LessOrEqual, right, left),
            _ => {}
        }
        if let Some(truth) = decided_by_sorts(builtin, left, right) {
            return Op::Value(Value::truth(truth));
        }

        let operands = Box::new(self.each([left, right]));
        match builtin {
            Builtin::And | Builtin::Or | Builtin::Implies => Op::Connective(builtin, operands),
            Builtin::Equal => Op::Equal(operands),
            _ => Op::Binary(builtin, operands),
        }
    }

    fn binder(&mut self, term: &Term, binding: Binding, variables: &[Variable], body: &Term) -> Op {
        let head = match binding {
            Binding::Forall | Binding::Exists => return self.quantifier(binding, variables, body),
            Binding::Lambda => return self.lambda(term, variables, body),
            Binding::Set => Head::SetOf,
            Binding::Bag => Head::BagOf,
        };
        Op::Comprehension(head, Box::new(self.lambda(term, variables, body)))
    }

    fn lambda(&mut self, term: &Term, variables: &[Variable], body: &Term) -> Op {
        let mut parameters = Vec::new();
        for variable in variables {
            let declaration = self.store.declare(&variable.name, &variable.sort);
            parameters.push((self.slot(variable.slot), declaration));
        }

        let free = term.free_slots();
        Op::Lambda(Box::new(Lambda {
            site: self.program.sites.fetch_add(1, Ordering::Relaxed),
            captured: free.into_iter().map(|slot| self.slot(slot)).collect(),
            parameters: parameters.into(),
            body: self.op(body),
        }))
    }

    fn quantifier(&mut self, binding: Binding, variables: &[Variable], body: &Term) -> Op {
        let conjuncts = conjuncts(body, binding == Binding::Exists);
        let mut quantified = Vec::new();
        for (position, variable) in variables.iter().enumerate() {
            let mut hints = Vec::new();
            for &(term, truth) in &conjuncts {
                if let Some((relation, operand)) = bound(term, truth, &variables[position..]) {
                    hints.push(Hint {
                        relation,
                        operand: self.op(operand),
                        may_recurse: self.program.may_recurse(operand),
                    });
                }
            }
            quantified.push(Quantified {
                slot: self.slot(variable.slot),
                declaration: self.store.declare(&variable.name, &variable.sort),
                hints: hints.into(),
            });
        }

        Op::Quantifier(Box::new(Quantifier {
            binding,
            variables: quantified.into(),
            body: self.op(body),
        }))
    }
}

/// The truth of a comparison such as `0 <= n`, which holds of every `Nat`, even a stuck one.
fn decided_by_sorts(builtin: Builtin, left: &Term, right: &Term) -> Option<bool> {
    match builtin {
        Builtin::Less if is_under_sort(left, right) => Some(true),
        Builtin::Less if is_at_most_sort(right, left) => Some(false),
        Builtin::LessOrEqual if is_at_most_sort(left, right) => Some(true),
        Builtin::LessOrEqual if is_under_sort(right, left) => Some(false),
        Builtin::Equal if is_under_sort(left, right) || is_under_sort(right, left) => Some(false),
        _ => None,
    }
}

/// Whether `literal` is a number below all those of the sort of `term`.
fn is_under_sort(literal: &Term, term: &Term) -> bool {
    matches!(&literal.kind, TermKind::Number(number) if number.is_zero() && term.sort == Sort::POS)
}

/// Whether `literal` is a number above none of those of the sort of `term`.
fn is_at_most_sort(literal: &Term, term: &Term) -> bool {
    let TermKind::Number(number) = &literal.kind else {
        return false;
    };
    match term.sort {
        Sort::Numbers(Numbers::Pos) => number.is_zero() || number.is_one(),
        Sort::Numbers(Numbers::Nat) => number.is_zero(),
        _ => false,
    }
}
