//! Sorts, with their aliases written out. Two are the same sort when they are equal.

use std::sync::Arc;

use crate::data::builtin::{Container, Numbers};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Bool,
    Numbers(Numbers),
    /// A struct, or a sort whose values come from `cons`.
    Declared(SortId),
    Container(Container, Arc<Sort>),
    Function(Arc<[Sort]>, Arc<Sort>),
}

impl Sort {
    pub const POS: Sort = Sort::Numbers(Numbers::Pos);
    pub const NAT: Sort = Sort::Numbers(Numbers::Nat);
    pub const INT: Sort = Sort::Numbers(Numbers::Int);
    pub const REAL: Sort = Sort::Numbers(Numbers::Real);
}

/// A place among the declared sorts of a theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SortId(pub u32);

impl SortId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
