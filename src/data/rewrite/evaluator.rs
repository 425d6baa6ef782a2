//! One thread's way to evaluate.

use std::sync::Arc;

use super::machine::{Machine, Memory, Run, Solved};
use super::program::{Code, Op};
use super::rewriter::Rewriter;
use super::store::Value;
use crate::base::Result;
use crate::base::limits::Budget;
use crate::data::typed::Sort;

/// It has its own stack and its own memory of calls.
///
/// Its methods fail only at a limit, or when the work is cancelled. An undefined term is a value,
/// and so is one that waits for an open variable.
pub(crate) struct Evaluator {
    rewriter: Arc<Rewriter>,
    budget: Budget,
    memory: Memory,
}

impl Rewriter {
    pub fn evaluator(self: &Arc<Self>, budget: &Budget) -> Evaluator {
        Evaluator {
            rewriter: self.clone(),
            budget: budget.clone(),
            memory: Memory::default(),
        }
    }
}

impl Evaluator {
    /// The value of `code`, whose variables have their values in `frame`.
    #[inline]
    pub fn evaluate(&mut self, code: &Code, frame: &mut [Value]) -> Result<Value> {
        let known = match &code.op {
            Op::Value(value) => Some(*value),
            Op::Slot(slot) => Some(frame[code.inputs[*slot as usize].index()]),
            Op::Folded(folded) => folded.get(),
            _ => None,
        };
        match known {
            Some(value) => Ok(value),
            None => self.run(Some(code), |machine| machine.evaluate_code(code, frame)),
        }
    }

    pub fn not(&mut self, operand: Value) -> Result<Value> {
        self.run(None, |machine| Ok(machine.not(operand)))
    }

    #[inline]
    pub fn and(&mut self, left: Value, right: Value) -> Result<Value> {
        self.run(None, |machine| Ok(machine.and(left, right)))
    }

    #[inline]
    pub fn equal(&mut self, left: Value, right: Value) -> Result<Value> {
        if left.is_plain() && right.is_plain() {
            return Ok(Value::truth(left == right));
        }
        self.run(None, |machine| machine.equal(left, right))
    }

    /// Replaces each variable by its value, all at once, and evaluates what waited for them.
    #[inline]
    pub fn substitute(&mut self, value: Value, bindings: &[(Value, Value)]) -> Result<Value> {
        if !value.is_open() {
            return Ok(value);
        }
        self.run(None, |machine| machine.substitute(value, bindings))
    }

    /// All values of `sort` in a fixed order, unless it has more than `most`.
    pub fn values_of(&mut self, sort: &Sort, most: usize) -> Result<Option<Arc<[Value]>>> {
        self.run(None, |machine| machine.values_of(sort, most as u64))
    }

    /// The values of `variables` that make `condition` true, unless there are more than `most`.
    pub fn solve(&mut self, variables: &[Value], condition: Value, most: usize) -> Result<Solved> {
        self.run(None, |machine| machine.solve(variables, condition, most))
    }

    /// Does `work` on a new machine. A failure that no equation is to blame for points at `code`.
    #[inline]
    fn run<T>(
        &mut self,
        code: Option<&Code>,
        work: impl FnOnce(&mut Machine) -> Run<T>,
    ) -> Result<T> {
        let Rewriter { program, store } = &*self.rewriter;
        let mut machine = Machine::new(program, store, &self.budget, &mut self.memory);
        match machine.check_store().and_then(|()| work(&mut machine)) {
            Ok(result) => Ok(result),
            Err(_) => Err(machine.error(code)),
        }
    }
}
