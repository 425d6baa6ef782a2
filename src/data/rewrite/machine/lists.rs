//! Lists, as cells that know their length. One may end in a residual term in place of `[]`.

use super::state::{Machine, Run};
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{Head, Value};

impl Machine<'_> {
    pub(super) fn cons(&mut self, element: Value, rest: Value) -> Value {
        let length = match self.store.head(rest) {
            Head::EmptyList => 1,
            Head::Cons(length) if length > 0 => length + 1,
            _ => 0,
        };
        self.make(Head::Cons(length), &[element, rest])
    }

    /// Pops the values from `start` on, and puts them before `rest`.
    fn pop_list(&mut self, start: usize, rest: Value) -> Run {
        self.spend(self.top() - start)?;
        let mut list = rest;
        for position in (start..self.top()).rev() {
            list = self.cons(self.memory.stack[position], list);
        }
        self.pop_to(start);
        Ok(list)
    }

    pub(super) fn pop_proper_list(&mut self, start: usize) -> Run {
        self.pop_list(start, Value::EMPTY_LIST)
    }

    /// `<|` or `++`.
    pub(super) fn append(&mut self, builtin: Builtin, list: Value, added: Value) -> Run {
        if builtin == Builtin::Concatenate && added == Value::EMPTY_LIST {
            return Ok(list);
        }

        let start = self.top();
        let end = self.store.spill(list, &mut self.memory.stack);
        let rest = match (end, builtin) {
            (Value::EMPTY_LIST, Builtin::Snoc) => self.cons(added, end),
            (Value::EMPTY_LIST, _) => added,
            _ => self.residual(builtin, &[end, added]),
        };
        self.pop_list(start, rest)
    }

    pub(super) fn element_at(&mut self, list: Value, index: Value) -> Run {
        let Some(wanted @ 0..) = index.as_small() else {
            return Ok(self.residual(Builtin::At, &[list, index]));
        };

        let mut rest = list;
        let mut passed = 0;
        while let (Head::Cons(_), &[element, tail]) = self.store.node(rest) {
            if passed == wanted {
                self.spend(passed as usize / 4)?;
                return Ok(element);
            }
            passed += 1;
            rest = tail;
        }

        self.spend(passed as usize / 4)?;
        Ok(self.residual(Builtin::At, &[rest, Value::index((wanted - passed) as u32)]))
    }

    /// `rhead` or `rtail`.
    pub(super) fn list_end(&mut self, builtin: Builtin, list: Value) -> Run<Option<Value>> {
        let Head::Cons(length @ 1..) = self.store.head(list) else {
            return Ok(None);
        };
        if builtin == Builtin::Rhead {
            return self.element_at(list, Value::index(length - 1)).map(Some);
        }

        let start = self.top();
        self.store.spill(list, &mut self.memory.stack);
        self.memory.stack.pop();
        self.pop_proper_list(start).map(Some)
    }

    /// The length of a list that ends in a residual term.
    pub(super) fn partial_length(&mut self, list: Value) -> Run {
        let start = self.top();
        let end = self.store.spill(list, &mut self.memory.stack);
        let known = self.top() - start;
        self.pop_to(start);
        self.spend(known)?;

        let unknown = self.residual(Builtin::Size, &[end]);
        Ok(self.residual(Builtin::Add, &[unknown, Value::index(known as u32)]))
    }

    pub(super) fn list_member(&mut self, wanted: Value, list: Value) -> Run {
        let mut found = Value::FALSE;
        let mut rest = list;
        while let (Head::Cons(_), &[element, tail]) = self.store.node(rest) {
            self.spend(1)?;
            let is_it = self.equal(wanted, element)?;
            found = self.or(found, is_it);
            if found == Value::TRUE {
                return Ok(found);
            }
            rest = tail;
        }

        if rest == Value::EMPTY_LIST {
            return Ok(found);
        }
        let in_rest = self.residual(Builtin::In, &[wanted, rest]);
        Ok(self.or(found, in_rest))
    }
}
