//! `munu traces`.

use serde_json::json;

use super::args::Traces;
use super::{Report, Session, Status, table};
use crate::base::limits::{Budget, TRACES};
use crate::base::{Error, Result, grouped};
use crate::explain::spell;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::subsets::{SetId, Subsets};

pub(crate) struct Trace {
    pub actions: Vec<String>,
    /// The states that it can end in.
    pub ends: Vec<StateId>,
    pub deadlock: bool,
    pub divergence: bool,
    /// From this place on the actions can repeat for ever. Only the first such trace of a branch says so.
    pub repeats_from: Option<usize>,
}

/// Shortest first, then by the alphabet. `None` if they run into the unexplored part.
pub(crate) fn traces(
    lts: &Lts,
    strength: Strength,
    length: usize,
    budget: &Budget,
) -> Result<Option<Vec<Trace>>> {
    let mut plain = lts.clone();
    plain.propositions.clear();
    let mut subsets = Subsets::new(&plain, strength, budget);
    let divergent = subsets.divergent();
    // Each trace with the sets along it, and whether it or a prefix has looped.
    let mut found: Vec<(Vec<LabelId>, Vec<SetId>, bool)> =
        vec![(Vec::new(), vec![subsets.close(&lts.initial, 0)?], false)];
    let (mut traces, mut letters) = (Vec::new(), 0);
    while let Some((labels, sets, looped)) = found.get_mut(traces.len()).map(std::mem::take) {
        let (set, ends) = (
            sets[labels.len()],
            subsets.members(sets[labels.len()]).to_vec(),
        );
        if !ends.iter().all(|&state| lts.is_explored(state)) {
            return Ok(None);
        }
        let repeats_from = sets[..labels.len()]
            .iter()
            .position(|&earlier| earlier == set)
            .filter(|_| !looped);
        let mut next = Vec::from_iter(
            subsets
                .letters(set)
                .into_iter()
                .filter(|_| labels.len() < length),
        );
        next.sort_by_key(|letter| lts.labels.name(letter.0));
        for letter in next {
            found.push((
                [&labels[..], &[letter.0]].concat(),
                [&sets[..], &[subsets.after(set, letter)?]].concat(),
                looped || repeats_from.is_some(),
            ));
            letters += labels.len();
        }
        if found.len() > TRACES || letters > 100 * TRACES {
            return Err(Error::limit(format!(
                "the list is past the limit of {} traces",
                grouped(TRACES)
            ))
            .help("lower --length"));
        }
        let (deadlock, divergence) = (
            ends.iter().any(|&s| lts.steps(s).is_empty()),
            ends.iter().any(|&s| divergent.contains(s)),
        );
        traces.push(Trace {
            actions: labels
                .iter()
                .map(|&label| lts.labels.name(label).into())
                .collect(),
            ends,
            deadlock,
            divergence,
            repeats_from,
        });
    }
    Ok(Some(traces))
}

/// An endless trace: `stem`, and then `cycle` again and again.
fn lasso(stem: &[String], cycle: &[String]) -> String {
    if stem.is_empty() {
        format!("for ever: ({})^ω", spell(cycle))
    } else {
        format!("for ever: {} ({})^ω", spell(stem), spell(cycle))
    }
}

pub(super) fn run(args: &Traces, session: &Session) -> Result<Report> {
    let (model, strength) = (
        &args.model,
        if args.weak {
            Strength::Weak
        } else {
            Strength::Strong
        },
    );
    session.open(&[&model.model], &model.options)?;
    if let Some(word) = &args.accepts {
        let network = session.with_model(&model.model, &model.options, |model| {
            Ok(model.timed.clone())
        })?;
        let network = network.ok_or_else(|| {
            Error::input("--accepts needs a timed automaton")
                .help("for an untimed trace, check a formula such as '<a.b>tt'")
        })?;
        return super::timed::accepts(&network, word, &session.budget(&model.options));
    }
    let (found, remark) = session.with_model(&model.model, &model.options, |opened| {
        let found = opened.on_the_fly(|lts| {
            session.warn(args.weak.then(|| lts.visible_i_warning()).flatten());
            traces(lts, strength, args.length, &session.budget(&model.options))
        });
        Ok((found?, opened.remark.clone()))
    })?;
    let (mut rows, mut entries) = (Vec::new(), Vec::new());
    for Trace {
        actions,
        deadlock,
        divergence,
        repeats_from,
        ..
    } in &found
    {
        let lasso = repeats_from.map(|from| lasso(&actions[..from], &actions[from..]));
        let marks = [
            deadlock.then(|| "deadlock".into()),
            divergence.then(|| "diverges".into()),
            lasso,
        ];
        let marks = Vec::from_iter(marks.into_iter().flatten().filter(|_| args.maximal));
        rows.push(vec![
            if actions.is_empty() {
                "ε".into()
            } else {
                spell(actions)
            },
            marks.join(", "),
        ]);
        entries.push(json!({ "actions": actions, "deadlock": deadlock, "diverges": divergence, "repeats_from": repeats_from }));
    }
    let text = table(&rows) + &remark.map_or(String::new(), |remark| format!("({remark})\n"));
    Ok(Report {
        status: Status::Yes,
        text,
        json: json!({ "traces": entries }),
    })
}
