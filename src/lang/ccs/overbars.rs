//! Co-actions that are written with an overbar, as the textbooks print them.
//!
//! A combining bar over any of an action's letters makes it a co-action. But `ā` is also a letter
//! of some alphabets, so that form is `'a` only in a text that has `a` or `'a` too.

use std::collections::BTreeSet;

use super::lexer::{self, name};
use crate::base::Source;
use crate::base::typography::{MACRON, OVERLINE, plain, without_overbar};

/// `source` as it would have been typed: in plain forms, and with `'` for each overbar.
pub(crate) fn as_typed(source: Source) -> Source {
    if source.text.is_ascii() {
        return source;
    }

    // An overline composes with no letter, so a combining bar can still be told from `ā`.
    let text = source.text.replace(MACRON, &OVERLINE.to_string());
    let source = Source::new(source.name, text).into_plain(None);

    let words = words(&source);
    let channels = Channels::of(&words);
    let mut typed = String::with_capacity(source.text.len());
    let mut copied = 0;
    for word in words {
        let span = source.span_of(word.text);
        typed += &source.text[copied..span.start];
        typed += &channels.spelling(word);
        copied = span.end;
    }
    typed += &source.text[copied..];
    Source::new(&source.name, typed)
}

#[derive(Clone, Copy)]
struct Word<'s> {
    text: &'s str,
    may_be_action: bool,
}

/// The names outside comments.
fn words(source: &Source) -> Vec<Word<'_>> {
    let mut scanner = lexer::scanner(source, source.whole());
    let mut words = Vec::new();
    while let Some(first) = scanner.skip() {
        let text = name(&mut scanner);
        if text.is_empty() {
            scanner.at += first.len_utf8();
            continue;
        }
        words.push(Word {
            text,
            may_be_action: !first.is_uppercase() || scanner.ahead().starts_with('.'),
        });
    }
    words
}

/// What a text shows about its barred words. Each is listed without its bar.
#[derive(Default)]
struct Channels {
    /// Those whose bar marks a co-action.
    marked: BTreeSet<String>,
    /// Those that occur with a bar and a `'`, so that the bar is an accent.
    accented: BTreeSet<String>,
}

impl Channels {
    fn of(words: &[Word]) -> Channels {
        let mut channels = Channels::default();
        for word in words {
            let unsigned = word.text.trim_start_matches('\'');
            match without_overbar(unsigned) {
                None => channels.marked.insert(unsigned.into()),
                Some(bare) if unsigned != word.text => channels.accented.insert(bare),
                Some(bare) if unsigned.contains(OVERLINE) => channels.marked.insert(bare),
                Some(_) => false,
            };
        }
        channels
    }

    fn spelling(&self, word: Word) -> String {
        let Some(bare) = without_overbar(word.text) else {
            return word.text.into();
        };
        let is_marked = self.marked.contains(&bare) && !self.accented.contains(&bare);
        if word.may_be_action && is_marked && !bare.starts_with('\'') {
            return format!("'{bare}");
        }
        plain(&word.text.replace(OVERLINE, &MACRON.to_string())).into_owned()
    }
}
