//! Naming a file that is no model of munu's: another tool's model, or a file of formulas.
//!
//! This is asked only after a reader has failed, so it changes messages and never refuses a file that reads.

use super::reader::extension;
use crate::base::{Error, Source};
use crate::formula::{Language, Module};
use crate::lang::ccs::opens_as_ccs;

#[derive(Clone, Copy)]
enum Foreign {
    Mcrl2,
    Pseuco,
    Uppaal,
    Xml,
    Fsp,
    Dot,
    Formulas,
}

/// The error that names what `source` is, if that can be told.
pub(super) fn refusal(source: &Source) -> Option<Error> {
    let name = &source.name;
    let (what, help) = match recognise(source)? {
        Foreign::Mcrl2 => (
            "an mCRL2 specification",
            format!("`mcrl22lps {name} m.lps` and `lps2lts m.lps m.aut` write its state space; `munu check m.aut --data {name}` takes its sorts"),
        ),
        Foreign::Pseuco => (
            "a pseuCo model",
            "write it as CCS: `P = …;` for `P := …`, `'a` for `a!`, `a` for `a?`, `tau` for `i`, and `*` for `//`".into(),
        ),
        Foreign::Uppaal => (
            "an UPPAAL model",
            "munu reads timed automata in TChecker's .tck format; uppaal-to-tchecker translates to it".into(),
        ),
        Foreign::Xml => ("an XML document", "a model is CCS, .aut, .fsm, .graph or .tck".into()),
        Foreign::Fsp => (
            "an FSP model",
            "export its state space from LTSA as an .aut file, or write it as CCS: `P = a.P + b.0;` for `P = (a -> P | b -> STOP).`".into(),
        ),
        Foreign::Dot => (
            "a Graphviz DOT picture",
            "write it as a .graph file: `init s` for the start, and `s -a-> t` for each edge".into(),
        ),
        Foreign::Formulas => {
            let error = Error::input(format!("{name} holds formulas, but a model belongs here"));
            return Some(error.help(format!("the model comes first: `munu check MODEL {name}`")));
        }
    };
    Some(
        Error::input(format!(
            "{name} is {what}, which munu does not read as a model"
        ))
        .help(help),
    )
}

fn recognise(source: &Source) -> Option<Foreign> {
    let text = source.text.trim_start();
    if ["<?xml", "<!DOCTYPE", "<!--", "<nta>\n", "<nta><"]
        .iter()
        .any(|start| text.starts_with(start))
    {
        return Some(if text.contains("<nta") {
            Foreign::Uppaal
        } else {
            Foreign::Xml
        });
    }
    if holds_formulas(source) {
        return Some(Foreign::Formulas);
    }

    let tokens = tokens(text);
    if is_dot(&tokens) {
        Some(Foreign::Dot)
    } else if is_mcrl2(&tokens) {
        Some(Foreign::Mcrl2)
    } else if is_uppaal_text(&tokens) {
        Some(Foreign::Uppaal)
    } else if is_pseuco(&tokens) {
        Some(Foreign::Pseuco)
    } else if is_fsp(&tokens) {
        Some(Foreign::Fsp)
    } else {
        None
    }
}

fn holds_formulas(source: &Source) -> bool {
    if matches!(
        extension(&source.name).as_str(),
        "hml" | "mcf" | "mcl" | "mu"
    ) && !opens_as_ccs(source)
    {
        return true;
    }
    // A lone word, or `P = Q`, parses as a formula too.
    let has_operator =
        source.text.contains(['<', '[']) || (source.text.contains('(') && !opens_as_ccs(source));
    let parses = |language| Module::parse(source.clone(), language, &[], &mut Vec::new()).is_ok();
    has_operator && (parses(Language::Hml) || parses(Language::Mcf))
}

/// The words, quoted texts and symbols, without the comments of any of these languages or of CCS.
fn tokens(mut text: &str) -> Vec<&str> {
    const MOST_TOKENS: usize = 100_000;
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next()
        && tokens.len() < MOST_TOKENS
    {
        let through = |end: &str| {
            text[1..]
                .find(end)
                .map_or(text.len(), |at| 1 + at + end.len())
        };
        if first.is_whitespace() {
            text = text.trim_start();
        } else if text.starts_with("/*") {
            text = &text[through("*/")..];
        } else if text.starts_with("//") || matches!(first, '%' | '*' | '#') {
            text = &text[through("\n")..];
        } else {
            let length = if first == '"' {
                through("\"")
            } else if is_word_char(first) {
                text.find(|c| !is_word_char(c)).unwrap_or(text.len())
            } else {
                let symbol = ["<->", "->", ":=", "||"]
                    .into_iter()
                    .find(|symbol| text.starts_with(symbol));
                symbol.map_or(first.len_utf8(), str::len)
            };
            tokens.push(&text[..length]);
            text = &text[length..];
        }
    }
    tokens
}

fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_dot(tokens: &[&str]) -> bool {
    match tokens.strip_prefix(&["strict"]).unwrap_or(tokens) {
        [kind, "{", ..] | [kind, _, "{", ..] => {
            matches!(kind.to_lowercase().as_str(), "digraph" | "graph")
        }
        _ => false,
    }
}

/// The Edinburgh Workbench has `sort P;` and `init P;` too, and CWB-NC has `proc`.
fn is_mcrl2(tokens: &[&str]) -> bool {
    let mut has_proc = false;
    let mut has_init = false;
    for statement in tokens.split(|&token| token == ";") {
        match statement {
            ["act", _]
            | ["act" | "map" | "cons" | "glob", _, "," | ":", ..]
            | ["sort", _, "=", ..] => {
                return true;
            }
            ["init", "delta" | "allow" | "comm" | "hide" | "block", ..] => return true,
            ["init", ..] => has_init = true,
            ["proc", ..] => has_proc = true,
            _ => {}
        }
    }
    has_proc && has_init
}

/// UPPAAL's `.xta` format.
fn is_uppaal_text(tokens: &[&str]) -> bool {
    tokens
        .windows(3)
        .any(|three| matches!(three, ["process", _, "(" | "{"]))
        && ["state", "system"].iter().all(|word| tokens.contains(word))
}

/// Its CCS, its programming language, or its transition systems in JSON.
fn is_pseuco(tokens: &[&str]) -> bool {
    matches!(tokens, [_, ":=", ..])
        || (matches!(tokens, [_, "[", ..] | ["range", _, ":=", ..]) && tokens.contains(&":="))
        || tokens
            .windows(2)
            .any(|two| matches!(two, ["mainAgent", "{"] | ["\"initialState\"", ":"]))
}

/// A definition in brackets that has an arrow and ends in a dot or a comma, or a composite process.
fn is_fsp(tokens: &[&str]) -> bool {
    let has_pair = |pair: [&str; 2]| tokens.windows(2).any(|two| two == pair);
    let is_primitive = has_pair(["=", "("])
        && tokens.contains(&"->")
        && [".", ",", "\\", "/", "+", "@"]
            .iter()
            .any(|end| has_pair([")", end]));
    (is_primitive && tokens.last() != Some(&";")) || matches!(tokens, ["||", _, "=" | "(", ..])
}
