//! From a formula to a [`System`](super::system::System): negations pushed inwards, macros applied,
//! paths and quantifiers unfolded.
//!
//! A macro's argument is translated in the scope where it was written, so nothing is captured, and
//! once for each polarity, so nothing is copied. The *polarity* is the flag `positive` that goes
//! with a subformula: where it is false, the node stands for the negation.
//!
//! Certificates name nodes by the numbers given here, so the order in which nodes are made is part
//! of their format.
//!
//! Start at `route` and `translate`, and then `formulas`, which has one case for each operator. It
//! is the only file that recurses over state formulas; each of the others does one step for it.
//!
//! | Subject | Files |
//! |---|---|
//! | The state of a pass | `lowering`, `builder`, `scope` |
//! | Modalities | `paths`, `actions`, `naming`, `premises` |
//! | Names | `binders`, `equations`, `macros`, `propositions`, `mentions`, `hints` |
//! | CTL and LTL | `temporal`, `normal_form`, `product`, `streett` |
//! | Data without types | `sites`, `evaluation`, `label_values` |
//! | Data with types | `typed`, `quantifiers`, `instances`, `waiting`, `doubts` |
//! | Only the instances that the model can reach | `guided`, `deferred`, `plays` |
//!
//! `twin` holds the plain twin, which interprets a formula's tree by the definitions.

mod actions;
mod binders;
mod builder;
mod deferred;
mod doubts;
mod equations;
mod evaluation;
mod formulas;
mod guided;
mod hints;
mod instances;
mod label_values;
mod lowering;
mod macros;
mod mentions;
mod naming;
mod normal_form;
mod paths;
mod plays;
mod premises;
mod product;
mod propositions;
mod quantifiers;
mod route;
mod scope;
mod sites;
mod streett;
mod temporal;
mod translate;
mod typed;
mod waiting;

pub(super) use route::translate;
pub(crate) use route::{Translation, lower};
pub(super) use sites::DataMode;
pub(super) use temporal::ctl_operator;

#[cfg(test)]
mod twin;
