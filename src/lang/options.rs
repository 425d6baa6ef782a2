//! How a model is read: what is hidden, what is observed, and the values of its constants.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::model::Facts;
use crate::base::typography::plain;
use crate::base::{Diagnostic, Error, Result, Setting, did_you_mean, split_outside_brackets};
use crate::data::Value;
use crate::lts::{Lts, label};

/// Each text is a list with commas, as the user wrote it. Certificates store them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ModelOptions {
    /// These actions and their co-actions are silent, whatever their arguments.
    pub hide: Vec<String>,
    /// These actions are hidden, and a formula that names one means the silent action.
    pub tau: Option<String>,
    /// Only these propositions are kept.
    pub observe: Option<Vec<String>>,
    /// Values of constants, as in `N=8`.
    pub set: Vec<String>,
    #[serde(skip)]
    pub max_states: Option<usize>,
    /// `None` leaves the choice to the planner.
    #[serde(skip)]
    pub engine: Option<Engine>,
}

/// How the states of a model are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Engine {
    /// As a list, one by one.
    Explicit,
    /// As decision diagrams.
    Symbolic,
    /// As zones of clock values. It is not chosen: timed questions have no other.
    Zones,
}

fn items(lists: &[String]) -> impl Iterator<Item = &str> {
    let items = lists
        .iter()
        .flat_map(|list| split_outside_brackets(list, ','));
    items.filter(|item| !item.is_empty())
}

/// The name and the value in `N=8`.
fn assignment(text: &str) -> Result<(String, Value)> {
    if let Some((name, value)) = text.split_once('=')
        && let value @ (Value::Int(_) | Value::Bool(_)) = Value::spelt(value)
    {
        return Ok((plain(name.trim()).into_owned(), value));
    }
    let set = Setting::Set;
    let message = format!("{set} {text} is not a name with a number or a truth value");
    Err(Error::input(message).help(format!("write {set} N=8")))
}

impl ModelOptions {
    /// The values that constants are given.
    pub(super) fn settings(&self) -> Result<BTreeMap<String, Value>> {
        items(&self.set).map(assignment).collect()
    }

    /// The options that name actions and propositions, with their lists.
    pub fn naming(&self) -> [(Setting, &[String]); 3] {
        [
            (Setting::Hide, &self.hide),
            (Setting::Tau, self.tau.as_slice()),
            (Setting::Observe, self.observe.as_deref().unwrap_or(&[])),
        ]
    }

    /// Warns of an action or a proposition that none of the models has, and fails on such a
    /// constant.
    pub fn hold_against(&self, known: &Known, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        for (setting, lists) in self.naming() {
            for name in items(lists) {
                let mut vocabulary = known.vocabulary.iter();
                if !vocabulary.any(|known| label::share_channel(known, name)) {
                    let message = format!("{setting} names `{name}`, which no model has");
                    let help = did_you_mean(name, &known.vocabulary);
                    warnings.push(Diagnostic::warning(message).maybe_help(help));
                }
            }
        }

        for name in self.settings()?.into_keys() {
            if !known.constants.contains(&name) {
                let error = Error::input(format!("there is no constant `{name}` to set"));
                return Err(error.maybe_help(did_you_mean(&name, &known.constants)));
            }
        }
        Ok(())
    }

    pub(super) fn hidden(&self) -> impl Iterator<Item = &str> {
        items(&self.hide).chain(items(self.tau.as_slice()))
    }

    pub(super) fn observes(&self, proposition: &str) -> bool {
        let Some(kept) = &self.observe else {
            return true;
        };
        let proposition = plain(proposition);
        let mut names = items(kept).map(plain);
        names.any(|name| name == proposition || name == label::channel(&proposition))
    }

    /// `lts` with its hidden actions silent, and without the propositions that are not observed.
    pub fn apply(&self, mut lts: Lts) -> Lts {
        let hidden: Vec<String> = self.hidden().map(Into::into).collect();
        if !hidden.is_empty() {
            lts = lts.hide(&hidden);
        }
        for name in items(self.tau.as_slice()) {
            lts.labels.alias_tau(name);
        }
        lts.propositions
            .retain(|proposition| self.observes(&proposition.name));
        lts
    }
}

/// The names in all the models of one question. An option need only fit one of them.
#[derive(Default)]
pub(crate) struct Known {
    vocabulary: Vec<String>,
    constants: Vec<String>,
}

impl Known {
    pub fn add(&mut self, facts: &Facts) {
        self.vocabulary.extend_from_slice(&facts.vocabulary);
        self.constants.extend_from_slice(&facts.settable);
    }
}
