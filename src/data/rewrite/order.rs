//! A total order on values that does not depend on their handles.
//!
//! It agrees with `<` on numbers, truth values, structs and lists. Sets, bags, updates and
//! solutions are kept in this order.

use std::cmp::Ordering;

use super::program::Program;
use super::store::{DeclarationId, Head, Store, Value, fraction_order};

#[derive(Clone, Copy)]
pub(super) struct Order<'a> {
    pub program: &'a Program,
    pub store: &'a Store,
}

impl Order<'_> {
    #[inline]
    pub fn compare(self, left: Value, right: Value) -> Ordering {
        match (left.as_small(), right.as_small()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.compare_nodes(left, right),
        }
    }

    pub fn compare_all(self, left: &[Value], right: &[Value]) -> Ordering {
        match first_difference(left, right) {
            Some((left, right)) => self.compare(left, right),
            None => left.len().cmp(&right.len()),
        }
    }

    /// Equal parts have equal handles, so it follows one path down, and needs no recursion.
    fn compare_nodes(self, mut left: Value, mut right: Value) -> Ordering {
        while left != right {
            let (left_head, left_items) = self.store.node(left);
            let (right_head, right_items) = self.store.node(right);
            if left_head != right_head {
                let order = self.compare_heads(left_head, right_head);
                if order.is_ne() {
                    return order;
                }
            }

            match left_head {
                Head::Small | Head::Number(_) => return self.compare_numbers(left, right),
                Head::Variable(_) => {
                    let left = self.store.declaration_of(left);
                    return self.compare_declarations(left, self.store.declaration_of(right));
                }
                _ => {}
            }
            match first_difference(left_items, right_items) {
                Some(pair) => (left, right) = pair,
                None => return left_items.len().cmp(&right_items.len()),
            }
        }
        Ordering::Equal
    }

    fn compare_numbers(self, left: Value, right: Value) -> Ordering {
        if let (Some(left), Some(right)) = (left.as_small(), right.as_small()) {
            return left.cmp(&right);
        }
        match (self.store.as_number(left), self.store.as_number(right)) {
            (Some(left), Some(right)) => fraction_order(&left, &right),
            _ => Ordering::Equal,
        }
    }

    fn compare_heads(self, left: Head, right: Head) -> Ordering {
        match (left, right) {
            (Head::Builtin(left), Head::Builtin(right)) => left.spelling().cmp(right.spelling()),
            (Head::Complement(left), Head::Complement(right)) => {
                self.compare_declarations(left, right)
            }
            _ => self.rank(left).cmp(&self.rank(right)),
        }
    }

    fn compare_declarations(self, left: DeclarationId, right: DeclarationId) -> Ordering {
        let [left, right] = [left, right].map(|id| {
            let declaration = self.store.declaration(id);
            let sort = self.program.theory.sort_text(&declaration.sort);
            (&declaration.name, sort)
        });
        left.cmp(&right)
    }

    fn rank(self, head: Head) -> (u32, u32, u32) {
        match head {
            Head::None => (0, 0, 0),
            Head::Bool(truth) => (1, u32::from(truth), 0),
            Head::Small | Head::Number(_) => (2, 0, 0),
            Head::Struct(id) | Head::Constructed(id) => (3, self.program.ranks[id.index()], id.0),
            Head::EmptyList => (4, 0, 0),
            Head::Cons(_) => (5, 0, 0),
            Head::Set => (6, 0, 0),
            Head::Bag => (7, 0, 0),
            Head::Tuple => (8, 0, 0),
            Head::Binder { binding, .. } => (9, binding as u32, 0),
            Head::Updated => (10, 0, 0),
            Head::SetOf => (11, 0, 0),
            Head::BagOf => (12, 0, 0),
            Head::Variable(id) => (13, id, 0),
            Head::Builtin(_) => (14, 0, 0),
            Head::Call(id) => (15, id.0, 0),
            Head::Deferred(id) => (16, id.0, 0),
            Head::Apply => (17, 0, 0),
            Head::Write => (18, 0, 0),
            Head::Entry => (19, 0, 0),
            Head::Complement(_) => (20, 0, 0),
        }
    }
}

#[inline]
fn first_difference(left: &[Value], right: &[Value]) -> Option<(Value, Value)> {
    let mut pairs = left.iter().copied().zip(right.iter().copied());
    pairs.find(|(left, right)| left != right)
}
