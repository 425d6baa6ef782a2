//! Evidence against the model that it was taken from.

use super::plays::{extract, used};
use crate::base::limits::Budget;
use crate::engine::explicit::{Wanted, check};
use crate::explain::evidence::{Line, Steps, main_line};
use crate::lts::{Emphasis, Step};
use crate::{Formula, Lts, testing};

#[test]
fn the_evidence_alone_gives_the_same_verdict_and_its_line_is_a_run() {
    testing::for_seeds(1000, |rng| {
        let lts = testing::lts(rng, 7);
        let formula = Formula::parse(&testing::property(rng)).unwrap();
        let wanted = Wanted {
            strategy: true,
            all_states: false,
        };
        let checked = check(&formula, &lts, wanted, &Budget::default()).unwrap();

        let line = main_line(&checked).unwrap();
        let mut part = Emphasis::default();
        used(&checked, Some(&line), &mut part);
        let on_evidence = crate::check(&extract(&lts, &part), &formula).unwrap();

        assert_eq!(on_evidence.holds(), checked.holds, "{formula} {lts:?}");
        assert!(is_run(&lts, &line), "{formula} {lts:?}");
    });
}

/// Whether `lts` can take the line's steps, going round its loop twice.
fn is_run(lts: &Lts, line: &Line) -> bool {
    let Steps { stem, cycle } = line.steps();
    let mut state = line.start.state;
    for &(label, next) in stem.iter().chain(&cycle).chain(&cycle) {
        if !lts.steps(state).any(|step| step == Step::new(label, next)) {
            return false;
        }
        state = next;
    }
    true
}
