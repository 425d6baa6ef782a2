//! What can be told about a program from its text: undefined names, and actions that cannot be meant.

use std::collections::{BTreeMap, BTreeSet};

use super::program::Definition;
use super::scoping::unbound_variables;
use super::syntax::{Form, Listed, Name, Postfix, Prefix, Process};
use super::{Dialect, Program};
use crate::base::{Diagnostic, Error, Result, Source, count, did_you_mean};
use crate::data;

/// What some definitions mention.
#[derive(Default)]
struct Survey<'p> {
    called: Vec<&'p Definition<Process>>,
    faults: Vec<Error>,
    warnings: Vec<Diagnostic>,
    actions: BTreeSet<String>,
    propositions: BTreeSet<String>,
    renamings: Vec<&'p (Name, Name)>,
    restricted: Vec<(&'p Name, &'p Source)>,
    /// The first action such as `a!`, and the first such as `a?`, by what stands before the mark.
    sends: BTreeMap<&'p str, (&'p Name, &'p Source)>,
    receives: BTreeMap<&'p str, &'p Name>,
    /// Whether some action is a parameter, so that the text does not tell which actions there are.
    open_ended: bool,
}

impl Program {
    /// Fails on a fault that `start` reaches, and warns of the others. Returns the channels and propositions.
    pub(crate) fn lint(
        &self,
        start: &Definition<Process>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<String>> {
        let (mut survey, mut reached) = (Survey::default(), BTreeSet::new());
        survey.visit(self, start);
        while let Some(definition) = survey.called.pop() {
            if reached.insert(&definition.name.text) {
                survey.visit(self, definition);
            }
        }
        if let Some(fault) = survey.faults.first() {
            return Err(fault.clone());
        }
        let mut others = Survey::default();
        self.processes
            .values()
            .filter(|d| !reached.contains(&d.name.text))
            .for_each(|d| others.visit(self, d));
        warnings.extend(others.faults.iter().take(3).map(Error::as_warning));
        warnings.extend(survey.warnings.drain(..).take(3));
        warnings.extend(survey.false_partners().take(3));
        survey.follow_renamings();
        let mut named = BTreeSet::new();
        for &(name, source) in survey.restricted.iter().filter(|_| !survey.open_ended) {
            if self.dialect.is_silent(&name.text) {
                let message = "the silent action cannot be restricted, so this has no effect";
                warnings.extend(
                    named
                        .insert(&name.text)
                        .then(|| source.warning(name.span, message)),
                );
            }
            let (input, output) = (name.text.clone(), co(&name.text));
            let has_input = survey.actions.contains(&input);
            if has_input != survey.actions.contains(&output) && named.insert(&name.text) {
                let (present, absent) = if has_input {
                    (input, output)
                } else {
                    (output, input)
                };
                let message = format!(
                    "`{present}` is restricted and has no partner `{absent}`, so it never happens"
                );
                warnings.push(source.warning(name.span, message));
            }
        }
        let channels = survey
            .actions
            .iter()
            .map(|action| action.trim_start_matches('\'').to_owned());
        Ok(channels
            .chain(survey.propositions.iter().cloned())
            .collect())
    }
}

fn co(action: &str) -> String {
    action
        .strip_prefix('\'')
        .map_or(format!("'{action}"), str::to_owned)
}

impl<'p> Survey<'p> {
    /// Other notations write a send as `a!` and its receipt as `a?`. In CCS those are two unrelated actions.
    fn false_partners(&self) -> impl Iterator<Item = Diagnostic> {
        self.sends.iter().filter_map(|(channel, (send, source))| {
            let receive = self.receives.get(channel)?;
            let message = format!(
                "`{}` and `{}` are unrelated actions, so they do not synchronise",
                send.text, receive.text
            );
            let help = format!("write `'{channel}` to send and `{channel}` to receive");
            Some(source.warning(send.span, message).help(help))
        })
    }

    fn follow_renamings(&mut self) {
        let mut known = 0;
        while known < self.actions.len() {
            known = self.actions.len();
            for (new, old) in &self.renamings {
                let pairs = [
                    (new.text.clone(), old.text.clone()),
                    (co(&new.text), co(&old.text)),
                ];
                let renamed: Vec<_> = pairs
                    .into_iter()
                    .filter(|(_, old)| self.actions.contains(old))
                    .collect();
                self.actions.extend(renamed.into_iter().map(|(new, _)| new));
            }
        }
    }

    fn visit(&mut self, program: &'p Program, definition: &'p Definition<Process>) {
        let source = &*definition.source;
        let is_parameter = |name: &Name| {
            definition
                .parameters
                .iter()
                .any(|p| p == name.text.trim_start_matches('\''))
        };
        let mut todo = vec![&definition.body];
        while let Some(process) = todo.pop() {
            todo.extend(process.kind().children().into_iter().rev());
            match process.kind() {
                Form::Call(name, arguments) if !is_parameter(name) => {
                    self.call(program, name, arguments, source)
                }
                Form::Prefixed(prefixes, _) => {
                    for prefix in prefixes {
                        match prefix {
                            Prefix::Action(name, _) => {
                                self.open_ended |= is_parameter(name);
                                self.action(program, name, source);
                            }
                            Prefix::Holds(held) => self
                                .propositions
                                .extend(held.iter().map(|(name, _)| name.text.clone())),
                            _ => {}
                        }
                    }
                }
                Form::Filtered(_, Postfix::Restrict(Listed::Items(names))) => {
                    self.restricted
                        .extend(names.iter().map(|name| (name, source)));
                }
                Form::Filtered(
                    _,
                    postfix @ (Postfix::Restrict(Listed::Named(name))
                    | Postfix::Hide(Listed::Named(name))),
                ) if !is_parameter(name) => match program.sets.get(&name.text) {
                    Some(set) if matches!(postfix, Postfix::Restrict(_)) => {
                        self.restricted
                            .extend(set.body.iter().map(|name| (name, &*set.source)));
                    }
                    None if !program.is_lone_channel(&name.text) => {
                        let error = source
                            .error(name.span, format!("the set `{}` is not defined", name.text));
                        self.faults
                            .push(error.maybe_help(did_you_mean(&name.text, program.sets.keys())));
                    }
                    _ => {}
                },
                Form::Filtered(_, Postfix::Relabel(Listed::Items(pairs))) => {
                    self.open_ended |= pairs
                        .iter()
                        .any(|(new, old)| is_parameter(new) || is_parameter(old));
                    self.renamings.extend(pairs);
                }
                Form::Filtered(_, Postfix::Relabel(Listed::Named(name))) if is_parameter(name) => {
                    self.open_ended = true;
                }
                Form::Filtered(_, Postfix::Relabel(Listed::Named(name))) => {
                    match program.relabellings.get(&name.text) {
                        Some(named) => self.renamings.extend(&named.body),
                        None => self.faults.push(source.error(
                            name.span,
                            format!("the relabelling `{}` is not defined", name.text),
                        )),
                    }
                }
                _ => {}
            }
        }
        self.warnings.extend(unbound_variables(program, definition));
    }

    fn call(
        &mut self,
        program: &'p Program,
        name: &Name,
        arguments: &[data::Expression],
        source: &Source,
    ) {
        match program.processes.get(&name.text) {
            Some(called) if called.parameters.len() == arguments.len() => self.called.push(called),
            Some(called) => {
                let message = format!(
                    "`{}` takes {}",
                    name.text,
                    count(called.parameters.len(), "argument")
                );
                self.faults.push(source.error(name.span, message));
            }
            None if program.is_mistaken_nil(&name.text) => {
                let warning =
                    source.warning(name.span, "`Nil` is not defined; munu reads it as `nil`");
                self.warnings
                    .push(warning.help("CWB-NC writes `nil` in lower case"));
            }
            None => self.faults.push(program.undefined(name, source)),
        }
        for argument in arguments {
            if let data::Form::Apply(passed, _) = argument.kind() {
                self.called.extend(program.processes.get(passed));
                self.renamings.extend(
                    program
                        .relabellings
                        .get(passed)
                        .iter()
                        .flat_map(|named| &named.body),
                );
                self.actions.extend([passed.clone(), co(passed)]);
            }
        }
    }

    fn action(&mut self, program: &Program, name: &'p Name, source: &'p Source) {
        let bare = name.text.trim_start_matches('\'');
        if let Some((channel, _)) = bare.split_once('!') {
            self.sends.entry(channel).or_insert((name, source));
        } else if let Some((channel, _)) = bare.split_once('?') {
            self.receives.entry(channel).or_insert(name);
        }
        if program.dialect == Dialect::Nc && name.text == "tau" {
            let warning = source.warning(
                name.span,
                "in CWB-NC `tau` is a visible action; munu shows it as `tau_`",
            );
            self.warnings.push(warning.help("the silent action is `t`"));
        }
        if name
            .text
            .strip_prefix('\'')
            .is_some_and(|channel| program.dialect.is_silent(channel))
        {
            self.faults
                .push(source.error(name.span, "the silent action has no co-action"));
        }
        self.actions.insert(name.text.clone());
    }
}

impl Program {
    /// Whether `P \ name` restricts one action rather than a set.
    pub(crate) fn is_lone_channel(&self, name: &str) -> bool {
        self.dialect == Dialect::Edinburgh && name.starts_with(char::is_lowercase)
    }

    pub(crate) fn is_mistaken_nil(&self, name: &str) -> bool {
        self.dialect == Dialect::Nc && name == "Nil"
    }
}
