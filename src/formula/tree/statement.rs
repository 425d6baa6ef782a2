//! The statements of a file of formulas: definitions, and claims about a model.

use super::duality::Sign;
use super::state::Tree;
use crate::base::Span;

/// One statement of a file of formulas.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub role: Role,
    /// The name that a definition defines, or the one that a claim goes by.
    pub name: Option<String>,
    pub body: Tree,
    pub span: Span,
}

/// What a statement does with its formula.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Role {
    /// `prop Name(P, Q) = F`, with its parameters.
    Macro(Vec<String>),
    /// `X min= F` or `X max= F`. One without a sign, `X = F`, is an abbreviation.
    Equation(Option<Sign>),
    /// Stands for a definition that has a syntax error. No formula may use it.
    Unreadable,
    /// `assert Name: F`, which must hold.
    Assert,
    /// `refute Name: F`, which must not hold.
    Refute,
    /// A formula alone, which must hold.
    Bare,
}

impl Statement {
    /// A statement that has the place of its `body` in the source.
    pub fn new(role: Role, name: Option<&str>, body: Tree) -> Self {
        Statement {
            role,
            name: name.map(Into::into),
            span: body.span(),
            body,
        }
    }

    /// Whether it gives a meaning to its name, rather than stating a property.
    pub fn defines(&self) -> bool {
        matches!(
            self.role,
            Role::Macro(_) | Role::Equation(_) | Role::Unreadable
        )
    }

    pub fn is_equation(&self) -> bool {
        matches!(self.role, Role::Equation(_))
    }
}
