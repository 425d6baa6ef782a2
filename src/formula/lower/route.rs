//! The way in: the choice between the two routes for a formula's data.
//!
//! A model that has a theory takes the typed route. Any other model knows nothing of the
//! declarations that come with the formula, which may be incomplete or at odds with it. There the
//! typed route goes first if anything is declared, and the other route is tried if the first fails,
//! or leaves a value undefined. Both are exact, so where both have a verdict it is the same.

use std::sync::Arc;

use super::sites::DataMode;
use super::translate::{Settings, translate_typed, translate_untyped};
use super::typed::Typing;
use crate::base::limits::Budget;
use crate::base::{Cause, Diagnostic, Error, ErrorKind, Result, Setting};
use crate::data::Sorts;
use crate::data::typed::Theory;
use crate::formula::declarations::{Declared, extended};
use crate::formula::fairness::Fairness;
use crate::formula::system::{Route, System};
use crate::formula::{Formula, Language};
use crate::lts::{Alphabet, Lts};

/// With more labels the typed route goes first anyway, since it writes out fewer instances.
const MANY_LABELS: usize = 500;

/// What a translation depends on besides the formula and the model.
#[derive(Clone)]
pub(crate) struct Translation {
    pub declared: Option<Arc<Declared>>,
    /// The route that a proof took. A model's own theory overrules it.
    pub route: Option<Route>,
    /// How many instances of fixpoints with parameters to write out.
    pub instances: usize,
    pub data: DataMode,
    pub budget: Budget,
    /// The model, if only the verdict in its initial states is wanted. The system may then be
    /// unknown where no play from them leads.
    pub guide: Option<Lts>,
    pub fairness: Fairness,
}

impl Default for Translation {
    fn default() -> Self {
        Translation {
            declared: None,
            route: None,
            instances: 256,
            data: DataMode::Evaluate,
            budget: Budget::default(),
            guide: None,
            fairness: Fairness::Apart(Vec::new()),
        }
    }
}

/// The system that `formula` becomes on a model with this `alphabet`.
pub(crate) fn lower(
    formula: &Formula,
    alphabet: &Alphabet,
    translation: &Translation,
) -> Result<System> {
    formula.refuse_foreign_actions(alphabet)?;
    translate(formula, alphabet, translation)
}

/// As [`lower`], for an `alphabet` that may only stand in for the model.
pub(crate) fn translate(
    formula: &Formula,
    alphabet: &Alphabet,
    translation: &Translation,
) -> Result<System> {
    let job = Job {
        formula,
        alphabet,
        translation,
    };
    if translation.data == DataMode::Skip {
        return job.untyped();
    }
    if alphabet.theory.is_some() || formula.module.has_maps() {
        return job.typed();
    }

    match translation.route {
        Some(Route::Typed | Route::Guided) => job.typed(),
        Some(Route::Untyped) => job.untyped(),
        None if translation.declared.is_some() || formula.module.has_declarations() => {
            job.typed_first()
        }
        None if alphabet.labels.len() > MANY_LABELS && formula.has_data() => job.typed_first(),
        None => job.untyped_first(),
    }
}

struct Job<'a> {
    formula: &'a Formula,
    alphabet: &'a Alphabet,
    translation: &'a Translation,
}

impl Job<'_> {
    fn typed_first(&self) -> Result<System> {
        let typed = self.typed();
        if is_defined(&typed) {
            return typed;
        }

        match (typed, self.untyped()) {
            (Ok(_), Ok(untyped)) if untyped.undefined.is_none() => Ok(untyped),
            (Err(fault), Ok(mut untyped)) => {
                let is_about_constant = fault.cause() == Some(Cause::UntypedConstant);
                if self.translation.declared.is_some() && !is_about_constant {
                    untyped.warnings.push(without_types(&fault));
                }
                Ok(untyped)
            }
            (typed, _) => typed,
        }
    }

    fn untyped_first(&self) -> Result<System> {
        let untyped = self.untyped();
        if is_defined(&untyped) {
            return untyped;
        }

        // A limit that was reached says more than a doubt about the same values would.
        let typed = self.typed();
        let reached_limit = matches!(&untyped, Err(error) if error.kind() == ErrorKind::Limit);
        if reached_limit && !is_defined(&typed) {
            return untyped;
        }
        typed.or(untyped)
    }

    fn untyped(&self) -> Result<System> {
        let module = &self.formula.module;
        let mut sorts = match &self.translation.declared {
            Some(declared) => declared.sorts.clone(),
            None => Sorts::default(),
        };
        if module.language == Language::Mcf {
            sorts = sorts.with(&module.source);
        }
        translate_untyped(self.formula, sorts, self.settings())
    }

    fn typed(&self) -> Result<System> {
        let mut warnings = Vec::new();
        let theory = self.theory(&mut warnings)?;
        let typing = Typing::of(self.formula, theory, self.alphabet)?;

        let mut system = translate_typed(self.formula, &typing, self.settings())?;
        system.warnings.extend(warnings);
        Ok(system)
    }

    fn theory(&self, warnings: &mut Vec<Diagnostic>) -> Result<Arc<Theory>> {
        let theory = match (&self.alphabet.theory, &self.translation.declared) {
            (Some(own), _) => own.clone(),
            (None, Some(declared)) => declared.theory.clone()?,
            (None, None) => Arc::default(),
        };

        let module = &self.formula.module;
        if !module.has_declarations() {
            return Ok(theory);
        }
        extended(Theory::clone(&theory), &module.source, warnings)
    }

    fn settings(&self) -> Settings<'_> {
        Settings {
            alphabet: self.alphabet,
            instances: self.translation.instances,
            data: self.translation.data,
            budget: &self.translation.budget,
            guide: self.translation.guide.as_ref(),
            fairness: &self.translation.fairness,
        }
    }
}

fn is_defined(outcome: &Result<System>) -> bool {
    matches!(outcome, Ok(system) if system.undefined.is_none())
}

/// The warning that `fault` closed the typed route.
fn without_types(fault: &Error) -> Diagnostic {
    fault.as_warning().help(format!(
        "so the formula is checked without types, and {} supplies only sorts and constants",
        Setting::Data
    ))
}
