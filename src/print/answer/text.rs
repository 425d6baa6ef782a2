//! Each answer as a person reads it.

use super::{batch, classes, pairs};
use crate::base::{Setting, count, grouped};
use crate::explain::spell;
use crate::formula::Syntax;
use crate::lang::Remark;
use crate::print::layout::{Palette, indented, table};
use crate::print::{comparison, verdict, verification};
use crate::query::ask::Answer;
use crate::query::ask::characterize::Characteristic;
use crate::query::ask::check::{Outcome, Results};
use crate::query::ask::compare::Compared;
use crate::query::ask::convert::{Converted, Members, Origin, Size};
use crate::query::ask::info::Info;
use crate::query::ask::spectrum::Spectrum;
use crate::query::ask::traces::{Acceptance, Trace, TraceList};
use crate::query::census::Census;

/// More properties than this get a line that sums them up.
const FEW_PROPERTIES: usize = 3;
/// Of a longer list of names, the rest is counted.
const SHOWN_NAMES: usize = 12;

pub(crate) fn text(answer: &Answer, palette: Palette) -> String {
    match answer {
        Answer::Check(results) => check(results, palette),
        Answer::Compare(compared) => compare(compared, palette),
        Answer::Spectrum(found) => spectrum(found, palette),
        Answer::Characterize(found) => characteristic(found),
        Answer::Convert(converted) => convert(converted),
        Answer::Info(found) => info(found),
        Answer::Traces(list) => traces(list),
        Answer::Accepts(found) => acceptance(found, palette),
        Answer::FindClasses(found) => classes::text(found) + &remark(&found.remark),
        Answer::FindPairs(greatest) => pairs::greatest(greatest, &remarks(&greatest.remarks)),
        Answer::CheckPairs(checked) => pairs::checked(checked, palette),
        Answer::Verify(found) => verification::text(found, palette),
        Answer::Suites(suites) => batch::suites(suites, palette),
        Answer::Project(results) => batch::project(results, palette),
    }
}

/// A line, if the model's process was not named.
fn remark(remark: &Option<Remark>) -> String {
    remark
        .as_ref()
        .map(|remark| format!("({remark})\n"))
        .unwrap_or_default()
}

fn remarks(both: &[Option<Remark>; 2]) -> String {
    both.iter().map(remark).collect()
}

/// Nothing if no property has a verdict, since the errors then say it all.
fn check(results: &Results, palette: Palette) -> String {
    if results.verdicts().next().is_none() {
        return String::new();
    }

    let mut text = String::new();
    for outcome in &results.outcomes {
        text += &match outcome {
            Outcome::Decided(found) => verdict::text(found, palette),
            Outcome::Open(title, _) => format!("?      {}\n", verdict::title(title)),
        };
    }

    let asked = results.outcomes.len();
    if asked > FEW_PROPERTIES {
        let held = results.verdicts().filter(|verdict| verdict.holds).count();
        text = format!("{}\n\n{held} of {asked} properties hold\n", text.trim_end());
    }
    text += &remark(&results.remark);
    text.trim_end().to_owned() + "\n"
}

fn compare(compared: &Compared, palette: Palette) -> String {
    comparison::text(&compared.comparison, compared.syntax, palette) + &remarks(&compared.remarks)
}

fn spectrum(spectrum: &Spectrum, palette: Palette) -> String {
    let mut rows = vec![
        ["", "equivalent", "left ≤ right", "right ≤ left"]
            .map(String::from)
            .to_vec(),
    ];
    for row in &spectrum.rows {
        let mut cells = vec![row.relation.name().into(), yes_or_no(row.holds(), palette)];
        if !row.relation.is_symmetric() {
            cells.extend(row.below.map(|below| yes_or_no(below, palette)));
        }
        rows.push(cells);
    }

    let mut text = table(&rows);
    if let Some(failure) = &spectrum.coarsest_failure {
        let relation = failure.comparison.criterion.relation.name();
        text += &format!(
            "\nThe coarsest that fails is {relation}: {}",
            compare(failure, palette)
        );
    }
    text + &remarks(&spectrum.remarks)
}

/// `?` where a limit was reached.
fn yes_or_no(answer: Option<bool>, palette: Palette) -> String {
    match answer {
        Some(true) => palette.paint(true, "yes"),
        Some(false) => palette.paint(false, "no"),
        None => "?".into(),
    }
}

/// A file that can be checked, so all but the formula is a comment.
fn characteristic(found: &Characteristic) -> String {
    let related = if found.relation.is_symmetric() {
        format!("are {} to", found.relation.adjective())
    } else {
        format!("are by {} above", found.relation)
    };
    let model = found.model.replace(['\n', '\r'], " ");
    let header = format!(
        "Holds in exactly the models that {related} {model}\n{}",
        remark(&found.remark)
    );

    let marker = if matches!(found.syntax, Syntax::Mcf | Syntax::Latex) {
        '%'
    } else {
        '#'
    };
    let mut text = String::new();
    for line in header.lines() {
        text += &format!("{marker} {line}\n");
    }
    text + &found.formula + "\n"
}

fn size(size: Size) -> String {
    format!(
        "{}, {}",
        count(size.states, "state"),
        count(size.transitions, "transition")
    )
}

fn convert(converted: &Converted) -> String {
    let name = &converted.destination;
    let written = size(Size::of(&converted.lts));
    let mut text = match converted.origin {
        Origin::StateSpace => format!("wrote {name}: {written}\n"),
        Origin::Diagram => format!(
            "wrote {name}: {written}\n\
             (the automata themselves; `munu reduce` draws the time-abstract system)\n"
        ),
        Origin::Quotient { relation, before } => {
            format!(
                "before  {}\nafter   {written}, by {relation}, in {name}\n",
                size(before)
            )
        }
    };
    if let Some(Members { original, classes }) = &converted.members {
        text.push('\n');
        for (number, class) in classes.iter().enumerate() {
            text += &classes::class_lines(&format!("{number:<7} "), class, original);
        }
    }
    text + &remark(&converted.remark)
}

fn info(info: &Info) -> String {
    let mut text = String::new();
    if let Some(parts) = &info.parts {
        let rows: Vec<_> = parts
            .iter()
            .map(|&(name, number)| vec![name.into(), grouped(number)])
            .collect();
        text += &table(&rows);
        text += "\nthe time-abstract system:\n";
    }

    text += &match &info.system {
        Some(found) => census(found),
        None => format!(
            "too large to count at once; {} asks for it\n",
            Setting::MaxStates
        ),
    };
    text + &remark(&info.remark)
}

fn census(census: &Census) -> String {
    let unreachable = if census.unreachable > 0 {
        grouped(census.unreachable)
    } else {
        String::new()
    };
    let entries = [
        ("states", grouped(&census.states)),
        ("unreachable", unreachable),
        ("transitions", grouped(&census.transitions)),
        ("deadlocks", grouped(&census.deadlocks)),
        ("initial", some_of(&census.initial)),
        ("actions", some_of(&census.actions)),
        ("propositions", some_of(&census.propositions)),
    ];

    let mut rows = Vec::new();
    for (name, value) in entries {
        if !value.is_empty() {
            rows.push(vec![name.into(), value]);
        }
    }
    table(&rows)
}

fn some_of(names: &[String]) -> String {
    if names.len() <= SHOWN_NAMES {
        return names.join(", ");
    }
    format!(
        "{}, … ({} in all)",
        names[..SHOWN_NAMES].join(", "),
        grouped(names.len())
    )
}

fn traces(list: &TraceList) -> String {
    let mut rows = Vec::new();
    for trace in list.kripke.as_ref().unwrap_or(&list.traces) {
        let letters = letters(trace);
        let word = if letters.is_empty() {
            "ε".into()
        } else {
            spell(&letters)
        };
        let endings = if list.maximal {
            endings(trace, &letters).join(", ")
        } else {
            String::new()
        };
        rows.push(vec![word, endings]);
    }
    table(&rows) + &remark(&list.remark)
}

/// Its sets of propositions if it records them, and else its actions.
fn letters(trace: &Trace) -> Vec<String> {
    if trace.propositions.is_empty() {
        return trace.actions.clone();
    }
    let sets = trace.propositions.iter();
    sets.map(|held| format!("{{{}}}", held.join(", ")))
        .collect()
}

/// The ways in which a trace is maximal.
fn endings(trace: &Trace, letters: &[String]) -> Vec<String> {
    let mut endings = Vec::new();
    if trace.deadlock {
        endings.push("deadlock".into());
    }
    if trace.divergence {
        endings.push("diverges".into());
    }

    // The last set of propositions is the first of the loop again.
    let lasso = &letters[..trace.actions.len()];
    match trace.repeats_from.map(|from| lasso.split_at(from)) {
        Some(([], cycle)) => endings.push(format!("for ever: ({})^ω", spell(cycle))),
        Some((stem, cycle)) => {
            endings.push(format!("for ever: {} ({})^ω", spell(stem), spell(cycle)))
        }
        None => {}
    }
    endings
}

fn acceptance(acceptance: &Acceptance, palette: Palette) -> String {
    let Some(letter) = &acceptance.stuck_at else {
        return palette.paint(true, "a trace of the model") + "\n";
    };
    let reason = format!(
        "No run of the letters before it can do {} at time {} (letter {}).",
        letter.action,
        letter.time,
        acceptance.followed + 1
    );
    format!(
        "{}\n\n{}",
        palette.paint(false, "not a trace of the model"),
        indented(&reason)
    )
}
