//! The canonical layout of a `.hml` file: one statement a line, its comments kept.

use super::print::{Printer, head, statement};
use super::tree::Statement;
use super::{Module, Syntax};
use crate::source::scanner::{Scanner, is_name_char};
use crate::source::{Source, Span};

const WIDTH: usize = 100;

/// A comment inside a statement moves to the line above it. One blank line stays where there were some.
pub(crate) fn layout(module: &Module, syntax: Syntax) -> String {
    let source = &module.source;
    let mut comments = comments(source).into_iter().peekable();
    let (mut text, mut done) = (String::new(), 0);
    let separate = |text: &mut String, from: usize, to: usize| {
        let between: Vec<&str> = source.text[from.min(to)..to].split('\n').collect();
        if !text.is_empty()
            && between.len() > 2
            && between[1..between.len() - 1].iter().any(|l| l.trim().is_empty())
        {
            text.push('\n');
        }
    };
    let remark =
        |span: Span| syntax.spell(["#", "%", "#", "%"]).to_owned() + source.slice(span)[1..].trim_end();
    for (index, current) in module.statements.iter().enumerate() {
        while let Some(comment) = comments.next_if(|comment| comment.start < current.span.start) {
            separate(&mut text, done, comment.start);
            text += &(remark(comment) + "\n");
            done = comment.end;
        }
        separate(&mut text, done, current.span.start);
        while let Some(comment) = comments.next_if(|comment| comment.start < current.span.end) {
            text += &(remark(comment) + "\n");
        }
        text += &wrapped(current, syntax);
        done = current.span.end;
        let next = module.statements.get(index + 1).map_or(usize::MAX, |next| next.span.start);
        if let Some(comment) =
            comments.next_if(|c| c.start < next && !source.text[done..c.start].contains('\n'))
        {
            text += &format!("  {}", remark(comment));
            done = comment.end;
        }
        text.push('\n');
    }
    for comment in comments {
        separate(&mut text, done, comment.start);
        text += &(remark(comment) + "\n");
        done = comment.end;
    }
    text
}

/// A long statement is broken before each operator of its first junction.
fn wrapped(current: &Statement, syntax: Syntax) -> String {
    let line = statement(current, syntax);
    if line.chars().count() <= WIDTH || syntax == Syntax::Latex {
        return line;
    }
    let mut printer = Printer::new(syntax);
    printer.line_break = Some("\n    ");
    printer.whole(&current.body);
    format!("{}{};", head(current, syntax), printer.text)
}

/// Each from its `#` to the end of its line.
fn comments(source: &Source) -> Vec<Span> {
    let mut scanner = Scanner::new(source, source.whole(), None);
    let (mut found, mut in_modality, mut previous) = (Vec::new(), false, ' ');
    while let Some(c) = scanner.peek() {
        match c {
            '"' if scanner.quoted().is_ok() => {}
            // An action's name may hold a `#`.
            '#' if !(in_modality && (is_name_char(previous) || "?!#^".contains(previous))) => {
                found.push(source.span_of(scanner.take_while(|c| c != '\n')));
            }
            _ => scanner.at += c.len_utf8(),
        }
        in_modality = "<[{⟨⟪⟦".contains(c) || in_modality && !">]}⟩⟫⟧;".contains(c);
        previous = c;
    }
    found
}
