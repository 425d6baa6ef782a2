//! `munu verify`.
//!
//! A certificate may come from anyone. So its claim is printed from what was checked, never from its own words.

use serde_json::json;

use super::args::{By, Verify};
use super::{Report, Session, Specification, Status, compare, indented, painted, quoted};
use crate::base::limits::{Budget, INSTANCES};
use crate::base::{Error, Result, Source};
use crate::certificate::reading::{Reading, legible};
use crate::certificate::{
    Certificate, Claim, Flaw, Proof, Strategy, Text, earlier, verify_comparison, verify_strategy,
};
use crate::formula::{Translation, lower};
use crate::lang::{Model, ModelOptions};
use crate::lts::{Lts, StateId};

/// What a certificate claims, and whether it shows that.
#[derive(Default)]
struct Finding {
    claims: Vec<String>,
    /// The definitions and sorts that the claims use.
    declarations: Vec<String>,
    /// Whatever else decides how they read.
    notes: Vec<String>,
    flaw: Option<Flaw>,
}

impl Finding {
    fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Loads the models, holds the options against them, and notes what was taken for each.
    fn open(&mut self, models: &[&str], options: &ModelOptions, session: &Session) -> Result<()> {
        session.open(models, options)?;
        for model in models {
            session.with_model(model, options, |model| {
                if let Some(remark) = &model.remark {
                    self.note(remark.to_string());
                }
                if model.timed.is_some() {
                    self.note("a timed automaton stands for its time-abstract system".into());
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn report(self, options: &ModelOptions) -> Report {
        let holds = self.flaw.is_none();
        let claims = [self.claims, flags(options), self.declarations].concat();
        let claims: Vec<String> = claims.iter().map(|line| legible(line)).collect();
        let notes: Vec<String> = self.notes.iter().map(|note| legible(note)).collect();
        let flaw = self.flaw.as_deref().map(legible);

        let mut lines = claims.clone();
        lines.extend(notes.iter().map(|note| format!("({note})")));
        if let Some(flaw) = &flaw {
            lines.push(format!("\nThe first faulty step: {flaw}."));
        }
        let verdict = painted(holds, if holds { "proved" } else { "not proved" });
        Report {
            status: Status::of(holds),
            text: format!("{verdict}\n\n{}", indented(&lines.join("\n"))),
            json: json!({ "holds": holds, "claims": claims, "notes": notes, "fault": flaw }),
        }
    }
}

pub(super) fn store(name: &str, certificate: &Certificate, session: &Session) -> Result<()> {
    session.files.write(name, |out| {
        serde_json::to_writer(&mut *out, certificate)?;
        writeln!(out)
    })
}

pub(super) fn run(args: &Verify, session: &Session) -> Result<Report> {
    let Certificate {
        options: stored,
        claim,
        ..
    } = Certificate::parse(&session.files.read(&args.certificate)?)?;
    let given = ModelOptions {
        max_states: None,
        ..args.options.clone()
    };
    let options = ModelOptions {
        max_states: args.options.max_states,
        ..if given == ModelOptions::default() {
            stored
        } else {
            given
        }
    };

    let finding = match (claim, &args.models[..]) {
        (
            Claim::Check {
                texts,
                data,
                proofs,
            },
            [model],
        ) => properties(
            &specification(texts, data)?,
            proofs,
            model,
            &options,
            session,
        )?,
        (
            Claim::Compare {
                relation,
                preorder,
                holds,
                proof,
            },
            [left, right],
        ) => {
            let by = By {
                by: Some(legible(&relation)),
                preorder,
            };
            comparison(&by, holds, &proof, [left, right], &options, session)?
        }
        (Claim::Check { .. }, _) => {
            return Err(Error::input(
                "this certificate is about one model, but two were given",
            ));
        }
        (Claim::Compare { .. }, _) => {
            return Err(Error::input(
                "this certificate is about two models, but one was given",
            ));
        }
    };
    Ok(finding.report(&options))
}

/// A line for each flag that the models were read with, as a shell would need it.
fn flags(options: &ModelOptions) -> Vec<String> {
    let flags = [
        ("--hide", &options.hide[..]),
        ("--tau", options.tau.as_slice()),
        ("--observe", options.observe.as_deref().unwrap_or(&[])),
        ("--set", &options.set),
    ];
    let mut lines = Vec::new();
    for (flag, values) in flags {
        for value in values {
            lines.push(format!("with {flag} {}", quoted(&[legible(value)])));
        }
    }
    if options.observe.as_ref().is_some_and(Vec::is_empty) {
        lines.push("with --observe '', which keeps no proposition".into());
    }
    lines
}

/// The relation is read as `compare` reads it, and shown under its first name.
fn comparison(
    by: &By,
    holds: bool,
    proof: &Proof,
    models: [&str; 2],
    options: &ModelOptions,
    session: &Session,
) -> Result<Finding> {
    let question = by.question()?;
    let relation = question.relation;
    let preorder = question.below.is_some();

    let mut finding = Finding::default();
    let flag = if preorder { " --preorder" } else { "" };
    let verdict = if holds { "holds" } else { "does not hold" };
    finding.claims.push(format!("{relation}{flag} {verdict}"));
    if preorder {
        finding.note(compare::headline(question, holds));
    } else if !relation.is_symmetric() {
        finding.note("the claim is about the equivalence: each side below the other".into());
    }

    finding.open(&models, options, session)?;
    let (systems, _) = session.systems(models, options)?;
    finding.flaw = verify_comparison(systems.each_ref(), relation, preorder, holds, proof).err();

    // A proof may number the states of the coarsest timed quotients, which are strongly bisimilar to these.
    if finding.flaw.is_some() && systems.iter().any(|lts| lts.timing.is_some()) {
        let untimed = systems.each_ref().map(Lts::untimed);
        if verify_comparison(untimed.each_ref(), relation, preorder, holds, proof).is_ok() {
            finding.flaw = None;
        }
    }
    Ok(finding)
}

fn specification(texts: Vec<Text>, data: Option<String>) -> Result<Specification> {
    let mut specification = Specification::default();
    for Text {
        name,
        language,
        text,
    } in texts
    {
        specification.add(Source::new(legible(&name), text), language, &mut Vec::new())?;
    }
    if let Some(data) = data {
        specification.declare(&Source::new("<data>", data));
    }
    Ok(specification)
}

fn properties(
    specification: &Specification,
    mut proofs: Vec<Strategy>,
    model: &str,
    options: &ModelOptions,
    session: &Session,
) -> Result<Finding> {
    let Specification {
        modules,
        properties,
        translation,
        ..
    } = specification;
    proofs.sort_by_key(|proof| proof.property);
    if proofs.is_empty()
        || !proofs
            .iter()
            .map(|proof| proof.property)
            .eq(0..properties.len())
    {
        let flaw = "there is not one proof for each property".into();
        return Ok(Finding {
            flaw: Some(flaw),
            ..Finding::default()
        });
    }

    let reading = Reading::new(modules, &translation.sorts);
    let mut finding = Finding {
        declarations: reading.declarations(),
        notes: reading.notes(),
        ..Finding::default()
    };
    for proof in &proofs {
        finding
            .claims
            .push(reading.claim(&properties[proof.property].formula, proof.truth));
    }

    finding.open(&[model], options, session)?;
    let budget = session.budget(options);
    // A model only grows, so the proofs that explored least come first.
    proofs.sort_by_key(|proof| proof.explored.unwrap_or(usize::MAX));
    session.with_model(model, options, |model| {
        for (name, value) in model.constants.iter() {
            if reading.declares_constant(name) {
                finding.note(format!(
                    "the model's own {name} = {value} counts, not the equation"
                ));
            }
        }
        proofs
            .iter()
            .try_for_each(|proof| property(specification, proof, model, &budget, &mut finding))
    })?;
    Ok(finding)
}

/// Checks one proof, and notes what its formula came to mean in this model.
fn property(
    specification: &Specification,
    proof: &Strategy,
    model: &mut Model,
    budget: &Budget,
    finding: &mut Finding,
) -> Result<()> {
    let part = model.part(proof.explored.unwrap_or(usize::MAX))?;
    let lts = part.for_formulas();
    let formula = &specification.properties[proof.property].formula;
    let translation = Translation {
        instances: proof.instances.min(INSTANCES),
        ..specification.translation.clone()
    };
    let system = lower(formula, &lts.alphabet(), &translation)?;

    // These give the values of undeclared sorts, and the names that match nothing.
    for warning in &system.warnings {
        finding.note(warning.message().into());
    }

    let mut outcome = if system.reads_labels && (lts.frontier.is_some() || system.truncated) {
        Err("a sort depends on labels that the proof did not explore".into())
    } else {
        verify_strategy(lts, &system, proof).map(|()| StateId(proof.start))
    };
    if outcome.is_err() && earlier::is_untimed_proof(&part, formula, &translation, proof)? {
        finding
            .note("the proof is not about maximal runs, so the property was decided anew".into());
        outcome = earlier::renew(&part, formula, &translation, proof, budget)?;
    }

    let start = *outcome.as_ref().unwrap_or(&StateId(proof.start));
    if !proof.truth && lts.initial.len() > 1 && lts.initial.contains(&start) {
        let number = proof.property + 1;
        finding.note(format!(
            "claim {number} is about the initial state {}",
            lts.state_name(start)
        ));
    }
    if finding.flaw.is_none() {
        finding.flaw = outcome.err();
    }
    Ok(())
}
