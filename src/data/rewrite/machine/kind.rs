//! What sets and bags differ in. An element's *measure* is a truth value in a set, and a count in
//! a bag.

use crate::data::rewrite::store::{Head, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Set,
    Bag,
}

impl Kind {
    pub fn of(head: Head) -> Option<Kind> {
        match head {
            Head::Set | Head::SetOf => Some(Kind::Set),
            Head::Bag | Head::BagOf => Some(Kind::Bag),
            _ => None,
        }
    }

    pub fn finite(self) -> Head {
        match self {
            Kind::Set => Head::Set,
            Kind::Bag => Head::Bag,
        }
    }

    pub fn described(self) -> Head {
        match self {
            Kind::Set => Head::SetOf,
            Kind::Bag => Head::BagOf,
        }
    }

    /// The items of one entry of a finite one.
    pub fn width(self) -> usize {
        match self {
            Kind::Set => 1,
            Kind::Bag => 2,
        }
    }

    /// The measure of an element that is not there.
    pub fn absent(self) -> Value {
        match self {
            Kind::Set => Value::FALSE,
            Kind::Bag => Value::ZERO,
        }
    }

    /// The measure in the entry that starts at `position`.
    pub fn measure_at(self, entries: &[Value], position: usize) -> Value {
        match self {
            Kind::Set => Value::TRUE,
            Kind::Bag => entries[position + 1],
        }
    }
}
