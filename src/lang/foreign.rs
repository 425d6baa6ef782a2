//! Naming a file that is no model of munu's: another tool's model, or a file of formulas.
//!
//! This is asked only after a reader has failed, so it changes messages and never refuses a file
//! that reads.

use super::reader::extension;
use crate::base::{Error, Source};
use crate::formula::{Language, Module};
use crate::lang::ccs::opens_as_ccs;
use crate::lang::listed::dot::opens_as_dot;

/// The rest of a file is not looked at.
const MOST_TOKENS: usize = 100_000;

/// The error that names what `source` is, if that can be told.
pub(super) fn refusal(source: &Source) -> Option<Error> {
    let text = source.text.trim_start();
    let name = &source.name;

    if let Some(foreign) = Foreign::of_markup(text) {
        return Some(foreign.refusal(name));
    }
    if opens_as_dot(source) {
        return Some(Foreign::Dot.refusal(name));
    }
    if holds_formulas(source) {
        let error = Error::input(format!("{name} holds formulas, but a model belongs here"));
        return Some(error.help(format!("the model comes first: `munu check MODEL {name}`")));
    }
    let foreign = Foreign::of_tokens(&tokens(text))?;
    Some(foreign.refusal(name))
}

/// Whether `source` has the sections of an mCRL2 specification.
pub(super) fn looks_like_mcrl2(source: &Source) -> bool {
    !holds_formulas(source)
        && matches!(
            Foreign::of_tokens(&tokens(&source.text)),
            Some(Foreign::Mcrl2)
        )
}

/// Another tool's format.
#[derive(Clone, Copy)]
enum Foreign {
    Mcrl2,
    Pseuco,
    Uppaal,
    Xml,
    Fsp,
    Dot,
}

impl Foreign {
    /// The format of `text`, if it starts as XML does.
    fn of_markup(text: &str) -> Option<Foreign> {
        let openings = ["<?xml", "<!DOCTYPE", "<!--", "<nta>\n", "<nta><"];
        if !openings.iter().any(|opening| text.starts_with(opening)) {
            None
        } else if text.contains("<nta") {
            Some(Foreign::Uppaal)
        } else {
            Some(Foreign::Xml)
        }
    }

    fn of_tokens(tokens: &[&str]) -> Option<Foreign> {
        if is_mcrl2(tokens) {
            Some(Foreign::Mcrl2)
        } else if is_uppaal_text(tokens) {
            Some(Foreign::Uppaal)
        } else if is_pseuco(tokens) {
            Some(Foreign::Pseuco)
        } else if is_fsp(tokens) {
            Some(Foreign::Fsp)
        } else {
            None
        }
    }

    /// The error for the file `name` in this format.
    fn refusal(self, name: &str) -> Error {
        let what = self.description();
        let message = match self {
            Foreign::Mcrl2 | Foreign::Dot => {
                format!("{name} is {what}, but its name says otherwise")
            }
            _ => format!("{name} is {what}, which munu does not read as a model"),
        };
        Error::input(message).help(self.advice())
    }

    fn description(self) -> &'static str {
        match self {
            Foreign::Mcrl2 => "an mCRL2 specification",
            Foreign::Pseuco => "a pseuCo model",
            Foreign::Uppaal => "an UPPAAL model",
            Foreign::Xml => "an XML document",
            Foreign::Fsp => "an FSP model",
            Foreign::Dot => "a Graphviz DOT graph",
        }
    }

    /// How to get a model that munu reads.
    fn advice(self) -> &'static str {
        match self {
            Foreign::Mcrl2 => "munu reads it under a name that ends in .mcrl2",
            Foreign::Pseuco => {
                "write it as CCS: `'a` for `a!`, `a` for `a?`, `tau` for `i`, `*` for `//`, \
                 and a name for the last process"
            }
            Foreign::Uppaal => {
                "munu reads timed automata in TChecker's .tck format; \
                 uppaal-to-tchecker translates to it"
            }
            Foreign::Xml => "a model is CCS, mCRL2, .aut, .fsm, .graph, .dot or .tck",
            Foreign::Fsp => {
                "export its state space from LTSA as an .aut file, or write it as CCS: \
                 `P = a.P + b.0;` for `P = (a -> P | b -> STOP).`"
            }
            Foreign::Dot => "munu reads it under a name that ends in .dot",
        }
    }
}

fn holds_formulas(source: &Source) -> bool {
    let extension = extension(&source.name);
    if matches!(extension.as_str(), "hml" | "mcf" | "mcl" | "mu") && !opens_as_ccs(source) {
        return true;
    }

    // A lone word, or `P = Q`, parses as a formula too.
    let text = &source.text;
    let has_operator = text.contains(['<', '[']) || (text.contains('(') && !opens_as_ccs(source));
    has_operator && (parses_as(source, Language::Hml) || parses_as(source, Language::Mcf))
}

fn parses_as(source: &Source, language: Language) -> bool {
    Module::parse(source.clone(), language, &[], &mut Vec::new()).is_ok()
}

/// The words, quoted texts and symbols, without the comments of any of these languages or of CCS.
fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next()
        && tokens.len() < MOST_TOKENS
    {
        if first.is_whitespace() {
            text = text.trim_start();
        } else if text.starts_with("/*") {
            text = &text[length_through(text, "*/")..];
        } else if text.starts_with("//") || matches!(first, '%' | '*' | '#') {
            text = &text[length_through(text, "\n")..];
        } else {
            let (token, rest) = text.split_at(token_length(text, first));
            tokens.push(token);
            text = rest;
        }
    }
    tokens
}

/// The length of the token that `text` starts with, whose first character is `first`.
fn token_length(text: &str, first: char) -> usize {
    if first == '"' {
        return length_through(text, "\"");
    }
    if is_word_char(first) {
        return text.find(|c| !is_word_char(c)).unwrap_or(text.len());
    }
    for symbol in ["<->", "->", ":=", "||"] {
        if text.starts_with(symbol) {
            return symbol.len();
        }
    }
    first.len_utf8()
}

/// The length of `text` through the first `closer` after its opening byte, or else to its end.
fn length_through(text: &str, closer: &str) -> usize {
    match text[1..].find(closer) {
        Some(at) => 1 + at + closer.len(),
        None => text.len(),
    }
}

fn is_word_char(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether `first` stands right before `second` anywhere.
fn has_pair(tokens: &[&str], first: &str, second: &str) -> bool {
    tokens.windows(2).any(|pair| pair == [first, second])
}

/// One keyword is not enough: the Edinburgh Workbench has `sort P;` and `init P;` too, and CWB-NC
/// has `proc`.
fn is_mcrl2(tokens: &[&str]) -> bool {
    let mut has_proc = false;
    let mut has_init = false;
    for statement in tokens.split(|&token| token == ";") {
        match statement {
            ["act", _]
            | ["act" | "map" | "cons" | "glob", _, "," | ":", ..]
            | ["sort", _, "=", ..]
            | ["init", "delta" | "allow" | "comm" | "hide" | "block", ..] => return true,
            ["init", ..] => has_init = true,
            ["proc", ..] => has_proc = true,
            _ => {}
        }
    }
    has_proc && has_init
}

/// UPPAAL's `.xta` format.
fn is_uppaal_text(tokens: &[&str]) -> bool {
    let mut triples = tokens.windows(3);
    let has_process = triples.any(|triple| matches!(triple, ["process", _, "(" | "{"]));
    has_process && tokens.contains(&"state") && tokens.contains(&"system")
}

/// Its CCS, its programming language, or its transition systems in JSON.
fn is_pseuco(tokens: &[&str]) -> bool {
    let is_ccs = match tokens {
        // munu reads `:=` too, but marks neither sends nor receipts.
        [_, ":=", ..] => tokens.iter().any(|&token| token == "!" || token == "?"),
        ["range", _, ":=", ..] => true,
        [_, "[", ..] => tokens.contains(&":="),
        _ => false,
    };
    is_ccs || has_pair(tokens, "mainAgent", "{") || has_pair(tokens, "\"initialState\"", ":")
}

/// A composite process, or a definition in brackets that has an arrow and ends in a dot or a comma.
fn is_fsp(tokens: &[&str]) -> bool {
    if matches!(tokens, ["||", _, "=" | "(", ..]) {
        return true;
    }

    let endings = [".", ",", "\\", "/", "+", "@"];
    has_pair(tokens, "=", "(")
        && tokens.contains(&"->")
        && endings.iter().any(|ending| has_pair(tokens, ")", ending))
        && tokens.last() != Some(&";")
}
