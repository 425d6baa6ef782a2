//! A file as a model: its statements one by one, with the commands passed over.

use std::sync::Arc;

use super::commands::{
    check_arguments, command_arguments, definition_head, is_at_declaration, is_command, next_token,
    skip_nc_prop, unknown_statement,
};
use super::dialect::Dialect;
use super::inputs::Inputs;
use super::lexer::{self, name};
use super::overbars::as_typed;
use super::program::Program;
use super::syntax::Namespace;
use crate::base::scanner::Scanner;
use crate::base::{Files, Result, Source};

/// Whether the first statement is a definition, or a command that is whole.
pub(crate) fn opens_as_ccs(source: &Source) -> bool {
    let mut scanner = lexer::scanner(source, source.whole());
    scanner.skip();
    if is_at_declaration(&scanner, &Namespace::KEYWORDS) || definition_head(&mut scanner).is_some()
    {
        return true;
    }

    let word = name(&mut scanner);
    // `init` starts most .graph files.
    if !is_command(word) || word == "init" {
        return false;
    }
    let arguments = command_arguments(&mut scanner);
    let is_terminated = scanner.at > arguments.end && source.text[..scanner.at].ends_with(';');
    is_terminated && check_arguments(source, word, arguments).is_ok()
}

/// CWB-NC, if there is a `proc` definition anywhere.
fn dialect_of(source: &Source) -> Dialect {
    let mut scanner = lexer::scanner(source, source.whole());
    while scanner.skip().is_some() {
        let before = scanner.clone();
        if next_token(&mut scanner) == "proc" && is_at_declaration(&before, &["proc"]) {
            return Dialect::Nc;
        }
    }
    Dialect::Edinburgh
}

impl Program {
    /// Reads the definitions and follows `input`. The Workbenches' other commands are passed over.
    pub fn read(&mut self, source: Source, files: &Files) -> Result<()> {
        self.dialect = dialect_of(&source);
        let mut reading = Reading {
            program: self,
            files,
            inputs: Inputs::default(),
        };
        reading.file(source)
    }
}

/// The reading of a file, and of those that it inputs, into a program.
struct Reading<'a> {
    program: &'a mut Program,
    files: &'a Files,
    inputs: Inputs,
}

impl Reading<'_> {
    fn file(&mut self, source: Source) -> Result<()> {
        let source = Arc::new(as_typed(source));
        let mut scanner = lexer::scanner(&source, source.whole());
        while scanner.skip().is_some() {
            if scanner.eat(";") || self.program.define(&mut scanner, &source)? {
                continue;
            }
            self.command(&mut scanner)?;
            self.program.allow_redefinition();
        }
        Ok(())
    }

    /// Reads a statement that is no definition.
    fn command(&mut self, scanner: &mut Scanner) -> Result<()> {
        let source = scanner.source;
        let is_nc = self.program.dialect == Dialect::Nc;
        let word = name(scanner);
        match word {
            "prop" if is_nc => skip_nc_prop(word, scanner),
            // With `proc` it would be mCRL2's `init`, which names the process that is meant.
            "init" if is_nc => Err(unknown_statement(word, scanner)),
            "input" => self.input(word, scanner),
            "bi" | "bsi" => {
                let error = source.error_in(word, "munu does not read the old `bi P E` form");
                Err(error.help("write `agent P = E;`"))
            }
            _ if is_command(word) && !scanner.ahead().starts_with('.') => {
                check_arguments(source, word, command_arguments(scanner))
            }
            _ => Err(unknown_statement(word, scanner)),
        }
    }

    /// Reads the file that an `input` names. The scanner stands after that `command`.
    fn input(&mut self, command: &str, scanner: &mut Scanner) -> Result<()> {
        scanner.skip();
        let argument = command_arguments(scanner);
        check_arguments(scanner.source, command, argument)?;

        let inner = self.inputs.enter(self.files, scanner.source, argument)?;
        self.program.allow_redefinition();
        self.file(inner)?;
        self.inputs.leave();
        Ok(())
    }
}
