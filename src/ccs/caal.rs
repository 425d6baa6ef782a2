//! CAAL's project files: a model and its stored properties, as JSON.

use serde::Deserialize;

use super::lexer::TIMED;
use crate::source::{Error, Result, Source};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Project {
    pub ccs: String,
    #[serde(default)]
    pub properties: Vec<StoredProperty>,
    input_mode: Option<String>,
}

/// Its stored status is a cache, and is not read.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct StoredProperty {
    pub class_name: String,
    #[serde(default)]
    options: serde_json::Map<String, serde_json::Value>,
}

impl StoredProperty {
    /// Empty when it is absent.
    pub fn option(&self, name: &str) -> &str {
        self.options.get(name).and_then(|value| value.as_str()).unwrap_or_default()
    }
}

impl Project {
    pub fn is_in(text: &str) -> bool {
        text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"'))
    }

    pub fn parse(source: &Source) -> Result<Project> {
        let project: Project = serde_json::from_str(&source.text)
            .map_err(|error| source.json_error("a CAAL project", &error))?;
        if project.input_mode.as_deref() == Some("TCCS") {
            return Err(
                Error::input(format!("{}: {TIMED}", source.name)).help("timed models go in .tck files")
            );
        }
        Ok(project)
    }
}
