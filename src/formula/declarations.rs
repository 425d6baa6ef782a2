//! The declarations of data that come with formulas: those of a specification that is given beside
//! them, and the sections of an `.mcf` file.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::module::{Language, Module};
use crate::base::{Diagnostic, Result, Source};
use crate::data::typed::Theory;
use crate::data::{Sorts, check, statements, syntax};

/// A specification that is given for the sake of its declarations, as each route reads it.
#[derive(Clone)]
pub(crate) struct Declared {
    pub sorts: Sorts,
    pub theory: Result<Arc<Theory>>,
    /// Without its processes.
    pub text: String,
}

impl Declared {
    pub fn read(source: &Source) -> Declared {
        // Its warnings are about a model that is not being read.
        let theory = extended(Theory::default(), source, &mut Vec::new());
        Declared {
            sorts: Sorts::of_specification(source),
            theory,
            text: declaring_text(source),
        }
    }
}

/// `theory` with all that `source` declares.
pub(super) fn extended(
    theory: Theory,
    source: &Source,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Arc<Theory>> {
    let declarations = syntax::sections(source)?.declarations;
    let source = Arc::new(source.clone());
    let theory = check::declare(theory, &source, &declarations, &BTreeMap::new(), warnings)?;
    Ok(Arc::new(theory))
}

fn declares(section: &str) -> bool {
    !matches!(section, "" | "form" | "proc" | "init")
}

/// The sections of `source` that declare data or actions, as they are written.
fn declaring_text(source: &Source) -> String {
    let mut text = String::new();
    let mut start = 0;
    for (section, span) in statements(source) {
        if declares(section) {
            text += source.text[start..span.end].trim_start();
            text += ";\n";
        }
        start = (span.end + 1).min(source.text.len());
    }
    text
}

impl Module {
    /// The keywords of the sections of an `.mcf` file, but for its formula's.
    fn declaring_sections(&self) -> Vec<&str> {
        if self.language != Language::Mcf {
            return Vec::new();
        }
        let sections = statements(&self.source).into_iter();
        let keywords = sections.map(|(section, _)| section);
        keywords.filter(|section| declares(section)).collect()
    }

    pub fn has_declarations(&self) -> bool {
        !self.declaring_sections().is_empty()
    }

    /// Whether it declares a function, which only the typed route evaluates.
    pub fn has_maps(&self) -> bool {
        self.declaring_sections().contains(&"map")
    }

    /// The sections of an `.mcf` file that stand beside its formula, as text.
    pub fn declarations(&self) -> String {
        let sections = self.declaring_sections();
        if sections.is_empty() {
            String::new()
        } else if sections.iter().all(|&section| section == "sort") {
            Sorts::default().with(&self.source).text
        } else {
            declaring_text(&self.source)
        }
    }
}
