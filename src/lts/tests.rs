//! The packed rows, and the systems that are built on them, against plain sets of transitions.

use std::collections::BTreeSet;
use std::panic::{RefUnwindSafe, UnwindSafe};

use fastrand::Rng;

use super::{Adjacency, AdjacencyBuilder, LabelId, Lts, LtsBuilder, Rows, StateId, Step};
use crate::testing;

const STATES: u32 = 6;

/// A step with its source.
type Transition = (StateId, Step);

/// Transitions whose labels need one to four bytes, in the order of their sources or in none.
fn random_transitions(rng: &mut Rng) -> Vec<Transition> {
    let labels = [3, 300, 70_000, 20_000_000][rng.usize(0..4)];
    let mut transitions = Vec::new();
    for _ in 0..rng.usize(0..40) {
        let source = StateId(rng.u32(0..STATES));
        let label = LabelId(rng.u32(0..labels));
        let target = StateId(rng.u32(0..STATES));
        transitions.push((source, Step::new(label, target)));
    }

    if rng.bool() {
        transitions.sort_by_key(|&(source, _)| source);
    }
    transitions
}

/// Gathers `transitions` as a reader does, in pieces that may end within a row.
fn gather(transitions: &[Transition], piece_length: usize) -> Adjacency {
    let mut builder = AdjacencyBuilder::default();
    for piece in transitions.chunks(piece_length) {
        let mut rows = Rows::default();
        for row in piece.chunk_by(|first, second| first.0 == second.0) {
            let (source, _) = row[0];
            rows.steps.extend(row.iter().map(|&(_, step)| step));
            rows.close(source);
        }
        builder.append(&rows);
    }
    builder.finish(STATES as usize)
}

/// All steps, as they are stored.
fn listed(adjacency: &Adjacency) -> Vec<Transition> {
    let mut transitions = Vec::new();
    for source in (0..adjacency.len()).map(StateId::new) {
        transitions.extend(adjacency.row(source).map(|step| (source, step)));
    }
    transitions
}

/// The transitions by the names of their actions, with the states numbered from `offset`.
fn named_transitions(lts: &Lts, offset: usize) -> BTreeSet<(usize, &str, usize)> {
    let mut transitions = BTreeSet::new();
    for source in lts.states() {
        for (action, target) in lts.transitions(source) {
            transitions.insert((offset + source.index(), action, offset + target.index()));
        }
    }
    transitions
}

#[test]
fn rows_far_apart_are_gathered() {
    let far = StateId(1_100_000);
    let step = Step::new(LabelId(1), StateId(0));
    let mut builder = AdjacencyBuilder::default();
    builder.push(far, step);
    assert!(builder.finish(far.index() + 1).row(far).eq([step]));
}

#[test]
fn rows_hold_exactly_the_steps_given_at_every_width_and_order() {
    testing::for_seeds_on_all_paths(200, |rng| {
        let transitions = random_transitions(rng);
        let forward = gather(&transitions, rng.usize(1..20));
        let wanted: BTreeSet<Transition> = transitions.into_iter().collect();
        assert!(listed(&forward).iter().eq(&wanted));

        let turned_back: BTreeSet<Transition> = listed(&forward.reversed())
            .into_iter()
            .map(|(target, step)| (step.state(), step.with_state(target)))
            .collect();
        assert_eq!(turned_back, wanted);
    });
}

#[test]
fn a_union_has_the_transitions_of_both_systems_in_sorted_rows() {
    testing::for_seeds_on_all_paths(200, |rng| {
        let left = testing::lts(rng, 8);
        let right = testing::lts(rng, 8);
        let mut wanted = named_transitions(&left, 0);
        wanted.extend(named_transitions(&right, left.state_count()));

        let union = left.union(&right);
        assert_eq!(named_transitions(&union, 0), wanted);
        assert_eq!(union.transition_count(), wanted.len());
        assert!(listed(&union.outgoing).is_sorted());
    });
}

#[test]
fn the_public_types_keep_their_auto_traits() {
    fn crosses_threads<T: Send + Sync + Unpin>() {}
    fn crosses_panics<T: UnwindSafe + RefUnwindSafe>() {}

    crosses_threads::<Lts>();
    crosses_threads::<LtsBuilder>();
    crosses_panics::<LtsBuilder>();
}
