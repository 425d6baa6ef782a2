//! The properties that a file states.

use std::sync::Arc;

use super::closed::Formula;
use super::module::Module;
use super::tree::{Kind, Role, Statement, Tree};

/// A formula with the verdict that is wanted of it.
#[derive(Clone, Debug)]
pub(crate) struct Property {
    pub name: Option<String>,
    pub formula: Formula,
    /// False for a `refute`.
    pub expected: bool,
}

impl Property {
    /// What `statement` of `module` says of `tree`.
    fn stated(module: &Arc<Module>, statement: &Statement, tree: Tree) -> Property {
        Property {
            name: statement.name.clone(),
            formula: Formula {
                module: module.clone(),
                tree,
            },
            expected: statement.role != Role::Refute,
        }
    }

    /// The formula that is true when the property holds.
    pub fn claim(&self) -> Formula {
        if self.expected {
            return self.formula.clone();
        }
        let negation = Kind::Not(self.formula.tree.clone());
        self.formula.with(negation.into())
    }
}

impl Module {
    /// Its claims and bare formulas, or else its first equation.
    pub fn properties(self: &Arc<Self>) -> Vec<Property> {
        let mut properties = Vec::new();
        for statement in &self.statements {
            if !statement.defines() {
                properties.push(Property::stated(self, statement, statement.body.clone()));
            }
        }

        if properties.is_empty()
            && let Some(first) = self.definitions().find(|found| found.is_equation())
            && let Some(name) = &first.name
        {
            properties.push(Property::stated(self, first, Tree::variable(name)));
        }
        properties
    }
}
