//! Every route of the planner against the game on the whole system.

use super::machine::{MachineSpace, StateMachine};
use super::plan::{Planner, assertion};
use super::space::Space;
use super::verdict::{Detail, Reason, Verdict, Wishes};
use crate::base::limits::Budget;
use crate::base::with_lowered_thresholds;
use crate::engine::explicit::{self, Wanted};
use crate::formula::{Formula, Translation};
use crate::lang::ModelOptions;
use crate::lts::{Lts, StateId};
use crate::relation::Relation;
use crate::testing;

/// A finished system that gives up its states one at a time.
struct Replay(Lts);

impl StateMachine for Replay {
    type State = StateId;
    type Action = String;

    fn initial_states(&self) -> Vec<StateId> {
        self.0.initial.clone()
    }

    fn steps(&self, &state: &StateId) -> Vec<(String, StateId)> {
        self.0
            .transitions(state)
            .map(|(action, next)| (action.into(), next))
            .collect()
    }

    fn propositions(&self, &state: &StateId) -> Vec<String> {
        self.0.propositions(state).map(String::from).collect()
    }
}

fn planned(formula: &Formula, detail: Detail, model: &mut impl Space) -> Verdict {
    let translation = Translation::default();
    let budget = Budget::default();
    let mut planner = Planner::new(
        &translation,
        Wishes {
            detail,
            ..Wishes::default()
        },
        &budget,
    );
    planner.check(&assertion(formula), model).unwrap()
}

fn by_the_game(formula: &Formula, lts: &Lts) -> bool {
    explicit::check(formula, lts, Wanted::default(), &Budget::default())
        .unwrap()
        .holds
}

#[test]
fn a_verdict_on_the_fly_is_that_of_the_whole_system() {
    let mut stopped_early = 0;
    with_lowered_thresholds(|| {
        testing::for_seeds(300, |rng| {
            let lts = testing::lts(rng, 12);
            let formula = Formula::parse(&testing::property(rng)).unwrap();

            for detail in [Detail::None, Detail::Brief, Detail::Run, Detail::Full] {
                let machine = Replay(lts.clone());
                let mut space =
                    MachineSpace::new(machine, &ModelOptions::default(), &Budget::default());
                let verdict = planned(&formula, detail, &mut space);

                assert_eq!(
                    verdict.holds,
                    by_the_game(&formula, &lts),
                    "{formula} on {lts:?}"
                );
                stopped_early += usize::from(space.part(0).unwrap().frontier.is_some());
            }
        });
    });
    assert!(stopped_early > 50, "{stopped_early}");
}

#[test]
fn a_characteristic_formula_as_a_comparison_has_the_verdict_of_its_game() {
    let mut compared = [0, 0];
    with_lowered_thresholds(|| {
        testing::for_seeds(100, |rng| {
            let (mut left, right) = testing::similar_pair(rng, 5);
            left.initial.truncate(1);

            for relation in Relation::all().filter(|relation| relation.has_characteristic_formula())
            {
                let formula =
                    crate::explain::characterize(&left, relation, &Budget::default()).unwrap();
                let verdict = planned(&formula, Detail::Full, &mut &right);

                assert_eq!(
                    verdict.holds,
                    by_the_game(&formula, &right),
                    "{formula} on {right:?}"
                );
                if matches!(verdict.reason, Some(Reason::Described { .. })) {
                    compared[usize::from(verdict.holds)] += 1;
                }
            }
        });
    });
    assert!(compared.iter().all(|&count| count > 50), "{compared:?}");
}
