//! How many instances of a fixpoint with parameters are written out, whichever engine takes them.

use crate::base::limits::INSTANCES;
use crate::base::{Error, Result, Setting, grouped};
use crate::formula::system::System;
use crate::formula::{Formula, Translation, lower};
use crate::lts::Alphabet;

/// Each new attempt writes out this many times as many instances.
pub(super) const GROWTH: usize = 4;

/// Translates `formula`, with more instances if a sort needs them: one that is taken from the
/// labels is known only when every place that uses it has been written out.
pub(super) fn lower_with_known_sorts(
    formula: &Formula,
    alphabet: &Alphabet,
    translation: &mut Translation,
) -> Result<System> {
    loop {
        let system = lower(formula, alphabet, translation)?;
        if !system.reads_labels || !system.truncated {
            return Ok(system);
        }

        if translation.instances >= INSTANCES {
            let message = "the parameters have no bound, so an undeclared sort has no known values";
            return Err(Error::limit(message).help(format!("declare it with {}", Setting::Data)));
        }
        translation.instances *= GROWTH;
    }
}

pub(super) fn too_many_instances() -> Error {
    let message = format!(
        "no verdict within the limit of {} values of the parameters",
        grouped(INSTANCES)
    );
    Error::limit(message).help("bound them with a `val` guard")
}
