//! Formulas of other tools, which must not be taken for `.hml`.
//!
//! Most fail to parse, and are then named by their marks. The rest parse with another meaning: `[true*]false`
//! speaks of an action called `true`, and so holds. Such an action is a [`Suspect`], which only the model clears.

use super::mcf_lexer;
use super::tree::{Kind, Role, Statement, Tree};
use crate::base::scanner::{Scanner, Token, is_name_char};
use crate::base::{Error, Source, Span, deep};
use crate::lts::{Alphabet, label};

const MCL: &str = "CADP's MCL (.mcl)";
const MCL_HELP: &str = "munu does not read MCL; in .hml any action is `-`, all but one is `-a`, and a label \
                        stands whole in double quotes, as in `[-*.\"SEND !1\"]ff`";
const MCF_HELP: &str = "munu reads mCRL2's syntax from a file whose name ends in .mcf";
const CWB_NC_HELP: &str = "in .hml each `prop` has a capital and ends in `;`, `min X = F` is `mu X. F`, \
                           `max X = F` is `nu X. F`, `t` is `tau`, and comments start with `#`";

/// The words of MCL that `.hml` does not have.
const MCL_KEYWORDS: &[&str] = &["end_macro", "end_library", "implies", "equ"];

pub(super) fn mcl_error(source: &Source, span: Span) -> Error {
    source
        .error(span, format!("this looks like a formula in {MCL}"))
        .help(MCL_HELP)
}

fn cwb_nc_error(source: &Source, span: Span) -> Error {
    source
        .error(
            span,
            "this looks like a file of CWB-NC's formulas (.mu), not .hml",
        )
        .help(CWB_NC_HELP)
}

fn has_extension(source: &Source, extension: &str) -> bool {
    source
        .name
        .to_lowercase()
        .trim_end_matches(".gz")
        .ends_with(extension)
}

fn is_mcf(source: &Source) -> bool {
    mcf_lexer::parse(source, &mut Vec::new()).is_ok_and(|statements| !statements.is_empty())
}

/// The syntax error of a text that was read as `.hml`, or a better one if the text is in another language.
pub(super) fn name_language(source: &Source, error: Error) -> Error {
    if error.kind() != crate::ErrorKind::Input {
        return error;
    }
    if is_mcf(source) {
        return error.help(format!(
            "this is not .hml, but mCRL2 would read it; {MCF_HELP}"
        ));
    }

    let words = words(source);
    if let Some(mark) = cwb_nc_mark(&words) {
        return cwb_nc_error(source, source.span_of(mark));
    }
    if let Some(mark) = mcl_mark(source, &words) {
        return mcl_error(source, source.span_of(mark));
    }
    if has_extension(source, ".mcl") {
        return error.help(format!("this seems to be {MCL}; {MCL_HELP}"));
    }
    if words.first() == Some(&"%") {
        return error.help(format!("comments start with `#` in .hml; {MCF_HELP}"));
    }
    error
}

/// The names, quoted texts and other characters of a text, less the comments of `.hml` and lines that start with `*`.
fn words(source: &Source) -> Vec<&str> {
    let mut scanner = Scanner::new(source, source.whole(), Some('#'));
    let mut words = Vec::new();
    while let Some(first) = scanner.skip() {
        let start = scanner.at;
        let starts_line = || {
            source.text[..start]
                .chars()
                .rev()
                .take_while(|&c| c != '\n')
                .all(char::is_whitespace)
        };
        if first == '*' && starts_line() {
            scanner.take_while(|c| c != '\n');
            continue;
        }
        let is_quoted = first == '"' && scanner.quoted().is_ok();
        if !is_quoted && scanner.take_while(is_name_char).is_empty() {
            scanner.at += first.len_utf8();
        }
        words.push(&source.text[start..scanner.at]);
    }
    words
}

/// A file of CWB-NC's is a row of `prop`s with no `;`. It shows by a second one, by `min X =`, or by a small initial.
fn cwb_nc_mark<'s>(words: &[&'s str]) -> Option<&'s str> {
    let ["prop", name, "=", rest @ ..] = words else {
        return None;
    };
    let is_foreign = name.starts_with(char::is_lowercase)
        || rest
            .windows(3)
            .any(|window| matches!(window, ["min" | "max" | "prop", _, "="]))
        || rest
            .iter()
            .any(|word| matches!(*word, "AG" | "AF" | "EG" | "EF"));
    (is_foreign && !rest.contains(&";")).then_some(words[0])
}

/// A comment, a keyword, a regular expression or a formula on labels, as only MCL writes them.
fn mcl_mark<'s>(source: &'s Source, words: &[&'s str]) -> Option<&'s str> {
    let has_hml_constant = words.iter().any(|word| matches!(*word, "tt" | "ff"));
    let has_mcl_constant = words
        .iter()
        .any(|word| matches!(*word, "true" | "false" | "@"));
    for (index, &word) in words.iter().enumerate() {
        let next = words.get(index + 1).copied().unwrap_or_default();
        if word.starts_with("end_") && MCL_KEYWORDS.contains(&word) || word == "(" && next == "*" {
            return Some(word);
        }
        let is_mark = MCL_KEYWORDS.contains(&word)
            || opens_regular_expression(source, source.span_of(word))
            || word == ">" && next == "@"
            || matches!(word, "[" | "<" | "(" | ".")
                && next == "not"
                && words
                    .get(index + 2)
                    .is_some_and(|label| label.starts_with(['"', '{']))
            || word.starts_with('"') && next == "|"
            || word == "{"
                && words
                    .get(index + 2)
                    .is_some_and(|offer| matches!(*offer, "!" | "?" | "."));
        if is_mark && has_mcl_constant && !has_hml_constant {
            return Some(word);
        }
    }
    None
}

/// Whether `word` starts with a `'` that a later one closes, within the same line and modality.
fn opens_regular_expression(source: &Source, word: Span) -> bool {
    let Some(rest) = source.text[word.start..].strip_prefix('\'') else {
        return false;
    };
    let mut open_classes = 0;
    for (at, c) in rest.char_indices() {
        match c {
            '\'' => return !rest[at + 1..].starts_with(is_name_char),
            '[' => open_classes += 1,
            ']' if open_classes > 0 => open_classes -= 1,
            ']' | '>' | ',' | '\n' => return false,
            _ => {}
        }
    }
    false
}

/// Refuses a text that parses as `.hml`, if its file's name and its shape both say that it means something else.
pub(super) fn refuse_by_shape(source: &Source, statements: &[Statement]) -> Result<(), Error> {
    let [statement] = statements else {
        return Ok(());
    };
    let is_candidate = has_extension(source, ".mu") || has_extension(source, ".mcl");
    if !is_candidate || words(source).contains(&";") {
        return Ok(());
    }
    if statement.role == Role::Macro(Vec::new()) {
        return Err(cwb_nc_error(source, statement.span));
    }
    match wide_binder(&statement.body) {
        Some(span) if has_extension(source, ".mcl") => Err(mcl_error(source, span)),
        _ => Ok(()),
    }
}

/// A fixpoint that covers an infix operator without brackets. In MCL it would end before the operator.
fn wide_binder(tree: &Tree) -> Option<Span> {
    if let Kind::Fixpoint(.., body) = tree.kind()
        && matches!(body.kind(), Kind::Junction(..) | Kind::Implies(..))
        && body.span().end == tree.span().end
    {
        return Some(tree.span());
    }
    deep(|| tree.kind().children().into_iter().find_map(wide_binder))
}

/// What another language means by a word that `.hml` reads as an action.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Reading {
    AnyAction,
    NoAction,
    Complement,
    RegularExpression,
}

/// An action without quotes that is probably an operator of mCRL2 or CADP.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Suspect {
    pub span: Span,
    reading: Reading,
}

impl Suspect {
    /// Whether the model has an action of this name, so that the word can mean what `.hml` takes it for.
    pub fn is_action_of(&self, alphabet: &Alphabet, source: &Source) -> bool {
        let word = source.slice(self.span);
        let mut actions = alphabet
            .labels
            .ids()
            .flat_map(|id| label::parts(alphabet.labels.name(id)));
        alphabet.may_yet_have(word) || actions.any(|action| action.split('(').next() == Some(word))
    }

    pub fn error(&self, source: &Source) -> Error {
        let word = source.slice(self.span);
        let (meaning, in_hml) = match self.reading {
            Reading::AnyAction => ("any action", "`-`"),
            Reading::NoAction => ("no action", "`-Act`"),
            Reading::Complement => ("all other actions", "`-a`, for all but `a`"),
            Reading::RegularExpression => return mcl_error(source, self.span),
        };
        let quoting = format!("an action that is really called so goes in quotes, `\"{word}\"`");
        let words = words(source);
        let is_mcl = has_extension(source, ".mcl")
            || mcl_mark(source, &words).is_some()
            || words.iter().any(|word| word.starts_with('"'))
                && !words.contains(&"ff")
                && !words.contains(&"tt");
        let (language, help) = if is_mcl {
            (MCL, format!("{MCL_HELP}; {quoting}"))
        } else {
            (
                "mCRL2's syntax (.mcf)",
                format!("{MCF_HELP}; in .hml write {in_hml}; {quoting}"),
            )
        };
        let message = format!(
            "`{word}` means {meaning} in {language}, but in .hml it is the name of one action"
        );
        source.error(self.span, message).help(help)
    }
}

/// Watches the tokens of a `.hml` text for signs of another language.
#[derive(Default)]
pub(super) struct Signs {
    candidates: Vec<Suspect>,
    /// `tt` or `ff`, in any spelling but `true` and `false`.
    has_own_constant: bool,
    has_shared_constant: bool,
    has_semicolon: bool,
}

impl Signs {
    pub fn note(&mut self, source: &Source, token: Token, span: Span) {
        let reading = match (token, source.slice(span)) {
            (Token::Action(_), "true") => Reading::AnyAction,
            (Token::Action(_), "false") => Reading::NoAction,
            (Token::Action(word), _) if word.starts_with('!') => Reading::Complement,
            (Token::Action(_), _) if opens_regular_expression(source, span) => {
                Reading::RegularExpression
            }
            (Token::Symbol("tt" | "ff"), "true" | "false") => {
                return self.has_shared_constant = true;
            }
            (Token::Symbol("tt" | "ff") | Token::Capital("T" | "F"), _) => {
                return self.has_own_constant = true;
            }
            (Token::Symbol(";"), _) => return self.has_semicolon = true,
            _ => return,
        };
        self.candidates.push(Suspect { span, reading });
    }

    /// The candidates that the rest of the text speaks against. `<'a'>tt` and `[true]ff` are plain `.hml`.
    pub fn suspects(mut self, source: &Source) -> Vec<Suspect> {
        let is_borrowed = self.has_shared_constant && !self.has_own_constant;
        let is_neutral = !self.has_own_constant && !self.has_semicolon;
        self.candidates.retain(|candidate| match candidate.reading {
            Reading::RegularExpression => {
                is_borrowed || is_neutral && has_extension(source, ".mcl")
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
