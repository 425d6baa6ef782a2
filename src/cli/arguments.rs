//! All the commands.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use super::format::Fmt;
use super::game::PlayCommand;
use super::queries::QueryCommand;
use super::shared::Options;

const AFTER_HELP: &str = "Example:
  munu compare ':a.(b.0 + c.0)' ':a.b.0 + a.c.0'

Exit status: 0 holds or done, 1 does not hold, 2 bad input, 3 a limit was reached.";

const PLAY_HELP: &str = "Example:
  munu play ':a.(b.0 + c.0)' ':a.b.0 + a.c.0'

Relations:
  bisim, weak-bisim, sim, weak-sim, ready-sim";

const COMPLETIONS_HELP: &str = "Example:
  munu completions bash > ~/.local/share/bash-completion/completions/munu";

/// Checks the modal mu-calculus on transition systems, compares systems, and explains every no.
#[derive(Parser)]
#[command(name = "munu", version, after_help = AFTER_HELP, max_term_width = 110)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print the result as one JSON object
    #[arg(long, global = true, help_heading = "Output")]
    pub json: bool,
}

#[derive(Subcommand)]
pub(super) enum Command {
    #[command(flatten)]
    Query(QueryCommand),
    /// Run regression suites against their snapshots
    #[command(after_help = "Example:\n  munu test models")]
    Test(Test),
    /// Lay out .hml files, or print them in another syntax
    #[command(after_help = "Example:\n  munu fmt --check models/protocol.hml")]
    Fmt(Fmt),
    /// Run a Concurrency Workbench script, or decide a CAAL project's properties
    #[command(after_help = "Example:\n  munu run lecture.cwb")]
    Run {
        /// A .cwb script or a .caal project
        file: String,
        #[command(flatten)]
        options: Options,
    },
    /// Type Concurrency Workbench commands at a prompt
    #[command(after_help = "Example:\n  echo 'eq(tau.a.0, a.0);' | munu repl")]
    Repl {
        #[command(flatten)]
        options: Options,
    },
    /// Play a (bi)simulation game, or the game of a formula, against munu
    #[command(after_help = PLAY_HELP)]
    Play(PlayCommand),
    /// Open a workbench in the browser
    #[cfg(feature = "web")]
    #[command(after_help = "Example:\n  munu serve models/protocol.ccs --port 8080")]
    Serve {
        /// A model to start with. No other file is read
        file: Option<String>,
        /// The port on 127.0.0.1; 0 takes any that is free
        #[arg(long, value_name = "N", default_value_t = 7878)]
        port: u16,
    },
    /// Print a shell's completion script
    #[command(after_help = COMPLETIONS_HELP)]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  munu man | man -l -")]
    Man,
}

#[derive(Args)]
pub(super) struct Test {
    /// Suites, or folders to search for *.munu files
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// Record the results as they are now
    #[arg(long)]
    pub update: bool,
    /// Exit 2 on any warning, such as an action that a model does not have
    #[arg(long)]
    pub strict: bool,
    /// Write a JUnit report
    #[arg(long, value_name = "FILE")]
    pub junit: Option<String>,
}

impl Command {
    /// The files that it is told to write.
    pub fn outputs(&self) -> Vec<&str> {
        match self {
            Command::Query(query) => query.outputs(),
            Command::Test(test) => test.junit.iter().map(String::as_str).collect(),
            _ => Vec::new(),
        }
    }

    pub fn may_write(&self) -> bool {
        matches!(self, Command::Test(_) | Command::Fmt(_)) || !self.outputs().is_empty()
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    /// The call of munu in a command's help, without the pipe or the redirection after it.
    fn example(help: &str) -> &str {
        let from_munu = &help[help.find("munu ").unwrap()..];
        let ends = ["\n", " > ", " | man"]
            .into_iter()
            .filter_map(|end| from_munu.find(end));
        &from_munu[..ends.min().unwrap_or(from_munu.len())]
    }

    #[test]
    fn every_command_has_an_example_that_parses() {
        for command in Arguments::command().get_subcommands() {
            let help = command.get_after_help().unwrap().to_string();
            let words = shlex::split(example(&help)).unwrap();

            assert_eq!(words[1], command.get_name());
            assert!(Arguments::try_parse_from(&words).is_ok(), "{help}");
        }
    }
}
