//! The ways in which the languages differ on data.

use crate::data::builtin::Builtin;

/// Whose rules a stretch of data follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// An mCRL2 specification, with all its reserved words.
    Specification,
    /// A `.mcf` formula. It reserves only the words of data, since it may speak of any system's
    /// labels, and it also takes `and`, `or`, `not`, `≤`, `≥` and `≠`.
    Formula,
    /// `.hml` and CCS. As `Formula`, but `/` is `div`, `%` is `mod`, and `*` binds no tighter than
    /// they do. The division of real numbers is `÷`, and there are no comments.
    Native,
}

impl Dialect {
    /// The character that hides the rest of a line.
    pub fn comment(self) -> Option<char> {
        match self {
            Dialect::Specification | Dialect::Formula => Some('%'),
            Dialect::Native => None,
        }
    }

    pub(super) fn spelling(self, operator: Builtin) -> &'static str {
        match (self, operator) {
            (Dialect::Native, Builtin::Divide) => "÷",
            _ => operator.spelling(),
        }
    }

    /// Whether `a ∘ b ∘ c` is `a ∘ (b ∘ c)`. Outside a specification `&&` and `||` group to the
    /// left, which changes no value.
    pub(super) fn groups_right(self, operator: Builtin) -> bool {
        let is_associative = matches!(operator, Builtin::And | Builtin::Or);
        operator.groups_right() && (self == Dialect::Specification || !is_associative)
    }
}
