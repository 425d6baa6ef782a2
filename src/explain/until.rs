//! Formulas for branching bisimilarity, from the history of the inductive signatures.
//!
//! Two groups that split in one round differ in a step of their states that have no inert step. The formula
//! says "that step is reached through states like these", which branching bisimilarity preserves
//! (De Nicola and Vaandrager, 1995). Its parts separate groups of an earlier round, or ones signed earlier.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Part, PartId};
use crate::base::limits::Budget;
use crate::base::{Error, Result, deep};
use crate::formula::tree::Mode;
use crate::lts::{LabelId, Lts, StateId};
use crate::relation::Partition;

/// A label and the block that it leads to, as a round sees it; `None` for divergence.
type Entry = Option<(LabelId, u32)>;

pub(super) struct Untils<'a> {
    pub draft: &'a mut Draft,
    pub lts: &'a Lts,
    pub partition: &'a Partition,
    pub budget: &'a Budget,
    pub solved: FxHashMap<(u32, u32), PartId>,
}

impl Untils<'_> {
    pub fn separate_all(
        &mut self,
        holder: StateId,
        others: impl IntoIterator<Item = StateId>,
    ) -> Result<PartId> {
        let conjuncts = others
            .into_iter()
            .map(|other| deep(|| self.separate(holder, other)))
            .collect::<Result<_>>()?;
        Ok(self.draft.junction(Mode::All, conjuncts))
    }

    /// The signature of the state's group in `round`, with a target for each entry.
    fn signature(&self, mut state: StateId, round: u32) -> BTreeMap<Entry, StateId> {
        let block = |state, round| self.partition.block_in(state, round).0;
        while let Some(lower) = self
            .lts
            .silent(state)
            .find(|&next| next != state && block(next, round) == block(state, round))
        {
            state = lower;
        }
        let entry = |step: crate::lts::Step| match (step.label(), step.state()) {
            (LabelId::TAU, next) if next == state => (None, next),
            (LabelId::TAU, next) if block(next, round - 1) == block(state, round - 1) => {
                (Some((LabelId::TAU, block(next, round))), next)
            }
            (label, next) => (Some((label, block(next, round - 1))), next),
        };
        self.lts.steps(state).map(entry).collect()
    }

    /// Holds on the whole group of `holder` in the round that separated the two, and nowhere in that of `other`.
    fn separate(&mut self, holder: StateId, other: StateId) -> Result<PartId> {
        let lost = || Error::bug("the history of a branching refinement does not explain a split");
        let round = self.partition.separation(holder, other).ok_or_else(lost)?;
        if round == 0 {
            let truths = self
                .lts
                .propositions
                .iter()
                .map(|p| (p.states.contains(holder), p.states.contains(other)));
            let (index, (holds, _)) = truths
                .enumerate()
                .find(|(_, (ours, theirs))| ours != theirs)
                .ok_or_else(lost)?;
            return Ok(self.draft.add(Part::Literal(index, holds)));
        }
        let key = (
            self.partition.block_in(holder, round).0,
            self.partition.block_in(other, round).0,
        );
        if let Some(&known) = self.solved.get(&key) {
            return Ok(known);
        }
        // A pair of groups takes about ten parts, with its conjuncts and their negations.
        self.budget
            .afford(10 * self.solved.len(), 2, "parts of the explanation")?;
        let (ours, theirs) = (self.signature(holder, round), self.signature(other, round));
        let leads_to = |block: u32| Some((LabelId::TAU, block));
        let extra = ours
            .iter()
            .filter(|(entry, _)| !theirs.contains_key(entry) && **entry != leads_to(key.1));
        let rivals = |label: LabelId| {
            theirs
                .iter()
                .filter(move |(entry, _)| entry.is_some_and(|e| e.0 == label))
                .map(|(_, &next)| next)
        };
        let cheapest = extra.min_by_key(|(entry, _)| {
            entry.map_or(0, |(label, _)| {
                rivals(label).count() + usize::from(label == LabelId::TAU)
            })
        });
        let part = match cheapest.filter(|_| !theirs.contains_key(&leads_to(key.0))) {
            None => {
                let reverse = self.separate(other, holder)?;
                self.draft.not(reverse)
            }
            Some((&entry, &target)) => {
                let meanwhile = self.separate_all(holder, rivals(LabelId::TAU))?;
                let part = match entry {
                    None => Part::Diverges(meanwhile),
                    Some((label, _)) => {
                        let staying = (label == LabelId::TAU).then_some(other);
                        Part::Until(
                            meanwhile,
                            label,
                            self.separate_all(target, rivals(label).chain(staying))?,
                        )
                    }
                };
                self.draft.add(part)
            }
        };
        self.solved.insert(key, part);
        Ok(part)
    }
}
