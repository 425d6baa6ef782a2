//! The tokens of guards and statements.

use crate::base::scanner::{Lexeme, Scanner, Spellings, Token, lexemes};
use crate::base::{Error, Result, Source, Span};

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("&&", "&&"), ("==", "=="), ("!=", "!="), ("<=", "<="), (">=", ">="), ("<", "<"), (">", ">"),
    ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"), ("%", "%"), ("!", "!"),
    ("(", "("), (")", ")"), ("[", "["), ("]", "]"), ("=", "="), (";", ";"),
];

const KEYWORDS: &[&str] = &["if", "then", "else", "end", "while", "do", "local", "nop"];

/// The tokens in `span`, each with its start and end.
pub(super) fn tokens(source: &Source, span: Span) -> impl Iterator<Item = Lexeme<'_>> {
    lexemes(Scanner::new(source, span, Some('#')), token)
}

/// Whether `c` can be part of a name.
pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '.'
}

/// The error for a word that starts as a number does, such as `1.5` or `1e3`.
pub(super) fn not_an_integer(source: &Source, word: &str) -> Error {
    let message = format!("`{word}` is not an integer, and a .tck file has no other numbers");
    let error = source.error_in(word, message);
    if word.contains('.') {
        error.help("for a fraction of time, multiply all the clocks' constants by one factor")
    } else {
        error
    }
}

fn token<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    if let Some(symbol) = scanner.symbol(SYMBOLS) {
        return Ok(symbol);
    }
    if scanner.peek() == Some('|') {
        let error = scanner.error_here("the .tck format has no `||`");
        return Err(error.help("use one edge for each case"));
    }

    let word = scanner.take_while(is_name_char);
    if word.is_empty() {
        return Err(scanner.stray());
    }
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(Token::Number(word));
    }
    let after_points = word.trim_start_matches('.');
    if after_points.starts_with(|c: char| c.is_ascii_digit()) {
        return Err(not_an_integer(scanner.source, word));
    }

    match KEYWORDS.iter().find(|&&keyword| keyword == word) {
        Some(keyword) => Ok(Token::Symbol(keyword)),
        None => Ok(Token::Name(word)),
    }
}
