//! Values, as expressions yield them and as labels spell them.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::listed;
use crate::base::split_outside_brackets;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Value {
    Bool(bool),
    Int(i64),
    /// A constructor and its arguments. A list has the constructor `[]`.
    Term(Arc<str>, Arc<[Value]>),
    Fresh(Fresh),
}

/// Stands for all the values of an infinite sort that a quantifier does not try one by one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Fresh {
    /// The quantifier that it comes from.
    pub site: u32,
    /// Tells apart the fresh values that are in scope together.
    pub serial: u32,
    /// Whether it lies below every number that it is compared with, rather than above.
    pub below: bool,
}

impl Value {
    pub fn term(name: &str, arguments: Vec<Value>) -> Value {
        Value::Term(name.into(), arguments.into())
    }

    /// The value that an action or its argument spells. What has no known shape is a constant.
    pub fn spelt(text: &str) -> Value {
        Value::spelt_within(text.trim(), 200)
    }

    fn spelt_within(text: &str, depth: u32) -> Value {
        let call = text.strip_suffix(')').and_then(|text| text.split_once('('));
        let list = text
            .strip_prefix('[')
            .and_then(|text| text.strip_suffix(']'))
            .map(|items| ("[]", items));
        match (text.parse::<i64>(), text.parse::<bool>(), list.or(call)) {
            (Ok(number), ..) if number.to_string() == text => Value::Int(number),
            (_, Ok(truth), _) => Value::Bool(truth),
            (.., Some((name, inside))) if depth > 0 && !name.starts_with('{') => {
                let items = split_outside_brackets(inside, ',').filter(|item| !item.is_empty());
                Value::term(
                    name,
                    items
                        .map(|item| Value::spelt_within(item, depth - 1))
                        .collect(),
                )
            }
            _ => Value::term(text, Vec::new()),
        }
    }

    /// Whether a part was too large or too deep to read, and so is only text.
    pub fn is_opaque(&self) -> bool {
        let Value::Term(name, parts) = self else {
            return false;
        };
        let is_number = name
            .trim_start_matches('-')
            .bytes()
            .all(|byte| byte.is_ascii_digit());
        is_number
            || name.contains('(') && !name.starts_with('{')
            || parts.iter().any(Value::is_opaque)
    }

    /// Adds the name of each of its constructors to `names`.
    pub fn collect_names(&self, names: &mut FxHashSet<Arc<str>>) {
        let Value::Term(name, parts) = self else {
            return;
        };
        names.insert(name.clone());
        for part in parts.iter() {
            part.collect_names(names);
        }
    }

    /// The fresh values in it.
    pub fn fresh(&self) -> Vec<Fresh> {
        match self {
            Value::Fresh(fresh) => vec![*fresh],
            Value::Term(_, arguments) => arguments.iter().flat_map(Value::fresh).collect(),
            _ => Vec::new(),
        }
    }

    /// How many constructors and constants it has, counted up to `most`.
    pub fn size(&self, most: usize) -> usize {
        let Value::Term(_, arguments) = self else {
            return 1;
        };
        arguments.iter().fold(1, |size, part| {
            if size >= most {
                size
            } else {
                size + part.size(most - size)
            }
        })
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Bool(truth) => write!(f, "{truth}"),
            Value::Int(number) => write!(f, "{number}"),
            Value::Term(name, items) if &**name == "[]" => write!(f, "[{}]", listed(items)),
            Value::Term(name, arguments) if arguments.is_empty() => write!(f, "{name}"),
            Value::Term(name, arguments) => write!(f, "{name}({})", listed(arguments)),
            Value::Fresh(_) => write!(f, "any other value"),
        }
    }
}
