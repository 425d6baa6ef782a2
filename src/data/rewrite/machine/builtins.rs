//! Sending each built-in operation to the kind of value that it meets.

use super::state::{Machine, Run};
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{Head, Value};
use crate::data::typed::Sort;

impl Machine<'_> {
    pub(super) fn unary(&mut self, builtin: Builtin, operand: Value) -> Run {
        let result = match builtin {
            Builtin::Not => Some(self.not(operand)),
            Builtin::Head | Builtin::Tail => match self.store.node(operand) {
                (Head::Cons(_), cell) => Some(cell[usize::from(builtin == Builtin::Tail)]),
                _ => None,
            },
            Builtin::Rhead | Builtin::Rtail => self.list_end(builtin, operand)?,
            Builtin::Size => self.size(operand)?,
            Builtin::Pick => match self.store.node(operand) {
                (Head::Set | Head::Bag, items) => items.first().copied(),
                _ => None,
            },
            Builtin::Set2Bag | Builtin::Bag2Set => self.convert_collection(builtin, operand)?,
            _ => self.unary_arithmetic(builtin, operand)?,
        };
        match result {
            Some(result) => Ok(result),
            None => self.undefined(builtin, &[operand]),
        }
    }

    #[inline]
    pub(super) fn binary(&mut self, builtin: Builtin, left: Value, right: Value) -> Run {
        if let (Some(left), Some(right)) = (left.as_small(), right.as_small())
            && let Some(result) = self.small_arithmetic(builtin, left, right)
        {
            return Ok(result);
        }
        self.binary_on_nodes(builtin, left, right)
    }

    #[inline(never)]
    fn binary_on_nodes(&mut self, builtin: Builtin, left: Value, right: Value) -> Run {
        let result = match builtin {
            Builtin::Equal => return self.equal(left, right),
            Builtin::Less | Builtin::LessOrEqual => return self.less(builtin, left, right),
            Builtin::In => return self.member(left, right),
            Builtin::Count => return self.count(left, right),
            Builtin::Cons => return Ok(self.cons(left, right)),
            Builtin::Snoc | Builtin::Concatenate => return self.append(builtin, left, right),
            Builtin::At => return self.element_at(left, right),
            _ if self.store.is_number(left) => self.arithmetic(builtin, left, right)?,
            Builtin::Add | Builtin::Subtract | Builtin::Multiply => {
                self.combine(builtin, left, right)?
            }
            _ => None,
        };
        match result {
            Some(result) => Ok(result),
            None => self.undefined(builtin, &[left, right]),
        }
    }

    /// What the user's equations make of an operation that has no result of its own.
    #[inline(never)]
    pub(super) fn undefined(&mut self, builtin: Builtin, operands: &[Value]) -> Run {
        let store = self.store;
        if !self.program.operators.is_empty()
            && !operands.iter().any(|&operand| store.is_variable(operand))
            && let Some(Sort::Declared(sort)) = self.program.sort_of(store, operands[0])
            && let Some(&id) = self.program.operators.get(&(builtin, *sort))
        {
            return self.call_with(id, operands);
        }
        Ok(self.residual(builtin, operands))
    }

    fn size(&mut self, collection: Value) -> Run<Option<Value>> {
        let size = match self.store.node(collection) {
            (Head::EmptyList, _) => Value::ZERO,
            (Head::Cons(0), _) => self.partial_length(collection)?,
            (Head::Cons(length), _) => Value::index(length),
            (Head::Set, elements) => Value::index(elements.len() as u32),
            (Head::Bag, entries) => {
                self.spend(entries.len())?;
                let mut total = Value::ZERO;
                for entry in entries.chunks(2) {
                    total = self.binary(Builtin::Add, total, entry[1])?;
                }
                total
            }
            _ => return Ok(None),
        };
        Ok(Some(size))
    }
}
