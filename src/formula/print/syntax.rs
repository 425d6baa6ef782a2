//! The syntaxes that formulas can be printed in.

/// A way to write formulas.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// munu's own
    #[default]
    Hml,
    /// mCRL2's
    Mcf,
    /// munu's own, with the symbols of textbooks
    Unicode,
    /// LaTeX, for mathematics mode
    Latex,
}
