//! The likely cause of a syntax error in a specification or in data.

use lalrpop_util::ParseError;

use super::lexer::{SECTIONS, is_reserved};
use super::tokens::{END, Tokens};
use crate::base::scanner::{Token, syntax_error};
use crate::base::{Error, Source, Span};

/// A grammar's own account of why it stopped.
pub(crate) type Failure<'s> = ParseError<usize, Token<'s>, Error>;

/// What may follow an operand besides an operator, as lalrpop lists it.
const DELIMITERS: &[&str] = &[",", ")", "]", "}", ":", "->", "=", "end"];

/// As [`phrase_error`], for text that ends at a `;` and so may have run past a missing one.
pub(crate) fn statement_error(
    source: &Source,
    tokens: &Tokens,
    operand: &str,
    failure: Failure,
) -> Error {
    if let ParseError::UnrecognizedToken { token, expected } = &failure
        && expects(expected, "END")
        && let Some(error) = missing_semicolon(source, tokens, tokens.index_at(token.0))
    {
        return error;
    }
    phrase_error(source, tokens, operand, failure)
}

/// The failure in words. `operand` says what a `(` would open: "a process".
pub(super) fn phrase_error(
    source: &Source,
    tokens: &Tokens,
    operand: &str,
    failure: Failure,
) -> Error {
    let ParseError::UnrecognizedToken { token, expected } = &failure else {
        return syntax_error(source, operand, failure);
    };
    let index = tokens.index_at(token.0);
    if expects(expected, "NAME")
        && let Some(error) = misused_word(source, tokens, index)
    {
        return error;
    }

    let help = advice(token.1, expected);
    syntax_error(source, operand, failure).maybe_help(help)
}

/// The error if the token at `index` looks like the start of another statement.
fn missing_semicolon(source: &Source, tokens: &Tokens, index: usize) -> Option<Error> {
    let span = tokens.span(index);
    let word = source.slice(span);
    let previous = tokens.span(index.checked_sub(1)?);

    let starts_a_line = source.text[previous.end..span.start].contains('\n');
    let is_name = matches!(tokens.token(index), Token::Name(_));
    let defines = tokens.is(index + 1, "=") || tokens.is(index + 1, ":");
    if !(SECTIONS.contains(&word) || is_name && (starts_a_line || defines)) {
        return None;
    }

    let error = source.error(previous, format!("a `;` is missing before `{word}`"));
    if is_name {
        return Some(error.help("add it after this, or an operator if the next part belongs here"));
    }
    Some(error.help("add it after this"))
}

/// The error if the token at `index`, where a name could stand, is a reserved word or follows one
/// that was meant as a name.
fn misused_word(source: &Source, tokens: &Tokens, index: usize) -> Option<Error> {
    let span = tokens.span(index);
    let word = source.slice(span);
    if is_reserved(word) {
        let opens_section = SECTIONS.contains(&word)
            && matches!(tokens.token(index + 1), Token::Name(_))
            && source.text[..span.start]
                .trim_end_matches([' ', '\t'])
                .ends_with('\n');
        if opens_section {
            let message = format!("the section before `{word}` is not finished");
            return Some(source.error(span, message));
        }
        return Some(reserved_word(source, span));
    }

    let previous = index.checked_sub(1)?;
    let is_binder = matches!(
        tokens.token(previous),
        Token::Symbol("forall" | "exists" | "lambda")
    );
    is_binder.then(|| reserved_word(source, tokens.span(previous)))
}

/// The error for the reserved word at `span`, where a name should be.
pub(super) fn reserved_word(source: &Source, span: Span) -> Error {
    let word = source.slice(span);
    let message = format!("`{word}` is a reserved word, and cannot stand here");
    let help = format!("if it is meant as a name, choose another, such as `{word}_`");
    source.error(span, message).help(help)
}

/// Better help than a list of the `expected` terminals, where there is any.
fn advice(found: Token, expected: &[String]) -> Option<String> {
    if expects(expected, "SORT_WORD") {
        return Some("expected a sort here".into());
    }
    // The parser may have closed the tighter levels already, but never the loosest.
    if expects(expected, "\"whr\"") {
        return Some(advice_after_operand(found, expected));
    }
    if !expects(expected, "\"#\"") || expects(expected, "NAME") {
        return None;
    }

    // A sort has been read.
    let is_product = !expected
        .iter()
        .any(|terminal| is_delimiter_of_sort(terminal));
    let help = match found {
        _ if is_product => "`A # B` is no sort by itself: add `-> C`, or pair them in a `struct`",
        Token::Symbol("|") => "write `struct` before the first constructor",
        Token::Symbol("*" | ",") => "write `#` between the sorts of arguments",
        _ if expects(expected, "\".\"") => "expected `.` after the variables",
        _ => "the sort is complete before this",
    };
    Some(help.into())
}

fn is_delimiter_of_sort(terminal: &str) -> bool {
    matches!(
        terminal,
        "END" | "\",\"" | "\".\"" | "\")\"" | "\"comprehension |\""
    )
}

fn advice_after_operand(found: Token, expected: &[String]) -> String {
    if found == Token::Symbol("=") {
        return "write `==` to compare two values".into();
    }
    if found == END && expects(expected, "\"=\"") {
        return "an equation is `left = right`, or `condition -> left = right`".into();
    }

    let mut wanted = vec!["an operator".to_owned()];
    for delimiter in DELIMITERS {
        if expects(expected, &format!("\"{delimiter}\"")) {
            wanted.push(format!("`{delimiter}`"));
        }
    }
    match wanted.split_last() {
        Some((last, others)) if !others.is_empty() => {
            format!("expected {} or {last}", others.join(", "))
        }
        _ => "expected an operator".into(),
    }
}

fn expects(expected: &[String], terminal: &str) -> bool {
    expected.iter().any(|own| own == terminal)
}
