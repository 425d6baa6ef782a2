//! The fast distinguishing formulas against Hennessy and Milner's.

use super::hennessy_milner::Approximants;
use crate::formula::tree::{Kind, Tree};
use crate::{Formula, Lts, LtsBuilder, Relation, Side, StateId, testing};

#[test]
fn strong_formulas_are_as_deep_as_those_of_the_plain_induction() {
    agrees_with_the_plain_induction(Relation::Bisim);
}

#[test]
fn weak_formulas_are_as_deep_as_those_of_the_plain_induction() {
    agrees_with_the_plain_induction(Relation::WeakBisim);
}

/// Compares each state of a random system with each state of a similar one.
fn agrees_with_the_plain_induction(relation: Relation) {
    let mut depths = Vec::new();
    testing::for_seeds_on_all_paths(60, |rng| {
        let (left, right) = testing::similar_pair(rng, 5);
        let union = left.union(&right);
        let approximants = Approximants::of(&union, relation.strength());
        for s in union.states().take(left.state_count()) {
            for t in union.states().skip(left.state_count()) {
                let plain = approximants.distinguish(s, t);
                let left = started_in(&union, s);
                let right = started_in(&union, t);
                depths.push(common_depth(&left, &right, relation, plain));
            }
        }
    });

    // The seeds must reach bisimilar pairs, the base case, and several steps of the induction.
    for depth in [None, Some(0), Some(1), Some(2), Some(3)] {
        assert!(depths.contains(&depth), "no pair of depth {depth:?}");
    }
}

/// Asserts that the fast formula exists exactly when `plain` does, that each distinguishes the two
/// systems, and that they have one modal depth. Returns that depth.
fn common_depth(
    left: &Lts,
    right: &Lts,
    relation: Relation,
    plain: Option<Formula>,
) -> Option<usize> {
    let comparison = crate::compare(left, right, relation).unwrap();
    assert_eq!(comparison.holds(), plain.is_none(), "{left:?} {right:?}");
    let plain = plain?;
    let distinction = comparison.distinction().unwrap();
    let fast = distinction.formula();

    assert_distinguishes(&plain, left, right);
    match distinction.holds_in() {
        Side::Left => assert_distinguishes(fast, left, right),
        Side::Right => assert_distinguishes(fast, right, left),
    }

    // The plain depth is the least there is, so a formula that is no deeper is just as deep.
    let depth = modal_depth(&plain.tree, &plain);
    assert_eq!(
        modal_depth(&fast.tree, fast),
        depth,
        "{fast} against {plain} on {left:?} {right:?}"
    );
    Some(depth)
}

fn assert_distinguishes(formula: &Formula, holder: &Lts, other: &Lts) {
    let holds = crate::check(holder, formula).unwrap().holds();
    let fails = !crate::check(other, formula).unwrap().holds();
    assert!(holds && fails, "{formula} on {holder:?} {other:?}");
}

fn started_in(lts: &Lts, state: StateId) -> Lts {
    let mut started = lts.clone();
    started.initial = vec![state];
    started
}

/// The deepest nesting of modalities in a part of `formula`, with its named parts written out.
fn modal_depth(tree: &Tree, formula: &Formula) -> usize {
    match tree.kind() {
        Kind::Modal(_, _, body) => 1 + modal_depth(body, formula),
        Kind::Call(name, _) => {
            let mut statements = formula.module.statements.iter();
            let named = statements.find(|statement| statement.name.as_ref() == Some(name));
            modal_depth(&named.unwrap().body, formula)
        }
        kind => {
            let children = kind.children().into_iter();
            let depths = children.map(|child| modal_depth(child, formula));
            depths.max().unwrap_or(0)
        }
    }
}

/// The least depth of a formula that holds in a state of one system, and in none of the other.
fn least_depth_of_a_mark(left: &Lts, right: &Lts, relation: Relation) -> Option<usize> {
    let union = left.union(right);
    let approximants = Approximants::of(&union, relation.strength());
    let is_left = |state: StateId| state.index() < left.state_count();

    let mut least = None;
    for state in union.states() {
        let mut depth = Some(0);
        for other in union.states().filter(|&it| is_left(it) != is_left(state)) {
            let plain = approximants.distinguish(state, other);
            let needed = plain.map(|formula| modal_depth(&formula.tree, &formula));
            depth = depth.zip(needed).map(|(so_far, needed)| needed.max(so_far));
        }
        least = least.into_iter().chain(depth).min();
    }
    least
}

/// Two similar systems, each behind the same few steps so that its usual formula is long.
fn distant_pair(rng: &mut fastrand::Rng) -> [Lts; 2] {
    let (left, right) = testing::similar_pair(rng, 5);
    [left, right].map(|lts| {
        let mut builder = LtsBuilder::new();
        let way = ["w0", "w1", "w2", "w3", "w4"].map(|name| builder.state(name));
        let states: Vec<StateId> = lts
            .states()
            .map(|it| builder.state(&lts.state_name(it)))
            .collect();
        for pair in way.windows(2) {
            builder.transition(pair[0], "go", pair[1]);
        }
        builder.transition(way[4], "go", states[lts.initial[0].index()]);

        for state in lts.states() {
            for (action, target) in lts.transitions(state) {
                builder.transition(states[state.index()], action, states[target.index()]);
            }
            for name in lts.propositions(state) {
                builder.proposition(states[state.index()], name);
            }
        }
        builder.build().unwrap().reachable_part()
    })
}

#[test]
fn a_brief_formula_has_the_least_depth_and_its_relation_preserves_it() {
    let mut found = 0;
    testing::for_seeds(150, |rng| {
        let systems = distant_pair(rng);
        for relation in [
            Relation::Bisim,
            Relation::WeakBisim,
            Relation::BranchingBisim,
        ] {
            let comparison = crate::compare(&systems[0], &systems[1], relation).unwrap();
            let Some(brief) = comparison.distinction().and_then(|it| it.brief.as_deref()) else {
                continue;
            };
            found += 1;

            let quotients = systems
                .each_ref()
                .map(|it| crate::reduce(it, relation).unwrap());
            for pair in [&systems, &quotients] {
                let [holder, other] = [brief.holds_in, brief.holds_in.other()];
                assert_distinguishes(
                    &brief.formula,
                    &pair[holder as usize],
                    &pair[other as usize],
                );
            }

            let Kind::Modal(_, _, mark) = brief.formula.tree.kind() else {
                panic!("{} is not brief", brief.formula);
            };
            if relation != Relation::BranchingBisim {
                let least = least_depth_of_a_mark(&systems[0], &systems[1], relation);
                assert_eq!(
                    Some(modal_depth(mark, &brief.formula)),
                    least,
                    "{systems:?}"
                );
            }
        }
    });
    assert!(found > 50, "{found}");
}
