//! What each declaration adds to the automata. A name is declared before it is used.

use super::declaration::Declaration;
use crate::base::limits::{CELLS, CLOCK_CONSTANT, CLOCKS};
use crate::base::{Error, Result, Source, did_you_mean, grouped};
use crate::lang::timed::automata::{Automata, DELAY, Edge, Event, Location, Party, Process};
use crate::lang::timed::guard::Atom;
use crate::lang::timed::lexer::{is_name_char, not_an_integer};
use crate::lang::timed::parser;
use crate::lang::timed::scope::Scope;
use crate::lang::timed::statement::Statement;
use crate::lang::timed::term::{Interval, Variable, VariableKind};

/// The automata as far as they are declared. Every text that it is given is a slice of `source`.
pub(super) struct Builder<'s> {
    source: &'s Source,
    automata: Automata,
}

impl<'s> Builder<'s> {
    pub fn new(source: &'s Source) -> Self {
        Builder {
            source,
            automata: Automata::default(),
        }
    }

    pub fn finish(self) -> Automata {
        self.automata
    }

    pub fn add(&mut self, declaration: &Declaration) -> Result<()> {
        match declaration.fields[..] {
            ["system", _] => Ok(()),
            ["event", name] => self.add_event(name),
            ["process", name] => self.add_process(name),
            ["clock", size, name] => self.add_clocks(declaration, size, name),
            ["int", size, low, high, initial, name] => {
                self.add_integers(declaration, size, low, high, initial, name)
            }
            ["location", process, name] => self.add_location(declaration, process, name),
            ["edge", process, from, to, event] => {
                self.add_edge(declaration, process, from, to, event)
            }
            ["sync", _, ..] => self.add_synchronisation(&declaration.fields[1..]),
            _ => Err(declaration.malformed()),
        }
    }

    fn add_event(&mut self, name: &str) -> Result<()> {
        if name == DELAY {
            let message = "`delay` stands for the passing of time; call this event something else";
            return Err(self.source.error_in(name, message));
        }
        self.check_new(name, self.automata.event_names())?;

        self.automata.events.push(Event {
            name: name.into(),
            hidden: false,
        });
        Ok(())
    }

    fn add_process(&mut self, name: &str) -> Result<()> {
        self.check_new(name, self.process_names())?;

        self.automata.processes.push(Process {
            name: name.into(),
            locations: Vec::new(),
        });
        Ok(())
    }

    fn add_clocks(&mut self, declaration: &Declaration, size: &str, name: &str) -> Result<()> {
        self.check_new(name, self.variable_names())?;
        let size = self.size(declaration, size, self.automata.clocks.len(), CLOCKS)?;

        let variable = Variable {
            name: name.into(),
            kind: VariableKind::Clock,
            base: self.automata.dimension(),
            size,
            range: Interval::new(0, CLOCK_CONSTANT),
        };
        self.automata.variables.insert(name.into(), variable);

        if size == 1 {
            self.automata.clocks.push(name.into());
        } else {
            let elements = (0..size).map(|index| format!("{name}[{index}]"));
            self.automata.clocks.extend(elements);
        }
        Ok(())
    }

    fn add_integers(
        &mut self,
        declaration: &Declaration,
        size: &str,
        low: &str,
        high: &str,
        initial: &str,
        name: &str,
    ) -> Result<()> {
        self.check_new(name, self.variable_names())?;
        let base = self.automata.integers.len();
        let size = self.size(declaration, size, base, CELLS)?;

        let low = self.number(low)?;
        let high = self.number(high)?;
        let value = self.number(initial)?;
        if !(low..=high).contains(&value) {
            let message = format!("the initial value is outside the range {low}..{high}");
            return Err(self.source.error_in(initial, message));
        }

        let variable = Variable {
            name: name.into(),
            kind: VariableKind::Integer,
            base,
            size,
            range: Interval::new(low.into(), high.into()),
        };
        self.automata.variables.insert(name.into(), variable);
        self.automata.integers.resize(base + size, value);
        Ok(())
    }

    fn add_location(&mut self, declaration: &Declaration, process: &str, name: &str) -> Result<()> {
        let process = self.find("process", process, self.process_names())?;
        self.check_new(name, self.location_names(process))?;

        let location = Location {
            name: name.into(),
            initial: declaration.has("initial"),
            urgent: declaration.has("urgent"),
            committed: declaration.has("committed"),
            invariant: self.conjunction(declaration, "invariant")?,
            labels: labels(declaration),
            edges: Vec::new(),
            span: declaration.span,
            #[cfg(feature = "cli")]
            caption: location_caption(declaration),
        };
        self.automata.processes[process].locations.push(location);
        Ok(())
    }

    fn add_edge(
        &mut self,
        declaration: &Declaration,
        process: &str,
        from: &str,
        to: &str,
        event: &str,
    ) -> Result<()> {
        let process = self.find("process", process, self.process_names())?;
        let from = self.find("location", from, self.location_names(process))?;

        let edge = Edge {
            target: self.find("location", to, self.location_names(process))?,
            event: self.find("event", event, self.automata.event_names())?,
            guard: self.conjunction(declaration, "provided")?,
            effect: self.effect(declaration)?,
            span: declaration.span,
            #[cfg(feature = "cli")]
            caption: edge_caption(declaration),
        };

        let location = &mut self.automata.processes[process].locations[from];
        location.edges.push(edge);
        Ok(())
    }

    fn add_synchronisation(&mut self, items: &[&str]) -> Result<()> {
        let mut parties: Vec<Party> = Vec::new();
        for item in items {
            let party = self.party(item)?;
            if parties.iter().any(|other| other.process == party.process) {
                let message = "a process can take part only once";
                return Err(self.source.error_in(item, message));
            }
            parties.push(party);
        }
        self.automata.synchronisations.push(parties);
        Ok(())
    }

    /// `P@a`, or `P@a?`.
    fn party(&self, item: &str) -> Result<Party> {
        let Some((process, event)) = item.split_once('@') else {
            return Err(self.source.error_in(item, "expected `PROCESS@EVENT` here"));
        };
        let weak = event.ends_with('?');
        let event = event.trim_end_matches('?').trim();
        Ok(Party {
            process: self.find("process", process.trim(), self.process_names())?,
            event: self.find("event", event, self.automata.event_names())?,
            weak,
        })
    }

    /// The conditions of all attributes called `key`.
    fn conjunction(&self, declaration: &Declaration, key: &str) -> Result<Vec<Atom>> {
        let mut atoms = Vec::new();
        for text in declaration.values(key) {
            atoms.extend(parser::guard(self.scope(), self.source.span_of(text))?);
        }
        Ok(atoms)
    }

    /// The statements of all `do` attributes, in order.
    fn effect(&self, declaration: &Declaration) -> Result<Vec<Statement>> {
        let mut effect = Vec::new();
        for text in declaration.values("do") {
            effect.extend(parser::statements(self.scope(), self.source.span_of(text))?);
        }
        Ok(effect)
    }

    fn scope(&self) -> Scope<'s, '_> {
        Scope::new(self.source, &self.automata.variables)
    }

    fn process_names(&self) -> impl Iterator<Item = &str> + Clone {
        let processes = &self.automata.processes;
        processes.iter().map(|process| process.name.as_str())
    }

    fn location_names(&self, process: usize) -> impl Iterator<Item = &str> + Clone {
        let locations = &self.automata.processes[process].locations;
        locations.iter().map(|location| location.name.as_str())
    }

    fn variable_names(&self) -> impl Iterator<Item = &str> {
        self.automata.variables.keys().map(String::as_str)
    }

    /// The index of `name` among the `declared` ones. `noun` says what they name.
    fn find<'n>(
        &self,
        noun: &str,
        name: &str,
        declared: impl Iterator<Item = &'n str> + Clone,
    ) -> Result<usize> {
        if let Some(index) = declared.clone().position(|other| other == name) {
            return Ok(index);
        }
        let message = format!("the {noun} `{name}` is not declared");
        let help = did_you_mean(name, declared);
        Err(self.source.error_in(name, message).maybe_help(help))
    }

    /// Fails unless `name` is a name, and none of the `declared` ones.
    fn check_new<'n>(&self, name: &str, mut declared: impl Iterator<Item = &'n str>) -> Result<()> {
        let starts_well = name.starts_with(|c: char| c.is_alphabetic() || c == '_');
        if !starts_well || !name.chars().all(is_name_char) {
            return Err(self.source.error_in(name, "expected a name here"));
        }
        if declared.any(|other| other == name) {
            let message = format!("`{name}` is declared twice");
            return Err(self.source.error_in(name, message));
        }
        Ok(())
    }

    fn number(&self, text: &str) -> Result<i32> {
        if text.contains('.') {
            return Err(not_an_integer(self.source, text));
        }
        let message = "expected an integer of 32 bits here";
        text.parse()
            .map_err(|_| self.source.error_in(text, message))
    }

    /// The size of an array, of whose kind `taken` cells out of `limit` are in use.
    fn size(
        &self,
        declaration: &Declaration,
        text: &str,
        taken: usize,
        limit: usize,
    ) -> Result<usize> {
        let Ok(size @ 1..) = usize::try_from(self.number(text)?) else {
            return Err(self.source.error_in(text, "a size is at least 1"));
        };
        if taken + size > limit {
            let limit = grouped(limit);
            let error = Error::limit(format!("this is past the limit of {limit} such variables"));
            return Err(error.at(self.source.place(declaration.span)));
        }
        Ok(size)
    }
}

/// The names in all `labels` attributes, which list them with commas.
fn labels(declaration: &Declaration) -> Vec<String> {
    declaration
        .values("labels")
        .flat_map(|list| list.split(','))
        .map(str::trim)
        .filter(|label| !label.is_empty())
        .map(String::from)
        .collect()
}

#[cfg(feature = "cli")]
fn location_caption(declaration: &Declaration) -> Vec<String> {
    let mut caption: Vec<String> = declaration.values("invariant").map(String::from).collect();
    for flag in ["urgent", "committed"] {
        if declaration.has(flag) {
            caption.push(flag.into());
        }
    }
    caption
}

#[cfg(feature = "cli")]
fn edge_caption(declaration: &Declaration) -> Vec<String> {
    let guards = declaration.values("provided").map(String::from);
    let effects = declaration.values("do").map(with_assignment_signs);
    guards.chain(effects).collect()
}

/// `statements` with each assignment as the textbooks print it: `x := 0` for `x=0`.
#[cfg(feature = "cli")]
fn with_assignment_signs(statements: &str) -> String {
    let mut text = String::new();
    let mut rest = statements;
    while let Some((before, after)) = rest.split_once('=') {
        let ends_comparison = before.ends_with(['<', '>', '!']);
        rest = if let Some(after) = after.strip_prefix('=') {
            text += &format!("{before}==");
            after
        } else if ends_comparison {
            text += &format!("{before}=");
            after
        } else {
            text += &format!("{} := ", before.trim_end());
            after.trim_start()
        };
    }
    text + rest
}
