//! Which operands of a wide junction matter in a state.
//!
//! `forall d. [r(d)]F` is a conjunction with a box for each value, and all but a few of those hold
//! in any one state for want of a step. Looking at each in each state would be quadratic. The same
//! goes for a disjunction of diamonds.

use rustc_hash::FxHashMap;

use crate::base::Threshold;
use crate::lts::LabelId;

/// A junction with no more operands is not worth an index.
pub(super) const NARROW: Threshold = Threshold::new(64, 1);
/// So many junctions may lie between an operand and its modalities.
pub(super) const DEPTH: u32 = 3;
/// A modality with more labels is not filed under each.
pub(super) const FEW_LABELS: usize = 8;

/// The operands of a junction by their places, in order.
#[derive(Default)]
pub(crate) struct Openings {
    /// Those that are neutral in a state unless it has a step with the label.
    by_label: FxHashMap<LabelId, Vec<u32>>,
    others: Vec<u32>,
}

impl Openings {
    /// From the labels that each operand needs, if they are known. `None` if they are for too few.
    pub(super) fn of(operands: impl Iterator<Item = Option<Vec<LabelId>>>) -> Option<Openings> {
        let mut openings = Openings::default();
        let mut filed = 0;
        for (place, labels) in (0..).zip(operands) {
            let Some(labels) = labels else {
                openings.others.push(place);
                continue;
            };
            filed += 1;
            for label in labels {
                openings.by_label.entry(label).or_default().push(place);
            }
        }
        (filed > openings.others.len()).then_some(openings)
    }

    /// Some label that an operand is filed under. In a state that is not explored all modalities are
    /// alike, so those of one label can stand for the rest.
    pub fn any_label(&self) -> Option<LabelId> {
        self.by_label.keys().next().copied()
    }

    /// The first place, `from` that one on, whose operand matters in a state with these `labels`.
    pub fn next(&self, from: u32, labels: impl Iterator<Item = LabelId>) -> Option<u32> {
        let filed = labels.filter_map(|label| self.by_label.get(&label));
        let lists = filed.chain([&self.others]);
        let firsts = lists.filter_map(|places| places.get(places.partition_point(|&it| it < from)));
        firsts.min().copied()
    }
}
