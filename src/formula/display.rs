//! A whole formula as text, with its definitions beside it or written out.

use std::fmt;

use super::closed::Formula;
use super::expand::{Target, expand};
use super::module::Language;
use super::print::{self, Printer, Syntax};
use super::tree::{Kind, Role, Statement, Tree};
use crate::base::Result;

impl Formula {
    /// The formula in another syntax. In `.mcf`, macros and equations are written out.
    ///
    /// # Errors
    /// If `.mcf` cannot say it: it has no propositions, no LTL, and only identifiers as actions.
    pub fn to_syntax(&self, syntax: Syntax) -> Result<String> {
        if syntax == Syntax::Mcf {
            self.to_mcf()
        } else {
            Ok(self.with_definitions(syntax))
        }
    }

    /// The formula without its definitions, in the syntax that it was written in.
    pub(crate) fn headline(&self) -> String {
        let mut printer = Printer::new(self.module.syntax());
        match self.tree.kind() {
            // A text that was given as CTL or as LTL does not have the keyword.
            Kind::Logic(logic, body) if self.module.language != Language::Hml => {
                printer.within(*logic, body);
            }
            _ => printer.whole(&self.tree),
        }
        printer.text
    }

    /// The text of an `.mcf` file: one formula, after the declarations if there are any.
    fn to_mcf(&self) -> Result<String> {
        let formula = print::tree(&expand(self, Target::Mcf)?, Syntax::Mcf);
        let declarations = self.module.declarations();
        if declarations.is_empty() {
            return Ok(formula);
        }
        Ok(format!("{declarations}form {formula};"))
    }

    /// The formula, and then each definition in its files, one on a line.
    fn with_definitions(&self, syntax: Syntax) -> String {
        if self.definitions().next().is_none() {
            return print::tree(&self.tree, syntax);
        }

        let mut lines = Vec::new();
        if !self.is_first_equation() {
            let bare = Statement::new(Role::Bare, None, self.tree.clone());
            lines.push(print::statement(&bare, syntax));
        }
        for definition in self.definitions() {
            lines.push(print::statement(definition, syntax));
        }
        lines.join("\n")
    }

    /// Whether it is the variable of the first equation, which is what definitions alone state.
    fn is_first_equation(&self) -> bool {
        let first = self.definitions().find(|found| found.is_equation());
        let name = first.and_then(|equation| equation.name.as_deref());
        name.is_some_and(|name| Tree::variable(name) == self.tree)
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.module.language != Language::Mcf {
            return f.write_str(&self.with_definitions(Syntax::Hml));
        }

        // Its variables may be lower case, which `.hml` would read as propositions.
        let renamed = expand(self, Target::Hml).unwrap_or_else(|_| self.tree.clone());
        f.write_str(&print::tree(&renamed, Syntax::Hml))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Formula({self})")
    }
}
