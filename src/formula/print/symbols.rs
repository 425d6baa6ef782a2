//! How each syntax spells each operator, with the blanks that go around it.

use super::syntax::Syntax;
use crate::formula::tree::{Mode, Sign};

/// An operator or a mark, in every syntax.
#[derive(Clone, Copy)]
pub(crate) struct Symbol {
    hml: &'static str,
    mcf: &'static str,
    unicode: &'static str,
    latex: &'static str,
}

impl Symbol {
    pub fn spelt(self, syntax: Syntax) -> &'static str {
        match syntax {
            Syntax::Hml => self.hml,
            Syntax::Mcf => self.mcf,
            Syntax::Unicode => self.unicode,
            Syntax::Latex => self.latex,
        }
    }
}

const fn symbol(
    hml: &'static str,
    mcf: &'static str,
    unicode: &'static str,
    latex: &'static str,
) -> Symbol {
    Symbol {
        hml,
        mcf,
        unicode,
        latex,
    }
}

/// A symbol that only LaTeX spells in a way of its own.
const fn plain(text: &'static str, latex: &'static str) -> Symbol {
    symbol(text, text, text, latex)
}

// State formulas.
pub(super) const TRUE: Symbol = symbol("tt", "true", "tt", r"\mathit{tt}");
pub(super) const FALSE: Symbol = symbol("ff", "false", "ff", r"\mathit{ff}");
pub(super) const NOT: Symbol = symbol("not ", "!", "¬", r"\neg ");
pub(super) const IMPLIES: Symbol = symbol(" => ", " => ", " ⇒ ", r" \Rightarrow ");
pub(super) const IFF: Symbol = symbol(" <=> ", " <=> ", " ⇔ ", r" \Leftrightarrow ");
pub(super) const BINDER_DOT: Symbol = plain(". ", r".\, ");
pub(super) const CTL: Symbol = plain("ctl ", "");
pub(super) const LTL: Symbol = plain("ltl ", "");
pub(super) const TEMPORAL_GAP: Symbol = plain(" ", r"\,");

// Modalities. mCRL2 has no weak ones, so it gets the brackets of the strong ones.
pub(super) const DIAMOND_OPEN: Symbol = symbol("<", "<", "⟨", r"\langle ");
pub(super) const DIAMOND_CLOSE: Symbol = symbol(">", ">", "⟩", r"\rangle ");
pub(super) const BOX_OPEN: Symbol = plain("[", "[");
pub(super) const BOX_CLOSE: Symbol = plain("]", "]");
pub(super) const WEAK_DIAMOND_OPEN: Symbol = symbol("<<", "<", "⟪", r"\langle\!\langle ");
pub(super) const WEAK_DIAMOND_CLOSE: Symbol = symbol(">>", ">", "⟫", r"\rangle\!\rangle ");
pub(super) const WEAK_BOX_OPEN: Symbol = symbol("[[", "[", "⟦", r"[\![");
pub(super) const WEAK_BOX_CLOSE: Symbol = symbol("]]", "]", "⟧", r"]\!]");

// Paths and actions.
pub(super) const STAR: Symbol = plain("*", "^{*}");
pub(super) const PLUS: Symbol = plain("+", "^{+}");
pub(super) const TAU: Symbol = symbol("tau", "tau", "τ", r"\tau ");
pub(super) const BRACE_OPEN: Symbol = plain("{", r"\{");
pub(super) const BRACE_CLOSE: Symbol = plain("}", r"\}");

// Files.
pub(super) const STATEMENT_END: Symbol = plain(";", r" \\");
#[cfg(any(test, feature = "cli"))]
pub(crate) const COMMENT: Symbol = symbol("#", "%", "#", "%");

impl Syntax {
    /// `or` or `and`, with a blank on each side.
    pub(crate) fn connective(self, mode: Mode) -> &'static str {
        let connective = match mode {
            Mode::Any => symbol(" or ", " || ", " ∨ ", r" \lor "),
            Mode::All => symbol(" and ", " && ", " ∧ ", r" \land "),
        };
        connective.spelt(self)
    }
}

pub(super) fn quantifier(mode: Mode) -> Symbol {
    match mode {
        Mode::Any => symbol("exists ", "exists ", "∃", r"\exists "),
        Mode::All => symbol("forall ", "forall ", "∀", r"\forall "),
    }
}

pub(super) fn fixpoint(sign: Sign) -> Symbol {
    match sign {
        Sign::Least => symbol("mu ", "mu ", "μ", r"\mu "),
        Sign::Greatest => symbol("nu ", "nu ", "ν", r"\nu "),
    }
}

/// What stands between the sides of an equation, or without a sign of an abbreviation.
pub(super) fn equals(sign: Option<Sign>) -> Symbol {
    match sign {
        None => plain(" = ", " = "),
        Some(Sign::Least) => plain(" min= ", r" \stackrel{\min}{=} "),
        Some(Sign::Greatest) => plain(" max= ", r" \stackrel{\max}{=} "),
    }
}
