//! The stream of tokens that a parser reads, held to the limit of nesting.

use super::cursor::Scanner;
use super::token::Token;
use crate::base::diagnostic::{Error, Result};
use crate::base::limits::NESTING;
use crate::base::source::{Source, Span};

/// A token between its start and its end, as lalrpop takes it.
pub(crate) type Lexeme<'s> = Result<(usize, Token<'s>, usize)>;

/// The lexemes that `next` reads. Deep brackets are refused here, before the parser stacks them.
pub(crate) fn lexemes<'s>(
    mut scanner: Scanner<'s>,
    mut next: impl FnMut(&mut Scanner<'s>) -> Result<Token<'s>>,
) -> impl Iterator<Item = Lexeme<'s>> {
    let mut open_brackets = 0;
    std::iter::from_fn(move || {
        scanner.skip()?;
        Some(lexeme(&mut scanner, &mut next, &mut open_brackets))
    })
}

/// Reads one token with `next`, and keeps count of the brackets.
fn lexeme<'s>(
    scanner: &mut Scanner<'s>,
    next: impl FnOnce(&mut Scanner<'s>) -> Result<Token<'s>>,
    open_brackets: &mut u32,
) -> Lexeme<'s> {
    let start = scanner.at;
    let token = next(scanner)?;
    let end = scanner.at;

    match token {
        Token::Symbol("(") => *open_brackets += 1,
        Token::Symbol(")") => *open_brackets = open_brackets.saturating_sub(1),
        _ => {}
    }
    within_nesting(scanner.source, Span::new(start, end), *open_brackets)?;
    Ok((start, token, end))
}

/// Hands back `depth`, that of the text at `span`, unless it is past the limit.
pub(crate) fn within_nesting(source: &Source, span: Span, depth: u32) -> Result<u32> {
    if depth <= NESTING {
        return Ok(depth);
    }
    let message = format!("this is nested deeper than the limit of {NESTING} levels");
    let error = Error::limit(message).at(source.place(span));
    Err(error.help("give names to its parts"))
}
