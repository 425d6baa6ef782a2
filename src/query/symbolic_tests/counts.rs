//! What `info` tells, and the faults that it meets.

use super::networks::Sample;
use crate::base::limits::Budget;
use crate::base::{ErrorKind, Result};
use crate::lang::Engine;
use crate::query::census::Census;
use crate::testing;

fn census(sample: &Sample, engine: Option<Engine>) -> Result<Census> {
    let mut model = sample.open(engine)?;
    Census::of(&mut model, &Budget::default(), &mut Vec::new())
}

/// All but the engine, and the order of the names.
fn facts(mut census: Census) -> String {
    census.actions.sort();
    census.propositions.sort();
    let counts = [census.states, census.transitions, census.deadlocks];
    let names = [census.initial, census.actions, census.propositions];
    format!("{counts:?} {names:?}")
}

#[test]
fn the_diagrams_count_what_the_list_has() {
    let mut planned_on_diagrams = 0;
    testing::for_seeds_on_all_paths(200, |rng| {
        let (sample, _) = Sample::listed(rng);
        let listed = facts(census(&sample, Some(Engine::Explicit)).unwrap());

        let chosen = census(&sample, Some(Engine::Symbolic)).unwrap();
        assert_eq!(chosen.engine, Engine::Symbolic);
        assert_eq!(facts(chosen), listed, "{sample:?}");

        let planned = census(&sample, None).unwrap();
        planned_on_diagrams += usize::from(planned.engine == Engine::Symbolic);
        assert_eq!(facts(planned), listed, "{sample:?}");
    });
    assert!(planned_on_diagrams > 10, "{planned_on_diagrams}");
}

#[test]
fn the_diagrams_meet_a_fault_if_the_list_does() {
    let mut faults = 0;
    testing::for_seeds(300, |rng| {
        let sample = Sample::mcrl2(rng);
        if sample
            .list()
            .is_err_and(|error| error.kind() == ErrorKind::Input)
        {
            let error = census(&sample, Some(Engine::Symbolic)).err();
            let kind = error.map(|error| error.kind());
            assert_eq!(kind, Some(ErrorKind::Input), "{sample:?}");
            faults += 1;
        }
    });
    assert!(faults > 5, "{faults}");
}
