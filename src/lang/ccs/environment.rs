//! What the names at some place in a definition stand for.

use std::sync::Arc;

use super::dialect::Dialect;
use super::program::{Definition, Program};
use super::syntax::{Name, Process};
use crate::base::{Result, Source};
use crate::data::{Context, Value};

/// The variables in scope, over a program's constants. Any other name stands for itself: an action,
/// a process or a set.
pub(super) struct Environment<'a> {
    pub program: &'a Program,
    pub source: &'a Source,
    /// From the outermost.
    variables: Vec<(String, Value)>,
    /// See [`Definition::action_parameters`].
    action_parameters: &'a [String],
}

/// A visible action without its values.
pub(super) struct Port {
    pub channel: Arc<str>,
    pub is_co: bool,
}

impl<'a> Environment<'a> {
    /// That of a `const`, a `set` or a `relabel` in `source`, which no parameter reaches.
    pub fn global(program: &'a Program, source: &'a Source) -> Self {
        Environment {
            program,
            source,
            variables: Vec::new(),
            action_parameters: &[],
        }
    }

    /// That of the body of `definition`, with these `values` for its parameters.
    pub fn of_call(
        program: &'a Program,
        definition: &'a Definition<Process>,
        values: Vec<Value>,
    ) -> Self {
        Environment {
            program,
            source: &definition.source,
            variables: definition.parameters.iter().cloned().zip(values).collect(),
            action_parameters: &definition.action_parameters,
        }
    }

    /// Brings a variable into scope, until `unbind`.
    pub fn bind(&mut self, variable: &str, value: Value) {
        self.variables.push((variable.to_owned(), value));
    }

    pub fn unbind(&mut self) {
        self.variables.pop();
    }

    /// The action, process or set that `name` is, or that it stands for as a parameter.
    pub fn resolve(&self, name: &str) -> String {
        match self.variable(name) {
            Some(Value::Term(given, _)) => given.to_string(),
            Some(Value::Bool(given)) if self.is_action_parameter(name) => given.to_string(),
            _ => name.into(),
        }
    }

    fn is_action_parameter(&self, name: &str) -> bool {
        self.action_parameters.iter().any(|known| known == name)
    }

    /// The action that `name` stands for; `None` for the silent one.
    pub fn port(&self, name: &Name) -> Option<Port> {
        let bare = name.text.strip_prefix('\'').unwrap_or(&name.text);
        let given = self.resolve(bare);
        // A parameter may stand for a co-action, and then its own co-action is the plain one.
        let is_co = name.text.starts_with('\'') != given.starts_with('\'');

        let dialect = self.program.dialect;
        let channel = match given.trim_start_matches('\'') {
            silent if dialect.is_silent(silent) => return None,
            "tau" if dialect == Dialect::Nc => "tau_".into(),
            channel => channel.into(),
        };
        Some(Port { channel, is_co })
    }
}

impl Context for Environment<'_> {
    fn source(&self) -> &Source {
        self.source
    }

    fn variable(&self, name: &str) -> Option<Value> {
        match self.variables.iter().rfind(|(bound, _)| bound == name) {
            Some((_, value)) => Some(value.clone()),
            None => self.program.constants.get(name).cloned(),
        }
    }

    fn apply(&self, name: &str, arguments: Vec<Value>) -> Result<Value, String> {
        if arguments.is_empty() {
            Ok(Value::term(name, arguments))
        } else {
            Err(format!("there is no function `{name}`"))
        }
    }
}
