//! Which formula do exactly the related models satisfy?

use super::models::OneModel;
use super::session::Session;
use crate::base::{Error, Result, Setting};
use crate::explain;
use crate::formula::{Formula, Syntax};
use crate::lang::Remark;
use crate::query::{NamedRelation, advice};
use crate::relation::{Question, Relation};

#[derive(Clone)]
pub(crate) struct Characterize {
    pub model: OneModel,
    pub by: NamedRelation,
    pub syntax: Syntax,
}

pub(crate) struct Characteristic {
    /// The model's name, as it was given.
    pub model: String,
    pub relation: Relation,
    pub syntax: Syntax,
    pub formula: String,
    pub remark: Option<Remark>,
}

impl Characterize {
    pub fn ask(&self, session: &Session) -> Result<Characteristic> {
        Ok(Characteristic {
            formula: self.formula(session)?.to_syntax(self.syntax)?,
            model: self.model.name.clone(),
            relation: self.by.question()?.relation,
            syntax: self.syntax,
            remark: self.model.remark(session)?,
        })
    }

    pub fn formula(&self, session: &Session) -> Result<Formula> {
        let Question { relation, below } = self.by.question()?;
        if relation.is_simulation() && below.is_none() {
            let message = format!("munu characterises {relation} as a preorder only");
            let help = format!(
                "add {} for the formula of the models that simulate this one",
                Setting::Preorder
            );
            return Err(Error::input(message).help(help));
        }

        let lts = self.model.system(session)?;
        session.warn(advice::on_system(&lts, relation));
        explain::characterize(&lts, relation, &session.budget(&self.model.options))
    }
}
