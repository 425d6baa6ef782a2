//! Errors and warnings: a message, the place it is about, and the mend.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{Level, Renderer, Snippet};

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A position in a named text, with enough of its line to show.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
    /// In characters.
    pub width: usize,
    #[serde(skip)]
    excerpt: String,
    #[serde(skip)]
    marked: Range<usize>,
}

impl Place {
    /// `marked` is a range of bytes in `text`, the whole line.
    pub fn new(file: &str, line: usize, text: &str, marked: Range<usize>) -> Self {
        // Generated files have lines of megabytes.
        const CONTEXT: usize = 90;
        let start = text.floor_char_boundary(marked.start);
        let end = text.floor_char_boundary(marked.end.clamp(start, start + 2 * CONTEXT));
        let from = text.floor_char_boundary(start.saturating_sub(CONTEXT));
        let to = text.floor_char_boundary(end + CONTEXT / 2);
        Place {
            file: file.to_owned(),
            line,
            column: text[..start].chars().count() + 1,
            width: text[start..end].chars().count(),
            excerpt: text[from..to].replace(|c: char| c.is_ascii_control(), " ") + " ",
            marked: start - from..end - from,
        }
    }
}

/// A warning, or the text of an [`Error`]. It displays with its source line and its suggestion.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Diagnostic {
    #[serde(skip)]
    is_error: bool,
    message: String,
    help: Option<String>,
    place: Option<Place>,
}

impl Diagnostic {
    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Diagnostic {
            is_error: false,
            message: message.into(),
            help: None,
            place: None,
        }
    }

    pub(crate) fn at(self, place: Place) -> Self {
        Diagnostic {
            place: Some(place),
            ..self
        }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        self.maybe_help(Some(help.into()))
    }

    pub(crate) fn maybe_help(self, help: Option<String>) -> Self {
        Diagnostic {
            help: help.or(self.help),
            ..self
        }
    }

    /// The cause in one line, without its place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file, line and column that it is about. Lines and columns count from 1.
    pub fn position(&self) -> Option<(&str, usize, usize)> {
        self.place
            .as_ref()
            .map(|place| (place.file.as_str(), place.line, place.column))
    }

    pub(crate) fn render(&self, renderer: &Renderer) -> String {
        let level = if self.is_error {
            Level::Error
        } else {
            Level::Warning
        };
        let title = without_controls(&self.message);
        let help = self.help.as_deref().map(|help| {
            help.split('\n')
                .map(without_controls)
                .collect::<Vec<_>>()
                .join("\n")
        });
        let mut message = level.title(&title);
        if let Some(place) = &self.place {
            let snippet = Snippet::source(&place.excerpt)
                .line_start(place.line)
                .origin(&place.file);
            message = message.snippet(snippet.annotation(level.span(place.marked.clone())));
        }
        if let Some(help) = &help {
            message = message.footer(Level::Help.title(help));
        }
        let text = renderer.render(message).to_string();
        let Some(place) = &self.place else {
            return text;
        };
        // The renderer counts columns in the excerpt, which may start inside the line.
        let shown = place.excerpt[..place.marked.start].chars().count() + 1;
        let at = |column| format!("{}:{}:{column}", place.file, place.line);
        text.replacen(&at(shown), &at(place.column), 1)
    }
}

/// `text` with its control characters escaped. A message quotes the input, which must not steer the terminal.
fn without_controls(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        if character.is_control() && character != '\t' {
            shown.extend(character.escape_unicode());
        } else {
            shown.push(character);
        }
    }
    shown
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is wrong, or asks for something that munu does not do.
    Input,
    /// A limit was reached before an answer.
    Limit,
    /// One of munu's checks on its own work failed.
    Bug,
}

/// A failure, with its place in the input where it has one.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    diagnostic: Box<Diagnostic>,
}

impl Error {
    fn new(kind: ErrorKind, message: String) -> Self {
        Error {
            kind,
            diagnostic: Box::new(Diagnostic {
                is_error: true,
                ..Diagnostic::warning(message)
            }),
        }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::Input, message.into())
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::Limit, message.into())
    }

    pub(crate) fn bug(message: impl fmt::Display) -> Self {
        Error::new(ErrorKind::Bug, format!("this is a bug in munu: {message}"))
            .help("please report it, with the command and its files")
    }

    pub(crate) fn at(mut self, place: Place) -> Self {
        self.diagnostic.place = Some(place);
        self
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        self.maybe_help(Some(help.into()))
    }

    pub(crate) fn maybe_help(self, help: Option<String>) -> Self {
        Error {
            kind: self.kind,
            diagnostic: Box::new(self.diagnostic.maybe_help(help)),
        }
    }

    pub(crate) fn as_warning(&self) -> Diagnostic {
        Diagnostic {
            is_error: false,
            ..*self.diagnostic.clone()
        }
    }

    /// Whether the input, a limit or munu is at fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The message and its place.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.diagnostic.fmt(f)
    }
}

impl std::error::Error for Error {}
