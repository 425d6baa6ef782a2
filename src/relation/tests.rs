//! The engines against the definitions, on small random systems.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::classes::stages;
use super::rules::{Approximations, Pair, Rules};
use super::{Quotient, Relation, Side, Sides, reduce};
use crate::base::Source;
use crate::base::limits::Budget;
use crate::base::with_lowered_thresholds;
use crate::lts::{LabelId, Lts, LtsBuilder, StateId, Strength};
use crate::testing;

const BISIMILARITIES: [Relation; 4] = [
    Relation::Bisim,
    Relation::BranchingBisim,
    Relation::DpBranchingBisim,
    Relation::WeakBisim,
];

/// Whether the left system is below the right one, with none of the fast engines.
fn by_definition(sides: &Sides, relation: Relation) -> bool {
    if relation.is_symmetric() || relation.is_simulation() {
        by_the_rules(sides, relation)
    } else {
        by_subsets(sides, relation)
    }
}

/// By the game on all pairs of states.
fn by_the_rules(sides: &Sides, relation: Relation) -> bool {
    let lts = &sides.lts;
    let game = match relation {
        Relation::Congruence => Relation::WeakBisim,
        _ => relation,
    };
    let pairs = lts
        .states()
        .flat_map(|left| lts.states().map(move |right| [left, right]));
    let rules = Rules::new(sides, game).unwrap();
    let found = rules.approximate(pairs, &Budget::default()).unwrap();

    if !is_covered(sides, Side::Left, relation, &found) {
        return false;
    }
    relation.is_simulation() || is_covered(sides, Side::Right, relation, &found)
}

/// Whether each initial state of `side` is related to one of the other side.
fn is_covered(sides: &Sides, side: Side, relation: Relation, found: &Approximations) -> bool {
    let others = sides.initial_of(side.other());
    sides.initial_of(side).iter().all(|&state| {
        others
            .iter()
            .any(|&other| is_related(&sides.lts, relation, found, [state, other]))
    })
}

fn is_related(lts: &Lts, relation: Relation, found: &Approximations, pair: Pair) -> bool {
    if found.fall(pair).is_some() {
        return false;
    }
    let [left, right] = pair;
    relation != Relation::Congruence
        || (is_rooted(lts, found, left, right) && is_rooted(lts, found, right, left))
}

/// Whether `other` answers each silent step of `state` with at least one.
fn is_rooted(lts: &Lts, found: &Approximations, state: StateId, other: StateId) -> bool {
    let after_one = lts.after(&[other], LabelId::TAU, Strength::Strong);
    let answers = lts.after(&after_one, LabelId::TAU, Strength::Weak);
    lts.silent(state).all(|next| {
        answers
            .iter()
            .any(|&answer| found.fall([next, answer]).is_none())
    })
}

/// By the subset construction on both sides, with no quotient and no antichain.
fn by_subsets(sides: &Sides, relation: Relation) -> bool {
    let observer = Observer {
        lts: &sides.lts,
        relation,
        valuations: sides.lts.valuations(),
    };

    let mut waiting = Vec::new();
    for valuation in Observer::VALUATIONS {
        let lower = observer.close(sides.initial_of(Side::Left), valuation);
        let higher = observer.close(sides.initial_of(Side::Right), valuation);
        waiting.push((lower, higher));
    }

    let mut seen = BTreeSet::new();
    while let Some((lower, higher)) = waiting.pop() {
        if lower.is_empty() || !seen.insert((lower.clone(), higher.clone())) {
            continue;
        }
        if relation == Relation::FailuresDivergences && observer.may_diverge(&higher) {
            continue;
        }
        if higher.is_empty() || !observer.endings_are_matched(&lower, &higher) {
            return false;
        }

        for (label, valuation) in observer.letters(lower[0]) {
            let next_lower = observer.after(&lower, label, valuation);
            let next_higher = observer.after(&higher, label, valuation);
            waiting.push((next_lower, next_higher));
        }
    }
    true
}

/// What a relation of traces or failures sees of a system.
struct Observer<'a> {
    lts: &'a Lts,
    relation: Relation,
    valuations: Vec<u32>,
}

impl Observer<'_> {
    /// The random systems have one proposition at most.
    const VALUATIONS: [u32; 2] = [0, 1];

    fn is_weak(&self) -> bool {
        self.relation.strength() == Strength::Weak
    }

    /// Whether a silent step between these states goes unseen.
    fn is_quiet(&self, source: StateId, target: StateId) -> bool {
        self.is_weak() && self.valuations[source.index()] == self.valuations[target.index()]
    }

    fn quiet_closure(&self, states: impl Iterator<Item = StateId>) -> Vec<StateId> {
        self.lts
            .closure(states, |source, target| self.is_quiet(source, target))
    }

    fn close(&self, states: &[StateId], valuation: u32) -> Vec<StateId> {
        let states = states.iter().copied();
        self.quiet_closure(states.filter(|state| self.valuations[state.index()] == valuation))
    }

    fn after(&self, states: &[StateId], label: LabelId, valuation: u32) -> Vec<StateId> {
        self.close(&self.lts.after(states, label, Strength::Strong), valuation)
    }

    /// Each label and valuation that would be seen, if a step from `state` had them.
    fn letters(&self, state: StateId) -> Vec<(LabelId, u32)> {
        let mut letters = Vec::new();
        for label in self.lts.labels.ids() {
            for valuation in Observer::VALUATIONS {
                let is_unseen = self.is_weak()
                    && label == LabelId::TAU
                    && valuation == self.valuations[state.index()];
                if !is_unseen {
                    letters.push((label, valuation));
                }
            }
        }
        letters
    }

    /// Whether `higher` can end a trace in each way that `lower` can.
    fn endings_are_matched(&self, lower: &[StateId], higher: &[StateId]) -> bool {
        match self.relation {
            Relation::FailuresDivergences => {
                self.refusals_are_matched(lower, higher) && !self.may_diverge(lower)
            }
            Relation::Failures | Relation::WeakFailures => self.refusals_are_matched(lower, higher),
            Relation::MaximalTrace | Relation::WeakMaximalTrace => {
                !self.may_end(lower) || self.may_end(higher)
            }
            _ => true,
        }
    }

    fn may_diverge(&self, states: &[StateId]) -> bool {
        states.iter().any(|&state| {
            let successors = self
                .lts
                .silent(state)
                .filter(|&next| self.is_quiet(state, next));
            self.quiet_closure(successors).contains(&state)
        })
    }

    fn may_end(&self, states: &[StateId]) -> bool {
        states.iter().any(|&state| self.lts.steps(state).is_empty()) || self.may_diverge(states)
    }

    fn refusals_are_matched(&self, lower: &[StateId], higher: &[StateId]) -> bool {
        let answers = self.ready_sets(higher);
        let offers = self.ready_sets(lower);
        offers
            .iter()
            .all(|offer| answers.iter().any(|answer| answer.is_subset(offer)))
    }

    /// The actions that each of the stable ones among `states` enables.
    fn ready_sets(&self, states: &[StateId]) -> Vec<BTreeSet<LabelId>> {
        let mut sets = Vec::new();
        for &state in states {
            if !self.is_weak() || self.lts.silent(state).next().is_none() {
                sets.push(self.lts.enabled(state).into_iter().collect());
            }
        }
        sets
    }
}

fn quotient(lts: &Lts, relation: Relation) -> Quotient {
    Quotient::of(lts, relation, &Budget::default()).unwrap()
}

#[test]
fn every_engine_agrees_with_the_definitions_and_every_no_is_explained() {
    let mut verdicts = BTreeSet::new();
    testing::for_seeds_on_all_paths(500, |rng| {
        let (left, right) = testing::similar_pair(rng, 5);
        let sides = Sides::new(&left, &right).unwrap();

        let mut holding = Vec::new();
        for relation in Relation::all() {
            let expected = by_definition(&sides, relation);
            let comparison = crate::refines(&left, &right, relation)
                .unwrap_or_else(|error| panic!("{relation} {error} {left:?} {right:?}"));
            assert_eq!(
                comparison.holds(),
                expected,
                "{relation} on {left:?} and {right:?}"
            );

            verdicts.insert((relation.name(), expected));
            if expected {
                holding.push(relation);
            }
        }

        let has_propositions = !sides.lts.propositions.is_empty();
        for relation in &holding {
            for weaker in relation.implies(has_propositions) {
                assert!(holding.contains(weaker), "{relation} without {weaker}");
            }
        }
    });

    // Each relation has both held and failed.
    assert_eq!(verdicts.len(), 2 * Relation::all().count());
}

#[test]
fn a_branching_answer_does_not_pass_through_other_propositions() {
    let text = "s -a-> end\ns -> away\nt -> away\naway -> s\naway : p";
    let left = crate::lang::listed::graph::read(&Source::new("m.graph", text)).unwrap();
    let mut right = left.clone();
    right.initial = vec![left.find_state("t").unwrap()];
    let sides = Sides::new(&left, &right).unwrap();

    for (relation, related) in [
        (Relation::WeakBisim, true),
        (Relation::BranchingBisim, false),
    ] {
        assert_eq!(by_the_rules(&sides, relation), related);
        let comparison = crate::compare(&left, &right, relation).unwrap();
        assert_eq!(comparison.holds(), related);
    }
}

/// Asserts that each state is related to its own class, and to no other.
fn assert_classes_are_exact(lts: &Lts, relation: Relation) {
    let quotient = quotient(lts, relation);
    let sides = Sides::new(lts, &quotient.lts).unwrap();

    let mut pairs = Vec::new();
    for state in lts.states() {
        for class in quotient.lts.states() {
            pairs.push([state, StateId::new(sides.left_states + class.index())]);
        }
    }
    let rules = Rules::new(&sides, relation).unwrap();
    let found = rules
        .approximate(pairs.clone(), &Budget::default())
        .unwrap();

    for [state, class] in pairs {
        let is_own = sides.left_states + quotient.class(state).index() == class.index();
        let is_related = found.fall([state, class]).is_none();
        assert_eq!(is_related, is_own, "{relation} {lts:?}");
    }
}

fn assert_reduction_keeps_traces(lts: &Lts, relation: Relation) {
    let least = reduce(lts, relation, &Budget::default()).unwrap();
    assert!(by_subsets(&Sides::new(lts, &least).unwrap(), relation));
    assert!(by_subsets(&Sides::new(&least, lts).unwrap(), relation));
}

#[test]
fn a_quotient_is_related_to_its_system_and_has_no_two_related_states() {
    testing::for_seeds_on_all_paths(150, |rng| {
        let size = if rng.u8(0..10) == 0 { 40 } else { 9 };
        let lts = testing::lts(rng, size);

        for relation in BISIMILARITIES {
            assert_classes_are_exact(&lts, relation);
        }
        if size < 10 {
            assert_reduction_keeps_traces(&lts, Relation::Trace);
            assert_reduction_keeps_traces(&lts, Relation::WeakTrace);
        }
    });
}

#[test]
fn no_threshold_changes_a_quotient_or_its_numbering() {
    testing::for_seeds(100, |rng| {
        let seed = rng.u64(..);
        for relation in BISIMILARITIES {
            // Each gets a system of its own, since the predecessors of one steer later searches.
            let [first, second] = [seed; 2].map(|seed| testing::lts(&mut Rng::with_seed(seed), 50));
            let usual = quotient(&first, relation);
            let lowered = with_lowered_thresholds(|| quotient(&second, relation));

            assert_eq!(usual.class_of, lowered.class_of, "{relation}");
            for class in usual.lts.states() {
                assert!(usual.lts.steps(class).eq(lowered.lts.steps(class)));
            }
        }
    });
}

/// A system with so many `copies` of each state of `small`, side by side. A step leads to any copy
/// of its target.
fn multiplied(rng: &mut Rng, small: &Lts, copies: usize) -> Lts {
    let mut builder = LtsBuilder::new();
    let states: Vec<StateId> = (0..small.state_count() * copies)
        .map(|number| builder.state(&number.to_string()))
        .collect();

    for &state in &states {
        let original = StateId::new(state.index() / copies);
        for name in small.propositions(original) {
            builder.proposition(state, name);
        }
        for (action, target) in small.transitions(original) {
            let copy = states[target.index() * copies + rng.usize(0..copies)];
            builder.transition(state, action, copy);
        }
    }
    builder.build().unwrap()
}

/// Large enough for the parallel batches, and for rounds that follow predecessors, at the usual
/// thresholds.
#[test]
fn large_systems_reduce_as_their_small_originals_do() {
    const COPIES: usize = 300;

    testing::for_seeds(6, |rng| {
        let small = testing::lts(rng, 60);
        let large = multiplied(rng, &small, COPIES);

        for relation in [
            Relation::Bisim,
            Relation::DpBranchingBisim,
            Relation::WeakBisim,
        ] {
            let few = quotient(&small, relation);
            let many = quotient(&large, relation);
            for state in large.states() {
                let original = StateId::new(state.index() / COPIES);
                assert_eq!(many.class(state), few.class(original));
            }
        }
    });
}

#[test]
fn the_last_stage_has_the_classes_of_the_quotient() {
    testing::for_seeds(300, |rng| {
        let lts = testing::lts(rng, 8);
        let budget = Budget::default();
        for relation in BISIMILARITIES {
            let stages = stages(&lts, relation, &budget).unwrap();
            let classes = Quotient::of(&lts, relation, &budget).unwrap().members();
            assert_eq!(stages.last().unwrap().blocks, classes, "{relation}");
        }
    });
}
