//! What the lexers of all grammars share: one token type, a cursor, and syntax errors in words.

use lalrpop_util::ParseError;

use super::{Error, Result, Source, Span};
use crate::base::limits::NESTING;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'s> {
    /// An operator or a keyword, in the one spelling that the grammar uses.
    Symbol(&'static str),
    Name(&'s str),
    /// A name where only an action can stand.
    Action(&'s str),
    /// A name with an upper-case initial, where the language gives that a meaning.
    Capital(&'s str),
    Number(&'s str),
    /// What stands between double quotes, still escaped.
    Quoted(&'s str),
    /// Text that another grammar parses, such as the arguments of an action.
    Embedded(Span),
}

impl Token<'_> {
    /// The spelling of a symbol.
    pub fn text(self) -> String {
        if let Token::Symbol(symbol) = self {
            symbol.rsplit(' ').next().unwrap_or(symbol).into()
        } else {
            String::new()
        }
    }
}

pub(crate) type Lexeme<'s> = Result<(usize, Token<'s>, usize)>;

/// Spellings and the symbols that they stand for. A spelling comes before its prefixes.
pub(crate) type Spellings = [(&'static str, &'static str)];

pub(crate) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

#[derive(Clone)]
pub(crate) struct Scanner<'s> {
    pub source: &'s Source,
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
            if self.comment.is_none() || self.peek() != self.comment {
                return self.peek();
            }
            self.take_while(|c| c != '\n');
        }
    }

    /// What follows the next blanks and comments.
    pub fn ahead(&self) -> &'s str {
        let mut ahead = self.clone();
        ahead.skip();
        ahead.rest()
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn symbol(&mut self, spellings: &Spellings) -> Option<Token<'s>> {
        let rest = self.rest();
        let first = *rest.as_bytes().first()?;
        let (spelling, symbol) = spellings
            .iter()
            .find(|(s, _)| s.as_bytes()[0] == first && rest.starts_with(s))?;
        self.at += spelling.len();
        Some(Token::Symbol(symbol))
    }

    /// At a `"`: the text up to its partner. A backslash escapes the next character.
    pub fn quoted(&mut self) -> Result<&'s str> {
        let rest = &self.rest()[1..];
        let mut characters = rest.char_indices();
        while let Some((length, c)) = characters.next() {
            match c {
                '"' => {
                    self.at += length + 2;
                    return Ok(&rest[..length]);
                }
                '\\' => drop(characters.next()),
                '\n' => break,
                _ => {}
            }
        }
        Err(self
            .error_here("this quote is never closed")
            .help("add a `\"` before the end of the line"))
    }

    /// At a `(`: what lies between it and its partner.
    pub fn bracketed(&mut self) -> Result<Span> {
        let (opening, mut depth) = (self.clone(), 0usize);
        while let Some(c) = self.peek() {
            self.at += c.len_utf8();
            match c {
                '(' => depth += 1,
                ')' if depth == 1 => return Ok(Span::new(opening.at + 1, self.at - 1)),
                ')' => depth -= 1,
                '%' if self.comment == Some('%') => drop(self.take_while(|c| c != '\n')),
                _ => {}
            }
        }
        Err(opening
            .error_here("this bracket is never closed")
            .help("add a `)`"))
    }

    pub fn error_here(&self, message: impl Into<String>) -> Error {
        self.source.error(
            Span::new(self.at, self.at + self.peek().map_or(0, char::len_utf8)),
            message,
        )
    }

    pub fn stray(&self) -> Error {
        self.error_here(format!(
            "unexpected character `{}`",
            self.peek().unwrap_or(' ').escape_debug()
        ))
    }
}

/// The lexemes that `next` reads. Deep brackets are refused here, before the parser stacks them.
pub(crate) fn lexemes<'s>(
    mut scanner: Scanner<'s>,
    mut next: impl FnMut(&mut Scanner<'s>) -> Result<Token<'s>>,
) -> impl Iterator<Item = Lexeme<'s>> {
    let mut depth = 0u32;
    std::iter::from_fn(move || {
        scanner.skip()?;
        let start = scanner.at;
        Some(next(&mut scanner).and_then(|token| {
            match token {
                Token::Symbol("(") => depth += 1,
                Token::Symbol(")") => depth = depth.saturating_sub(1),
                _ => {}
            }
            within_nesting(scanner.source, Span::new(start, scanner.at), depth)?;
            Ok((start, token, scanner.at))
        }))
    })
}

pub(crate) fn within_nesting(source: &Source, span: Span, depth: u32) -> Result<u32> {
    if depth <= NESTING {
        return Ok(depth);
    }
    let error = Error::limit(format!(
        "this is nested deeper than the limit of {NESTING} levels"
    ));
    Err(error.at(source.place(span)).help("give names to its parts"))
}

/// The text that `quoted`, as a [`Token::Quoted`] holds it, stands for.
pub(crate) fn unescape(quoted: &str) -> String {
    let mut text = String::with_capacity(quoted.len());
    let mut characters = quoted.chars().peekable();
    while let Some(c) = characters.next() {
        text.push(if c == '\\' {
            characters.next_if(|c| matches!(c, '"' | '\\')).unwrap_or(c)
        } else {
            c
        });
    }
    text
}

/// `text` in double quotes, as [`unescape`] reads it.
pub(crate) fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A parser's complaint as an error. `operand` says what a `(` would open: "a formula".
pub(crate) fn syntax_error(
    source: &Source,
    operand: &str,
    error: ParseError<usize, Token, Error>,
) -> Error {
    let (span, expected) = match error {
        ParseError::User { error } => return error,
        ParseError::InvalidToken { location } => (Span::new(location, location), Vec::new()),
        ParseError::UnrecognizedEof { location, expected } => {
            (Span::new(location, location), expected)
        }
        ParseError::UnrecognizedToken {
            token: (start, _, end),
            expected,
        } => (Span::new(start, end), expected),
        ParseError::ExtraToken {
            token: (start, _, end),
        } => (Span::new(start, end), Vec::new()),
    };
    let found: String = source.slice(span).chars().take(40).collect();
    let message = if found.is_empty() {
        "the text ends too soon".into()
    } else {
        format!("unexpected `{found}`")
    };
    source
        .error(span, message)
        .maybe_help(expectation(&expected, operand))
}

/// Quoted terminals are symbols; the grammars name the others for what they are.
fn expectation(expected: &[String], operand: &str) -> Option<String> {
    if expected.iter().any(|terminal| terminal == "\"(\"") && expected.len() > 3 {
        let in_modality = expected.iter().any(|terminal| terminal == "ACTION");
        return Some(format!(
            "expected {} here",
            if in_modality { "an action" } else { operand }
        ));
    }
    let mut words: Vec<String> = Vec::new();
    for terminal in expected {
        let word = match terminal
            .strip_prefix('"')
            .and_then(|symbol| symbol.strip_suffix('"'))
        {
            // A terminal such as "postfix +" is one use of its last word.
            Some(symbol) => {
                format!(
                    "`{}`",
                    symbol
                        .rsplit(' ')
                        .next()
                        .unwrap_or(symbol)
                        .replace("\\\\", "\\")
                )
            }
            None => match terminal.as_str() {
                "NAME" | "CAPITAL" => "a name".into(),
                "ACTION" => "an action".into(),
                "NUMBER" => "a number".into(),
                _ => continue,
            },
        };
        if !words.contains(&word) {
            words.push(word);
        }
    }
    let last = words.pop()?;
    Some(if words.is_empty() {
        format!("expected {last}")
    } else {
        format!("expected {} or {last}", words.join(", "))
    })
}
