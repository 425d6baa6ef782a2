//! mCRL2's `.fsm` format: parameters, states, transitions and the initial state, between lines `---`.
//!
//! States are numbered from 1. The values of their parameters are passed over.

use super::quoting::{SECOND_LABEL, has_second_label};
use super::{PROBABILISTIC, check_size};
use crate::base::{Error, Result, Source};
use crate::lts::{AdjacencyBuilder, Labels, Lts, Names, StateId, Step};

/// Whether the states of this file, which [`read`] accepts, carry values.
///
/// A parameter with no listed values and only zeros in its column is there just to count the states.
pub(crate) fn has_state_values(source: &Source) -> bool {
    let mut lines = source
        .text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty());
    let parameters: Vec<&str> = lines.by_ref().take_while(|&line| line != "---").collect();
    let lists_values = parameters.iter().any(|parameter| parameter.ends_with('"'));

    let mut values = lines
        .take_while(|&line| line != "---")
        .flat_map(str::split_whitespace);
    values.any(|value| lists_values || value != "0")
}

pub(crate) fn read(source: &Source) -> Result<Lts> {
    let (mut labels, mut steps) = (Labels::default(), AdjacencyBuilder::default());
    let (mut section, mut listed, mut highest, mut initial) = (0, 0, StateId(0), None);
    for line in source
        .text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
    {
        match (line, section) {
            ("---", 3) => {
                return Err(source.error_in(line, "an .fsm file has at most three lines `---`"));
            }
            ("---", _) => section += 1,
            (_, 0) if line.contains('(') => {}
            (_, 0) => {
                let error = source.error_in(line, "expected a parameter or `---`");
                return Err(error.help("a parameter is `name(2) Bool \"false\" \"true\"`"));
            }
            (_, 1)
                if line
                    .split_whitespace()
                    .all(|value| value.parse::<i64>().is_ok()) =>
            {
                listed += 1
            }
            (_, 1) => {
                return Err(
                    source.error_in(line, "expected the numbers of a state's values, or `---`")
                );
            }
            (_, 2) => {
                let (from, label, to) = transition(source, line)?;
                steps.push(from, Step::new(labels.intern(label), to));
                highest = highest.max(from).max(to);
            }
            _ if initial.is_none() => initial = Some(state(source, line)?),
            _ => return Err(source.error_in(line, "an .fsm file has only one initial state")),
        }
    }
    if section < 2 {
        let error = Error::input(format!("{} ends before its transitions", source.name));
        return Err(error.help("they follow the second line `---`"));
    }
    let initial = initial.unwrap_or_default();
    let states = check_size(
        &source.name,
        u64::from(highest.max(initial).0) + 1,
        steps.step_count() + listed,
    )?;
    let mut lts = Lts::new(labels, steps.finish(states.max(listed)), vec![initial]);
    lts.names = Names::Numbers(1);
    Ok(lts)
}

fn transition<'s>(source: &Source, line: &'s str) -> Result<(StateId, &'s str, StateId)> {
    let parts = line.split_once('"').and_then(|(states, label)| {
        Some((
            states.trim().split_once(char::is_whitespace)?,
            label.strip_suffix('"').filter(|l| !l.is_empty())?,
        ))
    });
    let Some(((from, to), label)) = parts else {
        return Err(source
            .error_in(line, "expected a transition")
            .help("a transition is `FROM TO \"LABEL\"`"));
    };
    if has_second_label(label.as_bytes()) {
        return Err(source
            .error_in(line, SECOND_LABEL)
            .help("a transition is `FROM TO \"LABEL\"`"));
    }
    Ok((state(source, from)?, label, state(source, to.trim())?))
}

fn state(source: &Source, text: &str) -> Result<StateId> {
    match text.parse::<u32>() {
        Ok(0) => Err(source
            .error_in(text, "there is no state 0")
            .help("an .fsm file numbers its states from 1")),
        Ok(number) => Ok(StateId(number - 1)),
        Err(_) if text.starts_with('[') => Err(source.error_in(text, PROBABILISTIC)),
        Err(_) => Err(source.error_in(text, "expected the number of a state")),
    }
}
