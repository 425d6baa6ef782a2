//! The bisimulations and simulations as their definitions give them: games on pairs of states.
//!
//! R0 relates the pairs with equal propositions, and R(k+1) those of Rk where every challenge has an answer
//! in Rk. This is what `relation` and `play` show, and the twin of the fast engines. O(pairs × moves) a round.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Relation, Side, Sides};
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::base::{Error, Result};
use crate::lts::{LabelId, StateId, Step, Strength};

/// A state of the left system and one of the right.
pub(crate) type Pair = [StateId; 2];

/// Why a pair does not belong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Objection {
    Propositions,
    /// This side's step has no answer.
    Step(Side, Step),
    /// This side can stay silent for ever, and the other cannot follow.
    Divergence(Side),
}

pub(super) type WeakSteps = FxHashMap<(StateId, LabelId), Rc<[StateId]>>;

pub(crate) struct Rules<'a> {
    pub sides: &'a Sides,
    pub relation: Relation,
    valuations: Vec<u32>,
    weak_steps: RefCell<WeakSteps>,
}

/// For each pair, the first k for which it is not in Rk, and why.
pub(crate) struct Approximations {
    pub pairs: Interner<Pair>,
    pub falls: Vec<Option<(u32, Objection)>>,
}

impl Approximations {
    pub fn fall(&self, pair: Pair) -> Option<(u32, Objection)> {
        self.falls[self.pairs.find(&pair)? as usize]
    }
}

impl Side {
    /// The pair with `own` on this side.
    pub fn pair(self, own: StateId, other: StateId) -> Pair {
        if self == Side::Left {
            [own, other]
        } else {
            [other, own]
        }
    }
}

impl<'a> Rules<'a> {
    pub fn new(sides: &'a Sides, relation: Relation) -> Result<Self> {
        if !(relation.is_simulation() || relation.is_symmetric())
            || relation == Relation::Congruence
        {
            let error = Error::input(format!("{relation} is not a bisimulation or a simulation"));
            return Err(error.help(
                "use bisim, weak-bisim, branching-bisim, dpbranching-bisim, sim, weak-sim or ready-sim",
            ));
        }
        Ok(Rules {
            sides,
            relation,
            valuations: sides.lts.valuations(),
            weak_steps: RefCell::default(),
        })
    }

    pub fn agree(&self, pair: Pair) -> bool {
        self.valuations[pair[0].index()] == self.valuations[pair[1].index()]
    }

    /// The attacker's moves. In a ready simulation the right may show an action that the left lacks.
    pub fn challenges(&self, pair: Pair) -> impl Iterator<Item = (Side, Step)> {
        let lts = &self.sides.lts;
        let allowed = move |step: &Step| match self.relation {
            Relation::ReadySim => lts.steps(pair[0]).labelled(step.label()).is_empty(),
            relation => relation.is_symmetric(),
        };
        let right = lts
            .steps(pair[1])
            .filter(allowed)
            .map(|step| (Side::Right, step));
        lts.steps(pair[0])
            .map(|step| (Side::Left, step))
            .chain(right)
    }

    fn after(&self, state: StateId, label: LabelId, strength: Strength) -> Rc<[StateId]> {
        let compute = || self.sides.lts.after(&[state], label, strength).into();
        if strength == Strength::Strong {
            compute()
        } else {
            self.weak_steps
                .borrow_mut()
                .entry((state, label))
                .or_insert_with(compute)
                .clone()
        }
    }

    /// The defender's moves. Each is the pair that it leads to, and one that must be related on the way.
    pub fn answers(&self, pair: Pair, side: Side, step: Step) -> Vec<[Pair; 2]> {
        let (own, other, label) = (
            pair[side as usize],
            pair[side.other() as usize],
            step.label(),
        );
        let ending = |answer: StateId| side.pair(step.state(), answer);
        if !matches!(
            self.relation,
            Relation::BranchingBisim | Relation::DpBranchingBisim
        ) {
            return self
                .after(other, label, self.relation.strength())
                .iter()
                .map(|&answer| [ending(answer); 2])
                .collect();
        }
        let mut answers = Vec::from_iter((label == LabelId::TAU).then_some([ending(other); 2]));
        // The silent steps on the way change nothing, so they keep the propositions.
        for middle in self
            .sides
            .lts
            .closure([other], |from, to| self.agree([from, to]))
        {
            answers.extend(
                self.sides
                    .lts
                    .steps(middle)
                    .labelled(label)
                    .map(|last| [ending(last.state()), side.pair(own, middle)]),
            );
        }
        answers
    }

    pub fn objection(&self, pair: Pair, related: &dyn Fn(Pair) -> bool) -> Option<Objection> {
        if !self.agree(pair) {
            return Some(Objection::Propositions);
        }
        let unanswered = |&(side, step): &(Side, Step)| {
            !self
                .answers(pair, side, step)
                .iter()
                .any(|way| way.iter().all(|&p| related(p)))
        };
        self.challenges(pair)
            .find(unanswered)
            .map(|(side, step)| Objection::Step(side, step))
            .or_else(|| {
                let sides = [Side::Left, Side::Right]
                    .into_iter()
                    .filter(|_| self.relation == Relation::DpBranchingBisim);
                sides
                    .into_iter()
                    .find(|&side| self.diverges_alone(pair, side, related))
                    .map(Objection::Divergence)
            })
    }

    /// Whether `side` has an endless silent run, related to the other state all along, that no silent step of it joins.
    fn diverges_alone(&self, pair: Pair, side: Side, related: &dyn Fn(Pair) -> bool) -> bool {
        let (lts, own, other) = (
            &self.sides.lts,
            pair[side as usize],
            pair[side.other() as usize],
        );
        let alone = |state| {
            related(side.pair(state, other))
                && !lts
                    .silent(other)
                    .any(|next| related(side.pair(state, next)))
        };
        let mut run = if alone(own) {
            lts.closure([own], |_, next| alone(next))
        } else {
            Vec::new()
        };
        loop {
            let continues = |&&state: &&StateId| {
                lts.silent(state)
                    .any(|next| run.binary_search(&next).is_ok())
            };
            let rest: Vec<StateId> = run.iter().filter(continues).copied().collect();
            if rest.len() == run.len() {
                return !rest.is_empty();
            }
            run = rest;
        }
    }

    /// On `starts` and all pairs that a game from them can reach.
    pub fn approximate(
        &self,
        starts: impl IntoIterator<Item = Pair>,
        budget: &Budget,
    ) -> Result<Approximations> {
        let (mut pairs, mut users, mut moves) = (Interner::default(), Vec::<Vec<u32>>::new(), 0);
        starts.into_iter().try_for_each(|pair| {
            budget.afford(pairs.intern(pair) as usize, 1, "pairs of states")
        })?;
        let mut next = 0;
        while let Some(&pair) = pairs.values().get(next) {
            for used in self
                .challenges(pair)
                .filter(|_| self.agree(pair))
                .flat_map(|(side, step)| self.answers(pair, side, step))
            {
                let numbers = used.map(|used| pairs.intern(used) as usize);
                users.resize(pairs.len(), Vec::new());
                for number in numbers {
                    if users[number].last() != Some(&(next as u32)) {
                        users[number].push(next as u32);
                    }
                }
                moves += 1;
            }
            budget.afford(pairs.len(), 1, "pairs of states")?;
            budget.afford(moves, 20, "moves between pairs of states")?;
            next += 1;
        }
        users.resize(pairs.len(), Vec::new());
        let falls = pairs
            .values()
            .iter()
            .map(|&pair| (!self.agree(pair)).then_some((0, Objection::Propositions)))
            .collect();
        let mut found = Approximations { pairs, falls };
        let everything = || Vec::from_iter(0..users.len() as u32);
        let mut doubtful = everything();
        for round in 1.. {
            budget.poll()?;
            let related = |pair| {
                found
                    .pairs
                    .find(&pair)
                    .is_some_and(|number| found.falls[number as usize].is_none())
            };
            let standing = doubtful
                .iter()
                .filter(|&&number| found.falls[number as usize].is_none());
            let fallen: Vec<_> = standing
                .filter_map(|&n| Some((n as usize, self.objection(found.pairs[n], &related)?)))
                .collect();
            if fallen.is_empty() {
                break;
            }
            fallen
                .iter()
                .for_each(|&(number, objection)| found.falls[number] = Some((round, objection)));
            doubtful = match self.relation {
                Relation::DpBranchingBisim => everything(),
                _ => fallen
                    .iter()
                    .flat_map(|&(number, _)| &users[number])
                    .copied()
                    .collect(),
            };
            doubtful.sort_unstable();
            doubtful.dedup();
        }
        Ok(found)
    }
}
