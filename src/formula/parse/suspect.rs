//! Formulas of other tools that parse as `.hml`, but with another meaning.
//!
//! mCRL2's `[true*]false` speaks in `.hml` of an action called `true`, and so it holds. Such an
//! action is a [`Suspect`], which only the model clears, by having an action of that name.

use super::advice::{MCF, MCF_HELP, MCL, MCL_HELP, mcl_error};
use super::marks::{has_extension, has_hml_constant, mcl_mark, opens_regular_expression};
use super::words::foreign_words;
use crate::base::scanner::Token;
use crate::base::{Error, Source, Span};
use crate::lts::{Alphabet, label};

/// An action without quotes that is probably an operator of mCRL2 or CADP.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Suspect {
    pub span: Span,
    reading: Reading,
}

/// What another language means by a word that `.hml` reads as an action.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Reading {
    /// `true`.
    AnyAction,
    /// `false`.
    NoAction,
    /// `!a`.
    Complement,
    /// `'a.*'`, in MCL.
    RegularExpression,
}

impl Reading {
    /// The other reading of the action at `span`, if it has one.
    fn of(source: &Source, span: Span) -> Option<Reading> {
        match source.slice(span) {
            "true" => Some(Reading::AnyAction),
            "false" => Some(Reading::NoAction),
            word if word.starts_with('!') => Some(Reading::Complement),
            _ if opens_regular_expression(source, span) => Some(Reading::RegularExpression),
            _ => None,
        }
    }
}

impl Suspect {
    /// Whether the model has an action of this name, so that the word can mean what `.hml` takes
    /// it for.
    pub fn is_action_of(&self, alphabet: &Alphabet, source: &Source) -> bool {
        let word = source.slice(self.span);
        if alphabet.may_yet_have(word) {
            return true;
        }

        let labels = &alphabet.labels;
        let mut actions = labels.ids().flat_map(|id| label::parts(labels.name(id)));
        actions.any(|action| action.split('(').next() == Some(word))
    }

    /// Says what the word means in the other language, and how `.hml` writes that.
    pub fn error(&self, source: &Source) -> Error {
        let (meaning, in_hml) = match self.reading {
            Reading::AnyAction => ("any action", "`-`"),
            Reading::NoAction => ("no action", "`-Act`"),
            Reading::Complement => ("all other actions", "`-a`, for all but `a`"),
            Reading::RegularExpression => return mcl_error(source, self.span),
        };
        let (language, advice) = if is_mcl_rather_than_mcf(source) {
            (MCL, MCL_HELP.to_owned())
        } else {
            (MCF, format!("{MCF_HELP}; in .hml write {in_hml}"))
        };

        let word = source.slice(self.span);
        let message = format!(
            "`{word}` means {meaning} in {language}, but in .hml it is the name of one action"
        );
        let help =
            format!("{advice}; an action that is really called so goes in quotes, `\"{word}\"`");
        source.error(self.span, message).help(help)
    }
}

/// Both languages have `true` and `false` for actions, but only MCL has labels in quotes.
fn is_mcl_rather_than_mcf(source: &Source) -> bool {
    let words = foreign_words(source);
    let has_quotes = words.iter().any(|word| word.starts_with('"'));

    has_extension(source, ".mcl")
        || mcl_mark(source, &words).is_some()
        || (has_quotes && !has_hml_constant(&words))
}

/// Watches the tokens of a `.hml` text for signs of another language.
#[derive(Default)]
pub(super) struct Signs {
    /// The actions that have another reading.
    candidates: Vec<Suspect>,
    /// `tt` or `ff`, in any spelling but `true` and `false`.
    has_own_constant: bool,
    /// `true` or `false` as a formula, which the other languages write too.
    has_shared_constant: bool,
    has_semicolon: bool,
}

impl Signs {
    /// Takes in the next token, which stands at `span`.
    pub fn note(&mut self, source: &Source, token: Token, span: Span) {
        match token {
            Token::Action(_) => {
                if let Some(reading) = Reading::of(source, span) {
                    self.candidates.push(Suspect { span, reading });
                }
            }
            Token::Symbol("tt" | "ff") if matches!(source.slice(span), "true" | "false") => {
                self.has_shared_constant = true;
            }
            Token::Symbol("tt" | "ff") | Token::Capital("T" | "F") => self.has_own_constant = true,
            Token::Symbol(";") => self.has_semicolon = true,
            _ => {}
        }
    }

    /// The candidates that the rest of the text speaks against. `<'a'>tt` and `[true]ff` are plain
    /// `.hml`.
    pub fn suspects(mut self, source: &Source) -> Vec<Suspect> {
        // Its only constants are those of the other languages.
        let is_borrowed = self.has_shared_constant && !self.has_own_constant;
        // Nothing in it is peculiar to `.hml`.
        let is_neutral = !self.has_own_constant && !self.has_semicolon;

        self.candidates.retain(|candidate| match candidate.reading {
            Reading::RegularExpression => {
                is_borrowed || (is_neutral && has_extension(source, ".mcl"))
            }
            _ => is_borrowed || is_neutral || is_repeated(source, candidate.span),
        });
        self.candidates
    }
}

/// Whether a `*` follows, as in `true*` and `(!a)*`.
fn is_repeated(source: &Source, word: Span) -> bool {
    source.text[word.end..]
        .trim_start_matches(|c: char| c.is_whitespace() || c == ')')
        .starts_with('*')
}
