//! The passes over a formula. Without types they go on until its quantifiers have tried every value
//! that matters; the typed route needs only one.

use super::deferred::Guide;
use super::lowering::{Literals, Lowering};
use super::scope::Scope;
use super::sites::{DataMode, Sites};
use super::typed::{Data, Typing};
use crate::base::limits::Budget;
use crate::base::{ErrorKind, Result};
use crate::data::Sorts;
use crate::formula::Formula;
use crate::formula::fairness::Fairness;
use crate::formula::system::{Route, System};
use crate::lts::{Alphabet, Lts};

#[derive(Clone, Copy)]
pub(super) struct Settings<'a> {
    pub alphabet: &'a Alphabet,
    /// How many instances of fixpoints with parameters to write out.
    pub instances: usize,
    pub data: DataMode,
    pub budget: &'a Budget,
    pub guide: Option<&'a Lts>,
    pub fairness: &'a Fairness,
}

pub(super) fn translate_untyped(
    formula: &Formula,
    sorts: Sorts,
    settings: Settings,
) -> Result<System> {
    with_enough_literals(|literals| {
        let sites = Sites::new(sorts.clone(), settings.alphabet, settings.data);

        // Each pass may find values that a quantifier has to try too.
        loop {
            let mut lowering =
                Lowering::new(settings.alphabet, &sites, settings.instances, literals);
            lowering.fairness = settings.fairness.clone();
            lowering.pass(formula)?;
            if sites.settle()? {
                return Ok(lowering.finish());
            }
        }
    })
}

pub(super) fn translate_typed(
    formula: &Formula,
    typing: &Typing,
    settings: Settings,
) -> Result<System> {
    let alphabet = settings.alphabet;
    with_enough_literals(|literals| {
        let unused = Sites::new(Sorts::default(), alphabet, settings.data);
        let mut lowering = Lowering::new(alphabet, &unused, settings.instances, literals);
        lowering.typed = Some(Data::new(typing, alphabet, settings.budget).into());
        lowering.guide = settings.guide.map(Guide::new);
        lowering.fairness = settings.fairness.clone();
        lowering.pass(formula)?;
        Ok(lowering.finish())
    })
}

/// A literal that does not occur may seem to negate a variable, as `not X` does in
/// `X max= ltl G X`. A fault is real only if it remains without those.
fn with_enough_literals(translate: impl Fn(Literals) -> Result<System>) -> Result<System> {
    match translate(Literals::All) {
        Err(fault) if fault.kind() == ErrorKind::Input => translate(Literals::Occurring),
        outcome => outcome,
    }
}

impl Lowering<'_> {
    /// Translates `formula`, and then the bodies of the fixpoints and equations that it reaches.
    fn pass(&mut self, formula: &Formula) -> Result<()> {
        let scope = Scope::of(&formula.module);
        self.builder.system.root = self.formula(&formula.tree, &scope, true)?;

        self.translate_postponed(Lowering::formula)?;
        self.complete_deferred(Lowering::formula)?;
        self.equations.check_references()
    }

    /// The system of the last pass, with its warnings.
    fn finish(self) -> System {
        let undeclared_sorts = self.sites.warnings();
        let is_guided = self.was_guided();
        let mut system = self.builder.system;
        system.absent_actions = self.mentions.absent_actions.clone();
        system.reads_labels = !undeclared_sorts.is_empty();
        system.warnings = self.mentions.into_warnings(self.alphabet);
        system.warnings.extend(undeclared_sorts);

        if let Some(typed) = self.typed {
            system.route = if is_guided {
                Route::Guided
            } else {
                Route::Typed
            };
            system.warnings.extend(typed.data.warnings());
            system.keep_reachable_doubts();
        }
        system
    }
}

#[cfg(test)]
mod tests {
    use crate::formula::Formula;

    #[test]
    fn a_variable_within_ltl_is_refused_only_if_it_is_negated() {
        for monotone in ["Y max= ltl G Y;", "nu Y. ltl G (mu Z. Y or <a>Z)"] {
            assert!(Formula::parse(monotone).is_ok(), "{monotone}");
        }
        for negated in ["Y max= ltl G not Y;", "nu Y. ltl (mu Z. Y or <a>Z) => G p"] {
            let error = Formula::parse(negated).unwrap_err();
            assert!(error.to_string().contains("odd number"), "{negated}");
        }
    }
}
