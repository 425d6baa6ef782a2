//! The tokens of `.hml`. Inside a modality there are no keywords, and inside CTL or LTL some capitals are operators.

use super::foreign::{self, Signs, Suspect};
use super::tree::{Logic, Statement};
use crate::base::scanner::{
    Lexeme, Scanner, Spellings, Token, is_name_char, lexemes, syntax_error,
};
use crate::base::{Result, Source, Span};
use crate::data::Embedded;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/formula/hml.rs"
);

/// The statements of a text, and those of its actions that may be another language's operators.
/// With a `logic`, the text is read as if that logic's keyword stood before it.
pub(super) fn parse(
    source: &Source,
    logic: Option<Logic>,
) -> Result<(Vec<Statement>, Vec<Suspect>)> {
    let mut signs = Signs::default();
    let watched = tokens(source, logic).inspect(|lexeme| {
        if let Ok((start, token, end)) = *lexeme {
            signs.note(source, token, Span::new(start, end));
        }
    });
    let parsed = grammar::FileParser::new().parse(source, watched);

    let statements = match parsed.map_err(|error| syntax_error(source, "a formula", error)) {
        Ok(statements) => statements,
        Err(error) if logic.is_some() => return Err(error),
        Err(error) if starts_like_temporal_logic(source) => {
            return Err(error
                .help("for CTL or LTL use --ctl or --ltl, or start with the word `ctl` or `ltl`"));
        }
        Err(error) => return Err(foreign::name_language(source, error)),
    };
    foreign::refuse_by_shape(source, &statements)?;
    Ok((statements, signs.suspects(source)))
}

pub(super) fn tokens(source: &Source, logic: Option<Logic>) -> impl Iterator<Item = Lexeme<'_>> {
    let mut lexer = Lexer {
        logic: logic.map(|logic| (logic, 0)),
        ..Lexer::default()
    };
    let opening = logic.map(|logic| {
        Ok((
            0,
            Token::Symbol(if logic == Logic::Ctl { "ctl" } else { "ltl" }),
            0,
        ))
    });
    let scanner = Scanner::new(source, source.whole(), Some('#'));
    opening
        .into_iter()
        .chain(lexemes(scanner, move |scanner| lexer.next(scanner)))
}

/// Whether the first token is an operator such as `AG`, and no equation defines it.
fn starts_like_temporal_logic(source: &Source) -> bool {
    let mut tokens = tokens(source, None)
        .map_while(Result::ok)
        .map(|(_, token, _)| token);
    let Some(Token::Capital(word)) = tokens.next() else {
        return false;
    };
    word.len() <= 2
        && word.chars().all(|c| "AEFG".contains(c))
        && !matches!(tokens.next(), Some(Token::Symbol("=" | "min=" | "max=")))
}

pub(super) fn data(source: &Source, span: Span) -> Embedded<'_> {
    Embedded {
        source,
        span,
        comment: None,
    }
}

#[rustfmt::skip]
pub(super) const KEYWORDS: &Spellings = &[
    ("tt", "tt"), ("true", "tt"), ("ff", "ff"), ("false", "ff"), ("not", "not"), ("and", "and"), ("or", "or"),
    ("mu", "mu"), ("nu", "nu"), ("prop", "prop"), ("assert", "assert"), ("refute", "refute"), ("ctl", "ctl"),
    ("ltl", "ltl"), ("forall", "forall"), ("exists", "exists"), ("val", "val"),
];

#[rustfmt::skip]
const SYMBOLS: &Spellings = &[
    ("=>", "=>"), ("->", "=>"), ("⇒", "=>"), ("→", "=>"), ("<=>", "<=>"), ("⇔", "<=>"), ("↔", "<=>"),
    ("&&", "and"), ("&", "and"), ("/\\", "and"), ("∧", "and"), ("||", "or"), ("|", "or"), ("\\/", "or"), ("∨", "or"),
    ("!", "not"), ("~", "not"), ("¬", "not"), ("⊤", "tt"), ("⊥", "ff"), ("μ", "mu"), ("µ", "mu"), ("ν", "nu"),
    ("∀", "forall"), ("∃", "exists"), ("<<", "<<"), ("⟨⟨", "<<"), ("⟪", "<<"), ("<", "<"), ("⟨", "<"), ("〈", "<"),
    ("[[", "[["), ("⟦", "[["), ("[", "["), ("]", ")"), ("{", "{"), ("(", "("), (")", ")"),
    (",", ","), (";", ";"), (":", ":"), (".", "."), ("=", "="),
];

#[rustfmt::skip]
const MODALITY_SYMBOLS: &Spellings = &[
    (">>", ">>"), ("⟩⟩", ">>"), ("⟫", ">>"), (">", ">"), ("⟩", ">"), ("〉", ">"), ("]]", "]]"), ("⟧", "]]"), ("]", "]"),
    ("{", "{"), ("}", "}"), ("(", "("), (")", ")"), (",", ","), (".", "."), ("+", "+"), ("*", "*"), ("-", "-"),
    ("−", "-"), ("|", "|"), ("∀", "forall"), ("∃", "exists"),
];

const TEMPORAL_SYMBOLS: &Spellings = &[
    ("[]", "G"),
    ("□", "G"),
    ("<>", "F"),
    ("◇", "F"),
    ("◊", "F"),
    ("○", "X"),
];
const PREFIXES: &Spellings = &[("A", "A"), ("E", "E"), ("X", "X"), ("F", "F"), ("G", "G")];

#[derive(Default)]
struct Lexer<'s> {
    previous: Option<Token<'s>>,
    /// How many modalities and braces are open.
    action_depth: u32,
    /// Whether the open modality is a weak one.
    is_weak: bool,
    bracket_depth: u32,
    /// The temporal logic in force, and the depth of brackets at which it began.
    logic: Option<(Logic, u32)>,
    /// The fixpoint variables that take values.
    parameterised: Vec<&'s str>,
    /// Whether a `(` here opens data.
    data_follows: bool,
}

/// After a quantifier: its variables, up to the dot.
pub(super) fn variables<'s>(scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
    let start = scanner.clone();
    scanner.take_while(|c| c != '.' && c != ';');
    let span = Span::new(start.at, scanner.at);
    if !scanner.eat(".") {
        return Err(start.error_here("expected variables and a dot, as in `forall d: D. …`"));
    }
    Ok(Token::Embedded(span))
}

/// After a `+` in a path: whether it repeats, rather than offers a choice.
pub(super) fn plus(scanner: &Scanner) -> Token<'static> {
    let repeats = scanner
        .ahead()
        .starts_with(['>', '⟩', ']', ')', '.', '+', '*']);
    Token::Symbol(if repeats { "postfix +" } else { "+" })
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

impl<'s> Lexer<'s> {
    fn next(&mut self, scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
        let token = match (std::mem::take(&mut self.data_follows), scanner.peek()) {
            _ if matches!(self.previous, Some(Token::Symbol("forall" | "exists"))) => {
                variables(scanner)?
            }
            (true, Some('(')) => Token::Embedded(scanner.bracketed()?),
            (_, Some('"')) => Token::Quoted(scanner.quoted()?),
            _ if self.action_depth > 0 => self.in_modality(scanner)?,
            _ => self.in_formula(scanner)?,
        };
        if let Token::Symbol(opening @ ("<" | "<<" | "[" | "[[")) = token {
            self.is_weak = matches!(opening, "<<" | "[[");
        }
        match token {
            Token::Symbol("<" | "<<" | "[" | "[[" | "{") => self.action_depth += 1,
            Token::Symbol(">" | ">>" | "]" | "]]" | "}") => self.action_depth -= 1,
            Token::Symbol("(") => self.bracket_depth += 1,
            Token::Symbol(")") => {
                self.bracket_depth = self.bracket_depth.saturating_sub(1);
                self.logic = self.logic.filter(|&(_, depth)| depth <= self.bracket_depth);
            }
            Token::Symbol(";") => *self = Lexer::default(),
            Token::Symbol("ctl") => self.logic = Some((Logic::Ctl, self.bracket_depth)),
            Token::Symbol("ltl") => self.logic = Some((Logic::Ltl, self.bracket_depth)),
            Token::Symbol("val") => self.data_follows = true,
            _ => {}
        }
        self.previous = Some(token);
        Ok(token)
    }

    fn in_modality(&mut self, scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
        if let Some(symbol) = scanner.symbol(MODALITY_SYMBOLS) {
            let follows_comma = self.previous == Some(Token::Symbol(","));
            return Ok(match symbol {
                Token::Symbol("+") => plus(scanner),
                // CAAL's `<b,->`: a list may end in "any action".
                Token::Symbol("-") if follows_comma && scanner.ahead().starts_with(['>', ']']) => {
                    Token::Symbol("Act")
                }
                _ if self.is_weak => doubled(symbol, scanner),
                _ => symbol,
            });
        }
        let word = scanner.take_while(|c| is_name_char(c) || "-?!#^".contains(c));
        self.data_follows = scanner.peek() == Some('(');
        let variable_follows = scanner.ahead().starts_with(char::is_alphabetic);
        Ok(match word {
            "" => {
                return Err(scanner
                    .stray()
                    .help("close the modality, or put an unusual label in double quotes"));
            }
            "Act" => Token::Symbol("Act"),
            "τ" => Token::Action("tau"),
            "val" if self.data_follows => Token::Symbol("val"),
            "forall" if variable_follows => Token::Symbol("forall"),
            "exists" if variable_follows => Token::Symbol("exists"),
            _ => Token::Action(word),
        })
    }

    fn in_formula(&mut self, scanner: &mut Scanner<'s>) -> Result<Token<'s>> {
        if let Some(token) = self
            .logic
            .and_then(|(logic, _)| self.temporal(logic, scanner))
        {
            return Ok(token);
        }
        if let Some(symbol) = scanner.symbol(SYMBOLS) {
            return Ok(doubled(symbol, scanner));
        }
        let word = scanner.take_while(is_name_char);
        if let Some((_, keyword)) = KEYWORDS.iter().find(|(spelling, _)| *spelling == word) {
            return Ok(Token::Symbol(keyword));
        }
        let least = word.eq_ignore_ascii_case("min");
        if least || word.eq_ignore_ascii_case("max") {
            let ahead = scanner.ahead();
            if matches!(self.previous, Some(Token::Capital(_))) && ahead.starts_with('=') {
                scanner.skip();
                scanner.eat("=");
                return Ok(Token::Symbol(if least { "min=" } else { "max=" }));
            }
            if word.starts_with('m') && ahead.starts_with(char::is_uppercase) {
                return Ok(Token::Symbol(if least { "mu" } else { "nu" }));
            }
        }
        let bound = matches!(self.previous, Some(Token::Symbol("mu" | "nu")));
        match word.chars().next() {
            None => Err(scanner.stray()),
            Some(initial) if initial.is_uppercase() => {
                if bound && scanner.ahead().starts_with('(') {
                    self.parameterised.push(word);
                }
                self.data_follows = self.parameterised.contains(&word);
                Ok(Token::Capital(word))
            }
            Some(_) if bound => Err(scanner
                .source
                .error_in(word, "a fixpoint's variable starts with a capital")),
            Some(_) => {
                self.data_follows = scanner.peek() == Some('(');
                Ok(Token::Name(word))
            }
        }
    }

    fn temporal(&self, logic: Logic, scanner: &mut Scanner<'s>) -> Option<Token<'s>> {
        let after_operand = match self.previous {
            Some(Token::Symbol(symbol)) => matches!(symbol, ")" | "}" | "tt" | "ff"),
            previous => previous.is_some(),
        };
        if after_operand && scanner.eat("<->") {
            return Some(Token::Symbol("<=>"));
        }
        if let Some(symbol) = scanner.symbol(TEMPORAL_SYMBOLS) {
            return Some(symbol);
        }
        if matches!(self.previous, Some(Token::Symbol("A" | "E"))) && scanner.eat("[") {
            return Some(Token::Symbol("("));
        }
        let word = scanner.clone().take_while(is_name_char);
        let is_ctl = logic == Logic::Ctl;
        let symbol = match word {
            "1" => Some("tt"),
            "0" => Some("ff"),
            "U" => Some(if is_ctl { "ctl U" } else { "U" }),
            "W" => Some(if is_ctl { "ctl W" } else { "W" }),
            // `V` is the release of NuSMV and Spin. Where an operand is due, it is a name.
            "R" | "V" if word == "R" || after_operand => Some(if is_ctl { "ctl R" } else { "R" }),
            _ => None,
        };
        if let Some(symbol) = symbol {
            scanner.eat(word);
            return Some(Token::Symbol(symbol));
        }
        // `AGEF` and `GFp` are read a letter at a time; `Even` and `Fair` are names.
        let rest = word.trim_start_matches(['A', 'E', 'X', 'F', 'G']);
        let mut letters = rest.chars();
        let operand =
            letters.next().is_none_or(char::is_lowercase) && letters.all(|c| c.is_ascii_digit());
        if operand {
            scanner.symbol(PREFIXES)
        } else {
            None
        }
    }
}
