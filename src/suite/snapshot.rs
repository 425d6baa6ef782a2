//! The file in which a suite's results are recorded.
//!
//! After the version, each entry is `> COMMAND`, its verdicts one a line, and its formula indented by two.

use crate::base::{Error, Result, Source};
use crate::relation::Side;

const HEADER: &str = "munu snapshot";
const FORMAT: u32 = 1;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Entry {
    pub command: String,
    /// Whether each property or relation holds, with its name.
    pub verdicts: Vec<(bool, String)>,
    /// The side on which a distinguishing formula holds.
    pub holds_in: Option<Side>,
    pub formula: String,
}

/// How a verdict is written.
pub(super) fn word(holds: bool) -> &'static str {
    if holds { "holds" } else { "fails" }
}

/// A property's name as it reads back: on one line, with no blank at its end.
pub(super) fn storable(name: &str) -> String {
    name.replace(['\n', '\r'], " ").trim_end().into()
}

pub(super) fn print(entries: &[Entry]) -> String {
    let mut text = format!("{HEADER} {FORMAT}\n");
    for Entry {
        command,
        verdicts,
        holds_in,
        formula,
    } in entries
    {
        text += &format!("\n> {command}\n");
        for (holds, name) in verdicts {
            text += &format!("{} {name}\n", word(*holds));
        }
        text.extend(holds_in.map(|side| format!("only {side}\n")));
        text.extend(formula.lines().map(|line| format!("  {line}\n")));
    }
    text
}

pub(super) fn parse(source: &Source) -> Result<Vec<Entry>> {
    let mut lines = source
        .text
        .lines()
        .map(str::trim_end)
        .filter(|line| !line.is_empty());
    let first = lines.next().unwrap_or(&source.text);
    match first
        .trim()
        .strip_prefix(HEADER)
        .and_then(|number| number.trim().parse::<u32>().ok())
    {
        Some(FORMAT) => {}
        Some(format) => {
            let message = format!(
                "{} is a snapshot of format {format}; this munu reads format {FORMAT}",
                source.name
            );
            return Err(Error::input(message).help("use a newer munu"));
        }
        None => {
            return Err(source
                .error_in(first, "this is not a munu snapshot")
                .help("delete it, and run `munu test --update`"));
        }
    }
    let mut entries: Vec<Entry> = Vec::new();
    for line in lines {
        match (
            line.split_once(' ').unwrap_or((line, "")),
            entries.last_mut(),
        ) {
            ((">", command), _) => entries.push(Entry {
                command: command.into(),
                ..Entry::default()
            }),
            ((verdict @ ("holds" | "fails"), name), Some(entry)) => {
                entry.verdicts.push((verdict == "holds", name.into()))
            }
            (("only", "left"), Some(entry)) => entry.holds_in = Some(Side::Left),
            (("only", "right"), Some(entry)) => entry.holds_in = Some(Side::Right),
            (("", formula), Some(entry)) => entry.formula += &format!("{}\n", formula.trim_start()),
            _ => {
                return Err(source
                    .error_in(line, "this line is no part of a snapshot")
                    .help("mend it, or delete the file and use --update"));
            }
        }
    }
    Ok(entries)
}
