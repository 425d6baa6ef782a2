//! What a node is. Every value is a head over a sequence of items.

use super::value::{DEFERRED, LOOSE, OPEN, Value};
use crate::data::builtin::Builtin;
use crate::data::typed::{Binding, FunctionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// Of [`Value::NONE`].
    None,
    Bool(bool),
    /// A small integer, which has no node.
    Small,
    /// Any other number, by its place among the store's numbers.
    Number(u32),
    /// A struct's constructor over its arguments.
    Struct(FunctionId),
    /// A constructor declared with `cons`.
    Constructed(FunctionId),
    EmptyList,
    /// An element and the rest. It holds the length, or 0 if the list ends in a residual term.
    Cons(u32),
    /// Elements that are known to differ, in ascending order. An open set has only one.
    Set,
    /// As `Set`, with a positive count after each element.
    Bag,
    Tuple,
    /// A closed function, then keys that are known to differ, in ascending order. After each key
    /// comes a value other than the function's own.
    Updated,
    /// The set on which its one item, a function, is true.
    SetOf,
    /// The bag whose counts its one item, a function, gives.
    BagOf,
    /// Variables, and last a body that is evaluated as far as it goes.
    Binder {
        binding: Binding,
        open: bool,
        deferred: bool,
    },

    // The rest are residual terms.
    /// It holds the id. Its one item is the index of its declaration.
    Variable(u32),
    Builtin(Builtin),
    /// A declared function with the arguments that it has been given so far.
    Call(DefinitionId),
    /// A recursive call under an undecided condition, which has not been tried.
    Deferred(DefinitionId),
    /// A function value, then arguments.
    Apply,
    /// A function, a key and a value.
    Write,
    /// `{element: count}`.
    Entry,
    /// The complement of a set, with a variable for its elements.
    Complement(DeclarationId),
}

impl Head {
    /// The flags in the handle of a node.
    #[inline]
    pub(super) fn flags(self, items: &[Value]) -> u32 {
        let own = match self {
            Head::Bool(_) | Head::Small | Head::Number(_) | Head::Struct(_) => 0,
            Head::EmptyList | Head::Cons(_) | Head::Set | Head::Bag | Head::Tuple => 0,
            Head::Variable(_) => LOOSE | OPEN,
            Head::Deferred(_) => LOOSE | DEFERRED,
            Head::Binder { open, deferred, .. } => {
                return LOOSE | (u32::from(open) * OPEN) | (u32::from(deferred) * DEFERRED);
            }
            _ => LOOSE,
        };
        items.iter().fold(own, |flags, item| flags | item.flags())
    }

    /// Whether it stands for a value that is not known, not even at the top.
    #[inline]
    pub fn is_residual(self) -> bool {
        match self {
            Head::Binder { binding, .. } => binding != Binding::Lambda,
            Head::Variable(_) | Head::Builtin(_) | Head::Call(_) | Head::Deferred(_) => true,
            Head::Apply | Head::Write | Head::Entry | Head::Complement(_) | Head::None => true,
            _ => false,
        }
    }

    /// The head without a list's length, as a pattern names it.
    #[inline]
    pub fn in_patterns(self) -> Head {
        match self {
            Head::Cons(_) => Head::Cons(0),
            _ => self,
        }
    }
}

/// A place among a program's definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DefinitionId(pub u32);

impl DefinitionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The definition of the same function with one more list of arguments.
    pub fn applied(self) -> DefinitionId {
        DefinitionId(self.0 + 1)
    }
}

/// A variable's name and sort, interned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DeclarationId(pub u32);
