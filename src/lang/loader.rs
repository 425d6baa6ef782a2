//! From a model's name or text to a [`Model`]: picks the reader, the start and the constants.

use std::sync::Arc;

use super::ccs::{self, Definition, Process, Program, Project};
use super::foreign;
use super::listed::{aut, dot, fsm, graph};
use super::mcrl2;
use super::model::{Behaviour, Facts, Model, Remark};
use super::options::ModelOptions;
use super::reader::{Reader, extension, opens_as_aut};
use super::timed::{Automata, tck};
use crate::base::limits::Budget;
use crate::base::typography::plain;
use crate::base::{
    Diagnostic, Error, ErrorKind, Files, Input, Result, Setting, Source, count, did_you_mean,
};
use crate::lts::{Lts, StateId, label};

/// A list with no more transitions is also kept as it was read, so that a run can name what is hidden.
const KEPT_UNHIDDEN: usize = 5_000_000;

/// So many states' names are searched for one that is like a misspelt start.
const SUGGESTED_STATES: usize = 100_000;

/// All that reading a model depends on, and where its warnings go.
pub(crate) struct Loader<'a> {
    pub files: &'a Files,
    pub options: &'a ModelOptions,
    pub budget: &'a Budget,
    pub warnings: &'a mut Vec<Diagnostic>,
}

/// What a file holds, before any option applies.
enum Contents {
    Transitions(Lts),
    /// Transitions between states whose values were passed over.
    ValuedTransitions(Lts),
    Automata(Box<Automata>),
    Program(Program),
    /// It is read once its start is known.
    Specification(Source),
}

impl Loader<'_> {
    /// `argument` is `PATH`, `PATH:START` or `:PROCESS`.
    pub fn argument(&mut self, argument: &str) -> Result<Model> {
        let (path, start) = split_argument(argument, self.files);
        let program = self.empty_program()?;
        if path.is_empty() && start.is_some() {
            return self.program(Arc::new(program), start, "");
        }

        let input = self.files.open(path).map_err(|error| {
            if argument.ends_with(".0") || argument.contains(['+', '|']) {
                return error.help(format!("a process starts with a colon: ':{argument}'"));
            }
            error
        })?;
        self.input(input, path, start)
    }

    /// The model in `input`, which messages call `path`.
    pub fn input(&mut self, input: Input, path: &str, start: Option<&str>) -> Result<Model> {
        match self.contents(input)? {
            Contents::Transitions(lts) => self.listed(lts, path, start),
            Contents::ValuedTransitions(lts) => {
                let mut model = self.listed(lts, path, start)?;
                model.facts.loss_on_writing = Some(loss_of_state_values());
                Ok(model)
            }
            Contents::Automata(automata) => self.timed(automata, start),
            Contents::Specification(source) => self.specification(source, start),
            Contents::Program(program) => self.program(Arc::new(program), start, path),
        }
    }

    /// An `.aut` file is streamed; any other is read whole.
    fn contents(&mut self, input: Input) -> Result<Contents> {
        let named = Reader::of_name(&input.name);
        let opening = Source::new(&input.name, input.opening());
        let is_aut = match named {
            Some(reader) => reader == Reader::Aut,
            None => opens_as_aut(&opening.text),
        };
        if is_aut {
            let lts = aut::read(input, self.budget, self.warnings);
            let lts = lts.map_err(|error| name_foreign(error, &opening))?;
            return Ok(Contents::Transitions(lts));
        }

        let source = input.into_source()?;
        if source.text.trim().is_empty() {
            return Err(Error::input(format!("{} is empty", source.name)));
        }
        let reader = named.unwrap_or_else(|| Reader::of_content(&source));
        match self.read(reader, &source) {
            // Its opening may look like CCS, so it is told from that only once CCS has failed.
            Err(_) if named.is_none() && foreign::looks_like_mcrl2(&source) => {
                Ok(Contents::Specification(source))
            }
            // A file of that name may hold any model, but if it holds none, DOT says what is wrong.
            Err(_)
                if reader != Reader::Dot && matches!(&*extension(&source.name), "dot" | "gv") =>
            {
                self.read(Reader::Dot, &source)
                    .map_err(|error| name_foreign(error, &source))
            }
            outcome if reader == Reader::Dot => outcome,
            outcome => outcome.map_err(|error| name_foreign(error, &source)),
        }
    }

    fn read(&mut self, reader: Reader, source: &Source) -> Result<Contents> {
        match reader {
            Reader::Aut => {
                let input = Input::from_text(&source.name, &source.text)?;
                Ok(Contents::Transitions(aut::read(
                    input,
                    self.budget,
                    self.warnings,
                )?))
            }
            Reader::Fsm if fsm::has_state_values(source) => {
                Ok(Contents::ValuedTransitions(fsm::read(source)?))
            }
            Reader::Fsm => Ok(Contents::Transitions(fsm::read(source)?)),
            Reader::Graph => {
                let lts = graph::read(&source.clone().into_plain(Some('#')))?;
                self.warnings.extend(graph::lone_start(&lts));
                Ok(Contents::Transitions(lts))
            }
            Reader::Dot => {
                let source = source.clone().into_plain(None);
                Ok(Contents::Transitions(dot::read(
                    &source,
                    self.budget,
                    self.warnings,
                )?))
            }
            Reader::Tck => {
                let automata = tck::read(source.clone().into_plain(Some('#')), self.warnings)?;
                Ok(Contents::Automata(Box::new(automata)))
            }
            Reader::Mcrl2 => Ok(Contents::Specification(source.clone())),
            Reader::Ccs => Ok(Contents::Program(self.read_ccs(source)?)),
        }
    }

    /// No definitions yet, but the values that the options give to constants.
    fn empty_program(&self) -> Result<Program> {
        let mut program = Program::default();
        program.settings = self.options.settings()?;
        Ok(program)
    }

    fn read_ccs(&self, source: &Source) -> Result<Program> {
        let text = if Project::is_in(&source.text) {
            Project::parse(source)?.ccs
        } else {
            source.text.clone()
        };

        let mut program = self.empty_program()?;
        program.read(Source::new(&source.name, text), self.files)?;
        if program.processes.is_empty()
            && let Some(refusal) = foreign::refusal(source)
        {
            return Err(refusal);
        }
        Ok(program)
    }

    /// A system whose transitions are all known.
    pub fn listed(&mut self, mut lts: Lts, path: &str, start: Option<&str>) -> Result<Model> {
        if let Some(timed) = lts.labels.first_timed() {
            let message = format!("{path} has labels with times, such as `{timed}`");
            let help = "munu takes the time as part of the name; timed models go in .tck files";
            self.warnings.push(Diagnostic::warning(message).help(help));
        }
        if let Some(limit) = self.options.max_states
            && lts.state_count() > limit
        {
            let states = count(lts.state_count(), "state");
            let error = Error::limit(format!("{path} has {states}, past the limit of {limit}"));
            return Err(error.help(format!("raise {} to go on", Setting::MaxStates)));
        }

        if let Some(name) = start {
            lts.initial = vec![find_start(&lts, path, name)?];
        }
        let mut facts = Facts::default();
        if *self.options != ModelOptions::default() {
            facts.vocabulary = vocabulary(&lts);
        }
        if self.options.hidden().next().is_some() && lts.transition_count() <= KEPT_UNHIDDEN {
            lts.before_hiding = Some(Arc::new(lts.clone()));
        }
        Ok(Model {
            behaviour: Behaviour::Listed(self.options.apply(lts)),
            facts,
        })
    }

    fn timed(&self, mut automata: Box<Automata>, start: Option<&str>) -> Result<Model> {
        if start.is_some() {
            return Err(Error::input(
                "a timed automaton starts in its initial locations, so it takes no :START",
            ));
        }

        let facts = Facts {
            vocabulary: automata.alphabet(),
            ..Facts::default()
        };
        automata.filter(
            |event| self.options.hidden().any(|name| name == event),
            |label| self.options.observes(label),
        );
        Ok(Model {
            behaviour: Behaviour::Timed(automata),
            facts,
        })
    }

    fn specification(&mut self, source: Source, start: Option<&str>) -> Result<Model> {
        let read = mcrl2::read(
            source,
            start,
            &self.options.settings()?,
            self.budget,
            self.warnings,
        )?;
        Ok(Model {
            behaviour: Behaviour::Network(read.exploration, read.blueprint),
            facts: Facts {
                settable: read.constants,
                starts: read.starts,
                vocabulary: read.vocabulary,
                ..Facts::default()
            },
        })
    }

    /// The process `start` over the definitions of `program`, which came from `path`; or else
    /// its last one.
    pub fn program(
        &mut self,
        program: Arc<Program>,
        start: Option<&str>,
        path: &str,
    ) -> Result<Model> {
        let Some(text) = start.or(program.last.as_deref()) else {
            return Err(nothing_to_start(&program, path));
        };
        let source = Arc::new(ccs::as_typed(Source::new("<process>", text)));
        let process = program.process(&source, source.whole())?;
        let mut model = self.process(program.clone(), &process)?;

        if start.is_none() && program.processes.len() > 1 {
            model.facts.remark = Some(Remark {
                process: text.into(),
                path: path.into(),
            });
        }
        for definition in program.processes.values() {
            if definition.parameters.is_empty() {
                model.facts.starts.push(definition.name.text.clone());
            }
        }
        Ok(model)
    }

    /// A process that has been parsed, over the definitions of `program`.
    pub fn process(&mut self, program: Arc<Program>, start: &Definition<Process>) -> Result<Model> {
        let compiled = ccs::compile(program, start, self.budget, self.warnings)?;
        Ok(Model {
            behaviour: Behaviour::Network(Box::new(compiled.explorer), compiled.blueprint),
            facts: Facts {
                settable: compiled.constants.keys().cloned().collect(),
                constants: compiled.constants,
                vocabulary: compiled.vocabulary,
                ..Facts::default()
            },
        })
    }
}

/// The path, and the start if there is one. A path may hold colons too, so the files decide.
pub(crate) fn split_argument<'a>(argument: &'a str, files: &Files) -> (&'a str, Option<&'a str>) {
    if files.exists(argument) {
        return (argument, None);
    }
    for (colon, _) in argument.match_indices(':') {
        let path = &argument[..colon];
        if path.is_empty() || files.exists(path) {
            return (path, Some(&argument[colon + 1..]));
        }
    }
    match argument.split_once(':') {
        Some((path, start)) => (path, Some(start)),
        None => (argument, None),
    }
}

/// A reader's complaint about a line is of no use when the whole file is in another language.
fn name_foreign(error: Error, source: &Source) -> Error {
    if error.kind() != ErrorKind::Input {
        return error;
    }
    foreign::refusal(source).unwrap_or(error)
}

fn loss_of_state_values() -> Diagnostic {
    let message = "munu does not read the values of an .fsm file's states, so they are left out";
    Diagnostic::warning(message).help("keep the original file if you need them")
}

fn find_start(lts: &Lts, path: &str, name: &str) -> Result<StateId> {
    if let Some(state) = lts
        .find_state(name)
        .or_else(|| lts.find_state(&plain(name)))
    {
        return Ok(state);
    }
    let names = lts
        .states()
        .take(SUGGESTED_STATES)
        .map(|state| lts.state_name(state));
    let error = Error::input(format!("{path} has no state `{name}`"));
    Err(error.maybe_help(did_you_mean(name, names)))
}

fn nothing_to_start(program: &Program, path: &str) -> Error {
    match program.processes.keys().next() {
        Some(name) => Error::input(format!("every process in {path} takes parameters"))
            .help(format!("give them values, as in '{path}:{name}(0)'")),
        None => Error::input(format!("{path} defines no process"))
            .help("a definition is `Name = process;`"),
    }
}

/// The channels of its actions, and its propositions without their arguments.
fn vocabulary(lts: &Lts) -> Vec<String> {
    let mut names = Vec::new();
    for id in lts.labels.ids() {
        names.extend(label::parts(lts.labels.name(id)));
    }
    names.extend(lts.labels.tau_aliases());
    for proposition in &lts.propositions {
        names.push(&proposition.name);
    }
    names
        .into_iter()
        .map(|name| label::channel(name).into())
        .collect()
}
