//! `forall` and `exists`.
//!
//! Where the text shows a variable's values, the quantifier is a loop, which adds nothing to the
//! store. Otherwise its body is evaluated on open variables, and goes to the solver.

use std::ops::Range;

use super::sorts::least_integer;
use super::state::{Machine, Run};
use crate::data::builtin::{Builtin, Numbers};
use crate::data::rewrite::program::{Hint, Quantified, Quantifier, Relation};
use crate::data::rewrite::store::{Head, Value};
use crate::data::typed::{Binding, Sort};

/// Values of a sort that a loop goes through, without asking the solver for fewer.
const LOOPED_VALUES: u64 = 256;
/// The same for a range of integers.
const LOOPED_INTEGERS: i64 = 4096;

/// The values that a loop gives its variable.
enum Domain {
    Integers(Range<i64>),
    /// They have been pushed.
    Pushed,
}

impl Machine<'_> {
    /// Runs `quantifier` for its variables from `first` on.
    #[inline(never)]
    pub(super) fn run_quantifier(
        &mut self,
        quantifier: &Quantifier,
        first: usize,
        frame: usize,
    ) -> Run {
        let Some(variable) = quantifier.variables.get(first) else {
            return self.evaluate(&quantifier.body, frame);
        };
        let start = self.top();
        let Some(domain) = self.domain(variable, frame)? else {
            return self.run_openly(quantifier, first, frame);
        };

        let (connective, mut result) = match quantifier.binding {
            Binding::Exists => (Builtin::Or, Value::FALSE),
            _ => (Builtin::And, Value::TRUE),
        };
        let decisive = self.not(result);
        let positions = match &domain {
            Domain::Integers(range) => range.clone(),
            Domain::Pushed => start as i64..self.top() as i64,
        };
        for position in positions {
            self.spend(1)?;
            self.memory.stack[frame + variable.slot as usize] = match domain {
                Domain::Integers(_) => self.store.integer(position),
                Domain::Pushed => self.memory.stack[position as usize],
            };
            result = self.connect(connective, result, |machine| {
                machine.deep(|machine| machine.run_quantifier(quantifier, first + 1, frame))
            })?;
            if result == decisive {
                break;
            }
        }

        self.pop_to(start);
        Ok(result)
    }

    fn domain(&mut self, variable: &Quantified, frame: usize) -> Run<Option<Domain>> {
        let store = self.store;
        let sort = &store.declaration(variable.declaration).sort;
        let mut least = least_integer(sort);
        let mut most = None;
        for hint in &variable.hints {
            let operand = self.hint_operand(hint, frame)?;
            match (hint.relation, operand.as_small()) {
                (Relation::Equal | Relation::In, _) if operand.is_plain() => {
                    self.push_named_values(hint.relation, operand, sort);
                    return Ok(Some(Domain::Pushed));
                }
                (Relation::Below, Some(bound)) => most = Some(lowered(most, bound - 1)),
                (Relation::AtMost, Some(bound)) => most = Some(lowered(most, bound)),
                (Relation::Above, Some(bound)) => least = least.max(Some(bound + 1)),
                (Relation::AtLeast, Some(bound)) => least = least.max(Some(bound)),
                _ => {}
            }
        }

        if let Sort::Numbers(numbers) = sort {
            return Ok(match (least, most) {
                (Some(least), Some(most))
                    if *numbers != Numbers::Real && most - least < LOOPED_INTEGERS =>
                {
                    Some(Domain::Integers(least..most + 1))
                }
                _ => None,
            });
        }
        let Some(values) = self.values_of(sort, LOOPED_VALUES)? else {
            return Ok(None);
        };
        self.push_all(&values);
        Ok(Some(Domain::Pushed))
    }

    fn hint_operand(&mut self, hint: &Hint, frame: usize) -> Run {
        // What comes before it in the body may be there to guard it.
        if hint.may_recurse {
            return self.speculating(|machine| machine.evaluate(&hint.operand, frame));
        }
        self.evaluate(&hint.operand, frame)
    }

    /// Pushes the values of `sort` that equal the plain `operand`, or are in it.
    pub(super) fn push_named_values(&mut self, relation: Relation, operand: Value, sort: &Sort) {
        let start = self.top();
        let stack = &mut self.memory.stack;
        match (relation, self.store.node(operand)) {
            (Relation::Equal, _) => stack.push(operand),
            (_, (Head::Set, elements)) => stack.extend_from_slice(elements),
            (_, (Head::Bag, entries)) => stack.extend(entries.iter().step_by(2)),
            _ => {
                self.store.spill(operand, stack);
            }
        }

        let mut end = start;
        for position in start..self.top() {
            let value = self.memory.stack[position];
            if self.fits(value, sort) {
                self.memory.stack[end] = value;
                end += 1;
            }
        }
        self.pop_to(end);
    }

    fn run_openly(&mut self, quantifier: &Quantifier, first: usize, frame: usize) -> Run {
        let outer = self.fresh;
        let slots = quantifier.variables[first..].iter();
        let variables = self.open_slots(slots.map(|own| (own.slot, own.declaration)), frame);

        let body = self.evaluate(&quantifier.body, frame)?;
        let result = self.quantify(quantifier.binding, &variables, body);
        self.fresh = outer;
        result
    }

    /// Decides a quantifier over the fresh `variables`, or leaves it as a term.
    pub(super) fn quantify(&mut self, binding: Binding, variables: &[Value], body: Value) -> Run {
        let mut used = Vec::new();
        self.store.variables_in(body, &mut used);
        if !used.iter().any(|variable| variables.contains(variable)) {
            return Ok(body);
        }

        if used.iter().all(|variable| variables.contains(variable)) {
            let is_exists = binding == Binding::Exists;
            let sought = if is_exists { body } else { self.not(body) };
            if let Some(is_found) = self.has_witness(&used, sought)? {
                return Ok(Value::truth(is_found == is_exists));
            }
        }
        self.bind(binding, variables, body)
    }
}

/// The tighter of two upper bounds, of which `most` may be missing.
fn lowered(most: Option<i64>, bound: i64) -> i64 {
    match most {
        Some(most) => most.min(bound),
        None => bound,
    }
}
