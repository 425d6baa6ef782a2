//! The tokens that `.hml` has only inside CTL or LTL.

use crate::base::scanner::{Scanner, Spellings, Token, is_name_char};
use crate::formula::tree::Logic;

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("[]", "G"), ("□", "G"),
    ("<>", "F"), ("◇", "F"), ("◊", "F"),
    ("○", "X"),
];

/// The operators that stand before their operand.
const PREFIXES: &Spellings = &[("A", "A"), ("E", "E"), ("X", "X"), ("F", "F"), ("G", "G")];

/// The next token, if `logic` gives it a meaning of its own. Otherwise the scanner stays put.
pub(super) fn token<'s>(
    scanner: &mut Scanner<'s>,
    logic: Logic,
    previous: Option<Token>,
) -> Option<Token<'s>> {
    // Where an operand is due, `<->` is the diamond of every action.
    let follows_operand = previous.is_some_and(ends_operand);
    if follows_operand && scanner.eat("<->") {
        return Some(Token::Symbol("<=>"));
    }
    if let Some(symbol) = scanner.symbol(SYMBOLS) {
        return Some(symbol);
    }
    // The `[` of `A[p U q]` opens no modality.
    if matches!(previous, Some(Token::Symbol("A" | "E"))) && scanner.eat("[") {
        return Some(Token::Symbol("("));
    }

    let word = scanner.clone().take_while(is_name_char);
    // `V` is the release of NuSMV and Spin. Where an operand is due, it is a name.
    let meant = if word == "V" && follows_operand {
        "R"
    } else {
        word
    };
    if let Some(symbol) = whole_word(meant, logic) {
        scanner.eat(word);
        return Some(Token::Symbol(symbol));
    }

    if is_run_of_prefixes(word) {
        return scanner.symbol(PREFIXES);
    }
    None
}

fn ends_operand(token: Token) -> bool {
    match token {
        Token::Symbol(symbol) => matches!(symbol, ")" | "}" | "tt" | "ff"),
        _ => true,
    }
}

/// A constant or an infix operator. CTL's bind more loosely than LTL's, so they are other symbols.
fn whole_word(word: &str, logic: Logic) -> Option<&'static str> {
    match (word, logic) {
        ("1", _) => Some("tt"),
        ("0", _) => Some("ff"),
        ("U", Logic::Ctl) => Some("ctl U"),
        ("W", Logic::Ctl) => Some("ctl W"),
        ("R", Logic::Ctl) => Some("ctl R"),
        ("U", Logic::Ltl) => Some("U"),
        ("W", Logic::Ltl) => Some("W"),
        ("R", Logic::Ltl) => Some("R"),
        _ => None,
    }
}

/// Whether `word` is prefix operators, perhaps before one small letter and its digits.
/// So `AGEF` and `GFp1` are read a letter at a time, while `Even` and `Fair` are names.
fn is_run_of_prefixes(word: &str) -> bool {
    let mut operand = word.trim_start_matches(['A', 'E', 'X', 'F', 'G']).chars();
    operand.next().is_none_or(char::is_lowercase) && operand.all(|c| c.is_ascii_digit())
}
