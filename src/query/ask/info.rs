//! How large is a model, and what is in it?

use super::models::OneModel;
use super::session::Session;
use crate::base::{ErrorKind, Result};
use crate::lang::Remark;
use crate::query::Space;
use crate::query::census::Census;

/// A time-abstract system can be huge, so unasked it is built only up to this size.
const QUICK_ZONES: usize = 10_000;

pub(crate) struct Info {
    /// For timed automata, how many clocks, locations and so on they have.
    pub parts: Option<Vec<(&'static str, usize)>>,
    /// `None` for a time-abstract system that is too large to count at once.
    pub system: Option<Census>,
    pub remark: Option<Remark>,
}

pub(super) fn ask(model: &OneModel, session: &Session) -> Result<Info> {
    let automata = model.with(session, |model| Ok(model.automata()))?;

    let system = if automata.is_some() && model.options.max_states.is_none() {
        quick_census(model, session)?
    } else {
        Some(census(model, session)?)
    };
    Ok(Info {
        parts: automata.map(|automata| automata.counts().into()),
        system,
        remark: model.remark(session)?,
    })
}

fn census(model: &OneModel, session: &Session) -> Result<Census> {
    let budget = session.budget(&model.options);
    model.with(session, |model| {
        session.warning(|warnings| Census::of(model, &budget, warnings))
    })
}

fn quick_census(model: &OneModel, session: &Session) -> Result<Option<Census>> {
    let mut modest = model.clone();
    modest.options.max_states = Some(QUICK_ZONES);
    match census(&modest, session) {
        Ok(found) => Ok(Some(found)),
        Err(limit) if limit.kind() == ErrorKind::Limit => Ok(None),
        Err(error) => Err(error),
    }
}
