//! Sets of clock values that need not be convex: unions of zones.

use super::discrete::Jump;
use super::zone::Zone;
use crate::lang::timed::clocks::Constraint;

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
        self.0
            .iter()
            .filter_map(|zone| zone.clone().restrict(constraints.iter().copied()))
            .collect()
    }

    pub fn meets(&self, zone: &Zone) -> bool {
        self.0.iter().any(|ours| ours.intersect(zone).is_some())
    }

    pub fn intersect(&self, zones: &[Zone]) -> Federation {
        self.0
            .iter()
            .flat_map(|ours| zones.iter().filter_map(|theirs| ours.intersect(theirs)))
            .collect()
    }

    pub fn subtract(mut self, zones: &[Zone]) -> Federation {
        for removed in zones {
            for zone in self.take_meeting(std::slice::from_ref(removed)) {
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

    /// Subtracts and merges. A zone that stays whole costs one test.
    pub fn remove(&mut self, zones: &[Zone]) {
        let slices = Federation(self.take_meeting(zones)).subtract(zones);
        slices.0.into_iter().for_each(|slice| self.absorb(slice));
    }

    fn take_meeting(&mut self, zones: &[Zone]) -> Vec<Zone> {
        self.0
            .extract_if(.., |ours| {
                zones.iter().any(|theirs| ours.intersect(theirs).is_some())
            })
            .collect()
    }

    /// The same set in fewer zones.
    pub fn merged(self) -> Federation {
        let mut merged = Federation::default();
        self.0.into_iter().for_each(|zone| merged.absorb(zone));
        merged
    }

    /// Adds the zone, joined with each other one where their hull adds nothing.
    fn absorb(&mut self, mut zone: Zone) {
        let join = |zone: &Zone, other: &Zone| {
            let hull = zone.may_touch(other).then(|| zone.clone().hull(other))?;
            let gaps = Federation(vec![hull.clone()]).subtract(std::slice::from_ref(zone));
            gaps.0.iter().all(|gap| other.includes(gap)).then_some(hull)
        };
        while let Some(hull) = self.0.iter().find_map(|other| join(&zone, other)) {
            self.0.retain(|other| !hull.includes(other));
            zone = hull;
        }
        self.0.push(zone);
    }

    pub fn past(&self) -> Federation {
        self.0.iter().cloned().map(Zone::past).collect()
    }

    /// From where the jump leads into it.
    pub fn before(&self, jump: &Jump) -> impl Iterator<Item = Zone> {
        self.0.iter().filter_map(|zone| {
            zone.clone()
                .before(&jump.resets)?
                .restrict(jump.guard.iter().copied())
        })
    }
}
