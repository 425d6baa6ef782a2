//! The user's own names as text: quoted where `.hml` would misread them, and escaped for LaTeX.

use std::fmt::Display;

use super::syntax::Syntax;
use crate::base::scanner::quote;
use crate::data::syntax::Dialect;
use crate::data::{Expression, Variable, listed};
use crate::formula::parse::hml_lexer::is_keyword;

/// Text of the user's, which must stay text.
pub(super) fn verbatim(text: &str, syntax: Syntax) -> String {
    if syntax != Syntax::Latex {
        return text.into();
    }
    let escaped: String = text.chars().map(escape_latex).collect();
    format!("\\textit{{{escaped}}}")
}

fn escape_latex(c: char) -> String {
    match c {
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' | '>' | '|' => format!("${c}$"),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        _ => c.to_string(),
    }
}

/// `name`, in quotes unless it is a word that is no keyword.
pub(super) fn word(name: &str, syntax: Syntax) -> String {
    let is_plain = is_identifier(name) && !is_keyword(name);
    if is_plain || syntax == Syntax::Latex {
        verbatim(name, syntax)
    } else {
        quote(name)
    }
}

/// A proposition needs quotes also if its initial is not small: it would be read as a variable.
pub(super) fn proposition(name: &str, syntax: Syntax) -> String {
    if name.starts_with(char::is_lowercase) || syntax == Syntax::Latex {
        word(name, syntax)
    } else {
        quote(name)
    }
}

/// A visible action. A co-action starts with `'`, which LaTeX draws as a bar.
pub(super) fn label(name: &str, syntax: Syntax) -> String {
    let complemented = name.strip_prefix('\'');
    if syntax == Syntax::Latex {
        return match complemented {
            Some(channel) => format!("\\overline{{{}}}", verbatim(channel, syntax)),
            None => verbatim(name, syntax),
        };
    }

    let channel = complemented.unwrap_or(name);
    if is_identifier(channel) && !is_keyword(name) && name != "Act" {
        name.into()
    } else {
        quote(name)
    }
}

/// `name(a, b)`, or without arguments `name` alone.
pub(super) fn applied(name: &str, arguments: &[impl Display]) -> String {
    if arguments.is_empty() {
        name.into()
    } else {
        format!("{name}({})", listed(arguments))
    }
}

/// `val(condition)`.
pub(super) fn condition(condition: &Expression, syntax: Syntax) -> String {
    format!("val({})", condition.written_in(dialect(syntax)))
}

/// The text of each of `values`.
pub(super) fn values(values: &[Expression], syntax: Syntax) -> Vec<impl Display> {
    let dialect = dialect(syntax);
    values
        .iter()
        .map(|value| value.written_in(dialect))
        .collect()
}

/// The text of each of `variables`.
pub(super) fn variables(variables: &[Variable], syntax: Syntax) -> Vec<String> {
    let dialect = dialect(syntax);
    variables
        .iter()
        .map(|variable| variable.written_in(dialect))
        .collect()
}

fn dialect(syntax: Syntax) -> Dialect {
    if syntax == Syntax::Mcf {
        Dialect::Formula
    } else {
        Dialect::Native
    }
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_'".contains(c))
}
