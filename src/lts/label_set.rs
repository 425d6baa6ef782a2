//! The sets of labels that modalities range over.

use super::label::LabelId;
use super::label_table::{Delays, Labels};

/// How many labels the text of a set names before it is cut short.
const SHOWN_LABELS: usize = 6;

/// Some labels, or all but some. Its size does not depend on how many labels the system has.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LabelSet {
    /// Whether the members are the labels that are not listed.
    inverted: bool,
    /// In order, without repeats.
    listed: Vec<LabelId>,
}

impl LabelSet {
    pub fn all() -> Self {
        LabelSet::default().complement()
    }

    pub fn of(labels: impl IntoIterator<Item = LabelId>) -> Self {
        let mut listed: Vec<LabelId> = labels.into_iter().collect();
        listed.sort_unstable();
        listed.dedup();
        LabelSet {
            inverted: false,
            listed,
        }
    }

    /// Whether it is empty whatever labels the system has.
    pub fn is_empty(&self) -> bool {
        !self.inverted && self.listed.is_empty()
    }

    #[inline]
    pub fn contains(&self, label: LabelId) -> bool {
        self.listed.binary_search(&label).is_ok() != self.inverted
    }

    /// The one label of a set that has just one.
    pub fn single(&self) -> Option<LabelId> {
        match self.listed[..] {
            [label] if !self.inverted => Some(label),
            _ => None,
        }
    }

    /// Its labels, unless it is all but some.
    pub fn members(&self) -> Option<&[LabelId]> {
        if self.inverted {
            return None;
        }
        Some(&self.listed)
    }

    pub fn complement(self) -> Self {
        LabelSet {
            inverted: !self.inverted,
            ..self
        }
    }

    pub fn union(sets: impl IntoIterator<Item = LabelSet>) -> Self {
        let (inverted, plain): (Vec<_>, Vec<_>) = sets.into_iter().partition(|set| set.inverted);
        let included = LabelSet::of(plain.into_iter().flat_map(|set| set.listed));
        let Some(first) = inverted.first() else {
            return included;
        };

        // The union lacks what every set lacks, and an inverted set lacks only what it lists.
        let mut lacking = first.listed.clone();
        lacking.retain(|&label| !included.contains(label));
        lacking.retain(|&label| !inverted.iter().any(|set| set.contains(label)));
        LabelSet::of(lacking).complement()
    }

    pub fn intersection(sets: impl IntoIterator<Item = LabelSet>) -> Self {
        LabelSet::union(sets.into_iter().map(LabelSet::complement)).complement()
    }

    /// As a modality spells it, cut short if it is long.
    pub fn text(&self, labels: &Labels) -> String {
        // The idle delays are listed beside their namesake, or else left out of a step of a run.
        let mut names = self
            .listed
            .iter()
            .filter(|&&label| Some(label) != labels.idle_delay())
            .map(|&label| labels.name(label));
        let shown: Vec<&str> = names.by_ref().take(SHOWN_LABELS).collect();

        let sign = if self.inverted { "-" } else { "" };
        let more = if names.next().is_some() { ",…" } else { "" };
        format!("{sign}{}{more}", shown.join(","))
    }

    /// Membership as a table over `count` labels.
    pub fn table(&self, count: usize) -> Vec<bool> {
        let mut table = vec![self.inverted; count];
        for label in &self.listed {
            table[label.index()] = !self.inverted;
        }
        table
    }
}

impl Labels {
    /// The labels of the steps that make up a run.
    pub fn of_runs(&self) -> LabelSet {
        LabelSet::of(self.idle_delay()).complement()
    }

    /// All that a formula means by the name of `label`.
    pub fn namesakes(&self, label: LabelId) -> LabelSet {
        match self.delays() {
            Some(Delays { idle, progress }) if label == idle => LabelSet::of([idle, progress]),
            _ => LabelSet::of([label]),
        }
    }
}
