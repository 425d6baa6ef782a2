//! Are two models related? If not, why?

use super::models::TwoModels;
use super::session::Session;
use crate::base::Result;
use crate::certificate::Certificate;
use crate::formula::Syntax;
use crate::lang::Remark;
use crate::query::{
    Comparison, Criterion, Finding, NamedRelation, TimedRelation, compare_up_to, plan,
};

#[derive(Clone)]
pub(crate) struct Compare {
    pub models: TwoModels,
    pub by: NamedRelation,
    /// The rounds to ask about, unless it is all.
    pub depth: Option<u32>,
    /// Whether the formula is to say only where the models differ, if that is shorter.
    pub brief: bool,
    /// How to write the distinguishing formula.
    pub syntax: Syntax,
    /// Where the certificate is to go.
    pub certificate: Option<String>,
}

pub(crate) struct Compared {
    pub comparison: Comparison,
    /// The distinguishing formula, in the syntax asked for if that can say it.
    pub formula: Option<String>,
    /// The syntax that was asked for.
    pub syntax: Syntax,
    pub remarks: [Option<Remark>; 2],
    /// With its destination.
    pub certificate: Option<(String, Certificate)>,
}

impl Compared {
    /// With the formula in munu's own syntax, and nothing else.
    pub fn plain(comparison: Comparison) -> Compared {
        Compared {
            formula: comparison
                .distinction()
                .map(|found| found.formula.to_string()),
            syntax: Syntax::Hml,
            comparison,
            remarks: [None, None],
            certificate: None,
        }
    }
}

impl Compare {
    pub fn ask(&self, session: &Session) -> Result<Compared> {
        let outputs: Vec<&str> = self.certificate.iter().map(String::as_str).collect();
        session.spare(&[&self.models.left, &self.models.right], &outputs)?;

        let criterion = self.criterion(session)?;
        let (mut comparison, certificate) = match (&self.certificate, self.depth) {
            (Some(name), _) => self.prove(criterion, name, session)?,
            (None, Some(depth)) => (self.decide_up_to(depth, criterion, session)?, None),
            (None, None) => (decide(criterion, &self.models, session)?, None),
        };

        if self.brief
            && let Finding::Systems(judgement) = &mut comparison.finding
        {
            judgement.shorten();
        }

        Ok(Compared {
            formula: self.spell(&comparison, session),
            syntax: self.syntax,
            comparison,
            remarks: self.models.remarks(session)?,
            certificate,
        })
    }

    /// The one that is named, or else the finest bisimilarity that the models have.
    fn criterion(&self, session: &Session) -> Result<Criterion> {
        if let Some(named) = self.by.criterion()? {
            return Ok(named);
        }
        if self.models.are_timed(session)? {
            return Ok(TimedRelation::TimedBisim.into());
        }
        Ok(Criterion::of(self.by.question()?))
    }

    fn decide_up_to(
        &self,
        depth: u32,
        criterion: Criterion,
        session: &Session,
    ) -> Result<Comparison> {
        let budget = session.budget(&self.models.options);
        let mut operands = self.models.operands(session);
        session
            .warning(|warnings| compare_up_to(depth, criterion, &mut operands, &budget, warnings))
    }

    fn prove(
        &self,
        criterion: Criterion,
        destination: &str,
        session: &Session,
    ) -> Result<(Comparison, Option<(String, Certificate)>)> {
        let options = &self.models.options;
        let mut operands = self.models.operands(session);
        let (comparison, claim) = session.warning(|warnings| {
            plan::compare_and_prove(criterion, &mut operands, &session.budget(options), warnings)
        })?;

        match claim {
            Ok(claim) => Ok((
                comparison,
                Some((destination.into(), Certificate::new(options, claim))),
            )),
            Err(why_not) => {
                session.warn([why_not.as_warning()]);
                Ok((comparison, None))
            }
        }
    }

    fn spell(&self, comparison: &Comparison, session: &Session) -> Option<String> {
        let formula = &comparison.distinction()?.formula;
        match formula.to_syntax(self.syntax) {
            Ok(text) => Some(text),
            Err(error) => {
                session.warn([error
                    .as_warning()
                    .help("the formula is in munu's own syntax")]);
                Some(formula.to_string())
            }
        }
    }
}

pub(super) fn decide(
    criterion: Criterion,
    models: &TwoModels,
    session: &Session,
) -> Result<Comparison> {
    let budget = session.budget(&models.options);
    let mut operands = models.operands(session);
    session.warning(|warnings| plan::compare(criterion, &mut operands, &budget, warnings))
}
