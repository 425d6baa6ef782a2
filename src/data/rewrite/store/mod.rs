//! Values, and the store that gives equal ones the same handle.

mod head;
mod nodes;
mod table;
mod value;
mod values;

pub(super) use head::{DeclarationId, DefinitionId, Head};
pub(crate) use value::Value;
pub(super) use values::{BOUND_VARIABLES, FRESH_VARIABLES, Store, fraction_order};
