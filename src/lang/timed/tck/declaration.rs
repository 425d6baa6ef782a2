//! The syntax of one declaration, such as `edge:P:from:to:a{provided: x < 1 : do: x = 0}`.

use crate::base::scanner::Scanner;
use crate::base::{Error, Result, Source, Span};

/// How each declaration is written.
const FORMS: [&str; 8] = [
    "system:NAME",
    "process:NAME",
    "event:NAME",
    "clock:SIZE:NAME",
    "int:SIZE:MIN:MAX:INIT:NAME",
    "location:PROCESS:NAME",
    "edge:PROCESS:FROM:TO:EVENT",
    "sync:P@a:Q@b",
];

/// A declaration in parts. Each is a slice of the source, so that an error can point at it.
pub(super) struct Declaration<'s> {
    pub source: &'s Source,
    /// The text before the braces.
    pub span: Span,
    /// That text, split at the colons. The first field is the keyword.
    pub fields: Vec<&'s str>,
    pub attributes: Vec<Attribute<'s>>,
}

/// `key: value`. Either may be empty.
#[derive(Clone, Copy)]
pub(super) struct Attribute<'s> {
    pub key: &'s str,
    pub value: &'s str,
}

impl<'s> Declaration<'s> {
    /// Reads the declaration that starts at the scanner.
    pub fn read(scanner: &mut Scanner<'s>) -> Result<Self> {
        let head = scanner.take_while(|c| !"{#\n".contains(c)).trim_end();

        let mut attributes = Vec::new();
        if scanner.peek() == Some('{') {
            attributes = read_attributes(scanner)?;
            check_rest_of_line(scanner)?;
        }

        Ok(Declaration {
            source: scanner.source,
            span: scanner.source.span_of(head),
            fields: head.split(':').map(str::trim).collect(),
            attributes,
        })
    }

    pub fn keyword(&self) -> &'s str {
        self.fields[0]
    }

    /// The values of the attribute `key`, which may be given many times.
    pub fn values(&self, key: &str) -> impl Iterator<Item = &'s str> {
        self.attributes
            .iter()
            .filter(move |attribute| attribute.key == key)
            .map(|attribute| attribute.value)
    }

    /// Whether the attribute `key` is there, with whatever value.
    pub fn has(&self, key: &str) -> bool {
        self.values(key).next().is_some()
    }

    /// Fails on text after the last name, where a declaration has no braces to end it.
    pub fn check_ending(&self) -> Result<()> {
        let Some(last) = self.last_name() else {
            return Ok(());
        };
        let Some(length @ 1..) = last.find(ends_name) else {
            return Ok(());
        };

        let name_end = self.source.span_of(last).start + length;
        let after_name = Span::new(name_end, self.span.end);
        let mut rest = self.source.slice(after_name).trim_start();
        if self.keyword() == "sync" {
            rest = rest.trim_start_matches('?').trim_start();
        }
        if rest.is_empty() {
            return Ok(());
        }
        Err(trailing_text(self.source, rest))
    }

    /// The name that should end the declaration, with whatever follows it in its field.
    fn last_name(&self) -> Option<&'s str> {
        match self.keyword() {
            // The name of the system is free text.
            "system" => None,
            "sync" => {
                let (_, event) = self.fields.last()?.split_once('@')?;
                Some(event.trim_start())
            }
            keyword => {
                let last = form_of(keyword)?.matches(':').count();
                self.fields.get(last).copied()
            }
        }
    }

    /// The error for an unknown keyword, or the wrong number of fields.
    pub fn malformed(&self) -> Error {
        let help = match form_of(self.keyword()) {
            Some(form) => format!("write {form}"),
            None => format!("write {}", FORMS.join(", ")),
        };
        let error = self.source.error(self.span, "this is not a declaration");
        error.help(help)
    }
}

/// How the declaration that starts with `keyword` is written.
fn form_of(keyword: &str) -> Option<&'static str> {
    FORMS
        .into_iter()
        .find(|form| form.split(':').next() == Some(keyword))
}

/// Whether `c` more likely starts other text than misspells a name.
fn ends_name(c: char) -> bool {
    c.is_whitespace() || "[(;,/}".contains(c)
}

/// At a `{`: the attributes up to its partner.
fn read_attributes<'s>(scanner: &mut Scanner<'s>) -> Result<Vec<Attribute<'s>>> {
    let opening = scanner.clone();
    scanner.eat("{");

    let mut attributes = vec![read_attribute(scanner)?];
    while scanner.eat(":") {
        attributes.push(read_attribute(scanner)?);
    }

    if !scanner.eat("}") {
        return Err(opening.error_here("this brace is never closed"));
    }
    Ok(attributes)
}

fn read_attribute<'s>(scanner: &mut Scanner<'s>) -> Result<Attribute<'s>> {
    let key = read_key_or_value(scanner);
    if !key.is_empty() && !scanner.eat(":") {
        let error = scanner.source.error_in(key, "expected `key: value` here");
        return Err(error.help("an attribute with no value is written `initial:`"));
    }

    let value = read_key_or_value(scanner);
    Ok(Attribute { key, value })
}

/// The text up to the next colon or brace that is in no comment, without the blanks and comments
/// around it. It may run over many lines.
fn read_key_or_value<'s>(scanner: &mut Scanner<'s>) -> &'s str {
    scanner.skip();
    let mut span = Span::new(scanner.at, scanner.at);
    while scanner.skip().is_some_and(|c| !":{}".contains(c)) {
        let text = scanner.take_while(|c| !":{}#".contains(c)).trim_end();
        span.end = scanner.source.span_of(text).end;
    }
    scanner.source.slice(span)
}

/// Fails unless the rest of the line is blank, a comment, or another declaration.
fn check_rest_of_line(scanner: &Scanner) -> Result<()> {
    let rest = scanner.clone().take_while(|c| !"#\n".contains(c)).trim();
    if rest.is_empty() {
        return Ok(());
    }
    if let Some((keyword, _)) = rest.split_once(':')
        && form_of(keyword.trim()).is_some()
    {
        return Ok(());
    }
    Err(trailing_text(scanner.source, rest))
}

/// The error for `text` on the line of a declaration that is complete without it.
fn trailing_text(source: &Source, text: &str) -> Error {
    let message = format!("unexpected `{text}` after the end of the declaration");
    let help = "attributes go inside one pair of braces, and a comment starts with `#`";
    source.error_in(text, message).help(help)
}
