//! The names that mCRL2's grammar admits for actions, data and sorts.

use crate::data::Value;
use crate::lts::label::parts;

/// Every word that is a terminal of mCRL2's grammar. It has one scanner for all its languages, so each is reserved in all.
#[rustfmt::skip]
const RESERVED: &[&str] = &[
    "Bag", "Bool", "FBag", "FSet", "Int", "List", "Nat", "Pos", "Real", "Set",
    "act", "allow", "block", "comm", "condeq", "condsm", "cons", "delay", "delta", "dist", "div", "end", "eqinf",
    "eqn", "eqninf", "exists", "false", "forall", "form", "glob", "hide", "in", "inf", "init", "lambda", "map",
    "mod", "mu", "nu", "pbes", "pres", "proc", "rename", "sort", "struct", "sum", "sup", "tau", "true", "val",
    "var", "whr", "yaled",
];

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && word
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_'".contains(c))
        && !RESERVED.contains(&word)
}

pub(super) fn is_sort(mut sort: &str) -> bool {
    while let Some((container, element)) =
        sort.strip_suffix(')').and_then(|sort| sort.split_once('('))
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
    label == "tau" || !label.contains("()") && parts(label).into_iter().all(is_action)
}

fn is_action(text: &str) -> bool {
    matches!(&Value::spelt(text), Value::Term(name, arguments) if is_name(name) && arguments.iter().all(is_data))
}

fn is_data(value: &Value) -> bool {
    let Value::Term(name, parts) = value else {
        return true;
    };
    (&**name == "[]" || name.starts_with('{') || is_name(name)) && parts.iter().all(is_data)
}
