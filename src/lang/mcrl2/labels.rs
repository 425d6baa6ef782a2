//! The labels of a network's steps, numbered as they are met.

use std::sync::Mutex;

use super::signature::Signatures;
use crate::base::interner::Interner;
use crate::base::locked;
use crate::data::rewrite::{Rewriter, Value};

/// Each label is a tuple that has, for each of its actions, the name, the arity and the arguments.
pub(super) struct Labels(Mutex<Interner<Value>>);

impl Labels {
    pub const TERMINATION: u32 = 0;

    pub fn new() -> Labels {
        let mut labels = Interner::default();
        labels.intern(Value::TRUE);
        Labels(Mutex::new(labels))
    }

    pub fn number(&self, label: Value) -> u32 {
        locked(&self.0).intern(label)
    }

    /// As mCRL2 writes it to a file: the actions sorted as text, with no blanks between them.
    pub fn text(&self, number: u32, signatures: &Signatures, rewriter: &Rewriter) -> String {
        if number == Labels::TERMINATION {
            return signatures.termination();
        }
        let label = locked(&self.0)[number];

        let mut actions = Vec::new();
        let mut items = rewriter.items(label);
        while let [name, arity, rest @ ..] = items {
            let (arguments, later) = rest.split_at(arity.as_index() as usize);
            let arguments: Vec<String> = arguments
                .iter()
                .map(|&value| rewriter.show(value))
                .collect();
            actions.push(applied(
                &signatures.names()[name.as_index() as usize],
                &arguments,
            ));
            items = later;
        }

        if actions.is_empty() {
            return "tau".into();
        }
        actions.sort_unstable();
        actions.join("|")
    }
}

/// `name(a, b)`, or the name alone.
pub(super) fn applied(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() {
        return name.into();
    }
    format!("{name}({})", arguments.join(", "))
}
