//! A formula as one tree that mCRL2 can read: no macros, no equations, no weak modalities.
//!
//! Equations become nested fixpoints by Bekić's principle: inside the binder of an equation, only
//! the earlier equations stay bound. The result can be exponentially larger, hence the limit.
//!
//! A macro's argument ends up under the binders of the macro's body, so nothing may be captured.
//! Every fixpoint gets a fresh variable. A data variable is renamed if another binder around it has
//! its name, or if that name is also a constant somewhere in the formula.
//!
//! `state` writes out state formulas, `modality` paths and actions, and `data` expressions.

mod data;
mod mcf_names;
mod modality;
mod scope;
mod state;
mod target;

pub(super) use state::expand;
pub(super) use target::Target;
