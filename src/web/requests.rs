//! What the page can ask. Each request carries its files and the words of a command line.

use std::collections::BTreeMap;

use clap::Args;
use serde::Deserialize;
use serde_json::{Value, json};

use super::pictures::{self, picture};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, Files, Result, Source, decode};
use crate::command::args::{Check, Convert, One};
use crate::command::check::verdicts;
use crate::command::play::Play;
use crate::command::{self, Query, Session, Specification, unpainted};
use crate::explain::game::Board;
use crate::explain::play::Game;
use crate::lang::ccs::Project;
use crate::lts::StateId;
use crate::print::system::Format;
use crate::relation::{self, Side};

#[derive(Deserialize)]
pub(super) struct Request {
    files: BTreeMap<String, String>,
    args: Vec<String>,
    /// The state to draw around.
    #[serde(default)]
    around: Option<u32>,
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

/// A file's text, whatever its encoding. A CAAL project gives its model and the formulas that it stores.
pub(super) fn import(name: &str, bytes: &[u8]) -> Result<Value> {
    let source = Source::new(
        name.rsplit(['/', '\\'])
            .next()
            .unwrap_or(name)
            .trim_end_matches(".gz"),
        decode(bytes),
    );
    if !Project::is_in(&source.text) {
        return Ok(json!({ "name": source.name, "text": source.text, "properties": [] }));
    }
    let project = Project::parse(&source)?;
    let formulas = project
        .properties
        .iter()
        .filter(|property| property.class_name == "HML");
    let formulas = formulas.map(|stored| stored.formula().replace('\n', " ").trim().to_owned());
    let name = format!("{}.ccs", source.name.trim_end_matches(".caal"));
    Ok(
        json!({ "name": name, "text": project.ccs, "properties": Vec::from_iter(formulas), "project": source.text }),
    )
}

pub(super) fn answer(task: &str, request: Request, budget: Budget) -> Value {
    let Request {
        files,
        args,
        around,
        moves,
    } = request;
    let (session, around) = (
        Session::new(Files::Memory(files), budget),
        around.map(StateId),
    );
    let mut text = String::new();
    let outcome = match (task, args.split_first()) {
        ("play", Some((_, words))) => {
            command::parse(Play::augment_args, words).and_then(|args| play(&args, &moves, &session))
        }
        _ => Query::parse(&args).and_then(|query| match (task, &query) {
            ("run", _) => query.run(&session).and_then(|report| {
                // The page asks about one property at a time, and shows its fault as the request's.
                if let Some(error) = session.take_errors().into_iter().next() {
                    return Err(error);
                }
                text = unpainted(&report.text);
                Ok(report.json)
            }),
            ("lint", Query::Info(model)) => {
                session.with_model(&model.model, &model.options, |model| {
                    model.timed.is_none().then(|| model.part(100)).transpose()?;
                    Ok(json!({ "starts": model.starts }))
                })
            }
            ("export", Query::Convert(args)) => export(args, &session),
            ("picture", Query::Convert(args)) => explore(&args.model, around, &session),
            ("picture", Query::Reduce(args)) => {
                let One { model, options } = &args.convert.model;
                let (([lts], _), by) = (
                    session.systems([model], options)?,
                    args.by.as_deref().unwrap_or("bisim"),
                );
                Ok(picture(
                    &relation::reduce(&lts, by.parse()?, &session.budget)?,
                    around,
                    None,
                ))
            }
            ("picture", Query::Check(args)) => evidence(args, &session),
            ("picture", Query::Compare(args)) => pictures::side_by_side(args, &session),
            _ => Err(Error::input(format!(
                "there is no request `{task}` for this command"
            ))),
        }),
    };
    let mut reply = reply(outcome, &session.take_warnings());
    (reply["text"], reply["command"]) = (
        text.into(),
        format!("munu {}", command::quoted(&args)).into(),
    );
    reply
}

fn export(args: &Convert, session: &Session) -> Result<Value> {
    let (format, ([lts], _)) = (
        Format::of_output(&args.output)?,
        session.systems([&args.model.model], &args.model.options)?,
    );
    let mut bytes = Vec::new();
    session.warning(|warnings| format.admit(&lts, warnings))?;
    format.write(&lts, None, &mut bytes).map_err(Error::bug)?;
    Ok(json!({ "text": String::from_utf8_lossy(&bytes) }))
}

/// Only as much is explored as the picture needs, so an infinite model can be walked through.
fn explore(model: &One, around: Option<StateId>, session: &Session) -> Result<Value> {
    let needed = 2 * around.map_or(0, StateId::index) + 500;
    session.with_model(&model.model, &model.options, |model| {
        Ok(picture(&model.part(needed)?, around, None))
    })
}

fn evidence(args: &Check, session: &Session) -> Result<Value> {
    let specification = Specification::read(&args.files, &args.formulas, session)?;
    let args = Check {
        evidence: Some(String::new()),
        ..args.clone()
    };
    let (_, gathered) = session.with_model(&args.model, &args.options, |model| {
        verdicts(&specification, model, &args, session)
    })?;
    Ok(picture(
        &gathered
            .lts
            .ok_or_else(|| Error::bug("no system came with the evidence"))?,
        None,
        Some(&gathered.part),
    ))
}

fn play(args: &Play, moves: &[usize], session: &Session) -> Result<Value> {
    args.with_board(session, |board| {
        let mut game = Game::new(board, args.user());
        moves.iter().for_each(|&index| _ = game.choose(index));
        let (spot, ending) = (game.spot(), game.ending());
        let (lts, starts, sides) = match board {
            Board::Comparison { rules, .. } => (&rules.sides.lts, rules.sides.initial.to_vec(), Some(rules.sides)),
            Board::Formula { arena, .. } => (arena.lts, vec![arena.lts.initial.clone()], None),
        };
        let side = |state: StateId| sides.map_or(Side::Left, |sides| sides.side_of(state)) as usize;
        let boards = starts.into_iter().enumerate().map(|(index, initial)| {
            let (mut own, here) = (lts.clone(), board.states(spot).into_iter().find(|&state| side(state) == index));
            own.initial = initial;
            json!({ "picture": picture(&own, here, None), "state": here.map(|state| state.0) })
        });
        let offered = board.moves(spot).into_iter().filter(|_| ending.is_none()).map(|(text, next)| {
            let target = board.target(spot, next);
            json!({ "text": text, "board": target.map(side), "to": target.map(|state| state.0) })
        });
        json!({
            "user": game.user.to_string(), "position": board.describe(spot), "boards": Vec::from_iter(boards),
            "moves": Vec::from_iter(offered), "hint": board.best(spot),
            "log": Vec::from_iter(game.log.iter().map(|entry| json!({ "player": entry.0.to_string(), "text": entry.1 }))),
            "ending": ending.as_ref().map(|(winner, reason)| json!({ "winner": winner.to_string(), "reason": reason })),
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ask(task: &str, files: &Value, args: &[&str]) -> Value {
        answer(
            task,
            serde_json::from_value(json!({ "files": files, "args": args })).unwrap(),
            Budget::default(),
        )
    }

    #[test]
    fn every_example_answers_its_own_questions() {
        for example in crate::web::examples::all() {
            let [left, right, relation] =
                ["left", "right", "relation"].map(|key| example[key].as_str().unwrap());
            let mut replies = Vec::from(["run", "picture"].map(|task| {
                ask(
                    task,
                    &example["files"],
                    &["compare", left, right, "--by", relation],
                )
            }));
            let properties = example["properties"]
                .as_array()
                .unwrap()
                .iter()
                .map(|property| property.as_str().unwrap());
            replies.extend(properties.map(|property| {
                ask(
                    "picture",
                    &example["files"],
                    &["check", left, "-e", property],
                )
            }));
            assert!(
                replies
                    .iter()
                    .all(|reply| reply["report"].is_object() && reply["warnings"] == json!([])),
                "{replies:#?}"
            );
        }
    }

    #[test]
    fn a_request_can_neither_read_nor_write_a_file() {
        let files = json!({ "m.ccs": "input \"Cargo.toml\";", "p.ccs": "P = a.0;" });
        for args in [
            &["info", "m.ccs"][..],
            &["info", "Cargo.toml"],
            &["info", "-"],
            &["convert", "p.ccs", "-o", "out.aut"],
        ] {
            assert!(
                ask("run", &files, args)["error"]["message"]
                    .as_str()
                    .unwrap()
                    .ends_with("from here"),
                "{args:?}"
            );
        }
    }
}
