//! The model's actions and propositions, read as values once a formula with data needs them.

use std::cell::OnceCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::data::Value;
use crate::lts::{Alphabet, label};

/// The two kinds of names that a model has.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    Actions,
    Propositions,
}

/// The place of one argument in an action or a proposition.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    /// The name of the action or the proposition.
    pub of: &'a str,
    pub arity: usize,
    pub index: usize,
}

/// The values that a model spells.
pub(super) struct LabelValues<'a> {
    alphabet: &'a Alphabet,
    /// Each part of each multi-action.
    actions: OnceCell<Vec<Value>>,
    propositions: OnceCell<Vec<Value>>,
    /// Every name in those.
    names: OnceCell<FxHashSet<Arc<str>>>,
}

impl<'a> LabelValues<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        LabelValues {
            alphabet,
            actions: OnceCell::new(),
            propositions: OnceCell::new(),
            names: OnceCell::new(),
        }
    }

    /// The model's actions, or its propositions.
    pub fn of(&self, namespace: Namespace) -> &[Value] {
        match namespace {
            Namespace::Actions => self.actions.get_or_init(|| {
                let labels = &self.alphabet.labels;
                let parts = labels.ids().flat_map(|id| label::parts(labels.name(id)));
                parts.map(Value::spelt).collect()
            }),
            Namespace::Propositions => self.propositions.get_or_init(|| {
                let names = self.alphabet.propositions.iter();
                names.map(|name| Value::spelt(name)).collect()
            }),
        }
    }

    fn all(&self) -> impl Iterator<Item = &Value> {
        let actions = self.of(Namespace::Actions);
        actions.iter().chain(self.of(Namespace::Propositions))
    }

    /// The value of the model's constant `name`.
    pub fn constant(&self, name: &str) -> Option<Value> {
        let spelling = self.alphabet.constants.get(name)?;
        Some(Value::spelt(spelling))
    }

    /// Whether an action or a proposition has this name anywhere in it.
    pub fn has_name(&self, name: &str) -> bool {
        let names = self.names.get_or_init(|| {
            let mut names = FxHashSet::default();
            for value in self.all() {
                value.collect_names(&mut names);
            }
            names
        });
        names.contains(name)
    }

    /// Whether a name that is neither declared nor in any label may be taken, in `slot`, to match
    /// nothing.
    ///
    /// That is so whatever it means, if the model has no such action. Otherwise a name with
    /// `operands` may be a function, and a constant that stands where the labels have numbers or
    /// truth values must be one.
    pub fn may_match_nothing(&self, slot: Slot, operands: usize) -> bool {
        let mut rivals = Vec::new();
        for value in self.all() {
            if let Value::Term(name, arguments) = value
                && **name == *slot.of
                && arguments.len() == slot.arity
            {
                rivals.push(&arguments[slot.index]);
            }
        }
        if rivals.is_empty() {
            return true;
        }

        let may_be_constructors = self.alphabet.unexplored.is_some()
            || rivals.iter().any(|rival| matches!(rival, Value::Term(..)));
        operands == 0 && may_be_constructors
    }
}
