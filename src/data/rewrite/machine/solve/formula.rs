//! A condition in negation normal form, with `=>` and `if` written out.

use crate::data::builtin::Builtin;
use crate::data::rewrite::machine::state::{Machine, Run};
use crate::data::rewrite::store::{Head, Value};
use crate::data::typed::Sort;

/// Below this depth, or past so many parts, a term is taken as an atom.
const DEPTH: usize = 128;
const PARTS: usize = 50_000;
/// How deep in an atom an `if` is looked for.
const LIFTED_DEPTH: usize = 4;

pub(super) enum Formula {
    /// A term, and the truth that it is to have.
    Atom(Value, bool),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

/// How far a condition is taken apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reading {
    Connectives,
    /// Also the cases within an atom, as in `if(b, x, y) < 3` or `f[1 -> 2](x) == 2`.
    Cases,
}

struct Reader {
    reading: Reading,
    parts: usize,
}

impl Machine<'_> {
    pub(super) fn formula(&mut self, condition: Value, reading: Reading) -> Run<Formula> {
        self.read(condition, true, 0, &mut Reader { reading, parts: 0 })
    }

    fn read(
        &mut self,
        term: Value,
        truth: bool,
        depth: usize,
        reader: &mut Reader,
    ) -> Run<Formula> {
        self.spend(1)?;
        reader.parts += 1;
        if depth > DEPTH || reader.parts > PARTS || !term.is_open() {
            return Ok(Formula::Atom(term, truth));
        }

        self.deep(|machine| match machine.store.node(term) {
            (Head::Builtin(Builtin::Not), items) => machine.read(items[0], !truth, depth, reader),
            (Head::Builtin(builtin @ (Builtin::And | Builtin::Or | Builtin::Implies)), _) => {
                let is_conjunction = (builtin == Builtin::And) == truth;
                machine.read_chain(term, truth, is_conjunction, depth + 1, reader)
            }
            _ => match machine.cases(term, reader.reading)? {
                Some(cases) => machine.read_cases(cases, truth, depth + 1, reader),
                None => Ok(Formula::Atom(term, truth)),
            },
        })
    }

    /// Reads a nest of conjunctions, or one of disjunctions, as a flat list.
    fn read_chain(
        &mut self,
        term: Value,
        truth: bool,
        is_conjunction: bool,
        depth: usize,
        reader: &mut Reader,
    ) -> Run<Formula> {
        let mut parts = Vec::new();
        let mut waiting = vec![(term, truth)];
        while let Some((term, truth)) = waiting.pop() {
            reader.parts += 1;
            match self.store.node(term) {
                (
                    Head::Builtin(builtin @ (Builtin::And | Builtin::Or | Builtin::Implies)),
                    items,
                ) if ((builtin == Builtin::And) == truth) == is_conjunction
                    && reader.parts <= PARTS =>
                {
                    let left_truth = truth != (builtin == Builtin::Implies);
                    waiting.extend([(items[1], truth), (items[0], left_truth)]);
                }
                _ => parts.push(self.read(term, truth, depth, reader)?),
            }
        }

        if is_conjunction {
            return Ok(Formula::All(parts));
        }
        Ok(Formula::Any(parts))
    }

    fn read_cases(
        &mut self,
        [condition, then, otherwise]: [Value; 3],
        truth: bool,
        depth: usize,
        reader: &mut Reader,
    ) -> Run<Formula> {
        let mut cases = Vec::new();
        for (holds, branch) in [(true, then), (false, otherwise)] {
            let guard = self.read(condition, holds, depth, reader)?;
            let branch = self.read(branch, truth, depth, reader)?;
            cases.push(Formula::All(vec![guard, branch]));
        }
        Ok(Formula::Any(cases))
    }

    /// A truth value as a condition and two branches.
    fn cases(&mut self, term: Value, reading: Reading) -> Run<Option<[Value; 3]>> {
        match self.store.node(term) {
            (Head::Builtin(Builtin::If), &[condition, then, otherwise]) => {
                Ok(Some([condition, then, otherwise]))
            }
            _ if reading == Reading::Connectives => Ok(None),
            (Head::Builtin(Builtin::Equal), &[left, right]) if self.is_truth(left) => {
                Ok(Some([left, right, self.not(right)]))
            }
            _ => self.lifted(term, LIFTED_DEPTH),
        }
    }

    fn is_truth(&self, term: Value) -> bool {
        use Builtin::{And, Equal, Implies, In, Less, LessOrEqual, Not, Or};
        match self.store.head(term) {
            Head::Builtin(Not | And | Or | Implies | Equal | Less | LessOrEqual | In) => true,
            _ => self.program.sort_of(self.store, term) == Some(&Sort::Bool),
        }
    }

    /// `term` as an `if`, where it is one or has one among its operands.
    fn lifted(&mut self, term: Value, depth: usize) -> Run<Option<[Value; 3]>> {
        if depth == 0 || !term.is_open() {
            return Ok(None);
        }
        let (head, items) = self.store.node(term);
        match (head, items) {
            (Head::Builtin(Builtin::If), &[condition, then, otherwise]) => {
                Ok(Some([condition, then, otherwise]))
            }
            (Head::Apply, &[function, argument]) => self.lookup_cases(function, argument),
            (Head::Builtin(Builtin::Count), &[element, bag]) if bag.is_plain() => {
                let is_member = self.member(element, bag)?;
                // The count is wrapped, or it would be taken apart again.
                let count = self.residual(Builtin::Abs, &[term]);
                Ok(Some([is_member, count, Value::ZERO]))
            }
            (Head::Builtin(builtin), &[left, right]) if !builtin.groups_right() => {
                self.lifted_operand(builtin, [left, right], depth)
            }
            _ => Ok(None),
        }
    }

    fn lifted_operand(
        &mut self,
        builtin: Builtin,
        operands: [Value; 2],
        depth: usize,
    ) -> Run<Option<[Value; 3]>> {
        for side in 0..2 {
            let Some(mut cases) = self.lifted(operands[side], depth - 1)? else {
                continue;
            };
            for branch in &mut cases[1..] {
                let mut replaced = operands;
                replaced[side] = *branch;
                *branch =
                    self.speculating(|machine| machine.binary(builtin, replaced[0], replaced[1]))?;
            }
            return Ok(Some(cases));
        }
        Ok(None)
    }

    /// An updated function on `argument`: either that is one of its keys, or its base applies.
    fn lookup_cases(&mut self, function: Value, argument: Value) -> Run<Option<[Value; 3]>> {
        let (Head::Updated | Head::Write, items) = self.store.node(function) else {
            return Ok(None);
        };

        let start = self.top();
        self.memory.stack.extend(items[1..].iter().step_by(2));
        let keys = self.pop_proper_list(start)?;
        let is_key = self.member(argument, keys)?;

        // The lookup is wrapped, or it would be taken apart again.
        let lookup = self.make(Head::Apply, &[function, argument]);
        let list = self.cons(lookup, Value::EMPTY_LIST);
        let at_key = self.residual(Builtin::Head, &[list]);
        let elsewhere = self.speculating(|machine| machine.apply(items[0], &[argument]))?;
        Ok(Some([is_key, at_key, elsewhere]))
    }
}
