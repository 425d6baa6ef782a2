//! The canonical layout of a `.hml` file: one statement a line, its comments kept.
//!
//! A comment inside a statement moves to the line above it. One blank line stays where there were
//! some.

use std::iter::Peekable;
use std::vec;

use super::module::Module;
use super::parse::hml_lexer::tokens;
use super::print::{self, Printer, Syntax, symbols};
use super::tree::Statement;
use crate::base::scanner::{Scanner, Token};
use crate::base::{Source, Span};

/// A statement with more characters than this is broken into lines.
const WIDTH: usize = 100;

/// The text of `module`, laid out.
pub(crate) fn layout(module: &Module, syntax: Syntax) -> String {
    let mut page = Page::new(&module.source, syntax);
    for (index, statement) in module.statements.iter().enumerate() {
        let next = module.statements.get(index + 1);
        let next_start = next.map_or(usize::MAX, |next| next.span.start);

        page.comments_before(statement.span.start);
        page.statement(statement);
        page.end_line(next_start);
    }
    page.comments_before(usize::MAX);
    page.text
}

/// The result so far, and how much of the source it covers.
struct Page<'s> {
    source: &'s Source,
    syntax: Syntax,
    /// The comments that are not yet written, in order.
    comments: Peekable<vec::IntoIter<Span>>,
    /// Where in the source the last thing written ends.
    done: usize,
    text: String,
}

impl<'s> Page<'s> {
    fn new(source: &'s Source, syntax: Syntax) -> Self {
        Page {
            source,
            syntax,
            comments: comments(source).into_iter().peekable(),
            done: 0,
            text: String::new(),
        }
    }

    /// Writes the comments that start before `offset`, each on a line of its own.
    fn comments_before(&mut self, offset: usize) {
        while let Some(comment) = self.next_comment_before(offset) {
            self.keep_blank_line(comment.start);
            self.comment(comment);
            self.text.push('\n');
            self.done = comment.end;
        }
    }

    /// Writes the comments within `statement`, and then the statement, leaving its line open.
    fn statement(&mut self, statement: &Statement) {
        self.keep_blank_line(statement.span.start);
        while let Some(comment) = self.next_comment_before(statement.span.end) {
            self.comment(comment);
            self.text.push('\n');
        }

        self.text += &wrapped(statement, self.syntax);
        self.done = statement.span.end;
    }

    /// Ends a statement's line, with the comment that ended it in the source. One that stands after
    /// `next_start` belongs to the next statement.
    fn end_line(&mut self, next_start: usize) {
        let trailing = self.comments.next_if(|comment| {
            comment.start < next_start && !self.source.text[self.done..comment.start].contains('\n')
        });
        if let Some(comment) = trailing {
            self.text += "  ";
            self.comment(comment);
            self.done = comment.end;
        }
        self.text.push('\n');
    }

    fn next_comment_before(&mut self, offset: usize) -> Option<Span> {
        self.comments.next_if(|comment| comment.start < offset)
    }

    fn comment(&mut self, comment: Span) {
        let after_mark = &self.source.slice(comment)[1..];
        self.text += symbols::COMMENT.spelt(self.syntax);
        self.text += after_mark.trim_end();
    }

    /// Writes a blank line if the source has one between what is done and `offset`.
    fn keep_blank_line(&mut self, offset: usize) {
        let gap = &self.source.text[self.done.min(offset)..offset];
        if !self.text.is_empty() && has_blank_line(gap) {
            self.text.push('\n');
        }
    }
}

/// Whether `gap` holds a whole line that is blank. Its first and last lines are not whole.
fn has_blank_line(gap: &str) -> bool {
    let mut lines = gap.split('\n');
    lines.next();
    lines.next_back();
    lines.any(|line| line.trim().is_empty())
}

/// A statement as text. A long one is broken before each operator of its first junction.
fn wrapped(statement: &Statement, syntax: Syntax) -> String {
    let line = print::statement(statement, syntax);
    if line.chars().count() <= WIDTH || syntax == Syntax::Latex {
        return line;
    }

    let mut printer = Printer::new(syntax);
    printer.line_break = Some("\n    ");
    printer.whole(&statement.body);
    format!("{}{};", print::head(statement, syntax), printer.text)
}

/// The comments of a text, each from its `#` to the end of its line.
fn comments(source: &Source) -> Vec<Span> {
    let mut found = Vec::new();
    let mut gap_start = 0;
    for (start, token, end) in tokens(source, None).map_while(Result::ok) {
        // An action's name may hold a `#`, and so may quotes: those are passed over. A symbol such
        // as `min =` may have a comment within, so it counts as part of the gap.
        if !matches!(token, Token::Symbol(_)) {
            collect_comments(source, Span::new(gap_start, start), &mut found);
            gap_start = end;
        }
    }
    collect_comments(source, Span::new(gap_start, source.text.len()), &mut found);
    found
}

/// Adds the comments in `gap`, where a `#` can mean nothing else.
fn collect_comments(source: &Source, gap: Span, found: &mut Vec<Span>) {
    let mut scanner = Scanner::new(source, gap, None);
    loop {
        scanner.take_while(|c| c != '#');
        if scanner.peek().is_none() {
            return;
        }
        let comment = scanner.take_while(|c| c != '\n');
        found.push(source.span_of(comment));
    }
}
