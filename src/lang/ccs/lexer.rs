//! The tokens of CCS, and the helpers of its grammar. A name before a dot is an action.

use super::Dialect;
use super::syntax::{Argument, Body, Channels, Construct, Process, Range};
use crate::base::scanner::{Scanner, Spellings, Token, is_name_char, lexemes, syntax_error};
use crate::base::split_outside_brackets;
use crate::base::syntax::Parsed;
use crate::base::{Result, Source, Span};
use crate::data::{Embedded, Expression};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/lang/ccs/grammar.rs"
);

pub(crate) const TIMED: &str = "munu does not read timed CCS (TCCS)";

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("|[", "|["), ("|", "|"), ("+", "+"), (".", "."), ("\\", "\\"), ("∖", "\\"), ("/", "/"), (",", ","), (";", ";"),
    ("(", "("), (")", ")"), ("[", "["), ("]", "]"), ("{", "{"), ("}", "}"), ("=", "="),
];

pub(crate) fn name<'s>(scanner: &mut Scanner<'s>) -> &'s str {
    if !scanner.peek().is_some_and(is_name_char) {
        return &scanner.rest()[..0];
    }
    scanner.take_while(|c| is_name_char(c) || "?!-#^".contains(c))
}

/// Reads what `keyword` defines, and leaves the scanner after the statement.
pub(crate) fn body(keyword: &'static str, scanner: &mut Scanner, dialect: Dialect) -> Result<Body> {
    let (source, start) = (scanner.source, scanner.at);
    let (mut previous, mut end) = (Token::Symbol(keyword), start);
    let tokens = lexemes(scanner.clone(), |scanner| {
        previous = token(scanner, previous, dialect)?;
        end = scanner.at;
        Ok(previous)
    });
    let tokens = tokens.take_while(|lexeme| !matches!(lexeme, Ok((_, Token::Symbol(";"), _))));
    let parsed = grammar::BodyParser::new().parse(
        source,
        [Ok((start, Token::Symbol(keyword), start))]
            .into_iter()
            .chain(tokens),
    );
    scanner.at = end;
    parsed.map_err(|error| match error {
        lalrpop_util::ParseError::UnrecognizedToken {
            token: (start, Token::Name(name), end),
            ..
        } if scanner.ahead().starts_with('=')
            || source.text[..start]
                .trim_end_matches([' ', '\t'])
                .ends_with('\n') =>
        {
            source
                .error(Span::new(start, end), format!("unexpected `{name}`"))
                .help("end the definition before it with `;`")
        }
        error => syntax_error(source, "a process", error),
    })
}

fn token<'s>(scanner: &mut Scanner<'s>, previous: Token, dialect: Dialect) -> Result<Token<'s>> {
    let start = scanner.at;
    match (previous, scanner.peek()) {
        (Token::Name(_) | Token::Action(_), Some('(')) => {
            return Ok(Token::Embedded(scanner.bracketed()?));
        }
        (Token::Symbol("when"), _) => return condition(scanner),
        (Token::Symbol("sum" | "par"), _) => {
            scanner.take_while(|c| c != '.' && c != ';');
            if scanner.eat("..") {
                scanner.take_while(|c| c != '.' && c != ';');
            }
            let range = Token::Embedded(Span::new(start, scanner.at));
            return if scanner.eat(".") {
                Ok(range)
            } else {
                Err(scanner.error_here("expected a dot after the range"))
            };
        }
        (_, Some('@')) => {
            return Err(scanner
                .error_here("munu has no `@`")
                .help("for divergence define `Div = tau.Div`"));
        }
        _ if ["$", "++", "||"]
            .iter()
            .any(|timed| scanner.rest().starts_with(timed)) =>
        {
            return Err(scanner
                .error_here(TIMED)
                .help("in CCS, choice is `+` and parallel composition is `|`"));
        }
        _ => {}
    }
    if let Some(symbol) = scanner.symbol(SYMBOLS) {
        return Ok(if symbol == Token::Symbol("\\") && dialect == Dialect::Nc {
            Token::Symbol("loose \\")
        } else {
            symbol
        });
    }
    let word = name(scanner);
    let mut ahead = scanner.clone();
    let bracket = ahead.skip() == Some('(');
    let prefix = (!bracket || ahead.bracketed().is_ok()) && ahead.ahead().starts_with('.');
    let ranges = || {
        let mut ahead = scanner.clone();
        ahead.skip();
        !name(&mut ahead).is_empty() && ahead.skip() == Some(':')
    };
    Ok(match word {
        "" => return Err(scanner.stray()),
        "0" if !prefix => Token::Symbol("0"),
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => {
            return Err(scanner.source.error_in(word, TIMED));
        }
        _ if prefix => Token::Action(word),
        // In a list of actions no word is a keyword.
        _ if matches!(previous, Token::Symbol("{" | "[" | "|[" | "," | "/" | "\\")) => {
            Token::Name(word)
        }
        "nil" => Token::Symbol("0"),
        "when" if !scanner.ahead().starts_with([',', '}', ']', '/']) => Token::Symbol("when"),
        "sum" if ranges() => Token::Symbol("sum"),
        "par" if ranges() => Token::Symbol("par"),
        "proc" | "set" | "prop" if dialect == Dialect::Nc => {
            scanner.at = start;
            Token::Symbol(";")
        }
        "where" | "Aut" if dialect == Dialect::Nc => {
            return Err(scanner.source.error_in(
                word,
                format!("munu does not read `{word}`; use `proc` definitions"),
            ));
        }
        _ => Token::Name(word),
    })
}

/// A guard ends where one operand follows another.
fn condition<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    const OPERATORS: &str = "=!<>&|+-*/%≤≥≠";
    let start = scanner.at;
    loop {
        scanner.take_while(|c| c.is_whitespace() || OPERATORS.contains(c));
        let word = scanner.take_while(|c| c.is_alphanumeric() || c == '_');
        if scanner.peek() == Some('(') {
            scanner.bracketed()?;
        } else if word == "not" {
            continue;
        }
        let mut ahead = scanner.clone();
        ahead.take_while(char::is_whitespace);
        let spelt = matches!(ahead.take_while(is_name_char), "and" | "or" | "div" | "mod")
            && ahead.peek() != Some('.');
        if spelt {
            scanner.at = ahead.at;
        } else if !scanner
            .rest()
            .trim_start()
            .starts_with(|c| OPERATORS.contains(c))
        {
            return Ok(Token::Embedded(Span::new(start, scanner.at)));
        }
    }
}

/// In data `*` multiplies, so there are no comments.
pub(crate) fn data(source: &Source, span: Span) -> Embedded<'_> {
    Embedded {
        source,
        span,
        comment: None,
    }
}

fn values(source: &Source, span: Span) -> Result<Vec<Expression>> {
    if source.slice(span).contains(['.', '{']) {
        let error = source.error(
            span,
            "an argument is a value or a name, not a process or a set written out",
        );
        return Err(error.help("give it a name with a definition, and pass that"));
    }
    data(source, span).expressions()
}

fn range(source: &Source, span: Span) -> Result<Range> {
    let malformed = || source.error(span, "expected a range such as `i: 1..N` or `b: Bool`");
    let (variable, values) = source.slice(span).split_once(':').ok_or_else(malformed)?;
    let bound = |text| data(source, source.span_of(text)).expression();
    let bounds = match values.split_once("..") {
        _ if variable.trim().is_empty() || !variable.trim().chars().all(is_name_char) => {
            return Err(malformed());
        }
        Some((low, high)) => Some([bound(low)?, bound(high)?]),
        None if values.trim() == "Bool" => None,
        None => return Err(malformed()),
    };
    Ok(Range {
        variable: variable.trim().into(),
        bounds,
        span,
    })
}

fn arguments(source: &Source, span: Span) -> Result<Vec<Argument>> {
    let argument = |text: &str| match text.contains(':') {
        true => range(source, source.span_of(text)).map(Argument::Input),
        false => data(source, source.span_of(text))
            .expression()
            .map(Argument::Value),
    };
    split_outside_brackets(source.slice(span), ',')
        .map(argument)
        .collect()
}

/// Both kinds of parallel composition group to the left.
fn parallel<'s>(
    source: &Source,
    start: usize,
    first: Process,
    rest: Vec<(Option<Channels>, Process)>,
    end: usize,
) -> Parsed<'s, Process> {
    let join = |mut parts: Vec<Process>| {
        if parts.len() == 1 {
            Ok(parts.remove(0))
        } else {
            source.node(start, Construct::Parallel(parts), end)
        }
    };
    let mut parts = vec![first];
    for (shared, next) in rest {
        match shared {
            Some(shared) => {
                parts = vec![source.node(
                    start,
                    Construct::Synchronised(join(parts)?, shared, next),
                    end,
                )?]
            }
            None => parts.push(next),
        }
    }
    join(parts)
}
