//! `munu run` and `munu repl`, and the line editor that `play` shares.

use std::io::{BufRead, IsTerminal};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;

use super::terminal::Terminal;
use crate::base::scanner::{Scanner, is_name_char};
use crate::base::{Diagnostic, Result, Source, decode};
use crate::command::{Report, Session, Status};
use crate::lang::ModelOptions;
use crate::lang::ccs::{Project, command_arguments};
use crate::suite::caal;
use crate::suite::workbench::Workbench;

struct Words(Vec<String>);

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..end].trim_end_matches(is_name_char).len();
        Ok((
            start,
            self.0
                .iter()
                .filter(|word| word.starts_with(&line[start..end]))
                .cloned()
                .collect(),
        ))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}

/// Lines from the keyboard with editing, or from a pipe without a prompt.
pub(super) struct Lines(Option<rustyline::Editor<Words, DefaultHistory>>);

impl Lines {
    pub fn new() -> Self {
        Lines(
            std::io::stdin()
                .is_terminal()
                .then(rustyline::Editor::new)
                .and_then(Result::ok),
        )
    }

    pub fn is_interactive(&self) -> bool {
        self.0.is_some()
    }

    /// The next line, in which Tab completes these words.
    pub fn read(&mut self, prompt: &str, words: Vec<String>) -> Typed {
        let Some(editor) = &mut self.0 else {
            let mut line = Vec::new();
            return match std::io::stdin().lock().read_until(b'\n', &mut line) {
                Ok(0) | Err(_) => Typed::End,
                Ok(_) => Typed::Line(decode(&line).trim_end().to_owned()),
            };
        };

        editor.set_helper(Some(Words(words)));
        match editor.readline(prompt) {
            Ok(line) => {
                _ = editor.add_history_entry(&line);
                Typed::Line(line)
            }
            Err(ReadlineError::Interrupted) => Typed::Interrupt,
            Err(_) => Typed::End,
        }
    }
}

/// What the user did at a prompt.
pub(super) enum Typed {
    Line(String),
    /// Ctrl-C.
    Interrupt,
    /// Ctrl-D, or the end of the pipe.
    End,
}

/// Prints each answer as it comes, or with `--json` keeps it.
fn feed(
    workbench: &mut Workbench,
    source: Source,
    answers: &mut Vec<String>,
    session: &Session,
    terminal: &Terminal,
) {
    workbench.run(source, &mut |outcome| {
        terminal.warn(session);
        match outcome {
            Ok(answer) if terminal.json => answers
                .extend(Some(answer.trim_end().to_owned()).filter(|answer| !answer.is_empty())),
            Ok(answer) => terminal.print(&answer),
            Err(error) => terminal.say(error.diagnostic()),
        }
    });
}

fn finished(workbench: &Workbench, answers: &[String]) -> Report {
    Report {
        json: serde_json::json!({ "answers": answers }),
        ..super::done(workbench.status)
    }
}

pub(super) fn script(
    name: &str,
    options: &ModelOptions,
    session: &Session,
    terminal: &Terminal,
) -> Result<Report> {
    let source = session.files.read(name)?;
    if Project::is_in(&source.text) || name.to_lowercase().ends_with(".caal") {
        return caal::run(&source, options, session);
    }
    let (mut workbench, mut answers) = (Workbench::new(session, options), Vec::new());
    feed(&mut workbench, source, &mut answers, session, terminal);
    if !workbench.commanded && workbench.status == Status::Yes {
        let warning = Diagnostic::warning(format!("{name} has no command to run"));
        session.warn([warning
            .help("add one such as `size P;`, or ask `munu check` or `munu compare` about it")]);
    }
    Ok(finished(&workbench, &answers))
}

/// Whether the last statement lacks its `;`.
fn is_open(source: &Source) -> bool {
    let (mut scanner, mut open) = (Scanner::new(source, source.whole(), Some('*')), false);
    while scanner.skip().is_some() {
        command_arguments(&mut scanner);
        open = !source.text[..scanner.at].ends_with(';');
    }
    open && !matches!(source.text.trim(), "quit" | "exit" | "help")
}

pub(super) fn repl(options: &ModelOptions, session: &Session, terminal: &Terminal) -> Report {
    let (mut workbench, mut lines, mut answers) =
        (Workbench::new(session, options), Lines::new(), Vec::new());
    if lines.is_interactive() {
        terminal
            .print("munu: Concurrency Workbench commands end with `;`. Try `help;`, and `quit;` to leave.\n");
    }
    let mut pending = Source::new("<input>", "");
    while !workbench.finished {
        let prompt = if workbench.is_stepping() {
            "sim> "
        } else if pending.text.is_empty() {
            "munu> "
        } else {
            "  ... "
        };
        let typed = lines.read(prompt, workbench.words());
        let is_complete = match &typed {
            Typed::Line(line) => {
                pending.text += line;
                pending.text += "\n";
                let is_forced = line.is_empty() && lines.is_interactive();
                is_forced || workbench.is_stepping() || !is_open(&pending)
            }
            Typed::Interrupt => {
                pending.text.clear();
                false
            }
            Typed::End => true,
        };

        if is_complete {
            let statements = std::mem::replace(&mut pending, Source::new("<input>", ""));
            feed(&mut workbench, statements, &mut answers, session, terminal);
        }
        workbench.finished |= matches!(typed, Typed::End);
    }
    finished(&workbench, &answers)
}
