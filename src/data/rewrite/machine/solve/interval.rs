//! Intervals of integers. An end that is `None` is unbounded, and so is one that overflows.

use num_integer::Integer;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Interval {
    pub least: Option<i128>,
    pub most: Option<i128>,
}

impl Interval {
    pub const ALL: Interval = Interval::new(None, None);
    pub const NATURAL: Interval = Interval::new(Some(0), None);

    pub const fn new(least: Option<i128>, most: Option<i128>) -> Interval {
        Interval { least, most }
    }

    pub fn point(number: i128) -> Interval {
        Interval::new(Some(number), Some(number))
    }

    pub fn is_empty(self) -> bool {
        self.count() == Some(0)
    }

    /// `u64::MAX` stands for any greater count.
    pub fn count(self) -> Option<u64> {
        let count = self.most?.saturating_sub(self.least?).saturating_add(1);
        Some(count.clamp(0, u64::MAX.into()) as u64)
    }

    pub fn is_at_least(self, number: i128) -> bool {
        self.least.is_some_and(|least| least >= number)
    }

    pub fn intersection(self, other: Interval) -> Interval {
        let most = match (self.most, other.most) {
            (Some(own), Some(other)) => Some(own.min(other)),
            (bound, None) | (None, bound) => bound,
        };
        Interval::new(self.least.max(other.least), most)
    }

    /// The least interval that holds both.
    pub fn hull(self, other: Interval) -> Interval {
        let most = self.most.zip(other.most).map(|(own, other)| own.max(other));
        Interval::new(self.least.min(other.least), most)
    }

    pub fn plus(self, other: Interval) -> Interval {
        let [least, most] = [(self.least, other.least), (self.most, other.most)]
            .map(|(own, other)| own?.checked_add(other?));
        Interval::new(least, most)
    }

    pub fn times(self, factor: i128) -> Interval {
        let [least, most] = [self.least, self.most].map(|end| end?.checked_mul(factor));
        match factor.signum() {
            0 => Interval::point(0),
            1 => Interval::new(least, most),
            _ => Interval::new(most, least),
        }
    }

    /// The integers whose product with `factor`, which is not 0, lies in it.
    pub fn over(self, factor: i128) -> Interval {
        let turned = self.times(factor.signum());
        let Some(divisor) = factor.checked_abs() else {
            return Interval::ALL;
        };
        Interval::new(
            turned
                .least
                .map(|least| Integer::div_ceil(&least, &divisor)),
            turned.most.map(|most| Integer::div_floor(&most, &divisor)),
        )
    }
}
