//! The definitions in a CCS file, in any dialect.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::dialect::Dialect;
use super::syntax::{Name, Namespace, Process, Renaming};
use crate::base::{Error, Source, Span, count, did_you_mean};
use crate::data::Value;

/// `Name(parameters) = body`, with the file that it stands in.
#[derive(Clone, Debug)]
pub(crate) struct Definition<T> {
    pub name: Name,
    pub parameters: Vec<String>,
    /// The parameters that stand for actions and never for values. Given `true`, one is the action
    /// `true`.
    pub action_parameters: Vec<String>,
    pub body: T,
    pub source: Arc<Source>,
    /// The whole statement.
    #[cfg(feature = "cli")]
    pub span: Span,
}

impl<T> Definition<T> {
    /// One without parameters.
    pub(super) fn plain(name: Name, body: T, source: &Arc<Source>, span: Span) -> Self {
        debug_assert!(span.start <= name.span.start && name.span.end <= span.end);
        Definition {
            name,
            parameters: Vec::new(),
            action_parameters: Vec::new(),
            body,
            source: source.clone(),
            #[cfg(feature = "cli")]
            span,
        }
    }
}

/// The definitions that have been read so far, by their names.
#[derive(Clone, Default)]
pub(crate) struct Program {
    pub dialect: Dialect,
    pub processes: BTreeMap<String, Definition<Process>>,
    pub sets: BTreeMap<String, Definition<Vec<Name>>>,
    pub relabellings: BTreeMap<String, Definition<Vec<Renaming>>>,
    pub constants: BTreeMap<String, Value>,
    /// Values that replace those of `const` definitions.
    pub settings: BTreeMap<String, Value>,
    /// The last process defined without parameters.
    pub last: Option<String>,
    /// What was defined since the last command. A script may define a name again after one.
    recent: BTreeMap<(Namespace, String), Span>,
}

impl Program {
    /// Lets every name be defined again, as a command does.
    pub fn allow_redefinition(&mut self) {
        self.recent.clear();
    }

    /// Notes that `name` is being defined. If that is once too often, it tells where it was before.
    pub(super) fn claim(&mut self, namespace: Namespace, name: &Name) -> Option<Span> {
        self.recent
            .insert((namespace, name.text.clone()), name.span)
    }

    /// The error for a call of `name`, which is no process.
    pub(super) fn undefined(&self, name: &Name, source: &Source) -> Error {
        let message = format!("the process `{}` is not defined", name.text);
        let help = self.instead_of(&name.text);
        source.error(name.span, message).maybe_help(help)
    }

    /// What may have been meant by the `undefined` process.
    fn instead_of(&self, undefined: &str) -> Option<String> {
        if matches!(undefined, "Stop" | "STOP") {
            return Some("the process that does nothing is `0`, `nil` or `Nil`".into());
        }
        if let Some(suggestion) = did_you_mean(undefined, self.processes.keys()) {
            return Some(suggestion);
        }
        if undefined.starts_with(|c: char| c.is_lowercase() || c == '\'') {
            return Some(format!(
                "an action needs a process after it: `{undefined}.0`"
            ));
        }
        None
    }
}

/// The error for a call of `definition`, by `name`, with the wrong number of arguments.
pub(super) fn wrong_arity(name: &Name, definition: &Definition<Process>, source: &Source) -> Error {
    let arguments = count(definition.parameters.len(), "argument");
    source.error(name.span, format!("`{}` takes {arguments}", name.text))
}
