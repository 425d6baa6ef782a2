//! The syntax that a formula is written out for, and the refusal of what it cannot say.

use std::fmt::Display;

use super::mcf_names;
use crate::base::{Error, Result};
use crate::data::syntax::SortExpression;

/// The syntax that the result will be printed in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Target {
    /// Names that mCRL2 would not read are refused.
    Mcf,
    /// Any name will do.
    Hml,
}

/// What a name is the name of. mCRL2 has other rules for each.
#[derive(Clone, Copy)]
pub(super) enum Usage {
    Value,
    /// One part of a multi-action, without its arguments.
    Action,
    /// A whole multi-action.
    Label,
}

impl Target {
    /// Refuses a name that is bound for mCRL2, unless that reads it.
    pub(super) fn admit(self, usage: Usage, name: &str) -> Result<()> {
        if self == Target::Hml {
            return Ok(());
        }

        let (is_readable, noun) = match usage {
            Usage::Value => (mcf_names::is_name(name), "value"),
            Usage::Action => (mcf_names::is_name(name), "action"),
            Usage::Label => (mcf_names::is_label(name), "action"),
        };
        if !is_readable {
            return Err(unsayable(format_args!("the {noun} `{name}`")));
        }
        Ok(())
    }

    /// As [`Target::admit`], for the names in a sort.
    pub(super) fn admit_sort(self, sort: &SortExpression) -> Result<()> {
        if self == Target::Mcf && !mcf_names::is_sort(sort) {
            return Err(unsayable(format_args!("the sort `{sort}`")));
        }
        Ok(())
    }
}

pub(super) fn unsayable(what: impl Display) -> Error {
    Error::input(format!("mCRL2's syntax cannot say {what}"))
}
