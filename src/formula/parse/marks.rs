//! The marks by which the formulas of CADP and of CWB-NC can be told from `.hml`.

use crate::base::scanner::is_name_char;
use crate::base::{Source, Span};

/// Whether the name of the file ends in `extension`, compressed or not.
pub(super) fn has_extension(source: &Source, extension: &str) -> bool {
    let name = source.name.to_lowercase();
    name.trim_end_matches(".gz").ends_with(extension)
}

/// Whether one of `words` is `tt` or `ff`, which mCRL2 and MCL spell `true` and `false`.
pub(super) fn has_hml_constant(words: &[&str]) -> bool {
    words.iter().any(|word| matches!(*word, "tt" | "ff"))
}

/// The first word, if the text is CWB-NC's: a row of `prop`s with no `;`.
///
/// That shows by a small initial, by a second `prop`, by `min X =`, or by an operator of CTL.
pub(super) fn cwb_nc_mark<'s>(words: &[&'s str]) -> Option<&'s str> {
    let [first @ "prop", name, "=", rest @ ..] = words else {
        return None;
    };
    if rest.contains(&";") {
        return None;
    }

    let has_small_initial = name.starts_with(char::is_lowercase);
    let has_definition = rest
        .windows(3)
        .any(|window| matches!(window, ["min" | "max" | "prop", _, "="]));
    let has_ctl = rest
        .iter()
        .any(|word| matches!(*word, "AG" | "AF" | "EG" | "EF"));
    if has_small_initial || has_definition || has_ctl {
        Some(first)
    } else {
        None
    }
}

/// A comment, a keyword, a regular expression or a formula on labels, as only MCL writes them.
pub(super) fn mcl_mark<'s>(source: &'s Source, words: &[&'s str]) -> Option<&'s str> {
    let has_mcl_constant = words
        .iter()
        .any(|word| matches!(*word, "true" | "false" | "@"));
    let constants_fit = has_mcl_constant && !has_hml_constant(words);

    for (index, &word) in words.iter().enumerate() {
        let rest = &words[index..];
        if is_surely_mcl(rest) || (constants_fit && is_probably_mcl(source, rest)) {
            return Some(word);
        }
    }
    None
}

/// Whether `words` start with the end of a section of MCL, or with its `(* comment *)`.
fn is_surely_mcl(words: &[&str]) -> bool {
    matches!(words, ["end_macro" | "end_library", ..] | ["(", "*", ..])
}

/// Whether `words` start with something that is usual in MCL, but may be a slip in `.hml`.
fn is_probably_mcl(source: &Source, words: &[&str]) -> bool {
    match words {
        // Its own connectives, and the infinite loop `<R> @`.
        ["implies" | "equ", ..] | [">", "@", ..] => true,
        // A pattern of actions: `{SEND !1}`, `{SEND ?x}` or `{SEND ...}`.
        ["{", _, "!" | "?" | ".", ..] => true,
        // The complement of a label or a pattern.
        ["[" | "<" | "(" | ".", "not", label, ..] => label.starts_with(['"', '{']),
        // A choice between paths.
        [label, "|", ..] if label.starts_with('"') => true,
        [word, ..] => opens_regular_expression(source, source.span_of(word)),
        [] => false,
    }
}

/// Whether `word` starts with a `'` that a later one closes, within the same line and modality.
pub(super) fn opens_regular_expression(source: &Source, word: Span) -> bool {
    let Some(rest) = source.text[word.start..].strip_prefix('\'') else {
        return false;
    };

    // The `]` of a class such as `[0-9]` does not end the modality.
    let mut open_classes = 0;
    for (at, c) in rest.char_indices() {
        match c {
            // Before a name, it starts a second co-action.
            '\'' => return !rest[at + 1..].starts_with(is_name_char),
            '[' => open_classes += 1,
            ']' if open_classes > 0 => open_classes -= 1,
            ']' | '>' | ',' | '\n' => return false,
            _ => {}
        }
    }
    false
}
