//! mCRL2's `.fsm` format: parameters, states, transitions and the initial state, between lines
//! `---`.
//!
//! States are numbered from 1. The values of their parameters are passed over.

use super::quoting::{SECOND_LABEL, has_second_label};
use super::refusals::{PROBABILISTIC, check_size};
use crate::base::{Error, Result, Source};
use crate::lts::{AdjacencyBuilder, Labels, Lts, Names, StateId, Step};

const DIVIDER: &str = "---";
const TRANSITION_HELP: &str = "a transition is `FROM TO \"LABEL\"`";

pub(crate) fn read(source: &Source) -> Result<Lts> {
    let mut reader = Reader {
        source,
        section: Section::Parameters,
        labels: Labels::default(),
        steps: AdjacencyBuilder::default(),
        listed_states: 0,
        highest: StateId(0),
        initial: None,
    };
    for line in lines(source) {
        reader.line(line)?;
    }
    reader.finish()
}

/// Whether the states of this file, which [`read`] accepts, carry values.
///
/// A parameter with no listed values and only zeros in its column is there just to count the
/// states.
pub(crate) fn has_state_values(source: &Source) -> bool {
    let mut lines = lines(source);

    let mut lists_values = false;
    for parameter in lines.by_ref().take_while(|&line| line != DIVIDER) {
        lists_values |= parameter.ends_with('"');
    }

    let states = lines.take_while(|&line| line != DIVIDER);
    let mut values = states.flat_map(str::split_whitespace);
    values.any(|value| lists_values || value != "0")
}

/// The lines that are not blank, trimmed.
fn lines(source: &Source) -> impl Iterator<Item = &str> {
    let lines = source.text.lines().map(str::trim);
    lines.filter(|line| !line.is_empty())
}

/// The parts of a file, in their order. The last may be left out.
#[derive(Clone, Copy)]
enum Section {
    Parameters,
    States,
    Transitions,
    InitialState,
}

/// What the lines so far add up to.
struct Reader<'s> {
    source: &'s Source,
    section: Section,
    labels: Labels,
    steps: AdjacencyBuilder,
    /// The lines in the section of states.
    listed_states: usize,
    /// The highest state in any transition.
    highest: StateId,
    initial: Option<StateId>,
}

impl Reader<'_> {
    fn line(&mut self, line: &str) -> Result<()> {
        if line == DIVIDER {
            return self.next_section(line);
        }
        match self.section {
            Section::Parameters => self.parameter(line),
            Section::States => self.state_values(line),
            Section::Transitions => self.transition(line),
            Section::InitialState => self.initial_state(line),
        }
    }

    fn next_section(&mut self, divider: &str) -> Result<()> {
        self.section = match self.section {
            Section::Parameters => Section::States,
            Section::States => Section::Transitions,
            Section::Transitions => Section::InitialState,
            Section::InitialState => {
                let message = "an .fsm file has at most three lines `---`";
                return Err(self.source.error_in(divider, message));
            }
        };
        Ok(())
    }

    fn parameter(&self, line: &str) -> Result<()> {
        if !line.contains('(') {
            let error = self.source.error_in(line, "expected a parameter or `---`");
            return Err(error.help("a parameter is `name(2) Bool \"false\" \"true\"`"));
        }
        Ok(())
    }

    fn state_values(&mut self, line: &str) -> Result<()> {
        let mut values = line.split_whitespace();
        if values.any(|value| value.parse::<i64>().is_err()) {
            let message = "expected the numbers of a state's values, or `---`";
            return Err(self.source.error_in(line, message));
        }
        self.listed_states += 1;
        Ok(())
    }

    fn transition(&mut self, line: &str) -> Result<()> {
        let Some(fields) = Fields::of(line) else {
            let error = self.source.error_in(line, "expected a transition");
            return Err(error.help(TRANSITION_HELP));
        };
        if has_second_label(fields.label.as_bytes()) {
            let error = self.source.error_in(line, SECOND_LABEL);
            return Err(error.help(TRANSITION_HELP));
        }

        let from = self.state(fields.from)?;
        let to = self.state(fields.to)?;
        let label = self.labels.intern(fields.label);
        self.steps.push(from, Step::new(label, to));
        self.highest = self.highest.max(from).max(to);
        Ok(())
    }

    fn initial_state(&mut self, line: &str) -> Result<()> {
        if self.initial.is_some() {
            let message = "an .fsm file has only one initial state";
            return Err(self.source.error_in(line, message));
        }
        self.initial = Some(self.state(line)?);
        Ok(())
    }

    /// The state that has the number `text` in the file.
    fn state(&self, text: &str) -> Result<StateId> {
        let source = self.source;
        match text.parse::<u32>() {
            Ok(0) => {
                let error = source.error_in(text, "there is no state 0");
                Err(error.help("an .fsm file numbers its states from 1"))
            }
            Ok(number) => Ok(StateId(number - 1)),
            Err(_) if text.starts_with('[') => Err(source.error_in(text, PROBABILISTIC)),
            Err(_) => Err(source.error_in(text, "expected the number of a state")),
        }
    }

    fn finish(self) -> Result<Lts> {
        let name = &self.source.name;
        if matches!(self.section, Section::Parameters | Section::States) {
            let error = Error::input(format!("{name} ends before its transitions"));
            return Err(error.help("they follow the second line `---`"));
        }

        // A state's own line accounts for it as well as a transition does.
        let initial = self.initial.unwrap_or_default();
        let numbered = u64::from(self.highest.max(initial).0) + 1;
        let mentions = self.steps.step_count() + self.listed_states;
        let states = check_size(name, numbered, mentions)?.max(self.listed_states);

        let mut lts = Lts::new(self.labels, self.steps.finish(states), vec![initial]);
        lts.names = Names::Numbers(1);
        Ok(lts)
    }
}

/// The parts of a line `FROM TO "LABEL"`.
struct Fields<'s> {
    from: &'s str,
    to: &'s str,
    label: &'s str,
}

impl<'s> Fields<'s> {
    fn of(line: &'s str) -> Option<Self> {
        let (states, rest) = line.split_once('"')?;
        let (from, to) = states.trim().split_once(char::is_whitespace)?;
        let label = rest.strip_suffix('"')?;
        if label.is_empty() {
            return None;
        }
        Some(Fields {
            from,
            to: to.trim(),
            label,
        })
    }
}
