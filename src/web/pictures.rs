//! Systems as the page draws them: a picture, and the facts about its states.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::base::Result;
use crate::base::interner::Interner;
use crate::command::args::Compare;
use crate::command::{Query, Session};
use crate::engine::explicit::{self, Wanted};
use crate::formula::tree::{Role, Statement};
use crate::formula::{Formula, Printer, Syntax};
use crate::lts::Emphasis;
use crate::lts::{Lts, StateId, StateSet, Step};
use crate::print::system::svg;
use crate::relation::{self, Question, Relation, Sides};

/// A larger system is drawn around one state, with fewer.
const WHOLE: usize = 60;
const AROUND: usize = 24;
const PARTS: usize = 300;

/// The states to draw: all that are reachable if they are few, else those near `around` or in the evidence.
fn window(lts: &Lts, around: Option<StateId>, emphasis: Option<&Emphasis>) -> (Vec<StateId>, bool) {
    let reachable = lts.reachable();
    if reachable.count() <= WHOLE && lts.frontier.is_none() {
        return (reachable.iter().collect(), true);
    }
    let (mut near, mut next) = (Interner::default(), 0);
    let centre = around
        .filter(|state| state.index() < lts.state_count())
        .unwrap_or(lts.initial[0]);
    let evidence = emphasis
        .into_iter()
        .flat_map(|part| part.states.iter().copied().take(WHOLE));
    [centre]
        .into_iter()
        .chain(evidence)
        .chain(lts.incoming().row(centre).take(3).map(Step::state))
        .for_each(|state| _ = near.intern(state));
    while let Some(&state) = near.values().get(next).filter(|_| near.len() < AROUND) {
        lts.steps(state)
            .take(WHOLE)
            .for_each(|step| _ = near.intern(step.state()));
        next += 1;
    }
    (
        BTreeSet::from_iter(near.values().iter().copied())
            .into_iter()
            .collect(),
        false,
    )
}

pub(super) fn picture(lts: &Lts, around: Option<StateId>, emphasis: Option<&Emphasis>) -> Value {
    let (states, whole) = window(lts, around, emphasis);
    let local = |state: StateId| states.binary_search(&state).ok().map(StateId::new);
    let part = lts.part(
        &StateSet::of(lts.state_count(), states.iter().copied()),
        |_, _| true,
    );

    let emphasis = emphasis.map(|Emphasis { states, steps }| Emphasis {
        states: states.iter().filter_map(|&state| local(state)).collect(),
        steps: steps
            .iter()
            .filter_map(|&(from, step)| {
                Some((local(from)?, Step::new(step.label(), local(step.state())?)))
            })
            .collect(),
    });
    let is_open = |state: StateId| {
        !lts.is_explored(state) || lts.steps(state).any(|step| local(step.state()).is_none())
    };
    let describe = |&state: &StateId| {
        let steps = lts.transitions(state).take(200).map(
            |(action, to)| json!({ "action": action, "to": to.0, "name": lts.state_name(to) }),
        );
        json!({ "id": state.0, "name": lts.state_name(state), "propositions": Vec::from_iter(lts.propositions(state)), "steps": Vec::from_iter(steps) })
    };
    json!({
        "svg": svg(&part, emphasis.as_ref(), Some(&Vec::from_iter(states.iter().map(|&state| (state, is_open(state)))))),
        "states": Vec::from_iter(states.iter().map(describe)),
        "initial": lts.initial[0].0,
        "whole": whole,
        "size": lts.frontier.is_none().then(|| [lts.state_count(), lts.transition_count()]),
    })
}

/// Both pictures, a class for each state that has a related one on the other side, and the formula in parts.
pub(super) fn side_by_side(args: &Compare, session: &Session) -> Result<Value> {
    let report = Query::Compare(args.clone()).run(session)?.json;
    let (systems, _) = session.systems(
        [&args.models.left, &args.models.right],
        &args.models.options,
    )?;
    let shown = systems.each_ref().map(|lts| window(lts, None, None).0);
    let by = report["relation"]
        .as_str()
        .unwrap_or_default()
        .replace("untimed-bisim", "bisim");
    let classes = by
        .parse()
        .ok()
        .map(|relation| classes(&systems, &shown, relation, session))
        .transpose()?;
    let formula = report["formula"].as_str().map(Formula::parse).transpose()?;
    let lines = formula.map(|formula| parts(&formula, &systems, &shown, session));
    Ok(
        json!({ "pictures": systems.each_ref().map(|lts| picture(lts, None, None)), "classes": classes, "formula": lines }),
    )
}

/// For each side, pairs of a state and its class.
fn classes(
    systems: &[Lts; 2],
    shown: &[Vec<StateId>; 2],
    relation: Relation,
    session: &Session,
) -> Result<[Vec<[usize; 2]>; 2]> {
    let mut sides = Sides::new(&systems[0], &systems[1])?;
    let offset = sides.left_states;
    let states = Vec::from_iter(
        shown[0].iter().copied().chain(
            shown[1]
                .iter()
                .map(|state| StateId::new(state.index() + offset)),
        ),
    );
    // Each question is then about a small system, however large the two are.
    let quotient = relation::Quotient::of(
        &sides.lts,
        if relation.is_symmetric() && relation != Relation::Congruence {
            relation
        } else {
            Relation::Bisim
        },
        &session.budget,
    )?;
    sides.lts = quotient.lts;
    let mut groups: Vec<(StateId, Vec<StateId>)> = Vec::new();
    for state in states {
        let (class, mut found) = (quotient.class_of[state.index()], None);
        for (index, &(other, _)) in groups.iter().enumerate() {
            sides.initial = [vec![class], vec![other]];
            if class == other
                || sides.lts.state_count() <= 2 * WHOLE
                    && relation::decide(
                        &sides,
                        Question {
                            relation,
                            below: None,
                        },
                        &session.budget,
                    )?
                    .unmatched
                    .is_none()
            {
                found = Some(index);
                break;
            }
        }
        groups.extend(found.is_none().then(|| (class, Vec::new())));
        let last = groups.len() - 1;
        groups[found.unwrap_or(last)].1.push(state);
    }
    groups.retain(|(_, members)| {
        members[0].index() < offset && members[members.len() - 1].index() >= offset
    });
    let all = groups
        .iter()
        .enumerate()
        .flat_map(|(class, (_, members))| members.iter().map(move |state| [state.index(), class]));
    let (left, right): (Vec<_>, Vec<_>) = all.partition(|[state, _]| *state < offset);
    Ok([
        left,
        right
            .into_iter()
            .map(|[state, class]| [state - offset, class])
            .collect(),
    ])
}

/// For each line, its text and its closed subformulas: where each stands, in UTF-16 units, and where it holds.
fn parts(
    formula: &Formula,
    systems: &[Lts; 2],
    shown: &[Vec<StateId>; 2],
    session: &Session,
) -> Vec<Value> {
    let named = formula
        .module
        .statements
        .iter()
        .filter(|statement| statement.defines());
    let mut budget = PARTS;
    let line = |statement: &Statement| {
        let mut printer = Printer::new(Syntax::Hml);
        (printer.text, printer.parts) = (
            statement
                .name
                .as_ref()
                .map_or(String::new(), |name| format!("{name} = ")),
            Some(Vec::new()),
        );
        printer.whole(&statement.body);
        let parts = printer
            .parts
            .iter()
            .flatten()
            .rev()
            .take(budget)
            .filter_map(|(tree, range)| {
                let holding = |side: usize| {
                    let checked = explicit::check(
                        &formula.with(tree.clone()),
                        &systems[side],
                        Wanted {
                            all_states: true,
                            strategy: false,
                        },
                        &session.budget,
                    )
                    .ok()?;
                    Some(Vec::from_iter(
                        shown[side]
                            .iter()
                            .filter(|&&state| checked.holds_in(state))
                            .map(|state| state.0),
                    ))
                };
                let [start, end] =
                    [range.start, range.end].map(|at| printer.text[..at].encode_utf16().count());
                Some(json!({ "start": start, "end": end, "states": [holding(0)?, holding(1)?] }))
            });
        let parts = Vec::from_iter(parts);
        budget -= parts.len();
        json!({ "text": printer.text, "parts": parts })
    };
    [&Statement::new(Role::Bare, None, formula.tree.clone())]
        .into_iter()
        .chain(named)
        .map(line)
        .collect()
}
