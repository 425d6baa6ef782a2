//! The results of suites and of CAAL projects, as text.

use crate::base::{Setting, count};
use crate::print::layout::{Palette, holds_or_fails, indented};
use crate::print::{comparison, verdict};
use crate::query::ask::Status;
use crate::query::ask::batch::{Case, ProjectResult, SuiteResult};
use crate::query::{Comparison, Finding};

pub(super) fn suites(suites: &[SuiteResult], palette: Palette) -> String {
    let mut text = String::new();
    for suite in suites {
        let passed = suite.cases.iter().all(|case| case.status == Status::Yes);
        let word = match (passed, suite.recorded) {
            (false, _) => "failed  ",
            (true, true) => "recorded",
            (true, false) => "ok      ",
        };
        text += &format!(
            "{} {}: {}\n",
            palette.paint(passed, word),
            suite.name,
            count(suite.lines, "line")
        );

        for case in &suite.cases {
            let details = details(case);
            if !details.is_empty() {
                text += &format!(
                    "\n  {}\n{}\n",
                    case.command,
                    indented(&indented(details.trim_end()))
                );
            }
        }
    }

    let mut cases = suites.iter().flat_map(|suite| &suite.cases);
    if cases.any(|case| case.status == Status::No) {
        let update = Setting::Update;
        text += &format!(
            "If the results are right as they are now, record them with `munu test {update}`.\n"
        );
    }
    text
}

fn details(case: &Case) -> String {
    let mut text = case.message.clone();
    let Some(update) = &case.update else {
        return text;
    };

    for change in &update.changed {
        let was = holds_or_fails(change.was);
        let now = holds_or_fails(change.now);
        text += &format!("changed from {was} to {now}: {}\n", change.name);
    }
    for name in &update.failing {
        text += &format!("recorded as failing: {name}\n");
    }
    text
}

pub(super) fn project(results: &[ProjectResult], palette: Palette) -> String {
    if results.is_empty() {
        return "the project has no properties\n".into();
    }

    let mut text = String::new();
    for (number, result) in (1..).zip(results) {
        text += &match result {
            ProjectResult::Formula(found) => verdict::text(found, palette),
            ProjectResult::Relation {
                processes,
                compared,
            } => relation(processes, &compared.comparison, palette),
            ProjectResult::Faulty(error) => {
                let word = palette.paint(false, "error");
                format!(
                    "{word}  property {number}\n\n{}\n",
                    indented(&error.to_string())
                )
            }
        };
    }
    text.trim_end().to_owned() + "\n"
}

fn relation([left, right]: &[String; 2], found: &Comparison, palette: Palette) -> String {
    let holds = found.holds();
    let word = palette.paint(holds, holds_or_fails(holds));
    let sign = if found.criterion.below.is_some() {
        "≤"
    } else {
        "="
    };
    let mut text = format!(
        "{word}  {left} {sign} {right}, by {}\n",
        found.criterion.relation.name()
    );

    if let Finding::Systems(judgement) = &found.finding
        && !holds
    {
        text += &format!("\n{}\n", comparison::reason(judgement, comparison::SIDES));
    }
    text
}
