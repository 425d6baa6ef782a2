//! All relations between two systems, in both directions, deciding only those that the others leave open.

use super::Comparer;
use crate::base::{ErrorKind, Result};
use crate::relation::{Question, Relation, Side};

/// For each relation, finest first: whether the left is below the right, and the right below the left.
/// `None` where a limit was reached.
pub(crate) type Spectrum = Vec<(Relation, [Option<bool>; 2])>;

pub(crate) fn spectrum(comparer: &Comparer) -> Result<Spectrum> {
    let propositions = !comparer.sides.lts.propositions.is_empty();
    let mut rows: Spectrum = Relation::all()
        .map(|relation| (relation, [None; 2]))
        .collect();
    // The bisimilarities are cheap and settle much; among the rest, a coarse one that fails does.
    let order = Relation::all()
        .filter(|r| r.is_symmetric())
        .chain(Relation::all().rev().filter(|r| !r.is_symmetric()));
    for (relation, side) in
        order.flat_map(|relation| [(relation, Side::Left), (relation, Side::Right)])
    {
        if rows[relation as usize].1[side as usize].is_some() {
            continue;
        }
        match comparer.decide(Question {
            relation,
            below: Some(side),
        }) {
            Ok(decision) => settle(
                &mut rows,
                relation,
                side,
                decision.unmatched.is_none(),
                propositions,
            ),
            Err(error) if error.kind() == ErrorKind::Limit => comparer.budget.poll()?,
            Err(error) => return Err(error),
        }
    }
    Ok(rows)
}

fn settle(rows: &mut Spectrum, relation: Relation, side: Side, holds: bool, propositions: bool) {
    if rows[relation as usize].1[side as usize]
        .replace(holds)
        .is_some()
    {
        return;
    }
    if relation.is_symmetric() {
        settle(rows, relation, side.other(), holds, propositions);
    }
    for other in Relation::all() {
        let (finer, coarser) = if holds {
            (relation, other)
        } else {
            (other, relation)
        };
        if finer.implies(propositions).contains(&coarser) {
            settle(rows, other, side, holds, propositions);
        }
    }
}
