//! A cursor that moves through a text.

use super::token::{Spellings, Token};
use crate::base::diagnostic::{Error, Result};
use crate::base::source::{Source, Span};

/// A position in a part of a source. Clone it to look ahead, or to remember where something began.
#[derive(Clone)]
pub(crate) struct Scanner<'s> {
    pub source: &'s Source,
    /// The next byte to read, counted from the start of the source.
    pub at: usize,
    end: usize,
    comment: Option<char>,
}

impl<'s> Scanner<'s> {
    /// Scans `span`, in which `comment` hides the rest of a line.
    pub fn new(source: &'s Source, span: Span, comment: Option<char>) -> Self {
        Scanner {
            source,
            at: span.start,
            end: span.end,
            comment,
        }
    }

    /// What is still to be read.
    pub fn rest(&self) -> &'s str {
        &self.source.text[self.at..self.end]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Skips blanks and comments, and shows what follows.
    pub fn skip(&mut self) -> Option<char> {
        loop {
            self.take_while(|c| c.is_whitespace() || c == '\u{feff}');
            let next = self.peek()?;
            if Some(next) != self.comment {
                return Some(next);
            }
            self.skip_to_line_end();
        }
    }

    fn skip_to_line_end(&mut self) {
        self.take_while(|c| c != '\n');
    }

    /// What follows the next blanks and comments.
    pub fn ahead(&self) -> &'s str {
        let mut ahead = self.clone();
        ahead.skip();
        ahead.rest()
    }

    /// Reads `text` if it comes next, and tells whether it did.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        if found {
            self.at += text.len();
        }
        found
    }

    /// Reads up to the first character that is not wanted.
    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Reads the first of `spellings` that comes next.
    pub fn symbol(&mut self, spellings: &Spellings) -> Option<Token<'s>> {
        let rest = self.rest();
        let first_byte = *rest.as_bytes().first()?;
        for (spelling, symbol) in spellings {
            // The first byte rules out most spellings cheaply.
            if spelling.as_bytes()[0] == first_byte && rest.starts_with(spelling) {
                self.at += spelling.len();
                return Some(Token::Symbol(symbol));
            }
        }
        None
    }

    /// At a `"`: the text up to its partner. A backslash escapes the next character.
    pub fn quoted(&mut self) -> Result<&'s str> {
        let inside = &self.rest()[1..];
        let mut characters = inside.char_indices();
        while let Some((length, character)) = characters.next() {
            match character {
                '"' => {
                    self.at += length + 2;
                    return Ok(&inside[..length]);
                }
                '\\' => {
                    characters.next();
                }
                '\n' => break,
                _ => {}
            }
        }

        let error = self.error_here("this quote is never closed");
        Err(error.help("add a `\"` before the end of the line"))
    }

    /// At a `(`: what lies between it and its partner.
    pub fn bracketed(&mut self) -> Result<Span> {
        let opening = self.clone();
        let mut depth = 0usize;
        while let Some(character) = self.peek() {
            self.at += character.len_utf8();
            match character {
                '(' => depth += 1,
                ')' if depth == 1 => return Ok(Span::new(opening.at + 1, self.at - 1)),
                ')' => depth -= 1,
                '%' if self.comment == Some('%') => self.skip_to_line_end(),
                _ => {}
            }
        }

        let error = opening.error_here("this bracket is never closed");
        Err(error.help("add a `)`"))
    }

    /// An error that points at the next character.
    pub fn error_here(&self, message: impl Into<String>) -> Error {
        let length = self.peek().map_or(0, char::len_utf8);
        let span = Span::new(self.at, self.at + length);
        self.source.error(span, message)
    }

    /// The error for a character that starts no token.
    pub fn stray(&self) -> Error {
        let character = self.peek().unwrap_or(' ').escape_debug();
        self.error_here(format!("unexpected character `{character}`"))
    }
}
