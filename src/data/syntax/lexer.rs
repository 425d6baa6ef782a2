//! The words and signs of data, and of processes too, since a specification mixes both.

use super::dialect::Dialect;
use crate::base::Result;
use crate::base::scanner::{Scanner, Spellings, Token, is_name_char};

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("=>", "=>"), ("==", "=="), ("!=", "!="), ("<=", "<="), (">=", ">="), ("&&", "&&"),
    ("||", "||"), ("|>", "|>"), ("<|", "<|"), ("++", "++"), ("->", "->"), ("<", "<"), (">", ">"),
    ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"), (".", "."), ("!", "!"), ("#", "#"),
    ("(", "("), (")", ")"), ("[", "["), ("]", "]"), ("{", "{"), ("}", "}"),
    (",", ","), (":", ":"), ("=", "="), ("|", "|"), ("?", "?"),
];

// A dialect's own symbols are tried before the common ones.
const PROCESS_SYMBOLS: &Spellings = &[("||_", "||_"), ("<>", "<>"), ("<<", "<<"), ("@", "@")];
const FORMULA_SYMBOLS: &Spellings = &[("≤", "<="), ("≥", ">="), ("≠", "!=")];
#[rustfmt::skip]
const NATIVE_SYMBOLS: &Spellings = &[
    ("≤", "<="), ("≥", ">="), ("≠", "!="), ("*", "loose *"), ("/", "div"), ("%", "mod"),
    ("÷", "/"),
];

/// The words that open a section.
pub(crate) const SECTIONS: &[&str] = &[
    "sort", "cons", "map", "var", "eqn", "act", "glob", "proc", "init", "form",
];

/// Reserved in every dialect.
const DATA_WORDS: &[&str] = &[
    "true", "false", "div", "mod", "forall", "exists", "lambda", "struct",
];

/// Reserved in a specification, with the two lists above.
#[rustfmt::skip]
const SPECIFICATION_WORDS: &[&str] = &[
    "in", "whr", "end",
    "delta", "tau", "sum", "dist", "allow", "block", "hide", "rename", "comm",
    "val", "mu", "nu", "inf", "sup", "delay", "yaled",
];

/// Reserved in a specification. They are [`Token::Capital`] there.
const SORT_WORDS: &[&str] = &[
    "Bool", "Pos", "Nat", "Int", "Real", "List", "Set", "FSet", "Bag", "FBag",
];

/// Reads the token that `scanner` stands at.
pub(super) fn token<'s>(
    scanner: &mut Scanner<'s>,
    previous: Option<Token>,
    dialect: Dialect,
) -> Result<Token<'s>> {
    let own_symbols = match dialect {
        Dialect::Specification => PROCESS_SYMBOLS,
        Dialect::Formula => FORMULA_SYMBOLS,
        Dialect::Native => NATIVE_SYMBOLS,
    };
    if let Some(symbol) = scanner
        .symbol(own_symbols)
        .or_else(|| scanner.symbol(SYMBOLS))
    {
        return Ok(symbol);
    }

    // Elsewhere a name may start with a digit, as a part of a label may.
    if dialect == Dialect::Specification && scanner.peek().is_some_and(is_digit) {
        return Ok(Token::Number(scanner.take_while(is_digit)));
    }
    let word = scanner.take_while(is_name_char);
    if word.is_empty() {
        return Err(scanner.stray());
    }
    if word.chars().all(is_digit) {
        return Ok(Token::Number(word));
    }

    if dialect == Dialect::Specification {
        return Ok(specification_word(word));
    }
    Ok(embedded_word(word, previous))
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

fn specification_word(word: &str) -> Token<'_> {
    if SORT_WORDS.contains(&word) {
        return Token::Capital(word);
    }
    if word == "τ" {
        return Token::Symbol("tau");
    }
    let mut reserved = DATA_WORDS.iter().chain(SPECIFICATION_WORDS).chain(SECTIONS);
    match reserved.find(|&&own| own == word) {
        Some(keyword) => Token::Symbol(keyword),
        None => Token::Name(word),
    }
}

/// A word that can only follow an operand is a name anywhere else.
fn embedded_word<'s>(word: &'s str, previous: Option<Token>) -> Token<'s> {
    if let Some(keyword) = DATA_WORDS.iter().find(|&&own| own == word) {
        return Token::Symbol(keyword);
    }
    let follows_operand = previous.is_some_and(ends_operand);
    match word {
        "not" => Token::Symbol("!"),
        "and" if follows_operand => Token::Symbol("&&"),
        "or" if follows_operand => Token::Symbol("||"),
        "in" if follows_operand => Token::Symbol("in"),
        "whr" if follows_operand => Token::Symbol("whr"),
        "end" if follows_operand => Token::Symbol("end"),
        _ => Token::Name(word),
    }
}

fn ends_operand(token: Token) -> bool {
    match token {
        Token::Symbol(symbol) => matches!(symbol, ")" | "]" | "}" | "true" | "false" | "end"),
        _ => true,
    }
}

/// Whether a specification may not use `word` as a name.
pub(super) fn is_reserved(word: &str) -> bool {
    !matches!(specification_word(word), Token::Name(_))
}
