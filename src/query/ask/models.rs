//! The models that a question names, each as `PATH`, `PATH:START` or `:PROCESS`.

use super::session::Session;
use crate::base::Result;
use crate::lang::{ModelOptions, Remark};
use crate::lts::Lts;
use crate::query::space::Operands;
use crate::query::{OpenModel, Space, advice};
use crate::relation::{Relation, Side};

#[derive(Clone)]
pub(crate) struct OneModel {
    pub name: String,
    pub options: ModelOptions,
}

impl OneModel {
    /// Lends the model, once the options have been held against it.
    pub fn with<T>(
        &self,
        session: &Session,
        work: impl FnOnce(&mut OpenModel) -> Result<T>,
    ) -> Result<T> {
        session.open(&[&self.name], &self.options)?;
        session.with_model(&self.name, &self.options, work)
    }

    pub fn system(&self, session: &Session) -> Result<Lts> {
        self.with(session, OpenModel::whole)
    }

    /// Which process was taken, if none was named.
    pub fn remark(&self, session: &Session) -> Result<Option<Remark>> {
        self.with(session, |model| Ok(model.facts.remark.clone()))
    }
}

#[derive(Clone)]
pub(crate) struct TwoModels {
    pub left: String,
    pub right: String,
    pub options: ModelOptions,
}

impl TwoModels {
    /// What `work` makes of each, once the options have been held against both.
    fn each<T>(&self, session: &Session, work: fn(&mut OpenModel) -> Result<T>) -> Result<[T; 2]> {
        session.open(&[&self.left, &self.right], &self.options)?;
        let left = session.with_model(&self.left, &self.options, work)?;
        let right = session.with_model(&self.right, &self.options, work)?;
        Ok([left, right])
    }

    pub fn systems(&self, session: &Session) -> Result<[Lts; 2]> {
        self.each(session, OpenModel::whole)
    }

    /// The systems, with the warnings that comparing them by `relation` deserves.
    pub fn systems_for(&self, relation: Relation, session: &Session) -> Result<[Lts; 2]> {
        let systems = self.systems(session)?;
        session.warn(advice::on_systems(systems.each_ref(), relation));
        Ok(systems)
    }

    /// For each side, which process was taken if none was named.
    pub fn remarks(&self, session: &Session) -> Result<[Option<Remark>; 2]> {
        self.each(session, |model| Ok(model.facts.remark.clone()))
    }

    pub fn are_timed(&self, session: &Session) -> Result<bool> {
        Ok(self.operands(session).automata()?.is_some())
    }

    pub(super) fn operands<'a>(&'a self, session: &'a Session) -> impl Operands + 'a {
        InSession {
            models: self,
            session,
        }
    }
}

struct InSession<'a> {
    models: &'a TwoModels,
    session: &'a Session,
}

impl Operands for InSession<'_> {
    fn with<T>(&mut self, side: Side, work: impl FnOnce(&mut dyn Space) -> Result<T>) -> Result<T> {
        let TwoModels {
            left,
            right,
            options,
        } = self.models;
        self.session.open(&[left, right], options)?;
        let name = [left, right][side as usize];
        self.session.with_model(name, options, |model| work(model))
    }
}
