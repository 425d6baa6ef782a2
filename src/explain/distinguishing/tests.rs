//! The fast distinguishing formulas against Hennessy and Milner's.

use super::hennessy_milner::Approximants;
use crate::formula::tree::{Kind, Tree};
use crate::{Formula, Lts, Relation, Side, StateId, testing};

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
