//! Statements as text: definitions and claims.

use super::names::{applied, verbatim, word};
use super::state::tree;
use super::symbols;
use super::syntax::Syntax;
use crate::formula::tree::{Role, Statement};

/// A whole statement on one line, with the mark that ends it.
pub(crate) fn statement(statement: &Statement, syntax: Syntax) -> String {
    let mut text = head(statement, syntax);
    text += &tree(&statement.body, syntax);
    text += symbols::STATEMENT_END.spelt(syntax);

    // LaTeX would take a `[` for an argument of the `\\` that ends the line before.
    if syntax == Syntax::Latex && text.starts_with('[') {
        text.insert_str(0, "{}");
    }
    text
}

/// What a statement says before its formula.
pub(crate) fn head(statement: &Statement, syntax: Syntax) -> String {
    let name = match &statement.name {
        Some(name) if statement.defines() => verbatim(name, syntax),
        Some(name) => word(name, syntax),
        None => String::new(),
    };

    match &statement.role {
        Role::Macro(parameters) => macro_head(&name, parameters, syntax),
        Role::Equation(sign) => name + symbols::equals(*sign).spelt(syntax),
        Role::Assert => claim_head("assert", &name, syntax),
        Role::Refute => claim_head("refute", &name, syntax),
        Role::Bare | Role::Unreadable => String::new(),
    }
}

/// `prop Name(P, Q) = `.
fn macro_head(name: &str, parameters: &[String], syntax: Syntax) -> String {
    let parameters: Vec<String> = parameters
        .iter()
        .map(|parameter| word(parameter, syntax))
        .collect();
    format!(
        "{}{} = ",
        keyword("prop", syntax),
        applied(name, &parameters)
    )
}

/// `assert Name: `, or without a name `assert `.
fn claim_head(verb: &str, name: &str, syntax: Syntax) -> String {
    let verb = keyword(verb, syntax);
    if name.is_empty() {
        verb
    } else {
        format!("{verb}{name}: ")
    }
}

/// A keyword, and the blank after it.
fn keyword(word: &str, syntax: Syntax) -> String {
    if syntax == Syntax::Latex {
        format!("\\textbf{{{word}}}\\ ")
    } else {
        format!("{word} ")
    }
}
