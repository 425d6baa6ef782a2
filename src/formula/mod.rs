//! Formulas: their syntax in each logic, their printing, and their translation to one system of equations.

mod buchi;
mod expand;
pub(crate) mod layout;
mod lower;
mod module;
mod parse;
mod player;
mod print;
#[cfg(feature = "cli")]
pub(crate) mod recover;
pub(crate) mod system;
pub(crate) mod tree;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use expand::Target;
pub(crate) use lower::{Translation, lower};
pub(crate) use module::{Language, Module, Property};
pub(crate) use parse::cwb as cwb_lexer;
pub(crate) use player::Player;
pub use print::Syntax;
pub(crate) use print::{Printer, statement as print_statement};
use tree::{Kind, Role, Statement, Tree};

use crate::base::{Error, Result, Source};
use crate::data::Sorts;
use crate::lts::{Alphabet, Constants};

/// A closed formula of the modal μ-calculus, with the equations and macros that it uses.
///
/// It displays in the `.hml` syntax, which [`Formula::parse`] reads back.
#[derive(Clone)]
pub struct Formula {
    pub(crate) module: Arc<Module>,
    pub(crate) tree: Tree,
}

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

    pub(crate) fn read(source: Source, language: Language) -> Result<Formula> {
        let module = Module::parse(source, language, &[], &mut Vec::new())?;
        let [property] = &module.properties()[..] else {
            return Err(Error::input(format!(
                "{} must state exactly one property",
                module.source.name
            )));
        };
        property.formula.validate()?;
        Ok(property.claim())
    }

    /// A formula that munu made, from equations with distinct names.
    pub(crate) fn generated(equations: Vec<Statement>, tree: Tree) -> Formula {
        let module = Module::new(
            Source::new("<generated>", ""),
            Language::Hml,
            equations,
            &[],
        );
        Formula {
            module: Arc::new(module.expect("generated names are distinct")),
            tree,
        }
    }

    /// Another formula over the same definitions.
    pub(crate) fn with(&self, tree: Tree) -> Formula {
        Formula {
            module: self.module.clone(),
            tree,
        }
    }

    /// Finds the faults that need no model, so that nobody waits for a long load to hear of them.
    pub(crate) fn validate(&self) -> Result<()> {
        if self.module.statements.len() > 1000 {
            return Ok(());
        }
        lower::translate(
            self,
            &Alphabet::default(),
            &Translation {
                blind: true,
                instances: usize::MAX,
                ..Translation::default()
            },
        )
        .map(drop)
    }

    /// Whether it or a definition in its files has a quantifier, a `val` or a parameter.
    /// The meaning of those depends on sorts and labels.
    pub(crate) fn has_data(&self) -> bool {
        let statements = self.modules().flat_map(|module| &module.statements);
        let mut definitions = statements.filter(|statement| statement.defines());
        self.tree.has_data() || definitions.any(|definition| definition.body.has_data())
    }

    /// The files that it may draw on, its own last.
    fn modules(&self) -> impl Iterator<Item = &Arc<Module>> {
        self.module.imports.iter().chain([&self.module])
    }

    /// Refuses an operator of another language that was read as an action, unless the model has that action.
    fn refuse_foreign_actions(&self, alphabet: &Alphabet) -> Result<()> {
        let written = match self.tree.kind() {
            Kind::Not(refuted) if self.tree.span().end == 0 => refuted.span(),
            _ => self.tree.span(),
        };
        for module in self.modules() {
            for suspect in &module.suspects {
                let definitions = module
                    .statements
                    .iter()
                    .filter(|statement| statement.defines());
                let own = Arc::ptr_eq(module, &self.module).then_some(written);
                let mut in_use = definitions.map(|definition| definition.span).chain(own);
                if !suspect.is_action_of(alphabet, &module.source)
                    && in_use.any(|span| (span.start..span.end).contains(&suspect.span.start))
                {
                    return Err(suspect.error(&module.source));
                }
            }
        }
        Ok(())
    }

    /// Whether a quantifier takes its values from the labels, so that all of them must be known.
    pub(crate) fn has_undeclared_sort(
        &self,
        translation: &Translation,
        constants: &Constants,
    ) -> bool {
        let mut alphabet = Alphabet::default();
        alphabet.constants = constants.clone();
        lower::translate(self, &alphabet, translation).map_or(true, |system| system.reads_labels)
    }

    /// The formula in another syntax. In `.mcf`, macros and equations are written out.
    ///
    /// # Errors
    /// If `.mcf` cannot say it: it has no propositions, no LTL, and only identifiers as actions.
    pub fn to_syntax(&self, syntax: Syntax) -> Result<String> {
        if syntax == Syntax::Mcf {
            let formula = print::tree(&expand::expand(self, Target::Mcf)?, syntax);
            let sorts = self.module.sort_declarations();
            return Ok(if sorts.is_empty() {
                formula
            } else {
                format!("{sorts}form {formula};")
            });
        }
        let definitions = self.modules().flat_map(|module| &module.statements);
        let mut definitions: Vec<&Statement> = definitions
            .filter(|statement| statement.defines())
            .collect();
        let first = definitions
            .iter()
            .find(|statement| matches!(statement.role, Role::Equation(_)));
        let implied = first
            .and_then(|first| first.name.as_deref())
            .is_some_and(|name| Tree::variable(name) == self.tree);
        if definitions.is_empty() {
            return Ok(print::tree(&self.tree, syntax));
        }
        let bare = Statement::new(Role::Bare, None, self.tree.clone());
        if !implied {
            definitions.insert(0, &bare);
        }
        Ok(definitions
            .iter()
            .map(|statement| print::statement(statement, syntax))
            .collect::<Vec<_>>()
            .join("\n"))
    }

    /// The formula without its definitions, in the syntax that it was written in.
    pub(crate) fn headline(&self) -> String {
        let mut printer = Printer::new(self.module.syntax());
        match self.tree.kind() {
            // The keyword that `--ctl` and `--ltl` supply is not in the text.
            Kind::Logic(logic, body) if self.module.language != Language::Hml => {
                printer.within(*logic, body)
            }
            _ => printer.whole(&self.tree),
        }
        printer.text
    }
}

impl Module {
    /// The `sort` sections of an `.mcf` file, as text.
    pub fn sort_declarations(&self) -> String {
        if self.language == Language::Mcf {
            Sorts::default().with(&self.source).text
        } else {
            String::new()
        }
    }

    pub fn syntax(&self) -> Syntax {
        if self.language == Language::Mcf {
            Syntax::Mcf
        } else {
            Syntax::Hml
        }
    }
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Formula> {
        Formula::parse(text)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let tree = || expand::expand(self, Target::Hml).unwrap_or_else(|_| self.tree.clone());
        match self.module.language {
            // Its variables may be lower case, which `.hml` would read as propositions.
            Language::Mcf => f.write_str(&print::tree(&tree(), Syntax::Hml)),
            _ => f.write_str(&self.to_syntax(Syntax::Hml).map_err(|_| fmt::Error)?),
        }
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Formula({self})")
    }
}

#[cfg(test)]
mod tests;
