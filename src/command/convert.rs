//! `munu convert`, `munu reduce` and `munu info`.

use std::sync::Arc;

use serde_json::json;

use super::args::{Convert, One, Reduce};
use super::{Report, Session, Status, table};
use crate::base::{ErrorKind, Result, count, grouped};
use crate::lang::timed::Automata;
use crate::lts::{Lts, Strength};
use crate::print::system::Format;
use crate::relation::{self, Relation};

fn size(lts: &Lts) -> (String, serde_json::Value) {
    let (states, transitions) = (lts.state_count(), lts.transition_count());
    (
        format!(
            "{}, {}",
            count(states, "state"),
            count(transitions, "transition")
        ),
        json!({ "states": states, "transitions": transitions }),
    )
}

fn network(model: &One, session: &Session) -> Result<Option<Arc<Automata>>> {
    session.with_model(&model.model, &model.options, |model| {
        Ok(model.timed.clone())
    })
}

/// Warns of what the model's file has and the written one will not.
fn warn_of_loss(model: &One, session: &Session) -> Result<()> {
    session.warn(session.with_model(&model.model, &model.options, |model| {
        Ok(model.loss_on_writing())
    })?);
    Ok(())
}

pub(super) fn convert(args: &Convert, session: &Session) -> Result<Report> {
    let (is_picture, model) = (Format::of_output(&args.output)?.is_picture(), &args.model);
    let ([lts], remarks) = match network(model, session)?.filter(|_| is_picture) {
        Some(network) => (
            [network.diagram()?],
            "(the automata themselves; `munu reduce` draws the time-abstract system)\n".into(),
        ),
        None => session.systems([&model.model], &model.options)?,
    };
    let lts = lts.untimed();
    warn_of_loss(model, session)?;
    session.write_system(&args.output, &lts, None)?;
    let (text, json) = size(&lts);
    Ok(Report {
        status: Status::Yes,
        text: format!("wrote {}: {text}\n{remarks}", args.output),
        json,
    })
}

pub(super) fn reduce(args: &Reduce, session: &Session) -> Result<Report> {
    let (Convert { output, model }, relation) = (
        &args.convert,
        args.by.as_deref().map_or(Ok(Relation::Bisim), str::parse)?,
    );
    Format::of_output(output)?;
    let ([lts], remarks) = session.systems([&model.model], &model.options)?;
    let lts = lts.untimed();
    session.warn(
        (relation.strength() == Strength::Weak)
            .then(|| lts.visible_i_warning())
            .flatten(),
    );
    let quotient = relation::reduce(&lts, relation, &session.budget(&model.options))?;
    warn_of_loss(model, session)?;
    session.write_system(output, &quotient, None)?;
    let (before, after) = (size(&lts), size(&quotient));
    let text = format!(
        "before  {}\nafter   {}, by {relation}, in {output}\n{remarks}",
        before.0, after.0
    );
    let json = json!({ "relation": relation.name(), "before": before.1, "after": after.1 });
    Ok(Report {
        status: Status::Yes,
        text,
        json,
    })
}

fn some_of(names: &[String]) -> String {
    let more = if names.len() > 12 {
        format!(", … ({} in all)", grouped(names.len()))
    } else {
        String::new()
    };
    names[..names.len().min(12)].join(", ") + &more
}

/// The time-abstract system of a network can be huge, so it is counted only when it is quick to build.
pub(super) fn info(args: &One, session: &Session) -> Result<Report> {
    let Some(network) = network(args, session)? else {
        return system_info(args, session);
    };
    let mut modest = args.clone();
    modest.options.max_states.get_or_insert(QUICK_ZONES);
    let mut report = system_info(&modest, session).or_else(|error| match error.kind() {
        ErrorKind::Limit if args.options.max_states.is_none() => Ok(Report {
            status: Status::Yes,
            text: "too large to count at once; --max-states asks for it\n".into(),
            json: json!({}),
        }),
        _ => Err(error),
    })?;
    network
        .counts()
        .into_iter()
        .for_each(|(name, number)| report.json[name] = number.into());
    let counts = table(
        &network
            .counts()
            .map(|(name, number)| vec![name.into(), grouped(number)]),
    );
    Ok(Report {
        text: format!("{counts}\nthe time-abstract system:\n{}", report.text),
        ..report
    })
}

const QUICK_ZONES: usize = 10_000;

fn system_info(args: &One, session: &Session) -> Result<Report> {
    let ([mut lts], remarks) = session.systems([&args.model], &args.options)?;
    let mut reachable = lts.reachable();
    let deadlocks = reachable
        .iter()
        .filter(|&state| lts.is_deadlock(state))
        .count();

    // The sizes are those of the system that `convert` writes, which has the same deadlocks.
    if lts.timing.is_some() {
        lts = lts.untimed();
        reachable = lts.reachable();
    }
    let used = lts.used_labels();
    let actions = Vec::from_iter(
        lts.labels
            .ids()
            .filter(|label| used[label.index()])
            .map(|label| lts.labels.name(label).to_owned()),
    );
    let propositions = Vec::from_iter(
        lts.propositions
            .iter()
            .map(|proposition| proposition.name.clone()),
    );
    let initial = Vec::from_iter(lts.initial.iter().map(|&state| lts.state_name(state)));
    let unreachable = lts.state_count() - reachable.count();
    let rows = [
        ("states", grouped(lts.state_count())),
        (
            "unreachable",
            if unreachable > 0 {
                grouped(unreachable)
            } else {
                String::new()
            },
        ),
        ("transitions", grouped(lts.transition_count())),
        ("deadlocks", grouped(deadlocks)),
        ("initial", some_of(&initial)),
        ("actions", some_of(&actions)),
        ("propositions", some_of(&propositions)),
    ];
    let rows = Vec::from_iter(
        rows.into_iter()
            .filter(|row| !row.1.is_empty())
            .map(|(name, value)| vec![name.into(), value]),
    );
    let json = json!({
        "states": lts.state_count(), "transitions": lts.transition_count(), "deadlocks": deadlocks,
        "unreachable": unreachable, "initial": initial, "actions": actions, "propositions": propositions,
    });
    Ok(Report {
        status: Status::Yes,
        text: table(&rows) + &remarks,
        json,
    })
}
