//! The tokens of DOT, and its parser.

use super::syntax::Graph;
use crate::base::scanner::{Lexeme, Scanner, Spellings, Token, syntax_error, within_nesting};
use crate::base::{Result, Source, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/lang/listed/dot/grammar.rs"
);

/// In any case.
const KEYWORDS: [&str; 6] = ["strict", "digraph", "graph", "subgraph", "node", "edge"];

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("->", "->"), ("=", "="), (",", ","), (";", ";"), (":", ":"), ("+", "+"),
    ("[", "["), ("]", "]"), ("{", "{"), ("}", "}"),
];

/// Whether the text starts as a graph does, directed or not.
pub(crate) fn opens_as_dot(source: &Source) -> bool {
    let first = tokens(source).map_while(Result::ok).take(4);
    let first: Vec<Token> = first.map(|(_, token, _)| token).collect();
    let header = first.strip_prefix(&[Token::Symbol("strict")]);
    matches!(
        header.unwrap_or(&first),
        [Token::Symbol("digraph" | "graph"), Token::Symbol("{"), ..]
            | [
                Token::Symbol("digraph" | "graph"),
                Token::Name(_) | Token::Quoted(_),
                Token::Symbol("{"),
                ..
            ]
    )
}

pub(super) fn parse(source: &Source) -> Result<Graph> {
    let mut header = tokens(source).map_while(Result::ok);
    if let Some((start, Token::Symbol("graph"), end)) =
        header.find(|&(_, token, _)| token != Token::Symbol("strict"))
    {
        let error = source.error(Span::new(start, end), "this Graphviz graph is undirected");
        return Err(error.help("a system is a `digraph`, whose edges are `->`"));
    }

    let parsed = grammar::GraphParser::new().parse(source, tokens(source));
    parsed.map_err(|error| syntax_error(source, "a statement", error))
}

fn tokens(source: &Source) -> impl Iterator<Item = Lexeme<'_>> {
    let mut scanner = Scanner::new(source, source.whole(), Some('#'));
    let mut open_braces = 0;
    std::iter::from_fn(move || lexeme(&mut scanner, &mut open_braces).transpose())
}

fn lexeme<'s>(
    scanner: &mut Scanner<'s>,
    open_braces: &mut u32,
) -> Result<Option<(usize, Token<'s>, usize)>> {
    skip_comments(scanner)?;
    let start = scanner.at;
    let token = match scanner.peek() {
        None => return Ok(None),
        Some('"') => quoted(scanner)?,
        Some('<') => html(scanner)?,
        Some(_) => match scanner.symbol(SYMBOLS) {
            Some(symbol) => symbol,
            None => word(scanner)?,
        },
    };

    match token {
        Token::Symbol("{") => *open_braces += 1,
        Token::Symbol("}") => *open_braces = open_braces.saturating_sub(1),
        _ => {}
    }
    within_nesting(scanner.source, Span::new(start, scanner.at), *open_braces)?;
    Ok(Some((start, token, scanner.at)))
}

fn skip_comments(scanner: &mut Scanner) -> Result<()> {
    loop {
        scanner.skip();
        if scanner.eat("//") {
            scanner.take_while(|c| c != '\n');
        } else if let Some(comment) = scanner.rest().strip_prefix("/*") {
            let Some(length) = comment.find("*/") else {
                return Err(scanner.error_here("this comment is never closed"));
            };
            scanner.at += length + "/**/".len();
        } else {
            return Ok(());
        }
    }
}

/// A quoted text, which may run over several lines.
fn quoted<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    let inside = &scanner.rest()[1..];
    let mut characters = inside.char_indices();
    while let Some((length, character)) = characters.next() {
        if character == '"' {
            scanner.at += length + 2;
            return Ok(Token::Quoted(&inside[..length]));
        }
        if character == '\\' {
            characters.next();
        }
    }
    Err(scanner.error_here("this quote is never closed"))
}

/// What stands between a `<` and its partner.
fn html<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    let mut depth = 0usize;
    for (length, character) in scanner.rest().char_indices() {
        match character {
            '<' => depth += 1,
            '>' if depth == 1 => {
                let inside = Span::new(scanner.at + 1, scanner.at + length);
                scanner.at += length + 1;
                return Ok(Token::Embedded(inside));
            }
            '>' => depth -= 1,
            _ => {}
        }
    }
    Err(scanner.error_here("this `<` is never closed"))
}

/// A keyword, a name or a number.
fn word<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    if scanner.rest().starts_with("--") {
        return Err(scanner.error_here("an edge of a `digraph` is `->`"));
    }

    let start = scanner.clone();
    scanner.eat("-");
    let is_number = scanner
        .rest()
        .starts_with(|c: char| c.is_ascii_digit() || c == '.');
    if is_number {
        scanner.take_while(|c| c.is_ascii_digit() || c == '.');
    } else {
        scanner.at = start.at;
    }
    scanner.take_while(|c| c.is_alphanumeric() || c == '_' || !(c.is_ascii() || c.is_whitespace()));

    let word = &start.rest()[..scanner.at - start.at];
    if word.is_empty() {
        return Err(start
            .stray()
            .help("put a name or a label that is no plain word in quotes"));
    }
    match KEYWORDS
        .iter()
        .find(|keyword| keyword.eq_ignore_ascii_case(word))
    {
        Some(keyword) => Ok(Token::Symbol(keyword)),
        None => Ok(Token::Name(word)),
    }
}
