//! Running a script, statement by statement.

use std::sync::Arc;

use super::commands::{self, Command};
use super::definitions::Definitions;
use super::questions::Call;
use super::stepper::Stepper;
use crate::base::scanner::Scanner;
use crate::base::{Result, Source, Span, count};
use crate::lang::ModelOptions;
use crate::lang::ccs::{Inputs, as_typed, check_arguments, command_arguments, name};
use crate::lts::Lts;
use crate::query::Space;
use crate::query::ask::Session;
use crate::relation::{self, Relation};

/// Hears each answer or error as it comes.
type Listener<'a> = &'a mut dyn FnMut(Result<String>);

pub(crate) struct Workbench<'a> {
    session: &'a Session,
    options: ModelOptions,
    definitions: Definitions,
    inputs: Inputs,
    stepper: Option<Stepper>,
    has_been_asked: bool,
    has_quit: bool,
}

impl<'a> Workbench<'a> {
    pub fn new(session: &'a Session, options: &ModelOptions) -> Self {
        Workbench {
            session,
            options: options.clone(),
            definitions: Definitions::default(),
            inputs: Inputs::default(),
            stepper: None,
            has_been_asked: false,
            has_quit: false,
        }
    }

    pub fn is_stepping(&self) -> bool {
        self.stepper.is_some()
    }

    /// Whether any statement was more than a definition.
    pub fn has_been_asked(&self) -> bool {
        self.has_been_asked
    }

    pub fn has_quit(&self) -> bool {
        self.has_quit
    }

    /// The words that can be completed.
    pub fn words(&self) -> Vec<String> {
        commands::names()
            .map(String::from)
            .chain(self.definitions.names().cloned())
            .collect()
    }

    /// Runs the statements in turn. An error does not stop the rest.
    pub fn run(&mut self, source: Source, hear: Listener) {
        let source = Arc::new(as_typed(source));
        let mut scanner = Scanner::new(&source, source.whole(), Some('*'));

        while !self.has_quit && scanner.skip().is_some() {
            let start = scanner.clone();
            match self.statement(&mut scanner, &source, hear) {
                Ok(answer) => hear(Ok(answer)),
                Err(mut error) => {
                    // Wherever the fault was, the next statement starts after this one's `;`.
                    scanner = start;
                    let whole = command_arguments(&mut scanner);
                    if error.diagnostic().position().is_none() {
                        error = error.at(source.place(whole));
                    }
                    hear(Err(error));
                }
            }
        }
    }

    fn statement(
        &mut self,
        scanner: &mut Scanner,
        source: &Arc<Source>,
        hear: Listener,
    ) -> Result<String> {
        if scanner.eat(";") {
            return Ok(String::new());
        }
        if self.stepper.is_some() {
            return self.step(scanner);
        }

        let program = Arc::make_mut(&mut self.definitions.program);
        program.allow_redefinition();
        if program.define(scanner, source)? {
            return Ok(String::new());
        }

        let word = name(scanner);
        scanner.skip();
        let arguments = command_arguments(scanner);
        match Command::named(word) {
            Some(Command::Input) => self.input(source, arguments, hear)?,
            Some(Command::Prop) if !is_name(source.slice(arguments)) => {
                self.definitions.define_prop(source, arguments)?;
            }
            Some(command) => return self.command(command, word, source, arguments),
            None if word.is_empty() => {
                return Err(source
                    .error(arguments, "expected a command")
                    .help("`help;` lists them"));
            }
            None => {
                let error = source.error_in(word, format!("munu has no command `{word}`"));
                return Err(error.help(commands::instead_of(word)));
            }
        }
        Ok(String::new())
    }

    /// Any word that is not for the stepper ends the stepping, and is left to be read again.
    fn step(&mut self, scanner: &mut Scanner) -> Result<String> {
        let Some(stepper) = &mut self.stepper else {
            return Ok(String::new());
        };
        let before = scanner.clone();
        let word = name(scanner);

        if let Ok(number) = word.parse() {
            stepper.take(number)?;
            return stepper.show();
        }
        if word == "back" {
            stepper.back();
            return stepper.show();
        }

        if !matches!(word, "quit" | "exit" | "q") {
            *scanner = before;
        }
        self.stepper = None;
        Ok(String::new())
    }

    fn input(&mut self, source: &Arc<Source>, arguments: Span, hear: Listener) -> Result<()> {
        let script = self.inputs.enter(&self.session.files, source, arguments)?;
        self.run(script, hear);
        self.inputs.leave();
        Ok(())
    }

    fn command(
        &mut self,
        command: Command,
        word: &str,
        source: &Arc<Source>,
        arguments: Span,
    ) -> Result<String> {
        self.has_been_asked = true;
        // These make no use of their arguments, so nothing else would notice a definition among them.
        if matches!(
            command,
            Command::Clear | Command::Quit | Command::Echo | Command::Help
        ) {
            check_arguments(source, word, arguments)?;
        }

        let given = source.slice(arguments);
        let call = Call {
            word,
            source,
            arguments,
            definitions: &self.definitions,
            options: &self.options,
            session: self.session,
        };
        match command {
            Command::Ask(question) => call.answer(question),
            Command::Print | Command::Prop => self.print(given, source),
            Command::Help => Ok(commands::help(given)),
            Command::Echo => Ok(given.trim_matches(['(', ')']).trim_matches('"').to_owned() + "\n"),
            Command::Step => self.stepper.insert(Stepper::new(call.agent()?)).show(),
            Command::Minimise => {
                let [name, agent] = call.two_arguments()?;
                let least = relation::reduce(
                    &call.open(agent)?.whole()?,
                    Relation::WeakBisim,
                    &call.budget(),
                )?;
                self.define_system(source.slice(name), &least)
            }
            Command::Clear => {
                self.definitions = Definitions::default();
                Ok(String::new())
            }
            Command::Quit => {
                self.has_quit = true;
                Ok(String::new())
            }
            Command::Input => unreachable!("a script is run by the statement that names it"),
        }
    }

    fn print(&self, wanted: &str, source: &Source) -> Result<String> {
        let text = self.definitions.print(wanted);
        if text.is_empty() && !wanted.is_empty() {
            return Err(source.error_in(wanted, format!("`{wanted}` is not defined")));
        }
        Ok(text)
    }

    /// Defines an agent for each state: `name` for the first, and `name_1` and so on for the others.
    fn define_system(&mut self, name: &str, lts: &Lts) -> Result<String> {
        // Other agents may use the user's own `N_1`, or that of an earlier `min`.
        let taken = &self.definitions.program.processes;
        let mut stem = format!("{name}_");
        while lts
            .states()
            .any(|state| taken.contains_key(&format!("{stem}{}", state.index())))
        {
            stem.push('_');
        }
        let mut names: Vec<String> = lts
            .states()
            .map(|state| format!("{stem}{}", state.index()))
            .collect();
        names[lts.initial[0].index()] = name.into();

        let mut text = String::new();
        for state in lts.states() {
            let steps = lts.transitions(state);
            let summands: Vec<_> = steps
                .map(|(action, next)| format!("{action}.{}", names[next.index()]))
                .collect();
            let body = if summands.is_empty() {
                "0".into()
            } else {
                summands.join(" + ")
            };
            text += &format!("agent {} = {body};\n", names[state.index()]);
        }

        Arc::make_mut(&mut self.definitions.program)
            .read(Source::new("<min>", text), &self.session.files)?;
        Ok(format!(
            "{name} has {}.\n",
            count(lts.state_count(), "state")
        ))
    }
}

/// Whether `text` is one name, or nothing.
fn is_name(text: &str) -> bool {
    let source = Source::new("", text);
    name(&mut Scanner::new(&source, source.whole(), None)) == text
}
