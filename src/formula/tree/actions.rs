//! Sets of actions: which transitions one step of a path may take.

use super::duality::Mode;
use crate::base::deep;
use crate::base::syntax::{Nested, Node, deepest};
use crate::data::{Expression, Variable};

/// A set of actions, which mCRL2 calls an action formula.
pub(crate) type Actions = Node<Selection>;

/// One part of a multi-action: its name and its arguments, as in `out(n + 1)`.
pub(crate) type Term = (String, Vec<Expression>);

/// The outermost operator of a set of actions, with its operands.
#[derive(Debug, PartialEq)]
pub(crate) enum Selection {
    /// `-` or `Act`, and mCRL2's `true`: every action, `tau` among them.
    Every,
    /// `a` or `"G !1"`: the label with this text, unless a macro has such a parameter.
    Label(String),
    /// `out(1)` or `a|b`: the parts of a multi-action, each with its arguments.
    Terms(Vec<Term>),
    /// `-K`, and mCRL2's `!K`: the complement.
    Not(Actions),
    /// The union `K, L` for [`Mode::Any`]; the intersection, mCRL2's `K && L`, for [`Mode::All`].
    Junction(Mode, Vec<Actions>),
    /// Over all values of the variables, the union (`exists`) or the intersection (`forall`).
    Quantified(Mode, Vec<Variable>, Actions),
    /// `val(n < 2)`: every action if the condition holds, and else none.
    Val(Expression),
}

impl Nested for Selection {
    fn below(&self) -> u32 {
        match self {
            Selection::Not(body) | Selection::Quantified(.., body) => body.depth(),
            Selection::Junction(_, parts) => deepest(parts),
            Selection::Every | Selection::Label(_) | Selection::Terms(_) | Selection::Val(_) => 0,
        }
    }
}

impl Selection {
    /// A multi-action. A lone name without arguments is a label.
    pub fn terms(mut terms: Vec<Term>) -> Selection {
        match &terms[..] {
            [(_, arguments)] if arguments.is_empty() => {
                let (name, _) = terms.remove(0);
                Selection::Label(name)
            }
            _ => Selection::Terms(terms),
        }
    }
}

impl Actions {
    /// The one label `name`.
    pub fn label(name: &str) -> Actions {
        Selection::Label(name.into()).into()
    }

    /// These labels.
    pub fn among<'a>(names: impl IntoIterator<Item = &'a str>) -> Actions {
        let mut labels: Vec<Actions> = names.into_iter().map(Actions::label).collect();
        if labels.len() == 1 {
            labels.remove(0)
        } else {
            Selection::Junction(Mode::Any, labels).into()
        }
    }

    /// Every action but these labels.
    pub fn except<'a>(names: impl IntoIterator<Item = &'a str>) -> Actions {
        let mut names = names.into_iter().peekable();
        if names.peek().is_none() {
            Selection::Every.into()
        } else {
            Selection::Not(Actions::among(names)).into()
        }
    }

    /// Whether it is the word `nil` alone, which older versions of mCRL2 read as the empty path.
    pub fn is_nil(&self) -> bool {
        matches!(self.kind(), Selection::Label(name) if name == "nil")
    }

    /// Whether it has a quantifier or a `val`.
    pub(super) fn has_data(&self) -> bool {
        deep(|| match self.kind() {
            Selection::Quantified(..) | Selection::Val(_) => true,
            Selection::Not(body) => body.has_data(),
            Selection::Junction(_, parts) => parts.iter().any(Actions::has_data),
            Selection::Every | Selection::Label(_) | Selection::Terms(_) => false,
        })
    }
}
