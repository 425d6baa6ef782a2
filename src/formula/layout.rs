//! The canonical layout of a `.hml` file: one statement a line, its comments kept.

use super::parse::hml_lexer::tokens;
use super::print::{Printer, head, statement};
use super::tree::Statement;
use super::{Module, Syntax};
use crate::base::scanner::{Scanner, Token};
use crate::base::{Source, Span};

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
            && between[1..between.len() - 1]
                .iter()
                .any(|l| l.trim().is_empty())
        {
            text.push('\n');
        }
    };
    let remark = |span: Span| {
        syntax.spell(["#", "%", "#", "%"]).to_owned() + source.slice(span)[1..].trim_end()
    };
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
        let next = module
            .statements
            .get(index + 1)
            .map_or(usize::MAX, |next| next.span.start);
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
    // An action's name may hold a `#`, and so may quotes. A symbol such as `min =` may have a comment within.
    let words = tokens(source, None)
        .map_while(Result::ok)
        .filter(|(_, token, _)| !matches!(token, Token::Symbol(_)));
    let end_of_text = (source.text.len(), source.text.len());

    let mut found = Vec::new();
    let mut gap_start = 0;
    for (start, end) in words
        .map(|(start, _, end)| (start, end))
        .chain([end_of_text])
    {
        let mut gap = Scanner::new(source, Span::new(gap_start, start), None);
        gap.take_while(|c| c != '#');
        while gap.peek().is_some() {
            found.push(source.span_of(gap.take_while(|c| c != '\n')));
            gap.take_while(|c| c != '#');
        }
        gap_start = end;
    }
    found
}
