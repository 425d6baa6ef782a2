//! Checking the body of one process.

use std::sync::Arc;

use super::operators::check_operator;
use super::signatures::{Signature, Signatures};
use crate::base::syntax::Node;
use crate::base::{Diagnostic, Error, Result, Source, Span, deep, did_you_mean};
use crate::data::check::Scope;
use crate::data::syntax::{self as data, Declaration, Expression, Name};
use crate::data::typed::{Role, Sort, Term, TermKind, Theory};
use crate::lang::mcrl2::specification::{Action, Definition, Kind, Process};
use crate::lang::mcrl2::syntax::{self, Form};

type Assignments = [(Name, Expression)];

pub(super) struct Checker<'t> {
    theory: &'t Theory,
    source: &'t Arc<Source>,
    signatures: &'t Signatures<'t>,
    scope: Scope<'t>,
}

impl<'t> Checker<'t> {
    pub fn new(
        theory: &'t Theory,
        source: &'t Arc<Source>,
        signatures: &'t Signatures<'t>,
    ) -> Self {
        Checker {
            theory,
            source,
            signatures,
            scope: Scope::new(theory, source),
        }
    }

    pub fn definition(
        mut self,
        name: &str,
        parameters: &[Declaration],
        body: &syntax::Process,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Definition> {
        let parameters = self.scope.bind_all(parameters)?;
        let body = self.process(body)?;
        warnings.extend(self.scope.take_warnings());

        Ok(Definition {
            name: name.into(),
            parameters,
            body,
            frame_size: self.scope.frame_size(),
            source: self.source.clone(),
        })
    }

    fn process(&mut self, written: &syntax::Process) -> Result<Process> {
        let kind = deep(|| self.kind(written))?;
        let span = written.span();
        Ok(Process { kind, span })
    }

    fn processes(&mut self, written: &[syntax::Process]) -> Result<Vec<Process>> {
        written.iter().map(|part| self.process(part)).collect()
    }

    fn kind(&mut self, written: &syntax::Process) -> Result<Kind> {
        let span = written.span();

        Ok(match written.kind() {
            Form::Delta => Kind::Delta,
            Form::Tau => Kind::Actions(Vec::new()),
            Form::Instance(name, arguments) => self.instance(name, arguments)?,
            Form::Assignment(name, assignments) => self.assignment(name, assignments, span)?,
            Form::Together(parts) => self.together(parts)?,
            Form::Sequence(parts) => Kind::Sequence(self.processes(parts)?),
            Form::Choice(parts) => Kind::Choice(self.processes(parts)?),
            Form::Parallel(parts) => Kind::Parallel(self.processes(parts)?),
            Form::Sum(variables, body) => {
                let mark = self.scope.mark();
                let variables = self.scope.bind_all(variables)?;
                let body = self.process(body)?;
                self.scope.restore(mark);
                Kind::Sum(variables, Box::new(body))
            }
            Form::Condition {
                condition,
                then,
                otherwise,
            } => {
                let condition = self.scope.check(condition, &Sort::Bool)?;
                let then = self.process(then)?;
                let otherwise = match otherwise {
                    Some(otherwise) => self.process(otherwise)?,
                    None => Process {
                        kind: Kind::Delta,
                        span,
                    },
                };
                Kind::Condition(condition, Box::new([then, otherwise]))
            }
            Form::Operator(operator, body) => {
                let operator = check_operator(self.theory, self.source, operator)?;
                Kind::Operator(operator, Box::new(self.process(body)?))
            }
        })
    }

    fn together(&mut self, parts: &[syntax::Process]) -> Result<Kind> {
        let mut actions = Vec::new();
        for part in parts {
            let Kind::Actions(more) = self.process(part)?.kind else {
                let message = "`|` joins actions into one step, but this is a process";
                let help = "`||` runs processes side by side";
                return Err(self.source.error(part.span(), message).help(help));
            };
            actions.extend(more);
        }
        Ok(Kind::Actions(actions))
    }

    /// An action, or a call with its arguments in order.
    fn instance(&mut self, name: &Name, arguments: &[Expression]) -> Result<Kind> {
        let theory = self.theory;
        let actions = theory.actions_named(&name.text);
        let processes = self.signatures.named(&name.text);

        let mut overloads: Vec<&[Sort]> = Vec::new();
        overloads.extend(actions.iter().map(|id| &*theory.actions[id.index()].sorts));
        overloads.extend(processes.iter().map(|process| &*process.sorts));
        if overloads.is_empty() {
            return Err(self.unknown(name));
        }

        let (index, arguments) = self.scope.overload(name, &overloads, arguments)?;
        let Some(&declaration) = actions.get(index) else {
            return Ok(Kind::Call(processes[index - actions.len()].id, arguments));
        };
        Ok(Kind::Actions(vec![Action {
            declaration,
            arguments,
        }]))
    }

    fn unknown(&self, name: &Name) -> Error {
        let text = &name.text;
        let actions = self.theory.action_names.keys().map(String::as_str);
        let known = actions.chain(self.signatures.names());
        let is_data = self.scope.variables().any(|own| own.name == *text)
            || !self.theory.functions_named(text).is_empty();

        let help = if is_data {
            format!("`{text}` is data; a condition is written `(condition) -> process`")
        } else {
            did_you_mean(text, known.chain(["tau", "delta"]))
                .unwrap_or_else(|| "declare an action with `act`, or a process with `proc`".into())
        };
        let message = format!("there is no action or process `{text}`");
        self.source.error(name.span, message).help(help)
    }

    /// `P(x = e)`, as a call with all its arguments.
    fn assignment(&mut self, name: &Name, assignments: &Assignments, span: Span) -> Result<Kind> {
        if self.signatures.named(&name.text).is_empty() {
            return self.assignment_to_action(name, assignments, span);
        }
        for (position, (assigned, _)) in assignments.iter().enumerate() {
            if value_of(&assignments[..position], &assigned.text).is_some() {
                let message = format!("`{}` is assigned twice", assigned.text);
                return Err(self.source.error(assigned.span, message));
            }
        }

        let callee = self.callee(name, assignments)?;
        let mut arguments = Vec::new();
        for (parameter, sort) in callee.parameters().zip(&callee.sorts) {
            arguments.push(match value_of(assignments, parameter) {
                Some(value) => self.scope.check(value, sort)?,
                None => self.omitted(name, parameter, sort)?,
            });
        }
        Ok(Kind::Call(callee.id, arguments))
    }

    /// `a()` is `a`.
    fn assignment_to_action(
        &mut self,
        name: &Name,
        assignments: &Assignments,
        span: Span,
    ) -> Result<Kind> {
        if assignments.is_empty() || self.theory.actions_named(&name.text).is_empty() {
            return self.instance(name, &[]);
        }
        let message = format!("the arguments of the action `{}` have no names", name.text);
        let help = "give their values in order; a comparison is written `==`";
        Err(self.source.error(span, message).help(help))
    }

    /// The process of this name that has the assigned parameters, and whose others are at hand.
    fn callee(&self, name: &Name, assignments: &Assignments) -> Result<&'t Signature<'t>> {
        let mut candidates: Vec<&Signature> = self.signatures.named(&name.text).iter().collect();
        for (assigned, _) in assignments {
            let known: Vec<&str> = candidates.iter().flat_map(|own| own.parameters()).collect();
            if !known.contains(&assigned.text.as_str()) {
                let message = format!("`{}` has no parameter `{}`", name.text, assigned.text);
                let help = did_you_mean(&assigned.text, known);
                return Err(self.source.error(assigned.span, message).maybe_help(help));
            }
            candidates.retain(|own| own.parameters().any(|own| own == assigned.text));
        }

        let mut complete = candidates.clone();
        complete.retain(|candidate| {
            let mut parameters = candidate.parameters();
            parameters.all(|own| value_of(assignments, own).is_some() || self.is_variable(own))
        });
        match complete[..] {
            [] => Ok(candidates[0]),
            [only] => Ok(only),
            _ => {
                let message = format!("this fits more than one definition of `{}`", name.text);
                let help = "give all the arguments, in order";
                Err(self.source.error(name.span, message).help(help))
            }
        }
    }

    fn is_variable(&self, name: &str) -> bool {
        let mut namesakes = self.theory.functions_named(name).iter();
        self.scope.variables().any(|variable| variable.name == name)
            || namesakes.any(|id| matches!(self.theory.functions[id.index()].role, Role::Global))
    }

    /// The argument for a parameter that a call does not assign: the innermost variable with its
    /// name and sort, which may be that of a sum.
    fn omitted(&mut self, callee: &Name, parameter: &str, sort: &Sort) -> Result<Term> {
        let span = callee.span;
        let same = self
            .scope
            .variables()
            .find(|own| own.name == parameter && own.sort == *sort);
        if let Some(variable) = same {
            return Ok(Term {
                kind: TermKind::Variable(variable.slot),
                sort: sort.clone(),
                span,
            });
        }

        let name = Node::new(data::Form::Name(parameter.into()), span);
        if self.is_variable(parameter)
            && let Ok(widened) = self.scope.check(&name, sort)
        {
            return Ok(widened);
        }

        let message = format!(
            "this call of `{}` gives `{parameter}` no value",
            callee.text
        );
        let help = format!(
            "a parameter may be left out only where a variable `{parameter}: {}` is in scope",
            self.theory.sort_text(sort)
        );
        Err(self.source.error(span, message).help(help))
    }
}

fn value_of<'a>(assignments: &'a Assignments, parameter: &str) -> Option<&'a Expression> {
    let (_, value) = assignments.iter().find(|(own, _)| own.text == parameter)?;
    Some(value)
}
