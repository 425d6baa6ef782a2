//! A zone as a search keeps it. Most constants are small, so a bound mostly takes two bytes.

use super::zone::Zone;
use crate::lang::timed::clocks::Bound;

pub(super) enum StoredZone {
    Narrow(Box<[i16]>),
    Wide(Box<Zone>),
}

impl StoredZone {
    pub fn of(zone: &Zone) -> StoredZone {
        let mut narrow = Vec::with_capacity(zone.entries().len());
        for bound in zone.entries() {
            let Some(bound) = bound.narrow() else {
                return StoredZone::Wide(Box::new(zone.clone()));
            };
            narrow.push(bound);
        }
        StoredZone::Narrow(narrow.into())
    }

    pub fn zone(&self) -> Zone {
        match self {
            StoredZone::Narrow(bounds) => {
                Zone::from_entries(bounds.iter().map(|&it| Bound::widen(it)).collect())
            }
            StoredZone::Wide(zone) => Zone::clone(zone),
        }
    }

    #[inline]
    pub fn includes(&self, other: &StoredZone) -> bool {
        match (self, other) {
            (StoredZone::Narrow(ours), StoredZone::Narrow(theirs)) => {
                ours.iter().zip(theirs).all(|(ours, theirs)| ours >= theirs)
            }
            (StoredZone::Wide(ours), StoredZone::Wide(theirs)) => ours.includes(theirs),
            _ => self.zone().includes(&other.zone()),
        }
    }
}
