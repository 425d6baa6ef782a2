//! Sets of actions as text: as the lists of `.hml`, or as the action formulas of mCRL2.
//!
//! `set`, `members` and `member` each print the nonterminal of that name in `hml.lalrpop`.

use super::names::{self, applied, label, verbatim};
use super::symbols;
use super::syntax::Syntax;
use crate::base::deep;
use crate::data::listed;
use crate::formula::tree::{Actions, Mode, Selection, Term};

/// The actions of one step of a path.
pub(super) fn step(actions: &Actions, syntax: Syntax) -> String {
    if syntax == Syntax::Mcf {
        action_formula(actions, Level::Quantifier)
    } else {
        set(actions, syntax)
    }
}

/// `{K}`.
pub(super) fn braced(actions: &Actions, syntax: Syntax) -> String {
    let open = symbols::BRACE_OPEN.spelt(syntax);
    let close = symbols::BRACE_CLOSE.spelt(syntax);
    format!("{open}{}{close}", set(actions, syntax))
}

/// `a,b`, `-a,b` or `-`.
fn set(actions: &Actions, syntax: Syntax) -> String {
    match actions.kind() {
        Selection::Every => "-".into(),
        Selection::Not(excluded) => format!("-{}", members(excluded, syntax)),
        Selection::Junction(Mode::Any, parts) if parts.is_empty() => "-Act".into(),
        Selection::Junction(Mode::All, parts) => {
            // `.hml` has no intersection, but K ∩ L is the complement of ¬K ∪ ¬L.
            let complements = parts.iter().map(complement).collect();
            let excluded = Selection::Junction(Mode::Any, complements).into();
            format!("-{}", members(&excluded, syntax))
        }
        _ => members(actions, syntax),
    }
}

fn complement(actions: &Actions) -> Actions {
    match actions.kind() {
        Selection::Not(excluded) => excluded.clone(),
        _ => Selection::Not(actions.clone()).into(),
    }
}

/// One member or more, with commas between.
fn members(actions: &Actions, syntax: Syntax) -> String {
    match actions.kind() {
        Selection::Junction(Mode::Any, parts) if !parts.is_empty() => {
            let each: Vec<String> = parts.iter().map(|part| member(part, syntax)).collect();
            each.join(",")
        }
        _ => member(actions, syntax),
    }
}

/// One item of a list. A list or a complement within a list goes in braces.
fn member(actions: &Actions, syntax: Syntax) -> String {
    deep(|| match actions.kind() {
        Selection::Every => verbatim("Act", syntax),
        Selection::Label(name) if name == "tau" => symbols::TAU.spelt(syntax).into(),
        Selection::Label(name) => label(name, syntax),
        Selection::Terms(terms) => verbatim(&multi_action(terms, syntax), syntax),
        Selection::Val(condition) => verbatim(&names::condition(condition, syntax), syntax),
        Selection::Quantified(mode, variables, body) => {
            let quantifier = symbols::quantifier(*mode).spelt(syntax);
            let variables = verbatim(&listed(&names::variables(variables, syntax)), syntax);
            format!("{quantifier}{variables}. {}", member(body, syntax))
        }
        Selection::Not(_) | Selection::Junction(..) => braced(actions, syntax),
    })
}

/// `a(1)|b`.
fn multi_action(terms: &[Term], syntax: Syntax) -> String {
    let each: Vec<String> = terms
        .iter()
        .map(|(name, values)| applied(name, &names::values(values, syntax)))
        .collect();
    each.join("|")
}

/// How tightly an operator of mCRL2's action formulas binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Quantifier,
    Disjunction,
    Conjunction,
    /// `!`, and atoms.
    Unary,
}

/// A set in mCRL2's syntax, in brackets if it binds more loosely than `least`.
fn action_formula(actions: &Actions, least: Level) -> String {
    let text = deep(|| unbracketed(actions));
    if level(actions) < least {
        format!("({text})")
    } else {
        text
    }
}

fn level(actions: &Actions) -> Level {
    match actions.kind() {
        Selection::Quantified(..) => Level::Quantifier,
        Selection::Junction(Mode::Any, parts) if !parts.is_empty() => Level::Disjunction,
        Selection::Junction(Mode::All, parts) if !parts.is_empty() => Level::Conjunction,
        _ => Level::Unary,
    }
}

fn unbracketed(actions: &Actions) -> String {
    match actions.kind() {
        Selection::Every => "true".into(),
        Selection::Label(name) => name.clone(),
        Selection::Terms(terms) => multi_action(terms, Syntax::Mcf),
        Selection::Val(condition) => names::condition(condition, Syntax::Mcf),
        Selection::Not(body) if *body.kind() == Selection::Every => "false".into(),
        Selection::Not(body) => format!("!{}", action_formula(body, Level::Unary)),
        Selection::Junction(Mode::Any, parts) if parts.is_empty() => "false".into(),
        Selection::Junction(Mode::All, parts) if parts.is_empty() => "true".into(),
        Selection::Junction(Mode::Any, parts) => operands(parts, Level::Conjunction).join(" || "),
        Selection::Junction(Mode::All, parts) => operands(parts, Level::Unary).join(" && "),
        Selection::Quantified(mode, variables, body) => {
            let quantifier = symbols::quantifier(*mode).spelt(Syntax::Mcf);
            let body = action_formula(body, Level::Quantifier);
            let variables = listed(&names::variables(variables, Syntax::Mcf));
            format!("{quantifier}{variables}. {body}")
        }
    }
}

fn operands(parts: &[Actions], least: Level) -> Vec<String> {
    parts
        .iter()
        .map(|part| action_formula(part, least))
        .collect()
}
