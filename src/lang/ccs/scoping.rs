//! Which binder each name in a definition refers to.
//!
//! A name that nothing binds stands for itself, which is seldom meant.

use super::program::{Definition, Program};
use super::syntax::{Argument, Construct, Prefix, Process};
use crate::base::{Diagnostic, Source, did_you_mean};
use crate::data::{Expression, Form};

/// The most warnings about one definition.
const MOST_WARNINGS: usize = 3;

/// The innermost binder around a place, by its index in [`Scopes::binders`].
type Scope = Option<usize>;

/// A parameter, or the variable of a range.
struct Binder<'p> {
    variable: &'p str,
    outer: Scope,
}

/// An expression, where it stands.
#[derive(Clone, Copy)]
struct Read<'p> {
    expression: &'p Expression,
    scope: Scope,
    role: Role,
}

/// What an expression is there for.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// A guard, or a value of an action.
    Value,
    /// An argument of a call. A free name is usual here: an action that is passed to the process.
    Argument,
    /// An index of a proposition. A free name is usual here too.
    Index,
}

/// The binders of a definition, and the expressions under them.
#[derive(Default)]
struct Scopes<'p> {
    binders: Vec<Binder<'p>>,
    reads: Vec<Read<'p>>,
}

impl<'p> Scopes<'p> {
    fn of(parameters: &'p [String], body: &'p Process) -> Self {
        let mut scopes = Scopes::default();
        let mut outermost = None;
        for parameter in parameters {
            outermost = scopes.bind(parameter, outermost);
        }

        let mut todo = vec![(body, outermost)];
        while let Some((process, outer)) = todo.pop() {
            let inner = scopes.visit(process.kind(), outer);
            for child in process.kind().children() {
                todo.push((child, inner));
            }
        }
        scopes
    }

    /// Returns the scope of the construct's operands.
    fn visit(&mut self, construct: &'p Construct, mut scope: Scope) -> Scope {
        match construct {
            Construct::Call(_, arguments) => {
                for argument in arguments {
                    self.read(argument, scope, Role::Argument);
                }
            }
            Construct::Prefixed(prefixes, _) => {
                for prefix in prefixes {
                    scope = self.visit_prefix(prefix, scope);
                }
            }
            _ => {}
        }
        scope
    }

    /// Returns the scope of what follows the prefix.
    fn visit_prefix(&mut self, prefix: &'p Prefix, mut scope: Scope) -> Scope {
        match prefix {
            Prefix::When(condition) => self.read(condition, scope, Role::Value),
            Prefix::Sum(range) | Prefix::Parallel(range) => {
                scope = self.bind(&range.variable, scope);
            }
            Prefix::Holds(propositions) => {
                for index in propositions.iter().flat_map(|held| &held.indices) {
                    self.read(index, scope, Role::Index);
                }
            }
            Prefix::Action(_, arguments) => {
                for argument in arguments {
                    match argument {
                        Argument::Value(value) => self.read(value, scope, Role::Value),
                        Argument::Input(range) => scope = self.bind(&range.variable, scope),
                    }
                }
            }
        }
        scope
    }

    fn bind(&mut self, variable: &'p str, outer: Scope) -> Scope {
        self.binders.push(Binder { variable, outer });
        Some(self.binders.len() - 1)
    }

    fn read(&mut self, expression: &'p Expression, scope: Scope, role: Role) {
        self.reads.push(Read {
            expression,
            scope,
            role,
        });
    }

    /// The variables of `scope`, from the innermost.
    fn visible(&self, scope: Scope) -> impl Iterator<Item = &'p str> {
        std::iter::successors(scope, |&index| self.binders[index].outer)
            .map(|index| self.binders[index].variable)
    }

    fn binds_anywhere(&self, name: &str) -> bool {
        self.binders.iter().any(|binder| binder.variable == name)
    }

    /// The warning about `read`, which is just this `name`, if it is free and should not be.
    fn warning(
        &self,
        name: &str,
        read: Read,
        program: &Program,
        source: &Source,
    ) -> Option<Diagnostic> {
        if program.constants.contains_key(name)
            || self.visible(read.scope).any(|bound| bound == name)
        {
            return None;
        }

        let span = read.expression.span();
        if self.binds_anywhere(name) {
            let message = format!("`{name}` is not bound here, so it stands for itself");
            let help = "a binder reaches only to the next `+` or `|`; put brackets around more";
            return Some(source.warning(span, message).help(help));
        }
        if read.role != Role::Value {
            return None;
        }

        let message = format!("`{name}` is no variable and no constant, so it stands for itself");
        let constants = program.constants.keys().map(String::as_str);
        let help = did_you_mean(name, self.visible(read.scope).chain(constants))
            .unwrap_or_else(|| format!("an input binds it with a range, as in `in({name}: 0..3)`"));
        Some(source.warning(span, message).help(help))
    }
}

/// Those of the `parameters` that `body` never reads as values, though it may pass them on.
pub(super) fn action_parameters(parameters: &[String], body: &Process) -> Vec<String> {
    let scopes = Scopes::of(&[], body);
    let mut expressions = Vec::new();
    for read in &scopes.reads {
        let is_passed_on = read.role == Role::Argument && read.expression.depth() <= 1;
        if !is_passed_on {
            expressions.push(read.expression);
        }
    }

    let mut unread = parameters.to_vec();
    while let Some(expression) = expressions.pop() {
        if let Some(name) = expression.head() {
            unread.retain(|parameter| parameter != name);
        }
        expressions.extend(expression.operands());
    }
    // Under a range of the same name, it stands for a value.
    unread.retain(|parameter| !scopes.binds_anywhere(parameter));
    unread
}

/// Warnings about the first few names in `definition` that should be bound and are not.
pub(super) fn unbound_variables(
    program: &Program,
    definition: &Definition<Process>,
) -> Vec<Diagnostic> {
    let mut scopes = Scopes::of(&definition.parameters, &definition.body);
    let mut warnings = Vec::new();
    while warnings.len() < MOST_WARNINGS
        && let Some(read) = scopes.reads.pop()
    {
        if let Form::Name(name) = read.expression.kind() {
            warnings.extend(scopes.warning(name, read, program, &definition.source));
        }
        for operand in read.expression.operands() {
            scopes.read(operand, read.scope, read.role);
        }
    }
    warnings
}
