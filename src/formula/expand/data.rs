//! Writing out data, with variables renamed so that they capture nothing.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::mcf_names;
use super::scope::Scope;
use super::target::{Target, Usage};
use crate::base::{Result, deep};
use crate::data::{Expression, Form, Value, Variable};
use crate::lts::label::parts;

/// The names that the data of the result has taken so far.
pub(super) struct Renaming {
    pub target: Target,
    /// The names in data that no binder binds.
    constants: FxHashSet<Arc<str>>,
    /// The names of all the data variables in the result.
    variables: FxHashSet<Arc<str>>,
    /// Those of them that are bound around the part being written, outermost first.
    enclosing: Vec<String>,
}

impl Renaming {
    pub fn new(target: Target) -> Self {
        Renaming {
            target,
            constants: FxHashSet::default(),
            variables: FxHashSet::default(),
            enclosing: Vec::new(),
        }
    }

    /// Whether some constant was met only after a variable had taken its name.
    pub fn has_clash(&self) -> bool {
        !self.variables.is_disjoint(&self.constants)
    }

    /// For a second pass, which knows all the constants from the start.
    pub fn restarted(self) -> Self {
        Renaming {
            constants: self.constants,
            ..Renaming::new(self.target)
        }
    }

    /// The variables of a binder under names that capture nothing, and the scope of its body.
    /// The names stay taken until [`Renaming::release`].
    pub fn bind(
        &mut self,
        variables: &[Variable],
        scope: &Scope,
    ) -> Result<(Vec<Variable>, Scope)> {
        let mut inner = scope.clone();
        let mut renamed = Vec::new();
        for variable in variables {
            self.target.admit(Usage::Sort, &variable.sort)?;
            let initial = match &variable.initial {
                Some(initial) => Some(self.expression(initial, scope)?),
                None => None,
            };

            let name = self.unused_name(&variable.name);
            self.variables.insert(name.as_str().into());
            self.enclosing.push(name.clone());
            inner.bind_data(&variable.name, &name);
            renamed.push(Variable {
                name,
                sort: variable.sort.clone(),
                initial,
            });
        }
        Ok((renamed, inner))
    }

    /// Frees the names of a binder's `variables`, once its body is written.
    pub fn release(&mut self, variables: &[Variable]) {
        let outer = self.enclosing.len() - variables.len();
        self.enclosing.truncate(outer);
    }

    /// `name` if it is free to use, and else the like with a number.
    fn unused_name(&self, name: &str) -> String {
        // A number mends a reserved word, but not a character that mCRL2 refuses.
        let takes_suffix = mcf_names::is_name(&format!("{name}_"));
        let stem = if takes_suffix { name } else { "d" };

        let mut candidate = name.to_owned();
        let mut number = 1;
        while !self.is_free(&candidate) {
            number += 1;
            candidate = format!("{stem}_{number}");
        }
        candidate
    }

    fn is_free(&self, name: &str) -> bool {
        mcf_names::is_name(name)
            && !self.enclosing.iter().any(|taken| taken == name)
            && !self.constants.contains(name)
    }

    pub fn expression(&mut self, expression: &Expression, scope: &Scope) -> Result<Expression> {
        let Form::Apply(name, operands) = expression.kind() else {
            return Ok(expression.clone());
        };
        if operands.is_empty()
            && let Some(renamed) = scope.find_data(name)
        {
            return Ok(Form::Apply(renamed.into(), Vec::new()).into());
        }

        if !expression.is_built_in() {
            self.target.admit(Usage::Value, name)?;
            self.constants.insert(name.as_str().into());
        }
        let operands = deep(|| self.expressions(operands, scope))?;
        Ok(Form::Apply(name.clone(), operands).into())
    }

    pub fn expressions(&mut self, all: &[Expression], scope: &Scope) -> Result<Vec<Expression>> {
        all.iter().map(|one| self.expression(one, scope)).collect()
    }

    /// Notes the constants of a label. Without its quotes, what it has between brackets is data.
    pub fn note_constants_in(&mut self, label: &str) {
        for part in parts(label) {
            if let Value::Term(_, arguments) = Value::spelt(part) {
                for argument in arguments.iter() {
                    argument.collect_names(&mut self.constants);
                }
            }
        }
    }
}
