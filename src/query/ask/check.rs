//! Does a model satisfy each property?

use super::models::OneModel;
use super::session::Session;
use super::stated::Stated;
use super::status::Status;
use super::texts::Texts;
use crate::base::{Error, ErrorKind, Result};
use crate::certificate::{Certificate, Strategy};
use crate::lang::Remark;
use crate::query::plan::Evidence;
use crate::query::verdict::Title;
use crate::query::{Detail, OpenModel, Planner, Specification, Verdict, Wishes};

#[derive(Clone)]
pub(crate) struct Check {
    pub model: OneModel,
    pub texts: Texts,
    pub wishes: Wishes,
    /// Where the evidence is to go.
    pub evidence: Option<String>,
    /// Where the chart of a run is to go.
    pub chart: Option<String>,
    /// Where the certificate is to go.
    pub certificate: Option<String>,
}

pub(crate) enum Outcome {
    Decided(Box<Verdict>),
    /// The property has a fault, or reached a limit.
    Open(Title, Error),
}

#[derive(Default)]
pub(crate) struct Results {
    /// In the order asked.
    pub outcomes: Vec<Outcome>,
    pub remark: Option<Remark>,
    /// Why properties have no verdict: the faults of the texts, and then those met on the way.
    pub errors: Vec<Error>,
    /// With its destination. There is none unless every property has its verdict.
    pub evidence: Option<(String, Evidence)>,
    /// Likewise.
    pub certificate: Option<(String, Certificate)>,
    /// Where the chart of a run is to go.
    pub chart: Option<String>,
}

impl Results {
    pub fn verdicts(&self) -> impl Iterator<Item = &Verdict> {
        self.outcomes.iter().filter_map(|outcome| match outcome {
            Outcome::Decided(verdict) => Some(&**verdict),
            Outcome::Open(..) => None,
        })
    }

    /// Bad input comes before a limit, since mending it is the first thing to do.
    pub fn gravest_error(&self) -> Option<&Error> {
        let bad_input = self
            .errors
            .iter()
            .find(|error| error.kind() != ErrorKind::Limit);
        bad_input.or(self.errors.first())
    }

    pub fn status(&self) -> Status {
        match self.gravest_error() {
            Some(error) => Status::of_error(error),
            None => Status::of(self.verdicts().all(|verdict| verdict.holds)),
        }
    }
}

/// What the planner found for a whole specification.
#[derive(Default)]
struct Planned {
    outcomes: Vec<Result<Verdict>>,
    evidence: Option<Evidence>,
    proofs: Vec<Strategy>,
    remark: Option<Remark>,
}

impl Check {
    pub fn ask(&self, session: &Session) -> Result<Results> {
        self.spare_inputs(session)?;
        let (specification, stated) = self.texts.read_what_is_sound(session)?;

        // Nobody waits for a long load only to hear that no formula could be read.
        let mut planned = Planned::default();
        if !specification.properties.is_empty() {
            planned = self
                .model
                .with(session, |model| self.plan(&specification, model, session))?;
        }

        let mut errors = specification.faults.clone();
        for outcome in &planned.outcomes {
            errors.extend(outcome.as_ref().err().cloned());
        }
        let mut results = Results {
            outcomes: in_order_asked(stated, planned.outcomes, &specification),
            remark: planned.remark,
            errors,
            chart: self.chart.clone(),
            ..Results::default()
        };

        if results.errors.is_empty() {
            results.evidence = self.evidence.clone().zip(planned.evidence);
            if let Some(name) = &self.certificate {
                let claim = specification.claim(planned.proofs);
                results.certificate =
                    Some((name.clone(), Certificate::new(&self.model.options, claim)));
            }
        }
        Ok(results)
    }

    /// The verdicts in the order of reading. Fails unless every property has one.
    pub fn verdicts(&self, session: &Session) -> Result<Vec<Verdict>> {
        let specification = self.texts.read(session)?;
        let planned = self
            .model
            .with(session, |model| self.plan(&specification, model, session))?;
        planned.outcomes.into_iter().collect()
    }

    fn spare_inputs(&self, session: &Session) -> Result<()> {
        let mut inputs: Vec<&str> = self.texts.files().collect();
        inputs.push(&self.model.name);
        inputs.extend(self.texts.data.as_deref());

        let outputs: Vec<&str> = self
            .evidence
            .iter()
            .chain(&self.chart)
            .chain(&self.certificate)
            .map(String::as_str)
            .collect();
        session.spare(&inputs, &outputs)
    }

    fn plan(
        &self,
        specification: &Specification,
        model: &mut OpenModel,
        session: &Session,
    ) -> Result<Planned> {
        let mut wishes = Wishes {
            evidence: self.evidence.is_some(),
            proof: self.certificate.is_some(),
            ..self.wishes
        };
        if self.chart.is_some() {
            wishes.detail = wishes.detail.max(Detail::Run);
        }
        let budget = session.budget(&self.model.options);

        let mut planner = Planner::new(&specification.translation, wishes, &budget);
        let outcomes = planner.check_each(&specification.properties, model);
        session.warn(planner.warnings);

        Ok(Planned {
            outcomes: outcomes?,
            evidence: planner.evidence,
            proofs: planner.proofs,
            remark: model.facts.remark.clone(),
        })
    }
}

/// `found` has an entry for each sound property of the specification.
fn in_order_asked(
    stated: Vec<Stated>,
    found: Vec<Result<Verdict>>,
    specification: &Specification,
) -> Vec<Outcome> {
    let mut sound = Vec::new();
    for (property, outcome) in specification.properties.iter().zip(found) {
        sound.push(Some(match outcome {
            Ok(verdict) => Outcome::Decided(Box::new(verdict)),
            Err(error) => Outcome::Open(Title::of(property), error),
        }));
    }

    let mut outcomes = Vec::new();
    for property in stated {
        outcomes.push(match property {
            Stated::Sound(index) => sound[index].take().expect("each property is stated once"),
            Stated::Faulty(title, error) => Outcome::Open(title, error),
        });
    }
    outcomes
}
