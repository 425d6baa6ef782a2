//! What the commands do differently for timed automata.

use std::sync::Arc;

use serde_json::json;

use super::args::{By, Check, Two};
use super::compare::{self, cell};
use super::{Report, Session, Status, Verdict, indented, painted, table};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, ErrorKind, Result, Source, deep};
use crate::engine::explicit::{self, Checked, Wanted};
use crate::engine::zones::{Reached, timed_bisimilar};
use crate::explain::{Comparer, Judgement};
use crate::formula::system::Node;
use crate::formula::tree::{Actions, Kind, Mode, Path, Regular, Statement, Tree};
use crate::formula::{Formula, Property, Syntax, Translation, lower};
use crate::lang::timed::{Automata, DELAY};
use crate::lts::{Adjacency, Lts, Step};
use crate::relation::{Question, Relation, Side};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Timing {
    TimedBisim,
    UntimedBisim,
    UntimedTrace,
}

const RELATIONS: [(Timing, &str, &str); 3] = [
    (Timing::TimedBisim, "timed-bisim", "timed bisimilar"),
    (Timing::UntimedBisim, "untimed-bisim", "untimed bisimilar"),
    (
        Timing::UntimedTrace,
        "untimed-trace",
        "untimed-trace equivalent",
    ),
];

impl Two {
    pub(super) fn networks(&self, session: &Session) -> Result<Option<[Arc<Automata>; 2]>> {
        session.open(&[&self.left, &self.right], &self.options)?;
        let network =
            |argument| session.with_model(argument, &self.options, |model| Ok(model.timed.clone()));
        Ok(network(&self.left)?
            .zip(network(&self.right)?)
            .map(Into::into))
    }
}

/// The timed relation that is asked for, if one is.
pub(super) fn timing(by: &By, models: &Two, session: &Session) -> Result<Option<Timing>> {
    let named = match by.by.as_deref() {
        Some("timed-trace") => {
            let error = Error::input("timed language equivalence and inclusion are undecidable");
            return Err(error.help("ask --by timed-bisim, untimed-bisim or untimed-trace, or test one word with `munu traces --accepts`"));
        }
        Some("strong-timed-bisim") => Some(Timing::TimedBisim),
        Some(name) => match RELATIONS.iter().find(|row| row.1 == name) {
            Some(row) => Some(row.0),
            None => {
                let relation = by.question()?.relation;
                let warning = Diagnostic::warning(format!(
                    "{relation} compares the time-abstract systems, in which all delays are alike"
                ));
                session.warn(
                    models
                        .networks(session)?
                        .map(|_| warning.help("--by timed-bisim compares the delays too")),
                );
                return Ok(None);
            }
        },
        None => None,
    };
    match models.networks(session)? {
        Some(_) => Ok(named.or(Some(Timing::TimedBisim))),
        None if named.is_some() => Err(Error::input("this relation needs two timed automata")
            .help("they are read from .tck files")),
        None => Ok(None),
    }
}

pub(super) fn compare(
    timing: Timing,
    below: Option<Side>,
    models: &Two,
    syntax: Syntax,
    session: &Session,
) -> Result<Report> {
    let ((_, name, adjective), budget) =
        (RELATIONS[timing as usize], session.budget(&models.options));
    let mut report = match (timing, models.networks(session)?) {
        (Timing::TimedBisim, Some([left, right])) => {
            let outcome = timed_bisimilar([&left, &right], &budget)?;
            let words = outcome.clone().unwrap_or_else(|play| {
                format!(
                    "The attacker wins like this:\n{}",
                    indented(&play.join("\n"))
                )
            });
            let json = json!({ "relation": name, "preorder": false, "holds": outcome.is_ok(), "explanation": words, "play": outcome.as_ref().err() });
            Report {
                status: Status::of(outcome.is_ok()),
                text: format!("\n\n{}", indented(&words)),
                json,
            }
        }
        _ => {
            let (systems, _) = models.load(Relation::Bisim, session)?;
            let question = Question {
                relation: if timing == Timing::UntimedTrace {
                    Relation::Trace
                } else {
                    Relation::Bisim
                },
                below: below.filter(|_| timing == Timing::UntimedTrace),
            };
            let comparison = match timing {
                Timing::UntimedTrace => untimed_traces(&systems, question, &budget)?,
                _ => Comparer::new(&systems[0], &systems[1], &budget)?.compare(question)?,
            };
            compare::report(question, &comparison, syntax, session)
        }
    };
    let holds = report.status == Status::Yes;
    let headline = match below.filter(|_| timing == Timing::UntimedTrace) {
        Some(side) => format!(
            "the {side} {} the {} ({name})",
            if holds { "refines" } else { "does not refine" },
            side.other()
        ),
        None => format!("{}{adjective}", if holds { "" } else { "not " }),
    };
    report.text.replace_range(
        ..report.text.find('\n').unwrap_or(0),
        &painted(holds, &headline),
    );
    report.json["relation"] = name.into();
    Ok(report)
}

/// Compares the systems whose steps are a delay and then an action, and puts the delays back into the formula.
fn untimed_traces(systems: &[Lts; 2], question: Question, budget: &Budget) -> Result<Judgement> {
    let [left, right] = systems.each_ref().map(|lts| {
        let delay = lts.labels.find(DELAY);
        let steps = Adjacency::from_fn(lts.state_count(), |state, steps| {
            let waited = lts
                .steps(state)
                .filter(|step| Some(step.label()) == delay)
                .map(Step::state);
            steps.extend(
                waited
                    .flat_map(|later| lts.steps(later))
                    .filter(|step| Some(step.label()) != delay),
            );
        });
        lts.derive(lts.states().collect(), steps, lts.initial.clone())
    });
    let mut comparison = Comparer::new(&left, &right, budget)?.compare(question)?;
    if let Err(distinction) = &mut comparison.outcome {
        let equations = distinction
            .formula
            .module
            .statements
            .iter()
            .map(|named| Statement {
                body: with_delays(&named.body),
                ..named.clone()
            });
        distinction.formula =
            Formula::generated(equations.collect(), with_delays(&distinction.formula.tree));
        let holds = |side: Side| {
            explicit::check(
                &distinction.formula,
                &systems[side as usize],
                Wanted::default(),
                budget,
            )
            .map(|checked| checked.holds)
        };
        if !holds(distinction.holds_in)? || holds(distinction.holds_in.other())? {
            return Err(Error::bug(
                "the formula made for untimed-trace failed its check",
            ));
        }
    }
    Ok(comparison)
}

fn with_delays(tree: &Tree) -> Tree {
    deep(|| match tree.kind() {
        Kind::Junction(mode, parts) => {
            Tree::junction(*mode, parts.iter().map(with_delays).collect())
        }
        Kind::Modal(mode, path, body) => Tree::modal(
            *mode,
            Regular::Sequence(vec![Path::step(Actions::label(DELAY)), path.clone()]).into(),
            with_delays(body),
        ),
        _ => tree.clone(),
    })
}

pub(super) fn spectrum(models: &Two, session: &Session) -> Result<Report> {
    let (mut rows, mut entries) = (
        vec![
            ["", "equivalent", "left ≤ right", "right ≤ left"]
                .map(String::from)
                .into(),
        ],
        Vec::new(),
    );
    let (mut implied, mut failure) = (false, None);
    for (index, &(timing, name, _)) in RELATIONS.iter().enumerate() {
        let mut ask = |below| match (!implied)
            .then(|| compare(timing, below, models, Syntax::Hml, session))
            .transpose()
        {
            Ok(Some(report)) if report.status == Status::No => {
                failure = Some((name, report));
                Ok(Some(false))
            }
            Ok(_) => Ok(Some(true)),
            Err(error) if error.kind() == ErrorKind::Limit => session.budget.poll().map(|()| None),
            Err(error) => Err(error),
        };
        let directed = timing == Timing::UntimedTrace;
        let below = if directed {
            [ask(Some(Side::Left))?, ask(Some(Side::Right))?]
        } else {
            [ask(None)?; 2]
        };
        let holds = if below.contains(&Some(false)) {
            Some(false)
        } else {
            below[0].and(below[1])
        };
        implied = holds == Some(true);
        rows.push(
            [name.into(), cell(holds)]
                .into_iter()
                .chain(below.into_iter().filter(|_| directed).map(cell))
                .collect(),
        );
        let implies = Vec::from_iter(RELATIONS.get(index + 1).map(|row| row.1));
        entries.push(json!({ "relation": name, "holds": holds, "left_below": below[0], "right_below": below[1], "implies": implies }));
    }
    let (mut text, mut json) = (table(&rows), json!({ "relations": entries }));
    if let Some((name, coarsest)) = failure {
        text += &format!("\nThe coarsest that fails is {name}: {}", coarsest.text);
        json["coarsest_failure"] = coarsest.json;
    }
    Ok(Report {
        status: Status::Yes,
        text,
        json,
    })
}

/// The verdict by zones, if the property is a plain reachability or invariant.
pub(super) fn reach(
    network: &Automata,
    property: &Property,
    translation: &Translation,
    args: &Check,
    session: &Session,
) -> Result<Option<Verdict>> {
    let system = lower(
        &property.formula,
        &network.signature()?.alphabet(),
        translation,
    )?;
    // The signature has no multi-actions, so a set that leaves one out would look like all actions.
    let names_actions = system.names_absent_action || property.formula.has_data();
    if names_actions
        || args.states
        || args.steps
        || args.evidence.is_some()
        || args.certificate.is_some()
    {
        return Ok(None);
    }
    let Some(Reached {
        holds,
        run,
        false_in,
    }) = network.reach(&system, &session.budget(&args.options))?
    else {
        return Ok(None);
    };
    session.warn(system.warnings);
    let mut verdict = Verdict::new(property, holds);
    if let Some(start) = false_in {
        verdict.false_in(start);
    }
    match run {
        Some((start, steps))
            if args.explain || !verdict.holds && steps.len() <= super::verdict::SHORT_PATH =>
        {
            let rows = steps.iter().map(|step| {
                vec![
                    format!("wait {}", step.delay),
                    format!("-{}->", step.action),
                    step.state.clone(),
                ]
            });
            verdict.explanation = table(&Vec::from_iter(
                [vec!["start".into(), String::new(), start]]
                    .into_iter()
                    .chain(rows),
            ));
            verdict.path = Some(steps.iter().map(|step| step.action.clone()).collect());
            verdict.delays = Some(steps.into_iter().map(|step| step.delay).collect());
        }
        None if args.explain => {
            verdict.explanation = format!(
                "no run reaches a state where the condition {}\n",
                if holds { "fails" } else { "holds" }
            )
        }
        _ => {}
    }
    Ok(Some(verdict))
}

/// For a formula whose own modalities take a delay of zero for progress.
pub(super) fn idling_warning(checked: &Checked) -> Option<Diagnostic> {
    let (system, delay) = (&checked.system, checked.lts.labels.idle_delay()?);
    let asks_for_any_step = |node: &Node| match node {
        Node::Modal(mode, set, body) => {
            set.contains(delay)
                && *set != checked.lts.labels.namesakes(delay)
                && *system.node(*body) == Node::Junction(Mode::dual(*mode), [].into())
        }
        _ => false,
    };
    let warning = Diagnostic::warning(
        "every state can delay by zero, so `<->tt` holds everywhere and `[-]ff` nowhere",
    );
    system.nodes.iter().any(asks_for_any_step).then(|| {
        warning.help("`deadlock` holds where no action is possible, now or after any delay")
    })
}

pub(super) fn accepts(network: &Automata, word: &str, budget: &Budget) -> Result<Report> {
    let (followed, letters) = network.follow(&Source::new("<word>", word), budget)?;
    let stuck = letters.get(followed).map(|(when, action)| {
        format!(
            "No run of the letters before it can do {action} at time {when} (letter {}).",
            followed + 1
        )
    });
    let (holds, words) = (
        stuck.is_none(),
        stuck.map_or(String::new(), |words| format!("\n{}", indented(&words))),
    );
    let text = format!(
        "{}\n{words}",
        painted(
            holds,
            if holds {
                "a trace of the model"
            } else {
                "not a trace of the model"
            }
        )
    );
    Ok(Report {
        status: Status::of(holds),
        text,
        json: json!({ "holds": holds, "followed": followed }),
    })
}
