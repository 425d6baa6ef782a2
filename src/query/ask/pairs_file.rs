//! A relation as a user writes it: `s0 t0` a line, or `R = {(s0, t0), ⟨s1, t1⟩, …}`. `#` starts a
//! comment.
//!
//! A pair names a left state and then a right one. A textbook's relation is on both systems at once,
//! and may list the converses too, or pairs within one system. Each is checked as it is written.

use rustc_hash::FxHashMap;

use crate::base::typography::plain;
use crate::base::{Error, Result, Source, did_you_mean, split_outside_brackets};
use crate::lts::StateId;
use crate::relation::rules::Pair;
use crate::relation::{Side, Sides};

const OPENING_ANGLES: [char; 3] = ['⟨', '〈', '<'];
const CLOSING_ANGLES: [char; 3] = ['⟩', '〉', '>'];

/// The sides that the states of a pair may be on, other than left and right.
const OTHER_READINGS: [[Side; 2]; 3] = [
    [Side::Right, Side::Left],
    [Side::Left, Side::Left],
    [Side::Right, Side::Right],
];

pub(super) fn read(source: Source, sides: &Sides) -> Result<Vec<Pair>> {
    let source = source.into_plain(Some('#'));
    let states = States::of(sides, &source);
    let written = names(&source)?;

    // Both systems may have a name. If one pair can only be read in some way, then all are read so too.
    let mut readings = vec![[Side::Left, Side::Right]];
    for &names in &written {
        if readings
            .iter()
            .any(|&reading| states.pair(names, reading).is_some())
        {
            continue;
        }
        let mut others = OTHER_READINGS.into_iter();
        match others.find(|&reading| states.pair(names, reading).is_some()) {
            Some(reading) => readings.push(reading),
            None => return Err(states.unknown(names)),
        }
    }

    let mut pairs = Vec::new();
    for &names in &written {
        for &reading in &readings {
            pairs.extend(states.pair(names, reading));
        }
    }
    Ok(pairs)
}

/// The two names of each pair, as slices of `source`.
fn names(source: &Source) -> Result<Vec<[&str; 2]>> {
    let mut pairs = Vec::new();
    for line in source.text.lines() {
        let line = without_set_notation(line);
        for names in written_pairs(line) {
            let [first, second] = names[..] else {
                return Err(source
                    .error_in(line, "expected pairs here")
                    .help("write `s0 t0`, `(s0, t0)` or `<s0, t0>`"));
            };
            pairs.push([first, second]);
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
        && (rest.trim().is_empty() || rest.trim().ends_with([')', ',', '⟩', '〉', '>']))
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
    if let Some(pairs) = items.chunks(2).map(angled_pair).collect() {
        return pairs;
    }
    match items[..] {
        [both] => vec![both.split_whitespace().collect()],
        _ => vec![items],
    }
}

/// The names in `⟨s` and `t⟩`, which a comma has parted.
fn angled_pair<'s>(halves: &[&'s str]) -> Option<Vec<&'s str>> {
    let [first, second] = halves else {
        return None;
    };
    Some(vec![
        first.strip_prefix(OPENING_ANGLES)?.trim(),
        second.strip_suffix(CLOSING_ANGLES)?.trim(),
    ])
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

    fn find(&self, side: Side, name: &str) -> Option<StateId> {
        self.by_name.get(&(side, key(name))).copied()
    }

    /// The states with these names on these sides.
    fn pair(&self, names: [&str; 2], sides: [Side; 2]) -> Option<Pair> {
        Some([
            self.find(sides[0], names[0])?,
            self.find(sides[1], names[1])?,
        ])
    }

    /// The error for a pair in which a name, a slice of the source, is on neither side.
    fn unknown(&self, [first, second]: [&str; 2]) -> Error {
        let (side, name) = if self.find(Side::Left, first).is_some() {
            (Side::Right, second)
        } else if self.find(Side::Right, first).is_some() {
            (Side::Left, second)
        } else {
            (Side::Left, first)
        };

        let lts = &self.sides.lts;
        let own = lts
            .states()
            .filter(|&state| self.sides.side_of(state) == side);
        let help = did_you_mean(name, own.map(|state| lts.state_name(state)));
        let error = self
            .source
            .error_in(name, format!("the {side} has no state `{name}`"));
        error.maybe_help(help)
    }
}

/// Names are matched without their blanks, since a process term can be spaced in many ways.
fn key(name: &str) -> String {
    plain(name)
        .trim()
        .trim_matches('"')
        .replace(char::is_whitespace, "")
}
