//! The names that mCRL2's grammar admits for actions, data and sorts.

use crate::base::deep;
use crate::data::Value;
use crate::data::syntax::{Constructor, SortExpression, SortForm};
use crate::lts::label::parts;

/// Every word that is a terminal of mCRL2's grammar. It has one scanner for all its languages, so
/// each is reserved in all.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "Bag", "Bool", "FBag", "FSet", "Int", "List", "Nat", "Pos", "Real", "Set",
    "act", "allow", "block", "comm", "condeq", "condsm", "cons", "delay", "delta", "dist", "div",
    "end", "eqinf", "eqn", "eqninf", "exists", "false", "forall", "form", "glob", "hide", "in",
    "inf", "init", "lambda", "map", "mod", "mu", "nu", "pbes", "pres", "proc", "rename", "sort",
    "struct", "sum", "sup", "tau", "true", "val", "var", "whr", "yaled",
];

/// Whether `word` is an identifier that is not reserved.
pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && word
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_'".contains(c))
        && !RESERVED.contains(&word)
}

/// Whether every name in `sort` is one that mCRL2 reads.
pub(super) fn is_sort(sort: &SortExpression) -> bool {
    deep(|| match sort.kind() {
        SortForm::Bool | SortForm::Numbers(_) => true,
        SortForm::Named(name) => is_name(name),
        SortForm::Container(_, element) => is_sort(element),
        SortForm::Function(domain, result) => domain.iter().all(is_sort) && is_sort(result),
        SortForm::Struct(constructors) => constructors.iter().all(is_constructor),
    })
}

fn is_constructor(constructor: &Constructor) -> bool {
    let fields = &constructor.fields;
    let projections = fields.iter().flat_map(|field| &field.projection);
    let mut functions = projections.chain(&constructor.recogniser);
    is_name(&constructor.name.text)
        && functions.all(|function| is_name(&function.text))
        && fields.iter().all(|field| is_sort(&field.sort))
}

/// Whether the text of a label is a multi-action.
pub(super) fn is_label(label: &str) -> bool {
    if label == "tau" {
        return true;
    }
    !label.contains("()") && parts(label).into_iter().all(is_action)
}

/// Whether `text` is a name, perhaps with data for arguments.
fn is_action(text: &str) -> bool {
    match &Value::spelt(text) {
        Value::Term(name, arguments) => is_name(name) && arguments.iter().all(is_data),
        _ => false,
    }
}

/// Whether every name in `value` is one that mCRL2 reads.
fn is_data(value: &Value) -> bool {
    let Value::Term(name, parts) = value else {
        return true;
    };
    let is_list_or_set = &**name == "[]" || name.starts_with('{');
    (is_list_or_set || is_name(name)) && parts.iter().all(is_data)
}
