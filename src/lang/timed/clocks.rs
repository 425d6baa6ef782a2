//! What guards, invariants and statements say about clocks, once the integers are known.
//!
//! Clocks are numbered from 1. Clock 0 is always zero, so every constraint bounds a difference.

use std::ops::Add;

use num_rational::BigRational;

/// An exact moment, delay or value of a clock.
pub(crate) type Time = BigRational;

/// An upper bound, `< c` or `≤ c`. A tighter bound is the lesser.
///
/// It is stored as twice the constant, plus one if the bound is not strict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Bound(i64);

impl Bound {
    /// `≤ 0`.
    pub const ZERO: Bound = Bound(1);
    /// `< ∞`.
    pub const NONE: Bound = Bound(i64::MAX / 4);

    /// `< constant` if `strict`, and else `≤ constant`.
    #[inline]
    pub fn new(constant: i64, strict: bool) -> Bound {
        Bound(2 * constant + i64::from(!strict))
    }

    /// `< constant`.
    #[inline]
    pub fn below(constant: i64) -> Bound {
        Bound::new(constant, true)
    }

    /// `≤ constant`.
    #[inline]
    pub fn at_most(constant: i64) -> Bound {
        Bound::new(constant, false)
    }

    #[inline]
    pub fn constant(self) -> i64 {
        self.0 >> 1
    }

    #[inline]
    pub fn is_strict(self) -> bool {
        self.0 & 1 == 0
    }

    /// The bound in two bytes and in the same order, if it fits.
    #[inline]
    pub fn narrow(self) -> Option<i16> {
        if self == Bound::NONE {
            return Some(i16::MAX);
        }
        i16::try_from(self.0)
            .ok()
            .filter(|&narrow| narrow != i16::MAX)
    }

    #[inline]
    pub fn widen(narrow: i16) -> Bound {
        if narrow == i16::MAX {
            return Bound::NONE;
        }
        Bound(narrow.into())
    }
}

/// The bound on a sum. It is strict if either term's is.
impl Add for Bound {
    type Output = Bound;

    #[inline]
    fn add(self, other: Bound) -> Bound {
        if self.max(other) == Bound::NONE {
            Bound::NONE
        } else {
            Bound(self.0 + other.0 - ((self.0 | other.0) & 1))
        }
    }
}

/// The clock `plus`, less the clock `minus`, is within `bound`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Constraint {
    pub plus: usize,
    pub minus: usize,
    pub bound: Bound,
}

impl Constraint {
    #[inline]
    pub fn new(plus: usize, minus: usize, bound: Bound) -> Constraint {
        Constraint { plus, minus, bound }
    }

    /// The opposite of `x - y < c` is `y - x ≤ -c`.
    #[inline]
    pub fn negated(self) -> Constraint {
        Constraint::new(self.minus, self.plus, Bound(1 - self.bound.0))
    }
}

/// A clock and the value that it is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reset {
    pub clock: usize,
    pub value: i64,
}
