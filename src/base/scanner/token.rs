//! The tokens of every grammar, and how names and quoted texts are spelt.

use crate::base::source::Span;

/// A word or a sign of the text that `'s` borrows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'s> {
    /// An operator or a keyword, in the one spelling that the grammar uses.
    Symbol(&'static str),
    Name(&'s str),
    /// A name where only an action can stand.
    Action(&'s str),
    /// A name with an upper-case initial, where the language gives that a meaning.
    Capital(&'s str),
    Number(&'s str),
    /// What stands between double quotes, still escaped.
    Quoted(&'s str),
    /// Text that another grammar parses, such as the arguments of an action.
    Embedded(Span),
}

impl Token<'_> {
    /// The spelling of a symbol. Other tokens have none.
    pub fn text(self) -> String {
        match self {
            Token::Symbol(symbol) => spelling_of(symbol).to_owned(),
            _ => String::new(),
        }
    }
}

/// What a user writes for `symbol`. A symbol such as "postfix +" is one use of its last word.
pub(super) fn spelling_of(symbol: &str) -> &str {
    symbol.rsplit(' ').next().unwrap_or(symbol)
}

/// Spellings and the symbols that they stand for. A spelling comes before its prefixes.
pub(crate) type Spellings = [(&'static str, &'static str)];

pub(crate) fn is_name_char(character: char) -> bool {
    let is_combining_mark = ('\u{300}'..='\u{36f}').contains(&character);
    character.is_alphanumeric() || character == '_' || character == '\'' || is_combining_mark
}

/// The text that `quoted`, as a [`Token::Quoted`] holds it, stands for. A backslash escapes a quote
/// or a backslash, and before anything else it stands for itself.
pub(crate) fn unescape(quoted: &str) -> String {
    let mut text = String::with_capacity(quoted.len());
    let mut characters = quoted.chars().peekable();
    while let Some(character) = characters.next() {
        if character == '\\'
            && let Some(escaped) = characters.next_if(|next| matches!(next, '"' | '\\'))
        {
            text.push(escaped);
        } else {
            text.push(character);
        }
    }
    text
}

/// `text` in double quotes, as [`unescape`] reads it.
pub(crate) fn quote(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{escaped}\"")
}
