//! The commands, from arguments to reports. The terminal, the suites and the browser all go through here.

pub(crate) mod args;
pub(crate) mod check;
pub(crate) mod compare;
mod convert;
mod pairs;
pub(crate) mod play;
mod session;
mod specification;
mod timed;
pub(crate) mod traces;
mod verdict;
mod verify;

use anstyle::{AnsiColor, Style};
use clap::{Command, FromArgMatches, Subcommand};

pub(crate) use args::Query;
pub(crate) use session::Session;
pub(crate) use specification::Specification;
pub(crate) use verdict::Verdict;

use crate::base::{Diagnostic, Error, ErrorKind, Result, count};

/// The exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Yes,
    No,
    BadInput,
    Limit,
}

impl Status {
    pub fn of(holds: bool) -> Status {
        if holds { Status::Yes } else { Status::No }
    }

    pub fn of_error(error: &Error) -> Status {
        if error.kind() == ErrorKind::Limit {
            Status::Limit
        } else {
            Status::BadInput
        }
    }
}

pub(crate) struct Report {
    pub status: Status,
    /// With colours, which the front end strips where they are not wanted.
    pub text: String,
    pub json: serde_json::Value,
}

/// What `--strict` asks: fails if there is any warning.
pub(crate) fn strictly(warnings: &[Diagnostic]) -> Result<()> {
    let Some(first) = warnings.first() else {
        return Ok(());
    };
    let message = format!("--strict refuses {}", count(warnings.len(), "warning"));
    Err(Error::input(message).help(first.message()))
}

/// `text` in the colour of a yes or a no.
pub(crate) fn painted(holds: bool, text: &str) -> String {
    let style = Style::new().bold().fg_color(Some(
        if holds {
            AnsiColor::Green
        } else {
            AnsiColor::Red
        }
        .into(),
    ));
    format!("{style}{text}{style:#}")
}

pub(crate) fn unpainted(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

/// Each line that is not blank, moved right by two.
pub(crate) fn indented(text: &str) -> String {
    text.lines()
        .flat_map(|line| [if line.is_empty() { "" } else { "  " }, line, "\n"])
        .collect()
}

/// Rows with their columns lined up.
pub(crate) fn table(rows: &[Vec<String>]) -> String {
    let width = |cell: &str| unpainted(cell).chars().count();
    let widest = |column: usize| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| width(cell))
            .max()
            .unwrap_or(0)
            .min(70)
    };
    let widths = Vec::from_iter((0..rows.first().map_or(0, Vec::len)).map(widest));
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, most)| {
            format!("{cell}{}", " ".repeat(most.saturating_sub(width(cell)) + 2))
        });
        String::from_iter(cells).trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

/// The arguments of one command, from the words of its command line.
pub(crate) fn parse<T: FromArgMatches>(
    declare: fn(Command) -> Command,
    words: &[String],
) -> Result<T> {
    let command = declare(
        Command::new("munu")
            .no_binary_name(true)
            .disable_help_flag(true)
            .disable_help_subcommand(true),
    );
    let matches = command.try_get_matches_from(words);
    matches
        .and_then(|matches| T::from_arg_matches(&matches))
        .map_err(|error| usage_error(&error))
}

/// The cause alone, without clap's advice.
pub(crate) fn usage_error(error: &clap::Error) -> Error {
    let text = error.to_string();
    let cause = text
        .trim_start_matches("error: ")
        .split("\n\n")
        .next()
        .unwrap_or_default();
    Error::input(Vec::from_iter(cause.split_whitespace()).join(" "))
}

/// The words as a shell needs them.
pub(crate) fn quoted(words: &[String]) -> String {
    let plain = |word: &String| {
        !word.is_empty()
            && word
                .chars()
                .all(|c| c.is_alphanumeric() || "-_./:=,".contains(c))
    };
    let quote = |word: &String| {
        if plain(word) {
            word.clone()
        } else {
            shlex::try_quote(word).map_or(word.clone(), Into::into)
        }
    };
    Vec::from_iter(words.iter().map(quote)).join(" ")
}

impl Query {
    /// From the words of a command line, without the leading `munu`.
    pub fn parse(words: &[String]) -> Result<Query> {
        parse(Query::augment_subcommands, words)
    }

    /// Whether a warning counts as bad input.
    pub fn is_strict(&self) -> bool {
        match self {
            Query::Check(args) => args.strict,
            Query::Compare(args) => args.strict,
            _ => false,
        }
    }

    pub fn run(&self, session: &Session) -> Result<Report> {
        match self {
            Query::Check(args) => check::run(args, session),
            Query::Compare(args) => compare::run(args, session),
            Query::Spectrum(args) => compare::spectrum(args, session),
            Query::Characterize(args) => compare::characterize(args, session),
            Query::Reduce(args) => convert::reduce(args, session),
            Query::Relation(args) => pairs::run(args, session),
            Query::Convert(args) => convert::convert(args, session),
            Query::Info(args) => convert::info(args, session),
            Query::Traces(args) => traces::run(args, session),
            Query::Verify(args) => verify::run(args, session),
        }
    }
}
