//! The result of a comparison: what witnesses a yes, or a checked formula for a no.

use super::trail::Trail;
use super::words::Narration;
use crate::formula::Formula;
use crate::relation::Side;

/// Whether two systems are related, and why.
#[derive(Clone, Debug)]
pub struct Judgement {
    /// For a yes, the size of its witness in words.
    pub(crate) outcome: Result<String, Distinction>,
}

impl Judgement {
    /// Whether the systems are related.
    pub fn holds(&self) -> bool {
        self.outcome.is_ok()
    }

    /// Puts the brief form in the place of the usual one, if there is one.
    #[cfg(feature = "cli")]
    pub(crate) fn shorten(&mut self) {
        if let Err(distinction) = &mut self.outcome
            && let Some(brief) = distinction.brief.take()
        {
            *distinction = *brief;
        }
    }

    /// The reason, when they are not.
    pub fn distinction(&self) -> Option<&Distinction> {
        self.outcome.as_ref().err()
    }
}

/// Why two systems are not related.
#[derive(Clone, Debug)]
pub struct Distinction {
    pub(crate) formula: Formula,
    /// The same to be shown, with no more quotes than it needs.
    pub(crate) readable: Formula,
    /// Its modalities and propositions, as if no part had a name.
    pub(crate) size: u32,
    /// The most modalities within each other. `None` if it has a fixpoint or a repetition.
    pub(crate) depth: Option<u32>,
    pub(crate) holds_in: Side,
    pub(crate) words: Narration,
    /// The actions of the counterexample, for a relation that compares traces or failures.
    pub(crate) trace: Option<Vec<String>>,
    /// If the formula is `<-*>F`: a shortest run to a state that satisfies `F`.
    pub(crate) trail: Option<Box<Trail>>,
    /// A shorter formula of that form, if one was found.
    pub(crate) brief: Option<Box<Distinction>>,
}

impl Distinction {
    /// A formula that has been checked to hold on one side and to fail on the other.
    ///
    /// The relation preserves it, except that it tells a deadlock from a divergence even where
    /// [`Relation::WeakMaximalTrace`] or [`Relation::FailuresDivergences`] lets one stand for the
    /// other.
    ///
    /// [`Relation::WeakMaximalTrace`]: crate::Relation::WeakMaximalTrace
    /// [`Relation::FailuresDivergences`]: crate::Relation::FailuresDivergences
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// What a reader is shown first: the brief form, if this one is long.
    pub(crate) fn foremost(&self) -> &Distinction {
        const LONGEST_READ: u32 = 12;
        match &self.brief {
            Some(brief) if self.size > LONGEST_READ => brief,
            _ => self,
        }
    }

    /// The side that satisfies the formula.
    pub fn holds_in(&self) -> Side {
        self.holds_in
    }
}
