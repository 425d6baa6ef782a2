//! Formulas for branching bisimilarity, from the history of the inductive signatures.
//!
//! A group is a block as it was at the end of some round. Two groups that split in one round differ
//! in a step of their states that have no inert step. The formula says "that step is reached
//! through states like these", which branching bisimilarity preserves (De Nicola and Vaandrager,
//! 1995). Its parts separate groups of an earlier round, or ones signed earlier, so the recursion
//! ends. Each pair of groups is solved once.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Part, PartId};
use crate::base::limits::Budget;
use crate::base::{Error, Result, deep};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId, Step};
use crate::relation::Partition;

/// About how many parts a pair of groups takes, with its conjuncts and their negations.
const PARTS_PER_PAIR: usize = 10;

/// A block, as one round sees it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Group(u32);

/// Something that the states of a group can do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Divergence,
    Step(LabelId, Group),
}

/// All that the states of a group can do, with a target for each entry.
struct Signature {
    group: Group,
    entries: BTreeMap<Entry, StateId>,
}

impl Signature {
    /// The targets of the steps with this label.
    fn targets(&self, label: LabelId) -> impl Iterator<Item = StateId> {
        self.entries
            .iter()
            .filter(move |(entry, _)| matches!(entry, Entry::Step(own, _) if *own == label))
            .map(|(_, &target)| target)
    }

    /// How many states a formula for `entry` must exclude after its last step, to fail here.
    fn resistance(&self, entry: Entry) -> usize {
        match entry {
            Entry::Divergence => 0,
            Entry::Step(label, _) => {
                self.targets(label).count() + usize::from(label == LabelId::TAU)
            }
        }
    }

    /// The entry that `theirs` lacks and resists least, with its target. `None` if the difference
    /// must be told from their side.
    fn cheapest_extra(&self, theirs: &Signature) -> Option<(Entry, StateId)> {
        // A group that can silently become this one can then do all that this one can.
        let into_ours = Entry::Step(LabelId::TAU, self.group);
        if theirs.entries.contains_key(&into_ours) {
            return None;
        }

        // They answer a silent step into their own group by staying where they are.
        let into_theirs = Entry::Step(LabelId::TAU, theirs.group);
        self.entries
            .iter()
            .map(|(&entry, &target)| (entry, target))
            .filter(|(entry, _)| !theirs.entries.contains_key(entry) && *entry != into_theirs)
            .min_by_key(|&(entry, _)| theirs.resistance(entry))
    }
}

/// Builds separating formulas in a draft, and remembers them.
pub(super) struct Untils<'a> {
    draft: &'a mut Draft,
    /// Its only silent cycles are loops, which mark divergence.
    lts: &'a Lts,
    partition: &'a Partition,
    budget: &'a Budget,
    /// For two groups, a formula that holds on the first and fails on the second.
    solved: FxHashMap<(Group, Group), PartId>,
}

impl<'a> Untils<'a> {
    pub fn new(
        draft: &'a mut Draft,
        lts: &'a Lts,
        partition: &'a Partition,
        budget: &'a Budget,
    ) -> Self {
        Untils {
            draft,
            lts,
            partition,
            budget,
            solved: FxHashMap::default(),
        }
    }

    /// A formula that holds in `holder` and in none of `others`.
    pub fn separate_all(
        &mut self,
        holder: StateId,
        others: impl IntoIterator<Item = StateId>,
    ) -> Result<PartId> {
        let mut conjuncts = Vec::new();
        for other in others {
            conjuncts.push(deep(|| self.separate(holder, other))?);
        }
        Ok(self.draft.junction(Mode::All, conjuncts))
    }

    /// Holds on the whole group of `holder` in the round that separated the two, and nowhere in
    /// that of `other`.
    fn separate(&mut self, holder: StateId, other: StateId) -> Result<PartId> {
        let Some(round) = self.partition.separation(holder, other) else {
            return Err(unexplained_split());
        };
        if round == 0 {
            return self.literal(holder, other);
        }

        let groups = (self.group(holder, round), self.group(other, round));
        if let Some(&known) = self.solved.get(&groups) {
            return Ok(known);
        }
        let used = PARTS_PER_PAIR * self.solved.len();
        self.budget.afford(used, 2, "parts of the explanation")?;

        let ours = self.signature(holder, round);
        let theirs = self.signature(other, round);
        let part = if let Some((entry, target)) = ours.cheapest_extra(&theirs) {
            // The other must not get away by a silent step out of its group.
            let meanwhile = self.separate_all(holder, theirs.targets(LabelId::TAU))?;
            match entry {
                Entry::Divergence => self.draft.add(Part::Diverges(meanwhile)),
                Entry::Step(label, _) => {
                    let then = self.separate_all(target, answers(other, &theirs, label))?;
                    self.draft.add(Part::Until(meanwhile, label, then))
                }
            }
        } else {
            let reverse = self.separate(other, holder)?;
            self.draft.not(reverse)
        };
        self.solved.insert(groups, part);
        Ok(part)
    }

    /// The first proposition on which the two differ, as `holder` has it.
    fn literal(&mut self, holder: StateId, other: StateId) -> Result<PartId> {
        for (index, proposition) in self.lts.propositions.iter().enumerate() {
            let truth = proposition.states.contains(holder);
            if truth != proposition.states.contains(other) {
                return Ok(self.draft.add(Part::Literal(index, truth)));
            }
        }
        Err(unexplained_split())
    }

    fn group(&self, state: StateId, round: u32) -> Group {
        Group(self.partition.block_in(state, round).0)
    }

    /// The signature of the state's group in `round`.
    fn signature(&self, state: StateId, round: u32) -> Signature {
        let mut bottom = state;
        while let Some(lower) = self.inert_successor(bottom, round) {
            bottom = lower;
        }

        let steps = self.lts.steps(bottom);
        Signature {
            group: self.group(state, round),
            entries: steps
                .map(|step| (self.entry(bottom, step, round), step.state()))
                .collect(),
        }
    }

    /// Another state of the same group that a silent step leads to.
    fn inert_successor(&self, state: StateId, round: u32) -> Option<StateId> {
        self.lts
            .silent(state)
            .find(|&next| next != state && self.group(next, round) == self.group(state, round))
    }

    /// How `round` saw a step. Targets count by their groups of the round before, except that of a
    /// silent step within the block, which this round had already signed.
    fn entry(&self, source: StateId, step: Step, round: u32) -> Entry {
        let target = step.state();
        let is_silent = step.label() == LabelId::TAU;
        if is_silent && target == source {
            return Entry::Divergence;
        }

        let earlier = self.group(target, round - 1);
        if is_silent && earlier == self.group(source, round - 1) {
            return Entry::Step(LabelId::TAU, self.group(target, round));
        }
        Entry::Step(step.label(), earlier)
    }
}

/// Where `state`, which has this signature, may end up when it answers a step with `label`. It may
/// answer a silent step by staying.
fn answers(state: StateId, signature: &Signature, label: LabelId) -> Vec<StateId> {
    let mut answers: Vec<StateId> = signature.targets(label).collect();
    if label == LabelId::TAU {
        answers.push(state);
    }
    answers
}

fn unexplained_split() -> Error {
    Error::bug("the history of a branching refinement does not explain a split")
}
