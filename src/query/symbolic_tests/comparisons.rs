//! Comparisons on diagrams and on the fly.

use fastrand::Rng;

use super::networks::Sample;
use crate::base::limits::Budget;
use crate::base::with_lowered_thresholds;
use crate::engine::explicit::{self, Wanted};
use crate::explain::Comparer;
use crate::lang::Engine;
use crate::lts::Lts;
use crate::query::plan::compare;
use crate::query::space::Operands;
use crate::query::{Comparison, Criterion, OpenModel, Space};
use crate::relation::{Question, Relation, Side, reduce};
use crate::{Result, testing};

/// A network with more states is not compared, since subsets of them are dear.
const MOST_STATES: usize = 40;

/// A network and a finished system, in either order.
struct Pair<'a> {
    network: OpenModel,
    network_side: Side,
    other: &'a Lts,
}

impl Operands for Pair<'_> {
    fn with<T>(&mut self, side: Side, work: impl FnOnce(&mut dyn Space) -> Result<T>) -> Result<T> {
        if side == self.network_side {
            work(&mut self.network)
        } else {
            work(&mut self.other)
        }
    }
}

fn small_network(rng: &mut Rng) -> (Sample, Lts) {
    loop {
        let (sample, lts) = Sample::listed(rng);
        if lts.state_count() <= MOST_STATES {
            return (sample, lts);
        }
    }
}

/// A system that is related to `lts` in some ways, and just fails to be in others.
fn rival(rng: &mut Rng, lts: &Lts) -> Lts {
    let kept = [Relation::Bisim, Relation::WeakBisim, Relation::WeakTrace];
    let reduced = reduce(lts, kept[rng.usize(0..3)], &Budget::default()).unwrap();
    if rng.u8(0..3) == 0 {
        return reduced;
    }
    testing::flawed_copy(rng, &reduced)
}

fn random_question(rng: &mut Rng, relation: Relation) -> Question {
    let mut below = [None, Some(Side::Left), Some(Side::Right)][rng.usize(0..3)];
    if relation.is_symmetric() {
        below = None;
    }
    Question { relation, below }
}

/// The comparison of a network by this engine. It is held against that of the whole systems, and its
/// formula is checked on them.
fn checked_comparison(
    rng: &mut Rng,
    (sample, lts): &(Sample, Lts),
    relation: Relation,
    engine: Option<Engine>,
) -> (Comparison, OpenModel) {
    let budget = Budget::default();
    let other = rival(rng, lts);
    let question = random_question(rng, relation);
    let (network_side, systems) = if rng.bool() {
        (Side::Left, [lts, &other])
    } else {
        (Side::Right, [&other, lts])
    };
    let context = format!("{question:?}, {network_side:?} is {sample:?}, against {other:?}");

    let mut pair = Pair {
        network: sample.open(engine).unwrap(),
        network_side,
        other: &other,
    };
    let found = compare(Criterion::of(question), &mut pair, &budget, &mut Vec::new());
    let found = found.unwrap_or_else(|error| panic!("{error}\n{context}"));

    let comparer = Comparer::new(systems[0], systems[1], &budget).unwrap();
    let expected = comparer.compare(question).unwrap();
    assert_eq!(found.holds(), expected.holds(), "{context}");

    if let Some(distinction) = found.distinction() {
        for side in [Side::Left, Side::Right] {
            let system = systems[side as usize];
            let checked =
                explicit::check(distinction.formula(), system, Wanted::default(), &budget);
            let is_claimed = side == distinction.holds_in();
            assert_eq!(checked.unwrap().holds, is_claimed, "{context}");
        }
    }
    (found, pair.network)
}

#[test]
fn a_comparison_on_diagrams_is_that_of_the_lists() {
    let mut verdicts = [0, 0];
    testing::for_seeds_on_all_paths(40, |rng| {
        let network = small_network(rng);
        for relation in Relation::all().filter(|relation| relation.works_on_diagrams()) {
            let (found, _) = checked_comparison(rng, &network, relation, Some(Engine::Symbolic));
            assert_eq!(found.engine, Engine::Symbolic);
            verdicts[usize::from(found.holds())] += 1;
        }
    });
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn a_comparison_on_the_fly_is_that_of_the_whole_systems() {
    let mut stopped_early = 0;
    with_lowered_thresholds(|| {
        testing::for_seeds(60, |rng| {
            let network = small_network(rng);
            for relation in Relation::all() {
                let (found, mut model) = checked_comparison(rng, &network, relation, None);
                let is_partial = model.explore(0).unwrap().is_some();
                stopped_early += usize::from(is_partial && found.engine == Engine::Explicit);
            }
        });
    });
    assert!(stopped_early > 30, "{stopped_early}");
}
