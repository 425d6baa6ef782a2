//! The commands, from arguments to reports. The terminal, the suites and the browser all go through here.

pub(crate) mod args;
pub(crate) mod check;
pub(crate) mod compare;
mod convert;
mod pairs;
pub(crate) mod play;
mod session;
mod timed;
pub(crate) mod traces;
mod verdict;
mod verify;

use anstyle::{AnsiColor, Style};
use clap::Parser;

pub(crate) use args::Query;
pub(crate) use session::Session;
pub use session::abandon_outputs;
pub(crate) use verdict::Verdict;

use crate::source::{Error, ErrorKind, Result};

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
        if error.kind() == ErrorKind::Limit { Status::Limit } else { Status::BadInput }
    }
}

pub(crate) struct Report {
    pub status: Status,
    /// With colours, which the front end strips where they are not wanted.
    pub text: String,
    pub json: serde_json::Value,
}

/// `text` in the colour of a yes or a no.
pub(crate) fn painted(holds: bool, text: &str) -> String {
    let style =
        Style::new().bold().fg_color(Some(if holds { AnsiColor::Green } else { AnsiColor::Red }.into()));
    format!("{style}{text}{style:#}")
}

pub(crate) fn unpainted(text: &str) -> String {
    anstream::adapter::strip_str(text).to_string()
}

/// Each line that is not blank, moved right by two.
pub(crate) fn indented(text: &str) -> String {
    text.lines().flat_map(|line| [if line.is_empty() { "" } else { "  " }, line, "\n"]).collect()
}

/// Rows with their columns lined up.
pub(crate) fn table(rows: &[Vec<String>]) -> String {
    let width = |cell: &str| unpainted(cell).chars().count();
    let widest = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| width(cell)).max().unwrap_or(0).min(70)
    };
    let widths = Vec::from_iter((0..rows.first().map_or(0, Vec::len)).map(widest));
    let line = |row: &Vec<String>| {
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, most)| format!("{cell}{}", " ".repeat(most.saturating_sub(width(cell)) + 2)));
        String::from_iter(cells).trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

impl Query {
    /// From the words of a command line, without the leading `munu`.
    pub fn parse(words: &[String]) -> Result<Query> {
        #[derive(Parser)]
        #[command(
            name = "munu",
            no_binary_name = true,
            disable_help_flag = true,
            disable_help_subcommand = true
        )]
        struct Line {
            #[command(subcommand)]
            query: Query,
        }
        Line::try_parse_from(words).map(|line| line.query).map_err(|error| {
            let text = error.to_string();
            let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            Error::input(Vec::from_iter(cause.split_whitespace()).join(" "))
        })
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
