//! The truth of a draft's parts in single states, worked out on demand and remembered.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Part, PartId};
use crate::base::deep;
use crate::formula::tree::Mode;
use crate::lts::{Lts, StateId};

/// An evaluator for junctions, modalities and literals.
pub(super) struct Truths<'a> {
    lts: &'a Lts,
    known: FxHashMap<(PartId, StateId), bool>,
}

impl<'a> Truths<'a> {
    pub fn new(lts: &'a Lts) -> Self {
        Truths {
            lts,
            known: FxHashMap::default(),
        }
    }

    /// How many truths are remembered.
    pub fn len(&self) -> usize {
        self.known.len()
    }

    pub fn holds(&mut self, draft: &Draft, part: PartId, state: StateId) -> bool {
        if let Some(&known) = self.known.get(&(part, state)) {
            return known;
        }

        let truth = match *draft.get(part) {
            Part::Literal(index, truth) => {
                return self.lts.propositions[index].states.contains(state) == truth;
            }
            Part::Junction(mode, ref operands) => {
                deep(|| quantify(mode, operands, |operand| self.holds(draft, operand, state)))
            }
            Part::Modal(mode, strength, label, body) => {
                let targets = self.lts.after(&[state], label, strength);
                deep(|| quantify(mode, &targets, |target| self.holds(draft, body, target)))
            }
            _ => unreachable!("covering makes only junctions, modalities and literals"),
        };
        self.known.insert((part, state), truth);
        truth
    }
}

/// Whether any, or all, of the cases hold.
fn quantify<T: Copy>(mode: Mode, cases: &[T], holds: impl FnMut(T) -> bool) -> bool {
    match mode {
        Mode::Any => cases.iter().copied().any(holds),
        Mode::All => cases.iter().copied().all(holds),
    }
}
