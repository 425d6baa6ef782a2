//! The options that every command has for its models.

use std::collections::BTreeMap;

use crate::base::{Diagnostic, Error, Result, did_you_mean};
use crate::data::Value;
use crate::lts::{Lts, label};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args), command(next_help_heading = "Models", about = None, long_about = None))]
#[serde(default)]
pub(crate) struct ModelOptions {
    /// Make these actions and their co-actions silent, whatever their arguments
    #[cfg_attr(feature = "cli", arg(long, value_name = "a,b"))]
    pub hide: Vec<String>,
    /// Take these actions as the internal one
    #[cfg_attr(feature = "cli", arg(long, value_name = "a,b"))]
    pub tau: Option<String>,
    /// Keep only these propositions
    #[cfg_attr(feature = "cli", arg(long, value_name = "p,q"))]
    pub observe: Option<Vec<String>>,
    /// Give a constant of a CCS file another value
    #[cfg_attr(feature = "cli", arg(long, value_name = "N=8"))]
    pub set: Vec<String>,
    /// Give up beyond this many states (10,000,000 unless the model is a list of transitions)
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    #[serde(skip)]
    pub max_states: Option<usize>,
}

fn items(lists: &[String]) -> impl Iterator<Item = &str> {
    lists
        .iter()
        .flat_map(|list| crate::base::split_outside_brackets(list, ','))
        .filter(|item| !item.is_empty())
}

impl ModelOptions {
    pub(super) fn settings(&self) -> Result<BTreeMap<String, Value>> {
        let setting = |text: &str| match text
            .split_once('=')
            .map(|(name, value)| (name.trim(), Value::spelt(value)))
        {
            Some((name, value @ (Value::Int(_) | Value::Bool(_)))) => Ok((name.to_owned(), value)),
            _ => Err(Error::input(format!(
                "--set {text} is not a name with a number or a truth value"
            ))
            .help("write --set N=8")),
        };
        items(&self.set).map(setting).collect()
    }

    /// Fails on a `--set` of something that is not among the `constants`.
    pub(crate) fn check_settings(&self, constants: &[String]) -> Result<()> {
        let Some(name) = self
            .settings()?
            .into_keys()
            .find(|name| !constants.contains(name))
        else {
            return Ok(());
        };
        Err(Error::input(format!("there is no `const {name}` to set"))
            .maybe_help(did_you_mean(&name, constants)))
    }

    /// Warns of the names in the options that are not `known`.
    pub(crate) fn check_names(&self, known: &[String], warnings: &mut Vec<Diagnostic>) {
        let given = [
            ("--hide", &self.hide[..]),
            ("--tau", self.tau.as_slice()),
            ("--observe", self.observe.as_deref().unwrap_or(&[])),
        ];
        for (flag, name) in given
            .into_iter()
            .flat_map(|(flag, lists)| items(lists).map(move |name| (flag, name)))
        {
            if !known.iter().any(|known| known == label::channel(name)) {
                warnings.push(
                    Diagnostic::warning(format!("{flag} names `{name}`, which no model has"))
                        .maybe_help(did_you_mean(name, known)),
                );
            }
        }
    }

    pub(super) fn hidden(&self) -> impl Iterator<Item = &str> {
        items(&self.hide).chain(items(self.tau.as_slice()))
    }

    pub(super) fn observes(&self, proposition: &str) -> bool {
        self.observe.as_ref().is_none_or(|kept| {
            items(kept).any(|name| name == proposition || name == label::channel(proposition))
        })
    }

    pub(super) fn apply(&self, mut lts: Lts) -> Lts {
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
