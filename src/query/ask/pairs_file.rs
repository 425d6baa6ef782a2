//! A relation as a user writes it: `s0 t0` a line, or `R = {(s0, t0), …}`. `#` starts a comment.

use rustc_hash::FxHashMap;

use crate::base::{Result, Source, did_you_mean, split_outside_brackets};
use crate::lts::StateId;
use crate::relation::rules::Pair;
use crate::relation::{Side, Sides};

pub(super) fn read(source: &Source, sides: &Sides) -> Result<Vec<Pair>> {
    let states = States::of(sides, source);

    let mut pairs = Vec::new();
    for line in source.text.lines() {
        let line = without_set_notation(line);
        for names in written_pairs(line) {
            let [left, right] = names[..] else {
                return Err(source
                    .error_in(line, "expected pairs here")
                    .help("write `s0 t0` or `(s0, t0)`"));
            };
            pairs.push([
                states.find(Side::Left, left)?,
                states.find(Side::Right, right)?,
            ]);
        }
    }
    Ok(pairs)
}

/// The line without its comment, its `R = {` and its `}`.
fn without_set_notation(line: &str) -> &str {
    let mut line = line.split('#').next().unwrap_or(line).trim();
    if let Some((_, set)) = line.split_once('=')
        && set.trim_start().starts_with('{')
    {
        line = set.trim();
    }
    line = line.strip_prefix('{').unwrap_or(line);

    // Any other closing brace is the end of a state's name.
    if let Some(rest) = line.strip_suffix('}')
        && (rest.trim().is_empty() || rest.trim().ends_with([')', ',']))
    {
        line = rest;
    }
    line.trim()
}

/// The names in each pair of a line. A faulty pair has more or fewer than two.
fn written_pairs(line: &str) -> Vec<Vec<&str>> {
    let items: Vec<&str> = split_outside_brackets(line, ',')
        .filter(|item| !item.is_empty())
        .collect();

    if items
        .iter()
        .all(|item| item.starts_with('(') && item.ends_with(')'))
    {
        let insides = items.iter().map(|item| &item[1..item.len() - 1]);
        return insides
            .map(|inside| split_outside_brackets(inside, ',').collect())
            .collect();
    }
    match items[..] {
        [both] => vec![both.split_whitespace().collect()],
        _ => vec![items],
    }
}

/// The states of both sides, by their names.
struct States<'a> {
    sides: &'a Sides,
    source: &'a Source,
    by_name: FxHashMap<(Side, String), StateId>,
}

impl<'a> States<'a> {
    fn of(sides: &'a Sides, source: &'a Source) -> Self {
        let mut by_name = FxHashMap::default();
        for state in sides.lts.states() {
            let name = key(&sides.lts.state_name(state));
            by_name.entry((sides.side_of(state), name)).or_insert(state);
        }
        States {
            sides,
            source,
            by_name,
        }
    }

    /// `name` is a slice of the source.
    fn find(&self, side: Side, name: &str) -> Result<StateId> {
        if let Some(&state) = self.by_name.get(&(side, key(name))) {
            return Ok(state);
        }

        let lts = &self.sides.lts;
        let own = lts
            .states()
            .filter(|&state| self.sides.side_of(state) == side);
        let help = did_you_mean(name, own.map(|state| lts.state_name(state)));
        let error = self
            .source
            .error_in(name, format!("the {side} has no state `{name}`"));
        Err(error.maybe_help(help))
    }
}

/// Names are matched without their blanks, since a process term can be spaced in many ways.
fn key(name: &str) -> String {
    name.trim()
        .trim_matches('"')
        .replace(char::is_whitespace, "")
}
