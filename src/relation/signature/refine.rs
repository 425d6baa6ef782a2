//! The rounds of refinement, and the signing of one round's states on all cores.

use rayon::prelude::*;

use super::groups::Groups;
use super::round::{Piece, Round, Silence};
use super::stale::StaleSearch;
use crate::base::Result;
use crate::base::Threshold;
use crate::base::limits::Budget;
use crate::lts::{Lts, StateId};
use crate::relation::partition::Partition;

/// From this many states, a round is signed on all cores.
const PARALLEL_STATES: Threshold = Threshold::new(2048, 3);
/// The states of a piece, whose signatures one task writes.
const PIECE_STATES: Threshold = Threshold::new(512, 2);
/// The pieces of a batch, which are written at the same time.
const BATCH_PIECES: Threshold = Threshold::new(16, 2);

/// Refines until the partition is stable, or `enough` says so.
pub(in crate::relation) fn refine(
    lts: &Lts,
    silence: Silence,
    enough: impl Fn(&Partition) -> bool,
    budget: &Budget,
) -> Result<Partition> {
    let (Refined::Done(partition) | Refined::Stalled(partition)) =
        refine_within(usize::MAX, lts, silence, enough, budget)?;
    Ok(partition)
}

pub(in crate::relation) enum Refined {
    Done(Partition),
    /// The partition as it was when the allowance ran out.
    Stalled(Partition),
}

/// As [`refine`], with an `allowance` of states and steps to sign.
pub(in crate::relation) fn refine_within(
    allowance: usize,
    lts: &Lts,
    silence: Silence,
    enough: impl Fn(&Partition) -> bool,
    budget: &Budget,
) -> Result<Refined> {
    let mut partition = Partition::new(&lts.valuations());
    let mut groups = Groups::new(lts.state_count());
    let mut batches = Batches::new();
    let mut search = StaleSearch::new(lts);

    let mut stale: Vec<StateId> = lts.states().collect();
    while !stale.is_empty() && !enough(&partition) {
        budget.poll()?;
        if groups.work() >= allowance {
            return Ok(Refined::Stalled(partition));
        }

        groups.start_round(stale.len());
        batches.sign(&Round::new(lts, silence, &partition), &stale, &mut groups);
        let moved = groups.split(&mut partition, &stale);

        stale = search.find(&Round::new(lts, silence, &partition), &moved);
    }
    Ok(Refined::Done(partition))
}

/// Room for two batches of signatures, which is kept from round to round.
struct Batches {
    /// The batch that is written, and waits to be filed.
    written: Vec<Piece>,
    /// The batch that is being written.
    next: Vec<Piece>,
}

impl Batches {
    fn new() -> Self {
        Batches {
            written: vec![Piece::default(); BATCH_PIECES.get()],
            next: vec![Piece::default(); BATCH_PIECES.get()],
        }
    }

    /// Files each of `states` in the group of its signature.
    fn sign(&mut self, round: &Round, states: &[StateId], groups: &mut Groups) {
        if states.len() < PARALLEL_STATES.get() {
            round.write(states, &mut self.written[0]);
            groups.file(states, &self.written[0]);
            return;
        }

        // Filing must go in order, on one thread. So one batch is filed while the next is written.
        let mut waiting: &[StateId] = &[];
        for batch in states.chunks(BATCH_PIECES.get() * PIECE_STATES.get()) {
            rayon::join(
                || file_batch(groups, waiting, &self.written),
                || write_batch(round, batch, &mut self.next),
            );
            std::mem::swap(&mut self.written, &mut self.next);
            waiting = batch;
        }
        file_batch(groups, waiting, &self.written);
    }
}

fn write_batch(round: &Round, batch: &[StateId], pieces: &mut [Piece]) {
    batch
        .par_chunks(PIECE_STATES.get())
        .zip(pieces)
        .for_each(|(states, piece)| round.write(states, piece));
}

fn file_batch(groups: &mut Groups, batch: &[StateId], pieces: &[Piece]) {
    for (states, piece) in batch.chunks(PIECE_STATES.get()).zip(pieces) {
        groups.file(states, piece);
    }
}
