//! Text that was pasted from a PDF or a word processor, as it would have been typed.
//!
//! Typesetting gives one character several forms: `’` for `'`, `–` for `-`, `ﬁ` for `fi`, `𝜏` for
//! `τ`, and `e` with a combining accent for `é`. Readers work on the plain forms. Names that are
//! kept as they were written, such as quoted labels, are compared by their plain forms.

use std::borrow::Cow;
use std::iter::once;

use unicode_normalization::UnicodeNormalization;

use super::source::Source;

/// The two combining characters that draw a bar. Only the macron composes with a letter.
pub(crate) const MACRON: char = '\u{304}';
pub(crate) const OVERLINE: char = '\u{305}';

pub(crate) const CURLY_DOUBLE_QUOTES: [char; 6] = ['“', '”', '„', '‟', '«', '»'];
/// Bars that take up room of their own. TeX sets one before its letter.
const SPACING_BARS: [char; 3] = ['¯', '‾', 'ˉ'];

/// `text` in plain forms.
pub(crate) fn plain(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }

    let mut typed = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if SPACING_BARS.contains(&character) {
            if let Some(letter) = characters.next_if(|next| next.is_alphabetic()) {
                push_plain(letter, &mut typed);
            }
            typed.push(OVERLINE);
        } else {
            push_plain(character, &mut typed);
        }
    }
    typed.nfc().collect::<String>().into()
}

fn push_plain(character: char, typed: &mut String) {
    match character {
        '‘' | '’' | '‚' | '‛' | '′' | 'ʼ' | 'ʹ' => typed.push('\''),
        '″' => typed.push_str("''"),
        '‐'..='―' | '−' => typed.push('-'),
        '∗' => typed.push('*'),
        '∣' => typed.push('|'),
        '…' => typed.push_str("..."),
        '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' => typed.push(' '),
        // A soft hyphen, and spaces without width.
        '\u{ad}' | '\u{200b}' | '\u{2060}' => {}
        // Ligatures, and the letters and digits of mathematical fonts.
        'ﬀ'..='ﬆ' | 'ℎ' | '𝐀'..='𝟿' => typed.extend(once(character).nfkc()),
        _ if CURLY_DOUBLE_QUOTES.contains(&character) => typed.push('"'),
        _ => typed.push(character),
    }
}

/// `word` without the bars over its letters, if it has any.
pub(crate) fn without_overbar(word: &str) -> Option<String> {
    if word.is_ascii() || !word.nfd().any(is_bar) {
        return None;
    }
    Some(word.nfd().filter(|&mark| !is_bar(mark)).nfc().collect())
}

fn is_bar(character: char) -> bool {
    character == MACRON || character == OVERLINE
}

/// What stands between the curly quotes at the ends of `text`, if it has them.
pub(crate) fn between_curly_quotes(text: &str) -> Option<&str> {
    text.strip_prefix(CURLY_DOUBLE_QUOTES)?
        .strip_suffix(CURLY_DOUBLE_QUOTES)
}

impl Source {
    /// The same text in plain forms, line for line. What stands between double quotes is kept as it
    /// is, and so are the comments that start with `comment`.
    pub fn into_plain(self, comment: Option<char>) -> Source {
        if self.text.is_ascii() {
            return self;
        }

        let mut typed = String::with_capacity(self.text.len());
        for line in self.text.split_inclusive('\n') {
            push_plain_line(line, comment, &mut typed);
        }
        Source::new(self.name, typed)
    }
}

fn push_plain_line(mut line: &str, comment: Option<char>, typed: &mut String) {
    while let Some((at, mark)) = next_mark(line, comment) {
        typed.push_str(&plain(&line[..at]));
        if Some(mark) == comment {
            typed.push_str(&line[at..]);
            return;
        }

        typed.push('"');
        line = &line[at + mark.len_utf8()..];
        let Some((length, closing)) = closing_quote(line, mark) else {
            break;
        };
        typed.push_str(&line[..length]);
        typed.push('"');
        line = &line[length + closing.len_utf8()..];
    }
    typed.push_str(&plain(line));
}

/// Where the first quoted text or comment starts, and with which character.
fn next_mark(line: &str, comment: Option<char>) -> Option<(usize, char)> {
    let mut is_in_word = false;
    for (at, character) in line.char_indices() {
        // The mark of a comment may also be part of a name.
        if is_double_quote(character) || (Some(character) == comment && !is_in_word) {
            return Some((at, character));
        }
        is_in_word = character.is_alphanumeric();
    }
    None
}

/// Where the text ends that `opening` began. Between plain quotes, curly ones are only text.
fn closing_quote(rest: &str, opening: char) -> Option<(usize, char)> {
    let mut characters = rest.char_indices();
    while let Some((at, character)) = characters.next() {
        if character == '\\' {
            characters.next();
        } else if character == '"' || (opening != '"' && is_double_quote(character)) {
            return Some((at, character));
        }
    }
    None
}

fn is_double_quote(character: char) -> bool {
    character == '"' || CURLY_DOUBLE_QUOTES.contains(&character)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typed(text: &str) -> String {
        Source::new("", text).into_plain(Some('#')).text
    }

    #[test]
    fn typeset_forms_become_plain() {
        assert_eq!(typed("’ﬁll.𝜏.𝟎 –>\u{a0}𝑃′"), "'fill.τ.0 -> P'");
        assert_eq!(typed("cafe\u{301} ¯a"), "café a\u{305}");
    }

    #[test]
    fn quoted_texts_and_comments_are_kept() {
        assert_eq!(typed("<“ﬁ’”>’ # it’s\n’"), "<\"ﬁ’\">' # it’s\n'");
        assert_eq!(typed("\"“a\\\"”\" ’"), "\"“a\\\"”\" '");
    }

    #[test]
    fn a_bar_may_be_over_any_letters() {
        for word in [
            "āck",
            "a\u{304}ck",
            "a\u{305}c\u{305}k\u{305}",
            "ack\u{304}",
        ] {
            assert_eq!(without_overbar(word).as_deref(), Some("ack"));
        }
        assert_eq!(without_overbar("café"), None);
    }
}
