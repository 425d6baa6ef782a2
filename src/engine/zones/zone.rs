//! Convex sets of valuations, as difference-bound matrices (Bengtsson and Yi, 2004).
//!
//! Clock 0 is always zero, and entry (i, j) bounds `clock i - clock j`. Every operation keeps the
//! matrix canonical: no entry can be tightened by a path through the others. So inclusion is
//! decided entry by entry. Costs are given for n clocks.

use crate::lang::timed::clocks::{Bound, Constraint, Reset};

/// The greatest constants that a clock is still to be compared with. -1 stands for none.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ceiling {
    /// L, from constraints such as `x > c`.
    pub lower: i64,
    /// U, from constraints such as `x < c`.
    pub upper: i64,
}

impl Ceiling {
    pub const NONE: Ceiling = Ceiling::both(-1);

    pub const fn both(constant: i64) -> Ceiling {
        Ceiling {
            lower: constant,
            upper: constant,
        }
    }

    /// The least that covers the two.
    pub fn join(self, other: Ceiling) -> Ceiling {
        Ceiling {
            lower: self.lower.max(other.lower),
            upper: self.upper.max(other.upper),
        }
    }
}

/// The valuations that satisfy a conjunction of constraints. Never empty.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Zone {
    /// The number of clocks, with clock 0.
    dimension: usize,
    /// The matrix, row by row.
    bounds: Box<[Bound]>,
}

impl Zone {
    /// All clocks at zero.
    pub fn origin(dimension: usize) -> Zone {
        Zone {
            dimension,
            bounds: vec![Bound::ZERO; dimension * dimension].into(),
        }
    }

    /// The zone that has these [`entries`](Zone::entries).
    pub fn from_entries(bounds: Box<[Bound]>) -> Zone {
        Zone {
            dimension: bounds.len().isqrt(),
            bounds,
        }
    }

    /// The matrix, row by row.
    pub fn entries(&self) -> &[Bound] {
        &self.bounds
    }

    /// All valuations.
    pub fn everything(dimension: usize) -> Zone {
        let mut zone = Zone::origin(dimension);
        for clock in 1..dimension {
            zone.free(clock);
        }
        zone
    }

    #[inline]
    fn get(&self, plus: usize, minus: usize) -> Bound {
        self.bounds[plus * self.dimension + minus]
    }

    #[inline]
    fn set(&mut self, plus: usize, minus: usize, bound: Bound) {
        self.bounds[plus * self.dimension + minus] = bound;
    }

    /// All its finite bounds. Those against zero come first.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        let dimension = self.dimension;
        (0..dimension)
            .flat_map(move |i| (i + 1..dimension).flat_map(move |j| [(i, j), (j, i)]))
            .map(|(plus, minus)| Constraint::new(plus, minus, self.get(plus, minus)))
            .filter(|constraint| constraint.bound != Bound::NONE)
    }

    #[inline]
    pub fn includes(&self, other: &Zone) -> bool {
        let mut entries = self.bounds.iter().zip(&other.bounds);
        entries.all(|(ours, theirs)| ours >= theirs)
    }

    /// Whether some valuation in it satisfies the constraint. O(1).
    #[inline]
    pub fn admits(&self, constraint: Constraint) -> bool {
        self.get(constraint.minus, constraint.plus) + constraint.bound >= Bound::ZERO
    }

    /// The part that satisfies the constraints, if any. O(n²) for each constraint that cuts.
    pub fn restrict(self, constraints: &[Constraint]) -> Option<Zone> {
        self.restrict_to_all(constraints.iter().copied())
    }

    fn restrict_to_all(mut self, constraints: impl Iterator<Item = Constraint>) -> Option<Zone> {
        for constraint in constraints {
            let Constraint { plus, minus, bound } = constraint;
            if bound >= self.get(plus, minus) {
                continue;
            }
            if !self.admits(constraint) {
                return None;
            }

            // Any path that has become shorter goes row → plus → minus → column.
            for row in 0..self.dimension {
                let to_minus = self.get(row, plus) + bound;
                if to_minus < self.get(row, minus) {
                    self.relax(row, to_minus, minus);
                }
            }
        }
        Some(self)
    }

    /// Tightens a row by the paths through `via`, given a bound from the row's clock to `via`.
    #[inline]
    fn relax(&mut self, row: usize, to_via: Bound, via: usize) {
        if to_via == Bound::NONE {
            return;
        }
        for column in 0..self.dimension {
            let through = to_via + self.get(via, column);
            let entry = &mut self.bounds[row * self.dimension + column];
            *entry = through.min(*entry);
        }
    }

    /// Whether no two opposite bounds, one from each zone, add up to less than `least`.
    #[inline]
    fn opposite_bounds_reach(&self, other: &Zone, least: Bound) -> bool {
        for (plus, row) in self.bounds.chunks_exact(self.dimension).enumerate() {
            for (minus, &bound) in row.iter().enumerate() {
                if bound + other.get(minus, plus) < least {
                    return false;
                }
            }
        }
        true
    }

    /// False only if a gap lies between the two, so that their union is not convex.
    pub fn may_touch(&self, other: &Zone) -> bool {
        self.opposite_bounds_reach(other, Bound::below(0))
    }

    /// False only if the two have no valuation in common. It finds most such pairs, without a copy.
    #[inline]
    pub fn may_meet(&self, other: &Zone) -> bool {
        self.opposite_bounds_reach(other, Bound::ZERO)
    }

    /// The valuations in both, if any.
    pub fn intersect(&self, other: &Zone) -> Option<Zone> {
        if !self.may_meet(other) {
            return None;
        }
        self.clone().restrict_to_all(other.constraints())
    }

    /// Whether the two have a valuation in common.
    pub fn meets(&self, other: &Zone) -> bool {
        self.intersect(other).is_some()
    }

    /// The least zone that includes both.
    pub fn hull(mut self, other: &Zone) -> Zone {
        for (ours, &theirs) in self.bounds.iter_mut().zip(&other.bounds) {
            *ours = theirs.max(*ours);
        }
        self
    }

    /// Where any delay leads.
    pub fn future(mut self) -> Zone {
        for clock in 1..self.dimension {
            self.set(clock, 0, Bound::NONE);
        }
        self
    }

    /// From where some delay leads into it.
    pub fn past(mut self) -> Zone {
        for clock in 1..self.dimension {
            // Time goes back until some clock is zero.
            let differences = (1..self.dimension).map(|other| self.get(other, clock));
            self.set(0, clock, differences.min().unwrap_or(Bound::ZERO));
        }
        self
    }

    /// Where the resets lead.
    pub fn reset(mut self, resets: &[Reset]) -> Zone {
        for &Reset { clock, value } in resets {
            for other in 0..self.dimension {
                if other != clock {
                    self.set(clock, other, Bound::at_most(value) + self.get(0, other));
                    self.set(other, clock, self.get(other, 0) + Bound::at_most(-value));
                }
            }
        }
        self
    }

    /// From where the resets lead into it.
    pub fn before(mut self, resets: &[Reset]) -> Option<Zone> {
        for &Reset { clock, value } in resets.iter().rev() {
            let at_most = Constraint::new(clock, 0, Bound::at_most(value));
            let at_least = Constraint::new(0, clock, Bound::at_most(-value));
            self = self.restrict(&[at_most, at_least])?;
            self.free(clock);
        }
        Some(self)
    }

    /// Lets the clock have any value.
    fn free(&mut self, clock: usize) {
        for other in 0..self.dimension {
            if other != clock {
                self.set(clock, other, Bound::NONE);
                self.set(other, clock, self.get(other, 0));
            }
        }
    }

    /// Extra⁺ with lower and upper bounds (Behrmann, Bouyer, Larsen and Pelánek, 2006). O(n³).
    ///
    /// It forgets what no guard up to the ceilings can test, which leaves finitely many zones.
    pub fn extrapolate(mut self, ceilings: &[Ceiling]) -> Zone {
        debug_assert_eq!(ceilings.len(), self.dimension);
        let mut changed = false;
        // Row 0 is read by the others, so it goes last.
        for plus in (0..self.dimension).rev() {
            let lower = ceilings[plus].lower;
            for (minus, ceiling) in ceilings.iter().enumerate() {
                let widened = self.widened(plus, minus, lower, ceiling.upper);
                if widened != self.get(plus, minus) {
                    self.set(plus, minus, widened);
                    changed = true;
                }
            }
        }

        if changed {
            self.close();
        }
        self
    }

    /// One entry of Extra⁺, where `lower` is L(plus) and `upper` is U(minus).
    #[inline]
    fn widened(&self, plus: usize, minus: usize, lower: i64, upper: i64) -> Bound {
        let bound = self.get(plus, minus);
        if plus == minus || bound == Bound::NONE {
            return bound;
        }

        let beyond_upper = minus > 0 && self.least_value(minus) > upper;
        if plus == 0 {
            if beyond_upper {
                return Bound::below(-upper).min(Bound::ZERO);
            }
        } else if beyond_upper || bound.constant() > lower || self.least_value(plus) > lower {
            return Bound::NONE;
        }
        bound
    }

    /// The greatest lower bound of a clock.
    #[inline]
    fn least_value(&self, clock: usize) -> i64 {
        -self.get(0, clock).constant()
    }

    /// Makes the matrix canonical again, by Floyd and Warshall's shortest paths.
    fn close(&mut self) {
        for via in 0..self.dimension {
            if via != 0 && self.is_unbounded(via) {
                continue;
            }
            for row in 0..self.dimension {
                if row != via {
                    self.relax(row, self.get(row, via), via);
                }
            }
        }
    }

    /// Whether nothing bounds the clock from above, so that no path goes through it.
    #[inline]
    fn is_unbounded(&self, clock: usize) -> bool {
        (0..self.dimension).all(|other| other == clock || self.get(clock, other) == Bound::NONE)
    }
}
