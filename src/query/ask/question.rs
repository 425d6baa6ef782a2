//! Whatever can be asked.

use super::answer::Answer;
use super::characterize::Characterize;
use super::check::Check;
use super::classes::FindClasses;
use super::compare::Compare;
use super::convert::{Convert, Reduce};
use super::models::{OneModel, TwoModels};
use super::pairs::{CheckPairs, FindPairs};
use super::session::Session;
use super::traces::{Accepts, Traces};
use super::verify::Verify;
use super::{info, spectrum};
use crate::base::Result;

pub(crate) enum Query {
    Check(Check),
    Compare(Compare),
    Spectrum(TwoModels),
    Characterize(Characterize),
    Convert(Convert),
    Reduce(Reduce),
    Info(OneModel),
    Traces(Traces),
    Accepts(Accepts),
    FindClasses(FindClasses),
    FindPairs(FindPairs),
    CheckPairs(CheckPairs),
    Verify(Verify),
}

/// What one command line asks.
pub(crate) struct Request {
    pub query: Query,
    /// Whether a warning counts as bad input.
    pub strict: bool,
}

impl Query {
    /// It writes no file: the answer holds what is to be written.
    pub fn ask(&self, session: &Session) -> Result<Answer> {
        Ok(match self {
            Query::Check(check) => Answer::Check(Box::new(check.ask(session)?)),
            Query::Compare(compare) => Answer::Compare(compare.ask(session)?),
            Query::Spectrum(models) => Answer::Spectrum(spectrum::ask(models, session)?),
            Query::Characterize(characterize) => Answer::Characterize(characterize.ask(session)?),
            Query::Convert(convert) => Answer::Convert(convert.ask(session)?),
            Query::Reduce(reduce) => Answer::Convert(reduce.ask(session)?),
            Query::Info(model) => Answer::Info(info::ask(model, session)?),
            Query::Traces(traces) => Answer::Traces(traces.ask(session)?),
            Query::Accepts(accepts) => Answer::Accepts(accepts.ask(session)?),
            Query::FindClasses(find) => Answer::FindClasses(find.ask(session)?),
            Query::FindPairs(find) => Answer::FindPairs(find.ask(session)?),
            Query::CheckPairs(check) => Answer::CheckPairs(check.ask(session)?),
            Query::Verify(verify) => Answer::Verify(verify.ask(session)?),
        })
    }
}
