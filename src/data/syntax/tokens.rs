//! All the tokens of a stretch of text, with its brackets paired, so that a pass can look ahead.

use super::dialect::Dialect;
use super::lexer::token;
use crate::base::scanner::{Scanner, Token, lexemes};
use crate::base::{Error, Result, Source, Span};

/// The last token of every stretch.
pub(crate) const END: Token<'static> = Token::Symbol("the end");

/// Tokens in order. The last is [`END`], and every bracket has its partner.
pub(crate) struct Tokens<'s> {
    entries: Vec<Entry<'s>>,
}

struct Entry<'s> {
    token: Token<'s>,
    span: Span,
    /// The index of the partner of an opening bracket. Any other token has its own.
    last: usize,
}

impl<'s> Tokens<'s> {
    pub fn read(source: &'s Source, span: Span, dialect: Dialect) -> Result<Self> {
        let mut previous = None;
        let scanner = Scanner::new(source, span, dialect.comment());
        let stream = lexemes(scanner, |scanner| {
            let next = token(scanner, previous, dialect)?;
            previous = Some(next);
            Ok(next)
        });

        let mut tokens = Tokens {
            entries: Vec::new(),
        };
        for lexeme in stream {
            let (start, token, end) = lexeme?;
            tokens.push(token, Span::new(start, end));
        }
        tokens.push(END, tokens.end_of(source, span, dialect));

        tokens.pair_brackets(source)?;
        Ok(tokens)
    }

    /// The token at `index`, or [`END`] beyond the last.
    pub fn token(&self, index: usize) -> Token<'s> {
        self.entries.get(index).map_or(END, |entry| entry.token)
    }

    pub fn is(&self, index: usize, symbol: &'static str) -> bool {
        self.token(index) == Token::Symbol(symbol)
    }

    pub fn span(&self, index: usize) -> Span {
        self.entries[index].span
    }

    /// The index after the token at `index`, and after its partner if it opens a bracket.
    pub fn after(&self, index: usize) -> usize {
        self.entries[index].last + 1
    }

    /// The index of the first token that starts at `position` or later.
    pub fn index_at(&self, position: usize) -> usize {
        self.entries
            .partition_point(|entry| entry.span.start < position)
    }

    /// The token at `index` as lalrpop takes it.
    pub fn lexeme(&self, index: usize) -> (usize, Token<'s>, usize) {
        let Entry { token, span, .. } = self.entries[index];
        (span.start, token, span.end)
    }

    pub(super) fn lexemes(&self) -> impl Iterator<Item = (usize, Token<'s>, usize)> {
        (0..self.entries.len()).map(|index| self.lexeme(index))
    }

    /// Gives the brace and the bar of `{x: D | e}` their own tokens, since it starts as the bag
    /// `{x: n}` does.
    pub(super) fn mark_comprehensions(&mut self) {
        for brace in 0..self.entries.len() {
            if !self.is(brace, "{") || !self.is(brace + 2, ":") {
                continue;
            }
            let closing = self.entries[brace].last;
            let mut index = brace + 1;
            while index < closing && !self.is(index, "|") {
                index = self.after(index);
            }
            if index < closing {
                self.entries[brace].token = Token::Symbol("comprehension {");
                self.entries[index].token = Token::Symbol("comprehension |");
            }
        }
    }

    fn push(&mut self, token: Token<'s>, span: Span) {
        let last = self.entries.len();
        self.entries.push(Entry { token, span, last });
    }

    /// Where [`END`] stands: in a specification, at the sign that ends the stretch, if one does.
    fn end_of(&self, source: &Source, stretch: Span, dialect: Dialect) -> Span {
        let rest = &source.text[stretch.end..];
        if dialect == Dialect::Specification && rest.starts_with([';', ')', '.']) {
            return Span::new(stretch.end, stretch.end + 1);
        }
        let end = self
            .entries
            .last()
            .map_or(stretch.start, |last| last.span.end);
        Span::new(end, end)
    }

    fn pair_brackets(&mut self, source: &Source) -> Result<()> {
        let mut open: Vec<usize> = Vec::new();
        for index in 0..self.entries.len() {
            let token = self.token(index);
            if closer_of(token).is_some() {
                open.push(index);
                continue;
            }
            if token != END && !matches!(token, Token::Symbol(")" | "]" | "}")) {
                continue;
            }

            match open.pop() {
                Some(opening) if closer_of(self.token(opening)) == Some(token) => {
                    self.entries[opening].last = index;
                }
                Some(opening) => return Err(self.unclosed(source, opening, index)),
                None if token == END => {}
                None => {
                    let message = format!("this `{}` closes no bracket", token.text());
                    return Err(source.error(self.span(index), message));
                }
            }
        }
        Ok(())
    }

    /// The error for the token at `found`, which comes before the partner of `opening`.
    fn unclosed(&self, source: &Source, opening: usize, found: usize) -> Error {
        let bracket = self.token(opening);
        let closer = closer_of(bracket).map(Token::text).unwrap_or_default();
        let message = match source.slice(self.span(found)) {
            "" => format!("a `{closer}` is missing at the end"),
            sign => format!("a `{closer}` is missing before this `{sign}`"),
        };

        let place = source.place(self.span(opening));
        let help = format!(
            "the `{}` at line {}, column {} is still open",
            bracket.text(),
            place.line,
            place.column
        );
        source.error(self.span(found), message).help(help)
    }
}

fn closer_of(token: Token) -> Option<Token<'static>> {
    match token {
        Token::Symbol("(") => Some(Token::Symbol(")")),
        Token::Symbol("[") => Some(Token::Symbol("]")),
        Token::Symbol("{") => Some(Token::Symbol("}")),
        _ => None,
    }
}
