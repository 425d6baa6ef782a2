//! `munu run` and `munu repl`.

use serde_json::{Value, json};

use super::lines::{Lines, Typed};
use super::report::Report;
use super::terminal::Terminal;
use crate::base::scanner::Scanner;
use crate::base::{Diagnostic, Result, Source};
use crate::lang::ModelOptions;
use crate::lang::ccs::{Project, command_arguments};
use crate::query::ask::{Session, Status};
use crate::suite::caal;
use crate::suite::workbench::Workbench;

/// What is left to show of a run of Workbench commands.
pub(super) struct Transcript {
    /// Only for JSON: as text they were printed as they came.
    answers: Vec<String>,
    status: Status,
}

impl Report for Transcript {
    fn status(&self) -> Status {
        self.status
    }

    fn text(&self) -> String {
        String::new()
    }

    fn json(&self) -> Option<Value> {
        Some(json!({ "answers": self.answers }))
    }
}

impl Transcript {
    fn new() -> Transcript {
        Transcript {
            answers: Vec::new(),
            status: Status::Yes,
        }
    }

    fn feed(
        &mut self,
        workbench: &mut Workbench,
        source: Source,
        session: &Session,
        terminal: &Terminal,
    ) {
        workbench.run(source, &mut |outcome| {
            terminal.warn(session);
            match outcome {
                Ok(answer) => self.hear(&answer, terminal),
                Err(error) => {
                    terminal.say(error.diagnostic());
                    self.status = self.status.max(Status::of_error(&error));
                }
            }
        });
    }

    fn hear(&mut self, answer: &str, terminal: &Terminal) {
        if !terminal.json {
            terminal.print(answer);
        } else if !answer.trim_end().is_empty() {
            self.answers.push(answer.trim_end().into());
        }
    }
}

pub(super) fn script(
    name: &str,
    options: &ModelOptions,
    session: &Session,
    terminal: &Terminal,
) -> Result<Box<dyn Report>> {
    let source = session.files.read(name)?;
    if Project::is_in(&source.text) || name.to_lowercase().ends_with(".caal") {
        return Ok(Box::new(caal::run(&source, options, session)?));
    }

    let mut workbench = Workbench::new(session, options);
    let mut transcript = Transcript::new();
    transcript.feed(&mut workbench, source, session, terminal);

    if !workbench.has_been_asked() && transcript.status == Status::Yes {
        let help = "add one such as `size P;`, or ask `munu check` or `munu compare` about it";
        session.warn([Diagnostic::warning(format!("{name} has no command to run")).help(help)]);
    }
    Ok(Box::new(transcript))
}

pub(super) fn repl(options: &ModelOptions, session: &Session, terminal: &Terminal) -> Transcript {
    let mut workbench = Workbench::new(session, options);
    let mut transcript = Transcript::new();
    let mut lines = Lines::new();
    if lines.is_interactive() {
        terminal.print("munu: Concurrency Workbench commands end with `;`. Try `help;`, and `quit;` to leave.\n");
    }

    let mut has_more = true;
    while has_more && !workbench.has_quit() {
        let mut statements = Source::new("<input>", "");
        has_more = read_statements(&mut lines, &workbench, &mut statements);
        transcript.feed(&mut workbench, statements, session, terminal);
    }
    transcript
}

/// Reads lines until they end in a whole statement, and tells whether the input goes on after them.
fn read_statements(lines: &mut Lines, workbench: &Workbench, pending: &mut Source) -> bool {
    loop {
        let prompt = match (workbench.is_stepping(), pending.text.is_empty()) {
            (true, _) => "sim> ",
            (false, true) => "munu> ",
            (false, false) => "  ... ",
        };

        match lines.read(prompt, workbench.words()) {
            Typed::End => return false,
            Typed::Interrupt => pending.text.clear(),
            Typed::Line(line) => {
                pending.text += &line;
                pending.text += "\n";
                let is_forced = line.is_empty() && lines.is_interactive();
                if is_forced || workbench.is_stepping() || !is_open(pending) {
                    return true;
                }
            }
        }
    }
}

/// Whether the last statement lacks its `;`.
fn is_open(source: &Source) -> bool {
    if matches!(source.text.trim(), "quit" | "exit" | "help") {
        return false;
    }

    let mut scanner = Scanner::new(source, source.whole(), Some('*'));
    let mut is_open = false;
    while scanner.skip().is_some() {
        command_arguments(&mut scanner);
        is_open = !source.text[..scanner.at].ends_with(';');
    }
    is_open
}
