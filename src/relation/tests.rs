use std::collections::BTreeSet;

use super::rules::Rules;
use super::*;
use crate::lts::LabelId;
use crate::testing;

fn by_the_rules(sides: &Sides, relation: Relation) -> bool {
    let rules = Rules::new(
        sides,
        if relation == Relation::Congruence {
            Relation::WeakBisim
        } else {
            relation
        },
    )
    .unwrap();
    let all = sides
        .lts
        .states()
        .flat_map(|s| sides.lts.states().map(move |t| [s, t]));
    let found = rules.approximate(all, &Budget::default()).unwrap();
    let lts = &sides.lts;
    let rooted = |s: StateId, t: StateId| {
        let answers = lts.after(
            &lts.after(&[t], LabelId::TAU, Strength::Strong),
            LabelId::TAU,
            Strength::Weak,
        );
        lts.silent(s).all(|next| {
            answers
                .iter()
                .any(|&answer| found.fall([next, answer]).is_none())
        })
    };
    let related = |s, t| {
        found.fall([s, t]).is_none()
            && (relation != Relation::Congruence || rooted(s, t) && rooted(t, s))
    };
    let covers = |lower: &[StateId], higher: &[StateId]| {
        lower.iter().all(|&s| higher.iter().any(|&t| related(s, t)))
    };
    covers(&sides.initial[0], &sides.initial[1])
        && (relation.is_simulation() || covers(&sides.initial[1], &sides.initial[0]))
}

/// By the subset construction on both sides, with no quotient and no antichain.
fn by_subsets(sides: &Sides, relation: Relation) -> bool {
    let (lts, weak) = (&sides.lts, relation.strength() == Strength::Weak);
    let valuations = lts.valuations();
    let quiet = |s: StateId, t: StateId| weak && valuations[s.index()] == valuations[t.index()];
    let close = |states: &[StateId], v| {
        lts.closure(
            states
                .iter()
                .copied()
                .filter(|s| valuations[s.index()] == v),
            quiet,
        )
    };
    let diverges = |&s: &StateId| {
        lts.closure(lts.silent(s).filter(|&t| quiet(s, t)), quiet)
            .contains(&s)
    };
    let ends = |s: &StateId| lts.steps(*s).is_empty() || diverges(s);
    let stable = |s: &&StateId| !weak || lts.silent(**s).next().is_none();
    let refuses_more = |s: StateId, t: StateId| {
        lts.enabled(t)
            .iter()
            .all(|label| lts.enabled(s).contains(label))
    };
    let mut todo =
        Vec::from_iter((0..2).map(|v| sides.initial.clone().map(|states| close(&states, v))));
    let mut seen = BTreeSet::new();
    while let Some([here, there]) = todo.pop() {
        if here.is_empty() || !seen.insert((here.clone(), there.clone())) {
            continue;
        }
        let refusals = here
            .iter()
            .filter(stable)
            .all(|&s| there.iter().filter(stable).any(|&t| refuses_more(s, t)));
        let fine = match relation {
            Relation::FailuresDivergences if there.iter().any(diverges) => continue,
            Relation::FailuresDivergences => refusals && !here.iter().any(diverges),
            Relation::Failures | Relation::WeakFailures => refusals,
            Relation::MaximalTrace | Relation::WeakMaximalTrace => {
                !here.iter().any(ends) || there.iter().any(ends)
            }
            _ => true,
        };
        if there.is_empty() || !fine {
            return false;
        }
        for (label, v) in lts.labels.ids().flat_map(|label| [(label, 0), (label, 1)]) {
            if !weak || label != LabelId::TAU || v != valuations[here[0].index()] {
                todo.push(
                    [&here, &there]
                        .map(|states| close(&lts.after(states, label, Strength::Strong), v)),
                );
            }
        }
    }
    true
}

#[test]
fn every_engine_agrees_with_the_definitions_and_every_no_is_explained() {
    let mut verdicts = BTreeSet::new();
    testing::for_seeds(500, |rng| {
        let (left, right) = testing::similar_pair(rng, 5);
        let sides = Sides::new(&left, &right).unwrap();
        let mut holding = Vec::new();
        for relation in Relation::all() {
            let game = relation.is_symmetric() || relation.is_simulation();
            let expected = if game {
                by_the_rules(&sides, relation)
            } else {
                by_subsets(&sides, relation)
            };
            let comparison = crate::refines(&left, &right, relation)
                .unwrap_or_else(|e| panic!("{relation} {e} {left:?} {right:?}"));
            assert_eq!(
                comparison.holds(),
                expected,
                "{relation} on {left:?} and {right:?}"
            );
            verdicts.insert((relation.name(), expected));
            holding.extend(expected.then_some(relation));
        }
        for relation in &holding {
            assert!(
                relation
                    .implies(!sides.lts.propositions.is_empty())
                    .iter()
                    .all(|weaker| holding.contains(weaker)),
                "{relation}"
            );
        }
    });
    assert_eq!(verdicts.len(), 2 * Relation::all().count());
}

#[test]
fn a_branching_answer_does_not_pass_through_other_propositions() {
    let text = "s -a-> end\ns -> away\nt -> away\naway -> s\naway : p";
    let left =
        crate::lang::listed::graph::read(&crate::base::Source::new("m.graph", text)).unwrap();
    let mut right = left.clone();
    right.initial = vec![left.find_state("t").unwrap()];
    let sides = Sides::new(&left, &right).unwrap();
    for (relation, related) in [
        (Relation::WeakBisim, true),
        (Relation::BranchingBisim, false),
    ] {
        assert_eq!(by_the_rules(&sides, relation), related);
        assert_eq!(
            crate::compare(&left, &right, relation).unwrap().holds(),
            related
        );
    }
}

#[test]
fn a_quotient_is_related_to_its_system_and_has_no_two_related_states() {
    use Relation::*;
    testing::for_seeds(150, |rng| {
        let size = if rng.u8(0..10) == 0 { 40 } else { 9 };
        let lts = testing::lts(rng, size);
        for relation in [Bisim, BranchingBisim, DpBranchingBisim, WeakBisim] {
            let quotient = Quotient::of(&lts, relation, &Budget::default()).unwrap();
            let sides = Sides::new(&lts, &quotient.lts).unwrap();
            let pair =
                |s: StateId, class: StateId| [s, StateId::new(sides.left_states + class.index())];
            let all = || {
                lts.states()
                    .flat_map(|s| quotient.lts.states().map(move |class| (s, class)))
            };
            let found = Rules::new(&sides, relation)
                .unwrap()
                .approximate(all().map(|(s, c)| pair(s, c)), &Budget::default())
                .unwrap();
            assert!(
                all().all(|(s, c)| found.fall(pair(s, c)).is_none()
                    == (quotient.class_of[s.index()] == c)),
                "{relation} {lts:?}"
            );
        }
        for relation in [Trace, WeakTrace].into_iter().filter(|_| size < 10) {
            let least = reduce(&lts, relation, &Budget::default()).unwrap();
            assert!(
                [(&lts, &least), (&least, &lts)]
                    .iter()
                    .all(|(a, b)| by_subsets(&Sides::new(a, b).unwrap(), relation))
            );
        }
    });
}

/// Large enough for the parallel batches, and for rounds that follow predecessors.
#[test]
fn large_systems_reduce_as_their_small_originals_do() {
    testing::for_seeds(6, |rng| {
        let small = testing::lts(rng, 60);
        let mut builder = crate::LtsBuilder::new();
        let copies =
            Vec::from_iter((0..small.state_count() * 300).map(|n| builder.state(&n.to_string())));
        for (index, &copy) in copies.iter().enumerate() {
            let original = StateId::new(index / 300);
            small
                .propositions(original)
                .for_each(|name| _ = builder.proposition(copy, name));
            small.transitions(original).for_each(|(a, t)| {
                _ = builder.transition(copy, a, copies[t.index() * 300 + rng.usize(0..300)])
            });
        }
        let large = builder.build().unwrap();
        for relation in [
            Relation::Bisim,
            Relation::DpBranchingBisim,
            Relation::WeakBisim,
        ] {
            let [few, many] = [&small, &large]
                .map(|lts| Quotient::of(lts, relation, &Budget::default()).unwrap());
            assert!(
                large
                    .states()
                    .all(|s| many.class_of[s.index()] == few.class_of[s.index() / 300])
            );
        }
    });
}
