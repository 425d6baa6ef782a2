//! The ways to keep many zones, against a plain list of them.

use fastrand::Rng;

use crate::engine::zones::atlas::Atlas;
use crate::engine::zones::stored::StoredZone;
use crate::engine::zones::zone::Zone;
use crate::lang::timed::clocks::{Bound, Constraint};
use crate::testing::for_seeds;

const DIMENSION: usize = 3;

fn zone(rng: &mut Rng, largest: i64) -> Zone {
    let mut zone = Zone::everything(DIMENSION);
    for _ in 0..rng.usize(0..8) {
        let plus = rng.usize(0..DIMENSION);
        let minus = (plus + rng.usize(1..DIMENSION)) % DIMENSION;
        let bound = Bound::new(rng.i64(-largest..=largest), rng.bool());
        let constraint = Constraint::new(plus, minus, bound);
        zone = zone.clone().restrict(&[constraint]).unwrap_or(zone);
    }
    zone
}

#[test]
fn an_atlas_finds_every_zone_that_is_met() {
    for_seeds(100, |rng| {
        let zones: Vec<Zone> = (0..rng.usize(0..40)).map(|_| zone(rng, 10)).collect();
        let wanted = zone(rng, 10);

        let near = Atlas::of(zones.iter().cloned()).near(&wanted);
        for (place, zone) in zones.iter().enumerate() {
            assert!(near.contains(&place) || !zone.meets(&wanted));
        }
    });
}

#[test]
fn a_stored_zone_is_the_same_at_either_width() {
    for_seeds(1000, |rng| {
        let largest = [3, 17_000][rng.usize(0..2)];
        let (one, other) = (zone(rng, largest), zone(rng, largest));

        let stored = StoredZone::of(&one);
        assert!(stored.zone().entries() == one.entries());
        assert_eq!(
            stored.includes(&StoredZone::of(&other)),
            one.includes(&other)
        );
    });
}
