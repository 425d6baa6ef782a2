//! Whether two models are related, as a program sees it.

use std::fmt;

use crate::base::limits::Budget;
use crate::base::{Diagnostic, Result};
use crate::explain::Distinction;
use crate::formula::Syntax;
use crate::print::{self, layout::Palette};
use crate::query::{self, Criterion, Space, plan};

/// Whether two systems are related, and why. It displays as the command's report.
#[derive(Clone, Debug)]
pub struct Comparison {
    found: query::Comparison,
    warnings: Vec<Diagnostic>,
}

impl Comparison {
    pub(super) fn decide(
        criterion: Criterion,
        mut models: [&mut impl Space; 2],
        budget: &Budget,
    ) -> Result<Self> {
        let mut warnings = Vec::new();
        let found = plan::compare(criterion, &mut models, budget, &mut warnings)?;
        Ok(Comparison { found, warnings })
    }

    /// Whether the systems are related.
    pub fn holds(&self) -> bool {
        self.found.holds()
    }

    /// The reason, when they are not. For timed bisimilarity the reason is a play and no formula,
    /// and is only displayed.
    pub fn distinction(&self) -> Option<&Distinction> {
        self.found.distinction()
    }

    /// That an action is internal in only one of them, and the like.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// For a `#[test]`.
    ///
    /// # Panics
    /// With the reason, if the systems are not related.
    #[track_caller]
    pub fn assert_holds(&self) {
        assert!(self.holds(), "{self}");
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(print::comparison::text(&self.found, Syntax::Hml, Palette::Plain).trim_end())
    }
}
