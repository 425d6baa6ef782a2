//! From a specification as it is written to one that is checked.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::flow::warn_of_dead_actions;
use super::processes::Checker;
use super::signatures::Signatures;
use crate::base::{Diagnostic, Error, Result, Source, Span};
use crate::data::Value;
use crate::data::check::{LocalSorts, declare, declare_structs};
use crate::data::typed::Theory;
use crate::lang::mcrl2::specification::Specification;
use crate::lang::mcrl2::syntax::{Form, Process, Text};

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

    let init = text.init.as_ref().map(|init| (source, init));
    let start = start.or(init);
    let theory = with_local_structs(theory, source, text, start)?;
    let signatures = Signatures::of(&theory, source, &text.definitions)?;

    let mut definitions = Vec::new();
    for written in &text.definitions {
        let checker = Checker::new(&theory, source, &signatures);
        let name = &written.name.text;
        definitions.push(checker.definition(name, &written.parameters, &written.body, &mut own)?);
    }

    let (start_source, start) = start.ok_or_else(|| no_init(source, text))?;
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

/// `theory`, with the structs that are first written in a process.
fn with_local_structs(
    theory: Theory,
    source: &Source,
    text: &Text,
    start: Option<(&Arc<Source>, &Process)>,
) -> Result<Theory> {
    let mut local = LocalSorts::default();
    for definition in &text.definitions {
        local.add_variables(&definition.parameters);
        add_local_sorts(&definition.body, &mut local);
    }
    let theory = declare_structs(theory, source, &local)?;

    let Some((source, start)) = start else {
        return Ok(theory);
    };
    let mut local = LocalSorts::default();
    add_local_sorts(start, &mut local);
    declare_structs(theory, source, &local)
}

fn add_local_sorts<'t>(body: &'t Process, local: &mut LocalSorts<'t>) {
    let mut waiting = vec![body];
    while let Some(process) = waiting.pop() {
        match process.kind() {
            Form::Delta | Form::Tau => {}
            Form::Instance(_, arguments) => {
                for argument in arguments {
                    local.add_expression(argument);
                }
            }
            Form::Assignment(_, assignments) => {
                for (_, value) in assignments {
                    local.add_expression(value);
                }
            }
            Form::Together(parts)
            | Form::Sequence(parts)
            | Form::Choice(parts)
            | Form::Parallel(parts) => waiting.extend(parts.iter().rev()),
            Form::Sum(variables, body) => {
                local.add_variables(variables);
                waiting.push(body);
            }
            Form::Condition {
                condition,
                then,
                otherwise,
            } => {
                local.add_expression(condition);
                waiting.extend(otherwise.iter().chain([then]));
            }
            Form::Operator(_, body) => waiting.push(body),
        }
    }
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
