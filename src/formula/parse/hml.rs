//! Parsing `.hml`, with CTL and LTL. The grammar is `formula/hml.lalrpop`.

use lalrpop_util::ParseError;

use super::foreign;
use super::hml_lexer::tokens;
use super::suspect::{Signs, Suspect};
use crate::base::scanner::{Token, syntax_error};
use crate::base::{Error, Result, Setting, Source, Span};
use crate::data::Embedded;
use crate::data::syntax::Dialect;
use crate::formula::tree::{Logic, Statement};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/formula/hml.rs"
);

/// What a text says.
pub(crate) struct Contents {
    pub statements: Vec<Statement>,
    /// Those of its actions that may be another language's operators.
    pub suspects: Vec<Suspect>,
}

/// Parses a whole text. With a `logic`, it is read as if that logic's keyword stood before it.
pub(crate) fn parse(source: &Source, logic: Option<Logic>) -> Result<Contents> {
    let mut signs = Signs::default();
    let watched = tokens(source, logic).inspect(|lexeme| {
        if let Ok((start, token, end)) = *lexeme {
            signs.note(source, token, Span::new(start, end));
        }
    });
    let parsed = grammar::FileParser::new().parse(source, watched);

    if let Err(ParseError::UnrecognizedToken { token, .. }) = &parsed
        && let (_, Token::Capital(word @ ("U" | "Us" | "Uw" | "W")), _) = *token
        && !starts_like_temporal_logic(source)
    {
        return Err(bare_until(source, word));
    }
    let statements = match parsed.map_err(|error| complaint(source, error)) {
        Ok(statements) => statements,
        Err(error) if logic.is_some() => return Err(error),
        Err(error) => return Err(guess_language(source, error)),
    };
    foreign::refuse_by_shape(source, &statements)?;

    Ok(Contents {
        statements,
        suspects: signs.suspects(source),
    })
}

/// The parser's complaint in words. It does not offer the operators that only some logics have.
fn complaint(source: &Source, mut error: ParseError<usize, Token, Error>) -> Error {
    if let ParseError::UnrecognizedToken { expected, .. }
    | ParseError::UnrecognizedEof { expected, .. } = &mut error
    {
        expected.retain(|terminal| {
            let symbol = terminal.trim_matches('"').trim_start_matches("ctl ");
            !matches!(symbol, "U" | "W" | "R" | "U^s" | "U^w")
        });
    }
    syntax_error(source, "a formula", error)
}

/// The error for `word`, an until that does not say which kind it is.
fn bare_until(source: &Source, word: &str) -> Error {
    let error = source.error_in(
        word,
        format!("`{word}` alone is no operator outside CTL and LTL"),
    );
    error.help(format!(
        "write `F U^s G` if G must come, or `F U^w G` if it need not; for CTL or LTL use {} or {}",
        Setting::Ctl,
        Setting::Ltl
    ))
}

/// The syntax error of a text, or a better one if the text seems to be in another language.
fn guess_language(source: &Source, error: Error) -> Error {
    if !starts_like_temporal_logic(source) {
        return foreign::name_language(source, error);
    }
    error.help(format!(
        "for CTL or LTL use {} or {}, or start with the word `ctl` or `ltl`",
        Setting::Ctl,
        Setting::Ltl
    ))
}

/// Whether the first token is an operator such as `AG`, and no equation defines it.
fn starts_like_temporal_logic(source: &Source) -> bool {
    let lexemes = tokens(source, None).map_while(Result::ok);
    let mut tokens = lexemes.map(|(_, token, _)| token);
    let Some(Token::Capital(word)) = tokens.next() else {
        return false;
    };

    let is_operator = word.len() <= 2 && word.chars().all(|c| "AEFG".contains(c));
    is_operator && !matches!(tokens.next(), Some(Token::Symbol("=" | "min=" | "max=")))
}

/// For the grammar: the text of a `DATA` token, ready for the grammar of data.
fn data(source: &Source, span: Span) -> Embedded<'_> {
    Embedded {
        source,
        span,
        dialect: Dialect::Native,
    }
}
