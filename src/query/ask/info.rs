//! How large is a model, and what is in it?

use super::convert::Size;
use super::models::OneModel;
use super::session::Session;
use crate::base::{ErrorKind, Result};
use crate::lang::Remark;
use crate::lts::Lts;
use crate::query::Space;

/// A time-abstract system can be huge, so unasked it is built only up to this size.
const QUICK_ZONES: usize = 10_000;

pub(crate) struct Info {
    /// For timed automata, how many clocks, locations and so on they have.
    pub parts: Option<Vec<(&'static str, usize)>>,
    /// `None` for a time-abstract system that is too large to count at once.
    pub system: Option<Census>,
    pub remark: Option<Remark>,
}

pub(crate) struct Census {
    pub size: Size,
    pub unreachable: usize,
    /// Only the reachable ones.
    pub deadlocks: usize,
    pub initial: Vec<String>,
    pub actions: Vec<String>,
    pub propositions: Vec<String>,
}

impl Census {
    fn of(lts: &Lts) -> Census {
        let reachable = lts.reachable();
        let is_used = lts.used_labels();
        let actions = lts.labels.ids().filter(|label| is_used[label.index()]);

        Census {
            size: Size::of(lts),
            unreachable: lts.state_count() - reachable.count(),
            deadlocks: reachable
                .iter()
                .filter(|&state| lts.is_deadlock(state))
                .count(),
            initial: lts
                .initial
                .iter()
                .map(|&state| lts.state_name(state))
                .collect(),
            actions: actions.map(|label| lts.labels.name(label).into()).collect(),
            propositions: lts
                .propositions
                .iter()
                .map(|proposition| proposition.name.clone())
                .collect(),
        }
    }
}

pub(super) fn ask(model: &OneModel, session: &Session) -> Result<Info> {
    let automata = model.with(session, |model| Ok(model.automata()))?;

    let system = if automata.is_some() && model.options.max_states.is_none() {
        quick_census(model, session)?
    } else {
        Some(Census::of(&model.system(session)?))
    };
    Ok(Info {
        parts: automata.map(|automata| automata.counts().into()),
        system,
        remark: model.remark(session)?,
    })
}

fn quick_census(model: &OneModel, session: &Session) -> Result<Option<Census>> {
    let mut modest = model.clone();
    modest.options.max_states = Some(QUICK_ZONES);
    match modest.system(session) {
        Ok(lts) => Ok(Some(Census::of(&lts))),
        Err(limit) if limit.kind() == ErrorKind::Limit => Ok(None),
        Err(error) => Err(error),
    }
}
