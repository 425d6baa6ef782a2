//! Proofs that can be stored, and checked by whoever has the models.

use std::fmt;
use std::str::FromStr;

use super::model::Model;
use super::options::LoadOptions;
use super::properties::Properties;
use crate::base::{Error, Result, Source};
use crate::certificate;
use crate::lang::ModelOptions;
use crate::print::{self, layout::Palette};
use crate::query::verification::{self, Case};
use crate::query::{Criterion, Planner, Space, Wishes, plan};

/// A proof of verdicts, be they yes or no. It displays as, and parses from, the text of the
/// command's certificate files.
///
/// ```
/// use munu::{Certificate, LoadOptions, Model, Properties};
///
/// let mut clock = Model::from_text("clock.ccs", "C = tick.C;", &LoadOptions::default())?;
/// let properties = Properties::default().text("live.hml", "Inv(<tick>tt)")?;
/// let stored = Certificate::of_properties(&mut clock, &properties)?.to_string();
///
/// let certificate: Certificate = stored.parse()?;
/// let mut stopped = Model::from_text("clock.ccs", "C = tick.0;", &certificate.options())?;
/// assert!(certificate.verify(&mut [&mut clock])?.holds());
/// assert!(!certificate.verify(&mut [&mut stopped])?.holds());
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone)]
pub struct Certificate(certificate::Certificate);

impl Certificate {
    /// Decides each property, and proves its verdict.
    ///
    /// # Errors
    /// As [`Model::check_all`].
    pub fn of_properties(model: &mut Model, properties: &Properties) -> Result<Certificate> {
        let specification = properties.specification()?;
        let budget = model.open.budget.clone();
        let wishes = Wishes {
            proof: true,
            ..Wishes::default()
        };

        let mut planner = Planner::new(&specification.translation, wishes, &budget);
        for property in &specification.properties {
            planner.check(property, &mut model.open)?;
        }
        let claim = specification.claim(planner.proofs);
        Ok(Certificate(certificate::Certificate::new(
            &model.open.options,
            claim,
        )))
    }

    /// Compares two models, and proves the verdict.
    ///
    /// # Errors
    /// As [`Model::compare`]; if the two were read with different options; or if the verdict has
    /// no proof, as timed relations and a yes for traces or failures have not.
    pub fn of_comparison(
        left: &mut Model,
        right: &mut Model,
        by: impl Into<Criterion>,
    ) -> Result<Certificate> {
        let options = shared_options(left, right)?;
        let budget = left.open.budget.clone();

        let mut models = [&mut left.open, &mut right.open];
        let (_, claim) = plan::compare_and_prove(by.into(), &mut models, &budget, &mut Vec::new())?;
        Ok(Certificate(certificate::Certificate::new(&options, claim?)))
    }

    /// The options that its models were read with.
    pub fn options(&self) -> LoadOptions {
        let mut options = LoadOptions::default();
        options.model = self.0.options.clone();
        options
    }

    /// Checks the proof against one model, or the two that were compared. It calls no solver.
    ///
    /// A certificate may come from anyone: display the result to see what was proved.
    ///
    /// # Errors
    /// If the claim is about another number of models or cannot be read, if two models were read
    /// with different options, or as [`Model::lts`].
    pub fn verify(&self, models: &mut [&mut Model]) -> Result<Verification> {
        if !(1..=2).contains(&models.len()) {
            return Err(Error::input("a certificate is about one model or two"));
        }

        match (Case::read(self.0.claim.clone(), models.len())?, models) {
            (Case::Properties(case), [model]) => Ok(Verification(case.verify(&mut model.open)?)),
            (Case::Relation(case), [left, right]) => {
                let options = shared_options(left, right)?;
                let systems = [left.open.whole()?, right.open.whole()?];
                let remarks = [
                    left.open.facts.remark.as_ref(),
                    right.open.facts.remark.as_ref(),
                ];
                Ok(Verification(case.verify(&systems, remarks, &options)))
            }
            _ => Err(Error::bug("a claim was read for another number of models")),
        }
    }
}

/// A certificate records one way of reading for both models. Their limits are no part of it.
fn shared_options(left: &Model, right: &Model) -> Result<ModelOptions> {
    let [ours, theirs] = [left, right].map(|model| ModelOptions {
        max_states: None,
        ..model.open.options.clone()
    });
    if ours != theirs {
        return Err(Error::input(
            "a certificate needs both models to be read with the same options",
        ));
    }
    Ok(ours)
}

impl FromStr for Certificate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Certificate> {
        let source = Source::new("<certificate>", text.trim_start_matches('\u{feff}'));
        certificate::Certificate::parse(&source).map(Certificate)
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&serde_json::to_string(&self.0).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Certificate").finish_non_exhaustive()
    }
}

/// What a certificate was found to prove. It displays as the command's report: the claims, all
/// that they rest on, and the first faulty step if there is one.
#[derive(Clone, Debug)]
pub struct Verification(verification::Verification);

impl Verification {
    /// Whether the proof is sound. What it proves may be that a property fails.
    pub fn holds(&self) -> bool {
        self.0.flaw.is_none()
    }
}

impl fmt::Display for Verification {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(print::verification::text(&self.0, Palette::Plain).trim_end())
    }
}
