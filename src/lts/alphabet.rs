//! What a formula can name in a model.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::label;
use super::label_table::Labels;
use crate::base::Diagnostic;
use crate::data::typed::Theory;

/// A model's named constants, each with its value as a label spells it.
pub(crate) type Constants = Arc<BTreeMap<String, String>>;

/// The channels and propositions that the unexplored part of a model may have.
#[derive(Clone)]
pub(crate) enum Vocabulary {
    Only(Arc<[String]>),
    /// The model is a program that says nothing in advance.
    Any,
}

/// The actions, propositions and constants of a model, without its states.
#[derive(Clone, Default)]
pub(crate) struct Alphabet {
    pub labels: Labels,
    /// A formula's propositions are numbered by their places here.
    pub propositions: Vec<String>,
    pub constants: Constants,
    /// The declarations of data and actions, if the model's language has them.
    pub theory: Option<Arc<Theory>>,
    /// Set when only a part of the model is explored.
    pub unexplored: Option<Vocabulary>,
    /// What to say if a formula is weak: the model seems to call its internal action `"i"`.
    pub visible_i_warning: Option<Diagnostic>,
}

impl Alphabet {
    /// Whether the unexplored part may have this action or proposition.
    pub fn may_yet_have(&self, name: &str) -> bool {
        match &self.unexplored {
            None => false,
            Some(Vocabulary::Any) => true,
            Some(Vocabulary::Only(names)) => {
                names.iter().any(|known| label::share_channel(known, name))
            }
        }
    }
}
