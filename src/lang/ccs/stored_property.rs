//! The properties in a CAAL project, and their formulas as `.hml`.

use serde::Deserialize;

use crate::base::Source;
use crate::formula::{Language, Module};

/// Characters that CAAL allows in a variable, but that are operators in `.hml`.
const ODD_CHARACTERS: &str = "-?!#";

/// A formula to check or two processes to compare. Its stored status is a cache, and is not read.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct StoredProperty {
    /// `HML`, or CAAL's name for a relation.
    pub class_name: String,
    #[serde(default)]
    options: serde_json::Map<String, serde_json::Value>,
}

impl StoredProperty {
    /// The text of an option. It is empty when the option is absent.
    pub fn option(&self, name: &str) -> &str {
        self.options
            .get(name)
            .and_then(|value| value.as_str())
            .unwrap_or_default()
    }

    /// Its equations and its formula in `.hml`, line for line.
    pub fn formula(&self) -> String {
        let definitions = self.option("definitions");
        let top = self.option("topFormula");

        // The workbench stores munu's own formulas here, in which `*` repeats.
        if let Some(text) = as_hml(definitions, top) {
            return text;
        }

        // In CAAL the last equation needs no `;`.
        let mut equations = respelt(definitions);
        let end = equations.trim_end().len();
        if end > 0 && !equations[..end].ends_with(';') {
            equations.insert(end, ';');
        }
        equations + &respelt(top)
    }
}

/// Both texts as one, if that is `.hml` already and `top` does not just go on with an equation.
fn as_hml(definitions: &str, top: &str) -> Option<String> {
    let text = format!("{definitions}\n{top}");
    let source = Source::new("", &text);
    let module = Module::parse(source, Language::Hml, &[], &mut Vec::new()).ok()?;

    let mut statements = module.statements.iter();
    let top_is_apart = statements.any(|statement| statement.span.start > definitions.len());
    if top_is_apart || top.trim().is_empty() {
        Some(text)
    } else {
        None
    }
}

/// CAAL's text without its comments, which start with `*`, and with variables that `.hml` can read.
/// Each line ends in a line break.
fn respelt(text: &str) -> String {
    let mut formula = String::new();
    for line in text.split('\n') {
        let code = line.split_once('*').map_or(line, |(code, _)| code);
        let mut word = None;
        for character in code.chars() {
            word = word_with(word, character);
            if word == Some(Word::Variable)
                && let Some(place) = ODD_CHARACTERS.find(character)
            {
                // Each gets a spelling of its own, so that `X?` and `X!` stay apart.
                formula.push('_');
                formula += &"'".repeat(place + 1);
            } else {
                formula.push(character);
            }
        }
        formula.push('\n');
    }
    formula
}

/// A word of a formula. That of a variable has an upper-case initial.
#[derive(Clone, Copy, PartialEq)]
enum Word {
    Variable,
    Other,
}

/// The word that `character` is in, given the word that the `previous` character is in.
fn word_with(previous: Option<Word>, character: char) -> Option<Word> {
    let may_start = character.is_alphanumeric();
    let may_go_on = may_start || ODD_CHARACTERS.contains(character) || "_'".contains(character);
    match previous {
        Some(word) if may_go_on => Some(word),
        None if may_start && character.is_uppercase() => Some(Word::Variable),
        None if may_start => Some(Word::Other),
        _ => None,
    }
}
