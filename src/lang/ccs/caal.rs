//! CAAL's project files: a model and its stored properties, as JSON.

use serde::Deserialize;

use super::lexer::TIMED;
use crate::base::{Error, Result, Source};
use crate::formula::{Language, Module};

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
        self.options
            .get(name)
            .and_then(|value| value.as_str())
            .unwrap_or_default()
    }

    /// Its equations and its formula in `.hml`, line for line. CAAL's comments start with `*`, and its variables
    /// may have characters that are operators here.
    pub fn formula(&self) -> String {
        let definitions = self.option("definitions");
        let top = self.option("topFormula");

        // The workbench stores munu's own formulas here, in which `*` repeats.
        let text = format!("{definitions}\n{top}");
        if let Ok(module) =
            Module::parse(Source::new("", &text), Language::Hml, &[], &mut Vec::new())
            && (top.trim().is_empty()
                || module
                    .statements
                    .iter()
                    .any(|statement| statement.span.start > definitions.len()))
        {
            return text;
        }

        // The last equation needs no `;`.
        let mut equations = respelt(definitions);
        let end = equations.trim_end().len();
        if end > 0 && !equations[..end].ends_with(';') {
            equations.insert(end, ';');
        }
        equations + &respelt(top)
    }
}

/// CAAL's text without its comments, and with variables that `.hml` can read. Each line ends in a line break.
fn respelt(text: &str) -> String {
    let (mut formula, mut in_variable, mut in_word) = (String::new(), false, false);
    for c in text
        .split('\n')
        .flat_map(|line| line.chars().take_while(|&c| c != '*').chain(['\n']))
    {
        let is_odd = "?!-#".contains(c);
        let goes_on = c.is_alphanumeric() || in_word && (is_odd || "_'".contains(c));
        (in_variable, in_word) = (
            goes_on
                && if in_word {
                    in_variable
                } else {
                    c.is_uppercase()
                },
            goes_on,
        );
        match c {
            // Each gets a spelling of its own, so that `X?` and `X!` stay apart.
            _ if in_variable && is_odd => {
                formula += &format!("_{}", "'".repeat("-?!#".find(c).unwrap_or(0) + 1))
            }
            _ => formula.push(c),
        }
    }
    formula
}

impl Project {
    pub fn is_in(text: &str) -> bool {
        text.trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with('"'))
    }

    pub fn parse(source: &Source) -> Result<Project> {
        let project: Project = serde_json::from_str(&source.text)
            .map_err(|error| source.json_error("a CAAL project", &error))?;
        if project.input_mode.as_deref() == Some("TCCS") {
            return Err(Error::input(format!("{}: {TIMED}", source.name))
                .help("timed models go in .tck files"));
        }
        Ok(project)
    }
}
