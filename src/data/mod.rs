//! Data: the values in labels, and the expressions and sorts that formulas and CCS share.

mod evaluate;
mod sorts;
mod value;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/data/grammar.rs"
);

use std::fmt;

pub(crate) use evaluate::{Context, evaluate, evaluate_all, truth};
pub(crate) use sorts::{Extent, Sorts, statements};
pub(crate) use value::{Fresh, Value};

use crate::base::scanner::{
    Lexeme, Scanner, Spellings, Token, is_name_char, lexemes, syntax_error,
};
use crate::base::syntax::{Nested, Node, deepest};
use crate::base::{Result, Source, Span, deep};

pub(crate) type Expression = Node<Form>;

#[derive(Debug, PartialEq)]
pub(crate) enum Form {
    Number(i64),
    /// A name, an operator or the list constructor `[]`, with its operands.
    Apply(String, Vec<Expression>),
}

impl Nested for Form {
    fn below(&self) -> u32 {
        match self {
            Form::Number(_) => 0,
            Form::Apply(_, operands) => deepest(operands),
        }
    }
}

/// `n: Nat`, or `n: Nat = 0` as the parameter of a fixpoint.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variable {
    pub name: String,
    pub sort: String,
    pub initial: Option<Expression>,
}

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("=>", "=>"), ("==", "=="), ("!=", "!="), ("<=", "<="), (">=", ">="), ("&&", "&&"), ("||", "||"),
    ("≤", "<="), ("≥", ">="), ("≠", "!="), ("<", "<"), (">", ">"), ("+", "+"), ("-", "-"), ("*", "*"),
    ("/", "div"), ("%", "mod"), ("!", "!"), ("(", "("), (")", ")"), ("[", "["), ("]", "]"), (",", ","),
    (":", ":"), ("=", "="), ("|", "|"), ("?", "?"),
];

fn token<'s>(scanner: &mut Scanner<'s>, is_mcrl2: bool) -> Result<Token<'s>> {
    let start = scanner.clone();
    let refuse = |what: &str| Err(start.error_here(format!("munu does not evaluate {what}")));
    if ["|>", "<|", "++", "#", "."]
        .iter()
        .any(|operator| scanner.rest().starts_with(operator))
    {
        return refuse("operations on lists");
    }
    if scanner.peek() == Some('{') {
        return refuse("sets or bags");
    }
    if is_mcrl2 && scanner.peek() == Some('/') {
        return refuse("real numbers, which `/` yields; `div` divides integers");
    }
    if is_mcrl2 && scanner.eat("*") {
        return Ok(Token::Symbol("tight *"));
    }
    if let Some(symbol) = scanner.symbol(SYMBOLS) {
        return Ok(symbol);
    }
    Ok(match scanner.take_while(is_name_char) {
        "" => return Err(scanner.stray()),
        "and" => Token::Symbol("&&"),
        "or" => Token::Symbol("||"),
        "not" => Token::Symbol("!"),
        "div" => Token::Symbol("div"),
        "mod" => Token::Symbol("mod"),
        "struct" => Token::Symbol("struct"),
        "forall" | "exists" => {
            return refuse("quantifiers inside data: move this one out of the `val`");
        }
        "in" if is_mcrl2 => return refuse("operations on lists or sets"),
        word @ ("lambda" | "whr") => return refuse(&format!("`{word}`")),
        word if word.bytes().all(|byte| byte.is_ascii_digit()) => Token::Number(word),
        word => Token::Name(word),
    })
}

/// Text of another language that holds data: where it lies, and how that language starts a comment.
#[derive(Clone, Copy)]
pub(crate) struct Embedded<'s> {
    pub source: &'s Source,
    pub span: Span,
    pub comment: Option<char>,
}

impl<'s> Embedded<'s> {
    fn lexemes(self) -> impl Iterator<Item = Lexeme<'s>> {
        lexemes(
            Scanner::new(self.source, self.span, self.comment),
            move |scanner| token(scanner, self.comment == Some('%')),
        )
    }

    fn filled(self, what: &str) -> Result<Self> {
        match Scanner::new(self.source, self.span, self.comment).skip() {
            Some(_) => Ok(self),
            None => Err(self
                .source
                .error(self.span, format!("expected {what} here"))),
        }
    }

    /// One or more, with commas between them.
    pub fn expressions(self) -> Result<Vec<Expression>> {
        let parsed =
            grammar::ExpressionsParser::new().parse(self.source, self.filled("a value")?.lexemes());
        parsed.map_err(|error| syntax_error(self.source, "a value", error))
    }

    pub fn expression(self) -> Result<Expression> {
        match &self.expressions()?[..] {
            [one] => Ok(one.clone()),
            _ => Err(self.source.error(self.span, "expected one expression here")),
        }
    }

    /// The variables of a quantifier, or with `initialised` the parameters of a fixpoint.
    pub fn variables(self, initialised: bool) -> Result<Vec<Variable>> {
        let parsed = grammar::VariablesParser::new()
            .parse(self.source, self.filled("a variable")?.lexemes());
        let variables = parsed.map_err(|error| syntax_error(self.source, "a variable", error))?;
        if variables
            .iter()
            .any(|variable| variable.initial.is_some() != initialised)
        {
            let wanted = if initialised {
                "parameters such as `n: Nat = 0`"
            } else {
                "variables such as `n: Nat`"
            };
            return Err(self.source.error(self.span, format!("expected {wanted}")));
        }
        Ok(variables)
    }
}

/// How tightly an infix operator binds; `None` for any other name.
fn precedence(operator: &str) -> Option<u8> {
    Some(match operator {
        "=>" => 1,
        "||" => 2,
        "&&" => 3,
        "==" | "!=" => 4,
        "<" | "<=" | ">" | ">=" => 5,
        "+" | "-" => 6,
        "*" | "div" | "mod" => 7,
        _ => return None,
    })
}

/// `items`, with a comma and a blank between them.
pub(crate) fn listed<T: fmt::Display>(items: &[T]) -> String {
    items
        .iter()
        .map(T::to_string)
        .collect::<Vec<_>>()
        .join(", ")
}

impl Expression {
    /// Whether its root is a literal or an operator, rather than a name.
    pub fn is_built_in(&self) -> bool {
        let Form::Apply(name, operands) = self.kind() else {
            return true;
        };
        matches!(
            (name.as_str(), operands.len()),
            ("true" | "false", 0) | ("[]" | "!", _)
        ) || precedence(name).is_some()
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let operand = |operand: &Expression, least: u8| match operand.kind() {
            Form::Apply(name, parts)
                if parts.len() == 2 && precedence(name).is_some_and(|p| p < least) =>
            {
                format!("({operand})")
            }
            _ => operand.to_string(),
        };
        deep(|| match self.kind() {
            Form::Number(number) => write!(f, "{number}"),
            Form::Apply(name, operands) => match (name.as_str(), &operands[..], precedence(name)) {
                ("[]", ..) => write!(f, "[{}]", listed(operands)),
                ("!" | "-", [only], _) => write!(f, "{name}{}", operand(only, u8::MAX)),
                ("=>", [left, right], _) => write!(f, "{} => {right}", operand(left, 2)),
                // The syntaxes disagree on how these group, so they always get brackets.
                (_, [left, right], Some(7)) => {
                    write!(f, "{} {name} {}", operand(left, 8), operand(right, 8))
                }
                (_, [left, right], Some(p)) => {
                    write!(f, "{} {name} {}", operand(left, p), operand(right, p + 1))
                }
                (_, [], _) => write!(f, "{name}"),
                _ => write!(f, "{name}({})", listed(operands)),
            },
        })
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.sort)?;
        self.initial
            .iter()
            .try_for_each(|initial| write!(f, " = {initial}"))
    }
}
