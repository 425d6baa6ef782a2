//! Does a certificate prove its claim about these models?

use super::models::{OneModel, TwoModels};
use super::session::Session;
use crate::base::Result;
use crate::certificate::Certificate;
use crate::lang::ModelOptions;
use crate::query::verification::{Case, Verification};

#[derive(Clone)]
pub(crate) struct Verify {
    pub certificate: String,
    /// One or two.
    pub models: Vec<String>,
    /// Unless they say more than a limit, the certificate's own are taken.
    pub options: ModelOptions,
}

impl Verify {
    pub fn ask(&self, session: &Session) -> Result<Verification> {
        let certificate = Certificate::parse(&session.files.read(&self.certificate)?)?;
        let options = self.options_or(certificate.options);

        match Case::read(certificate.claim, self.models.len())? {
            Case::Properties(case) => {
                let model = OneModel {
                    name: self.models[0].clone(),
                    options,
                };
                model.with(session, |model| case.verify(model))
            }
            Case::Relation(case) => {
                let models = TwoModels {
                    left: self.models[0].clone(),
                    right: self.models[1].clone(),
                    options,
                };
                let systems = models.systems(session)?;
                let remarks = models.remarks(session)?;
                Ok(case.verify(
                    &systems,
                    remarks.each_ref().map(Option::as_ref),
                    &models.options,
                ))
            }
        }
    }

    fn options_or(&self, stored: ModelOptions) -> ModelOptions {
        let only_a_limit = ModelOptions {
            max_states: self.options.max_states,
            engine: self.options.engine,
            ..ModelOptions::default()
        };
        if self.options != only_a_limit {
            return self.options.clone();
        }
        ModelOptions {
            max_states: self.options.max_states,
            ..stored
        }
    }
}
