//! Deciding the properties stored in a CAAL project.

use std::sync::Arc;

use serde_json::json;

use crate::base::{Error, Result, Source};
use crate::command::args::Check;
use crate::command::{Report, Session, Specification, Status, check, compare, indented, painted};
use crate::explain::Comparer;
use crate::formula::{Language, Syntax};
use crate::lang::ccs::{Program, Project, StoredProperty};
use crate::lang::{Model, ModelOptions};
use crate::relation::{Question, Relation, Side};

pub(crate) fn run(source: &Source, options: &ModelOptions, session: &Session) -> Result<Report> {
    let (project, mut program) = (Project::parse(source)?, Program::default());
    program.read(Source::new(&source.name, &project.ccs), &session.files)?;
    let (program, mut all) = (
        Arc::new(program),
        Report {
            status: Status::Yes,
            text: String::new(),
            json: json!({}),
        },
    );
    let mut results = Vec::new();
    for (number, property) in (1..).zip(&project.properties) {
        let report = decide(property, &program, options, session).unwrap_or_else(|error| Report {
            status: Status::of_error(&error),
            text: format!(
                "{}  property {number}\n\n{}\n",
                painted(false, "error"),
                indented(&error.to_string())
            ),
            json: json!({ "holds": null, "error": error.diagnostic() }),
        });
        all.status = all.status.max(report.status);
        all.text += &report.text;
        results.push(report.json);
    }
    let text = if results.is_empty() {
        "the project has no properties"
    } else {
        all.text.trim_end()
    };
    Ok(Report {
        text: format!("{text}\n"),
        json: json!({ "results": results }),
        ..all
    })
}

fn decide(
    property: &StoredProperty,
    program: &Arc<Program>,
    options: &ModelOptions,
    session: &Session,
) -> Result<Report> {
    let budget = session.budget(options);
    let open = |key: &str| {
        session.warning(|warnings| {
            Model::of_program(
                program.clone(),
                Some(property.option(key)),
                "",
                options,
                &budget,
                warnings,
            )
        })
    };
    let (strong, weak, below) = match property.class_name.as_str() {
        "HML" => {
            let mut specification = Specification::default();
            session.warning(|warnings| {
                specification.add(
                    Source::new("<property>", property.formula()),
                    Language::Hml,
                    warnings,
                )
            })?;
            let (mut model, args) = (
                open("process")?,
                Check {
                    options: options.clone(),
                    ..Check::default()
                },
            );
            let mut verdicts = check::verdicts(&specification, &mut model, &args, session)?.0;
            if verdicts.iter().any(|verdict| !verdict.holds) {
                verdicts = check::verdicts(
                    &specification,
                    &mut model,
                    &Check {
                        explain: true,
                        ..args
                    },
                    session,
                )?
                .0;
            }
            let mut verdict = verdicts
                .pop()
                .ok_or_else(|| Error::input("this property has no formula"))?;
            verdict.name = property.option("process").into();
            return Ok(Report {
                status: Status::of(verdict.holds),
                text: verdict.text(),
                json: json!(verdict),
            });
        }
        "Bisimulation" => (Relation::Bisim, Relation::WeakBisim, None),
        "Simulation" => (Relation::Sim, Relation::WeakSim, Some(Side::Left)),
        "SimulationEquivalence" => (Relation::Sim, Relation::WeakSim, None),
        "TraceInclusion" => (Relation::Trace, Relation::WeakTrace, Some(Side::Left)),
        "TraceEquivalence" => (Relation::Trace, Relation::WeakTrace, None),
        other => {
            return Err(Error::input(format!(
                "munu does not know CAAL's kind of property `{other}`"
            )));
        }
    };
    let question = Question {
        relation: if property.option("type") == "weak" {
            weak
        } else {
            strong
        },
        below,
    };
    let (left, right) = (
        open("firstProcess")?.whole()?,
        open("secondProcess")?.whole()?,
    );
    let comparison = Comparer::new(&left, &right, &budget)?.compare(question)?;
    let (mut report, holds) = (
        compare::report(question, &comparison, Syntax::Hml, session),
        comparison.holds(),
    );
    let (first, second, sign) = (
        property.option("firstProcess"),
        property.option("secondProcess"),
        if below.is_some() { "≤" } else { "=" },
    );
    let mut text = format!(
        "{}  {first} {sign} {second}, by {}\n",
        painted(holds, if holds { "holds" } else { "fails" }),
        question.relation
    );
    text.extend(comparison.distinction().map(|found| {
        format!(
            "\n{}\n",
            compare::reason(&found.formula.to_string(), &comparison, ["left", "right"])
        )
    }));
    (report.json["left"], report.json["right"]) = (first.into(), second.into());
    Ok(Report { text, ..report })
}
