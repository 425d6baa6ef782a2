//! One line of a suite: what it yields now, and whether that means the same as what was recorded.

use std::collections::{HashMap, VecDeque};

use serde::Serialize;

use super::snapshot::{Entry, storable};
use crate::base::limits::Budget;
use crate::base::{Error, Result, Source};
use crate::command::args::{Characterize, Check, Compare};
use crate::command::{Query, Session, Specification, Status, check, compare, unpainted};
use crate::engine::explicit::{self, Wanted};
use crate::explain::Description;
use crate::formula::tree::Kind;
use crate::formula::{Formula, Language, Syntax};
use crate::lts::{Adjacency, LabelId, Lts, StateId, Step, Strength};
use crate::relation::subsets::Subsets;
use crate::relation::{Relation, Side};

/// A line's result, held against its old entry.
pub(super) struct Recheck {
    /// What to record.
    pub entry: Entry,
    /// How the behaviour differs from the old entry, if it does.
    pub difference: Option<String>,
    /// The names of the verdicts that are `fails`.
    pub failing: Vec<String>,
    pub changed: Vec<Change>,
}

/// A verdict that is no longer the recorded one.
#[derive(Clone, Serialize)]
pub(super) struct Change {
    pub name: String,
    pub was: bool,
    pub now: bool,
}

impl Recheck {
    /// With no difference found yet.
    fn of(entry: Entry) -> Recheck {
        let failing = entry
            .verdicts
            .iter()
            .filter(|(holds, _)| !holds)
            .map(|(_, name)| name.clone())
            .collect();
        Recheck {
            entry,
            difference: None,
            failing,
            changed: Vec::new(),
        }
    }
}

pub(super) fn recheck(query: &Query, old: Option<&Entry>, session: &Session) -> Result<Recheck> {
    match query {
        Query::Check(args) if args.evidence.is_none() && args.certificate.is_none() => {
            properties(args, old, session)
        }
        Query::Compare(args) if args.certificate.is_none() => comparison(args, old, session),
        Query::Characterize(args) => behaviour(args, old, session),
        Query::Check(_) | Query::Compare(_) => {
            Err(Error::input("a suite writes no files but its snapshot"))
        }
        _ => Err(Error::input(
            "a suite holds only `check`, `compare` and `characterize`",
        )),
    }
}

fn recorded(entry: &Entry) -> Result<Formula> {
    Formula::read(Source::new("<snapshot>", &entry.formula), Language::Hml)
}

/// The old verdict that a property is held against.
#[derive(Clone, Copy)]
enum Record {
    /// It was recorded under the property's name, or under its formula if it has none.
    Own(bool),
    /// It belonged to a property that is gone, which this one may be a rewriting of.
    Inherited(bool),
    Missing,
}

/// For each of the verdicts `now`, its record. Namesakes pair off in their order, and then so do the rest.
fn records(before: &[(bool, String)], now: &[(bool, String)]) -> Vec<Record> {
    let mut places: HashMap<&str, VecDeque<usize>> = HashMap::new();
    for (place, (_, name)) in before.iter().enumerate() {
        places.entry(name).or_default().push_back(place);
    }
    let own: Vec<Option<usize>> = now
        .iter()
        .map(|(_, name)| places.get_mut(name.as_str())?.pop_front())
        .collect();

    let mut vacated: Vec<usize> = places.into_values().flatten().collect();
    vacated.sort_unstable();
    let mut vacated = vacated.into_iter();

    let mut records = Vec::new();
    for place in own {
        records.push(match place {
            Some(place) => Record::Own(before[place].0),
            None => vacated
                .next()
                .map_or(Record::Missing, |place| Record::Inherited(before[place].0)),
        });
    }
    records
}

fn properties(args: &Check, old: Option<&Entry>, session: &Session) -> Result<Recheck> {
    let specification = Specification::read(&args.files, &args.formulas, session)?;
    session.open(&[&args.model], &args.options)?;
    let (verdicts, _) = session.with_model(&args.model, &args.options, |model| {
        check::verdicts(&specification, model, args, session)
    })?;
    let now: Vec<_> = verdicts
        .iter()
        .map(|verdict| (verdict.holds, storable(&verdict.name)))
        .collect();
    let mut found = Recheck::of(Entry {
        verdicts: now.clone(),
        ..Entry::default()
    });
    let Some(Entry {
        verdicts: before, ..
    }) = old
    else {
        return Ok(found);
    };

    let mut differences = Vec::new();
    if before.len() != now.len() {
        let counts = format!("it has {} properties, not {}", before.len(), now.len());
        differences.push(format!("the snapshot is stale: {counts}\n"));
    }
    // Without files the line itself fixes the properties, however munu prints them.
    let may_be_new = !args.files.is_empty();
    for (verdict, record) in verdicts.iter().zip(records(before, &now)) {
        match record {
            // A failure is accepted only for the property that it was recorded for.
            Record::Inherited(_) | Record::Missing if may_be_new && !verdict.holds => {
                differences.push(format!("new, and {}", verdict.text()));
            }
            Record::Own(was) | Record::Inherited(was) if was != verdict.holds => {
                differences.push(format!("now {}", verdict.text()));
                found.changed.push(Change {
                    name: storable(&verdict.name),
                    was,
                    now: verdict.holds,
                });
            }
            _ => {}
        }
    }
    if !differences.is_empty() {
        found.difference = Some(unpainted(&differences.concat()));
    }
    Ok(found)
}

fn comparison(args: &Compare, old: Option<&Entry>, session: &Session) -> Result<Recheck> {
    let report = Query::Compare(Compare {
        syntax: Syntax::Hml,
        ..args.clone()
    })
    .run(session)?;
    let holds = report.status == Status::Yes;
    let relation = report.json["relation"].as_str().unwrap_or_default();
    let mut found = Recheck::of(Entry {
        verdicts: vec![(holds, relation.into())],
        holds_in: serde_json::from_value(report.json["holds_in"].clone()).ok(),
        formula: report.json["formula"].as_str().unwrap_or_default().into(),
        ..Entry::default()
    });
    let Some(old) = old else { return Ok(found) };

    let now = format!("now {}", unpainted(&report.text));
    let was = old.verdicts.first().map(|verdict| verdict.0);
    if was != Some(holds) {
        found.changed.extend(was.map(|was| Change {
            name: relation.into(),
            was,
            now: holds,
        }));
        found.difference = Some(now);
        return Ok(found);
    }

    let Some(side) = old.holds_in else {
        return Ok(found);
    };
    let formula = recorded(old)?;
    let budget = session.budget(&args.models.options);
    let (systems, _) = session.systems(
        [&args.models.left, &args.models.right],
        &args.models.options,
    )?;
    // In a formula that munu wrote, the silent action is `tau` and every other name is visible.
    let systems = systems.each_ref().map(Lts::without_aliases);
    let mut still_apart = separates(&formula, side, &systems, &budget)?;
    if !still_apart
        && let Ok(relation @ (Relation::WeakMaximalTrace | Relation::FailuresDivergences)) =
            relation.parse()
    {
        let systems = systems
            .each_ref()
            .map(|lts| with_implied_endings(lts, relation, &budget));
        still_apart = separates(&formula, side, &systems, &budget)?;
    }
    if !still_apart {
        found.difference = Some(format!(
            "the two still differ, but no longer by {formula}\n{now}"
        ));
    }
    Ok(found)
}

/// Whether `formula` holds in all initial states of `side` but not of the other, or in some and in none.
/// Traces and simulations preserve only the second, when a model gains an initial state.
fn separates(formula: &Formula, side: Side, systems: &[Lts; 2], budget: &Budget) -> Result<bool> {
    let negation = formula.with(Kind::Not(formula.tree.clone()).into());
    for (formula, side) in [(formula, side), (&negation, side.other())] {
        let ours = &systems[side as usize];
        let theirs = &systems[side.other() as usize];
        if explicit::check(formula, ours, Wanted::default(), budget)?.holds
            && !explicit::check(formula, theirs, Wanted::default(), budget)?.holds
        {
            return Ok(true);
        }
    }
    Ok(false)
}

/// An equivalent system that shows each way to end which `relation` takes to be there.
///
/// A recorded trace ends in a deadlock, a refusal or a divergence. In failures-divergences a divergence implies
/// the other two, and in weak maximal traces a deadlock and a divergence are the same. So each such state
/// gets a silent step to a deadlocked copy of itself, and one to a diverging copy.
fn with_implied_endings(lts: &Lts, relation: Relation, budget: &Budget) -> Lts {
    let divergent = Subsets::new(lts, Strength::Weak, budget).divergent();
    let mut originals: Vec<StateId> = lts.states().collect();
    let mut added: Vec<Vec<StateId>> = vec![Vec::new(); originals.len()];
    for state in lts.states() {
        let deadlocked = lts.steps(state).is_empty();
        if divergent.contains(state) || deadlocked && relation == Relation::WeakMaximalTrace {
            let stopping = StateId::new(originals.len());
            let diverging = StateId::new(originals.len() + 1);
            originals.extend([state, state]);
            added[state.index()] = vec![stopping, diverging];
            added.extend([Vec::new(), vec![diverging]]);
        }
    }

    let outgoing = Adjacency::from_fn(originals.len(), |state, steps| {
        if state.index() < lts.state_count() {
            steps.extend(lts.steps(state));
        }
        steps.extend(
            added[state.index()]
                .iter()
                .map(|&next| Step::new(LabelId::TAU, next)),
        );
    });
    lts.derive(originals, outgoing, lts.initial.clone())
}

fn behaviour(args: &Characterize, old: Option<&Entry>, session: &Session) -> Result<Recheck> {
    let (formula, ..) = compare::characteristic(args, session)?;
    let mut found = Recheck::of(Entry {
        formula: formula.to_string(),
        ..Entry::default()
    });
    let Some(old) = old else { return Ok(found) };

    let ([new], _) = session.systems([&args.model.model], &args.model.options)?;
    // A recorded `i` was visible, even if the model now calls its silent action so.
    let new = new.without_aliases();
    let recorded = Description::of(&recorded(old)?, &new.labels).ok_or_else(|| {
        Error::input("the snapshot's formula for this line is not a characteristic one")
            .help("restore it, or delete its entry and use --update")
    })?;
    let comparison = recorded.compare(&new, &session.budget(&args.model.options))?;
    if let Some(distinction) = comparison.distinction() {
        let formula = distinction.formula.to_string();
        let reason = compare::reason(&formula, &comparison, ["old model", "new model"]);
        found.difference = Some(format!("the behaviour has changed\n\n{reason}"));
        found.changed.push(Change {
            name: "the recorded behaviour".into(),
            was: true,
            now: false,
        });
    }
    Ok(found)
}
