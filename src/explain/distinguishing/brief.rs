//! Where two systems differ, and not how to get there: `<-*>F`, for an `F` that holds in some
//! reachable state of one and in none of the other.
//!
//! Bisimilar systems reach the same classes, so every bisimilarity preserves `<-*>F` if it preserves
//! `F`. The least depth of `F` is the first round of the refinement in which a block has states of
//! one side alone. There may be no such round: `a.b.P` and `b.a.Q` have the same two states.
//!
//! Finding it costs a pass over the states, and one over the blocks for each bit of the depth.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::cover::Cover;
use super::draft::{Draft, Part, PartId};
use super::ranking::Ranking;
use super::refutation::Refutation;
use super::until::Untils;
use super::write::write_formula;
use crate::base::limits::Budget;
use crate::base::{ErrorKind, Result};
use crate::engine::explicit::{self, Wanted};
use crate::explain::trail::Trail;
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId};
use crate::relation::{Grounds, Partition, Side};

/// At most so many blocks of one side alone are tried, the nearest first,
const CANDIDATES: usize = 64;
/// and no further one once they have been held against so many others.
const ENOUGH_RIVALS: usize = 100_000;
/// No formula is brief that must tell a state from more kinds of others.
const MOST_KINDS: usize = 20_000;
/// Nor is one of more untils side by side.
const MOST_UNTILS: usize = 24;
/// The budget for one try, as a number of states.
pub(super) const MODEST: usize = 10_000;

/// A state that is like none of the other side.
pub(super) struct Odd {
    pub side: Side,
    /// `<-*>F`.
    pub formula: PartId,
    /// `F`.
    pub mark: PartId,
    /// A shortest run to it.
    pub trail: Trail,
}

/// `None` unless there is one with a mark of at most this depth.
pub(super) fn odd_state(
    draft: &mut Draft,
    refutation: &Refutation,
    deepest: u32,
) -> Result<Option<Odd>> {
    let (Grounds::Levels(lts, partition, _) | Grounds::Branching(lts, partition)) =
        &refutation.decision.grounds
    else {
        return Ok(None);
    };
    let census = Census::of(refutation, partition);
    let Some(depth) = census.first_odd_round(deepest) else {
        return Ok(None);
    };

    let search = Search {
        refutation,
        lts,
        partition,
        depth,
        owners: census.owners(depth),
        budget: Budget {
            max_states: Some(MODEST),
            ..refutation.budget.clone()
        },
    };
    let tree = search.nearest_odd_states();

    let mut best: Option<(StateId, PartId)> = None;
    let kinds = [Side::Left, Side::Right].map(|side| census.kinds(side, depth));
    let mut cost_per_try = kinds[0].len().max(kinds[1].len());
    if let Grounds::Branching(..) = refutation.decision.grounds {
        cost_per_try += lts.state_count();
    }
    for &state in tree
        .candidates
        .iter()
        .take(2 + ENOUGH_RIVALS / cost_per_try)
    {
        let rivals = &kinds[refutation.sides.side_of(state).other() as usize];
        let Some(mark) = search.mark(draft, state, rivals.clone())? else {
            continue;
        };
        if best.is_none_or(|(_, known)| draft.size(mark) < draft.size(known)) {
            best = Some((state, mark));
        }
        if draft.size(mark) <= depth.max(1) {
            break;
        }
    }

    Ok(best.map(|(state, mark)| Odd {
        side: refutation.sides.side_of(state),
        formula: draft.add(Part::Somewhere(mark)),
        mark,
        trail: tree.trail(state, &refutation.sides.lts),
    }))
}

/// Which sides have a state in a block.
#[derive(Clone, Copy, Default)]
struct Owners([bool; 2]);

impl Owners {
    fn is_one_side(self) -> bool {
        self.0[0] != self.0[1]
    }
}

/// The blocks of the last round.
struct Census<'a> {
    partition: &'a Partition,
    /// For each block and each side that has a state in it, one stand-in.
    samples: Vec<(Side, StateId)>,
}

impl<'a> Census<'a> {
    fn of(refutation: &Refutation, partition: &'a Partition) -> Self {
        let mut owners = vec![Owners::default(); partition.len()];
        let mut samples = Vec::new();
        for state in refutation.sides.lts.states() {
            let side = refutation.sides.side_of(state);
            let image = refutation.decision.image(state);
            let Owners(has) = &mut owners[partition.block(image).index()];
            if !std::mem::replace(&mut has[side as usize], true) {
                samples.push((side, image));
            }
        }
        Census { partition, samples }
    }

    /// For each block at the end of `round`.
    fn owners(&self, round: u32) -> Vec<Owners> {
        let mut owners = vec![Owners::default(); self.partition.len()];
        for &(side, state) in &self.samples {
            owners[self.partition.block_in(state, round).index()].0[side as usize] = true;
        }
        owners
    }

    /// A block of one side stays so, which allows a search by halves.
    fn first_odd_round(&self, last: u32) -> Option<u32> {
        if !self.has_odd_block(last) {
            return None;
        }
        let (mut low, mut high) = (0, last);
        while low < high {
            let middle = low.midpoint(high);
            if self.has_odd_block(middle) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        Some(low)
    }

    fn has_odd_block(&self, round: u32) -> bool {
        self.owners(round).into_iter().any(Owners::is_one_side)
    }

    /// One stand-in for each block that `side` has in `round`.
    fn kinds(&self, side: Side, round: u32) -> Vec<StateId> {
        let mut seen = FxHashSet::default();
        let mut kinds = Vec::new();
        for &(owner, state) in &self.samples {
            if owner == side && seen.insert(self.partition.block_in(state, round)) {
                kinds.push(state);
            }
        }
        kinds
    }
}

struct Search<'a> {
    refutation: &'a Refutation<'a>,
    /// The stand-ins, and their blocks.
    lts: &'a Lts,
    partition: &'a Partition,
    depth: u32,
    owners: Vec<Owners>,
    budget: Budget,
}

/// What a breadth-first search of both systems has found.
struct SearchTree {
    candidates: Vec<StateId>,
    /// For each state that was reached by a step, its source and its label.
    parents: Vec<Option<(StateId, LabelId)>>,
}

impl SearchTree {
    fn trail(&self, end: StateId, lts: &Lts) -> Trail {
        let mut start = end;
        let mut stem = Vec::new();
        while let Some((source, label)) = self.parents[start.index()] {
            stem.push((label, start));
            start = source;
        }
        stem.reverse();
        Trail {
            lts: lts.clone(),
            start,
            stem,
            cycle: Vec::new(),
        }
    }
}

impl Search<'_> {
    fn block(&self, image: StateId) -> usize {
        self.partition.block_in(image, self.depth).index()
    }

    /// Whether a stand-in is in a block of one side. Under branching bisimilarity all the silent way
    /// to such a state is too, and only its end is of use.
    fn is_candidate(&self, image: StateId) -> bool {
        let own = self.block(image);
        if !self.owners[own].is_one_side() {
            return false;
        }
        let mut later = self.lts.silent(image).filter(|&next| next != image);
        !matches!(self.refutation.decision.grounds, Grounds::Branching(..))
            || !later.any(|next| self.owners[self.block(next)].is_one_side())
    }

    fn nearest_odd_states(&self) -> SearchTree {
        let both = &self.refutation.sides.lts;
        let mut tree = SearchTree {
            candidates: Vec::new(),
            parents: vec![None; both.state_count()],
        };
        let mut tried = FxHashSet::default();
        let mut queue = VecDeque::from(both.initial.clone());
        let initial: FxHashSet<StateId> = both.initial.iter().copied().collect();

        while let Some(state) = queue.pop_front()
            && tree.candidates.len() < CANDIDATES
        {
            let image = self.refutation.decision.image(state);
            if self.is_candidate(image) && tried.insert(self.block(image)) {
                tree.candidates.push(state);
            }
            for step in both.steps(state) {
                let parent = &mut tree.parents[step.state().index()];
                if parent.is_none() && !initial.contains(&step.state()) {
                    *parent = Some((state, step.label()));
                    queue.push_back(step.state());
                }
            }
        }
        tree
    }

    /// A formula that holds in `state` and in none of the `kinds`, unless it would be large.
    fn mark(
        &self,
        draft: &mut Draft,
        state: StateId,
        kinds: Vec<StateId>,
    ) -> Result<Option<PartId>> {
        if kinds.len() > MOST_KINDS {
            return Ok(None);
        }
        let holder = self.refutation.decision.image(state);
        let found = match self.refutation.decision.grounds {
            Grounds::Levels(_, _, strength) => {
                let ranking = Ranking::Rounds(self.partition);
                let mut cover = Cover::new(draft, self.lts, ranking, strength, &self.budget);
                let mark = cover.separate(&[holder], &kinds);
                mark.map(|mark| self.tidied(draft, mark, holder))
            }
            _ => self.mark_by_untils(draft, holder, kinds),
        };
        match found {
            Err(limit) if limit.kind() == ErrorKind::Limit => self.budget.poll().map(|()| None),
            found => found,
        }
    }

    /// `mark` with its refusals joined, unless it is too large to be of use.
    fn tidied(&self, draft: &mut Draft, mark: PartId, holder: StateId) -> Option<PartId> {
        if draft.size(mark) as usize > MODEST {
            return None;
        }
        let mark = draft.with_joined_refusals(mark);
        if matches!(draft.get(mark), Part::Refuses(_)) && self.lts.is_deadlock(holder) {
            return Some(draft.add(Part::Refuses(None)));
        }
        Some(mark)
    }

    /// What tells the holder from the state that is most like it tends to tell it from most others.
    fn mark_by_untils(
        &self,
        draft: &mut Draft,
        holder: StateId,
        mut others: Vec<StateId>,
    ) -> Result<Option<PartId>> {
        others.sort_by_key(|&other| (Reverse(self.partition.separation(holder, other)), other));
        let wanted = Wanted {
            all_states: true,
            strategy: false,
        };

        let mut conjuncts = Vec::new();
        while let Some(&likest) = others.first() {
            if conjuncts.len() == MOST_UNTILS {
                return Ok(None);
            }
            let mut untils = Untils::new(draft, self.lts, self.partition, &self.budget);
            let conjunct = untils.separate_all(holder, [likest])?;
            conjuncts.push(conjunct);

            let formula = write_formula(draft, conjunct, self.lts);
            let checked = explicit::check(&formula, self.lts, wanted, self.refutation.budget)?;
            others.retain(|&other| other != likest && checked.holds_in(other));
        }
        Ok(Some(draft.junction(Mode::All, conjuncts)))
    }
}
