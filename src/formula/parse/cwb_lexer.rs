//! The tokens of the Concurrency Workbench's formulas.

use crate::base::scanner::{Lexeme, Scanner, Spellings, Token, is_name_char, lexemes};
use crate::base::{Result, Source, Span};

/// Hides the rest of its line.
const COMMENT: char = '*';

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("=>", "=>"), ("&", "&"), ("|", "|"), ("~", "~"),
    ("<<", "<<"), (">>", ">>"), ("[[", "[["), ("]]", "]]"),
    ("<", "<"), (">", ">"), ("[", "["), ("]", "]"),
    ("(", "("), (")", ")"), ("{", "{"), ("}", "}"),
    (",", ","), (".", "."), ("-", "-"),
];

/// The tokens of the formula at `span`. An `eps` in a strong modality is refused.
pub(super) fn tokens(source: &Source, span: Span) -> impl Iterator<Item = Lexeme<'_>> {
    let mut in_strong_modality = false;
    lexemes(Scanner::new(source, span, Some(COMMENT)), move |scanner| {
        let token = token(scanner)?;
        match token {
            Token::Symbol("<" | "[") => in_strong_modality = true,
            Token::Symbol(">" | "]") => in_strong_modality = false,
            Token::Action(word @ "eps") if in_strong_modality => {
                let error = source.error_in(word, "`eps` belongs in a weak modality");
                return Err(error.help("write `<<eps>>` or `[[eps]]`; one silent step is `tau`"));
            }
            _ => {}
        }
        Ok(token)
    })
}

/// The tokens as far as they can be read. The parser reports what is wrong with the rest.
pub(super) fn readable_tokens(source: &Source, span: Span) -> Vec<Token<'_>> {
    lexemes(Scanner::new(source, span, Some(COMMENT)), token)
        .map_while(Result::ok)
        .map(|(_, token, _)| token)
        .collect()
}

/// The constant that `word` spells as a formula. Among actions it is an action like any other.
pub(super) fn truth_value(word: &str) -> Option<bool> {
    match word {
        "tt" | "true" => Some(true),
        "ff" | "false" => Some(false),
        _ => None,
    }
}

fn token<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    if let Some(symbol) = scanner.symbol(SYMBOLS) {
        return Ok(symbol);
    }

    let word = scanner.take_while(|c| is_name_char(c) || "?!-#^".contains(c));
    match word {
        "" => Err(scanner.stray()),
        "min" if scanner.ahead().starts_with('(') => Ok(Token::Symbol("min")),
        "max" if scanner.ahead().starts_with('(') => Ok(Token::Symbol("max")),
        // The grammar takes a capital both as a formula and as an action, as `tt` must be taken.
        _ if truth_value(word).is_some() => Ok(Token::Capital(word)),
        _ if word.starts_with(char::is_uppercase) => Ok(Token::Capital(word)),
        _ => Ok(Token::Action(word)),
    }
}
