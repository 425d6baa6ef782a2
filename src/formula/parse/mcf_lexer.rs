//! The tokens of mCRL2's `.mcf`. Time and quantitative formulas are refused here, by name.

use super::advice::mcl_error;
use super::shared_tokens::{plus, variables};
use crate::base::scanner::{Lexeme, Scanner, Spellings, Token, is_name_char, lexemes};
use crate::base::{Result, Source, Span};

/// Hides the rest of its line.
const COMMENT: char = '%';

const KEYWORDS: &[&str] = &["true", "false", "mu", "nu", "forall", "exists", "val"];

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("=>", "=>"), ("&&", "&&"), ("||", "||"), ("|", "|"), ("!", "!"),
    ("<", "<"), (">", ">"), ("[", "["), ("]", "]"), ("(", "("), (")", ")"),
    (".", "."), ("+", "+"), ("*", "*"),
];

/// The tokens of the formula at `span`.
pub(super) fn tokens(source: &Source, span: Span) -> impl Iterator<Item = Lexeme<'_>> {
    let mut previous = None;
    lexemes(Scanner::new(source, span, Some(COMMENT)), move |scanner| {
        let next = token(scanner, previous)?;
        previous = Some(next);
        Ok(next)
    })
}

fn token<'s>(scanner: &mut Scanner<'s>, previous: Option<Token>) -> Result<Token<'s>> {
    if matches!(previous, Some(Token::Symbol("forall" | "exists"))) {
        return variables(scanner);
    }
    let takes_data = matches!(previous, Some(Token::Name(_) | Token::Symbol("val")));
    if takes_data && scanner.peek() == Some('(') {
        return Ok(Token::Embedded(scanner.bracketed()?));
    }
    if scanner.peek() == Some('@') {
        return Err(scanner.error_here("munu does not check formulas with time (`@`)"));
    }

    match scanner.symbol(SYMBOLS) {
        Some(Token::Symbol("+")) => Ok(plus(scanner)),
        Some(symbol) => Ok(symbol),
        None => word(scanner),
    }
}

/// A keyword or a name.
fn word<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    let source = scanner.source;
    let word = scanner.take_while(is_name_char);
    if word.is_empty() {
        return Err(scanner.stray());
    }
    if let Some(feature) = unsupported(word, scanner.ahead()) {
        return Err(source.error_in(word, format!("munu does not check {feature} (`{word}`)")));
    }
    // CADP's MCL puts regular expressions in single quotes.
    if word.len() > 2 && word.starts_with('\'') && word.ends_with('\'') {
        return Err(mcl_error(source, source.span_of(word)));
    }

    match KEYWORDS.iter().find(|&&keyword| keyword == word) {
        Some(keyword) => Ok(Token::Symbol(keyword)),
        None if word == "τ" => Ok(Token::Name("tau")),
        None => Ok(Token::Name(word)),
    }
}

/// The part of mCRL2's logic that `word` belongs to, before the text `ahead`, if munu lacks it.
fn unsupported(word: &str, ahead: &str) -> Option<&'static str> {
    if word == "yaled" || (word == "delay" && ahead.starts_with('@')) {
        return Some("formulas with time");
    }

    let is_binder = matches!(word, "inf" | "sup" | "sum") && ahead.starts_with(char::is_alphabetic);
    let is_number = word.starts_with(|c: char| c.is_ascii_digit());
    if is_binder || is_number {
        return Some("quantitative formulas");
    }
    None
}
