//! From a specification as it is written to one that is checked.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::flow::warn_of_dead_actions;
use super::processes::Checker;
use super::signatures::Signatures;
use crate::base::{Diagnostic, Error, Result, Source, Span};
use crate::data::Value;
use crate::data::check::declare;
use crate::data::typed::Theory;
use crate::lang::mcrl2::specification::Specification;
use crate::lang::mcrl2::syntax::{Process, Text};

/// How many warnings one specification gets.
const MOST_WARNINGS: usize = 5;

/// Checks `text`. `start` takes the place of its `init`.
pub(in crate::lang::mcrl2) fn specification(
    source: &Arc<Source>,
    text: &Text,
    start: Option<(&Arc<Source>, &Process)>,
    settings: &BTreeMap<String, Value>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Specification> {
    let mut own = Vec::new();
    let empty = Theory::default();
    let theory = declare(empty, source, &text.declarations, settings, &mut own)?;
    let signatures = Signatures::of(&theory, source, &text.definitions)?;

    let mut definitions = Vec::new();
    for written in &text.definitions {
        let checker = Checker::new(&theory, source, &signatures);
        let name = &written.name.text;
        definitions.push(checker.definition(name, &written.parameters, &written.body, &mut own)?);
    }

    let init = text.init.as_ref().map(|init| (source, init));
    let (start_source, start) = start.or(init).ok_or_else(|| no_init(source, text))?;
    let checker = Checker::new(&theory, start_source, &signatures);
    definitions.push(checker.definition("init", &[], start, &mut own)?);

    let specification = Specification {
        theory: Arc::new(theory),
        definitions,
    };
    warn_of_dead_actions(&specification, &mut own);
    warnings.extend(own.into_iter().take(MOST_WARNINGS));
    Ok(specification)
}

fn no_init(source: &Source, text: &Text) -> Error {
    let mut definitions = text.definitions.iter();
    let example = definitions.rfind(|definition| definition.parameters.is_empty());
    let example = example.map_or("P", |definition| &definition.name.text);

    let end = source.text.trim_end().len();
    let help = format!("add one, such as `init {example};`, or name a process with PATH:PROCESS");
    let message = "there is no `init` to say which process starts";
    source.error(Span::new(end, end), message).help(help)
}
