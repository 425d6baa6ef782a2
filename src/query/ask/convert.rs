//! A model's system, or the least one that is equivalent, to be written to a file.

use super::models::OneModel;
use super::session::Session;
use crate::base::Result;
use crate::lang::Remark;
use crate::lts::{Lts, StateId};
use crate::query::{Space, advice};
use crate::relation::{self, Relation};

#[derive(Clone)]
pub(crate) struct Convert {
    pub model: OneModel,
    pub destination: String,
    /// A picture of timed automata shows the automata themselves.
    pub is_picture: bool,
}

#[derive(Clone)]
pub(crate) struct Reduce {
    pub model: OneModel,
    pub destination: String,
    pub relation: Relation,
    /// Whether the members of each class are wanted.
    pub classes: bool,
}

/// A system that is to be written.
pub(crate) struct Converted {
    pub lts: Lts,
    pub destination: String,
    pub origin: Origin,
    pub members: Option<Members>,
    pub remark: Option<Remark>,
}

/// For each state of a reduced system, the states that it stands for.
pub(crate) struct Members {
    pub original: Lts,
    pub classes: Vec<Vec<StateId>>,
}

/// What the system is to its model.
pub(crate) enum Origin {
    StateSpace,
    /// The locations and edges of timed automata.
    Diagram,
    Quotient {
        relation: Relation,
        before: Size,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub states: usize,
    pub transitions: usize,
}

impl Size {
    pub fn of(lts: &Lts) -> Size {
        Size {
            states: lts.state_count(),
            transitions: lts.transition_count(),
        }
    }
}

impl Convert {
    pub fn ask(&self, session: &Session) -> Result<Converted> {
        self.model.with(session, |model| {
            let (lts, origin) = match model.automata() {
                Some(automata) if self.is_picture => (automata.diagram()?, Origin::Diagram),
                _ => (model.whole()?.untimed(), Origin::StateSpace),
            };

            session.warn(model.facts.loss_on_writing.clone());
            Ok(Converted {
                lts,
                destination: self.destination.clone(),
                origin,
                members: None,
                remark: model.facts.remark.clone(),
            })
        })
    }
}

impl Reduce {
    pub fn ask(&self, session: &Session) -> Result<Converted> {
        self.model.with(session, |model| {
            let lts = model.whole()?.untimed();
            session.warn(advice::on_system(&lts, self.relation));
            let budget = session.budget(&self.model.options);
            let quotient = relation::reduce(&lts, self.relation, &budget)?;

            let mut members = None;
            if self.classes {
                let original = lts.reachable_part();
                let classes = relation::members(&original, &quotient, self.relation, &budget)?;
                members = Some(Members { original, classes });
            }

            session.warn(model.facts.loss_on_writing.clone());
            Ok(Converted {
                lts: quotient,
                members,
                destination: self.destination.clone(),
                origin: Origin::Quotient {
                    relation: self.relation,
                    before: Size::of(&lts),
                },
                remark: model.facts.remark.clone(),
            })
        })
    }
}
