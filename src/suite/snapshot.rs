//! The file in which a suite's results are recorded.
//!
//! After the version, each entry is `> COMMAND`, its verdicts one a line, and its formula indented
//! by two.

use crate::base::{Error, Result, Setting, Source};
use crate::print::layout::holds_or_fails;
use crate::relation::Side;

const HEADER: &str = "munu snapshot";
const FORMAT: u32 = 1;

/// The record of one line.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Entry {
    pub command: String,
    pub verdicts: Vec<Recorded>,
    /// The side on which a distinguishing formula holds.
    pub holds_in: Option<Side>,
    pub formula: String,
}

/// The verdict of a property or a relation.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Recorded {
    pub name: String,
    pub holds: bool,
}

impl Recorded {
    /// The name is kept as it will read back: on one line, with no blank at its end.
    pub fn new(name: &str, holds: bool) -> Recorded {
        Recorded {
            name: name.replace(['\n', '\r'], " ").trim_end().into(),
            holds,
        }
    }
}

pub(super) fn print(entries: &[Entry]) -> String {
    let mut text = format!("{HEADER} {FORMAT}\n");
    for entry in entries {
        text += &format!("\n> {}\n", entry.command);
        for verdict in &entry.verdicts {
            text += &format!("{} {}\n", holds_or_fails(verdict.holds), verdict.name);
        }
        if let Some(side) = entry.holds_in {
            text += &format!("only {side}\n");
        }
        for line in entry.formula.lines() {
            text += &format!("  {line}\n");
        }
    }
    text
}

pub(super) fn parse(source: &Source) -> Result<Vec<Entry>> {
    let mut lines = source
        .text
        .lines()
        .map(str::trim_end)
        .filter(|line| !line.is_empty());
    check_header(lines.next().unwrap_or(&source.text), source)?;

    let mut entries: Vec<Entry> = Vec::new();
    for line in lines {
        let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
        match (first, rest, entries.last_mut()) {
            (">", command, _) => entries.push(Entry {
                command: command.into(),
                ..Entry::default()
            }),
            ("holds" | "fails", name, Some(entry)) => {
                entry.verdicts.push(Recorded {
                    name: name.into(),
                    holds: first == "holds",
                });
            }
            ("only", "left", Some(entry)) => entry.holds_in = Some(Side::Left),
            ("only", "right", Some(entry)) => entry.holds_in = Some(Side::Right),
            ("", formula, Some(entry)) => entry.formula += &format!("{}\n", formula.trim_start()),
            _ => {
                let error = source.error_in(line, "this line is no part of a snapshot");
                return Err(error.help(format!(
                    "mend it, or delete the file and use {}",
                    Setting::Update
                )));
            }
        }
    }
    Ok(entries)
}

fn check_header(line: &str, source: &Source) -> Result<()> {
    let number = line.trim().strip_prefix(HEADER);
    match number.and_then(|number| number.trim().parse::<u32>().ok()) {
        Some(FORMAT) => Ok(()),
        Some(format) => {
            let name = &source.name;
            let message =
                format!("{name} is a snapshot of format {format}; this munu reads format {FORMAT}");
            Err(Error::input(message).help("use a newer munu"))
        }
        None => {
            let error = source.error_in(line, "this is not a munu snapshot");
            Err(error.help(format!(
                "delete it, and run `munu test {}`",
                Setting::Update
            )))
        }
    }
}
