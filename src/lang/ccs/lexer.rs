//! The tokens of CCS.
//!
//! What a word is depends on its neighbours: a name before a dot is an action, and a keyword is a
//! name wherever it could not be a keyword. Arguments, guards and ranges are data, which another
//! grammar parses, so each of them is one token here.

use super::dialect::Dialect;
use crate::base::scanner::{Scanner, Spellings, Token, is_name_char};
use crate::base::{Result, Source, Span};

/// The message for whatever belongs to CAAL's timed language.
pub(super) const TIMED: &str = "munu does not read timed CCS (TCCS)";

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("|[", "|["), ("||", "|"), ("|", "|"), ("∥", "|"), ("‖", "|"),
    ("+", "+"), (".", "."), ("\\", "\\"), ("∖", "\\"), ("/", "/"),
    (",", ","), (";", ";"), ("=", "="),
    ("(", "("), (")", ")"), ("[", "["), ("]", "]"), ("{", "{"), ("}", "}"),
];

/// The operators that only timed CCS has.
const TIMED_OPERATORS: [&str; 2] = ["$", "++"];

/// The ways to write "is defined as".
const DEFINING_SIGNS: [&str; 6] = ["=", ":=", "≝", "≜", "≔", "def="];

/// The ways to write a parallel composition, each before its prefixes.
const BARS: [&str; 4] = ["||", "|", "∥", "‖"];

/// A scanner of CCS, in which `*` starts a comment.
pub(super) fn scanner(source: &Source, span: Span) -> Scanner<'_> {
    Scanner::new(source, span, Some('*'))
}

/// Reads a name. If there is none, the result is the empty text at the scanner's place.
pub(crate) fn name<'s>(scanner: &mut Scanner<'s>) -> &'s str {
    if !scanner.peek().is_some_and(is_name_char) {
        return &scanner.rest()[..0];
    }
    scanner.take_while(|c| is_name_char(c) || "?!-#^".contains(c))
}

/// Reads the sign between the head of a definition and its body, if that comes next.
pub(super) fn eat_defining_sign(scanner: &mut Scanner) -> bool {
    DEFINING_SIGNS.iter().any(|sign| scanner.eat(sign))
}

/// Reads the token that follows the `previous` one.
pub(super) fn token<'s>(
    scanner: &mut Scanner<'s>,
    previous: Token,
    dialect: Dialect,
) -> Result<Token<'s>> {
    match previous {
        Token::Name(_) | Token::Action(_) if scanner.peek() == Some('(') => {
            return scanner.bracketed().map(Token::Embedded);
        }
        Token::Symbol("when") => return guard(scanner).map(Token::Embedded),
        Token::Symbol("sum" | "par") => return range(scanner).map(Token::Embedded),
        _ => {}
    }
    refuse_foreign_operator(scanner)?;

    match scanner.symbol(SYMBOLS) {
        Some(Token::Symbol("\\")) if dialect == Dialect::Nc => Ok(Token::Symbol("loose \\")),
        Some(symbol) => Ok(symbol),
        None => word(scanner, previous, dialect),
    }
}

/// Fails at an operator of the Workbenches, of timed CCS or of CSP that munu lacks.
fn refuse_foreign_operator(scanner: &Scanner) -> Result<()> {
    let rest = scanner.rest();
    if rest.starts_with('@') {
        let error = scanner.error_here("munu has no `@`");
        return Err(error.help("for divergence define `Div = tau.Div`"));
    }
    if TIMED_OPERATORS.iter().any(|timed| rest.starts_with(timed)) {
        let error = scanner.error_here(TIMED);
        return Err(error.help("in CCS, choice is `+` and parallel composition is `|`"));
    }
    if rest.starts_with("\\_{") || rest.starts_with("∖_{") {
        let error = scanner.error_here("munu does not read a subscript after `\\`");
        return Err(error.help("`P \\ {a}` restricts `a`, and `P / {a}` hides it"));
    }
    if is_at_indexed_bars(scanner) {
        let error = scanner.error_here("munu does not read this form of parallel composition");
        return Err(error.help(
            "`P |[a, b]| Q` takes `a` and `b` together, `P |[]| Q` only interleaves, \
             and `P | Q` lets `a` meet `'a`",
        ));
    }
    Ok(())
}

/// Whether `||_{a}`, `||[a]||` or `|||` follows. A PDF loses the `_`, so `||{a}` counts too.
fn is_at_indexed_bars(scanner: &Scanner) -> bool {
    let mut ahead = scanner.clone();
    match BARS.iter().find(|bars| ahead.eat(bars)) {
        None => false,
        Some(&"|") => ahead.rest().starts_with("_{"),
        Some(_) => ahead.ahead().starts_with(['_', '{', '[', '|']),
    }
}

/// Reads an action, a name or a keyword.
fn word<'s>(scanner: &mut Scanner<'s>, previous: Token, dialect: Dialect) -> Result<Token<'s>> {
    let start = scanner.at;
    let word = name(scanner);
    if word.is_empty() {
        return Err(scanner.stray());
    }

    let is_action = is_at_dot(scanner);
    if word == "0" && !is_action {
        return Ok(Token::Symbol("0"));
    }
    // In timed CCS a number is a delay.
    if word.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(scanner.source.error_in(word, TIMED));
    }
    if is_action {
        return Ok(Token::Action(word));
    }
    // In a list of actions no word is a keyword.
    if matches!(previous, Token::Symbol("{" | "[" | "|[" | "," | "/" | "\\")) {
        return Ok(Token::Name(word));
    }

    match word {
        "nil" => Ok(Token::Symbol("0")),
        "when" if !scanner.ahead().starts_with([',', '}', ']', '/']) => Ok(Token::Symbol("when")),
        "sum" if is_at_range(scanner) => Ok(Token::Symbol("sum")),
        "par" if is_at_range(scanner) => Ok(Token::Symbol("par")),
        // CWB-NC has no terminators: a definition ends where the next one starts.
        "proc" | "set" | "prop" if dialect == Dialect::Nc => {
            scanner.at = start;
            Ok(Token::Symbol(";"))
        }
        "where" | "Aut" if dialect == Dialect::Nc => {
            let message = format!("munu does not read `{word}`; use `proc` definitions");
            Err(scanner.source.error_in(word, message))
        }
        _ => Ok(Token::Name(word)),
    }
}

/// Whether a dot follows, perhaps after arguments.
fn is_at_dot(scanner: &Scanner) -> bool {
    let mut ahead = scanner.clone();
    if ahead.skip() == Some('(') && ahead.bracketed().is_err() {
        return false;
    }
    ahead.skip() == Some('.')
}

/// Whether a variable and a colon follow.
fn is_at_range(scanner: &Scanner) -> bool {
    let mut ahead = scanner.clone();
    ahead.skip();
    !name(&mut ahead).is_empty() && ahead.skip() == Some(':')
}

/// Reads the range of a `sum` or a `par`, and the dot after it.
fn range(scanner: &mut Scanner) -> Result<Span> {
    let start = scanner.at;
    scanner.take_while(|c| c != '.' && c != ';');
    if scanner.eat("..") {
        scanner.take_while(|c| c != '.' && c != ';');
    }
    let range = Span::new(start, scanner.at);

    if !scanner.eat(".") {
        return Err(scanner.error_here("expected a dot after the range"));
    }
    Ok(range)
}

/// Reads the condition of a `when`. It ends where one operand follows another.
fn guard(scanner: &mut Scanner) -> Result<Span> {
    let start = scanner.at;
    loop {
        scanner.take_while(|c| c.is_whitespace() || is_operator_char(c));
        let operand = scanner.take_while(|c| c.is_alphanumeric() || c == '_');
        if scanner.peek() == Some('(') {
            scanner.bracketed()?;
        } else if operand == "not" {
            continue;
        }

        let goes_on =
            eat_operator_word(scanner) || scanner.rest().trim_start().starts_with(is_operator_char);
        if !goes_on {
            return Ok(Span::new(start, scanner.at));
        }
    }
}

fn is_operator_char(c: char) -> bool {
    "=!<>&|+-*/%≤≥≠".contains(c)
}

/// Reads a binary operator that is a word, if one follows. Before a dot it is an action instead.
fn eat_operator_word(scanner: &mut Scanner) -> bool {
    let mut ahead = scanner.clone();
    ahead.take_while(char::is_whitespace);
    let word = ahead.take_while(is_name_char);
    if !matches!(word, "and" | "or" | "div" | "mod") || ahead.peek() == Some('.') {
        return false;
    }
    scanner.at = ahead.at;
    true
}
