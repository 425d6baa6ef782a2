//! `munu check`.

use std::sync::Arc;

use serde_json::json;

use super::args::Check;
use super::specification::Asked;
use super::{Report, Session, Specification, Status, Verdict, compare, timed};
use crate::base::limits::PARALLEL_WORK;
use crate::base::{Error, ErrorKind, Result};
use crate::certificate::{self, Certificate, Claim, Strategy, Text};
use crate::engine::explicit::{self, Wanted};
use crate::explain::evidence::{Tracer, main_line};
use crate::explain::{Description, strategy, vacuity};
use crate::formula::{Module, Property};
use crate::lang::{Model, Remark};
use crate::lts::Emphasis;
use crate::lts::{DEADLOCK, Lts};
use crate::print::system::{Format, is_small};

/// What the properties add up to for the files that `check` writes.
#[derive(Default)]
pub(crate) struct Gathered {
    pub part: Emphasis,
    /// The largest part of the model that was looked at.
    pub lts: Option<Lts>,
    proofs: Vec<Strategy>,
}

/// How many positions the search for a short path may visit when nobody asked for one.
const GLANCE: usize = 30_000;
/// From this many pairs of an equation and a state, a characteristic formula is decided as a comparison.
const LARGE_GAME: usize = 1_000_000;

struct Checker<'a> {
    specification: &'a Specification,
    args: &'a Check,
    session: &'a Session,
    gathered: Gathered,
}

impl Checker<'_> {
    /// The verdict of the property with this index. The outer error is the model's, the inner one the property's.
    fn verdict(&mut self, index: usize, model: &mut Model) -> Result<Result<Verdict>> {
        let Checker {
            specification:
                Specification {
                    properties,
                    translation,
                    ..
                },
            args,
            session,
            ..
        } = *self;
        let (property, is_timed) = (&properties[index], model.timed.is_some());
        if let Some(network) = &model.timed
            && let Some(outcome) =
                timed::reach(network, property, translation, args, session).transpose()
        {
            return Ok(outcome);
        }
        // An undeclared sort is the values in all the labels.
        if args.states
            || args.steps
            || property.formula.has_data()
                && property
                    .formula
                    .has_undeclared_sort(translation, &model.constants)
        {
            model.whole()?;
        }
        let needs_game =
            args.states || args.steps || args.evidence.is_some() || args.certificate.is_some();
        model.on_the_fly(|lts| {
            let is_large = property
                .formula
                .module
                .statements
                .len()
                .saturating_mul(lts.state_count())
                >= LARGE_GAME;
            let description =
                (is_large && !needs_game).then(|| Description::of(&property.formula, &lts.labels));
            let outcome = match description.flatten() {
                // A comparison knows only the model's own propositions.
                Some(description) if is_timed && description.mentions(DEADLOCK) => {
                    self.by_game(index, lts, is_timed)
                }
                Some(description) if lts.frontier.is_none() => {
                    self.by_comparison(property, &description, lts).map(Some)
                }
                Some(_) if lts.state_count() > GLANCE / 4 => Ok(None),
                _ => self.by_game(index, lts, is_timed),
            };
            Ok(outcome.transpose())
        })
    }

    fn by_comparison(
        &self,
        property: &Property,
        description: &Description,
        lts: &Lts,
    ) -> Result<Verdict> {
        let budget = self.session.budget(&self.args.options);
        let refuting = description.refuted_by(lts, &budget)?;
        let mut verdict = Verdict::new(property, refuting.is_none());
        if let Some(refuting) = &refuting
            && lts.initial.len() > 1
        {
            verdict.false_in(refuting.state_name(refuting.initial[0]));
        }
        if self.args.explain {
            let comparison = description.compare(refuting.as_ref().unwrap_or(lts), &budget)?;
            let formula = comparison
                .distinction()
                .map_or(String::new(), |found| found.formula.to_string());
            let reason = compare::reason(&formula, &comparison, ["described system", "model"]);
            verdict.explanation = format!(
                "The formula describes a system up to {}.\n\n{reason}",
                description.relation
            );
        }
        Ok(verdict)
    }

    /// `None` if the answer lies beyond the frontier.
    fn by_game(&mut self, index: usize, lts: &Lts, is_timed: bool) -> Result<Option<Verdict>> {
        let Checker {
            specification:
                Specification {
                    properties,
                    translation,
                    ..
                },
            args,
            session,
            ..
        } = *self;
        let (property, budget) = (&properties[index], session.budget(&args.options));
        let asked = args.explain || args.evidence.is_some();
        let strategy = asked || args.certificate.is_some() || lts.state_count() < PARALLEL_WORK / 4;
        let wanted = Wanted {
            all_states: args.states,
            strategy,
        };
        let Some(checked) = explicit::decide(&property.formula, lts, translation, wanted, &budget)?
        else {
            return Ok(None);
        };
        session.warn(checked.system.warnings.iter().cloned());
        if checked.system.warnings.is_empty() && property.expected {
            session.warn(vacuity::warnings(&checked));
        }
        session.warn(is_timed.then(|| timed::idling_warning(&checked)).flatten());
        let mut verdict = Verdict::new(property, checked.holds);
        let line = match asked || !verdict.holds {
            true if strategy => main_line(&checked),
            true => Tracer::new(&checked).path(checked.starts()[0], GLANCE),
            false => None,
        };
        verdict.describe(&checked, line.as_ref(), args)?;
        if args.evidence.is_some() {
            strategy::used(&checked, line.as_ref(), &mut self.gathered.part);
            self.gathered.lts = Some(lts.clone());
        }
        self.gathered.proofs.extend(
            args.certificate
                .is_some()
                .then(|| certificate::write::strategy(&checked, index)),
        );
        Ok(Some(verdict))
    }
}

/// For each property its verdict, or why it has none. A fault in the model ends them all.
fn outcomes(
    specification: &Specification,
    model: &mut Model,
    args: &Check,
    session: &Session,
) -> Result<(Vec<Result<Verdict>>, Gathered)> {
    let mut checker = Checker {
        specification,
        args,
        session,
        gathered: Gathered::default(),
    };
    let mut outcomes = Vec::new();
    for index in 0..specification.properties.len() {
        match checker.verdict(index, model) {
            Ok(outcome) => outcomes.push(outcome),
            Err(limit) if limit.kind() == ErrorKind::Limit => outcomes.push(Err(limit)),
            Err(error) => return Err(error),
        }
    }
    Ok((outcomes, checker.gathered))
}

/// Fails unless every property has one.
pub(crate) fn verdicts(
    specification: &Specification,
    model: &mut Model,
    args: &Check,
    session: &Session,
) -> Result<(Vec<Verdict>, Gathered)> {
    let (outcomes, gathered) = outcomes(specification, model, args, session)?;
    Ok((outcomes.into_iter().collect::<Result<_>>()?, gathered))
}

/// A property that has no verdict.
fn open_result(
    name: &str,
    formula: &str,
    title: &str,
    error: &Error,
) -> (String, serde_json::Value) {
    let json =
        json!({ "name": name, "formula": formula, "holds": null, "error": error.diagnostic() });
    (format!("?      {title}\n"), json)
}

fn report(
    specification: &Specification,
    outcomes: &[Result<Verdict>],
    remark: Option<Remark>,
) -> Report {
    let mut text = String::new();
    let mut results = Vec::new();
    for asked in &specification.asked {
        let (line, result) = match asked {
            Asked::Property(index) => match &outcomes[*index] {
                Ok(verdict) => (verdict.text(), json!(verdict)),
                Err(error) => {
                    let open = Verdict::new(&specification.properties[*index], false);
                    open_result(&open.name, &open.formula, &open.title(), error)
                }
            },
            Asked::Faulty {
                name,
                formula,
                error,
            } => {
                let open = Verdict::unread(name, formula);
                open_result(name, formula, &open.title(), error)
            }
        };
        text += &line;
        results.push(result);
    }

    if results.len() > 3 {
        let held = outcomes
            .iter()
            .flatten()
            .filter(|verdict| verdict.holds)
            .count();
        text = format!(
            "{}\n\n{held} of {} properties hold\n",
            text.trim_end(),
            results.len()
        );
    }
    let mut json = json!({ "results": results });
    if let Some(remark) = remark {
        text += &format!("({remark})\n");
        json["process"] = remark.process.into();
    }
    let all_hold = outcomes.iter().flatten().all(|verdict| verdict.holds);
    Report {
        status: Status::of(all_hold),
        text: text.trim_end().to_owned() + "\n",
        json,
    }
}

pub(super) fn run(args: &Check, session: &Session) -> Result<Report> {
    let inputs = args
        .files
        .iter()
        .chain([&args.model])
        .chain(&args.formulas.data);
    session.spare(inputs, &[&args.evidence, &args.certificate])?;
    args.evidence
        .as_deref()
        .map(Format::of_output)
        .transpose()?;
    let specification =
        Specification::read_what_is_sound(&args.files, &args.formulas, &args.places, session)?;

    // Nobody waits for a long load only to hear that no formula could be read.
    let mut checked = Default::default();
    if !specification.properties.is_empty() {
        session.open(&[&args.model], &args.options)?;
        checked = session.with_model(&args.model, &args.options, |model| {
            Ok((
                outcomes(&specification, model, args, session)?,
                model.remark.clone(),
            ))
        })?;
    }
    let ((outcomes, gathered), remark) = checked;

    let mut report = report(&specification, &outcomes, remark);
    let mut errors: Vec<&Error> = specification.faults.iter().collect();
    errors.extend(outcomes.iter().filter_map(|outcome| outcome.as_ref().err()));
    let bad_input = errors.iter().find(|error| error.kind() != ErrorKind::Limit);
    let Some(gravest) = bad_input.or(errors.first()) else {
        write(&specification, gathered, args, session)?;
        return Ok(report);
    };

    report.status = Status::of_error(gravest);
    report.json["error"] = json!(gravest.diagnostic());
    if outcomes.iter().all(Result::is_err) {
        report.text.clear();
    }
    session.keep_errors(errors.into_iter().cloned());
    Ok(report)
}

/// The evidence and the certificate, where they are asked for.
fn write(
    specification: &Specification,
    gathered: Gathered,
    args: &Check,
    session: &Session,
) -> Result<()> {
    if let (Some(name), Some(lts)) = (&args.evidence, &gathered.lts) {
        match Format::of_output(name)?.is_picture() && is_small(lts) && lts.state_count() <= 60 {
            true => session.write_system(name, lts, Some(&gathered.part))?,
            false => session.write_system(name, &strategy::extract(lts, &gathered.part), None)?,
        }
    }
    if let Some(name) = &args.certificate {
        let text = |module: &Arc<Module>| Text {
            name: module.source.name.clone(),
            language: module.language,
            text: module.source.text.clone(),
        };
        let claim = Claim::Check {
            texts: specification.modules.iter().map(text).collect(),
            data: specification.data.clone(),
            proofs: gathered.proofs,
        };
        super::verify::store(name, &Certificate::new(&args.options, claim), session)?;
    }
    Ok(())
}
