//! The names that mCRL2's grammar admits for actions, data and sorts.

use crate::data::Value;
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

/// Whether `sort` is a built-in sort or a name, within any number of containers.
pub(super) fn is_sort(mut sort: &str) -> bool {
    while let Some(unclosed) = sort.strip_suffix(')')
        && let Some((container, element)) = unclosed.split_once('(')
    {
        if !matches!(container, "List" | "Set" | "Bag" | "FSet" | "FBag") {
            return false;
        }
        sort = element;
    }
    matches!(sort, "Bool" | "Pos" | "Nat" | "Int" | "Real") || is_name(sort)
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
