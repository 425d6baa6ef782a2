//! Whatever a question yields.

use super::batch::{ProjectResult, SuiteResult};
use super::characterize::Characteristic;
use super::check::Results;
use super::classes::Classes;
use super::compare::Compared;
use super::convert::Converted;
use super::info::Info;
use super::pairs::{CheckedPairs, Greatest};
use super::spectrum::Spectrum;
use super::status::Status;
use super::traces::{Acceptance, TraceList};
use crate::base::Error;
use crate::query::verification::Verification;

/// `print` turns it into text, JSON and files.
pub(crate) enum Answer {
    Check(Box<Results>),
    Compare(Compared),
    Spectrum(Spectrum),
    Characterize(Characteristic),
    Convert(Converted),
    Info(Info),
    Traces(TraceList),
    Accepts(Acceptance),
    FindClasses(Classes),
    FindPairs(Greatest),
    CheckPairs(CheckedPairs),
    Verify(Verification),
    Suites(Vec<SuiteResult>),
    Project(Vec<ProjectResult>),
}

impl Answer {
    pub fn status(&self) -> Status {
        match self {
            Answer::Check(results) => results.status(),
            Answer::Compare(compared) => Status::of(compared.comparison.holds()),
            Answer::Accepts(acceptance) => Status::of(acceptance.stuck_at.is_none()),
            Answer::CheckPairs(checked) => Status::of(checked.fault.is_none()),
            Answer::Verify(verification) => Status::of(verification.flaw.is_none()),
            Answer::Suites(suites) => {
                let cases = suites.iter().flat_map(|suite| &suite.cases);
                cases.map(|case| case.status).max().unwrap_or(Status::Yes)
            }
            Answer::Project(results) => results
                .iter()
                .map(ProjectResult::status)
                .max()
                .unwrap_or(Status::Yes),
            Answer::Spectrum(_)
            | Answer::Characterize(_)
            | Answer::Convert(_)
            | Answer::Info(_)
            | Answer::Traces(_)
            | Answer::FindClasses(_)
            | Answer::FindPairs(_) => Status::Yes,
        }
    }

    /// What kept some properties from their verdicts.
    pub fn errors(&self) -> &[Error] {
        match self {
            Answer::Check(results) => &results.errors,
            _ => &[],
        }
    }
}
