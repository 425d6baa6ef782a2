//! Writing out data, with variables renamed so that they capture nothing.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::mcf_names;
use super::scope::Scope;
use super::target::{Target, Usage};
use crate::base::{Result, deep};
use crate::data::builtin::Builtin;
use crate::data::syntax::{Declaration, Name};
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
            self.target.admit_sort(&variable.sort)?;
            let initial = match &variable.initial {
                Some(initial) => Some(self.expression(initial, scope)?),
                None => None,
            };

            renamed.push(Variable {
                name: self.take_name(&variable.name, &mut inner),
                sort: variable.sort.clone(),
                initial,
            });
        }
        Ok((renamed, inner))
    }

    /// Frees the names of a binder's `variables`, once its body is written.
    pub fn release<T>(&mut self, variables: &[T]) {
        let outer = self.enclosing.len() - variables.len();
        self.enclosing.truncate(outer);
    }

    /// The name that the variable `written` gets, from here on in `scope`.
    fn take_name(&mut self, written: &Name, scope: &mut Scope) -> Name {
        let text = self.unused_name(&written.text);
        self.variables.insert(text.as_str().into());
        self.enclosing.push(text.clone());
        scope.bind_data(&written.text, &text);
        Name {
            text,
            span: written.span,
        }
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
        deep(|| self.form(expression.kind(), scope)).map(Expression::from)
    }

    fn form(&mut self, form: &Form, scope: &Scope) -> Result<Form> {
        Ok(match form {
            Form::Bool(truth) => Form::Bool(*truth),
            Form::Number(number) => Form::Number(number.clone()),
            Form::Name(name) => Form::Name(self.name(name, scope)?),
            Form::Operator(operator, operands) => {
                Form::Operator(*operator, self.expressions(operands, scope)?)
            }
            Form::Apply(function, arguments) => Form::Apply(
                self.function(function, scope)?,
                self.expressions(arguments, scope)?,
            ),
            Form::Update {
                function,
                key,
                value,
            } => Form::Update {
                function: self.expression(function, scope)?,
                key: self.expression(key, scope)?,
                value: self.expression(value, scope)?,
            },
            Form::List(items) => Form::List(self.expressions(items, scope)?),
            Form::Set(items) => Form::Set(self.expressions(items, scope)?),
            Form::Bag(entries) => self.bag(entries, scope)?,
            Form::Comprehension(variable, body) => {
                let (mut variables, body) =
                    self.under(std::slice::from_ref(variable), body, scope)?;
                Form::Comprehension(variables.remove(0), body)
            }
            Form::Binder(binder, variables, body) => {
                let (variables, body) = self.under(variables, body, scope)?;
                Form::Binder(*binder, variables, body)
            }
            Form::Where(body, bindings) => self.local_definitions(body, bindings, scope)?,
        })
    }

    /// The new name of a variable. Any other name stays, and is noted as a constant.
    fn name(&mut self, name: &str, scope: &Scope) -> Result<String> {
        if let Some(renamed) = scope.find_data(name) {
            return Ok(renamed.into());
        }
        self.target.admit(Usage::Value, name)?;
        self.constants.insert(name.into());
        Ok(name.into())
    }

    /// What is applied to arguments. No variable hides a built-in function.
    fn function(&mut self, function: &Expression, scope: &Scope) -> Result<Expression> {
        if let Form::Name(name) = function.kind()
            && Builtin::named(name).is_some()
        {
            self.constants.insert(name.as_str().into());
            return Ok(function.clone());
        }
        self.expression(function, scope)
    }

    fn bag(&mut self, entries: &[[Expression; 2]], scope: &Scope) -> Result<Form> {
        let mut written = Vec::new();
        for [element, count] in entries {
            written.push([
                self.expression(element, scope)?,
                self.expression(count, scope)?,
            ]);
        }
        Ok(Form::Bag(written))
    }

    /// The `variables` of a binder inside data, and its `body`.
    fn under(
        &mut self,
        variables: &[Declaration],
        body: &Expression,
        scope: &Scope,
    ) -> Result<(Vec<Declaration>, Expression)> {
        let mut inner = scope.clone();
        let mut renamed = Vec::new();
        for variable in variables {
            self.target.admit_sort(&variable.sort)?;
            renamed.push(Declaration {
                name: self.take_name(&variable.name, &mut inner),
                sort: variable.sort.clone(),
            });
        }

        let body = self.expression(body, &inner)?;
        self.release(variables);
        Ok((renamed, body))
    }

    /// `body whr … end`. The values see only the outer names.
    fn local_definitions(
        &mut self,
        body: &Expression,
        bindings: &[(Name, Expression)],
        scope: &Scope,
    ) -> Result<Form> {
        let mut inner = scope.clone();
        let mut renamed = Vec::new();
        for (name, value) in bindings {
            let value = self.expression(value, scope)?;
            renamed.push((self.take_name(name, &mut inner), value));
        }

        let body = self.expression(body, &inner)?;
        self.release(bindings);
        Ok(Form::Where(body, renamed))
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
