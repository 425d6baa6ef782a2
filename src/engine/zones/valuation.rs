//! Exact rational values of the clocks.

use num_traits::Zero;

use super::zone::Zone;
use crate::lang::timed::clocks::{Constraint, Reset, Time};

/// An integer as a time.
pub(super) fn time(value: i64) -> Time {
    Time::from_integer(value.into())
}

/// A value for each clock.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Valuation {
    /// The first is always zero.
    values: Vec<Time>,
}

impl Valuation {
    /// All clocks at zero.
    pub fn origin(dimension: usize) -> Valuation {
        Valuation {
            values: vec![Time::zero(); dimension],
        }
    }

    /// The values from clock 1 on.
    pub fn clocks(&self) -> &[Time] {
        &self.values[1..]
    }

    /// Its clocks, and then those of `other`.
    pub fn beside(&self, other: &Valuation) -> Valuation {
        Valuation {
            values: [&self.values, other.clocks()].concat(),
        }
    }

    pub fn satisfies(&self, constraints: &[Constraint]) -> bool {
        constraints.iter().all(|&constraint| self.meets(constraint))
    }

    pub fn is_in(&self, zone: &Zone) -> bool {
        zone.constraints().all(|constraint| self.meets(constraint))
    }

    fn meets(&self, Constraint { plus, minus, bound }: Constraint) -> bool {
        let difference = &self.values[plus] - &self.values[minus];
        if bound.is_strict() {
            difference < time(bound.constant())
        } else {
            difference <= time(bound.constant())
        }
    }

    /// The values after a delay.
    pub fn delayed(&self, delay: &Time) -> Valuation {
        let mut values = Vec::with_capacity(self.values.len());
        values.push(Time::zero());
        values.extend(self.clocks().iter().map(|value| value + delay));
        Valuation { values }
    }

    /// The values after the resets.
    pub fn reset(&self, resets: &[Reset]) -> Valuation {
        let mut values = self.values.clone();
        for reset in resets {
            values[reset.clock] = time(reset.value);
        }
        Valuation { values }
    }

    /// Delays that lead into `zone`: the least if there is one, and a simple one after it.
    pub fn delays_into(&self, zone: &Zone) -> Vec<Time> {
        let earliest = zone
            .constraints()
            .filter(|lower| lower.plus == 0)
            .map(|lower| time(-lower.bound.constant()) - &self.values[lower.minus])
            .fold(Time::zero(), Time::max);
        let latest = zone
            .constraints()
            .filter(|upper| upper.minus == 0)
            .map(|upper| time(upper.bound.constant()) - &self.values[upper.plus])
            .min();

        let mut delays = Vec::new();
        if self.delayed(&earliest).is_in(zone) {
            delays.push(earliest.clone());
        }

        // Half a unit later, or half way if the zone ends before that.
        let half_later = &earliest + time(1) / time(2);
        if self.delayed(&half_later).is_in(zone) {
            delays.push(half_later);
        } else if let Some(latest) = latest {
            let half_way = (&earliest + latest) / time(2);
            if half_way >= earliest && self.delayed(&half_way).is_in(zone) {
                delays.push(half_way);
            }
        }
        delays
    }
}
