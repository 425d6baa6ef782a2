//! From the process's arguments to its exit status.

use std::process::ExitCode;

use clap::Parser;

use super::arguments::{Arguments, Command, Test};
use super::queries::QueryCommand;
use super::report::Report;
use super::terminal::Terminal;
use super::{faults, flags, format, grammar, manual, play, prompt};
use crate::base::{Error, Files, Result, Setting};
use crate::print::answer::{junit, save};
use crate::query::ask::{Answer, Session, Status};
use crate::suite::regression::{self, Rules};

/// Runs the command that the process was given.
pub fn main() -> ExitCode {
    Setting::spell_with(flags::flag);
    let Arguments { command, json } = Arguments::try_parse().unwrap_or_else(|error| refuse(&error));

    faults::owe_json(json);
    faults::start_threads();
    // Without a file to clean up, a signal needs no handler, nor the thread that comes with one.
    if command.may_write() {
        faults::clean_up_on_signals();
    }

    let terminal = Terminal::new(json);
    let mut run = Run {
        session: Session::new(Files::default(), terminal.bar.budget()),
        terminal,
        is_strict: false,
    };
    let status = run.run_and_report(command);

    // Freeing a large model takes time that nobody gains from.
    std::mem::forget(run);
    ExitCode::from(status as u8)
}

/// Ends the process for a fault of usage, or after `--help`.
fn refuse(error: &clap::Error) -> ! {
    if error.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
        Terminal::new(true).print_failure(&grammar::usage_error(error));
    }
    error.exit()
}

struct Run {
    session: Session,
    terminal: Terminal,
    /// Whether a warning counts as bad input.
    is_strict: bool,
}

impl Run {
    fn run_and_report(&mut self, command: Command) -> Status {
        // Standard output that carries a file carries nothing else.
        let is_output_taken = command.outputs().contains(&"-");
        if is_output_taken && self.terminal.json {
            return self.terminal.fail(&Error::input(
                "--json and the file `-` cannot share standard output",
            ));
        }

        let outcome = self.run(command);
        self.terminal.warn(&self.session);
        let report = match outcome {
            Ok(report) => Box::leak(report),
            Err(error) => return self.terminal.fail(&error),
        };

        for error in report.errors() {
            self.terminal.say(error.diagnostic());
        }
        let refusal = if self.is_strict {
            self.terminal.strict_refusal()
        } else {
            None
        };
        if !is_output_taken {
            self.terminal.report(report, refusal.as_ref());
        }

        match refusal {
            Some(refusal) => {
                self.terminal.say(refusal.diagnostic());
                Status::BadInput
            }
            None => report.status(),
        }
    }

    fn run(&mut self, command: Command) -> Result<Box<dyn Report>> {
        let Run {
            session, terminal, ..
        } = &*self;
        Ok(match command {
            Command::Query(query) => Box::new(self.ask(query)?),
            Command::Test(args) => Box::new(test(args, session)?),
            Command::Fmt(args) => Box::new(format::run(&args, session, terminal)),
            Command::Run { file, options } => {
                prompt::script(&file, &options.into(), session, terminal)?
            }
            Command::Repl { options } => Box::new(prompt::repl(&options.into(), session, terminal)),
            Command::Play(args) => play::run(args, session, terminal)?,
            #[cfg(feature = "web")]
            Command::Serve { file, port } => Box::new(self.serve(file, port)?),
            Command::Completions { shell } => Box::new(self.show(&manual::completions(shell))),
            Command::Man => Box::new(self.show(&manual::man_page().map_err(Error::bug)?)),
        })
    }

    fn ask(&mut self, command: QueryCommand) -> Result<Answer> {
        let request = command.into_request()?;
        self.is_strict = request.strict;

        let answer = request.query.ask(&self.session)?;
        save(&answer, &self.session)?;
        Ok(answer)
    }

    #[cfg(feature = "web")]
    fn serve(&self, file: Option<String>, port: u16) -> Result<Status> {
        let file = file
            .map(|name| self.session.files.read(&name))
            .transpose()?;
        crate::web::serve(file, port, grammar::OF_PAGE, |address| {
            self.terminal.print(&format!(
                "munu is at http://{address}/ until you press Ctrl-C\n"
            ));
        })?;
        Ok(Status::Yes)
    }

    fn show(&self, page: &[u8]) -> Status {
        self.terminal.print(&String::from_utf8_lossy(page));
        Status::Yes
    }
}

fn test(args: Test, session: &Session) -> Result<Answer> {
    let paths = regression::find_suites(&args.paths)?;
    if let Some(name) = &args.junit
        && regression::is_suite_or_snapshot(name)
    {
        let error = Error::input(format!("--junit would write its report over {name}"));
        return Err(error.help("give it a name such as report.xml"));
    }

    let rules = Rules {
        parse: grammar::request,
        update: args.update,
        strict: args.strict,
    };
    let suites = regression::run_all(&paths, rules, session);
    if let Some(name) = &args.junit {
        session
            .files
            .write(name, |out| out.write_all(junit(&suites).as_bytes()))?;
    }
    Ok(Answer::Suites(suites))
}
