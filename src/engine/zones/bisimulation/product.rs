//! Two networks that take the same delays and the same actions, over the clocks of both.
//!
//! A control state of the product is a pair, with one of each side. The right side's clocks come
//! after the left's.

use std::rc::Rc;

use crate::base::Result;
use crate::base::interner::Interner;
use crate::engine::zones::control::{ControlGraph, ControlId, Transition};
use crate::engine::zones::unfolding::Unfolding;
use crate::engine::zones::zone::Ceiling;
use crate::lang::timed::clocks::Constraint;
use crate::relation::Side;

/// In the order of every array that has an item for each.
pub(super) const SIDES: [Side; 2] = [Side::Left, Side::Right];

/// The left and the right one, where `own` belongs to `side`.
pub(super) fn arranged<T>(side: Side, own: T, other: T) -> [T; 2] {
    match side {
        Side::Left => [own, other],
        Side::Right => [other, own],
    }
}

/// Which transitions with the attacker's action the defender may answer by.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Defence {
    /// Those with the same guard and resets, clock for clock, if there are any. Two versions of one
    /// network mostly need no others, and then the product is little larger than either.
    Alike,
    Any,
}

/// The pairs that have been found so far.
pub(super) struct Product<'a> {
    sides: [Unfolding<'a>; 2],
    pairs: Interner<[ControlId; 2]>,
    invariants: Vec<Vec<Constraint>>,
    diagonals: Vec<Constraint>,
    defence: Defence,
    /// Whether [`Defence::Alike`] has ruled out any answer.
    pub has_left_out: bool,
}

impl<'a> Product<'a> {
    pub fn new(sides: [Unfolding<'a>; 2], defence: Defence) -> Self {
        let mut product = Product {
            sides,
            pairs: Interner::default(),
            invariants: Vec::new(),
            diagonals: Vec::new(),
            defence,
            has_left_out: false,
        };
        let diagonals = SIDES.map(|side| product.lift(side, product.side(side).diagonals()));
        product.diagonals = diagonals.concat();
        product
    }

    pub fn side(&self, side: Side) -> &Unfolding<'a> {
        &self.sides[side as usize]
    }

    pub fn side_mut(&mut self, side: Side) -> &mut Unfolding<'a> {
        &mut self.sides[side as usize]
    }

    /// One side's control state in a pair.
    pub fn component(&self, pair: ControlId, side: Side) -> ControlId {
        self.pairs[pair.0][side as usize]
    }

    /// The pair of these control states.
    pub fn enter(&mut self, components: [ControlId; 2]) -> ControlId {
        let pair = ControlId(self.pairs.intern(components));
        if pair.index() == self.invariants.len() {
            let invariants = SIDES.map(|side| self.own_invariant(side, components[side as usize]));
            self.invariants.push(invariants.concat());
        }
        pair
    }

    /// Whether both sides have the same labels.
    pub fn labels_agree(&self, pair: ControlId) -> bool {
        let [left, right] = SIDES.map(|side| self.side(side).labels(self.component(pair, side)));
        left == right
    }

    /// Whether one side lets no time pass.
    pub fn is_urgent_on(&self, pair: ControlId, side: Side) -> bool {
        self.side(side).is_urgent(self.component(pair, side))
    }

    /// The invariant of one side's control state, over the product's clocks.
    pub fn own_invariant(&self, side: Side, control: ControlId) -> Vec<Constraint> {
        self.lift(side, self.side(side).invariant(control))
    }

    /// One side's transitions, over the product's clocks. Their targets are that side's.
    pub fn own_transitions(&mut self, side: Side, pair: ControlId) -> Result<Vec<Transition>> {
        let control = self.component(pair, side);
        let own = self.side_mut(side).transitions(control)?;
        let lifted = own
            .iter()
            .map(|transition| self.lift_transition(side, transition));
        Ok(lifted.collect())
    }

    /// The indices of a left transition and a right one, for all that may answer each other.
    pub fn partners(&mut self, pair: ControlId) -> Result<Vec<[usize; 2]>> {
        let [left, right] = SIDES.map(|side| self.component(pair, side));
        let lefts = self.side_mut(Side::Left).transitions(left)?;
        let rights = self.side_mut(Side::Right).transitions(right)?;

        let mut partners = Vec::new();
        for (i, left) in lefts.iter().enumerate() {
            let answers = (0..rights.len()).filter(|&j| rights[j].action == left.action);
            partners.extend(answers.map(|j| [i, j]));
        }
        if self.defence == Defence::Any {
            return Ok(partners);
        }

        let (mut kept, others): (Vec<_>, Vec<_>) = partners.into_iter().partition(|&[i, j]| {
            lefts[i].guard == rights[j].guard && lefts[i].resets == rights[j].resets
        });
        let alike = kept.len();
        for [i, j] in others {
            let has_like = |side: usize, own| kept[..alike].iter().any(|it| it[side] == own);
            if has_like(0, i) && has_like(1, j) {
                self.has_left_out = true;
            } else {
                kept.push([i, j]);
            }
        }
        kept.sort_unstable();
        Ok(kept)
    }

    /// One of each side's own transitions, taken together.
    pub fn join(&mut self, [left, right]: [&Transition; 2]) -> Transition {
        let target = match (&left.target, &right.target) {
            (Ok(left), Ok(right)) => Ok(self.enter([*left, *right])),
            (Err(error), _) | (_, Err(error)) => Err(error.clone()),
        };
        Transition {
            action: left.action.clone(),
            guard: [left.guard.as_slice(), &right.guard].concat(),
            resets: [left.resets.as_slice(), &right.resets].concat(),
            target,
        }
    }

    /// The product's number for one side's clock.
    fn clock(&self, side: Side, clock: usize) -> usize {
        if side == Side::Left || clock == 0 {
            clock
        } else {
            clock + self.side(Side::Left).dimension() - 1
        }
    }

    /// One side's transition, over the product's clocks.
    fn lift_transition(&self, side: Side, transition: &Transition) -> Transition {
        let mut resets = transition.resets.clone();
        for reset in &mut resets {
            reset.clock = self.clock(side, reset.clock);
        }
        Transition {
            action: transition.action.clone(),
            guard: self.lift(side, &transition.guard),
            resets,
            target: transition.target.clone(),
        }
    }

    /// One side's constraints, over the product's clocks.
    fn lift(&self, side: Side, constraints: &[Constraint]) -> Vec<Constraint> {
        let mut lifted = constraints.to_vec();
        for constraint in &mut lifted {
            constraint.plus = self.clock(side, constraint.plus);
            constraint.minus = self.clock(side, constraint.minus);
        }
        lifted
    }
}

impl ControlGraph for Product<'_> {
    fn dimension(&self) -> usize {
        let [left, right] = &self.sides;
        left.dimension() + right.dimension() - 1
    }

    fn invariant(&self, pair: ControlId) -> &[Constraint] {
        &self.invariants[pair.index()]
    }

    fn is_urgent(&self, pair: ControlId) -> bool {
        SIDES.into_iter().any(|side| self.is_urgent_on(pair, side))
    }

    /// Nothing follows a pair whose labels differ.
    fn transitions(&mut self, pair: ControlId) -> Result<Rc<[Transition]>> {
        if !self.labels_agree(pair) {
            return Ok([].into());
        }
        let lefts = self.own_transitions(Side::Left, pair)?;
        let rights = self.own_transitions(Side::Right, pair)?;

        // A faulty transition needs no partner to be found out.
        let all = lefts.iter().chain(&rights);
        let faulty = all.filter(|transition| transition.target.is_err());
        let mut transitions: Vec<Transition> = faulty.cloned().collect();

        for [left, right] in self.partners(pair)? {
            transitions.push(self.join([&lefts[left], &rights[right]]));
        }
        Ok(transitions.into())
    }

    fn ceilings(&self, pair: ControlId) -> Vec<Ceiling> {
        let [left, right] = SIDES.map(|side| self.side(side).ceilings(self.component(pair, side)));
        [&left, &right[1..]].concat()
    }

    fn diagonals(&self) -> &[Constraint] {
        &self.diagonals
    }
}
