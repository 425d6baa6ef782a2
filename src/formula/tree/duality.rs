//! The operators of the logic come in dual pairs, which a negation swaps. These pick one of a pair.

/// Whether an operator asks for some case or for every case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    /// Existential: `or`, a diamond `<a>`, `exists`, CTL's `E`.
    Any,
    /// Universal: `and`, a box `[a]`, `forall`, CTL's `A`.
    All,
}

impl Mode {
    pub fn dual(self) -> Mode {
        match self {
            Mode::Any => Mode::All,
            Mode::All => Mode::Any,
        }
    }

    /// Itself, or under a negation its dual.
    pub fn under(self, positive: bool) -> Mode {
        if positive { self } else { self.dual() }
    }
}

/// Which solution of `X = F(X)` is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sign {
    /// `mu` and `min=`: the variable may be unfolded only finitely often.
    Least,
    /// `nu` and `max=`: the variable may be unfolded for ever.
    Greatest,
}

impl Sign {
    fn dual(self) -> Sign {
        match self {
            Sign::Least => Sign::Greatest,
            Sign::Greatest => Sign::Least,
        }
    }

    /// Itself, or under a negation its dual.
    pub fn under(self, positive: bool) -> Sign {
        if positive { self } else { self.dual() }
    }
}
