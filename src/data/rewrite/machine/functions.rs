//! Functions as values: names, lambdas and updates.

use super::comparisons::Location;
use super::memo::{Callee, Key};
use super::state::{Machine, Run};
use crate::data::rewrite::store::{DeclarationId, Head, Value};
use crate::data::typed::{Binding, Sort};

impl<'a> Machine<'a> {
    pub(super) fn apply(&mut self, function: Value, arguments: &[Value]) -> Run {
        let start = self.top();
        self.push(function);
        self.push_all(arguments);
        self.pop_application(start)
    }

    /// Pops a function at `start` and its arguments, and applies it.
    pub(super) fn pop_application(&mut self, start: usize) -> Run {
        loop {
            let function = self.memory.stack[start];
            let argument = self.memory.stack[start + 1];
            let (head, items) = self.store.node(function);
            let location = match head {
                Head::Updated | Head::Write if !argument.waits() => {
                    self.locate(&items[1..], 2, argument)?
                }
                Head::Binder { .. } => return self.pop_lambda_application(items, start),
                // One that waits may still turn into another function.
                Head::Call(id) if !function.waits() || self.program.definition(id).is_inert() => {
                    self.memory
                        .stack
                        .splice(start..=start, items.iter().copied());
                    return self.call(id.applied(), start);
                }
                _ => Location::Unknown,
            };

            match location {
                Location::At(position) => {
                    self.pop_to(start);
                    return Ok(items[position + 2]);
                }
                Location::Absent => self.memory.stack[start] = items[0],
                Location::Unknown => return Ok(self.pop_node(Head::Apply, start)),
            }
        }
    }

    /// `lambda` is the variables and the body of the function at `start`.
    fn pop_lambda_application(&mut self, lambda: &[Value], start: usize) -> Run {
        let (variables, body) = (&lambda[..lambda.len() - 1], lambda[lambda.len() - 1]);
        if !body.waits() {
            self.pop_to(start);
            return Ok(body);
        }

        let mut key = None;
        if self.mode.is_ordinary() {
            key = Key::new(Callee::Value, self.memory.stack[start..].iter().copied());
        }
        let result = self.remembering(key, |machine| {
            let arguments = &machine.memory.stack[start + 1..];
            if let (&[variable], &[argument]) = (variables, arguments) {
                return machine.substitute(body, &[(variable, argument)]);
            }
            let pairs = variables.iter().copied().zip(arguments.iter().copied());
            let bindings: Vec<_> = pairs.collect();
            machine.substitute(body, &bindings)
        });
        self.pop_to(start);
        result
    }

    pub(super) fn base_and_updates(&self, function: Value) -> (Value, &'a [Value]) {
        match self.store.node(function) {
            (Head::Updated, items) => (items[0], &items[1..]),
            _ => (function, &[]),
        }
    }

    /// `function[key -> value]`.
    pub(super) fn update(&mut self, function: Value, key: Value, value: Value) -> Run {
        let (base, updates) = self.base_and_updates(function);
        let location = if function.waits() || key.waits() || value.waits() {
            Location::Unknown
        } else {
            self.locate(updates, 2, key)?
        };
        let (key, before, after) = match location {
            Location::Unknown => return Ok(self.make(Head::Write, &[function, key, value])),
            Location::At(position) if updates[position + 1] == value => return Ok(function),
            Location::At(position) => {
                let after = &updates[position + 2..];
                (updates[position], &updates[..position], after)
            }
            Location::Absent => {
                let (before, after) = updates.split_at(self.lower_bound(updates, 2, key));
                (key, before, after)
            }
        };

        let original = self.apply(base, &[key])?;
        if original.waits() {
            return Ok(self.make(Head::Write, &[function, key, value]));
        }
        if original == value && before.is_empty() && after.is_empty() {
            return Ok(base);
        }

        self.spend(updates.len() / 8)?;
        let start = self.top();
        self.push(base);
        self.push_all(before);
        if original != value {
            self.push_all(&[key, value]);
        }
        self.push_all(after);
        Ok(self.pop_node(Head::Updated, start))
    }

    /// A variable for each argument of `function`, if it is a lambda or has a name.
    fn parameters_of(&self, function: Value) -> Option<Vec<DeclarationId>> {
        let store = self.store;
        let (head, items) = store.node(function);
        match head {
            Head::Binder {
                binding: Binding::Lambda,
                ..
            } => {
                let variables = items[..items.len() - 1].iter();
                Some(variables.map(|&own| store.declaration_of(own)).collect())
            }
            Head::Call(id) => match &self.program.definition(id).result {
                Sort::Function(domain, _) => {
                    Some(domain.iter().map(|sort| store.declare("x", sort)).collect())
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Compares two closed values point by point, if they are functions.
    pub(super) fn equal_functions(&mut self, left: Value, right: Value) -> Run<Option<Value>> {
        let (left_base, left_updates) = self.base_and_updates(left);
        let (right_base, right_updates) = self.base_and_updates(right);
        let Some(parameters) = self.parameters_of(left_base) else {
            return Ok(None);
        };

        let updates = left_updates.iter().chain(right_updates);
        let keys: Vec<Value> = updates.copied().step_by(2).collect();
        let mut agree = Value::TRUE;
        for &key in &keys {
            let here = self.agree_at([left, right], &[key])?;
            agree = self.and(agree, here);
            if agree == Value::FALSE {
                return Ok(Some(agree));
            }
        }
        if left_base == right_base {
            return Ok(Some(agree));
        }

        let elsewhere = self.agree_except([left_base, right_base], &parameters, &keys)?;
        Ok(Some(self.and(agree, elsewhere)))
    }

    fn agree_at(&mut self, [left, right]: [Value; 2], arguments: &[Value]) -> Run {
        self.spend(1)?;
        let left = self.apply(left, arguments)?;
        let right = self.apply(right, arguments)?;
        self.equal(left, right)
    }

    /// Whether two functions agree everywhere but on `keys`.
    fn agree_except(
        &mut self,
        functions: [Value; 2],
        parameters: &[DeclarationId],
        keys: &[Value],
    ) -> Run {
        let outer = self.fresh;
        let variables: Vec<Value> = parameters
            .iter()
            .map(|&parameter| self.fresh_variable(parameter))
            .collect();

        let mut agree = self.agree_at(functions, &variables)?;
        if !keys.is_empty() {
            let start = self.top();
            self.push_all(keys);
            let list = self.pop_proper_list(start)?;
            let is_key = self.member(variables[0], list)?;
            agree = self.or(is_key, agree);
        }

        let everywhere = self.quantify(Binding::Forall, &variables, agree);
        self.fresh = outer;
        everywhere
    }
}
