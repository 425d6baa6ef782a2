//! CAAL's project files: a model and its stored properties, as JSON.

use serde::Deserialize;

use super::lexer::TIMED;
#[cfg(feature = "cli")]
use super::stored_property::StoredProperty;
use crate::base::{Error, Result, Source};

/// A project, as CAAL saves it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Project {
    /// The text of the model.
    pub ccs: String,
    #[cfg(feature = "cli")]
    #[serde(default)]
    pub properties: Vec<StoredProperty>,
    input_mode: Option<String>,
}

impl Project {
    /// Whether `text` opens as a JSON object, which no process does.
    pub fn is_in(text: &str) -> bool {
        text.trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with('"'))
    }

    /// Reads a project, and refuses a timed one.
    pub fn parse(source: &Source) -> Result<Project> {
        let project: Project = serde_json::from_str(&source.text)
            .map_err(|error| source.json_error("a CAAL project", &error))?;
        if project.input_mode.as_deref() == Some("TCCS") {
            let error = Error::input(format!("{}: {TIMED}", source.name));
            return Err(error.help("timed models go in .tck files"));
        }
        Ok(project)
    }
}
