//! One line of a suite: what it yields now, and whether that means the same as what was recorded.

use std::collections::{HashMap, VecDeque};

use super::separation::still_separates;
use super::snapshot::{Entry, Recorded};
use crate::base::{Error, Result, Setting, Source};
use crate::explain::Description;
use crate::formula::{Formula, Language, Syntax};
use crate::print::layout::Palette;
use crate::print::{answer, comparison, verdict};
use crate::query::ask::batch::Change;
use crate::query::ask::characterize::Characterize;
use crate::query::ask::check::Check;
use crate::query::ask::compare::Compare;
use crate::query::ask::{Answer, Query, Session};

/// A line's result, held against its old entry.
pub(super) struct Recheck {
    /// What to record.
    pub entry: Entry,
    /// How the behaviour differs from the old entry, if it does.
    pub difference: Option<String>,
    /// The names of the verdicts that fail now.
    pub failing: Vec<String>,
    pub changed: Vec<Change>,
}

impl Recheck {
    /// With no difference found yet.
    fn of(entry: Entry) -> Recheck {
        let failing = entry.verdicts.iter().filter(|verdict| !verdict.holds);
        let failing = failing.map(|verdict| verdict.name.clone()).collect();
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
        Query::Check(check)
            if check.evidence.is_none() && check.chart.is_none() && check.certificate.is_none() =>
        {
            properties(check, old, session)
        }
        Query::Compare(compare) if compare.certificate.is_none() => relation(compare, old, session),
        Query::Characterize(characterize) => behaviour(characterize, old, session),
        Query::Check(_) | Query::Compare(_) => {
            Err(Error::input("a suite writes no files but its snapshot"))
        }
        _ => Err(Error::input(
            "a suite holds only `check`, `compare` and `characterize`",
        )),
    }
}

fn recorded_formula(entry: &Entry) -> Result<Formula> {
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

/// For each of the verdicts `now`, its record. Namesakes pair off in their order, and then so do
/// the rest.
fn records(before: &[Recorded], now: &[Recorded]) -> Vec<Record> {
    let mut places: HashMap<&str, VecDeque<usize>> = HashMap::new();
    for (place, verdict) in before.iter().enumerate() {
        places.entry(&verdict.name).or_default().push_back(place);
    }
    let mut own = Vec::new();
    for verdict in now {
        own.push(
            places
                .get_mut(verdict.name.as_str())
                .and_then(VecDeque::pop_front),
        );
    }

    let mut vacated: Vec<usize> = places.into_values().flatten().collect();
    vacated.sort_unstable();
    let mut vacated = vacated.into_iter();

    let mut records = Vec::new();
    for place in own {
        records.push(match place {
            Some(place) => Record::Own(before[place].holds),
            None => vacated.next().map_or(Record::Missing, |place| {
                Record::Inherited(before[place].holds)
            }),
        });
    }
    records
}

fn properties(check: &Check, old: Option<&Entry>, session: &Session) -> Result<Recheck> {
    let verdicts = check.verdicts(session)?;
    let now: Vec<_> = verdicts
        .iter()
        .map(|found| Recorded::new(&found.title.name, found.holds))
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

    let mut differences = String::new();
    if before.len() != now.len() {
        differences += &format!(
            "the snapshot is stale: it has {} properties, not {}\n",
            before.len(),
            now.len()
        );
    }

    // Without files the line itself fixes the properties, however munu prints them.
    let may_be_new = check.texts.files().next().is_some();
    for (index, record) in records(before, &now).into_iter().enumerate() {
        let Recorded { name, holds } = now[index].clone();
        match record {
            // A failure is accepted only for the property that it was recorded for.
            Record::Inherited(_) | Record::Missing if may_be_new && !holds => {
                differences += &format!(
                    "new, and {}",
                    verdict::text(&verdicts[index], Palette::Plain)
                );
            }
            Record::Own(was) | Record::Inherited(was) if was != holds => {
                differences += &format!("now {}", verdict::text(&verdicts[index], Palette::Plain));
                found.changed.push(Change {
                    name,
                    was,
                    now: holds,
                });
            }
            _ => {}
        }
    }

    if !differences.is_empty() {
        found.difference = Some(differences);
    }
    Ok(found)
}

fn relation(compare: &Compare, old: Option<&Entry>, session: &Session) -> Result<Recheck> {
    let compared = Compare {
        syntax: Syntax::Hml,
        ..compare.clone()
    }
    .ask(session)?;
    let holds = compared.comparison.holds();
    let relation = compared.comparison.criterion.relation;
    let mut found = Recheck::of(Entry {
        verdicts: vec![Recorded::new(relation.name(), holds)],
        holds_in: compared
            .comparison
            .distinction()
            .map(|distinction| distinction.holds_in),
        formula: compared.formula.clone().unwrap_or_default(),
        ..Entry::default()
    });
    let Some(old) = old else { return Ok(found) };

    let now = format!(
        "now {}",
        answer::text(&Answer::Compare(compared), Palette::Plain)
    );
    let was = old.verdicts.first().map(|verdict| verdict.holds);
    if was != Some(holds) {
        found.changed.extend(was.map(|was| Change {
            name: relation.name().into(),
            was,
            now: holds,
        }));
        found.difference = Some(now);
        return Ok(found);
    }

    let Some(side) = old.holds_in else {
        return Ok(found);
    };
    let formula = recorded_formula(old)?;
    let systems = compare.models.systems(session)?;
    if !still_separates(
        &formula,
        side,
        relation,
        &systems,
        &session.budget(&compare.models.options),
    )? {
        found.difference = Some(format!(
            "the two still differ, but no longer by {formula}\n{now}"
        ));
    }
    Ok(found)
}

fn behaviour(
    characterize: &Characterize,
    old: Option<&Entry>,
    session: &Session,
) -> Result<Recheck> {
    let formula = characterize.formula(session)?.to_string();
    let mut found = Recheck::of(Entry {
        formula,
        ..Entry::default()
    });
    let Some(old) = old else { return Ok(found) };

    // A recorded `i` was visible, even if the model now calls its silent action so.
    let new = characterize.model.system(session)?.without_aliases();
    let Some(recorded) = Description::of(&recorded_formula(old)?, &new.labels) else {
        let error =
            Error::input("the snapshot's formula for this line is not a characteristic one");
        return Err(error.help(format!(
            "restore it, or delete its entry and use {}",
            Setting::Update
        )));
    };

    let judgement = recorded.compare(&new, &session.budget(&characterize.model.options))?;
    if !judgement.holds() {
        let reason = comparison::reason(&judgement, ["old model", "new model"]);
        found.difference = Some(format!("the behaviour has changed\n\n{reason}"));
        found.changed.push(Change {
            name: "the recorded behaviour".into(),
            was: true,
            now: false,
        });
    }
    Ok(found)
}
