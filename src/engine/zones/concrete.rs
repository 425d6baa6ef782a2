//! The concrete semantics, with exact rational clock values. Every run that is shown is replayed here first.

use num_traits::{One, Zero};

use super::discrete::{Automaton, Jump, PlaceId, Places};
use super::zone::Zone;
use crate::base::Result;
use crate::lang::timed::clocks::Constraint;

pub(super) use crate::lang::timed::clocks::Time;

pub(super) fn time(value: i64) -> Time {
    Time::from_integer(value.into())
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State {
    pub place: PlaceId,
    /// The first is always zero.
    pub clocks: Vec<Time>,
}

pub(super) fn satisfy(clocks: &[Time], constraints: impl IntoIterator<Item = Constraint>) -> bool {
    constraints
        .into_iter()
        .all(|Constraint { plus, minus, bound }| {
            let (difference, limit) = (&clocks[plus] - &clocks[minus], time(bound.constant()));
            difference < limit || difference == limit && !bound.is_strict()
        })
}

fn later(clocks: &[Time], delay: &Time) -> Vec<Time> {
    clocks
        .iter()
        .enumerate()
        .map(|(clock, value)| {
            if clock == 0 {
                Time::zero()
            } else {
                value + delay
            }
        })
        .collect()
}

/// Delays after which the clocks are in `zone`: the least if there is one, and a simple one after it.
pub(super) fn delays_into(clocks: &[Time], zone: &Zone) -> impl Iterator<Item = Time> {
    let low = zone
        .constraints()
        .filter(|c| c.plus == 0)
        .map(|c| time(-c.bound.constant()) - &clocks[c.minus])
        .fold(Time::zero(), Time::max);
    let high = zone
        .constraints()
        .filter(|c| c.minus == 0)
        .map(|c| time(c.bound.constant()) - &clocks[c.plus])
        .min();
    let half = Time::one() / time(2);
    let middle = high.map_or(&low + &half, |high| (&low + high) * &half);
    let fits = |delay: &Time| *delay >= low && satisfy(&later(clocks, delay), zone.constraints());
    Some(low.clone())
        .filter(fits)
        .into_iter()
        .chain([&low + half, middle].into_iter().find(fits))
}

impl State {
    pub fn initial(places: &Places, place: PlaceId) -> State {
        State {
            place,
            clocks: vec![Time::zero(); places.dimension()],
        }
    }

    /// Invariants are convex, so they hold throughout if they hold at the end.
    pub fn wait(&self, places: &Places, delay: &Time) -> Option<State> {
        let clocks = later(&self.clocks, delay);
        let allowed = delay.is_zero()
            || !places.is_frozen(self.place)
                && satisfy(&clocks, places.invariant(self.place).iter().copied());
        allowed.then_some(State {
            place: self.place,
            clocks,
        })
    }

    pub fn take(&self, places: &Places, jump: &Jump) -> Result<Option<State>> {
        if !satisfy(&self.clocks, jump.guard.iter().copied()) {
            return Ok(None);
        }
        let (place, mut clocks) = (jump.target.clone()?, self.clocks.clone());
        jump.resets
            .iter()
            .for_each(|&(clock, value)| clocks[clock] = time(value));
        Ok(satisfy(&clocks, places.invariant(place).iter().copied())
            .then_some(State { place, clocks }))
    }

    pub fn after(&self, places: &mut Places, action: &str) -> Result<Vec<State>> {
        let jumps = places.jumps(self.place)?;
        jumps
            .iter()
            .filter(|jump| &*jump.action == action)
            .filter_map(|jump| self.take(places, jump).transpose())
            .collect()
    }

    pub fn text(&self, places: &Places) -> String {
        let values = places
            .network
            .clocks
            .iter()
            .zip(&self.clocks[1..])
            .map(|(name, value)| format!(" {name}={value}"));
        places.name(self.place) + &String::from_iter(values)
    }
}
