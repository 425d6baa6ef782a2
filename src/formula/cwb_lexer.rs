//! The tokens of the Concurrency Workbench's formulas.

use super::tree::{Actions, Selection, Tree};
use crate::source::scanner::{Scanner, Spellings, Token, is_name_char, lexemes, syntax_error};
use crate::source::{Result, Source, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/formula/cwb.rs"
);

/// The members of the set with this name.
type Sets<'a> = &'a dyn Fn(&str) -> Option<Vec<String>>;

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("=>", "=>"), ("&", "&"), ("|", "|"), ("~", "~"), ("<<", "<<"), (">>", ">>"), ("[[", "[["), ("]]", "]]"), ("<", "<"),
    (">", ">"), ("[", "["), ("]", "]"), ("(", "("), (")", ")"), ("{", "{"), ("}", "}"), (",", ","), (".", "."), ("-", "-"),
];

pub(crate) fn parse<'s>(source: &'s Source, span: Span, sets: Sets) -> Result<Tree> {
    let mut is_strong = false;
    let next = |scanner: &mut Scanner<'s>| {
        let token = token(scanner)?;
        match token {
            Token::Symbol(bracket @ ("<" | "[" | ">" | "]")) => is_strong = matches!(bracket, "<" | "["),
            Token::Action(word @ "eps") if is_strong => {
                let error = source.error_in(word, "`eps` belongs in a weak modality");
                return Err(error.help("write `<<eps>>` or `[[eps]]`; one silent step is `tau`"));
            }
            _ => {}
        }
        Ok(token)
    };
    let parsed = grammar::FormulaParser::new().parse(
        source,
        sets,
        lexemes(Scanner::new(source, span, Some('*')), next),
    );
    parsed.map_err(|error| syntax_error(source, "a formula", error))
}

fn token<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    if let Some(symbol) = scanner.symbol(SYMBOLS) {
        return Ok(symbol);
    }
    Ok(match scanner.take_while(|c| is_name_char(c) || "?!-#^".contains(c)) {
        "" => return Err(scanner.stray()),
        "min" if scanner.ahead().starts_with('(') => Token::Symbol("min"),
        "max" if scanner.ahead().starts_with('(') => Token::Symbol("max"),
        "tt" | "true" => Token::Capital("T"),
        "ff" | "false" => Token::Capital("F"),
        word if word.starts_with(char::is_uppercase) => Token::Capital(word),
        word => Token::Action(word),
    })
}

/// `eps`, the empty observation, is what a weak `tau` means here.
fn action(name: &str, span: Span, sets: Sets) -> Actions {
    match sets(name) {
        Some(members) => Actions::among(members.iter().map(String::as_str)),
        None => Actions::new(Selection::Label(if name == "eps" { "tau" } else { name }.into()), span),
    }
}
