//! The command line: the only place, with `web`, that prints.

mod faults;
mod flags;
mod format;
mod play;
mod prompt;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::base::{Error, Files, Result};
use crate::command::{Query, Report, Session, Status};
use crate::lang::ModelOptions;
use crate::suite::regression;
pub use faults::out_of_memory;
use terminal::Terminal;

const AFTER_HELP: &str = "Example:
  munu compare ':a.(b.0 + c.0)' ':a.b.0 + a.c.0'

Exit status: 0 holds or done, 1 does not hold, 2 bad input, 3 a limit was reached.";

/// Checks the modal mu-calculus on transition systems, compares systems, and explains every no.
#[derive(Parser)]
#[command(name = "munu", version, after_help = AFTER_HELP, max_term_width = 110)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print the result as one JSON object
    #[arg(long, global = true, help_heading = "Output")]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Query(Query),
    /// Run regression suites against their snapshots
    #[command(after_help = "Example:\n  munu test models")]
    Test(regression::Test),
    /// Lay out .hml files, or print them in another syntax
    #[command(after_help = "Example:\n  munu fmt --check models/protocol.hml")]
    Fmt(format::Fmt),
    /// Run a Concurrency Workbench script, or decide a CAAL project's properties
    #[command(after_help = "Example:\n  munu run lecture.cwb")]
    Run {
        /// A .cwb script or a .caal project
        file: String,
        #[command(flatten)]
        options: ModelOptions,
    },
    /// Type Concurrency Workbench commands at a prompt
    #[command(after_help = "Example:\n  echo 'eq(tau.a.0, a.0);' | munu repl")]
    Repl {
        #[command(flatten)]
        options: ModelOptions,
    },
    /// Play a (bi)simulation game, or the game of a formula, against munu
    #[command(
        after_help = "Example:\n  munu play ':a.(b.0 + c.0)' ':a.b.0 + a.c.0'\n\nRelations:\n  bisim, weak-bisim, sim, weak-sim, ready-sim"
    )]
    Play(crate::command::play::Play),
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
    #[command(
        after_help = "Example:\n  munu completions bash > ~/.local/share/bash-completion/completions/munu"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  munu man | man -l -")]
    Man,
}

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    crate::base::Setting::spell_with(flags::flag);
    let Arguments { command, json } = Arguments::try_parse().unwrap_or_else(|error| refuse(&error));
    let terminal = Terminal::new(json);
    let session = Session::new(Files::default(), terminal.budget());
    let outputs = outputs(&command);
    let is_strict = match &command {
        Command::Query(query) => query.is_strict(),
        _ => false,
    };
    faults::owe_json(json);
    faults::start_threads();
    // Without a file to clean up, a signal needs no handler, nor the thread that comes with one.
    if !outputs.is_empty() || matches!(command, Command::Test(_) | Command::Fmt(_)) {
        faults::clean_up_on_signals();
    }
    // Standard output that carries a file carries nothing else.
    let outcome = match outputs.contains(&"-") {
        true if json => Err(Error::input(
            "--json and the file `-` cannot share standard output",
        )),
        true => run(command, &session, &terminal).map(|report| done(report.status)),
        false => run(command, &session, &terminal),
    };
    terminal.warn(&session);
    let status = match outcome {
        Ok(report) if is_strict => terminal.report_strictly(report),
        Ok(report) => terminal.report(&report),
        Err(error) => terminal.fail(&error),
    };
    // Freeing a large model takes time that nobody gains from.
    std::mem::forget(session);
    ExitCode::from(status as u8)
}

/// Ends the process for a fault of usage, or after `--help`.
fn refuse(error: &clap::Error) -> ! {
    if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
        Terminal::new(true).print_failure(&crate::command::usage_error(error));
    }
    error.exit()
}

/// The files that the command was told to write.
fn outputs(command: &Command) -> Vec<&str> {
    let names = match command {
        Command::Query(Query::Check(args)) => {
            vec![args.evidence.as_ref(), args.certificate.as_ref()]
        }
        Command::Query(Query::Compare(args)) => vec![args.certificate.as_ref()],
        Command::Query(Query::Reduce(args)) => vec![Some(&args.convert.output)],
        Command::Query(Query::Convert(args)) => vec![Some(&args.output)],
        Command::Test(args) => vec![args.junit.as_ref()],
        _ => Vec::new(),
    };
    names.into_iter().flatten().map(String::as_str).collect()
}

/// For a command that has printed as it went.
fn done(status: Status) -> Report {
    Report {
        status,
        text: String::new(),
        json: serde_json::Value::Null,
    }
}

fn run(command: Command, session: &Session, terminal: &Terminal) -> Result<Report> {
    let mut page = Vec::new();
    match command {
        Command::Query(query) => return query.run(session),
        Command::Test(args) => return regression::run(&args, session),
        Command::Fmt(args) => return format::run(&args, session, terminal),
        Command::Run { file, options } => {
            return prompt::script(&file, &options, session, terminal);
        }
        Command::Repl { options } => return Ok(prompt::repl(&options, session, terminal)),
        Command::Play(args) => return play::run(&args, session, terminal),
        #[cfg(feature = "web")]
        Command::Serve { file, port } => {
            let file = file.map(|name| session.files.read(&name)).transpose()?;
            crate::web::serve(file, port, |address| {
                terminal.print(&format!(
                    "munu is at http://{address}/ until you press Ctrl-C\n"
                ))
            })?;
        }
        Command::Completions { shell } => {
            clap_complete::generate(shell, &mut Arguments::command(), "munu", &mut page)
        }
        Command::Man => manual(&mut page).map_err(Error::bug)?,
    }
    terminal.print(&String::from_utf8_lossy(&page));
    Ok(done(Status::Yes))
}

/// One page, with a section for each command.
fn manual(page: &mut Vec<u8>) -> std::io::Result<()> {
    let mut root = Arguments::command().disable_help_subcommand(true);
    root.build();
    let man = clap_mangen::Man::new(root.clone());
    man.render_title(page)?;
    man.render_name_section(page)?;
    man.render_synopsis_section(page)?;
    man.render_extra_section(page)?;
    for command in root.get_subcommands() {
        let (man, mut section) = (clap_mangen::Man::new(command.clone()), Vec::new());
        man.render_description_section(&mut section)?;
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        man.render_extra_section(&mut section)?;
        let section = String::from_utf8_lossy(&section)
            .replace(".SH EXTRA", ".PP")
            .replace(".SH ", ".SS ");
        page.extend(
            format!(
                ".SH \"MUNU {}\"\n{section}",
                command.get_name().to_uppercase()
            )
            .bytes(),
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_an_example_that_parses() {
        for command in Arguments::command().get_subcommands() {
            let help = command.get_after_help().unwrap().to_string();
            let example = help[help.find("munu ").unwrap()..]
                .lines()
                .next()
                .unwrap()
                .split(" > ")
                .next()
                .unwrap()
                .split(" | man")
                .next()
                .unwrap();
            let words = shlex::split(example).unwrap();
            assert_eq!(words[1], command.get_name());
            assert!(Arguments::try_parse_from(&words).is_ok(), "{example}");
        }
    }
}
