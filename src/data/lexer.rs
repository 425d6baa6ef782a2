//! The tokens of data expressions. What munu cannot evaluate is refused here, by name.

use crate::base::scanner::{Scanner, Spellings, Token, is_name_char};
use crate::base::{Error, Result};

/// The character that starts a comment in mCRL2.
pub(super) const MCRL2_COMMENT: char = '%';

/// Whose rules the data follows. They differ on `*`, `/` and `in`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Dialect {
    Mcrl2,
    /// `.hml` and CCS.
    Native,
}

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("=>", "=>"), ("==", "=="), ("!=", "!="), ("<=", "<="), (">=", ">="), ("&&", "&&"),
    ("||", "||"), ("≤", "<="), ("≥", ">="), ("≠", "!="), ("<", "<"), (">", ">"), ("+", "+"),
    ("-", "-"), ("*", "*"), ("/", "div"), ("%", "mod"), ("!", "!"), ("(", "("), (")", ")"),
    ("[", "["), ("]", "]"), (",", ","), (":", ":"), ("=", "="), ("|", "|"), ("?", "?"),
];

const LIST_OPERATORS: &[&str] = &["|>", "<|", "++", "#", "."];

/// Reads the token that `scanner` stands at.
pub(super) fn token<'s>(scanner: &mut Scanner<'s>, dialect: Dialect) -> Result<Token<'s>> {
    if let Some(feature) = unsupported_symbol(scanner.rest(), dialect) {
        return Err(refusal(scanner, feature));
    }
    if dialect == Dialect::Mcrl2 && scanner.eat("*") {
        return Ok(Token::Symbol("tight *"));
    }
    if let Some(symbol) = scanner.symbol(SYMBOLS) {
        return Ok(symbol);
    }

    let start = scanner.clone();
    let word = scanner.take_while(is_name_char);
    if word.is_empty() {
        return Err(scanner.stray());
    }
    if let Some(feature) = unsupported_word(word, dialect) {
        return Err(refusal(&start, feature));
    }
    Ok(word_token(word))
}

fn word_token(word: &str) -> Token<'_> {
    match word {
        "and" => Token::Symbol("&&"),
        "or" => Token::Symbol("||"),
        "not" => Token::Symbol("!"),
        "div" => Token::Symbol("div"),
        "mod" => Token::Symbol("mod"),
        "struct" => Token::Symbol("struct"),
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => Token::Number(word),
        _ => Token::Name(word),
    }
}

/// The feature that the symbol at the start of `text` belongs to, if munu lacks it.
fn unsupported_symbol(text: &str, dialect: Dialect) -> Option<&'static str> {
    if LIST_OPERATORS.iter().any(|symbol| text.starts_with(symbol)) {
        Some("operations on lists")
    } else if text.starts_with('{') {
        Some("sets or bags")
    } else if dialect == Dialect::Mcrl2 && text.starts_with('/') {
        Some("real numbers, which `/` yields; `div` divides integers")
    } else {
        None
    }
}

/// The feature that `word` belongs to, if munu lacks it.
fn unsupported_word(word: &str, dialect: Dialect) -> Option<&'static str> {
    match word {
        "forall" | "exists" => Some("quantifiers inside data: move this one out of the `val`"),
        "in" if dialect == Dialect::Mcrl2 => Some("operations on lists or sets"),
        "lambda" => Some("`lambda`"),
        "whr" => Some("`whr`"),
        _ => None,
    }
}

fn refusal(at: &Scanner, feature: &str) -> Error {
    at.error_here(format!("munu does not evaluate {feature}"))
}
