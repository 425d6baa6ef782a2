//! Who the components of a state are, and what happens in a step.

use rustc_hash::FxHashMap;

use super::happening::{Actor, Happening};
use super::label::{LabelId, parts};
use super::names::Naming;
use super::state::StateId;
use super::step::Step;
use super::system::Lts;
use crate::base::{abridged, split_outside_brackets};

/// The most characters of what a component is called.
const LONGEST_TITLE: usize = 24;

impl Lts {
    /// The local state of each component. A system that is no network has one.
    pub(crate) fn components(&self, state: StateId) -> Vec<String> {
        self.names.components(state)
    }

    /// What each component of `state` is called: as little of the process that it began as as
    /// tells it from the others. So `Diner(1, 1, 2)` is `Diner(1)`, and a lone `Sender(0)` is `Sender`.
    pub(crate) fn titles(&self, state: StateId) -> Vec<String> {
        let beginnings = self.names.first_components(state);
        let choices: Vec<[String; 3]> = beginnings.iter().map(|name| shortenings(name)).collect();

        let mut bearers: FxHashMap<(usize, &str), usize> = FxHashMap::default();
        for (length, title) in choices.iter().flat_map(|own| own.iter().enumerate()) {
            *bearers.entry((length, title)).or_default() += 1;
        }

        let mut namesakes: FxHashMap<&str, usize> = FxHashMap::default();
        let mut titles = Vec::new();
        for own in &choices {
            let number = namesakes.entry(&own[0]).or_default();
            *number += 1;
            let unique = (0..own.len()).find(|&length| bearers[&(length, &*own[length])] == 1);
            titles.push(match unique {
                Some(length) => own[length].clone(),
                None => format!("{} #{number}", own[0]),
            });
        }
        titles
    }

    /// What happens in a step of `source`.
    pub(crate) fn happening(&self, source: StateId, step: Step) -> Happening {
        let between = [source, step.state()];
        let is_shown_so = |label: &str| self.labels.find(label) == Some(step.label());
        if let Some(found) = self.names.happening(between, &is_shown_so) {
            return found;
        }

        let is_hidden_so = |label: &str| self.hidden_part(label, step.label()).is_some();
        let found = self.names.happening(between, &is_hidden_so);
        let mut happening = found.unwrap_or_else(|| Happening {
            label: self.label_before_hiding(source, step).into(),
            via: None,
            actors: self.changes(source, step.state()),
        });

        if let Some(hidden) = self.hidden_part(&happening.label, step.label()) {
            happening.via = Some(match happening.via {
                Some(inner) => format!("{hidden}|{inner}"),
                None => hidden,
            });
        }
        happening
    }

    /// The components that differ between two states.
    pub(crate) fn changes(&self, source: StateId, target: StateId) -> Vec<Actor> {
        let before = self.components(source);
        let mut actors = Vec::new();
        for (component, local) in self.components(target).into_iter().enumerate() {
            if before.get(component) != Some(&local) {
                actors.push(Actor {
                    component,
                    becomes: Some(local),
                    receives: false,
                });
            }
        }
        actors
    }

    /// What an option must have hidden of `original` to leave `shown`, if it can have done so.
    fn hidden_part(&self, original: &str, shown: LabelId) -> Option<String> {
        if self.labels.find(original).is_some() {
            return None;
        }
        let mut hidden = parts(original);
        if shown != LabelId::TAU {
            for action in parts(self.labels.name(shown)) {
                hidden.remove(hidden.iter().position(|&other| other == action)?);
            }
        }
        (!hidden.is_empty()).then(|| hidden.join("|"))
    }

    fn label_before_hiding(&self, source: StateId, step: Step) -> &str {
        let shown = self.labels.name(step.label());
        let Some(original) = &self.before_hiding else {
            return shown;
        };

        let mut found = shown;
        for (label, target) in original.transitions(source) {
            if target == step.state() && label == shown {
                return shown;
            }
            if target == step.state() && self.hidden_part(label, step.label()).is_some() {
                found = label;
            }
        }
        found
    }
}

/// For a call, its name, its name with the first argument, and all of it. Any other text stays.
fn shortenings(process: &str) -> [String; 3] {
    let is_one_word = [' ', '.']
        .iter()
        .all(|&mark| split_outside_brackets(process, mark).count() == 1);
    let call = process
        .strip_suffix(')')
        .and_then(|call| call.split_once('('));

    let mut choices = [process; 3].map(String::from);
    if let Some((name, arguments)) = call
        && is_one_word
        && !name.is_empty()
    {
        let first = split_outside_brackets(arguments, ',').next();
        choices[0] = name.into();
        choices[1] = format!("{name}({})", first.unwrap_or_default());
    }
    choices.map(|choice| abridged(&choice, LONGEST_TITLE))
}
