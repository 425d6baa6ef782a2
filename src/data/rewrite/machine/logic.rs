//! The connectives and `if`, on operands that need not be true or false.

use super::state::{Machine, Run};
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{Head, Value};

impl Machine<'_> {
    #[inline]
    pub fn not(&mut self, operand: Value) -> Value {
        match operand {
            Value::TRUE => Value::FALSE,
            Value::FALSE => Value::TRUE,
            _ => match self.store.node(operand) {
                (Head::Builtin(Builtin::Not), items) => items[0],
                _ => self.residual(Builtin::Not, &[operand]),
            },
        }
    }

    #[inline]
    pub fn and(&mut self, left: Value, right: Value) -> Value {
        match (left, right) {
            (Value::FALSE, _) | (_, Value::TRUE) => left,
            (Value::TRUE, _) | (_, Value::FALSE) => right,
            _ if left == right => left,
            _ => self.residual(Builtin::And, &[left, right]),
        }
    }

    #[inline]
    pub fn or(&mut self, left: Value, right: Value) -> Value {
        match (left, right) {
            (Value::TRUE, _) | (_, Value::FALSE) => left,
            (Value::FALSE, _) | (_, Value::TRUE) => right,
            _ if left == right => left,
            _ => self.residual(Builtin::Or, &[left, right]),
        }
    }

    fn implies(&mut self, left: Value, right: Value) -> Value {
        match right {
            Value::TRUE => right,
            Value::FALSE => self.not(left),
            _ => self.residual(Builtin::Implies, &[left, right]),
        }
    }

    /// `builtin` on `operands`, as it stands.
    #[inline(never)]
    pub(super) fn residual(&mut self, builtin: Builtin, operands: &[Value]) -> Value {
        self.make(Head::Builtin(builtin), operands)
    }

    /// `&&`, `||` or `=>`. It asks for the right operand only if the left does not decide.
    #[inline]
    pub(super) fn connect(
        &mut self,
        builtin: Builtin,
        left: Value,
        right: impl FnOnce(&mut Self) -> Run,
    ) -> Run {
        match (builtin, left) {
            (Builtin::And, Value::FALSE) => Ok(Value::FALSE),
            (Builtin::Or, Value::TRUE) | (Builtin::Implies, Value::FALSE) => Ok(Value::TRUE),
            (_, Value::TRUE | Value::FALSE) => right(self),
            _ => self.connect_undecided(builtin, left, right),
        }
    }

    #[inline(never)]
    fn connect_undecided(
        &mut self,
        builtin: Builtin,
        left: Value,
        right: impl FnOnce(&mut Self) -> Run,
    ) -> Run {
        let right = if left.waits() {
            self.speculating(right)?
        } else {
            right(self)?
        };
        Ok(self.joined(builtin, left, right))
    }

    /// `&&`, `||` or `=>` on two values.
    pub(super) fn joined(&mut self, builtin: Builtin, left: Value, right: Value) -> Value {
        match (builtin, left) {
            (Builtin::And, _) => self.and(left, right),
            (Builtin::Or, _) => self.or(left, right),
            (_, Value::TRUE) => right,
            (_, Value::FALSE) => Value::TRUE,
            _ => self.implies(left, right),
        }
    }

    /// `if`. It asks for the branches that it needs, as operands 1 and 2.
    #[inline]
    pub(super) fn choose(
        &mut self,
        condition: Value,
        mut branch: impl FnMut(&mut Self, usize) -> Run,
    ) -> Run {
        match condition {
            Value::TRUE => branch(self, 1),
            Value::FALSE => branch(self, 2),
            _ => self.choose_undecided(condition, branch),
        }
    }

    #[inline(never)]
    fn choose_undecided(
        &mut self,
        condition: Value,
        mut branch: impl FnMut(&mut Self, usize) -> Run,
    ) -> Run {
        let outer = self.mode;
        if condition.waits() {
            self.mode.open_conditions += 1;
        } else {
            self.mode.stuck_conditions += 1;
        }
        let branches = branch(self, 1).and_then(|then| Ok([then, branch(self, 2)?]));
        self.mode = outer;

        let [then, otherwise] = branches?;
        Ok(self.conditional(condition, then, otherwise))
    }

    /// `if` on three values.
    pub(super) fn conditional(&mut self, condition: Value, then: Value, otherwise: Value) -> Value {
        match condition {
            Value::TRUE => then,
            Value::FALSE => otherwise,
            // A deferred call stays under the condition that will call it.
            _ if then == otherwise && !then.is_deferred() => then,
            _ => self.residual(Builtin::If, &[condition, then, otherwise]),
        }
    }

    /// Does `work` under a condition that is open.
    pub(super) fn speculating<T>(&mut self, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        self.mode.open_conditions += 1;
        let result = work(self);
        self.mode.open_conditions -= 1;
        result
    }
}
