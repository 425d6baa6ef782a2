//! Modalities as text: their regular paths and their sets of actions.

use super::Syntax;
use super::parse::hml_lexer::is_keyword;
use super::print::is_identifier;
use super::tree::{Actions, Mode, Path, Regular, Selection};
use crate::base::deep;
use crate::base::scanner::quote;
use crate::data::listed;

pub(super) fn modality(mode: Mode, path: &Path, syntax: Syntax) -> String {
    let weak = matches!(path.kind(), Regular::Weak(_)) && syntax != Syntax::Mcf;
    let [open, close] = match (mode, weak) {
        (Mode::Any, false) => [["<", "<", "⟨", "\\langle "], [">", ">", "⟩", "\\rangle "]],
        (Mode::All, false) => [["["; 4], ["]"; 4]],
        (Mode::Any, true) => [
            ["<<", "", "⟪", "\\langle\\!\\langle "],
            [">>", "", "⟫", "\\rangle\\!\\rangle "],
        ],
        (Mode::All, true) => [["[[", "", "⟦", "[\\!["], ["]]", "", "⟧", "]\\!]"]],
    };
    format!(
        "{}{}{}",
        syntax.spell(open),
        regular(path, 0, syntax),
        syntax.spell(close)
    )
}

fn regular(path: &Path, least: u8, syntax: Syntax) -> String {
    let joined = |parts: &[Path], level, separator| {
        parts
            .iter()
            .map(|part| regular(part, level, syntax))
            .collect::<Vec<_>>()
            .join(separator)
    };
    let (level, text) = deep(|| match path.kind() {
        Regular::Choice(parts) => (0, joined(parts, 1, " + ")),
        Regular::Sequence(parts) => (1, joined(parts, 2, ".")),
        Regular::Star(body) => (
            2,
            regular(body, 3, syntax) + syntax.spell(["*", "*", "*", "^{*}"]),
        ),
        Regular::Plus(body) => (
            2,
            regular(body, 3, syntax) + syntax.spell(["+", "+", "+", "^{+}"]),
        ),
        Regular::Step(actions) | Regular::Weak(actions) => {
            let simple = matches!(
                actions.kind(),
                Selection::Every | Selection::Label(_) | Selection::Terms(_)
            );
            let text = if syntax == Syntax::Mcf {
                action_formula(actions, 0)
            } else {
                set(actions, syntax)
            };
            (if simple { 3 } else { 2 }, text)
        }
    });
    if level < least {
        format!("({text})")
    } else {
        text
    }
}

pub(super) fn braced(actions: &Actions, syntax: Syntax) -> String {
    let escape = syntax.spell(["", "", "", "\\"]);
    format!("{escape}{{{}{escape}}}", set(actions, syntax))
}

fn set(actions: &Actions, syntax: Syntax) -> String {
    match actions.kind() {
        Selection::Every => "-".into(),
        Selection::Not(excluded) => format!("-{}", members(excluded, syntax)),
        Selection::Junction(Mode::Any, parts) if parts.is_empty() => "-Act".into(),
        Selection::Junction(Mode::All, parts) => {
            let complement = |part: &Actions| match part.kind() {
                Selection::Not(excluded) => excluded.clone(),
                _ => Selection::Not(part.clone()).into(),
            };
            let excluded =
                Selection::Junction(Mode::Any, parts.iter().map(complement).collect()).into();
            format!("-{}", members(&excluded, syntax))
        }
        _ => members(actions, syntax),
    }
}

fn members(actions: &Actions, syntax: Syntax) -> String {
    match actions.kind() {
        Selection::Junction(Mode::Any, parts) if !parts.is_empty() => parts
            .iter()
            .map(|part| member(part, syntax))
            .collect::<Vec<_>>()
            .join(","),
        _ => member(actions, syntax),
    }
}

fn member(actions: &Actions, syntax: Syntax) -> String {
    deep(|| match actions.kind() {
        Selection::Every => syntax.text("Act"),
        Selection::Label(name) if name == "tau" => {
            syntax.spell(["tau", "tau", "τ", "\\tau "]).into()
        }
        Selection::Label(name) => {
            let channel = name.strip_prefix('\'').unwrap_or(name);
            match syntax {
                Syntax::Latex if channel != name => {
                    format!("\\overline{{{}}}", syntax.text(channel))
                }
                Syntax::Latex => syntax.text(name),
                _ if is_identifier(channel) && !is_keyword(name) && name != "Act" => name.clone(),
                _ => quote(name),
            }
        }
        Selection::Terms(_) | Selection::Val(_) => syntax.text(&action_formula(actions, 0)),
        Selection::Quantified(mode, variables, body) => {
            format!(
                "{}{}. {}",
                syntax.quantifier(*mode),
                syntax.text(&listed(variables)),
                member(body, syntax)
            )
        }
        Selection::Not(_) | Selection::Junction(..) => braced(actions, syntax),
    })
}

/// In mCRL2's syntax.
fn action_formula(actions: &Actions, least: u8) -> String {
    let (level, text) = deep(|| match actions.kind() {
        Selection::Every => (3, "true".into()),
        Selection::Not(body) if *body.kind() == Selection::Every => (3, "false".into()),
        Selection::Junction(mode, parts) if parts.is_empty() => {
            (3, (*mode == Mode::All).to_string())
        }
        Selection::Label(name) => (3, name.clone()),
        Selection::Val(condition) => (3, format!("val({condition})")),
        Selection::Terms(terms) => {
            let term = |(name, values): &(String, Vec<_>)| match values.is_empty() {
                true => name.clone(),
                false => format!("{name}({})", listed(values)),
            };
            (3, terms.iter().map(term).collect::<Vec<_>>().join("|"))
        }
        Selection::Not(body) => (3, format!("!{}", action_formula(body, 3))),
        Selection::Junction(mode, parts) => {
            let level = if *mode == Mode::Any { 1 } else { 2 };
            let parts: Vec<String> = parts
                .iter()
                .map(|part| action_formula(part, level + 1))
                .collect();
            (level, parts.join(Syntax::Mcf.connective(*mode)))
        }
        Selection::Quantified(mode, variables, body) => (
            0,
            format!(
                "{}{}. {}",
                Syntax::Mcf.quantifier(*mode),
                listed(variables),
                action_formula(body, 0)
            ),
        ),
    });
    if level < least {
        format!("({text})")
    } else {
        text
    }
}
