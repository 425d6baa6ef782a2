//! What the names in a definition stand for. One that nothing binds stands for itself, which is seldom meant.

use super::Program;
use super::program::Definition;
use super::syntax::{Argument, Form, Prefix, Process};
use crate::base::{Diagnostic, did_you_mean};
use crate::data::{self, Expression};

/// The innermost binder around a place, by its index in [`Survey::binders`].
type Scope = Option<usize>;

#[derive(Default)]
struct Survey<'p> {
    /// Each variable, with the scope around it.
    binders: Vec<(&'p str, Scope)>,
    /// Each expression with its scope, and whether a free name is usual there, as an action passed to a process is.
    reads: Vec<(&'p Expression, Scope, bool)>,
}

impl<'p> Survey<'p> {
    fn bind(&mut self, variable: &'p str, scope: Scope) -> Scope {
        self.binders.push((variable, scope));
        Some(self.binders.len() - 1)
    }

    fn visible(&self, scope: Scope) -> impl Iterator<Item = &'p str> {
        std::iter::successors(scope, |&index| self.binders[index].1)
            .map(|index| self.binders[index].0)
    }

    /// The scope of what follows the prefix.
    fn prefix(&mut self, prefix: &'p Prefix, mut scope: Scope) -> Scope {
        match prefix {
            Prefix::When(condition) => self.reads.push((condition, scope, false)),
            Prefix::Sum(range) | Prefix::Parallel(range) => {
                scope = self.bind(&range.variable, scope)
            }
            Prefix::Holds(held) => self.reads.extend(
                held.iter()
                    .flat_map(|(_, indices)| indices)
                    .map(|index| (index, scope, true)),
            ),
            Prefix::Action(_, arguments) => {
                for argument in arguments {
                    match argument {
                        Argument::Value(value) => self.reads.push((value, scope, false)),
                        Argument::Input(range) => scope = self.bind(&range.variable, scope),
                    }
                }
            }
        }
        scope
    }
}

/// Those of the `parameters` that `body` never reads as values, though it may pass them on.
pub(crate) fn action_parameters(parameters: &[String], body: &Process) -> Vec<String> {
    let mut unread = parameters.to_vec();
    let mut expressions: Vec<&Expression> = Vec::new();
    let mut survey = Survey::default();
    let mut todo = vec![body];
    while let Some(process) = todo.pop() {
        match process.kind() {
            Form::Call(_, arguments) => {
                expressions.extend(arguments.iter().filter(|argument| argument.depth() > 1));
            }
            Form::Prefixed(prefixes, _) => {
                for prefix in prefixes {
                    survey.prefix(prefix, None);
                }
            }
            _ => {}
        }
        todo.extend(process.kind().children());
    }

    expressions.extend(survey.reads.iter().map(|read| read.0));
    while let Some(expression) = expressions.pop() {
        if let data::Form::Apply(name, operands) = expression.kind() {
            unread.retain(|parameter| parameter != name);
            expressions.extend(operands);
        }
    }
    unread.retain(|parameter| survey.binders.iter().all(|binder| binder.0 != parameter));
    unread
}

/// The first few, as warnings.
pub(crate) fn unbound_variables(
    program: &Program,
    definition: &Definition<Process>,
) -> Vec<Diagnostic> {
    let mut survey = Survey::default();
    let outermost = definition
        .parameters
        .iter()
        .fold(None, |scope, parameter| survey.bind(parameter, scope));
    let mut todo = vec![(&definition.body, outermost)];
    while let Some((process, mut scope)) = todo.pop() {
        match process.kind() {
            Form::Call(_, arguments) => survey
                .reads
                .extend(arguments.iter().map(|argument| (argument, scope, true))),
            Form::Prefixed(prefixes, _) => prefixes
                .iter()
                .for_each(|prefix| scope = survey.prefix(prefix, scope)),
            _ => {}
        }
        todo.extend(
            process
                .kind()
                .children()
                .into_iter()
                .map(|child| (child, scope)),
        );
    }
    let mut warnings = Vec::new();
    while let Some((expression, scope, may_be_free)) =
        survey.reads.pop().filter(|_| warnings.len() < 3)
    {
        let data::Form::Apply(name, operands) = expression.kind() else {
            continue;
        };
        survey
            .reads
            .extend(operands.iter().map(|operand| (operand, scope, may_be_free)));
        if !operands.is_empty()
            || ["true", "false", "[]"].contains(&name.as_str())
            || program.constants.contains_key(name)
            || survey.visible(scope).any(|bound| bound == name)
        {
            continue;
        }
        let warning = |reason| {
            definition.source.warning(
                expression.span(),
                format!("`{name}` is {reason}, so it stands for itself"),
            )
        };
        if survey.binders.iter().any(|binder| binder.0 == name) {
            let help = "a binder reaches only to the next `+` or `|`; put brackets around more";
            warnings.push(warning("not bound here").help(help));
        } else if !may_be_free {
            let known = survey
                .visible(scope)
                .chain(program.constants.keys().map(String::as_str));
            let help = did_you_mean(name, known).unwrap_or(format!(
                "an input binds it with a range, as in `in({name}: 0..3)`"
            ));
            warnings.push(warning("no variable and no constant").help(help));
        }
    }
    warnings
}
