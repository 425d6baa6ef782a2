//! What can be told about a program from its text: undefined names, and actions that cannot be
//! meant.

use std::collections::BTreeSet;

use super::dialect::Dialect;
use super::program::{Definition, Program};
use super::survey::{Mention, Survey, partner};
use super::syntax::Process;
use crate::base::{Diagnostic, Error, Result};

/// The most warnings of one kind, but for those about restrictions.
const MOST_WARNINGS: usize = 3;

/// Fails on a fault that `start` reaches, and warns of the others. Returns the channels and
/// propositions that `start` may have.
pub(super) fn lint(
    program: &Program,
    start: &Definition<Process>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<String>> {
    let mut survey = Survey::new(program);
    let mut reached = BTreeSet::new();
    survey.visit(start);
    while let Some(definition) = survey.called.pop() {
        if reached.insert(definition.name.text.as_str()) {
            survey.visit(definition);
        }
    }
    if let Some(fault) = survey.faults.first() {
        return Err(fault.clone());
    }
    survey.follow_renamings();

    let faults = faults_outside(program, &reached);
    warnings.extend(faults.iter().take(MOST_WARNINGS).map(Error::as_warning));
    warnings.extend(survey.warnings.drain(..).take(MOST_WARNINGS));
    warnings.extend(false_partners(&survey).take(MOST_WARNINGS));
    if !survey.is_open_ended {
        warnings.extend(doubtful_restrictions(&survey, program.dialect));
    }

    Ok(vocabulary(&survey))
}

/// The faults in the processes that are not `reached`.
fn faults_outside(program: &Program, reached: &BTreeSet<&str>) -> Vec<Error> {
    let mut survey = Survey::new(program);
    for definition in program.processes.values() {
        if !reached.contains(definition.name.text.as_str()) {
            survey.visit(definition);
        }
    }
    survey.faults
}

/// Other notations write a send as `a!` and its receipt as `a?`. In CCS those are two unrelated
/// actions.
fn false_partners(survey: &Survey) -> impl Iterator<Item = Diagnostic> {
    survey.sends.iter().filter_map(|(channel, send)| {
        let receive = survey.receives.get(channel)?;
        let message = format!(
            "`{}` and `{}` are unrelated actions, so they do not synchronise",
            send.name.text, receive.text
        );
        let help = format!("write `'{channel}` to send and `{channel}` to receive");
        Some(send.source.warning(send.name.span, message).help(help))
    })
}

/// One warning for each name whose restriction cannot be meant.
fn doubtful_restrictions(survey: &Survey, dialect: Dialect) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut seen = BTreeSet::new();
    for Mention { name, source } in &survey.restricted {
        if seen.insert(&name.text)
            && let Some(doubt) = doubt_about(&name.text, &survey.actions, dialect)
        {
            warnings.push(source.warning(name.span, doubt));
        }
    }
    warnings
}

/// What is odd about restricting `action` in a process that has these `actions`, if anything.
fn doubt_about(action: &str, actions: &BTreeSet<String>, dialect: Dialect) -> Option<String> {
    if dialect.is_silent(action) {
        return Some("the silent action cannot be restricted, so this has no effect".into());
    }

    let partner = partner(action);
    let (present, absent) = match (actions.contains(action), actions.contains(&partner)) {
        (true, false) => (action, partner.as_str()),
        (false, true) => (partner.as_str(), action),
        _ => return None,
    };
    Some(format!(
        "`{present}` is restricted and has no partner `{absent}`, so it never happens"
    ))
}

/// The channel of each action, and then the propositions.
fn vocabulary(survey: &Survey) -> Vec<String> {
    let mut names = Vec::new();
    for action in &survey.actions {
        names.push(action.trim_start_matches('\'').to_owned());
    }
    names.extend(survey.propositions.iter().cloned());
    names
}
