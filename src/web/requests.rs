//! What the page can ask. Each request carries its files and the words of a command line.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};

use super::game;
use super::pictures::{add_steps, picture};
use super::side_by_side::side_by_side;
use super::window::{Focus, Window};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, Files, Result};
use crate::lts::{Lts, StateId};
use crate::print::answer as printed;
use crate::print::chart;
use crate::print::layout::{Palette, command_line};
use crate::print::system::Format;
use crate::query::ask::check::Check;
use crate::query::ask::convert::Convert;
use crate::query::ask::game::Play;
use crate::query::ask::{OneModel, Query, Request, Session};
use crate::query::{Detail, Space};

/// So many states are explored to find the faults of a model that is being typed.
const LINTED_STATES: usize = 100;
/// So many are explored for a picture at first.
const PICTURED_STATES: usize = 2000;

/// How the words of a command line are read.
#[derive(Clone, Copy)]
pub(crate) struct Grammar {
    /// From the words after `munu`.
    pub request: fn(&[String]) -> Result<Request>,
    /// From the words after `munu play`.
    pub play: fn(&[String]) -> Result<Play>,
}

#[derive(Deserialize)]
pub(super) struct PageRequest {
    files: BTreeMap<String, String>,
    args: Vec<String>,
    /// The state to draw around.
    #[serde(default)]
    around: Option<u32>,
    /// How many steps from it to draw.
    #[serde(default)]
    depth: Option<u32>,
    /// The user's moves so far in a game.
    #[serde(default)]
    moves: Vec<usize>,
}

pub(super) fn reply(outcome: Result<Value>, warnings: &[Diagnostic]) -> Value {
    match outcome {
        Ok(report) => json!({ "report": report, "warnings": warnings }),
        Err(error) => json!({ "error": error.diagnostic(), "warnings": warnings }),
    }
}

pub(super) fn answer(task: &str, request: PageRequest, grammar: Grammar, budget: Budget) -> Value {
    let mut work = Work {
        session: Session::new(Files::Memory(request.files), budget),
        focus: Focus {
            centre: request.around.map(StateId),
            depth: request.depth,
        },
        text: String::new(),
    };

    let outcome = match (task, request.args.split_first()) {
        ("play", Some((_, words))) => (grammar.play)(words)
            .and_then(|play| game::after_moves(&play, &request.moves, &work.session)),
        _ => (grammar.request)(&request.args).and_then(|asked| work.perform(task, asked.query)),
    };

    let mut reply = reply(outcome, &work.session.take_warnings());
    reply["text"] = json!(work.text);
    reply["command"] = json!(format!("munu {}", command_line(&request.args)));
    reply
}

struct Work {
    session: Session,
    focus: Focus,
    /// What the command would print, for a request to run it.
    text: String,
}

impl Work {
    fn perform(&mut self, task: &str, query: Query) -> Result<Value> {
        match (task, query) {
            ("run", query) => self.run(&query),
            ("lint", Query::Info(model)) => self.lint(&model),
            ("export", Query::Convert(convert)) => self.export(&convert),
            ("picture", Query::Convert(convert)) => self.explore(&convert.model),
            ("picture", Query::Reduce(reduce)) => {
                Ok(self.picture_with_steps(&reduce.ask(&self.session)?.lts))
            }
            ("picture", Query::Check(check)) => self.evidence(check),
            ("chart", Query::Check(check)) => self.chart(check),
            ("picture", Query::Compare(compare)) => side_by_side(&compare, &self.session),
            _ => Err(Error::input(format!(
                "there is no request `{task}` for this command"
            ))),
        }
    }

    fn run(&mut self, query: &Query) -> Result<Value> {
        let answer = query.ask(&self.session)?;
        // The page asks about one property at a time, and shows its fault as the request's.
        if let Some(error) = answer.errors().first() {
            return Err(error.clone());
        }
        printed::save(&answer, &self.session)?;

        self.text = printed::text(&answer, Palette::Plain);
        Ok(printed::json(&answer))
    }

    fn lint(&self, model: &OneModel) -> Result<Value> {
        self.session
            .with_model(&model.name, &model.options, |model| {
                model.try_out(LINTED_STATES)?;
                let last = model.facts.remark.as_ref().map(|remark| &remark.process);
                Ok(json!({ "starts": model.facts.starts, "last": last }))
            })
    }

    fn export(&self, convert: &Convert) -> Result<Value> {
        let format = Format::of_output(&convert.destination)?;
        let lts = convert.model.system(&self.session)?.untimed();
        self.session
            .warning(|warnings| format.admit(&lts, warnings))?;

        let mut bytes = Vec::new();
        format.write(&lts, None, &mut bytes).map_err(Error::bug)?;
        Ok(json!({ "text": String::from_utf8_lossy(&bytes) }))
    }

    /// Only as much is explored as the picture needs, so an infinite model can be walked through.
    fn explore(&self, model: &OneModel) -> Result<Value> {
        let centre = self.focus.centre.map_or(0, StateId::index);
        let most = self.session.budget.states() / 2;

        let part = self
            .session
            .with_model(&model.name, &model.options, |model| {
                let mut needed = centre.saturating_mul(2).saturating_add(PICTURED_STATES);
                let mut part = model.part(needed)?;
                while Window::of(&part, self.focus, None).lacks_steps && needed < most / 2 {
                    needed *= 2;
                    part = model.part(needed)?;
                }
                Ok(part)
            })?;
        Ok(self.picture_with_steps(&part))
    }

    fn picture_with_steps(&self, lts: &Lts) -> Value {
        let mut drawing = picture(lts, self.focus, None);
        add_steps(&mut drawing, lts, self.focus);
        drawing
    }

    /// For each property the chart of its run, or null.
    fn chart(&self, mut check: Check) -> Result<Value> {
        check.wishes.detail = Detail::Run;
        let verdicts = check.verdicts(&self.session)?;
        let charts = verdicts
            .iter()
            .map(|it| chart::of_first_run([it].into_iter()));
        Ok(json!({ "charts": charts.collect::<Vec<_>>() }))
    }

    fn evidence(&self, check: Check) -> Result<Value> {
        let check = Check {
            evidence: Some("<evidence>".into()),
            ..check
        };
        let results = check.ask(&self.session)?;
        if let Some(error) = results.errors.first() {
            return Err(error.clone());
        }

        let (_, evidence) = results
            .evidence
            .ok_or_else(|| Error::bug("no system came with the evidence"))?;
        Ok(picture(
            &evidence.lts,
            Focus::default(),
            Some(&evidence.used),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::grammar::OF_PAGE;
    use crate::web::examples;

    fn ask(task: &str, files: &Value, args: &[&str]) -> Value {
        let request = serde_json::from_value(json!({ "files": files, "args": args })).unwrap();
        answer(task, request, OF_PAGE, Budget::default())
    }

    #[test]
    fn every_example_answers_its_own_questions() {
        for example in examples::all() {
            let files = &example["files"];
            let [left, right, relation] =
                ["left", "right", "relation"].map(|key| example[key].as_str().unwrap());

            let mut replies = Vec::new();
            for task in ["run", "picture"] {
                replies.push(ask(
                    task,
                    files,
                    &["compare", left, right, "--by", relation],
                ));
            }
            for property in example["properties"].as_array().unwrap() {
                replies.push(ask(
                    "picture",
                    files,
                    &["check", left, "-e", property.as_str().unwrap()],
                ));
            }

            for reply in replies {
                assert!(reply["report"].is_object(), "{reply:#}");
                assert_eq!(reply["warnings"], json!([]));
            }
        }
    }

    #[test]
    fn a_request_can_neither_read_nor_write_a_file() {
        let files = json!({ "m.ccs": "input \"Cargo.toml\";", "p.ccs": "P = a.0;" });
        let lines: [&[&str]; 4] = [
            &["info", "m.ccs"],
            &["info", "Cargo.toml"],
            &["info", "-"],
            &["convert", "p.ccs", "-o", "out.aut"],
        ];
        for args in lines {
            let reply = ask("run", &files, args);
            assert!(
                reply["error"]["message"]
                    .as_str()
                    .unwrap()
                    .ends_with("from here"),
                "{args:?}"
            );
        }
    }
}
