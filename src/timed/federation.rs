//! Sets of clock values that need not be convex: unions of zones.

use super::zone::{Constraint, Reset, Zone};

/// No zone includes another.
#[derive(Clone, Debug, Default)]
pub(super) struct Federation(Vec<Zone>);

impl FromIterator<Zone> for Federation {
    fn from_iter<I: IntoIterator<Item = Zone>>(zones: I) -> Self {
        let mut federation = Federation::default();
        federation.extend(zones);
        federation
    }
}

impl Extend<Zone> for Federation {
    fn extend<I: IntoIterator<Item = Zone>>(&mut self, zones: I) {
        for zone in zones {
            if !self.0.iter().any(|known| known.includes(&zone)) {
                self.0.retain(|known| !zone.includes(known));
                self.0.push(zone);
            }
        }
    }
}

impl Federation {
    pub fn zones(&self) -> &[Zone] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn unite(&mut self, other: Federation) {
        self.extend(other.0);
    }

    pub fn restrict(&self, constraints: &[Constraint]) -> Federation {
        self.0.iter().filter_map(|zone| zone.clone().restrict(constraints.iter().copied())).collect()
    }

    pub fn intersect(&self, other: &Federation) -> Federation {
        self.0.iter().flat_map(|ours| other.0.iter().filter_map(|theirs| ours.intersect(theirs))).collect()
    }

    pub fn subtract(mut self, other: &Federation) -> Federation {
        for removed in &other.0 {
            for zone in std::mem::take(&mut self.0) {
                if zone.intersect(removed).is_none() {
                    self.extend([zone]);
                    continue;
                }
                // One slice for each constraint that cuts what is left.
                removed.constraints().try_fold(zone, |rest, constraint| {
                    if rest.admits(constraint.negated()) {
                        self.extend(rest.clone().restrict([constraint.negated()]));
                    }
                    rest.restrict([constraint])
                });
            }
        }
        self
    }

    /// The same set in fewer zones: two are joined when their hull adds nothing.
    pub fn merged(mut self) -> Federation {
        let mut first = 0;
        while first < self.0.len() {
            let mut hulls =
                self.0[first + 1..].iter().map(|second| (second, self.0[first].clone().hull(second)));
            let exact = |(second, hull): &(&Zone, Zone)| {
                Federation(vec![hull.clone()])
                    .subtract(&Federation(vec![self.0[first].clone(), (*second).clone()]))
                    .is_empty()
            };
            match hulls.find(exact) {
                Some((_, hull)) => {
                    self.0.retain(|zone| !hull.includes(zone));
                    self.0.push(hull);
                    first = 0;
                }
                None => first += 1,
            }
        }
        self
    }

    pub fn past(&self) -> Federation {
        self.0.iter().cloned().map(Zone::past).collect()
    }

    /// From where `guard` holds and the `resets` lead into it.
    pub fn before(&self, guard: &[Constraint], resets: &[Reset]) -> Federation {
        self.0
            .iter()
            .filter_map(|zone| zone.clone().before(resets)?.restrict(guard.iter().copied()))
            .collect()
    }
}
