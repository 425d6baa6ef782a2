//! Parsing the formulas in a script of the Concurrency Workbench. The grammar is
//! `formula/cwb.lalrpop`.

use super::cwb_lexer::{readable_tokens, tokens};
pub(crate) use super::cwb_names::Definitions;
use super::cwb_names::Names;
use crate::base::scanner::{Token, syntax_error};
use crate::base::{Result, Source, Span};
use crate::formula::tree::Tree;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/formula/cwb.rs"
);

/// Parses the formula at `span`. If it is the body of a `prop`, `parameters` are that `prop`'s.
pub(crate) fn parse(
    source: &Source,
    span: Span,
    parameters: &[String],
    definitions: &dyn Definitions,
) -> Result<Tree> {
    let names = Names {
        source,
        definitions,
        parameters,
        variables: fixpoint_variables(source, span),
    };
    let parsed = grammar::FormulaParser::new().parse(source, &names, tokens(source, span));
    parsed.map_err(|error| syntax_error(source, "a formula", error))
}

/// Whether `parameter` stands for actions in the formula at `span`: it is in lower case, or in a
/// modality.
pub(crate) fn stands_for_actions(parameter: &str, source: &Source, span: Span) -> bool {
    let mut in_modality = false;
    for token in readable_tokens(source, span) {
        match token {
            Token::Symbol("<" | "<<" | "[" | "[[" | "{") => in_modality = true,
            Token::Symbol(">" | ">>" | "]" | "]]" | "}") => in_modality = false,
            Token::Capital(name) if in_modality && name == parameter => return true,
            _ => {}
        }
    }
    !parameter.starts_with(char::is_uppercase)
}

/// The `X` of each `min(X. …)` and `max(X. …)` in the formula at `span`.
fn fixpoint_variables(source: &Source, span: Span) -> Vec<&str> {
    let mut variables = Vec::new();
    for window in readable_tokens(source, span).windows(3) {
        if let [Token::Symbol("min" | "max"), _, Token::Capital(variable)] = window {
            variables.push(*variable);
        }
    }
    variables
}
