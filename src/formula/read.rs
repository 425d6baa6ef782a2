//! A formula from text, and what can be found out about it before any model is loaded.

use std::str::FromStr;

use super::closed::Formula;
use super::lower::{DataMode, Translation, translate};
use super::module::{Language, Module};
use crate::base::{Error, Result, Source};
use crate::lts::{Alphabet, Constants};

/// The faults of a longer file are left to be found with the model, which saves a translation.
const MOST_STATEMENTS_TO_VALIDATE: usize = 1000;

impl Formula {
    /// Reads one property in the `.hml` syntax. CTL and LTL start with the word `ctl` or `ltl`.
    ///
    /// # Errors
    /// If the text is not exactly one well-formed, closed, monotone property.
    pub fn parse(text: &str) -> Result<Formula> {
        Formula::read(Source::new("<formula>", text), Language::Hml)
    }

    /// Reads a formula in mCRL2's `.mcf` syntax.
    ///
    /// # Errors
    /// As [`Formula::parse`].
    pub fn parse_mcf(text: &str) -> Result<Formula> {
        Formula::read(Source::new("<formula>", text), Language::Mcf)
    }

    /// The claim of a text that states exactly one property.
    pub(crate) fn read(source: Source, language: Language) -> Result<Formula> {
        let module = Module::parse(source, language, &[], &mut Vec::new())?;
        let [property] = &module.properties()[..] else {
            let message = format!("{} must state exactly one property", module.source.name);
            return Err(Error::input(message));
        };

        property.formula.validate()?;
        Ok(property.claim())
    }

    /// Finds the faults that need no model, so that nobody waits for a long load to hear of them.
    pub(crate) fn validate(&self) -> Result<()> {
        if self.module.statements.len() > MOST_STATEMENTS_TO_VALIDATE {
            return Ok(());
        }

        let without_model = Translation {
            data: DataMode::Skip,
            instances: usize::MAX,
            ..Translation::default()
        };
        translate(self, &Alphabet::default(), &without_model)?;
        Ok(())
    }

    /// Whether a quantifier takes its values from the labels, so that all of them must be known.
    pub(crate) fn has_undeclared_sort(
        &self,
        translation: &Translation,
        constants: &Constants,
    ) -> bool {
        let alphabet = Alphabet {
            constants: constants.clone(),
            ..Alphabet::default()
        };

        match translate(self, &alphabet, translation) {
            Ok(system) => system.reads_labels,
            // It may have failed for want of the labels.
            Err(_) => true,
        }
    }
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Formula> {
        Formula::parse(text)
    }
}
