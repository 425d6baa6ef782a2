//! The statements of a CCS file that define no process: the Workbenches' commands and `prop`s.
//!
//! A model is read without them. Only what has the name and the shape of one is passed over, since a misspelt
//! keyword or a comment that lost its `*` would otherwise take the next definition with it.

use super::lexer::name;
use crate::base::scanner::Scanner;
use crate::base::{Error, Result, Source, Span, did_you_mean};

/// The commands of the Edinburgh Workbench, versions 7.0 and 7.1, with their short forms.
#[rustfmt::skip]
const COMMANDS: &[&str] = &[
    "agent", "branchingeq", "bye", "ccs", "checkprop", "checkpropold", "clear", "closure", "cong", "contraction",
    "cp", "cwb", "deadlocks", "deadlocksobs", "derivatives", "dfstrong", "dftrace", "dfweak", "diveq", "diverges",
    "echo", "eq", "exit", "fd", "fdobs", "findinit", "findinitobs", "freevars", "game", "globalmc", "graph", "help",
    "init", "input", "localmc", "logic", "mayeq", "maypre", "min", "musteq", "mustpre", "normalform", "obs",
    "output", "pb", "pre", "precong", "prefixform", "print", "prop", "quit", "random", "relabel", "save", "set",
    "sim", "size", "sort", "stable", "states", "statesexp", "statesobs", "strongeq", "strongpre", "testeq",
    "testpre", "toggle", "transitions", "twothirdseq", "twothirdspre", "vs",
];

const HOW_TO_DEFINE: &str =
    "a definition is `Name = process;`, and `*` starts each line of a comment";

pub(crate) fn is_command(word: &str) -> bool {
    COMMANDS.contains(&word)
}

/// The error for a statement that starts with `word`, which is no command. `rest` stands after it.
pub(crate) fn unknown_statement(word: &str, rest: &Scanner) -> Error {
    if !word.starts_with(char::is_lowercase) || rest.ahead().starts_with('.') {
        return rest
            .source
            .error_in(word, "expected a definition here")
            .help(HOW_TO_DEFINE);
    }

    let mut ahead = rest.clone();
    ahead.take_while(|c| c == ' ' || c == '\t');
    let suggestion = if definition_head(&mut ahead).is_some() {
        did_you_mean(word, ["agent", "proc", "set", "relabel", "const", "prop"])
    } else if rest.peek() == Some('(') {
        did_you_mean(word, COMMANDS)
    } else {
        None
    };
    let error = rest.source.error_in(
        word,
        format!("`{word}` starts neither a definition nor a command"),
    );
    error.help(suggestion.unwrap_or(HOW_TO_DEFINE.into()))
}

/// Reads `Name =` or `Name(parameters) =`, and gives the name. The scanner moves only if it stands at one.
pub(crate) fn definition_head<'s>(scanner: &mut Scanner<'s>) -> Option<&'s str> {
    let mut ahead = scanner.clone();
    let defined = name(&mut ahead);
    if defined.is_empty() {
        return None;
    }
    if ahead.skip() == Some('(') {
        ahead.bracketed().ok()?;
        ahead.skip();
    }
    if next_token(&mut ahead) != "=" {
        return None;
    }
    *scanner = ahead;
    Some(defined)
}

/// Whether the scanner stands at one of the `keywords` with the head of a definition after it.
pub(crate) fn is_at_declaration(scanner: &Scanner, keywords: &[&str]) -> bool {
    let mut ahead = scanner.clone();
    keywords.contains(&name(&mut ahead))
        && ahead.skip().is_some()
        && definition_head(&mut ahead).is_some()
}

/// Reads a name, a quoted text, an operator that holds a `=`, or else one character.
pub(crate) fn next_token<'s>(scanner: &mut Scanner<'s>) -> &'s str {
    let start = scanner.at;
    let is_whole = ["=>", "==", "<=", ">=", "!="]
        .iter()
        .any(|operator| scanner.eat(operator))
        || !name(scanner).is_empty()
        || (scanner.peek() == Some('"') && scanner.quoted().is_ok());
    if !is_whole {
        scanner.at += scanner.peek().map_or(0, char::len_utf8);
    }
    &scanner.source.text[start..scanner.at]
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
    let mut scanner = Scanner::new(source, arguments, Some('*'));
    if command == "echo" {
        // Its text needs no quotes on the command's own line.
        let line = source.text[source.span_of(command).end..]
            .lines()
            .next()
            .unwrap_or_default();
        let line_end = source.span_of(command).end + line.len();
        scanner.at = line_end.clamp(arguments.start, arguments.end);
    }
    scanner.skip();
    let is_formula = command == "prop" && definition_head(&mut scanner).is_some();

    let mut is_prose = false;
    let mut after_word = false;
    let mut has_data = false;
    while scanner.skip().is_some() {
        let token = next_token(&mut scanner);
        if token == "=" {
            return Err(swallowed_definition(source, command, token));
        }
        // Only with data can one word follow another in a process.
        has_data |= matches!(token, "(" | "when" | "sum" | "par");
        let is_word = token.starts_with(char::is_alphanumeric);
        is_prose |= is_word && after_word && !has_data;
        after_word = is_word;
    }

    let takes_words = is_formula || matches!(command, "cwb" | "echo" | "input" | "toggle");
    if is_prose && !takes_words {
        let message = format!("`{command}` is a command, but what follows is not its argument");
        return Err(source.error_in(command, message).help(HOW_TO_DEFINE));
    }
    Ok(())
}

/// Passes over a `prop` of CWB-NC, which ends where the next declaration starts. The scanner stands after `keyword`.
pub(crate) fn skip_nc_prop(keyword: &str, scanner: &mut Scanner) -> Result<()> {
    scanner.skip();
    if definition_head(scanner).is_none() {
        return Err(scanner.error_here("expected a definition such as `prop name = formula`"));
    }

    while scanner.skip().is_some() && !is_at_declaration(scanner, &["proc", "set", "prop"]) {
        match next_token(scanner) {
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
    let error = source.error_in(
        command,
        format!("this `{command}` runs into the definition on line {line}"),
    );
    error.help("end a command with `;`, and start each line of a comment with `*`")
}
