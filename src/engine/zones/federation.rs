//! Sets of valuations that need not be convex: unions of zones.

use std::slice;

use super::control::Transition;
use super::zone::Zone;
use crate::lang::timed::clocks::Constraint;

/// A union of zones. They may overlap, but none includes another.
#[derive(Clone, Debug, Default)]
pub(super) struct Federation {
    zones: Vec<Zone>,
}

impl From<Zone> for Federation {
    fn from(zone: Zone) -> Self {
        Federation { zones: vec![zone] }
    }
}

impl FromIterator<Zone> for Federation {
    fn from_iter<I: IntoIterator<Item = Zone>>(zones: I) -> Self {
        let mut federation = Federation::default();
        for zone in zones {
            federation.insert(zone);
        }
        federation
    }
}

impl Federation {
    pub fn zones(&self) -> &[Zone] {
        &self.zones
    }

    pub fn is_empty(&self) -> bool {
        self.zones.is_empty()
    }

    /// The least zone that includes it, unless it is empty.
    pub fn hull(&self) -> Option<Zone> {
        let (first, others) = self.zones.split_first()?;
        Some(others.iter().fold(first.clone(), Zone::hull))
    }

    /// Whether it has a valuation in `zone`.
    pub fn meets(&self, zone: &Zone) -> bool {
        self.zones.iter().any(|ours| ours.meets(zone))
    }

    /// Adds the zone unless another includes it, and drops those that it includes.
    fn insert(&mut self, zone: Zone) {
        if self.zones.iter().any(|known| known.includes(&zone)) {
            return;
        }
        self.zones.retain(|known| !zone.includes(known));
        self.zones.push(zone);
    }

    /// Adds the valuations of `other`.
    pub fn unite(&mut self, other: Federation) {
        for zone in other.zones {
            self.insert(zone);
        }
    }

    /// The part that satisfies the constraints.
    pub fn restrict(&self, constraints: &[Constraint]) -> Federation {
        self.zones
            .iter()
            .filter_map(|zone| zone.clone().restrict(constraints))
            .collect()
    }

    /// The part that lies in one of the `zones`.
    pub fn intersect(&self, zones: &[Zone]) -> Federation {
        let mut common = Federation::default();
        for ours in &self.zones {
            for theirs in zones {
                if let Some(both) = ours.intersect(theirs) {
                    common.insert(both);
                }
            }
        }
        common
    }

    /// The part that lies in none of the `zones`.
    pub fn subtract(mut self, zones: &[Zone]) -> Federation {
        for removed in zones {
            for zone in self.take_meeting(slice::from_ref(removed)) {
                self.insert_difference(zone, removed);
            }
        }
        self
    }

    /// Adds `zone` without `removed`: one slice for each constraint that cuts what is left.
    fn insert_difference(&mut self, zone: Zone, removed: &Zone) {
        let mut rest = zone;
        for constraint in removed.constraints() {
            let outside = constraint.negated();
            if rest.admits(outside)
                && let Some(slice) = rest.clone().restrict(&[outside])
            {
                self.insert(slice);
            }

            let Some(inside) = rest.restrict(&[constraint]) else {
                return;
            };
            rest = inside;
        }
    }

    /// Subtracts and merges. A zone that stays whole costs one test.
    pub fn remove(&mut self, zones: &[Zone]) {
        let affected = Federation {
            zones: self.take_meeting(zones),
        };
        for slice in affected.subtract(zones).zones {
            self.absorb(slice);
        }
    }

    /// Takes out those of its zones that meet one of the `zones`.
    fn take_meeting(&mut self, zones: &[Zone]) -> Vec<Zone> {
        self.zones
            .extract_if(.., |ours| zones.iter().any(|theirs| ours.meets(theirs)))
            .collect()
    }

    /// The same set in fewer zones.
    pub fn merged(self) -> Federation {
        let mut merged = Federation::default();
        for zone in self.zones {
            merged.absorb(zone);
        }
        merged
    }

    /// Adds the zone, joined with each other one where their hull adds nothing.
    fn absorb(&mut self, mut zone: Zone) {
        while let Some(union) = self
            .zones
            .iter()
            .find_map(|other| convex_union(&zone, other))
        {
            self.zones.retain(|other| !union.includes(other));
            zone = union;
        }
        self.zones.push(zone);
    }

    /// From where some delay leads into it.
    pub fn past(&self) -> Federation {
        self.zones.iter().cloned().map(Zone::past).collect()
    }

    /// From where the transition leads into it.
    pub fn before(&self, transition: &Transition) -> impl Iterator<Item = Zone> {
        self.zones
            .iter()
            .filter_map(|zone| transition.preimage(zone.clone()))
    }
}

/// The union of two zones, if it is a zone.
fn convex_union(zone: &Zone, other: &Zone) -> Option<Zone> {
    if !zone.may_touch(other) {
        return None;
    }

    let hull = zone.clone().hull(other);
    let added = Federation::from(hull.clone()).subtract(slice::from_ref(zone));
    if added.zones.iter().all(|part| other.includes(part)) {
        Some(hull)
    } else {
        None
    }
}
