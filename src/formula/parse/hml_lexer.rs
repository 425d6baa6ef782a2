//! The tokens of `.hml`.
//!
//! What a character means depends on where it stands, so the lexer keeps track of that, and the
//! grammar need not:
//!
//! - Inside a modality or braces there are no keywords: `<not>tt` speaks of the action `not`.
//! - Inside CTL or LTL some capitals are operators; `temporal_lexer` reads those.
//! - Data, such as an action's arguments, is one token, which the grammar of data parses.
//!
//! All spellings of an operator become one symbol: `&&`, `&` and `∧` are each `and`.

use super::shared_tokens::{plus, variables};
use super::temporal_lexer;
use crate::base::scanner::{Lexeme, Scanner, Spellings, Token, is_name_char, lexemes};
use crate::base::{Result, Source};
use crate::formula::tree::Logic;

#[rustfmt::skip]
const KEYWORDS: &Spellings = &[
    ("tt", "tt"), ("true", "tt"),
    ("ff", "ff"), ("false", "ff"),
    ("not", "not"), ("and", "and"), ("or", "or"),
    ("mu", "mu"), ("nu", "nu"),
    ("prop", "prop"), ("assert", "assert"), ("refute", "refute"),
    ("ctl", "ctl"), ("ltl", "ltl"),
    ("forall", "forall"), ("exists", "exists"), ("val", "val"),
];

/// The symbols outside modalities.
#[rustfmt::skip]
const FORMULA_SYMBOLS: &Spellings = &[
    ("=>", "=>"), ("->", "=>"), ("⇒", "=>"), ("→", "=>"),
    ("<=>", "<=>"), ("⇔", "<=>"), ("↔", "<=>"),
    ("&&", "and"), ("&", "and"), ("/\\", "and"), ("∧", "and"),
    ("||", "or"), ("|", "or"), ("\\/", "or"), ("∨", "or"),
    ("!", "not"), ("~", "not"), ("¬", "not"),
    ("⊤", "tt"), ("⊥", "ff"),
    // The Greek letter, and the micro sign.
    ("μ", "mu"), ("µ", "mu"), ("ν", "nu"),
    ("∀", "forall"), ("∃", "exists"),
    ("U^s", "U^s"), ("U^{s}", "U^s"), ("Uˢ", "U^s"),
    ("U^w", "U^w"), ("U^{w}", "U^w"), ("Uʷ", "U^w"),
    ("<<", "<<"), ("⟨⟨", "<<"), ("⟪", "<<"),
    ("<", "<"), ("⟨", "<"), ("〈", "<"),
    ("[[", "[["), ("⟦", "[["), ("[", "["),
    // Outside a modality, `]` closes CTL's `A[p U q]`, whose `[` is read as `(`.
    ("]", ")"),
    ("{", "{"), ("(", "("), (")", ")"),
    (",", ","), (";", ";"), (":", ":"), (".", "."), ("=", "="),
];

/// The symbols inside modalities and braces.
#[rustfmt::skip]
const MODALITY_SYMBOLS: &Spellings = &[
    (">>", ">>"), ("⟩⟩", ">>"), ("⟫", ">>"),
    (">", ">"), ("⟩", ">"), ("〉", ">"),
    ("]]", "]]"), ("⟧", "]]"), ("]", "]"),
    ("{", "{"), ("}", "}"), ("(", "("), (")", ")"),
    (",", ","), (".", "."), ("+", "+"), ("*", "*"),
    ("-", "-"), ("−", "-"), ("|", "|"),
    ("∀", "forall"), ("∃", "exists"),
];

/// The tokens of a whole text. With a `logic`, that logic's keyword comes first, and takes no room.
pub(crate) fn tokens(source: &Source, logic: Option<Logic>) -> impl Iterator<Item = Lexeme<'_>> {
    let mut lexer = Lexer::default();
    let mut opening = None;
    if let Some(logic) = logic {
        lexer.open(logic);
        opening = Some(Ok((0, Token::Symbol(logic.keyword()), 0)));
    }

    let scanner = Scanner::new(source, source.whole(), Some('#'));
    let written = lexemes(scanner, move |scanner| lexer.next(scanner));
    opening.into_iter().chain(written)
}

/// Whether `word` may be read as a keyword, so that a name spelt like it needs quotes.
pub(crate) fn is_keyword(word: &str) -> bool {
    keyword(word).is_some() || word == "min" || word == "max"
}

/// The symbol that `word` spells, if it is a keyword.
fn keyword(word: &str) -> Option<Token<'static>> {
    let (_, symbol) = KEYWORDS.iter().find(|(spelling, _)| *spelling == word)?;
    Some(Token::Symbol(symbol))
}

/// Where in a statement the next token stands.
#[derive(Default)]
struct Lexer<'s> {
    previous: Option<Token<'s>>,
    /// How many modalities and braces are open.
    action_depth: u32,
    /// Whether the open modality is a weak one.
    is_weak: bool,
    /// How many round brackets are open.
    bracket_depth: u32,
    /// The innermost is last, and is the one in force.
    logics: Vec<OpenLogic>,
    /// The fixpoint variables that take values.
    parameterised: Vec<&'s str>,
    /// Whether a `(` here opens data.
    data_follows: bool,
}

/// A temporal logic that has begun. It ends with the bracket around its keyword.
#[derive(Clone, Copy)]
struct OpenLogic {
    logic: Logic,
    /// How many round brackets were open at its keyword.
    bracket_depth: u32,
}

impl<'s> Lexer<'s> {
    fn next(&mut self, scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
        let token = self.read(scanner)?;
        self.move_past(token);
        Ok(token)
    }

    fn read(&mut self, scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
        let data_follows = std::mem::take(&mut self.data_follows);
        if matches!(self.previous, Some(Token::Symbol("forall" | "exists"))) {
            return variables(scanner);
        }

        match scanner.peek() {
            Some('(') if data_follows => Ok(Token::Embedded(scanner.bracketed()?)),
            Some('"') => Ok(Token::Quoted(scanner.quoted()?)),
            _ if self.action_depth > 0 => self.in_modality(scanner),
            _ => self.in_formula(scanner),
        }
    }

    /// Notes what `token` opens or closes.
    fn move_past(&mut self, token: Token<'s>) {
        match token {
            Token::Symbol(opening @ ("<" | "<<" | "[" | "[[")) => {
                self.action_depth += 1;
                self.is_weak = matches!(opening, "<<" | "[[");
            }
            Token::Symbol("{") => self.action_depth += 1,
            Token::Symbol(">" | ">>" | "]" | "]]" | "}") => self.action_depth -= 1,
            Token::Symbol("(") => self.bracket_depth += 1,
            Token::Symbol(")") => self.close_bracket(),
            Token::Symbol(",") if self.action_depth == 0 => self.end_argument(),
            Token::Symbol(";") => *self = Lexer::default(),
            Token::Symbol("ctl") => self.open(Logic::Ctl),
            Token::Symbol("ltl") => self.open(Logic::Ltl),
            Token::Symbol("val") => self.data_follows = true,
            _ => {}
        }
        self.previous = Some(token);
    }

    fn open(&mut self, logic: Logic) {
        self.logics.push(OpenLogic {
            logic,
            bracket_depth: self.bracket_depth,
        });
    }

    fn close_bracket(&mut self) {
        self.bracket_depth = self.bracket_depth.saturating_sub(1);
        self.end_logics_from(self.bracket_depth + 1);
    }

    /// After a macro's argument the logic around the macro is back in force, if there is one.
    fn end_argument(&mut self) {
        if let Some(outermost) = self.logics.first()
            && outermost.bracket_depth < self.bracket_depth
        {
            self.end_logics_from(self.bracket_depth);
        }
    }

    /// Ends the logics that began within `bracket_depth` brackets or more.
    fn end_logics_from(&mut self, bracket_depth: u32) {
        while let Some(open) = self.logics.last()
            && open.bracket_depth >= bracket_depth
        {
            self.logics.pop();
        }
    }

    fn in_modality(&mut self, scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
        let Some(symbol) = scanner.symbol(MODALITY_SYMBOLS) else {
            return self.action(scanner);
        };

        let follows_comma = self.previous == Some(Token::Symbol(","));
        Ok(match symbol {
            Token::Symbol("+") => plus(scanner),
            // CAAL's `<b,->`: a list may end in "any action".
            Token::Symbol("-") if follows_comma && scanner.ahead().starts_with(['>', ']']) => {
                Token::Symbol("Act")
            }
            _ if self.is_weak => doubled(symbol, scanner),
            _ => symbol,
        })
    }

    /// A word in a modality. It is an action, unless what follows makes it an operator.
    fn action(&mut self, scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
        let word = scanner.take_while(|c| is_name_char(c) || "-?!#^".contains(c));
        self.data_follows = scanner.peek() == Some('(');
        if word.is_empty() {
            let help = "close the modality, or put an unusual label in double quotes";
            return Err(scanner.stray().help(help));
        }

        let variable_follows = scanner.ahead().starts_with(char::is_alphabetic);
        Ok(match word {
            "Act" => Token::Symbol("Act"),
            "τ" => Token::Action("tau"),
            "val" if self.data_follows => Token::Symbol("val"),
            "forall" if variable_follows => Token::Symbol("forall"),
            "exists" if variable_follows => Token::Symbol("exists"),
            _ => Token::Action(word),
        })
    }

    fn in_formula(&mut self, scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
        if let Some(open) = self.logics.last()
            && let Some(token) = temporal_lexer::token(scanner, open.logic, self.previous)
        {
            return Ok(token);
        }
        if matches!(self.previous, Some(Token::Capital(_)))
            && let Some(sign) = signed_equals(scanner)
        {
            return Ok(sign);
        }
        if let Some(symbol) = scanner.symbol(FORMULA_SYMBOLS) {
            return Ok(doubled(symbol, scanner));
        }

        let word = scanner.take_while(is_name_char);
        if word.is_empty() {
            return Err(scanner.stray());
        }
        if let Some(keyword) = keyword(word) {
            return Ok(keyword);
        }
        if let Some(sign) = self.min_or_max(word, scanner) {
            return Ok(sign);
        }
        self.name(word, scanner)
    }

    /// `min` and `max` are operators only in `X min= F`, in any case, in `min X. F` and in
    /// `min(X. F)`.
    fn min_or_max(&self, word: &str, scanner: &mut Scanner<'s>) -> Option<Token<'s>> {
        let is_least = word.eq_ignore_ascii_case("min");
        if !is_least && !word.eq_ignore_ascii_case("max") {
            return None;
        }

        let ahead = scanner.ahead();
        if matches!(self.previous, Some(Token::Capital(_))) && ahead.starts_with('=') {
            scanner.skip();
            scanner.eat("=");
            return Some(Token::Symbol(if is_least { "min=" } else { "max=" }));
        }
        if word.starts_with('m') && ahead.starts_with(char::is_uppercase) {
            return Some(Token::Symbol(if is_least { "mu" } else { "nu" }));
        }
        if word.starts_with('m') && is_at_bracketed_binder(scanner) {
            return Some(Token::Symbol(if is_least { "min" } else { "max" }));
        }
        None
    }

    /// A word that is no keyword: with a capital a variable or a macro, and else a proposition.
    fn name(&mut self, word: &'s str, scanner: &Scanner<'s>) -> Result<Token<'s>> {
        let is_being_bound = matches!(self.previous, Some(Token::Symbol("mu" | "nu")));

        if word.starts_with(char::is_uppercase) {
            if is_being_bound && scanner.ahead().starts_with('(') {
                self.parameterised.push(word);
            }
            // After any other capital, a bracket holds the formulas that a macro is given.
            self.data_follows = self.parameterised.contains(&word);
            return Ok(Token::Capital(word));
        }

        if is_being_bound {
            let message = "a fixpoint's variable starts with a capital";
            return Err(scanner.source.error_in(word, message));
        }
        self.data_follows = scanner.peek() == Some('(');
        Ok(Token::Name(word))
    }
}

/// Reads the `=max` of `X =max F`, or its like. In `X = max Y. F` the word binds `Y`, and in
/// `X = max or p` it is a proposition.
fn signed_equals(scanner: &mut Scanner) -> Option<Token<'static>> {
    let mut ahead = scanner.clone();
    if !ahead.eat("=") {
        return None;
    }
    ahead.eat("_");
    ahead.skip();

    let sign = match ahead.take_while(is_name_char) {
        "min" | "μ" | "µ" => "min=",
        "max" | "ν" => "max=",
        _ => return None,
    };
    if !is_at_operand(&ahead) || is_at_binder(&ahead) || is_at_values(&ahead) {
        return None;
    }
    *scanner = ahead;
    Some(Token::Symbol(sign))
}

/// Whether what follows can only start a formula, and not go on with one.
fn is_at_operand(scanner: &Scanner) -> bool {
    let mut ahead = scanner.clone();
    if ahead.skip().is_none() {
        return false;
    }
    let symbol = ahead.symbol(FORMULA_SYMBOLS);
    match symbol.or_else(|| keyword(ahead.take_while(is_name_char))) {
        Some(Token::Symbol(symbol)) => {
            !["and", "or", "=>", "<=>", "U^s", "U^w", ")", ",", ";"].contains(&symbol)
        }
        _ => true,
    }
}

/// Whether `X.`, `X(…).` or `(X.` follows.
fn is_at_binder(scanner: &Scanner) -> bool {
    let mut ahead = scanner.clone();
    ahead.skip();
    let variable = ahead.take_while(is_name_char);
    if variable.is_empty() {
        return is_at_bracketed_binder(scanner);
    }
    if keyword(variable).is_some() || (ahead.skip() == Some('(') && ahead.bracketed().is_err()) {
        return false;
    }
    ahead.skip() == Some('.')
}

/// Whether `(X.` follows.
fn is_at_bracketed_binder(scanner: &Scanner) -> bool {
    let mut ahead = scanner.clone();
    ahead.skip();
    if !ahead.eat("(") {
        return false;
    }
    ahead.skip();
    let variable = ahead.take_while(is_name_char);
    variable.starts_with(char::is_uppercase) && ahead.skip() == Some('.')
}

/// Whether the indices of a proposition follow, as in `max(1)`. They have no modality.
fn is_at_values(scanner: &Scanner) -> bool {
    let mut ahead = scanner.clone();
    if ahead.peek() != Some('(') {
        return false;
    }
    let Ok(inside) = ahead.bracketed() else {
        return false;
    };
    !ahead
        .source
        .slice(inside)
        .contains(['<', '[', '⟨', '⟦', '⟪'])
}

/// CAAL allows blanks within the brackets of a weak modality: `< <a> >` is `<<a>>`.
fn doubled<'s>(symbol: Token<'s>, scanner: &mut Scanner<'s>) -> Token<'s> {
    let (single, double) = match symbol {
        Token::Symbol("<") => ("<", "<<"),
        Token::Symbol(">") => (">", ">>"),
        Token::Symbol("[") => ("[", "[["),
        Token::Symbol("]") => ("]", "]]"),
        _ => return symbol,
    };
    if !scanner.ahead().starts_with(single) {
        return symbol;
    }

    scanner.skip();
    scanner.eat(single);
    Token::Symbol(double)
}
