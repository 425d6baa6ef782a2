//! A parser's complaint in a user's words.
//!
//! lalrpop lists the terminals that it expected as the grammar writes them. Those in quotes are
//! symbols; the grammars name the others for what they are, as `NAME` or `NUMBER`.

use lalrpop_util::ParseError;

use super::token::{Token, spelling_of};
use crate::base::diagnostic::{Cause, Error};
use crate::base::source::{Source, Span};

/// Characters of an unexpected token that the message quotes.
const MOST_QUOTED: usize = 40;

/// A parser's complaint as an error. `operand` says what a `(` would open: "a formula".
pub(crate) fn syntax_error(
    source: &Source,
    operand: &str,
    error: ParseError<usize, Token, Error>,
) -> Error {
    let (span, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::InvalidToken { location } => (Span::new(location, location), Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => {
            (Span::new(location, location), expected)
        }
        ParseError::UnrecognizedToken { token, expected } => (span_of(token), expected),
        ParseError::ExtraToken { token } => (span_of(token), Vec::new()),
    };

    let found: String = source.slice(span).chars().take(MOST_QUOTED).collect();
    let error = if found.is_empty() {
        source.error(span, "the text ends too soon")
    } else {
        let error = source.error(span, format!("unexpected `{found}`"));
        error.caused_by(Cause::UnexpectedToken)
    };
    error.maybe_help(expectation(&expected, operand))
}

fn span_of((start, _, end): (usize, Token, usize)) -> Span {
    Span::new(start, end)
}

/// Says what could have come next.
fn expectation(terminals: &[String], operand: &str) -> Option<String> {
    // Very many things can start an operand, and a list of them would not help.
    if includes(terminals, "\"(\"") && terminals.len() > 3 {
        let in_modality = includes(terminals, "ACTION");
        let wanted = if in_modality { "an action" } else { operand };
        return Some(format!("expected {wanted} here"));
    }

    let mut words = Vec::new();
    for terminal in terminals {
        if let Some(word) = in_words(terminal)
            && !words.contains(&word)
        {
            words.push(word);
        }
    }

    let last = words.pop()?;
    if words.is_empty() {
        return Some(format!("expected {last}"));
    }
    Some(format!("expected {} or {last}", words.join(", ")))
}

fn includes(terminals: &[String], wanted: &str) -> bool {
    terminals.iter().any(|terminal| terminal == wanted)
}

/// What a message calls `terminal`, if it is worth a mention.
fn in_words(terminal: &str) -> Option<String> {
    if let Some(rest) = terminal.strip_prefix('"')
        && let Some(symbol) = rest.strip_suffix('"')
    {
        let spelling = spelling_of(symbol).replace("\\\\", "\\");
        return Some(format!("`{spelling}`"));
    }

    let word = match terminal {
        "NAME" | "CAPITAL" => "a name",
        "ACTION" => "an action",
        "NUMBER" => "a number",
        _ => return None,
    };
    Some(word.to_owned())
}
