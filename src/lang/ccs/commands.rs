//! The statements of a CCS file that define no process: the Workbenches' commands and `prop`s.
//!
//! A model is read without them. Only what has the name and the shape of one is passed over, since
//! a misspelt keyword or a comment that lost its `*` would otherwise take the next definition with
//! it.

use super::lexer::{self, eat_defining_sign, name};
use super::syntax::Namespace;
use crate::base::scanner::Scanner;
use crate::base::{Error, Result, Source, Span, did_you_mean};

/// The commands of the Edinburgh Workbench, versions 7.0 and 7.1, with their short forms.
#[rustfmt::skip]
const COMMANDS: &[&str] = &[
    "agent", "branchingeq", "bye", "ccs", "checkprop", "checkpropold", "clear", "closure", "cong",
    "contraction", "cp", "cwb", "deadlocks", "deadlocksobs", "derivatives", "dfstrong", "dftrace",
    "dfweak", "diveq", "diverges", "echo", "eq", "exit", "fd", "fdobs", "findinit", "findinitobs",
    "freevars", "game", "globalmc", "graph", "help", "init", "input", "localmc", "logic", "mayeq",
    "maypre", "min", "musteq", "mustpre", "normalform", "obs", "output", "pb", "pre", "precong",
    "prefixform", "print", "prop", "quit", "random", "relabel", "save", "set", "sim", "size",
    "sort", "stable", "states", "statesexp", "statesobs", "strongeq", "strongpre", "testeq",
    "testpre", "toggle", "transitions", "twothirdseq", "twothirdspre", "vs",
];

/// The operators whose `=` defines nothing.
const OPERATORS_WITH_EQUALS: [&str; 5] = ["=>", "==", "<=", ">=", "!="];

const HOW_TO_DEFINE: &str =
    "a definition is `Name = process;`, and `*` starts each line of a comment";

pub(super) fn is_command(word: &str) -> bool {
    COMMANDS.contains(&word)
}

/// The error for a statement that starts with `word`, which is no command. `rest` stands after it.
pub(super) fn unknown_statement(word: &str, rest: &Scanner) -> Error {
    let source = rest.source;
    if !word.starts_with(char::is_lowercase) || rest.ahead().starts_with('.') {
        let error = source.error_in(word, "expected a definition here");
        return error.help(HOW_TO_DEFINE);
    }

    let message = format!("`{word}` starts neither a definition nor a command");
    let help = correction(word, rest).unwrap_or_else(|| HOW_TO_DEFINE.into());
    source.error_in(word, message).help(help)
}

/// The keyword or the command that `word` may be a misspelling of, judging by the `rest`.
fn correction(word: &str, rest: &Scanner) -> Option<String> {
    let mut ahead = rest.clone();
    ahead.take_while(|c| c == ' ' || c == '\t');
    if definition_head(&mut ahead).is_some() {
        did_you_mean(word, ["agent", "proc", "set", "relabel", "const", "prop"])
    } else if rest.peek() == Some('(') {
        did_you_mean(word, COMMANDS)
    } else {
        None
    }
}

/// Reads `Name =` or `Name(parameters) =`, and gives the name. The scanner moves only if it stands
/// at one.
pub(super) fn definition_head<'s>(scanner: &mut Scanner<'s>) -> Option<&'s str> {
    let mut ahead = scanner.clone();
    let defined = name(&mut ahead);
    if defined.is_empty() {
        return None;
    }
    if ahead.skip() == Some('(') {
        ahead.bracketed().ok()?;
        ahead.skip();
    }
    let is_operator = OPERATORS_WITH_EQUALS.contains(&next_token(&mut ahead.clone()));
    if is_operator || !eat_defining_sign(&mut ahead) {
        return None;
    }

    *scanner = ahead;
    Some(defined)
}

/// Whether the scanner stands at one of the `keywords` with the head of a definition after it.
pub(super) fn is_at_declaration(scanner: &Scanner, keywords: &[&str]) -> bool {
    let mut ahead = scanner.clone();
    if !keywords.contains(&name(&mut ahead)) {
        return false;
    }
    ahead.skip();
    definition_head(&mut ahead).is_some()
}

/// Whether a definition of any kind starts at the scanner.
pub(super) fn is_at_definition(scanner: &Scanner) -> bool {
    definition_head(&mut scanner.clone()).is_some()
        || is_at_declaration(scanner, &Namespace::KEYWORDS)
        || is_at_declaration(scanner, &["prop"])
}

/// Reads a name, a quoted text, an operator that holds a `=`, or else one character.
pub(super) fn next_token<'s>(scanner: &mut Scanner<'s>) -> &'s str {
    let start = scanner.at;
    if !eat_long_token(scanner) {
        scanner.at += scanner.peek().map_or(0, char::len_utf8);
    }
    &scanner.source.text[start..scanner.at]
}

/// Reads a name, a quoted text or an operator that holds a `=`, if the scanner stands at one.
fn eat_long_token(scanner: &mut Scanner) -> bool {
    for operator in OPERATORS_WITH_EQUALS {
        if scanner.eat(operator) {
            return true;
        }
    }
    if scanner.peek() == Some('"') {
        return scanner.quoted().is_ok();
    }
    !name(scanner).is_empty()
}

/// Passes over a statement that is no definition, and tells what lay before its `;`.
pub(crate) fn command_arguments(scanner: &mut Scanner) -> Span {
    let start = scanner.at;
    let mut end = start;
    while scanner.skip().is_some_and(|next| next != ';') {
        next_token(scanner);
        end = scanner.at;
    }
    scanner.eat(";");
    Span::new(start, end)
}

/// Fails if the `arguments` of `command`, a slice of `source`, run into a definition or are prose.
pub(crate) fn check_arguments(source: &Source, command: &str, arguments: Span) -> Result<()> {
    let mut scanner = lexer::scanner(source, arguments);
    if command == "echo" {
        // Its text needs no quotes on the command's own line.
        scanner.at = line_end(source, command).clamp(arguments.start, arguments.end);
    }
    scanner.skip();
    let is_formula = command == "prop" && definition_head(&mut scanner).is_some();

    if let Some(sign) =
        tokens(scanner.clone()).find(|&token| matches!(token, "=" | "≝" | "≜" | "≔"))
    {
        return Err(swallowed_definition(source, command, sign));
    }
    let takes_words = is_formula || matches!(command, "cwb" | "echo" | "input" | "toggle");
    if !takes_words && is_prose(scanner) {
        let message = format!("`{command}` is a command, but what follows is not its argument");
        return Err(source.error_in(command, message).help(HOW_TO_DEFINE));
    }
    Ok(())
}

/// Where the line of `word`, a slice of `source`, ends.
fn line_end(source: &Source, word: &str) -> usize {
    let word_end = source.span_of(word).end;
    let rest_of_line = source.text[word_end..].lines().next().unwrap_or_default();
    word_end + rest_of_line.len()
}

/// All that is left to the scanner, as [`next_token`] reads it.
fn tokens<'s>(mut scanner: Scanner<'s>) -> impl Iterator<Item = &'s str> {
    std::iter::from_fn(move || {
        scanner.skip()?;
        Some(next_token(&mut scanner))
    })
}

/// Whether one word follows another before there is any data. Only with data can that be a process.
fn is_prose(scanner: Scanner) -> bool {
    let mut is_after_word = false;
    for token in tokens(scanner) {
        if matches!(token, "(" | "when" | "sum" | "par") {
            return false;
        }
        let is_word = token.starts_with(char::is_alphanumeric);
        if is_word && is_after_word {
            return true;
        }
        is_after_word = is_word;
    }
    false
}

/// Passes over a `prop` of CWB-NC, which ends where the next declaration starts. The scanner stands
/// after `keyword`.
pub(super) fn skip_nc_prop(keyword: &str, scanner: &mut Scanner) -> Result<()> {
    scanner.skip();
    if definition_head(scanner).is_none() {
        return Err(scanner.error_here("expected a definition such as `prop name = formula`"));
    }

    while scanner.skip().is_some() && !is_at_declaration(scanner, &["proc", "set", "prop"]) {
        match next_token(scanner) {
            // A fixpoint has a `=` of its own.
            "min" | "max" => {
                scanner.skip();
                definition_head(scanner);
            }
            sign @ "=" => return Err(swallowed_definition(scanner.source, keyword, sign)),
            _ => {}
        }
    }
    Ok(())
}

/// The error for the `=` at `sign`, which lies within the statement that `command` starts.
fn swallowed_definition(source: &Source, command: &str, sign: &str) -> Error {
    let line = source.place(source.span_of(sign)).line;
    let message = format!("this `{command}` runs into the definition on line {line}");
    let help = "end a command with `;`, and start each line of a comment with `*`";
    source.error_in(command, message).help(help)
}
