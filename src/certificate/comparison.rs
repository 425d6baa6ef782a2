//! Which kind of proof can show which claim about two systems.
//!
//! A bisimilarity or a simulation is shown by a relation and refuted by a formula. The other
//! relations are inclusions of traces or failures: a trace refutes them, and nothing shows them.

use super::format::{Flaw, Proof};
use super::likeness::{self, Witness};
use super::{difference, trace};
use crate::lts::Lts;
use crate::relation::{Relation, Side};

/// Checks that `proof` shows the claim about `models`, the left one first.
pub(crate) fn verify_comparison(
    models: [&Lts; 2],
    relation: Relation,
    preorder: bool,
    holds: bool,
    proof: &Proof,
) -> Result<(), Flaw> {
    let models = models.map(Lts::without_aliases);
    let models = models.each_ref();
    let is_inclusion = !relation.is_symmetric() && !relation.is_simulation();

    // The relation holds when each of these sides is below the other side.
    let lower_sides: &[Side] = if preorder && !relation.is_symmetric() {
        &[Side::Left]
    } else {
        &[Side::Left, Side::Right]
    };

    match proof {
        Proof::Relation {
            classes,
            groups,
            pairs,
        } if holds && !is_inclusion => {
            let witness = Witness {
                classes,
                groups,
                pairs,
            };
            likeness::verify(models, relation, lower_sides, witness)
        }
        Proof::Formula { text, holds_in } if !holds && !is_inclusion => {
            difference::verify(models, relation, lower_sides, text, *holds_in)
        }
        Proof::Trace { side, start, steps }
            if !holds && is_inclusion && lower_sides.contains(side) =>
        {
            let lower = models[*side as usize];
            let higher = models[side.other() as usize];
            trace::verify(lower, higher, relation, start, steps)
        }
        _ => Err("a proof of this kind cannot show this claim".into()),
    }
}
