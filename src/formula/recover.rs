//! Reading what can be read of a file with syntax errors, so that the rest of it gets verdicts.
//!
//! Only whole statements are set aside, from one `;` to the next. A name that such a statement may
//! define stays defined, as unreadable: a formula that uses it is refused, and never falls back on
//! a built-in or earlier definition of that name.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::module::{Language, Module};
use super::parse::hml::Contents;
use super::parse::words::words;
use super::tree::{Role, Statement, Tree};
use crate::base::{Diagnostic, Error, Result, Source, Span};

/// A file with more faulty statements than this is set aside whole.
const MOST_FAULTS: usize = 50;

/// What is left of a text that [`Module::parse`] refused.
pub(crate) struct Remains {
    pub module: Arc<Module>,
    pub unreadable: Vec<Unreadable>,
}

/// Text that did not parse.
pub(crate) struct Unreadable {
    pub span: Span,
    /// False for a definition.
    pub is_property: bool,
    pub error: Error,
}

/// Saves what it can of a text. `error` is the one that the whole text gave.
pub(crate) fn recover(
    source: Source,
    language: Language,
    imports: &[Arc<Module>],
    error: Error,
    warnings: &mut Vec<Diagnostic>,
) -> Remains {
    let source = language.as_typed(source);
    if language == Language::Hml
        && let Some(remains) = by_statement(&source, imports, warnings)
    {
        return remains;
    }
    set_aside_whole(source, language, imports, error)
}

/// The whole text as one unreadable property, and a module of nothing but stand-ins.
fn set_aside_whole(
    source: Source,
    language: Language,
    imports: &[Arc<Module>],
    error: Error,
) -> Remains {
    let lost_names = if language == Language::Hml {
        defined_names(&source, source.whole())
    } else {
        BTreeSet::new()
    };
    let mut whole = Unreadable::new(&source, source.whole(), error);
    whole.is_property = true;

    let module = Module::new(source, language, stand_ins(&lost_names), imports);
    Remains {
        module: Arc::new(module.expect("stand-ins have distinct names")),
        unreadable: vec![whole],
    }
}

/// `None` unless the rest parses once the faulty statements are blanked out.
fn by_statement(
    source: &Source,
    imports: &[Arc<Module>],
    warnings: &mut Vec<Diagnostic>,
) -> Option<Remains> {
    let mut rest = source.clone();
    let faults = blank_out_faults(source, &mut rest, imports)?;
    let readable = parse_rest(rest, imports, warnings)?;
    if faults.is_empty() {
        return None;
    }

    let mut statements = readable.statements;
    let has_claims = statements.iter().any(|statement| !statement.defines());
    if !has_claims && !faults.iter().any(|fault| fault.is_property) {
        // Its first equation is its property, and that may be the faulty one.
        return None;
    }

    let mut lost_names = BTreeSet::new();
    for fault in &faults {
        lost_names.extend(defined_names(source, fault.span));
    }
    statements.retain(|statement| !defines_one_of(statement, &lost_names));
    statements.extend(stand_ins(&lost_names));

    let mut module = Module::new(source.clone(), Language::Hml, statements, imports).ok()?;
    module.suspects = readable.suspects;
    Some(Remains {
        module: Arc::new(module),
        unreadable: faults,
    })
}

/// The statements of `source` that do not parse. Each is blanked out in `rest`, which starts as a
/// copy of it. `None` if they are too many, or if one is faulty only when it stands alone.
fn blank_out_faults(
    source: &Source,
    rest: &mut Source,
    imports: &[Arc<Module>],
) -> Option<Vec<Unreadable>> {
    let mut faults = Vec::new();
    for span in statement_spans(source) {
        let alone = Source::new(&source.name, source.slice(span));
        if parse_quietly(alone, imports).is_ok() {
            continue;
        }
        if faults.len() == MOST_FAULTS {
            return None;
        }

        // The earlier faults are blanked out, so the first error is this one's, at its own place.
        let error = parse_quietly(rest.clone(), imports).err()?;
        faults.push(Unreadable::new(source, span, error));
        blank_out(rest, span);
    }
    Some(faults)
}

fn parse_quietly(source: Source, imports: &[Arc<Module>]) -> Result<Arc<Module>> {
    Module::parse(source, Language::Hml, imports, &mut Vec::new())
}

/// What the text says without its faulty statements, which may be nothing.
fn parse_rest(
    rest: Source,
    imports: &[Arc<Module>],
    warnings: &mut Vec<Diagnostic>,
) -> Option<Contents> {
    if statement_spans(&rest).is_empty() {
        return Some(Contents {
            statements: Vec::new(),
            suspects: Vec::new(),
        });
    }

    let shared = Module::parse(rest, Language::Hml, imports, warnings).ok()?;
    let module = Arc::into_inner(shared)?;
    Some(Contents {
        statements: module.statements,
        suspects: module.suspects,
    })
}

/// Keeps the lines, and the offset of every other byte.
fn blank_out(source: &mut Source, span: Span) {
    let mut blanks = String::new();
    for byte in source.slice(span).bytes() {
        blanks.push(if byte == b'\n' { '\n' } else { ' ' });
    }
    source.text.replace_range(span.start..span.end, &blanks);
}

/// Each statement, with its `;`.
fn statement_spans(source: &Source) -> Vec<Span> {
    let mut spans = Vec::new();
    for statement in words(source, source.whole()).split_inclusive(|&word| word == ";") {
        let first = source.span_of(statement[0]);
        let last = source.span_of(statement[statement.len() - 1]);
        spans.push(Span::new(first.start, last.end));
    }
    spans
}

fn defines_one_of(statement: &Statement, names: &BTreeSet<String>) -> bool {
    let name = statement.name.as_ref();
    statement.defines() && name.is_some_and(|name| names.contains(name))
}

/// An unreadable definition of each of `names`.
fn stand_ins(names: &BTreeSet<String>) -> Vec<Statement> {
    names
        .iter()
        .map(|name| Statement::new(Role::Unreadable, Some(name), Tree::constant(false)))
        .collect()
}

/// The names that `span` may have been meant to define: after `prop`, or before an `=`.
fn defined_names(source: &Source, span: Span) -> BTreeSet<String> {
    let words = words(source, span);
    let mut names = BTreeSet::new();
    for (index, &word) in words.iter().enumerate() {
        if !word.starts_with(char::is_uppercase) {
            continue;
        }
        let follows_prop = index > 0 && words[index - 1] == "prop";
        if follows_prop || is_rest_of_a_head(&words[index + 1..]) {
            names.insert(word.to_owned());
        }
    }
    names
}

/// Whether `words` start with `=`, perhaps after parameters, `min` or `max`.
fn is_rest_of_a_head(mut words: &[&str]) -> bool {
    if words.first() == Some(&"(") {
        let Some(closing) = words.iter().position(|&word| word == ")") else {
            return false;
        };
        words = &words[closing + 1..];
    }

    match words {
        ["=", ">", ..] => false,
        ["=", ..] | [":", "=", ..] => true,
        [sign, ..] => sign.eq_ignore_ascii_case("min") || sign.eq_ignore_ascii_case("max"),
        [] => false,
    }
}

impl Unreadable {
    /// Describes the text at `span`, as far as its words tell.
    fn new(source: &Source, span: Span, error: Error) -> Unreadable {
        let words = words(source, span);
        let is_claim = matches!(words[..], ["assert" | "refute", ..]);

        Unreadable {
            span,
            is_property: is_claim || defined_names(source, span).is_empty(),
            error,
        }
    }

    /// What a report calls it. It stands in `source`.
    #[cfg(feature = "cli")]
    pub fn heading(&self, source: &Source) -> Heading {
        let words = words(source, self.span);
        let (name, body) = match &words[..] {
            ["assert" | "refute", name, ":", body @ ..] => {
                (Some(name.trim_matches('"').to_owned()), body)
            }
            all => (None, all),
        };
        let body_start = match body.first() {
            Some(word) => source.span_of(word).start,
            None => self.span.end,
        };

        let text = on_one_line(source.slice(Span::new(body_start, self.span.end)));
        Heading { name, text }
    }
}

/// The name and the formula of an unreadable statement, as far as its words tell.
#[cfg(feature = "cli")]
pub(crate) struct Heading {
    /// What follows `assert` or `refute`, before a colon.
    pub name: Option<String>,
    /// On one line.
    pub text: String,
}

/// A statement with single blanks, and without its `;`.
#[cfg(feature = "cli")]
fn on_one_line(statement: &str) -> String {
    let unended = statement.trim_end().trim_end_matches(';');
    let words: Vec<&str> = unended.split_whitespace().collect();
    words.join(" ")
}
