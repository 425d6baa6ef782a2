//! Picks the construction that suits what the engine found.
//!
//! An engine may have worked on a quotient of the two systems. Each of their states then has an
//! image in the quotient, which satisfies the same formulas of the relation's logic.

use super::cover::Cover;
use super::draft::{Draft, PartId};
use super::ranking::Ranking;
use super::refutation::Refutation;
use super::trace::{Literals, trace_formula};
use super::until::Untils;
use crate::base::{Error, Result};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{Grounds, Partition, can_idle};

/// A formula that holds in the unmatched state, and in no initial state of the other side.
pub(super) fn separate(draft: &mut Draft, refutation: &Refutation) -> Result<PartId> {
    let decision = refutation.decision;
    let budget = refutation.budget;
    let holder = decision.image(refutation.state);
    let others = decision.images(refutation.rivals());

    match &decision.grounds {
        Grounds::Levels(lts, partition, strength) => {
            let cover = Cover::new(draft, lts, Ranking::Rounds(partition), *strength, budget);
            separate_by_rounds(cover, refutation, lts, partition)
        }
        Grounds::Branching(lts, partition) => {
            Untils::new(draft, lts, partition, budget).separate_all(holder, others)
        }
        Grounds::Simulation(game) => {
            let strength = refutation.relation.strength();
            let mut cover = Cover::new(draft, &game.lts, Ranking::Game(game), strength, budget);
            cover.separate(&[holder], &others)
        }
        Grounds::Counterexample(lts, found) => {
            let strength = refutation.relation.strength();
            Ok(trace_formula(draft, lts, found, strength, Literals::Enough))
        }
        Grounds::Inclusion => Err(Error::bug("an inclusion has an unmatched state")),
    }
}

/// For strong and weak bisimilarity, and for congruence. Only under congruence can a rival share
/// the block of the unmatched state.
fn separate_by_rounds(
    mut cover: Cover,
    refutation: &Refutation,
    lts: &Lts,
    partition: &Partition,
) -> Result<PartId> {
    let decision = refutation.decision;
    let holder = decision.image(refutation.state);
    let (bisimilar, apart): (Vec<StateId>, Vec<StateId>) = refutation
        .rivals()
        .iter()
        .partition(|&&rival| partition.block(decision.image(rival)) == partition.block(holder));

    let mut conjuncts = vec![cover.separate(&[holder], &decision.images(&apart))?];
    for rival in bisimilar {
        conjuncts.push(separate_by_first_step(
            &mut cover, refutation, lts, partition, rival,
        )?);
    }
    Ok(cover.draft.junction(Mode::All, conjuncts))
}

/// For weakly bisimilar states, of which only one can take a silent step and remain what it is.
///
/// That one satisfies `<tau><<>>F`, where `F` tells its class from all that the other reaches by
/// one silent step or more.
fn separate_by_first_step(
    cover: &mut Cover,
    refutation: &Refutation,
    lts: &Lts,
    partition: &Partition,
    rival: StateId,
) -> Result<PartId> {
    let Refutation {
        sides,
        decision,
        state,
        ..
    } = *refutation;
    let idles = can_idle(sides, &decision.stand_in, lts, partition, state);
    let restless = if idles { rival } else { state };
    let successors: Vec<StateId> = sides.lts.silent(restless).collect();
    let changed = lts.after(&decision.images(&successors), LabelId::TAU, Strength::Weak);

    let mut part = cover.separate(&[decision.image(state)], &changed)?;
    let draft = &mut *cover.draft;
    if !successors.is_empty() {
        part = draft.modal(Mode::Any, Strength::Weak, LabelId::TAU, part);
    }
    part = draft.modal(Mode::Any, Strength::Strong, LabelId::TAU, part);
    if !idles {
        part = draft.not(part);
    }
    Ok(part)
}
