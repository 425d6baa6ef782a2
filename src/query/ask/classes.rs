//! Which states of one model are bisimilar?

use super::models::OneModel;
use super::session::Session;
use crate::base::{Error, Result};
use crate::lang::Remark;
use crate::lts::Lts;
use crate::query::{NamedRelation, advice};
use crate::relation::classes::{Block, Stage, stages};
use crate::relation::{Quotient, Relation};

#[derive(Clone)]
pub(crate) struct FindClasses {
    pub model: OneModel,
    pub by: NamedRelation,
    /// Whether each partition on the way is wanted.
    pub steps: bool,
}

pub(crate) struct Classes {
    pub lts: Lts,
    pub relation: Relation,
    /// Of all states, reachable or not, in the order of their first ones.
    pub classes: Vec<Block>,
    pub stages: Option<Vec<Stage>>,
    pub remark: Option<Remark>,
}

impl FindClasses {
    pub fn ask(&self, session: &Session) -> Result<Classes> {
        let relation = self.by.question()?.relation;
        if !relation.is_symmetric() || relation == Relation::Congruence {
            let error = Error::input(format!("munu does not list the classes of {relation}"));
            return Err(error.help(
                "use bisim, weak-bisim, branching-bisim or dpbranching-bisim; \
                 for a simulation, name the model twice",
            ));
        }

        let lts = self.model.system(session)?.untimed();
        session.warn(advice::on_system(&lts, relation));
        let budget = session.budget(&self.model.options);
        let classes = Quotient::of(&lts, relation, &budget)?.members();

        let mut found = Classes {
            lts,
            relation,
            classes,
            stages: None,
            remark: self.model.remark(session)?,
        };
        if self.steps {
            found.stages = Some(stages(&found.lts, relation, &budget)?);
        }
        Ok(found)
    }
}
