//! A file that the user opens, as the page keeps it.

use serde_json::{Value, json};

use crate::base::{Result, Source, decode};
use crate::lang::ccs::Project;

/// Its text, whatever its encoding. A CAAL project gives its model and the formulas that it stores.
pub(super) fn file(path: &str, bytes: &[u8]) -> Result<Value> {
    let name = path
        .rsplit(['/', '\\'])
        .next()
        .unwrap_or(path)
        .trim_end_matches(".gz");
    let source = Source::new(name, decode(bytes));
    if !Project::is_in(&source.text) {
        return Ok(json!({ "name": name, "text": source.text, "properties": [] }));
    }

    let project = Project::parse(&source)?;
    let mut formulas = Vec::new();
    for property in &project.properties {
        if property.class_name == "HML" {
            formulas.push(property.formula().replace('\n', " ").trim().to_owned());
        }
    }
    Ok(json!({
        "name": format!("{}.ccs", name.trim_end_matches(".caal")),
        "text": project.ccs,
        "properties": formulas,
        "project": source.text,
    }))
}
