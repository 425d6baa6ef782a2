//! From a process as written, with values for its variables, to a term.

use std::sync::Arc;

use super::program::{Definition, Environment};
use super::syntax::{Argument, Channels, Form, Listed, Name, Postfix, Prefix, Process, Range};
use super::term::{Call, FilterKey, Join, Term, TermId, Terms};
use super::{Dialect, Program};
use crate::base::limits::{Budget, SORT_VALUES};
use crate::base::{Error, Result, Source, count, deep, grouped};
use crate::data::{Context, Value, evaluate, evaluate_all, truth};
use crate::network::{ActionId, Fate, Fates, Filter};

pub(super) struct Grounding<'a> {
    pub program: &'a Program,
    pub terms: &'a mut Terms,
    pub faults: &'a mut Vec<Error>,
    pub budget: &'a Budget,
    pub source: &'a Source,
    pub action_parameters: &'a [String],
    pub variables: Vec<(String, Value)>,
    pub work: usize,
}

/// Where a list of actions is written.
#[derive(Clone, Copy)]
enum Written {
    /// In the process itself, whose parameters apply to it.
    InPlace,
    /// In a `set` or a `relabel`, which no parameter reaches.
    Globally,
}

impl Grounding<'_> {
    fn environment(&self) -> Environment<'_> {
        Environment {
            program: self.program,
            source: self.source,
            variables: &self.variables,
        }
    }

    /// An error in the input waits in the term until the process gets there. A limit does not.
    fn deferring(&mut self, outcome: Result<TermId>) -> Result<TermId> {
        self.work += 1;
        self.budget
            .afford(self.work.max(self.terms.len()), 20, "process terms")?;
        outcome.or_else(|error| {
            if error.kind() != crate::ErrorKind::Input {
                return Err(error);
            }
            self.faults.push(error);
            Ok(self.terms.add(Term::Fault(self.faults.len() as u32 - 1)))
        })
    }

    pub fn process(&mut self, process: &Process) -> Result<TermId> {
        let outcome = deep(|| self.level(process));
        self.deferring(outcome)
    }

    fn level(&mut self, process: &Process) -> Result<TermId> {
        let mut all = |parts: &[Process]| {
            parts
                .iter()
                .map(|part| self.process(part))
                .collect::<Result<Vec<_>>>()
        };
        match process.kind() {
            Form::Nil => Ok(TermId::NIL),
            Form::Sum(parts) => all(parts).map(|parts| self.terms.join(Join::Sum, parts)),
            Form::Parallel(parts) => all(parts).map(|parts| self.terms.join(Join::Parallel, parts)),
            Form::Prefixed(prefixes, body) => self.prefixed(prefixes, body),
            Form::Synchronised(left, shared, right) => {
                let filter = self.channels(shared, &Fate::Blocked)?;
                let term = Term::Synchronised(
                    self.process(left)?,
                    self.terms.add_filter(Filter::new(filter)),
                    self.process(right)?,
                );
                Ok(self.terms.add(term))
            }
            Form::Filtered(body, postfix) => {
                let (body, filter) = (self.process(body)?, self.postfix(postfix)?);
                Ok(self.terms.filtered(body, filter))
            }
            Form::Call(name, arguments) => {
                let called = Name {
                    text: self.resolve(&name.text),
                    span: name.span,
                };
                match self.program.processes.get(&called.text) {
                    Some(Definition { parameters, .. }) if parameters.len() == arguments.len() => {
                        let values = evaluate_all(arguments, &self.environment())?;
                        Ok(self.terms.constant(Call {
                            name: called.text,
                            values,
                        }))
                    }
                    Some(Definition { parameters, .. }) => Err(self.source.error(
                        name.span,
                        format!(
                            "`{}` takes {}",
                            called.text,
                            count(parameters.len(), "argument")
                        ),
                    )),
                    None if self.program.is_mistaken_nil(&called.text) => Ok(TermId::NIL),
                    None => Err(self.program.undefined(&called, self.source)),
                }
            }
        }
    }

    /// A parameter may stand for the name of an action, a process or a set.
    fn resolve(&self, name: &str) -> String {
        match self.environment().variable(name) {
            Some(Value::Term(given, _)) => given.to_string(),
            Some(Value::Bool(given))
                if self
                    .action_parameters
                    .iter()
                    .any(|parameter| parameter == name) =>
            {
                given.to_string()
            }
            _ => name.into(),
        }
    }

    /// The channel and whether this is its co-action; `None` for the silent action.
    fn channel(&self, name: &Name, written: Written) -> Option<(Arc<str>, bool)> {
        let bare = name.text.strip_prefix('\'').unwrap_or(&name.text);
        let given = match written {
            Written::InPlace => self.resolve(bare),
            Written::Globally => bare.to_owned(),
        };
        let co = name.text.starts_with('\'') != given.starts_with('\'');
        match given.trim_start_matches('\'') {
            silent if self.program.dialect.is_silent(silent) => None,
            "tau" if self.program.dialect == Dialect::Nc => Some(("tau_".into(), co)),
            channel => Some((channel.into(), co)),
        }
    }

    fn channels(&self, channels: &Channels, fate: &Fate) -> Result<Fates> {
        let (names, written) = match channels {
            Listed::Items(names) => (&names[..], Written::InPlace),
            Listed::Named(name) => match self.program.sets.get(&self.resolve(&name.text)) {
                Some(set) => (&set.body[..], Written::Globally),
                None if self.program.is_lone_channel(&name.text) => {
                    (std::slice::from_ref(name), Written::InPlace)
                }
                None => {
                    return Err(self
                        .source
                        .error(name.span, format!("the set `{}` is not defined", name.text)));
                }
            },
        };
        Ok(names
            .iter()
            .filter_map(|name| Some((self.channel(name, written)?.0, fate.clone())))
            .collect())
    }

    fn postfix(&mut self, postfix: &Postfix) -> Result<FilterKey> {
        let named = |operator: &str, channels: &Channels| match channels {
            Listed::Named(name) => Some(format!(" {operator} {}", self.resolve(&name.text))),
            Listed::Items(_) => None,
        };
        let (filter, spelling) = match postfix {
            Postfix::Restrict(channels) => (
                self.channels(channels, &Fate::Blocked)?,
                named("\\", channels),
            ),
            Postfix::Hide(channels) => (
                self.channels(channels, &Fate::Silent)?,
                named("/", channels),
            ),
            Postfix::Relabel(Listed::Items(pairs)) => (
                self.relabelling(pairs, self.source, Written::InPlace)?,
                None,
            ),
            Postfix::Relabel(Listed::Named(name)) => {
                let given = self.resolve(&name.text);
                let Some(named) = self.program.relabellings.get(&given) else {
                    return Err(self.source.error(
                        name.span,
                        format!("the relabelling `{given}` is not defined"),
                    ));
                };
                (
                    self.relabelling(&named.body, &named.source, Written::Globally)?,
                    Some(format!("[{given}]")),
                )
            }
        };
        let key = self.terms.add_filter(Filter::new(filter));
        if let Some(spelling) = spelling {
            self.terms.spell(key, spelling);
        }
        Ok(key)
    }

    fn relabelling(
        &self,
        pairs: &[(Name, Name)],
        source: &Source,
        written: Written,
    ) -> Result<Fates> {
        let mut filter = Fates::new();
        for (new, old) in pairs {
            let silent = || source.error(old.span, "the silent action cannot be relabelled");
            let (channel, co) = self.channel(old, written).ok_or_else(silent)?;
            let fate = self
                .channel(new, written)
                .map_or(Fate::Silent, |(new, flipped)| Fate::Renamed {
                    channel: new,
                    flipped: flipped != co,
                });
            if filter
                .insert(channel, fate.clone())
                .is_some_and(|earlier| earlier != fate)
            {
                return Err(source.error(old.span, format!("`{}` is relabelled twice", old.text)));
            }
        }
        Ok(filter)
    }

    fn prefixed(&mut self, prefixes: &[Prefix], body: &Process) -> Result<TermId> {
        // Plain actions are taken in a loop, since there can be very many in a row.
        let plain = |prefix: &Prefix| {
            if let Prefix::Action(name, given) = prefix {
                given.is_empty().then(|| name.clone())
            } else {
                None
            }
        };
        let names: Vec<Name> = prefixes.iter().map_while(plain).collect();
        let outcome = match &prefixes[names.len()..] {
            [] => self.process(body),
            [first, rest @ ..] => deep(|| self.prefix(first, rest, body)),
        };
        let tail = self.deferring(outcome)?;
        Ok(names
            .iter()
            .rev()
            .fold(tail, |rest, name| self.act(name, Vec::new(), rest)))
    }

    fn act(&mut self, name: &Name, values: Vec<Value>, rest: TermId) -> TermId {
        let action = self
            .channel(name, Written::InPlace)
            .map_or(ActionId::TAU, |(channel, co)| {
                let action = self.terms.actions.intern(channel, values);
                if co { action.partner() } else { action }
            });
        self.terms.add(Term::Prefix(action, rest))
    }

    fn prefix(&mut self, first: &Prefix, rest: &[Prefix], body: &Process) -> Result<TermId> {
        let then = |this: &mut Self| this.prefixed(rest, body);
        match first {
            Prefix::Action(name, arguments) => self.exchange(name, arguments, Vec::new(), &then),
            Prefix::When(condition) if truth(condition, &self.environment())? => then(self),
            Prefix::When(_) => Ok(TermId::NIL),
            Prefix::Sum(range) => self.over(range, Join::Sum, &|this, _| then(this)),
            Prefix::Parallel(range) => self.over(range, Join::Parallel, &|this, _| then(this)),
            Prefix::Holds(held) => {
                held.iter()
                    .rev()
                    .try_fold(then(self)?, |body, (name, indices)| {
                        let name = Value::term(
                            &self.resolve(&name.text),
                            evaluate_all(indices, &self.environment())?,
                        );
                        Ok(self.terms.marked(name.to_string(), body))
                    })
            }
        }
    }

    /// An action whose first `values` are known. An input is a sum over its range.
    fn exchange(
        &mut self,
        name: &Name,
        arguments: &[Argument],
        values: Vec<Value>,
        then: &dyn Fn(&mut Self) -> Result<TermId>,
    ) -> Result<TermId> {
        let next = |this: &mut Self, value| {
            deep(|| this.exchange(name, arguments, [&values[..], &[value]].concat(), then))
        };
        match arguments.get(values.len()) {
            None => then(self).map(|rest| self.act(name, values.clone(), rest)),
            Some(Argument::Value(expression)) => {
                evaluate(expression, &self.environment()).and_then(|value| next(self, value))
            }
            Some(Argument::Input(range)) => self.over(range, Join::Sum, &next),
        }
    }

    fn over(
        &mut self,
        range: &Range,
        compose: Join,
        instance: &dyn Fn(&mut Self, Value) -> Result<TermId>,
    ) -> Result<TermId> {
        let bounds = range
            .bounds
            .as_ref()
            .map(|bounds| evaluate_all(bounds, &self.environment()))
            .transpose()?;
        let values: Vec<Value> = match bounds.as_deref() {
            None => vec![Value::Bool(false), Value::Bool(true)],
            Some(&[Value::Int(low), Value::Int(high)]) => {
                (low..=high).take(SORT_VALUES + 1).map(Value::Int).collect()
            }
            Some(_) => {
                return Err(self
                    .source
                    .error(range.span, "the bounds of a range must be numbers"));
            }
        };
        if values.len() > SORT_VALUES {
            let error = Error::limit(format!(
                "this range has more than the limit of {} values",
                grouped(SORT_VALUES)
            ));
            return Err(error.at(self.source.place(range.span)));
        }
        let mut parts = Vec::new();
        for value in values {
            self.variables.push((range.variable.clone(), value.clone()));
            let part = instance(self, value);
            self.variables.pop();
            parts.push(self.deferring(part)?);
        }
        Ok(self.terms.join(compose, parts))
    }
}
