//! A set of labels that may be only partly known.

use super::doubt::Doubt;
use crate::formula::tree::Mode;
use crate::lts::LabelSet;

#[derive(Clone, Default)]
pub(crate) struct Selected {
    /// The labels that are known to be in it.
    pub sure: LabelSet,
    /// Other labels that may be, of which there is at least one, and why that is not known.
    pub doubtful: Option<Box<(LabelSet, Doubt)>>,
}

impl From<LabelSet> for Selected {
    fn from(sure: LabelSet) -> Self {
        Selected {
            sure,
            doubtful: None,
        }
    }
}

impl Selected {
    /// All labels, or none.
    pub(super) fn constant(truth: bool) -> Selected {
        if truth {
            LabelSet::all().into()
        } else {
            Selected::default()
        }
    }

    /// `sure`, and perhaps any of `possible`.
    pub(super) fn between(sure: LabelSet, possible: LabelSet, doubt: Doubt) -> Selected {
        let doubtful = LabelSet::intersection([possible, sure.clone().complement()]);
        if doubtful.is_empty() {
            return sure.into();
        }
        Selected {
            sure,
            doubtful: Some(Box::new((doubtful, doubt))),
        }
    }

    /// Whether it is known to be `constant(truth)`.
    pub fn is_constant(&self, truth: bool) -> bool {
        self.doubtful.is_none() && self.sure == Selected::constant(truth).sure
    }

    fn possible(&self) -> LabelSet {
        let doubtful = self.doubtful.iter().map(|doubtful| doubtful.0.clone());
        LabelSet::union(doubtful.chain([self.sure.clone()]))
    }

    pub(super) fn complement(self) -> Selected {
        if self.doubtful.is_none() {
            return self.sure.complement().into();
        }
        Selected {
            sure: self.possible().complement(),
            doubtful: self.doubtful,
        }
    }

    /// The union, or the intersection.
    pub(super) fn combined(mode: Mode, mut sets: Vec<Selected>) -> Selected {
        if sets.len() == 1 {
            return sets.remove(0);
        }
        let Some(first) = sets.iter().find_map(|set| set.doubtful.as_ref()) else {
            return combined(mode, sets.into_iter().map(|set| set.sure)).into();
        };

        let doubt = first.1.clone();
        let possible = combined(mode, sets.iter().map(Selected::possible));
        let sure = combined(mode, sets.into_iter().map(|set| set.sure));
        Selected::between(sure, possible, doubt)
    }
}

fn combined(mode: Mode, sets: impl Iterator<Item = LabelSet>) -> LabelSet {
    match mode {
        Mode::Any => LabelSet::union(sets),
        Mode::All => LabelSet::intersection(sets),
    }
}
