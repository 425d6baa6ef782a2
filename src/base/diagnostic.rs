//! Errors and warnings: a message, the place it is about, and the mend.

use std::fmt;

use annotate_snippets::{Level, Renderer, Snippet};

use super::place::Place;

/// The result of anything in this crate that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A warning, or the text of an [`Error`]. It displays with its source line and its suggestion.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize)]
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

    /// Points at `place`.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.place = Some(place);
        self
    }

    /// Suggests a mend, in place of any earlier one.
    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Suggests a mend if there is one, and otherwise keeps the earlier one.
    pub(crate) fn maybe_help(self, help: Option<String>) -> Self {
        match help {
            Some(help) => self.help(help),
            None => self,
        }
    }

    /// The cause in one line, without its place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The file, line and column that it is about. Lines and columns count from 1.
    pub fn position(&self) -> Option<(&str, usize, usize)> {
        let place = self.place.as_ref()?;
        Some((&place.file, place.line, place.column))
    }

    /// The message, the underlined source line and the mend, in the colours of `renderer`.
    pub(crate) fn render(&self, renderer: &Renderer) -> String {
        let level = if self.is_error {
            Level::Error
        } else {
            Level::Warning
        };
        let title = without_controls(&self.message);
        let help = self.help.as_deref().map(lines_without_controls);

        let mut message = level.title(&title);
        if let Some(place) = &self.place {
            message = message.snippet(snippet(place, level));
        }
        if let Some(help) = &help {
            message = message.footer(Level::Help.title(help));
        }

        let text = renderer.render(message).to_string();
        match &self.place {
            Some(place) => with_true_column(&text, place),
            None => text,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

/// The excerpt of `place`, underlined.
fn snippet(place: &Place, level: Level) -> Snippet<'_> {
    Snippet::source(&place.excerpt)
        .line_start(place.line)
        .origin(&place.file)
        .annotation(level.span(place.marked.clone()))
}

/// The renderer counts columns in the excerpt, which may start inside the line. This mends that.
fn with_true_column(rendered: &str, place: &Place) -> String {
    let line = format!("{}:{}", place.file, place.line);
    let shown = format!("{line}:{}", place.column_in_excerpt());
    let actual = format!("{line}:{}", place.column);
    rendered.replacen(&shown, &actual, 1)
}

/// `text` with its control characters escaped. A message quotes the input, which must not steer
/// the terminal.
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

/// As [`without_controls`], but line breaks stay.
fn lines_without_controls(text: &str) -> String {
    let lines: Vec<String> = text.split('\n').map(without_controls).collect();
    lines.join("\n")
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

/// A cause that some caller treats in a way of its own, so that none reads a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// A grammar met a token that cannot stand there, and no more is known.
    UnexpectedToken,
    /// A formula uses a constant of a model without types, such as a `const` of CCS.
    UntypedConstant,
    /// An attempt has used up the steps that its `Effort` allowed.
    OutOfEffort,
    /// The answer lies beyond the part of a model that is explored.
    Unexplored,
}

/// A failure, with its place in the input where it has one.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    cause: Option<Cause>,
    /// Boxed, to keep every [`Result`] small.
    diagnostic: Box<Diagnostic>,
}

impl Error {
    fn new(kind: ErrorKind, message: String) -> Self {
        let diagnostic = Diagnostic {
            is_error: true,
            ..Diagnostic::warning(message)
        };
        Error {
            kind,
            cause: None,
            diagnostic: Box::new(diagnostic),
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

    /// Points at `place`.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.diagnostic.place = Some(place);
        self
    }

    /// Suggests a mend, in place of any earlier one.
    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        self.maybe_help(Some(help.into()))
    }

    /// Suggests a mend if there is one, and otherwise keeps the earlier one.
    pub(crate) fn maybe_help(mut self, help: Option<String>) -> Self {
        *self.diagnostic = self.diagnostic.maybe_help(help);
        self
    }

    pub(crate) fn caused_by(mut self, cause: Cause) -> Self {
        self.cause = Some(cause);
        self
    }

    pub(crate) fn cause(&self) -> Option<Cause> {
        self.cause
    }

    /// Adds a line to the help.
    pub(crate) fn note(self, line: &str) -> Self {
        let help = match &self.diagnostic.help {
            Some(help) => format!("{help}\n{line}"),
            None => line.to_owned(),
        };
        self.help(help)
    }

    /// The same words, for a failure that the work can go on without.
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
