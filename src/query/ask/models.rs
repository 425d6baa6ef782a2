//! The models that a question names, each as `PATH`, `PATH:START` or `:PROCESS`.

use super::session::Session;
use crate::base::Result;
use crate::lang::{ModelOptions, Remark, split_argument};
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
    /// The arguments that name the two. After `m.ccs:P`, a bare `Q` is `m.ccs:Q`.
    fn arguments(&self, session: &Session) -> [String; 2] {
        let right = &self.right;
        let (path, start) = split_argument(&self.left, &session.files);
        let is_bare = !right.contains(['.', '/', '\\', ':']) && !session.files.exists(right);
        let is_start = is_bare && (start.is_some() || right.starts_with(char::is_uppercase));

        if is_start && path != "-" && !path.is_empty() {
            return [self.left.clone(), format!("{path}:{right}")];
        }
        [self.left.clone(), right.clone()]
    }

    /// What `work` makes of each, once the options have been held against both.
    fn each<T>(&self, session: &Session, work: fn(&mut OpenModel) -> Result<T>) -> Result<[T; 2]> {
        let [left, right] = self.arguments(session);
        session.open(&[&left, &right], &self.options)?;
        let left = session.with_model(&left, &self.options, work)?;
        let right = session.with_model(&right, &self.options, work)?;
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
            arguments: self.arguments(session),
            options: &self.options,
            session,
        }
    }
}

struct InSession<'a> {
    arguments: [String; 2],
    options: &'a ModelOptions,
    session: &'a Session,
}

impl Operands for InSession<'_> {
    fn with<T>(&mut self, side: Side, work: impl FnOnce(&mut dyn Space) -> Result<T>) -> Result<T> {
        let [left, right] = &self.arguments;
        self.session.open(&[left, right], self.options)?;
        let name = &self.arguments[side as usize];
        self.session
            .with_model(name, self.options, |model| work(model))
    }
}
