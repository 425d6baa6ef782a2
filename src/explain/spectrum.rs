//! All relations between two systems, in both directions, deciding only those that the others leave
//! open.
//!
//! A relation that holds makes every coarser one hold, and one that fails makes every finer one
//! fail.

use super::compare::Comparer;
use crate::base::{ErrorKind, Result};
use crate::relation::{Question, Relation, Side};

/// For each relation, finest first: whether the left is below the right, and the right below the
/// left. `None` where a limit was reached.
pub(crate) type Spectrum = Vec<(Relation, [Option<bool>; 2])>;

/// Decides, or infers, every relation in both directions.
pub(crate) fn spectrum(comparer: &Comparer) -> Result<Spectrum> {
    let mut verdicts = Verdicts {
        rows: Relation::all()
            .map(|relation| (relation, [None; 2]))
            .collect(),
        has_propositions: !comparer.sides.lts.propositions.is_empty(),
    };

    // The bisimilarities are cheap and settle much; among the rest, a coarse one that fails does.
    let bisimilarities = Relation::all().filter(|relation| relation.is_symmetric());
    let preorders = Relation::all().filter(|relation| !relation.is_symmetric());
    for relation in bisimilarities.chain(preorders.rev()) {
        for side in [Side::Left, Side::Right] {
            if verdicts.entry(relation, side).is_none()
                && let Some(holds) = is_below(comparer, relation, side)?
            {
                verdicts.settle(relation, side, holds);
            }
        }
    }
    Ok(verdicts.rows)
}

/// Whether `side` is below the other. `None` if this one question is too large.
fn is_below(comparer: &Comparer, relation: Relation, side: Side) -> Result<Option<bool>> {
    let below = Some(side);
    match comparer.decide(Question { relation, below }) {
        Ok(decision) => Ok(Some(decision.unmatched.is_none())),
        Err(error) if error.kind() == ErrorKind::Limit => {
            // What stops the whole run must not pass for the limit of one question.
            comparer.budget.poll()?;
            Ok(None)
        }
        Err(error) => Err(error),
    }
}

/// What is known so far.
struct Verdicts {
    rows: Spectrum,
    /// With propositions, fewer relations imply each other.
    has_propositions: bool,
}

impl Verdicts {
    fn entry(&mut self, relation: Relation, side: Side) -> &mut Option<bool> {
        let (listed, directions) = &mut self.rows[relation as usize];
        debug_assert_eq!(*listed, relation);
        &mut directions[side as usize]
    }

    /// Records whether `side` is below the other, and all that follows from that.
    fn settle(&mut self, relation: Relation, side: Side, holds: bool) {
        let known = self.entry(relation, side).replace(holds);
        if known.is_some() {
            return;
        }

        if relation.is_symmetric() {
            self.settle(relation, side.other(), holds);
        }
        for other in Relation::all() {
            let follows = if holds {
                self.implies(relation, other)
            } else {
                self.implies(other, relation)
            };
            if follows {
                self.settle(other, side, holds);
            }
        }
    }

    /// Whether `coarser` follows from `finer` directly.
    fn implies(&self, finer: Relation, coarser: Relation) -> bool {
        finer.implies(self.has_propositions).contains(&coarser)
    }
}
