//! A counterexample to an LTL formula whose premises of strong fairness were kept apart.
//!
//! A fair path meets one side of each premise. So the sides are chosen one by one, each time one
//! with which the formula still fails. With all chosen, it has a small automaton, and so a lasso.

use crate::base::{ErrorKind, Result};
use crate::formula::Translation;
use crate::formula::fairness::{Fairness, Side};
use crate::formula::system::System;

/// The outcome of the failed formula with one side of each premise, if that fails too.
///
/// `system` is that of the formula as it stands. `refute` has an outcome if a translation fails.
pub(super) fn with_sides_chosen<T>(
    system: &System,
    translation: &Translation,
    mut refute: impl FnMut(&Translation) -> Result<Option<T>>,
) -> Result<Option<T>> {
    // Under a negation, a formula with fewer fair paths would be the stronger claim.
    if system.denies_fairness {
        return Ok(None);
    }

    let mut sides = Vec::new();
    let mut latest = None;
    for _ in 0..system.fairness_premises {
        sides.push(Side::Recurs);
        latest = attempt(&sides, translation, &mut refute)?;
        if latest.is_none() {
            sides.pop();
            sides.push(Side::Ceases);
        }
    }
    if latest.is_none() && !sides.is_empty() {
        latest = attempt(&sides, translation, &mut refute)?;
    }
    Ok(latest)
}

/// A limit must not cost the verdict, which is known.
fn attempt<T>(
    sides: &[Side],
    translation: &Translation,
    refute: &mut impl FnMut(&Translation) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let narrowed = Translation {
        fairness: Fairness::Apart(sides.to_vec()),
        ..translation.clone()
    };
    match refute(&narrowed) {
        Err(limit) if limit.kind() == ErrorKind::Limit => Ok(None),
        outcome => outcome,
    }
}
