//! Which names of the model a formula uses, and the warnings for those that the model lacks.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::hints::{instead_of_action, instead_of_proposition, nearest_action};
use super::label_values::Namespace;
use super::scope::{ModuleId, Scope};
use crate::base::{Diagnostic, Span};
use crate::formula::{Language, Module};
use crate::lts::Alphabet;

/// How many missing names get a warning.
const WARNED_NAMES: usize = 5;

/// What a pass has seen of the actions and propositions in a formula.
#[derive(Default)]
pub(super) struct Mentions {
    /// For each place that names an action or a proposition, by its offset and its file: what it
    /// names, if the model has none like it for any of the values tried there.
    places: BTreeMap<(usize, ModuleId), Option<Missing>>,
    /// The first few actions that were missing, for whatever values.
    pub absent_actions: Vec<String>,
    pub has_weak_modality: bool,
    /// The warning for the first `nil` that was read as the empty path.
    empty_path: Option<Diagnostic>,
}

/// A name that the model lacks.
struct Missing {
    namespace: Namespace,
    name: String,
    module: Arc<Module>,
    span: Span,
}

impl Mentions {
    /// Notes that the model has what `span` names.
    pub fn found(&mut self, span: Span, scope: &Scope) {
        if let Some(place) = place(span, scope) {
            self.places.insert(place, None);
        }
    }

    /// Whether anything has been noted of `span`.
    pub fn has_seen(&self, span: Span, scope: &Scope) -> bool {
        place(span, scope).is_some_and(|place| self.places.contains_key(&place))
    }

    /// Notes that the model lacks `name`, which `span` names.
    pub fn missing(&mut self, namespace: Namespace, name: &str, span: Span, scope: &Scope) {
        const FEW: usize = 8;
        let absent = &mut self.absent_actions;
        if namespace == Namespace::Actions
            && absent.len() < FEW
            && !absent.iter().any(|it| it == name)
        {
            absent.push(name.into());
        }

        let Some(place) = place(span, scope) else {
            return;
        };
        self.places.entry(place).or_insert_with(|| {
            Some(Missing {
                namespace,
                name: name.into(),
                module: scope.module.clone(),
                span,
            })
        });
    }

    /// Notes that the `nil` at `span` was read as the empty path.
    pub fn note_empty_path(&mut self, span: Span, scope: &Scope) {
        if self.empty_path.is_none() {
            let message = "the model has no action `nil`, so this is read as the empty path";
            let help = "write `false*` for the empty path, and `nil && true` for the action";
            self.empty_path = Some(scope.module.source.warning(span, message).help(help));
        }
    }

    /// The warnings: first for missing names, each once and in the order of the text.
    pub fn into_warnings(self, alphabet: &Alphabet) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let mut warned = Vec::new();
        for missing in self.places.values().flatten() {
            if warned.len() == WARNED_NAMES {
                break;
            }
            if !warned.contains(&&missing.name) && !alphabet.may_yet_have(&missing.name) {
                warned.push(&missing.name);
                warnings.push(missing.warning(alphabet));
            }
        }

        if self.has_weak_modality {
            warnings.extend(alphabet.visible_i_warning.clone());
        }
        warnings.extend(self.empty_path);
        warnings
    }
}

/// The key for `span`. A formula that munu made itself has no places.
fn place(span: Span, scope: &Scope) -> Option<(usize, ModuleId)> {
    if span.end == 0 {
        return None;
    }
    Some((span.start, ModuleId::of(&scope.module)))
}

impl Missing {
    fn warning(&self, alphabet: &Alphabet) -> Diagnostic {
        let name = &self.name;
        let message = match self.namespace {
            Namespace::Actions => format!("the model has no action `{name}`"),
            Namespace::Propositions => format!("the model has no proposition `{name}`"),
        };
        // The other hints are in the syntax of `.hml`.
        let help = match self.namespace {
            _ if self.module.language == Language::Mcf => nearest_action(name, alphabet),
            Namespace::Actions => instead_of_action(name, alphabet),
            Namespace::Propositions => instead_of_proposition(name, alphabet),
        };
        let warning = self.module.source.warning(self.span, message);
        warning.maybe_help(help)
    }
}
