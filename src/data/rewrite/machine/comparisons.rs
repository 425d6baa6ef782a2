//! `==`, `<` and `<=` on every sort.

use super::state::{Machine, Run};
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{Head, Value};

/// Up to this many keys, comparing handles one by one beats a binary search.
const SCANNED_KEYS: usize = 32;

/// Where a key is among the entries of a set, a bag or an update.
pub(super) enum Location {
    /// It equals the item at this position.
    At(usize),
    Absent,
    Unknown,
}

impl Machine<'_> {
    #[inline]
    pub fn equal(&mut self, left: Value, right: Value) -> Run {
        if left == right {
            return Ok(Value::TRUE);
        }
        if left.is_plain() && right.is_plain() {
            return Ok(Value::FALSE);
        }
        self.equal_by_parts(left, right)
    }

    #[inline(never)]
    fn equal_by_parts(&mut self, left: Value, right: Value) -> Run {
        self.spend(1)?;
        self.deep(|machine| match machine.equal_if_known(left, right)? {
            Some(truth) => Ok(truth),
            None => machine.undefined(Builtin::Equal, &[left, right]),
        })
    }

    fn equal_if_known(&mut self, left: Value, right: Value) -> Run<Option<Value>> {
        let (left_head, left_items) = self.store.node(left);
        let (right_head, right_items) = self.store.node(right);
        let truth = match (left_head, right_head) {
            (Head::Bool(true), _) => right,
            (_, Head::Bool(true)) => left,
            (Head::Bool(false), _) => self.not(right),
            (_, Head::Bool(false)) => self.not(left),

            (Head::Struct(one), Head::Struct(other)) if one != other => Value::FALSE,
            (Head::EmptyList, Head::Cons(_)) | (Head::Cons(_), Head::EmptyList) => Value::FALSE,
            (Head::Cons(one @ 1..), Head::Cons(other @ 1..)) if one != other => Value::FALSE,
            (Head::Set, Head::Set) | (Head::Bag, Head::Bag) | (Head::Tuple, Head::Tuple)
                if left_items.len() != right_items.len() =>
            {
                Value::FALSE
            }
            (Head::Struct(_), Head::Struct(_))
            | (Head::Cons(_), Head::Cons(_))
            | (Head::Tuple, Head::Tuple) => self.all_equal(left_items, right_items)?,
            (Head::Set, Head::Set) if left_items.len() == 1 => {
                self.all_equal(left_items, right_items)?
            }
            (Head::Bag, Head::Bag) if left_items.len() == 2 => {
                self.all_equal(left_items, right_items)?
            }

            _ if left.waits() || right.waits() => return Ok(None),
            (Head::Set | Head::Bag | Head::SetOf | Head::BagOf, _) => {
                return self.equal_collections(left, right);
            }
            _ => return self.equal_functions(left, right),
        };
        Ok(Some(truth))
    }

    fn all_equal(&mut self, left: &[Value], right: &[Value]) -> Run {
        let mut all = Value::TRUE;
        for (&left, &right) in left.iter().zip(right) {
            let equal = self.equal(left, right)?;
            all = self.and(all, equal);
            if all == Value::FALSE {
                break;
            }
        }
        Ok(all)
    }

    /// `<` or `<=`.
    pub(super) fn less(&mut self, builtin: Builtin, left: Value, right: Value) -> Run {
        if left == right {
            return Ok(Value::truth(builtin == Builtin::LessOrEqual));
        }
        self.spend(1)?;
        self.deep(
            |machine| match machine.less_if_known(builtin, left, right)? {
                Some(truth) => Ok(truth),
                None => machine.undefined(builtin, &[left, right]),
            },
        )
    }

    fn less_if_known(&mut self, builtin: Builtin, left: Value, right: Value) -> Run<Option<Value>> {
        let (left_head, left_items) = self.store.node(left);
        let (right_head, right_items) = self.store.node(right);
        let is_strict = builtin == Builtin::Less;
        let truth = match (left_head, right_head) {
            (Head::Bool(false), _) if is_strict => right,
            (_, Head::Bool(true)) if is_strict => self.not(left),
            (Head::Bool(true), _) | (_, Head::Bool(false)) if is_strict => Value::FALSE,
            (Head::Bool(false), _) | (_, Head::Bool(true)) => Value::TRUE,
            (Head::Bool(true), _) => right,
            (_, Head::Bool(false)) => self.not(left),

            (Head::Cons(_), Head::Cons(_)) => self.precedes(builtin, left_items, right_items)?,
            (Head::Struct(one), Head::Struct(other)) if one == other => {
                self.precedes(builtin, left_items, right_items)?
            }
            (Head::Small | Head::Number(_), Head::Small | Head::Number(_))
            | (Head::Struct(_), Head::Struct(_))
            | (Head::EmptyList | Head::Cons(_), Head::EmptyList | Head::Cons(_)) => {
                Value::truth(self.order().compare(left, right).is_lt())
            }

            (Head::Set | Head::Bag | Head::SetOf | Head::BagOf, _) => {
                let Some(included) = self.included(left, right)? else {
                    return Ok(None);
                };
                if !is_strict || included == Value::FALSE {
                    return Ok(Some(included));
                }
                let equal = self.equal(left, right)?;
                let differs = self.not(equal);
                self.and(included, differs)
            }
            _ => return Ok(None),
        };
        Ok(Some(truth))
    }

    /// The lexicographic order of two sequences of one length.
    fn precedes(&mut self, builtin: Builtin, left: &[Value], right: &[Value]) -> Run {
        let mut is_less = Value::FALSE;
        let mut is_equal = Value::TRUE;
        for (position, (&one, &other)) in left.iter().zip(right).enumerate() {
            let is_last = position + 1 == left.len();
            let relation = if is_last { builtin } else { Builtin::Less };
            let here = self.binary(relation, one, other)?;
            let decides = self.and(is_equal, here);
            is_less = self.or(is_less, decides);
            if is_last || is_less == Value::TRUE {
                break;
            }

            let equal = self.equal(one, other)?;
            is_equal = self.and(is_equal, equal);
            if is_equal == Value::FALSE {
                break;
            }
        }
        Ok(is_less)
    }

    /// Finds `key` among `entries`, which have `width` items each and start with their keys.
    #[inline]
    pub(super) fn locate(&mut self, entries: &[Value], width: usize, key: Value) -> Run<Location> {
        let mut are_plain = key.is_plain();
        for (position, &own) in entries.iter().enumerate().step_by(width) {
            if own == key {
                return Ok(Location::At(position));
            }
            are_plain &= own.is_plain();
        }
        self.spend(entries.len() / 16)?;

        if are_plain {
            return Ok(Location::Absent);
        }
        self.locate_by_equality(entries, width, key)
    }

    #[inline(never)]
    fn locate_by_equality(&mut self, entries: &[Value], width: usize, key: Value) -> Run<Location> {
        let mut location = Location::Absent;
        for (position, &own) in entries.iter().enumerate().step_by(width) {
            match self.equal(key, own)? {
                Value::TRUE => return Ok(Location::At(position)),
                Value::FALSE => {}
                _ => location = Location::Unknown,
            }
        }
        Ok(location)
    }

    /// The position of the first of `entries` whose key is not below `key`.
    pub(super) fn lower_bound(&self, entries: &[Value], width: usize, key: Value) -> usize {
        let order = self.order();
        let mut low = 0;
        let mut high = entries.len() / width;
        while low < high {
            let middle = (low + high) / 2;
            if order.compare(entries[middle * width], key).is_lt() {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low * width
    }

    /// As [`Machine::locate`], among the items of a finite set or bag.
    #[inline]
    pub(super) fn locate_in(&mut self, finite: Value, width: usize, key: Value) -> Run<Location> {
        let entries = self.store.items(finite);
        if entries.len() <= SCANNED_KEYS * width || !finite.is_plain() || !key.is_plain() {
            return self.locate(entries, width, key);
        }

        let position = self.lower_bound(entries, width, key);
        if entries.get(position) == Some(&key) {
            return Ok(Location::At(position));
        }
        Ok(Location::Absent)
    }
}
