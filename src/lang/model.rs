//! From a `MODEL` argument to a system: picks the reader, then hides and observes.

use std::fmt;
use std::sync::Arc;

use super::foreign;
use super::options::ModelOptions;
use super::reader::{Reader, opens_as_aut};

use crate::base::limits::Budget;
use crate::base::{
    Diagnostic, Error, ErrorKind, Files, Input, Result, Source, count, did_you_mean,
};
use crate::lang::ccs::{self, Compiled, Definition, Process, Program, Project};
use crate::lang::listed::{aut, fsm, graph};
use crate::lang::timed::{Automata, tck};
use crate::lts::{Constants, Lts, label};
use crate::network::Explorer;

enum Behaviour {
    Whole(Lts),
    Growing(Box<Explorer>),
    /// Its time-abstract system is built when it is needed.
    Timed(Arc<Automata>, Budget),
}

pub(crate) struct Model {
    behaviour: Behaviour,
    options: ModelOptions,
    /// A small part, for when the next states are past a limit on their own size.
    beginning: Option<Lts>,
    pub timed: Option<Arc<Automata>>,
    /// Which process was taken, when the argument did not say.
    pub remark: Option<Remark>,
    pub constants: Constants,
    /// The processes of its file that take no parameters.
    pub starts: Vec<String>,
    /// The channels and propositions before hiding, if an option names any.
    pub alphabet: Vec<String>,
    /// Whether its file gives the states values, which are not read.
    has_state_values: bool,
}

#[derive(Clone)]
pub(crate) struct Remark {
    pub process: String,
    path: String,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{} is the last definition in {}",
            self.process, self.path
        )
    }
}

/// What a file holds, before any option applies.
enum Contents {
    Transitions(Lts),
    /// Transitions between states whose values were passed over.
    ValuedTransitions(Lts),
    Automata(Box<Automata>),
    Program(Program),
}

impl Contents {
    /// An `.aut` file is streamed; any other is read whole. `program` has the settings for CCS.
    fn read(
        input: Input,
        program: Program,
        files: &Files,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Contents> {
        let named = Reader::of_name(&input.name);
        let opening = Source::new(&input.name, input.opening());
        if named.map_or(opens_as_aut(&opening.text), |reader| reader == Reader::Aut) {
            let outcome = aut::read(input, budget, warnings);
            return outcome
                .map(Contents::Transitions)
                .map_err(|error| name_foreign(error, &opening));
        }

        let source = input.into_source()?;
        if source.text.trim().is_empty() {
            return Err(Error::input(format!("{} is empty", source.name)));
        }
        let outcome = match named.unwrap_or_else(|| Reader::of_content(&source)) {
            Reader::Aut => aut::read(
                Input::from_text(&source.name, &source.text)?,
                budget,
                warnings,
            )
            .map(Contents::Transitions),
            Reader::Fsm if fsm::has_state_values(&source) => {
                fsm::read(&source).map(Contents::ValuedTransitions)
            }
            Reader::Fsm => fsm::read(&source).map(Contents::Transitions),
            Reader::Graph => graph::read(&source)
                .inspect(|lts| warnings.extend(graph::lone_start(lts)))
                .map(Contents::Transitions),
            Reader::Tck => tck::read(source.clone(), warnings)
                .map(|network| Contents::Automata(Box::new(network))),
            Reader::Ccs => read_ccs(&source, program, files).map(Contents::Program),
        };
        outcome.map_err(|error| name_foreign(error, &source))
    }
}

fn read_ccs(source: &Source, mut program: Program, files: &Files) -> Result<Program> {
    let text = if Project::is_in(&source.text) {
        Project::parse(source)?.ccs
    } else {
        source.text.clone()
    };
    program.read(Source::new(&source.name, text), files)?;
    if program.processes.is_empty()
        && let Some(refusal) = foreign::refusal(source)
    {
        return Err(refusal);
    }
    Ok(program)
}

/// A reader's complaint about a line is of no use when the whole file is in another language.
fn name_foreign(error: Error, source: &Source) -> Error {
    if error.kind() == ErrorKind::Input {
        foreign::refusal(source).unwrap_or(error)
    } else {
        error
    }
}

/// The path, and the start if there is one. A path may hold colons too.
pub(crate) fn split_argument<'a>(argument: &'a str, files: &Files) -> (&'a str, Option<&'a str>) {
    let mut cuts = argument
        .match_indices(':')
        .map(|(at, _)| (&argument[..at], Some(&argument[at + 1..])));
    let existing = cuts
        .clone()
        .find(|(path, _)| path.is_empty() || files.exists(path));
    existing
        .or(cuts.next())
        .filter(|_| !files.exists(argument))
        .unwrap_or((argument, None))
}

impl Model {
    /// `argument` is `PATH`, `PATH:START` or `:PROCESS`.
    pub fn open(
        argument: &str,
        files: &Files,
        options: &ModelOptions,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Model> {
        let (path, start) = split_argument(argument, files);
        let mut program = Program::default();
        program.settings = options.settings()?;
        if path.is_empty() && start.is_some() {
            return Model::of_program(Arc::new(program), start, "", options, budget, warnings);
        }
        let looks_like_process = argument.ends_with(".0") || argument.contains(['+', '|']);
        let input = files.open(path).map_err(|error| {
            error.maybe_help(
                looks_like_process.then(|| format!("a process starts with a colon: ':{argument}'")),
            )
        })?;
        let contents = Contents::read(input, program, files, budget, warnings)?;
        let has_state_values = matches!(contents, Contents::ValuedTransitions(_));
        let mut lts = match contents {
            Contents::Transitions(lts) | Contents::ValuedTransitions(lts) => lts,
            Contents::Automata(_) if start.is_some() => {
                return Err(Error::input(
                    "a timed automaton starts in its initial locations, so it takes no :START",
                ));
            }
            Contents::Automata(mut network) => {
                let alphabet = network.alphabet();
                network.filter(
                    |event| options.hidden().any(|name| name == event),
                    |label| options.observes(label),
                );
                let network = Arc::new(*network);
                return Ok(Model {
                    timed: Some(network.clone()),
                    alphabet,
                    ..Model::new(Behaviour::Timed(network, budget.clone()), options)
                });
            }
            Contents::Program(program) => {
                return Model::of_program(
                    Arc::new(program),
                    start,
                    path,
                    options,
                    budget,
                    warnings,
                );
            }
        };
        if let Some(timed) = lts.labels.first_timed() {
            let warning =
                Diagnostic::warning(format!("{path} has labels with times, such as `{timed}`"));
            warnings
                .push(warning.help(
                    "munu takes the time as part of the name; timed models go in .tck files",
                ));
        }
        if let Some(limit) = options
            .max_states
            .filter(|&limit| lts.state_count() > limit)
        {
            let message = format!(
                "{path} has {}, past the limit of {limit}",
                count(lts.state_count(), "state")
            );
            return Err(Error::limit(message).help("raise --max-states to go on"));
        }
        if let Some(name) = start {
            let names = lts
                .states()
                .take(100_000)
                .map(|state| lts.state_name(state));
            let missing = || {
                Error::input(format!("{path} has no state `{name}`"))
                    .maybe_help(did_you_mean(name, names))
            };
            lts.initial = vec![lts.find_state(name).ok_or_else(missing)?];
        }
        let mut alphabet = Vec::new();
        if *options != ModelOptions::default() {
            let actions = lts
                .labels
                .ids()
                .flat_map(|id| label::parts(lts.labels.name(id)))
                .chain(lts.labels.tau_aliases());
            alphabet.extend(
                actions
                    .chain(lts.propositions.iter().map(|p| p.name.as_str()))
                    .map(|name| label::channel(name).into()),
            );
        }
        Ok(Model {
            alphabet,
            has_state_values,
            ..Model::new(Behaviour::Whole(options.apply(lts)), options)
        })
    }

    /// The warning about what its file has, and no file written from it will.
    pub fn loss_on_writing(&self) -> Option<Diagnostic> {
        let warning = Diagnostic::warning(
            "munu does not read the values of an .fsm file's states, so they are left out",
        );
        self.has_state_values
            .then(|| warning.help("keep the original file if you need them"))
    }

    fn new(behaviour: Behaviour, options: &ModelOptions) -> Model {
        Model {
            behaviour,
            options: options.clone(),
            timed: None,
            remark: None,
            constants: Constants::default(),
            beginning: None,
            starts: Vec::new(),
            alphabet: Vec::new(),
            has_state_values: false,
        }
    }

    /// The process `start` over the definitions of `program`, which came from `path`; or else its last one.
    pub fn of_program(
        program: Arc<Program>,
        start: Option<&str>,
        path: &str,
        options: &ModelOptions,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Model> {
        let empty = || match program.processes.keys().next() {
            Some(name) => Error::input(format!("every process in {path} takes parameters"))
                .help(format!("give them values, as in '{path}:{name}(0)'")),
            None => Error::input(format!("{path} defines no process"))
                .help("a definition is `Name = process;`"),
        };
        let source = Arc::new(Source::new(
            "<process>",
            start.or(program.last.as_deref()).ok_or_else(empty)?,
        ));
        let remark = (start.is_none() && program.processes.len() > 1).then(|| Remark {
            process: source.text.clone(),
            path: path.into(),
        });
        let starts = program
            .processes
            .values()
            .filter(|d| d.parameters.is_empty())
            .map(|d| d.name.text.clone())
            .collect();
        Ok(Model {
            remark,
            starts,
            ..Model::of_process(
                program.clone(),
                &program.process(&source, source.whole())?,
                options,
                budget,
                warnings,
            )?
        })
    }

    pub fn of_process(
        program: Arc<Program>,
        start: &Definition<Process>,
        options: &ModelOptions,
        budget: &Budget,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Model> {
        let Compiled {
            explorer,
            constants,
            vocabulary: alphabet,
        } = ccs::compile(program, start, budget, warnings)?;
        Ok(Model {
            constants,
            alphabet,
            ..Model::new(Behaviour::Growing(Box::new(explorer)), options)
        })
    }

    /// A part in which at least `states` have their steps, or else the whole.
    pub fn part(&mut self, states: usize) -> Result<Lts> {
        match &mut self.behaviour {
            Behaviour::Whole(lts) => Ok(lts.clone()),
            Behaviour::Timed(network, budget) => {
                self.behaviour =
                    Behaviour::Whole(self.options.apply(network.time_abstract(budget)?));
                self.whole()
            }
            Behaviour::Growing(explorer) => {
                explorer.grow(states)?;
                let lts = self.options.apply(explorer.snapshot()?);
                if lts.frontier.is_none() {
                    self.behaviour = Behaviour::Whole(lts.clone());
                }
                Ok(lts)
            }
        }
    }

    pub fn whole(&mut self) -> Result<Lts> {
        self.part(usize::MAX)
    }

    /// Asks on ever larger parts until `answer` has one. It must have one for the whole.
    pub fn on_the_fly<T>(
        &mut self,
        mut answer: impl FnMut(&Lts) -> Result<Option<T>>,
    ) -> Result<T> {
        if self.beginning.is_none() && matches!(self.behaviour, Behaviour::Growing(_)) {
            for states in [1, 4, 16, 64, 256] {
                match self.part(states) {
                    Err(limit) if limit.kind() == ErrorKind::Limit => break,
                    grown => self.beginning = Some(grown?),
                }
            }
        }
        let mut states = 1024usize;
        loop {
            let (lts, limit) = match self.part(states) {
                Err(limit) if limit.kind() == ErrorKind::Limit && self.timed.is_none() => (
                    self.part(0)
                        .ok()
                        .or(self.beginning.clone())
                        .ok_or(limit.clone())?,
                    Some(limit),
                ),
                grown => (grown?, None),
            };
            match (answer(&lts)?, limit, lts.frontier) {
                (Some(found), ..) => return Ok(found),
                (None, Some(limit), _) => return Err(limit),
                (None, None, None) => return Err(Error::bug("the whole model gave no answer")),
                (None, None, Some(frontier)) => states = frontier.first.index().saturating_mul(4),
            }
        }
    }
}
