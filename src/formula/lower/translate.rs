//! The way in: passes over a formula until its quantifiers have tried every value that matters.

use super::lowering::{Literals, Lowering};
use super::scope::Scope;
use super::sites::{DataMode, Sites};
use crate::base::{ErrorKind, Result};
use crate::data::Sorts;
use crate::formula::system::System;
use crate::formula::{Formula, Language};
use crate::lts::Alphabet;

/// What a translation depends on besides the formula and the model.
#[derive(Clone)]
pub(crate) struct Translation {
    pub sorts: Sorts,
    /// How many instances of fixpoints with parameters to write out.
    pub instances: usize,
    pub data: DataMode,
}

impl Default for Translation {
    fn default() -> Self {
        Translation {
            sorts: Sorts::default(),
            instances: 256,
            data: DataMode::Evaluate,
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
    // A literal that does not occur may seem to negate a variable, as `not X` does in
    // `X max= ltl G X`. A fault is real only if it remains without those.
    match run_passes(formula, alphabet, translation, Literals::All) {
        Err(fault) if fault.kind() == ErrorKind::Input => {
            run_passes(formula, alphabet, translation, Literals::Occurring)
        }
        outcome => outcome,
    }
}

fn run_passes(
    formula: &Formula,
    alphabet: &Alphabet,
    translation: &Translation,
    literals: Literals,
) -> Result<System> {
    let mut sorts = translation.sorts.clone();
    if formula.module.language == Language::Mcf {
        sorts = sorts.with(&formula.module.source);
    }
    let sites = Sites::new(sorts, alphabet, translation.data);

    // Each pass may find values that a quantifier has to try too.
    loop {
        let mut lowering = Lowering::new(alphabet, &sites, translation.instances, literals);
        lowering.pass(formula)?;
        if sites.settle()? {
            return Ok(lowering.finish());
        }
    }
}

impl Lowering<'_> {
    /// Translates `formula`, and then the bodies of the fixpoints and equations that it reaches.
    fn pass(&mut self, formula: &Formula) -> Result<()> {
        let scope = Scope::of(&formula.module);
        self.builder.system.root = self.formula(&formula.tree, &scope, true)?;

        while let Some(pending) = self.builder.next_pending() {
            let body = self.formula(&pending.body, &pending.scope, pending.positive)?;
            self.builder.close(pending.node, body);
        }
        self.equations.check_references()
    }

    /// The system of the last pass, with its warnings.
    fn finish(self) -> System {
        let undeclared_sorts = self.sites.warnings();
        let mut system = self.builder.system;
        system.names_absent_action = self.mentions.names_absent_action;
        system.reads_labels = !undeclared_sorts.is_empty();
        system.warnings = self.mentions.into_warnings(self.alphabet);
        system.warnings.extend(undeclared_sorts);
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
