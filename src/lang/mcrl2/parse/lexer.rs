//! The pass over the tokens of a statement that makes the grammar of processes LR(1).
//!
//! Conditions, arguments and declarations each become one token, for the grammar of data to read.
//! `f(x)` and `(a + b)` are a condition exactly when `->` follows, and a `->` that has a `<>` gets
//! a token of its own. Brackets are paired already, so looking past one takes constant time.

use crate::base::scanner::Token;
use crate::base::{Error, Result, Source, Span};
use crate::data::syntax::{END, Tokens};

type Lexeme<'s> = (usize, Token<'s>, usize);

/// The tokens that the grammar reads, after `goal`.
pub(super) fn lexemes<'s>(
    source: &'s Source,
    tokens: &Tokens<'s>,
    goal: Token<'s>,
) -> Result<Vec<Lexeme<'s>>> {
    let start = tokens.span(0).start;
    let mut pass = Pass {
        source,
        tokens,
        at: 0,
        lexemes: vec![(start, goal, start)],
        arrows: Vec::new(),
        brackets: Vec::new(),
    };
    while tokens.token(pass.at) != END {
        pass.step()?;
    }
    pass.copy();
    Ok(pass.lexemes)
}

struct Pass<'a, 's> {
    source: &'s Source,
    tokens: &'a Tokens<'s>,
    /// The index of the next token.
    at: usize,
    lexemes: Vec<Lexeme<'s>>,
    /// Where in `lexemes` the arrows are that may yet get a `<>`.
    arrows: Vec<usize>,
    /// For each open bracket, how many of the `arrows` lie outside it.
    brackets: Vec<usize>,
}

impl Pass<'_, '_> {
    fn step(&mut self) -> Result<()> {
        if self.awaits_operand()
            && let Some(arrow) = self.arrow_of_condition()
        {
            self.data_until(arrow);
            self.arrows.push(self.lexemes.len());
            self.copy();
            return Ok(());
        }

        match self.tokens.token(self.at) {
            Token::Name(_) => self.instance(),
            Token::Symbol("sum") => self.sum()?,
            Token::Symbol("{") => self.set(),
            Token::Symbol("<>") => self.otherwise(),
            Token::Symbol("(") => {
                self.brackets.push(self.arrows.len());
                self.copy();
            }
            Token::Symbol(")") => {
                let outside = self.brackets.pop().unwrap_or_default();
                self.arrows.truncate(outside);
                self.copy();
            }
            Token::Symbol(symbol @ ("@" | "dist" | "||_" | "<<")) => {
                return Err(self.refusal(symbol));
            }
            _ => self.copy(),
        }
        Ok(())
    }

    /// Hands on the next token as it is.
    fn copy(&mut self) {
        self.lexemes.push(self.tokens.lexeme(self.at));
        self.at += 1;
    }

    /// Hands on the text before the token at `end` as data.
    fn data_until(&mut self, end: usize) {
        let start = self.tokens.span(self.at).start;
        let stretch = Span::new(start, self.tokens.span(end).start);
        let last = self.tokens.span(end - 1).end.max(start);
        self.lexemes.push((start, Token::Embedded(stretch), last));
        self.at = end;
    }

    fn awaits_operand(&self) -> bool {
        let Some(&(_, Token::Symbol(previous), _)) = self.lexemes.last() else {
            return false;
        };
        matches!(
            previous,
            "read process" | "=" | "(" | "," | "+" | "||" | "." | "|" | "->" | "<>"
        )
    }

    /// The index of the `->` after the condition that starts here, if one does. A condition is a
    /// name, a literal or a bracketed expression, with any prefix operators and arguments.
    fn arrow_of_condition(&self) -> Option<usize> {
        let tokens = self.tokens;
        let mut index = self.at;
        while matches!(tokens.token(index), Token::Symbol("!" | "-" | "#")) {
            index += 1;
        }

        let (Token::Name(_) | Token::Number(_) | Token::Symbol("(" | "true" | "false")) =
            tokens.token(index)
        else {
            return None;
        };
        index = tokens.after(index);
        while tokens.is(index, "(") {
            index = tokens.after(index);
        }
        tokens.is(index, "->").then_some(index)
    }

    /// A name, with its arguments, assignments or parameters.
    fn instance(&mut self) {
        self.copy();
        let opening = self.at;
        if !self.tokens.is(opening, "(") {
            return;
        }

        let closing = self.tokens.after(opening) - 1;
        self.copy();
        if self.at < closing {
            if self.tokens.is(opening + 2, "=") {
                self.respell(self.lexemes.len() - 1, "assigning (");
            }
            self.data_until(closing);
        }
        self.copy();
    }

    /// `sum` and its variables. No sort has a `.` in it.
    fn sum(&mut self) -> Result<()> {
        let keyword = self.tokens.span(self.at);
        self.copy();

        let mut end = self.at;
        while self.tokens.token(end) != END
            && !self.tokens.is(end, ".")
            && !self.tokens.is(end, ")")
        {
            end = self.tokens.after(end);
        }
        if end == self.at || !self.tokens.is(end, ".") || self.tokens.is(self.at, "(") {
            let message = "`sum` is a reserved word, and needs variables and a `.` after it";
            let error = self.source.error(keyword, message);
            return Err(error.help("a sum is written as in `sum n: Nat . a(n)`"));
        }
        self.data_until(end);
        Ok(())
    }

    /// The names between braces. An arrow there belongs to no condition.
    fn set(&mut self) {
        let end = self.tokens.after(self.at);
        while self.at < end {
            self.copy();
        }
    }

    /// Pairs a `<>` with the nearest unpaired `->` inside the same brackets. The grammar
    /// refuses one that has none.
    fn otherwise(&mut self) {
        let outside = self.brackets.last().copied().unwrap_or_default();
        if self.arrows.len() > outside
            && let Some(arrow) = self.arrows.pop()
        {
            self.respell(arrow, "paired ->");
        }
        self.copy();
    }

    fn respell(&mut self, lexeme: usize, symbol: &'static str) {
        self.lexemes[lexeme].1 = Token::Symbol(symbol);
    }

    /// The error for `symbol`, the next token, which munu gives no meaning.
    fn refusal(&self, symbol: &str) -> Error {
        let (feature, help) = match symbol {
            "@" => (
                "time",
                "count the ticks of a clock with an action and a parameter",
            ),
            "dist" => ("probabilities", "`sum` makes the same choice without them"),
            "||_" => ("the left merge", "write the first action, and then `||`"),
            _ => (
                "bounded initialisation",
                "without time, `p << q` behaves as `p`",
            ),
        };
        let message = format!("munu does not read {feature} (`{symbol}`) in specifications");
        self.source
            .error(self.tokens.span(self.at), message)
            .help(help)
    }
}
