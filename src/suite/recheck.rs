//! One line of a suite: what it yields now, and whether that means the same as what was recorded.

use super::snapshot::Entry;
use crate::command::args::{Characterize, Check, Compare};
use crate::command::{Query, Session, Specification, Status, check, compare, unpainted};
use crate::eval::{self, Wanted};
use crate::explain::Description;
use crate::formula::{Formula, Language, Syntax};
use crate::relation::Side;
use crate::source::{Error, Result, Source};

/// The entry to record, and how the behaviour differs from the old entry, if it does.
pub(super) fn recheck(
    query: &Query,
    old: Option<&Entry>,
    session: &Session,
) -> Result<(Entry, Option<String>)> {
    match query {
        Query::Check(args) if args.evidence.is_none() && args.certificate.is_none() => {
            properties(args, old, session)
        }
        Query::Compare(args) if args.certificate.is_none() => comparison(args, old, session),
        Query::Characterize(args) => behaviour(args, old, session),
        Query::Check(_) | Query::Compare(_) => Err(Error::input("a suite writes no files but its snapshot")),
        _ => Err(Error::input("a suite holds only `check`, `compare` and `characterize`")),
    }
}

fn recorded(entry: &Entry) -> Result<Formula> {
    Formula::read(Source::new("<snapshot>", &entry.formula), Language::Hml)
}

fn properties(args: &Check, old: Option<&Entry>, session: &Session) -> Result<(Entry, Option<String>)> {
    let specification = Specification::read(&args.files, &args.formulas, session)?;
    session.open(&[&args.model], &args.options)?;
    let (verdicts, _) = session.with_model(&args.model, &args.options, |model| {
        check::verdicts(&specification, model, args, session)
    })?;
    let entry = Entry {
        verdicts: verdicts.iter().map(|verdict| (verdict.holds, verdict.name.clone())).collect(),
        ..Entry::default()
    };
    let Some(Entry { verdicts: before, .. }) = old else { return Ok((entry, None)) };
    if before.len() != verdicts.len() {
        return Ok((
            entry,
            Some(format!(
                "the snapshot is stale: it has {} properties, not {}",
                before.len(),
                verdicts.len()
            )),
        ));
    }
    // A property is found by its name, so that it may move; one without is found by its place, so that it may be rewritten.
    let was = |index: usize| {
        let mut namesakes = before.iter().filter(|old| old.1 == verdicts[index].name);
        namesakes.next().filter(|_| namesakes.next().is_none()).unwrap_or(&before[index]).0
    };
    let changed = verdicts.iter().enumerate().filter(|(index, verdict)| was(*index) != verdict.holds);
    let changes = String::from_iter(changed.map(|(_, verdict)| format!("now {}", verdict.text())));
    Ok((entry, Some(unpainted(&changes)).filter(|changes| !changes.is_empty())))
}

fn comparison(args: &Compare, old: Option<&Entry>, session: &Session) -> Result<(Entry, Option<String>)> {
    let report = Query::Compare(Compare { syntax: Syntax::Hml, ..args.clone() }).run(session)?;
    let text = |key: &str| report.json[key].as_str().unwrap_or_default().to_owned();
    let holds_in = serde_json::from_value(report.json["holds_in"].clone()).ok();
    let entry = Entry {
        verdicts: vec![(report.status == Status::Yes, text("relation"))],
        holds_in,
        formula: text("formula"),
        ..Entry::default()
    };
    let Some(old) = old else { return Ok((entry, None)) };
    if old.verdicts.first().map(|verdict| verdict.0) != Some(report.status == Status::Yes) {
        return Ok((entry, Some(format!("now {}", unpainted(&report.text)))));
    }
    let Some(side) = old.holds_in else { return Ok((entry, None)) };
    let (formula, budget) = (recorded(old)?, session.budget(&args.models.options));
    let (systems, _) = session.systems([&args.models.left, &args.models.right], &args.models.options)?;
    let holds = |side: Side| {
        eval::check(&formula, &systems[side as usize], Wanted::default(), &budget)
            .map(|checked| checked.holds)
    };
    let change = format!("the two still differ, but no longer by {formula}\nnow {}", unpainted(&report.text));
    Ok((entry, (!holds(side)? || holds(side.other())?).then_some(change)))
}

fn behaviour(args: &Characterize, old: Option<&Entry>, session: &Session) -> Result<(Entry, Option<String>)> {
    let (formula, ..) = compare::characteristic(args, session)?;
    let entry = Entry { formula: formula.to_string(), ..Entry::default() };
    let Some(old) = old else { return Ok((entry, None)) };
    let (([new], _), budget) =
        (session.systems([&args.model.model], &args.model.options)?, session.budget(&args.model.options));
    let recorded = Description::of(&recorded(old)?, &new.labels).ok_or_else(|| {
        Error::input("the snapshot's formula for this line is not a characteristic one")
            .help("restore it, or delete its entry and use --update")
    })?;
    let comparison = recorded.compare(&new, &budget)?;
    let change = comparison.distinction().map(|found| {
        let reason = compare::reason(&found.formula.to_string(), &comparison, ["old model", "new model"]);
        format!("the behaviour has changed\n\n{reason}")
    });
    Ok((entry, change))
}
