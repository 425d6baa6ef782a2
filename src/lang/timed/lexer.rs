//! The tokens of guards and statements, and the resolution of their names.

use std::collections::BTreeMap;

use super::code::{Atom, Command, Form, Statement, Term, Variable};
use crate::base::limits::{CELLS, CLOCK_CONSTANT};
use crate::base::scanner::{Scanner, Spellings, Token, lexemes, syntax_error};
use crate::base::syntax::Parsed;
use crate::base::{Error, Result, Source, Span, deep, did_you_mean};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/lang/timed/grammar.rs"
);

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("&&", "&&"), ("==", "=="), ("!=", "!="), ("<=", "<="), (">=", ">="), ("<", "<"), (">", ">"), ("+", "+"), ("-", "-"),
    ("*", "*"), ("/", "/"), ("%", "%"), ("!", "!"), ("(", "("), (")", ")"), ("[", "["), ("]", "]"), ("=", "="), (";", ";"),
];
const KEYWORDS: &[&str] = &["if", "then", "else", "end", "while", "do", "local", "nop"];

/// For a word that starts as a number does, such as `1.5` or `1e3`.
pub(crate) fn not_an_integer(source: &Source, word: &str) -> Error {
    let error = source.error_in(
        word,
        format!("`{word}` is not an integer, and a .tck file has no other numbers"),
    );
    if word.contains('.') {
        error.help("for a fraction of time, multiply all the clocks' constants by one factor")
    } else {
        error
    }
}

fn token<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    if let Some(symbol) = scanner.symbol(SYMBOLS) {
        return Ok(symbol);
    }
    Ok(
        match scanner.take_while(|c| c.is_alphanumeric() || c == '_' || c == '.') {
            "" if scanner.peek() == Some('|') => {
                return Err(scanner
                    .error_here("the .tck format has no `||`")
                    .help("use one edge for each case"));
            }
            "" => return Err(scanner.stray()),
            word if word.bytes().all(|byte| byte.is_ascii_digit()) => Token::Number(word),
            word if word
                .trim_start_matches('.')
                .starts_with(|c: char| c.is_ascii_digit()) =>
            {
                return Err(not_an_integer(scanner.source, word));
            }
            word => KEYWORDS
                .iter()
                .find(|&&keyword| keyword == word)
                .map_or(Token::Name(word), |keyword| Token::Symbol(keyword)),
        },
    )
}

pub(crate) struct Scope<'s, 'a> {
    source: &'s Source,
    globals: &'a BTreeMap<String, Variable>,
    locals: Vec<Variable>,
    /// How many integer cells are taken.
    cells: usize,
}

impl<'s, 'a> Scope<'s, 'a> {
    pub fn new(source: &'s Source, globals: &'a BTreeMap<String, Variable>) -> Self {
        let cells = globals
            .values()
            .filter(|variable| !variable.is_clock)
            .map(|variable| variable.size)
            .sum();
        Scope {
            source,
            globals,
            locals: Vec::new(),
            cells,
        }
    }

    pub fn guard(mut self, span: Span) -> Result<Vec<Atom>> {
        let (source, mut atoms) = (self.source, Vec::new());
        if source.slice(span).trim().is_empty() {
            return Err(source.error(span, "expected a condition here"));
        }
        let parsed = grammar::ExpressionParser::new().parse(
            &mut self,
            lexemes(Scanner::new(source, span, Some('#')), token),
        );
        self.flatten(
            &parsed.map_err(|error| syntax_error(source, "an expression", error))?,
            &mut atoms,
        )?;
        Ok(atoms)
    }

    pub fn statements(mut self, span: Span) -> Result<Vec<Statement>> {
        let source = self.source;
        let parsed = grammar::StatementsParser::new().parse(
            &mut self,
            lexemes(Scanner::new(source, span, Some('#')), token),
        );
        parsed.map_err(|error| syntax_error(source, "an expression", error))
    }

    fn flatten(&self, term: &Term, atoms: &mut Vec<Atom>) -> Result<()> {
        let unsupported = || {
            self.source.error(
                term.span(),
                "a clock can only be compared as `x < t`, `x - y < t` or `x < y`, with no `!` or `!=`",
            )
        };
        let (operator, left, right) = match term.kind() {
            Form::Binary("&&", left, right) => {
                return deep(|| self.flatten(left, atoms))
                    .and_then(|()| self.flatten(right, atoms));
            }
            _ if !term.has_clock() => {
                atoms.push(Atom::Integer(term.clone()));
                return Ok(());
            }
            Form::Binary(operator @ ("<" | "<=" | "=="), left, right) => (*operator, left, right),
            _ => return Err(unsupported()),
        };
        let clock = |term: &Term| {
            matches!(term.kind(), Form::Cell(variable, index) if variable.is_clock && !index.has_clock())
                .then(|| term.clone())
        };
        let difference = |term: &Term| match term.kind() {
            Form::Binary("-", plus, minus) => Some((clock(plus)?, Some(clock(minus)?))),
            _ => Some((clock(term)?, None)),
        };
        for (low, high) in [(left, right), (right, left)]
            .into_iter()
            .take(if operator == "==" { 2 } else { 1 })
        {
            let zero = || Term::from(Form::Number(0));
            let (plus, minus, bound) = match (difference(low), difference(high)) {
                (Some((plus, None)), Some((minus, None))) => (Some(plus), Some(minus), zero()),
                (Some((plus, minus)), _) if !high.has_clock() => (Some(plus), minus, high.clone()),
                (_, Some((minus, plus))) if !low.has_clock() => (
                    plus,
                    Some(minus),
                    Form::Binary("-", zero(), low.clone()).into(),
                ),
                _ => return Err(unsupported()),
            };
            atoms.push(Atom::Clocks {
                plus,
                minus,
                bound,
                strict: operator == "<",
            });
        }
        Ok(())
    }

    /// `>` and `>=` are turned round.
    fn binary(
        &self,
        start: usize,
        operator: Token,
        left: Term,
        right: Term,
        end: usize,
    ) -> Parsed<'s, Term> {
        let form = match operator {
            Token::Symbol(">") => Form::Binary("<", right, left),
            Token::Symbol(">=") => Form::Binary("<=", right, left),
            Token::Symbol(operator) => Form::Binary(operator, left, right),
            _ => unreachable!("operators are symbols"),
        };
        self.source.node(start, form, end)
    }

    /// `1 < x <= 3` is two comparisons.
    fn chain(
        &self,
        start: usize,
        mut left: Term,
        rest: Vec<(Token, Term)>,
        end: usize,
    ) -> Parsed<'s, Term> {
        let mut all: Option<Term> = None;
        for (operator, right) in rest {
            let link = self.binary(
                start,
                operator,
                std::mem::replace(&mut left, right.clone()),
                right,
                end,
            )?;
            all = Some(match all {
                Some(earlier) => self.binary(start, Token::Symbol("&&"), earlier, link, end)?,
                None => link,
            });
        }
        Ok(all.unwrap_or(left))
    }

    fn cell(&self, start: usize, name: &str, index: Option<Term>, end: usize) -> Parsed<'s, Term> {
        let undeclared = || {
            self.source
                .error_in(name, format!("`{name}` is not declared"))
                .maybe_help(did_you_mean(name, self.globals.keys()))
        };
        let variable = self
            .locals
            .iter()
            .rfind(|local| local.name == name)
            .or_else(|| self.globals.get(name))
            .ok_or_else(undeclared)?;
        if variable.size > 1 && index.is_none() {
            return Err(self
                .source
                .error_in(name, format!("`{name}` is an array, and needs an index"))
                .into());
        }
        self.source.node(
            start,
            Form::Cell(variable.clone(), index.unwrap_or(Form::Number(0).into())),
            end,
        )
    }

    fn local(
        &mut self,
        name: &str,
        size: Option<Term>,
        value: Option<Term>,
    ) -> Parsed<'s, Command> {
        let size = match size.map_or([1, 1], |size| size.range()) {
            [size, most] if size > 0 && size == most && size as usize + self.cells <= CELLS => {
                size as usize
            }
            _ => {
                return Err(self
                    .source
                    .error_in(
                        name,
                        format!("a local array needs a constant size, within the limit of {CELLS} integers"),
                    )
                    .into());
            }
        };
        let variable = Variable {
            name: name.into(),
            is_clock: false,
            base: self.cells,
            size,
            range: [i32::MIN.into(), i32::MAX.into()],
        };
        self.cells += size;
        self.locals.push(variable.clone());
        Ok(Command::Declare(
            variable,
            value.unwrap_or(Form::Number(0).into()),
        ))
    }

    fn statement(&self, start: usize, command: Command, end: usize) -> Parsed<'s, Statement> {
        let (Command::Assign(_, read)
        | Command::Declare(_, read)
        | Command::If(read, ..)
        | Command::While(read, _)) = &command;
        let indexed = matches!(&command, Command::Assign(cell, _) if matches!(cell.kind(), Form::Cell(_, index) if index.has_clock()));
        if read.has_clock() || indexed {
            let error = self.source.error(
                read.span(),
                "munu does not support reading a clock in a statement, as `x = y` or `if x < 1` do",
            );
            return Err(error
                .help(format!(
                    "a clock can be set to an integer, up to {CLOCK_CONSTANT}"
                ))
                .into());
        }
        self.source.node(start, command, end)
    }
}
