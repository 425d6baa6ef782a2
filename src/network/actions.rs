//! The actions of a network, numbered as they are met.

use std::sync::Arc;

use crate::base::interner::Interner;
use crate::data::Value;

/// Twice the number of a channel with its values, plus one for the co-action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ActionId(u32);

impl ActionId {
    /// The silent action.
    pub const TAU: ActionId = ActionId(0);

    pub(super) fn new(index: usize) -> Self {
        ActionId(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The action that this one shakes hands with. Nothing offers the partner of `tau`.
    #[inline]
    pub fn partner(self) -> ActionId {
        ActionId(self.0 ^ 1)
    }

    /// Whether this is a co-action, such as `'a`.
    pub fn is_co(self) -> bool {
        self.0 % 2 == 1
    }
}

/// What an action and its co-action have in common.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Message {
    pub channel: Arc<str>,
    pub values: Vec<Value>,
}

/// The actions met so far, each with its co-action. `tau` is there from the start.
pub(crate) struct Actions {
    messages: Interner<Message>,
}

impl Actions {
    pub fn new() -> Self {
        let mut actions = Actions {
            messages: Interner::default(),
        };
        let silent = actions.intern("tau".into(), Vec::new());
        debug_assert_eq!(silent, ActionId::TAU);
        actions
    }

    /// The action `channel(values)`. Its co-action is its [partner](ActionId::partner).
    pub fn intern(&mut self, channel: Arc<str>, values: Vec<Value>) -> ActionId {
        ActionId(2 * self.messages.intern(Message { channel, values }))
    }

    /// Every action's index is below this.
    pub fn count(&self) -> usize {
        2 * self.messages.len()
    }

    pub(super) fn message(&self, action: ActionId) -> &Message {
        &self.messages[action.0 / 2]
    }

    /// The action as a label spells it.
    pub fn name(&self, action: ActionId) -> String {
        let Message { channel, values } = self.message(action);
        let mark = if action.is_co() { "'" } else { "" };
        format!("{mark}{}", Value::term(channel, values.clone()))
    }
}
