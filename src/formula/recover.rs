//! Reading what can be read of a file with syntax errors, so that its other properties get verdicts.
//!
//! Only whole statements are set aside, from one `;` to the next. A name that such a statement may
//! define stays defined, as unreadable: a formula that uses it is refused, and never falls back on a
//! built-in or earlier definition of that name.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::parse::words::words;
use super::tree::{Kind, Role, Statement};
use super::{Language, Module};
use crate::base::{Diagnostic, Error, Source, Span};

/// A file with more faulty statements than this is set aside whole.
const MOST_FAULTS: usize = 50;

/// Text that did not parse.
pub(crate) struct Unreadable {
    pub span: Span,
    /// On one line.
    pub text: String,
    /// What follows `assert` or `refute`, before a colon.
    pub name: Option<String>,
    /// False for a definition.
    pub is_property: bool,
    pub error: Error,
}

/// What is left of a text that `Module::parse` refused.
pub(crate) struct Remains {
    pub module: Arc<Module>,
    pub unreadable: Vec<Unreadable>,
}

/// `error` is the one that the whole text gave.
pub(crate) fn recover(
    source: Source,
    language: Language,
    imports: &[Arc<Module>],
    error: Error,
    warnings: &mut Vec<Diagnostic>,
) -> Remains {
    if language == Language::Hml
        && let Some(remains) = by_statement(&source, imports, warnings)
    {
        return remains;
    }

    let lost = if language == Language::Hml {
        defined_names(&source, source.whole())
    } else {
        BTreeSet::new()
    };
    let whole = Unreadable {
        is_property: true,
        ..unreadable(&source, source.whole(), error)
    };
    let module = Module::new(source, language, stand_ins(lost), imports);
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
    let mut faults = Vec::new();
    let mut lost = BTreeSet::new();
    for span in statement_spans(source) {
        let alone = Source::new(&source.name, source.slice(span));
        if Module::parse(alone, Language::Hml, imports, &mut Vec::new()).is_ok() {
            continue;
        }
        if faults.len() == MOST_FAULTS {
            return None;
        }

        // The earlier faults are blanked out, so the first error is this one's, at its own place.
        let error = Module::parse(rest.clone(), Language::Hml, imports, &mut Vec::new()).err()?;
        faults.push(unreadable(source, span, error));
        lost.extend(defined_names(source, span));
        blank_out(&mut rest, span);
    }

    let mut statements = Vec::new();
    let mut suspects = Vec::new();
    if !statement_spans(&rest).is_empty() {
        let readable =
            Arc::into_inner(Module::parse(rest, Language::Hml, imports, warnings).ok()?)?;
        statements = readable.statements;
        suspects = readable.suspects;
    }
    if faults.is_empty() {
        return None;
    }
    let has_claims = statements.iter().any(|statement| !statement.defines());
    if !has_claims && !faults.iter().any(|fault| fault.is_property) {
        // Its first equation is its property, and that may be the faulty one.
        return None;
    }

    statements.retain(|statement| {
        !statement.defines() || !lost.iter().any(|name| is_named(statement, name))
    });
    statements.extend(stand_ins(lost));
    let mut module = Module::new(source.clone(), Language::Hml, statements, imports).ok()?;
    module.suspects = suspects;
    Some(Remains {
        module: Arc::new(module),
        unreadable: faults,
    })
}

fn is_named(statement: &Statement, name: &str) -> bool {
    statement.name.as_deref() == Some(name)
}

fn stand_ins(names: BTreeSet<String>) -> Vec<Statement> {
    let mut statements = Vec::new();
    for name in names {
        statements.push(Statement::new(
            Role::Unreadable,
            Some(&name),
            Kind::Constant(false).into(),
        ));
    }
    statements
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

/// The names that `span` may have been meant to define: after `prop`, or before an `=`.
fn defined_names(source: &Source, span: Span) -> BTreeSet<String> {
    let words = words(source, span);
    let mut names = BTreeSet::new();
    for (index, &word) in words.iter().enumerate() {
        let follows_prop = index > 0 && words[index - 1] == "prop";
        if word.starts_with(char::is_uppercase)
            && (follows_prop || is_rest_of_a_head(&words[index + 1..]))
        {
            names.insert(word.to_owned());
        }
    }
    names
}

/// Whether `words` start with `=`, perhaps after parameters, `min` or `max`.
fn is_rest_of_a_head(mut words: &[&str]) -> bool {
    if words.first() == Some(&"(") {
        let closing = words.iter().position(|&word| word == ")");
        words = &words[closing.map_or(words.len(), |at| at + 1)..];
    }
    match words {
        ["=", ">", ..] => false,
        ["=", ..] | [":", "=", ..] => true,
        [sign, ..] => sign.eq_ignore_ascii_case("min") || sign.eq_ignore_ascii_case("max"),
        [] => false,
    }
}

fn unreadable(source: &Source, span: Span, error: Error) -> Unreadable {
    let words = words(source, span);
    let (name, body) = match &words[..] {
        ["assert" | "refute", name, ":", body @ ..] => {
            (Some(name.trim_matches('"').to_owned()), body)
        }
        all => (None, all),
    };
    let is_claim = matches!(words.first(), Some(&("assert" | "refute")));
    let is_property = is_claim || defined_names(source, span).is_empty();

    let start = body
        .first()
        .map_or(span.end, |word| source.span_of(word).start);
    let text = source
        .slice(Span::new(start, span.end))
        .trim_end()
        .trim_end_matches(';');
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    Unreadable {
        span,
        text,
        name,
        is_property,
        error,
    }
}

/// Keeps the lines, and the offset of every other byte.
fn blank_out(source: &mut Source, span: Span) {
    let mut blanks = String::new();
    for byte in source.slice(span).bytes() {
        blanks.push(if byte == b'\n' { '\n' } else { ' ' });
    }
    source.text.replace_range(span.start..span.end, &blanks);
}
