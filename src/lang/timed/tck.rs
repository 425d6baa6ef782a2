//! The declarations of TChecker's `.tck` format.

use super::automata::{Automata, Edge, Location, Party, Process};
use super::code::{Atom, Variable};
use super::lexer::{Scope, not_an_integer};
use crate::base::limits::{CELLS, CLOCK_CONSTANT, CLOCKS};
use crate::base::scanner::Scanner;
use crate::base::{Diagnostic, Error, Result, Source, Span, did_you_mean, grouped};
use crate::lts::DEADLOCK;

const FORMS: [&str; 8] = [
    "system:NAME",
    "process:NAME",
    "event:NAME",
    "clock:SIZE:NAME",
    "int:SIZE:MIN:MAX:INIT:NAME",
    "location:PROCESS:NAME",
    "edge:PROCESS:FROM:TO:EVENT",
    "sync:P@a:Q@b",
];

/// How the declaration that starts with `keyword` is written.
fn form_of(keyword: &str) -> Option<&'static str> {
    FORMS
        .into_iter()
        .find(|form| form.split(':').next() == Some(keyword))
}

/// For `text` on the line of a declaration that is complete without it.
fn trailing_text(source: &Source, text: &str) -> Error {
    source
        .error_in(
            text,
            format!("unexpected `{text}` after the end of the declaration"),
        )
        .help("attributes go inside one pair of braces, and a comment starts with `#`")
}

/// Fails unless the rest of the line is blank, a comment, or another declaration.
fn end_line(scanner: &Scanner) -> Result<()> {
    let rest = scanner.clone().take_while(|c| !"#\n".contains(c)).trim();
    let is_declaration = rest
        .split_once(':')
        .is_some_and(|(keyword, _)| form_of(keyword.trim()).is_some());
    if rest.is_empty() || is_declaration {
        Ok(())
    } else {
        Err(trailing_text(scanner.source, rest))
    }
}

struct Declaration<'s> {
    source: &'s Source,
    span: Span,
    fields: Vec<&'s str>,
    attributes: Vec<(&'s str, &'s str)>,
}

pub(crate) fn read(source: Source, warnings: &mut Vec<Diagnostic>) -> Result<Automata> {
    let (mut network, mut reported) = (Automata::default(), Vec::new());
    let (mut scanner, mut opened) = (Scanner::new(&source, source.whole(), Some('#')), false);
    while scanner.skip().is_some() {
        let declaration = Declaration::read(&mut scanner)?;
        if (declaration.fields[0] == "system") == std::mem::replace(&mut opened, true) {
            return Err(source.error(
                declaration.span,
                "a .tck file has one `system:NAME`, and it comes first",
            ));
        }
        declaration.check_ending()?;
        declaration.add_to(&mut network)?;
        warnings.extend(declaration.valued_flags());
        warnings.extend(declaration.unknown_attributes(&mut reported));
    }
    if network.processes.is_empty() {
        return Err(Error::input(format!(
            "{} is empty of processes",
            source.name
        )));
    }
    if let Some(process) = network
        .processes
        .iter()
        .find(|process| !process.locations.iter().any(|location| location.initial))
    {
        let error = Error::input(format!(
            "{}: the process {} has no initial location",
            source.name, process.name
        ));
        return Err(error.help("add `{initial:}` to one"));
    }
    for party in network
        .synchronisations
        .iter()
        .flatten()
        .filter(|party| party.weak)
    {
        let mut edges = network.processes[party.process]
            .locations
            .iter()
            .flat_map(|location| &location.edges);
        if let Some(edge) = edges
            .find(|edge| edge.event == party.event && !edge.guard.iter().all(Atom::is_constant))
        {
            let message =
                "an edge that synchronises weakly (`?`) cannot have a guard that reads a variable";
            return Err(source.error(edge.span, message));
        }
    }
    let labels_deadlock = network.labels().contains(&DEADLOCK);
    Ok(Automata {
        source,
        labels_deadlock,
        ..network
    })
}

impl<'s> Declaration<'s> {
    fn read(scanner: &mut Scanner<'s>) -> Result<Self> {
        let head = scanner.take_while(|c| !"{#\n".contains(c)).trim_end();
        let (source, mut attributes) = (scanner.source, Vec::new());
        let opening = scanner.clone();
        if scanner.eat("{") {
            let field = |scanner: &mut Scanner<'s>| {
                scanner.skip();
                let start = scanner.at;
                let mut end = start;
                while scanner.skip().is_some_and(|c| !":{}".contains(c)) {
                    end = source
                        .span_of(scanner.take_while(|c| !":{}#".contains(c)).trim_end())
                        .end;
                }
                source.slice(Span::new(start, end))
            };
            loop {
                let key = field(scanner);
                if !key.is_empty() && !scanner.eat(":") {
                    return Err(source
                        .error_in(key, "expected `key: value` here")
                        .help("an attribute with no value is written `initial:`"));
                }
                attributes.push((key, field(scanner)));
                if !scanner.eat(":") {
                    break;
                }
            }
            if !scanner.eat("}") {
                return Err(opening.error_here("this brace is never closed"));
            }
            end_line(scanner)?;
        }
        Ok(Declaration {
            source,
            span: source.span_of(head),
            fields: head.split(':').map(str::trim).collect(),
            attributes,
        })
    }

    /// Fails on text after the last name, where a declaration has no braces to end it.
    fn check_ending(&self) -> Result<()> {
        let last = match (self.fields[0], form_of(self.fields[0])) {
            ("system", _) | (_, None) => None,
            ("sync", _) => self
                .fields
                .last()
                .and_then(|item| Some(item.split_once('@')?.1.trim_start())),
            (_, Some(form)) => self.fields.get(form.matches(':').count()).copied(),
        };
        let Some(last) = last else { return Ok(()) };
        let Some(end @ 1..) = last.find(|c: char| c.is_whitespace() || "[(;,/}".contains(c)) else {
            return Ok(());
        };

        let rest = Span::new(self.source.span_of(last).start + end, self.span.end);
        let mut rest = self.source.slice(rest).trim_start();
        if self.fields[0] == "sync" {
            rest = rest.trim_start_matches('?').trim_start();
        }
        if rest.is_empty() {
            Ok(())
        } else {
            Err(trailing_text(self.source, rest))
        }
    }

    /// A flag is set by being there, so `urgent: false` is urgent.
    fn valued_flags(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for &(key, value) in &self.attributes {
            let is_flag =
                self.fields[0] == "location" && ["initial", "urgent", "committed"].contains(&key);
            if is_flag && !value.is_empty() && value != "true" {
                let message = format!(
                    "`{key}` takes no value: the location is {key}, and `{value}` is passed over"
                );
                let warning = self.source.warning(self.source.span_of(value), message);
                warnings.push(
                    warning.help("attributes are joined by a colon, as in `{initial: : urgent:}`"),
                );
            }
        }
        warnings
    }

    /// The format allows any attribute, but a mistyped guard that is dropped in silence gives a wrong verdict.
    fn unknown_attributes(&self, reported: &mut Vec<&'s str>) -> Vec<Diagnostic> {
        let known: &[&str] = match self.fields[0] {
            "location" => &["initial", "invariant", "labels", "urgent", "committed"],
            "edge" => &["provided", "do"],
            _ => return Vec::new(),
        };
        let mut warnings = Vec::new();
        for &(key, _) in &self.attributes {
            if !known.contains(&key)
                && !["", "layout"].contains(&key)
                && !reported.contains(&key)
                && reported.len() < 5
            {
                reported.push(key);
                let help = did_you_mean(key, known)
                    .unwrap_or(format!("the attributes here are {}", known.join(", ")));
                let message =
                    format!("the attribute `{key}` has no meaning here, and is passed over");
                warnings.push(
                    self.source
                        .warning(self.source.span_of(key), message)
                        .help(help),
                );
            }
        }
        warnings
    }

    fn values(&self, key: &str) -> impl Iterator<Item = &'s str> {
        self.attributes
            .iter()
            .filter(move |attribute| attribute.0 == key)
            .map(|attribute| attribute.1)
    }

    fn find<'n>(
        &self,
        noun: &str,
        name: &str,
        known: impl Iterator<Item = &'n String> + Clone,
    ) -> Result<usize> {
        let undeclared = || {
            self.source
                .error_in(name, format!("the {noun} `{name}` is not declared"))
                .maybe_help(did_you_mean(name, known.clone()))
        };
        known
            .clone()
            .position(|other| other == name)
            .ok_or_else(undeclared)
    }

    fn fresh<'n>(&self, name: &str, mut known: impl Iterator<Item = &'n String>) -> Result<String> {
        if !name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            || !name
                .chars()
                .all(|c| c.is_alphanumeric() || "_.".contains(c))
        {
            return Err(self.source.error_in(name, "expected a name here"));
        }
        if known.any(|other| other == name) {
            Err(self
                .source
                .error_in(name, format!("`{name}` is declared twice")))
        } else {
            Ok(name.into())
        }
    }

    fn number(&self, text: &str) -> Result<i32> {
        if text.contains('.') {
            return Err(not_an_integer(self.source, text));
        }
        text.parse().map_err(|_| {
            self.source
                .error_in(text, "expected an integer of 32 bits here")
        })
    }

    fn size(&self, text: &str, taken: usize, limit: usize) -> Result<usize> {
        match usize::try_from(self.number(text)?) {
            Ok(size @ 1..) if size + taken <= limit => Ok(size),
            Ok(1..) => Err(Error::limit(format!(
                "this is past the limit of {} such variables",
                grouped(limit)
            ))
            .at(self.source.place(self.span))),
            _ => Err(self.source.error_in(text, "a size is at least 1")),
        }
    }

    fn add_to(&self, network: &mut Automata) -> Result<()> {
        let Automata {
            processes,
            events,
            variables,
            integers,
            clocks,
            synchronisations,
            ..
        } = network;
        let process = |name| {
            self.find(
                "process",
                name,
                processes.iter().map(|process| &process.name),
            )
        };
        let event = |name| self.find("event", name, events.iter().map(|event| &event.0));
        let guard = |key| {
            self.values(key)
                .map(|text| Scope::new(self.source, variables).guard(self.source.span_of(text)))
                .collect::<Result<Vec<_>>>()
        };
        match self.fields[..] {
            ["system", _] => {}
            ["event", name @ super::DELAY] => {
                return Err(self.source.error_in(
                    name,
                    "`delay` stands for the passing of time; call this event something else",
                ));
            }
            ["event", name] => events.push((
                self.fresh(name, events.iter().map(|event| &event.0))?,
                false,
            )),
            ["process", name] => processes.push(Process {
                name: self.fresh(name, processes.iter().map(|p| &p.name))?,
                locations: Vec::new(),
            }),
            ["clock", size, name] => {
                let (name, size) = (
                    self.fresh(name, variables.keys())?,
                    self.size(size, clocks.len(), CLOCKS)?,
                );
                variables.insert(
                    name.clone(),
                    Variable {
                        name: name.clone(),
                        is_clock: true,
                        base: clocks.len() + 1,
                        size,
                        range: [0, CLOCK_CONSTANT],
                    },
                );
                clocks.extend((0..size).map(|index| {
                    if size == 1 {
                        name.clone()
                    } else {
                        format!("{name}[{index}]")
                    }
                }));
            }
            ["int", size, low, high, initial, name] => {
                let (name, size) = (
                    self.fresh(name, variables.keys())?,
                    self.size(size, integers.len(), CELLS)?,
                );
                let (low, high, value) =
                    (self.number(low)?, self.number(high)?, self.number(initial)?);
                if !(low..=high).contains(&value) {
                    return Err(self.source.error_in(
                        initial,
                        format!("the initial value is outside the range {low}..{high}"),
                    ));
                }
                variables.insert(
                    name.clone(),
                    Variable {
                        name,
                        is_clock: false,
                        base: integers.len(),
                        size,
                        range: [low.into(), high.into()],
                    },
                );
                integers.extend(vec![value; size]);
            }
            ["location", owner, name] => {
                let (owner, has) = (process(owner)?, |key| self.values(key).next().is_some());
                let location = Location {
                    name: self.fresh(
                        name,
                        processes[owner]
                            .locations
                            .iter()
                            .map(|location| &location.name),
                    )?,
                    initial: has("initial"),
                    urgent: has("urgent"),
                    committed: has("committed"),
                    invariant: guard("invariant")?.into_iter().flatten().collect(),
                    labels: self
                        .values("labels")
                        .flat_map(|list| list.split(','))
                        .map(str::trim)
                        .filter(|l| !l.is_empty())
                        .map(Into::into)
                        .collect(),
                    edges: Vec::new(),
                    span: self.span,
                    caption: self
                        .values("invariant")
                        .chain(["urgent", "committed"].into_iter().filter(|key| has(key)))
                        .map(Into::into)
                        .collect(),
                };
                processes[owner].locations.push(location);
            }
            ["edge", owner, from, to, name] => {
                let owner = process(owner)?;
                let location = |name| {
                    self.find(
                        "location",
                        name,
                        processes[owner]
                            .locations
                            .iter()
                            .map(|location| &location.name),
                    )
                };
                let effects = self.values("do").map(|text| {
                    Scope::new(self.source, variables).statements(self.source.span_of(text))
                });
                let (from, edge) = (
                    location(from)?,
                    Edge {
                        target: location(to)?,
                        event: event(name)?,
                        guard: guard("provided")?.into_iter().flatten().collect(),
                        effect: effects.collect::<Result<Vec<_>>>()?.concat(),
                        span: self.span,
                        caption: self
                            .values("provided")
                            .chain(self.values("do"))
                            .map(Into::into)
                            .collect(),
                    },
                );
                processes[owner].locations[from].edges.push(edge);
            }
            ["sync", _, ..] => {
                let mut parties: Vec<Party> = Vec::new();
                for item in &self.fields[1..] {
                    let (owner, name) = item.split_once('@').ok_or_else(|| {
                        self.source.error_in(item, "expected `PROCESS@EVENT` here")
                    })?;
                    let party = Party {
                        process: process(owner.trim())?,
                        event: event(name.trim_end_matches('?').trim())?,
                        weak: name.ends_with('?'),
                    };
                    if parties.iter().any(|other| other.process == party.process) {
                        return Err(self
                            .source
                            .error_in(item, "a process can take part only once"));
                    }
                    parties.push(party);
                }
                synchronisations.push(parties);
            }
            _ => {
                let meant = form_of(self.fields[0]);
                return Err(self
                    .source
                    .error(self.span, "this is not a declaration")
                    .help(format!(
                        "write {}",
                        meant.map_or(FORMS.join(", "), Into::into)
                    )));
            }
        }
        Ok(())
    }
}
