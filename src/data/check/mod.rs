//! The type checker of data: from declarations to a theory, and from expressions to terms.
//!
//! An expression is checked in two passes. `read` goes up from the leaves and lists the sorts that
//! each part can have. `elaborate` goes down from the sort that is wanted and chooses among them.
//! Neither visits a part twice, so overloading costs a polynomial in the number of overloads for
//! each part, however deep it lies.
//!
//! What mCRL2 refuses is accepted where its meaning is plain: a variable or a map that is named
//! like another function, a repeated declaration, a constant of two structs, a `List(Nat)` for a
//! `List(Int)`.

mod declare;
mod draft;
mod elaborate;
mod equations;
mod frame;
mod functions;
mod local_sorts;
mod messages;
mod operators;
mod overloads;
mod read;
mod scope;
mod settings;
mod shape;
mod sort_declarations;
mod sorts;
mod structs;
#[cfg(test)]
mod tests;

pub(crate) use declare::{declare, declare_structs};
pub(crate) use local_sorts::LocalSorts;
pub(crate) use scope::Scope;
pub(crate) use settings::settable_constants;
pub(crate) use shape::overlap;
