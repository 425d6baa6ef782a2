//! Lines from the keyboard with editing, or from a pipe without a prompt.

use std::io::{BufRead, IsTerminal};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;

use crate::base::decode;
use crate::base::scanner::is_name_char;

/// What the user did at a prompt.
pub(super) enum Typed {
    Line(String),
    /// Ctrl-C.
    Interrupt,
    /// Ctrl-D, or the end of the pipe.
    End,
}

pub(super) struct Lines {
    /// `None` for a pipe.
    editor: Option<rustyline::Editor<Words, DefaultHistory>>,
}

impl Lines {
    pub fn new() -> Self {
        if !std::io::stdin().is_terminal() {
            return Lines { editor: None };
        }
        Lines {
            editor: rustyline::Editor::new().ok(),
        }
    }

    pub fn is_interactive(&self) -> bool {
        self.editor.is_some()
    }

    /// The next line, in which Tab completes these words.
    pub fn read(&mut self, prompt: &str, words: Vec<String>) -> Typed {
        let Some(editor) = &mut self.editor else {
            return read_piped();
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

fn read_piped() -> Typed {
    let mut line = Vec::new();
    match std::io::stdin().lock().read_until(b'\n', &mut line) {
        Ok(0) | Err(_) => Typed::End,
        Ok(_) => Typed::Line(decode(&line).trim_end().to_owned()),
    }
}

/// The words that Tab completes.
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
        let fitting = self
            .0
            .iter()
            .filter(|word| word.starts_with(&line[start..end]));
        Ok((start, fitting.cloned().collect()))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}
