//! Parses specifications and processes by `grammar.lalrpop`.

use lalrpop_util::ParseError;

use super::building::Statement;
use super::lexer::lexemes;
use crate::base::scanner::Token;
use crate::base::{Cause, Error, Result, Source, Span};
use crate::data::syntax::{
    Dialect, END, Failure, Section, Tokens, sections, split_statements, statement_error,
};
use crate::lang::mcrl2::syntax::{Definition, Process, Text};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/lang/mcrl2/parse/grammar.rs"
);

/// Reads a whole specification. It need not have an `init`.
pub(in crate::lang::mcrl2) fn specification(source: &Source) -> Result<Text> {
    let sections = sections(source)?;
    let mut text = Text {
        declarations: sections.declarations,
        definitions: Vec::new(),
        init: None,
    };

    for section in &sections.others {
        match section.keyword {
            "proc" => {
                for span in split_statements(source, section.body) {
                    text.definitions.push(definition(source, span)?);
                }
            }
            "init" if text.init.is_none() => text.init = Some(initial(source, section)?),
            "init" => {
                let error = source.error(section.keyword_span(), "this is a second `init`");
                return Err(error.help("a specification starts as one process: keep one of them"));
            }
            _ => {
                let message = "a specification has no `form` section";
                let error = source.error(section.keyword_span(), message);
                return Err(error.help("put the formula in a `.mcf` file"));
            }
        }
    }
    Ok(text)
}

/// Reads a text that is one process.
pub(in crate::lang::mcrl2) fn process(source: &Source) -> Result<Process> {
    process_at(source, source.whole())
}

/// The process of an `init` section.
fn initial(source: &Source, section: &Section) -> Result<Process> {
    let statements = split_statements(source, section.body);
    let process = process_at(source, statements[0])?;

    if let Some(&extra) = statements.get(1) {
        let first = Tokens::read(source, extra, Dialect::Specification)?.span(0);
        let error = source.error(
            first,
            "`init` has one process, which ends at the `;` before this",
        );
        return Err(error.help("start a new section here, such as `proc`"));
    }
    Ok(process)
}

fn process_at(source: &Source, span: Span) -> Result<Process> {
    match statement(source, span, Token::Symbol("read process"))? {
        Statement::Process(process) => Ok(process),
        Statement::Definition(_) => unreachable!("the goal decides the statement"),
    }
}

fn definition(source: &Source, span: Span) -> Result<Definition> {
    match statement(source, span, Token::Symbol("read definition"))? {
        Statement::Definition(definition) => Ok(definition),
        Statement::Process(_) => unreachable!("the goal decides the statement"),
    }
}

fn statement(source: &Source, span: Span, goal: Token<'static>) -> Result<Statement> {
    let tokens = Tokens::read(source, span, Dialect::Specification)?;
    let lexemes = lexemes(source, &tokens, goal)?.into_iter().map(Ok);
    grammar::StatementParser::new()
        .parse(source, lexemes)
        .map_err(|failure| explain(source, &tokens, failure))
}

/// The grammar's failure in words.
fn explain(source: &Source, tokens: &Tokens, failure: Failure) -> Error {
    let ParseError::UnrecognizedToken { token, expected } = &failure else {
        return statement_error(source, tokens, "a process", failure);
    };
    let (start, found, end) = *token;
    let span = Span::new(start, end);

    if is_data(found) && leads_to_arrow(tokens, tokens.index_at(start)) {
        let sign = source.slice(span);
        let message = format!("the condition around this `{sign}` needs brackets");
        let error = source.error(span, message);
        return error.help("put all that decides it in brackets, as in `(n < 3) -> p`");
    }

    let follows_process = expected.iter().any(|terminal| may_end_process(terminal));
    let help = match found {
        Token::Symbol("<>") if follows_process => {
            "a `<>` needs a `->` of its own before it, inside the same brackets"
        }
        Token::Symbol("->") if follows_process => "a condition is data, as in `(n < 3) -> p`",
        _ if is_data(found) && follows_process => {
            "data stands only in arguments, and in a condition before `->`"
        }
        _ if follows_process => "join processes with `.`, `+`, `||` or `|`",
        _ => return statement_error(source, tokens, "a process", failure),
    };
    let error = statement_error(source, tokens, "a process", failure);
    if error.cause() == Some(Cause::UnexpectedToken) {
        return error.help(help);
    }
    error
}

/// Whether `terminal`, as lalrpop lists it, is expected only after a whole process.
fn may_end_process(terminal: &str) -> bool {
    matches!(terminal, "END" | "\")\"" | "\"<>\"" | "\"+\"")
}

/// Whether `token` occurs in data, and never between or as processes.
fn is_data(token: Token) -> bool {
    const SIGNS: &[&str] = &[
        "=>", "&&", "==", "!=", "<", "<=", ">", ">=", "in", "|>", "<|", "++", "-", "*", "/", "div",
        "mod", "!", "#", "[", "true", "false",
    ];
    match token {
        Token::Symbol(symbol) => SIGNS.contains(&symbol),
        other => matches!(other, Token::Number(_)),
    }
}

/// Whether a `->` comes after the token at `index`, and before anything that ends a condition.
fn leads_to_arrow(tokens: &Tokens, mut index: usize) -> bool {
    loop {
        match tokens.token(index) {
            Token::Symbol("->") => return true,
            END | Token::Symbol("." | "<>") => return false,
            _ => index = tokens.after(index),
        }
    }
}
