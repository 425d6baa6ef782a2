//! The body of a definition, by `grammar.lalrpop`, and the helpers of that grammar.

use std::iter::once;

use lalrpop_util::ParseError;

use super::commands::is_at_definition;
use super::dialect::Dialect;
use super::lexer::token;
use super::syntax::{Argument, Body, Channels, Construct, Namespace, Process, Range};
use crate::base::scanner::{Scanner, Token, is_name_char, lexemes, syntax_error};
use crate::base::syntax::Parsed;
use crate::base::{Error, Result, Source, Span, split_outside_brackets};
use crate::data::syntax::Dialect as DataDialect;
use crate::data::{Embedded, Expression, ensure_untyped};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/lang/ccs/grammar.rs"
);

/// Reads the body of a process, a set or a relabelling, and leaves the scanner after the statement.
/// That ends at a `;`, or before a line that starts another definition.
pub(super) fn body(namespace: Namespace, scanner: &mut Scanner, dialect: Dialect) -> Result<Body> {
    debug_assert_ne!(namespace, Namespace::Constant);
    let start = scanner.at;
    let keyword = Token::Symbol(namespace.keyword());

    let mut previous = keyword;
    let mut end = start;
    let rest_of_file = lexemes(scanner.clone(), |ahead| {
        if starts_a_line(ahead.source, ahead.at) && is_at_definition(ahead) {
            return Ok(Token::Symbol(";"));
        }
        previous = token(ahead, previous, dialect)?;
        end = ahead.at;
        Ok(previous)
    });
    let statement =
        rest_of_file.take_while(|lexeme| !matches!(lexeme, Ok((_, Token::Symbol(";"), _))));
    // The keyword tells the grammar which kind of body to expect.
    let tokens = once(Ok((start, keyword, start))).chain(statement);

    let parsed = grammar::BodyParser::new().parse(scanner.source, tokens);
    scanner.at = end;
    parsed.map_err(|error| explain(error, scanner))
}

/// The parser's complaint in words. The scanner stands after the last token that it saw.
fn explain(error: ParseError<usize, Token, Error>, scanner: &Scanner) -> Error {
    let source = scanner.source;
    if let ParseError::UnrecognizedToken { token, .. } = &error
        && let (start, Token::Name(name), end) = *token
        && (scanner.ahead().starts_with(['=', ':']) || starts_a_line(source, start))
    {
        let unexpected = source.error(Span::new(start, end), format!("unexpected `{name}`"));
        return unexpected.help("end the definition before it with `;`, or join them with `+`");
    }
    syntax_error(source, "a process", error)
}

/// Whether only blanks lie between a line break and the place `at`.
fn starts_a_line(source: &Source, at: usize) -> bool {
    let before = source.text[..at].trim_end_matches([' ', '\t']);
    before.ends_with('\n')
}

/// In data `*` multiplies, so there are no comments.
fn data(source: &Source, span: Span) -> Embedded<'_> {
    Embedded {
        source,
        span,
        dialect: DataDialect::Native,
    }
}

/// Parses `text`, a slice of `source`, as data.
pub(super) fn expression(source: &Source, text: &str) -> Result<Expression> {
    let expression = data(source, source.span_of(text)).expression()?;
    ensure_untyped(&expression, source)?;
    Ok(expression)
}

/// The arguments of a call, or the indices of a proposition.
fn values(source: &Source, span: Span) -> Result<Vec<Expression>> {
    if source.slice(span).contains(['.', '{']) {
        let message = "an argument is a value or a name, not a process or a set written out";
        let error = source.error(span, message);
        return Err(error.help("give it a name with a definition, and pass that"));
    }

    let values = data(source, span).expressions()?;
    for value in &values {
        ensure_untyped(value, source)?;
    }
    Ok(values)
}

/// The arguments of an action.
fn arguments(source: &Source, span: Span) -> Result<Vec<Argument>> {
    let mut arguments = Vec::new();
    for text in split_outside_brackets(source.slice(span), ',') {
        let argument = if text.contains(':') {
            Argument::Input(range(source, source.span_of(text))?)
        } else {
            Argument::Value(expression(source, text)?)
        };
        arguments.push(argument);
    }
    Ok(arguments)
}

fn range(source: &Source, span: Span) -> Result<Range> {
    let Some((variable, values)) = source.slice(span).split_once(':') else {
        return Err(malformed_range(source, span));
    };
    let variable = variable.trim();
    if variable.is_empty() || !variable.chars().all(is_name_char) {
        return Err(malformed_range(source, span));
    }

    let bounds = match values.split_once("..") {
        Some((low, high)) => Some([expression(source, low)?, expression(source, high)?]),
        None if values.trim() == "Bool" => None,
        None => return Err(malformed_range(source, span)),
    };
    Ok(Range {
        variable: variable.into(),
        bounds,
        span,
    })
}

fn malformed_range(source: &Source, span: Span) -> Error {
    source.error(span, "expected a range such as `i: 1..N` or `b: Bool`")
}

/// An operand of a parallel composition, after its bar.
struct Operand {
    /// The channels in the bar, if it is `|[a, b]|`.
    shared: Option<Channels>,
    process: Process,
}

/// Both kinds of parallel composition group to the left.
fn parallel<'s>(
    source: &Source,
    start: usize,
    first: Process,
    rest: Vec<Operand>,
    end: usize,
) -> Parsed<'s, Process> {
    let mut parts = vec![first];
    for Operand { shared, process } in rest {
        let Some(shared) = shared else {
            parts.push(process);
            continue;
        };
        let left = composition(source, start, parts, end)?;
        let synchronised = Construct::Synchronised(left, shared, process);
        parts = vec![source.node(start, synchronised, end)?];
    }
    composition(source, start, parts, end)
}

/// The `parts` between plain bars, or the only one.
fn composition<'s>(
    source: &Source,
    start: usize,
    mut parts: Vec<Process>,
    end: usize,
) -> Parsed<'s, Process> {
    if parts.len() == 1 {
        return Ok(parts.remove(0));
    }
    source.node(start, Construct::Parallel(parts), end)
}
