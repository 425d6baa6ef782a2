//! Values, as expressions yield them and as labels spell them.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::split_outside_brackets;
use crate::data::text::listed;

/// How many levels of brackets in a label are read. What lies deeper stays text.
const SPELLING_DEPTH: u32 = 200;

/// What an expression evaluates to. An action with its arguments is a value too.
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
        Value::spelt_within(text.trim(), SPELLING_DEPTH)
    }

    fn spelt_within(text: &str, depth: u32) -> Value {
        // `007` and `+7` are not numbers here, since they would not be printed as they were read.
        if let Ok(number) = text.parse::<i64>()
            && number.to_string() == text
        {
            return Value::Int(number);
        }
        if let Ok(truth) = text.parse::<bool>() {
            return Value::Bool(truth);
        }

        if depth > 0
            && let Some((constructor, inside)) = split_constructor(text)
        {
            let arguments = split_outside_brackets(inside, ',')
                .filter(|argument| !argument.is_empty())
                .map(|argument| Value::spelt_within(argument, depth - 1))
                .collect();
            return Value::term(constructor, arguments);
        }
        Value::term(text, Vec::new())
    }

    /// Whether a part was too large or too deep to read, and so is only text.
    pub fn is_opaque(&self) -> bool {
        let Value::Term(name, arguments) = self else {
            return false;
        };
        let digits = name.trim_start_matches('-');
        let is_unread_number = digits.bytes().all(|byte| byte.is_ascii_digit());
        let is_unread_term = name.contains('(') && !is_set(name);
        is_unread_number || is_unread_term || arguments.iter().any(Value::is_opaque)
    }

    /// Adds the name of each of its constructors to `names`.
    pub fn collect_names(&self, names: &mut FxHashSet<Arc<str>>) {
        let Value::Term(name, arguments) = self else {
            return;
        };
        names.insert(name.clone());
        for argument in arguments.iter() {
            argument.collect_names(names);
        }
    }

    /// The fresh values in it.
    pub fn fresh(&self) -> Vec<Fresh> {
        match self {
            Value::Fresh(fresh) => vec![*fresh],
            Value::Term(_, arguments) => arguments.iter().flat_map(Value::fresh).collect(),
            Value::Bool(_) | Value::Int(_) => Vec::new(),
        }
    }

    /// Whether a fresh value is any part of it.
    pub fn has_fresh(&self) -> bool {
        match self {
            Value::Fresh(_) => true,
            Value::Term(_, arguments) => arguments.iter().any(Value::has_fresh),
            Value::Bool(_) | Value::Int(_) => false,
        }
    }

    /// How many constructors and constants it has, counted up to `most`.
    pub fn size(&self, most: usize) -> usize {
        let Value::Term(_, arguments) = self else {
            return 1;
        };
        let mut size = 1;
        for argument in arguments.iter() {
            if size >= most {
                break;
            }
            size += argument.size(most - size);
        }
        size
    }
}

/// The constructor of `f(…)` or `[…]`, and the text between the brackets.
fn split_constructor(text: &str) -> Option<(&str, &str)> {
    if let Some(rest) = text.strip_prefix('[')
        && let Some(items) = rest.strip_suffix(']')
    {
        return Some(("[]", items));
    }
    if is_set(text) {
        return None;
    }
    text.strip_suffix(')')?.split_once('(')
}

/// Whether `text` spells a set or a bag, which is one constant whatever it holds.
fn is_set(text: &str) -> bool {
    text.starts_with('{')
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
