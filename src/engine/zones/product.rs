//! Two networks that take the same delays and the same actions, over the clocks of both.

use std::rc::Rc;

use super::discrete::{Automaton, Jump, PlaceId, Places};
use crate::base::Result;
use crate::base::interner::Interner;
use crate::lang::timed::clocks::Constraint;

pub(super) struct Product<'a> {
    pub sides: [Places<'a>; 2],
    pairs: Interner<[PlaceId; 2]>,
    invariants: Vec<Vec<Constraint>>,
    diagonals: Vec<Constraint>,
}

impl<'a> Product<'a> {
    pub fn new(sides: [Places<'a>; 2]) -> Self {
        let mut product = Product {
            sides,
            pairs: Interner::default(),
            invariants: Vec::new(),
            diagonals: Vec::new(),
        };
        product.diagonals = [0, 1]
            .map(|side| product.lift(side, product.sides[side].diagonals()))
            .concat();
        product
    }

    pub fn pair(&self, place: PlaceId) -> [PlaceId; 2] {
        self.pairs[place.0]
    }

    pub fn enter(&mut self, pair: [PlaceId; 2]) -> PlaceId {
        let place = PlaceId(self.pairs.intern(pair));
        if place.index() == self.invariants.len() {
            self.invariants.push(
                [0, 1]
                    .map(|side| self.lift(side, self.sides[side].invariant(pair[side])))
                    .concat(),
            );
        }
        place
    }

    pub fn agrees(&self, place: PlaceId) -> bool {
        self.sides[0].labels(self.pair(place)[0]) == self.sides[1].labels(self.pair(place)[1])
    }

    /// The right side's clocks come after the left's.
    fn clock(&self, side: usize, clock: usize) -> usize {
        if side == 0 || clock == 0 {
            clock
        } else {
            clock + self.sides[0].dimension() - 1
        }
    }

    pub fn lift(&self, side: usize, constraints: &[Constraint]) -> Vec<Constraint> {
        constraints
            .iter()
            .map(|c| Constraint {
                plus: self.clock(side, c.plus),
                minus: self.clock(side, c.minus),
                ..*c
            })
            .collect()
    }

    /// One side's jumps, over the product's clocks.
    pub fn own_jumps(&mut self, side: usize, place: PlaceId) -> Result<Vec<Jump>> {
        let jumps = self.sides[side].jumps(self.pairs[place.0][side])?;
        let lifted = |jump: &Jump| Jump {
            guard: self.lift(side, &jump.guard),
            resets: jump
                .resets
                .iter()
                .map(|&(clock, value)| (self.clock(side, clock), value))
                .collect(),
            ..jump.clone()
        };
        Ok(jumps.iter().map(lifted).collect())
    }

    pub fn join(&mut self, left: &Jump, right: &Jump) -> Jump {
        let target = left
            .target
            .clone()
            .and_then(|first| Ok(self.enter([first, right.target.clone()?])));
        Jump {
            action: left.action.clone(),
            guard: [&left.guard[..], &right.guard].concat(),
            resets: [&left.resets[..], &right.resets].concat(),
            target,
        }
    }
}

impl Automaton for Product<'_> {
    fn dimension(&self) -> usize {
        self.sides[0].dimension() + self.sides[1].dimension() - 1
    }

    fn invariant(&self, place: PlaceId) -> &[Constraint] {
        &self.invariants[place.index()]
    }

    fn is_frozen(&self, place: PlaceId) -> bool {
        self.sides
            .iter()
            .zip(self.pair(place))
            .any(|(side, place)| side.is_frozen(place))
    }

    /// Nothing follows a pair whose labels differ. A faulty jump needs no partner to be found out.
    fn jumps(&mut self, place: PlaceId) -> Result<Rc<[Jump]>> {
        if !self.agrees(place) {
            return Ok([].into());
        }
        let (lefts, rights) = (self.own_jumps(0, place)?, self.own_jumps(1, place)?);
        let mut jumps = Vec::from_iter(
            lefts
                .iter()
                .chain(&rights)
                .filter(|jump| jump.target.is_err())
                .cloned(),
        );
        for left in &lefts {
            jumps.extend(
                rights
                    .iter()
                    .filter(|right| right.action == left.action)
                    .map(|right| self.join(left, right)),
            );
        }
        Ok(jumps.into())
    }

    fn ceilings(&self, place: PlaceId) -> Vec<[i64; 2]> {
        let [left, right] = [0, 1].map(|side| self.sides[side].ceilings(self.pair(place)[side]));
        [&left[..], &right[1..]].concat()
    }

    fn diagonals(&self) -> &[Constraint] {
        &self.diagonals
    }
}
