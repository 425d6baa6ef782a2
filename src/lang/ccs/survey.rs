//! One pass over the text of some definitions: what they mention, and what is wrong on its face.

use std::collections::{BTreeMap, BTreeSet};

use super::dialect::{Dialect, spells_nil};
use super::program::{Definition, Program, wrong_arity};
use super::scoping::unbound_variables;
use super::syntax::{Channels, Construct, Listed, Name, Postfix, Prefix, Process, Renaming};
use crate::base::{Diagnostic, Error, Source, did_you_mean};
use crate::data::Expression;

/// A name, with the file that it stands in.
#[derive(Clone, Copy)]
pub(super) struct Mention<'p> {
    pub name: &'p Name,
    pub source: &'p Source,
}

/// What the definitions visited so far mention.
pub(super) struct Survey<'p> {
    program: &'p Program,
    /// The processes that they call or pass on, with repeats.
    pub called: Vec<&'p Definition<Process>>,
    pub faults: Vec<Error>,
    pub warnings: Vec<Diagnostic>,
    /// Without their values. A co-action keeps its `'`.
    pub actions: BTreeSet<String>,
    pub propositions: BTreeSet<String>,
    pub restricted: Vec<Mention<'p>>,
    renamings: Vec<&'p Renaming>,
    /// The first action such as `a!`, by what stands before the mark.
    pub sends: BTreeMap<&'p str, Mention<'p>>,
    /// The first action such as `a?`, likewise.
    pub receives: BTreeMap<&'p str, &'p Name>,
    /// Whether some action is a parameter, so that the text does not tell which actions there are.
    pub is_open_ended: bool,
}

impl<'p> Survey<'p> {
    pub fn new(program: &'p Program) -> Self {
        Survey {
            program,
            called: Vec::new(),
            faults: Vec::new(),
            warnings: Vec::new(),
            actions: BTreeSet::new(),
            propositions: BTreeSet::new(),
            restricted: Vec::new(),
            renamings: Vec::new(),
            sends: BTreeMap::new(),
            receives: BTreeMap::new(),
            is_open_ended: false,
        }
    }

    /// Adds the body of `definition`, but not those that it calls.
    pub fn visit(&mut self, definition: &'p Definition<Process>) {
        let mut todo = vec![&definition.body];
        while let Some(process) = todo.pop() {
            todo.extend(process.kind().children().into_iter().rev());
            match process.kind() {
                Construct::Call(name, arguments) if !is_parameter(name, definition) => {
                    self.call(name, arguments.len(), &definition.source);
                    for argument in arguments {
                        self.argument(argument);
                    }
                }
                Construct::Prefixed(prefixes, _) => {
                    for prefix in prefixes {
                        self.prefix(prefix, definition);
                    }
                }
                Construct::Filtered(_, postfix) => self.postfix(postfix, definition),
                _ => {}
            }
        }
        self.warnings
            .extend(unbound_variables(self.program, definition));
    }

    /// Adds to the actions all that any series of the renamings can make of them.
    pub fn follow_renamings(&mut self) {
        let mut known = 0;
        while known < self.actions.len() {
            known = self.actions.len();
            for Renaming { new, old } in &self.renamings {
                let has_action = self.actions.contains(&old.text);
                let has_partner = self.actions.contains(&partner(&old.text));
                if has_action {
                    self.actions.insert(new.text.clone());
                }
                if has_partner {
                    self.actions.insert(partner(&new.text));
                }
            }
        }
    }

    fn call(&mut self, name: &Name, arity: usize, source: &Source) {
        match self.program.processes.get(&name.text) {
            Some(called) if called.parameters.len() == arity => self.called.push(called),
            Some(called) => self.faults.push(wrong_arity(name, called, source)),
            None if spells_nil(&name.text) && arity == 0 => {}
            None => self.faults.push(self.program.undefined(name, source)),
        }
    }

    /// A name that is passed to a process may be used there as a process, a relabelling, or an
    /// action of either sign.
    fn argument(&mut self, argument: &Expression) {
        let Some(passed) = argument.head() else {
            return;
        };
        if let Some(process) = self.program.processes.get(passed) {
            self.called.push(process);
        }
        if let Some(relabelling) = self.program.relabellings.get(passed) {
            self.renamings.extend(&relabelling.body);
        }
        self.actions.insert(passed.into());
        self.actions.insert(partner(passed));
    }

    fn prefix(&mut self, prefix: &'p Prefix, definition: &'p Definition<Process>) {
        match prefix {
            Prefix::Action(name, _) => {
                self.is_open_ended |= is_parameter(name, definition);
                self.action(name, &definition.source);
            }
            Prefix::Holds(propositions) => {
                for proposition in propositions {
                    self.propositions.insert(proposition.name.text.clone());
                }
            }
            _ => {}
        }
    }

    fn action(&mut self, name: &'p Name, source: &'p Source) {
        self.actions.insert(name.text.clone());

        let bare = name.text.trim_start_matches('\'');
        if let Some((channel, _)) = bare.split_once('!') {
            self.sends
                .entry(channel)
                .or_insert(Mention { name, source });
        } else if let Some((channel, _)) = bare.split_once('?') {
            self.receives.entry(channel).or_insert(name);
        }

        let dialect = self.program.dialect;
        if dialect == Dialect::Nc && name.text == "tau" {
            let message = "in CWB-NC `tau` is a visible action; munu shows it as `tau_`";
            let warning = source.warning(name.span, message);
            self.warnings.push(warning.help("the silent action is `t`"));
        }
        if let Some(channel) = name.text.strip_prefix('\'')
            && dialect.is_silent(channel)
        {
            let message = "the silent action has no co-action";
            self.faults.push(source.error(name.span, message));
        }
    }

    fn postfix(&mut self, postfix: &'p Postfix, definition: &'p Definition<Process>) {
        match postfix {
            Postfix::Restrict(channels) => {
                let members = self.members(channels, definition);
                self.restricted.extend(members);
            }
            Postfix::Hide(channels) => {
                // Only an undefined set matters: a hidden action needs no partner.
                self.members(channels, definition);
            }
            Postfix::Relabel(Listed::Items(renamings)) => {
                for renaming in renamings {
                    self.is_open_ended |= is_parameter(&renaming.new, definition)
                        || is_parameter(&renaming.old, definition);
                    self.renamings.push(renaming);
                }
            }
            Postfix::Relabel(Listed::Named(name)) => self.named_relabelling(name, definition),
        }
    }

    /// The members of a set, where the text tells them. An undefined set is a fault.
    fn members(
        &mut self,
        channels: &'p Channels,
        definition: &'p Definition<Process>,
    ) -> Vec<Mention<'p>> {
        let name = match channels {
            Listed::Items(names) => return mentions(names, &definition.source),
            Listed::Named(name) if is_parameter(name, definition) => return Vec::new(),
            Listed::Named(name) => name,
        };

        let program = self.program;
        if let Some(set) = program.sets.get(&name.text) {
            return mentions(&set.body, &set.source);
        }
        if !program.dialect.is_lone_channel(&name.text) {
            let message = format!("the set `{}` is not defined", name.text);
            let help = did_you_mean(&name.text, program.sets.keys());
            self.faults
                .push(definition.source.error(name.span, message).maybe_help(help));
        }
        Vec::new()
    }

    fn named_relabelling(&mut self, name: &Name, definition: &Definition<Process>) {
        if is_parameter(name, definition) {
            self.is_open_ended = true;
        } else if let Some(named) = self.program.relabellings.get(&name.text) {
            self.renamings.extend(&named.body);
        } else {
            let message = format!("the relabelling `{}` is not defined", name.text);
            self.faults
                .push(definition.source.error(name.span, message));
        }
    }
}

/// `'a` for `a`, and `a` for `'a`.
pub(super) fn partner(action: &str) -> String {
    match action.strip_prefix('\'') {
        Some(plain) => plain.to_owned(),
        None => format!("'{action}"),
    }
}

/// Whether `name` is a parameter of `definition`, or the co-action of one.
fn is_parameter(name: &Name, definition: &Definition<Process>) -> bool {
    let bare = name.text.trim_start_matches('\'');
    definition.parameters.iter().any(|known| known == bare)
}

fn mentions<'p>(names: &'p [Name], source: &'p Source) -> Vec<Mention<'p>> {
    names.iter().map(|name| Mention { name, source }).collect()
}
