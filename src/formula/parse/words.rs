//! A rough split of a text into words, for text that the lexer of `.hml` may refuse.
//!
//! A word is a name, a text in double quotes, or one other character. It is a slice of the source,
//! so [`Source::span_of`] gives its place.

use crate::base::scanner::{Scanner, is_name_char};
use crate::base::{Source, Span};

/// The words of `span`, without the comments of `.hml`.
pub(crate) fn words(source: &Source, span: Span) -> Vec<&str> {
    let mut scanner = Scanner::new(source, span, Some('#'));
    let mut words = Vec::new();
    while let Some(first) = scanner.skip() {
        words.push(take_word(&mut scanner, first));
    }
    words
}

/// The words of a text that may be another tool's. Lines that start with `*` count as comments too.
pub(super) fn foreign_words(source: &Source) -> Vec<&str> {
    let mut scanner = Scanner::new(source, source.whole(), Some('#'));
    let mut words = Vec::new();
    while let Some(first) = scanner.skip() {
        if first == '*' && starts_line(source, scanner.at) {
            scanner.take_while(|c| c != '\n');
        } else {
            words.push(take_word(&mut scanner, first));
        }
    }
    words
}

/// The word at the scanner, which starts with `first`.
fn take_word<'s>(scanner: &mut Scanner<'s>, first: char) -> &'s str {
    let start = scanner.at;
    let is_quoted = first == '"' && scanner.quoted().is_ok();
    if !is_quoted && scanner.take_while(is_name_char).is_empty() {
        scanner.at += first.len_utf8();
    }
    &scanner.source.text[start..scanner.at]
}

/// Whether only blanks stand before `offset` on its line.
fn starts_line(source: &Source, offset: usize) -> bool {
    let before = source.text[..offset].chars().rev();
    before.take_while(|&c| c != '\n').all(char::is_whitespace)
}
