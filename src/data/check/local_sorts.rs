//! The sorts of local variables. A struct that is written there is declared like any other.

use crate::data::syntax::{Declaration, EquationSection, Expression, Form, SortExpression};

/// The sorts that are written for variables, gathered before any expression is checked.
#[derive(Default)]
pub(crate) struct LocalSorts<'d>(pub(super) Vec<&'d SortExpression>);

impl<'d> LocalSorts<'d> {
    pub fn add_variables(&mut self, variables: &'d [Declaration]) {
        self.0.extend(variables.iter().map(|own| &own.sort));
    }

    /// Adds those of the variables that `expression` binds.
    pub fn add_expression(&mut self, expression: &'d Expression) {
        let mut waiting = vec![expression];
        while let Some(expression) = waiting.pop() {
            match expression.kind() {
                Form::Name(_) | Form::Bool(_) | Form::Number(_) => {}
                Form::Operator(_, items) | Form::List(items) | Form::Set(items) => {
                    waiting.extend(items)
                }
                Form::Apply(function, arguments) => {
                    waiting.extend(arguments.iter().chain([function]))
                }
                Form::Update {
                    function,
                    key,
                    value,
                } => waiting.extend([function, key, value]),
                Form::Bag(entries) => waiting.extend(entries.iter().flatten()),
                Form::Comprehension(variable, body) => {
                    self.0.push(&variable.sort);
                    waiting.push(body);
                }
                Form::Binder(_, variables, body) => {
                    self.add_variables(variables);
                    waiting.push(body);
                }
                Form::Where(body, bindings) => {
                    waiting.extend(bindings.iter().map(|(_, value)| value).chain([body]))
                }
            }
        }
    }

    pub(super) fn add_section(&mut self, section: &'d EquationSection) {
        self.add_variables(&section.variables);
        for equation in &section.equations {
            let sides = [&equation.left, &equation.right];
            for expression in equation.condition.iter().chain(sides) {
                self.add_expression(expression);
            }
        }
    }
}
