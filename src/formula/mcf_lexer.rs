//! The tokens of mCRL2's `.mcf`, and the helpers of its grammar.

use super::foreign::mcl_error;
use super::hml_lexer::{plus, variables};
use super::tree::{Actions, Kind, Path, Regular, Role, Selection, Statement, Tree};
use crate::base::scanner::{Scanner, Spellings, Token, is_name_char, lexemes, syntax_error};
use crate::base::syntax::Parsed;
use crate::base::{Diagnostic, Result, Source, Span};
use crate::data::{Embedded, statements};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/formula/mcf.rs"
);

pub(super) fn parse(source: &Source, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Statement>> {
    let sections = statements(source);
    let mut formulas = sections
        .iter()
        .filter(|(section, _)| matches!(*section, "form" | ""));
    let Some(&(_, span)) = formulas.next() else {
        return Ok(Vec::new());
    };
    if let Some(&(_, second)) = formulas.next() {
        return Err(source.error(second, "an .mcf file holds one formula"));
    }
    if let Some(&(_, map)) = sections.iter().find(|(section, _)| *section == "map") {
        return Err(source.error(map, "munu evaluates no user-defined functions (`map`)"));
    }
    let mut previous = Token::Symbol("(");
    let tokens = lexemes(Scanner::new(source, span, Some('%')), |scanner| {
        previous = token(scanner, previous)?;
        Ok(previous)
    });
    let parsed = grammar::FormulaParser::new().parse(source, warnings, tokens);
    let tree = parsed.map_err(|error| syntax_error(source, "a formula", error))?;
    Ok(vec![Statement::new(Role::Bare, None, tree)])
}

const KEYWORDS: &[&str] = &["true", "false", "mu", "nu", "forall", "exists", "val"];

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("=>", "=>"), ("&&", "&&"), ("||", "||"), ("|", "|"), ("!", "!"), ("<", "<"), (">", ">"), ("[", "["), ("]", "]"),
    ("(", "("), (")", ")"), (".", "."), ("+", "+"), ("*", "*"),
];

fn token<'s>(scanner: &mut Scanner<'s>, previous: Token) -> Result<Token<'s>> {
    match (previous, scanner.peek()) {
        (Token::Symbol("forall" | "exists"), _) => return variables(scanner),
        (Token::Name(_) | Token::Symbol("val"), Some('(')) => {
            return Ok(Token::Embedded(scanner.bracketed()?));
        }
        (_, Some('@')) => {
            return Err(scanner.error_here("munu does not check formulas with time (`@`)"));
        }
        _ => {}
    }
    if let Some(symbol) = scanner.symbol(SYMBOLS) {
        return Ok(if symbol == Token::Symbol("+") {
            plus(scanner)
        } else {
            symbol
        });
    }
    let word = scanner.take_while(is_name_char);
    let refuse = |what| {
        Err(scanner
            .source
            .error_in(word, format!("munu does not check {what} (`{word}`)")))
    };
    let binds = scanner.ahead().starts_with(char::is_alphabetic);
    match word {
        "" => Err(scanner.stray()),
        "delay" | "yaled" if scanner.ahead().starts_with('@') || word == "yaled" => {
            refuse("formulas with time")
        }
        _ if word.len() > 2 && word.starts_with('\'') && word.ends_with('\'') => {
            Err(mcl_error(scanner.source, scanner.source.span_of(word)))
        }
        "inf" | "sup" | "sum" if binds => refuse("quantitative formulas"),
        _ if word.starts_with(|c: char| c.is_ascii_digit()) => refuse("quantitative formulas"),
        _ => Ok(KEYWORDS
            .iter()
            .find(|&&keyword| keyword == word)
            .map_or(Token::Name(word), |k| Token::Symbol(k))),
    }
}

pub(super) fn data(source: &Source, span: Span) -> Embedded<'_> {
    Embedded {
        source,
        span,
        comment: Some('%'),
    }
}

pub(super) fn step<'s>(
    source: &Source,
    start: usize,
    selection: Selection,
    end: usize,
) -> Parsed<'s, Path> {
    source.node(start, selection, end).map(Path::step)
}

/// The operands of an operator on actions.
pub(super) fn actions(source: &Source, paths: &[Path]) -> Result<Vec<Actions>> {
    let actions = |path: &Path| match path.kind() {
        Regular::Step(actions) => Ok(actions.clone()),
        _ => Err(source.error(path.span(), "expected actions here, but this is a path")),
    };
    paths.iter().map(actions).collect()
}

/// Warns if `operand`, which has an operator after it at `end`, ends in a binder with no bracket around it.
pub(super) fn note_reach(
    source: &Source,
    mut operand: &Tree,
    end: usize,
    warnings: &mut Vec<Diagnostic>,
) {
    while operand.span().end == end {
        if matches!(operand.kind(), Kind::Fixpoint(..) | Kind::Quantified(..)) {
            let message = "as in mCRL2, this binder ends here; in textbooks it would cover the operator after it";
            warnings.push(
                source
                    .warning(operand.span(), message)
                    .help("add brackets to say which you mean"),
            );
            return;
        }
        let Some(last) = operand.kind().children().pop() else {
            return;
        };
        operand = last;
    }
}
