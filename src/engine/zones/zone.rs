//! Convex sets of clock values, as difference-bound matrices in canonical form (Bengtsson and Yi, 2004).
//!
//! Clock 0 is always zero. Entry (i, j) bounds `clock i - clock j`.

use crate::lang::timed::clocks::{Bound, Constraint, Reset};

/// For each clock, the greatest constants that bound it from below and from above. -1 stands for none.
pub(crate) type Ceilings = [[i64; 2]];

/// Never empty.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Zone {
    size: usize,
    bounds: Box<[Bound]>,
}

impl Zone {
    /// All `size - 1` clocks at zero.
    pub fn origin(size: usize) -> Zone {
        Zone {
            size,
            bounds: vec![Bound::ZERO; size * size].into(),
        }
    }

    pub fn everything(size: usize) -> Zone {
        (1..size).fold(Zone::origin(size), Zone::free)
    }

    #[inline]
    fn get(&self, plus: usize, minus: usize) -> Bound {
        self.bounds[plus * self.size + minus]
    }

    #[inline]
    fn set(&mut self, plus: usize, minus: usize, bound: Bound) {
        self.bounds[plus * self.size + minus] = bound;
    }

    /// Those against zero come first.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        let pairs = (0..self.size)
            .flat_map(|low| (low + 1..self.size).flat_map(move |high| [(low, high), (high, low)]));
        pairs
            .map(|(plus, minus)| Constraint {
                plus,
                minus,
                bound: self.get(plus, minus),
            })
            .filter(|c| c.bound != Bound::NONE)
    }

    #[inline]
    pub fn includes(&self, other: &Zone) -> bool {
        self.bounds
            .iter()
            .zip(&other.bounds)
            .all(|(ours, theirs)| ours >= theirs)
    }

    pub fn admits(&self, constraint: Constraint) -> bool {
        self.get(constraint.minus, constraint.plus) + constraint.bound >= Bound::ZERO
    }

    /// Tightens each row by the paths through `via`, after `first` from its clock to `via`.
    #[inline]
    fn relax(&mut self, row: usize, first: Bound, via: usize) {
        if first != Bound::NONE {
            for column in 0..self.size {
                let through = first + self.get(via, column);
                let entry = &mut self.bounds[row * self.size + column];
                *entry = through.min(*entry);
            }
        }
    }

    /// O(n²) for each constraint that cuts.
    pub fn restrict(mut self, constraints: impl IntoIterator<Item = Constraint>) -> Option<Zone> {
        for constraint @ Constraint { plus, minus, bound } in constraints {
            if bound < self.get(plus, minus) {
                self.admits(constraint).then_some(())?;
                for row in 0..self.size {
                    let first = self.get(row, plus) + bound;
                    if first < self.get(row, minus) {
                        self.relax(row, first, minus);
                    }
                }
            }
        }
        Some(self)
    }

    /// Whether no two opposite bounds, one from each zone, add up to less than `least`.
    #[inline]
    fn opposite_bounds_reach(&self, other: &Zone, least: Bound) -> bool {
        self.bounds
            .chunks_exact(self.size)
            .enumerate()
            .all(|(plus, row)| {
                row.iter()
                    .enumerate()
                    .all(|(minus, &bound)| bound + other.get(minus, plus) >= least)
            })
    }

    /// False only if a gap lies between the two, so that their union is not convex.
    pub fn may_touch(&self, other: &Zone) -> bool {
        self.opposite_bounds_reach(other, Bound::new(0, true))
    }

    pub fn intersect(&self, other: &Zone) -> Option<Zone> {
        self.opposite_bounds_reach(other, Bound::ZERO)
            .then(|| self.clone().restrict(other.constraints()))?
    }

    /// The least zone that includes both.
    pub fn hull(mut self, other: &Zone) -> Zone {
        self.bounds
            .iter_mut()
            .zip(&other.bounds)
            .for_each(|(ours, theirs)| *ours = *theirs.max(ours));
        self
    }

    /// Where any delay leads.
    pub fn future(mut self) -> Zone {
        (1..self.size).for_each(|clock| self.set(clock, 0, Bound::NONE));
        self
    }

    /// From where some delay leads into it.
    pub fn past(mut self) -> Zone {
        for clock in 1..self.size {
            self.set(
                0,
                clock,
                (1..self.size)
                    .map(|other| self.get(other, clock))
                    .min()
                    .unwrap_or(Bound::ZERO),
            );
        }
        self
    }

    pub fn reset(mut self, resets: &[Reset]) -> Zone {
        for &(clock, value) in resets {
            for other in (0..self.size).filter(|&other| other != clock) {
                self.set(clock, other, Bound::new(value, false) + self.get(0, other));
                self.set(other, clock, self.get(other, 0) + Bound::new(-value, false));
            }
        }
        self
    }

    /// From where the resets lead into it.
    pub fn before(self, resets: &[Reset]) -> Option<Zone> {
        resets.iter().rev().try_fold(self, |zone, &(clock, value)| {
            let exactly =
                [(clock, 0, value), (0, clock, -value)].map(|(plus, minus, c)| Constraint {
                    plus,
                    minus,
                    bound: Bound::new(c, false),
                });
            Some(zone.restrict(exactly)?.free(clock))
        })
    }

    fn free(mut self, clock: usize) -> Zone {
        for other in (0..self.size).filter(|&other| other != clock) {
            self.set(clock, other, Bound::NONE);
            self.set(other, clock, self.get(other, 0));
        }
        self
    }

    /// Extra⁺ with lower and upper bounds (Behrmann, Bouyer, Larsen and Pelánek, 2006). O(n³).
    pub fn extrapolate(mut self, ceilings: &Ceilings) -> Zone {
        let mut changed = false;
        // Row 0 is read by the others, so it goes last.
        for (plus, minus) in (0..self.size)
            .rev()
            .flat_map(|plus| (0..ceilings.len()).map(move |minus| (plus, minus)))
        {
            let (bound, [lower, _], [_, upper]) =
                (self.get(plus, minus), ceilings[plus], ceilings[minus]);
            let beyond_upper = minus > 0 && -self.get(0, minus).constant() > upper;
            let widened = match plus {
                _ if plus == minus || bound == Bound::NONE => continue,
                0 if beyond_upper => Bound::new(-upper, true).min(Bound::ZERO),
                1.. if beyond_upper
                    || bound.constant() > lower
                    || -self.get(0, plus).constant() > lower =>
                {
                    Bound::NONE
                }
                _ => continue,
            };
            changed |= widened != bound;
            self.set(plus, minus, widened);
        }
        for via in (0..self.size).filter(|_| changed) {
            if via == 0
                || (0..self.size)
                    .any(|column| column != via && self.get(via, column) != Bound::NONE)
            {
                (0..self.size)
                    .filter(|&row| row != via)
                    .for_each(|row| self.relax(row, self.get(row, via), via));
            }
        }
        self
    }
}
