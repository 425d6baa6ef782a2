//! `munu verify`.

use serde_json::json;

use super::args::Verify;
use super::{Report, Session, Specification, Status, indented, painted};
use crate::certificate::{Certificate, Claim, Flaw, Strategy, verify_comparison, verify_strategy};
use crate::formula::{Translation, lower, print_statement};
use crate::limits::INSTANCES;
use crate::model::{Model, ModelOptions};
use crate::source::{Error, Result, Source};

pub(super) fn store(name: &str, certificate: &Certificate, session: &Session) -> Result<()> {
    session.write(name, |out| {
        serde_json::to_writer(&mut *out, certificate)?;
        writeln!(out)
    })
}

pub(super) fn run(args: &Verify, session: &Session) -> Result<Report> {
    let Certificate { options: stored, claim, .. } =
        Certificate::parse(&session.files.read(&args.certificate)?)?;
    let given = ModelOptions { max_states: None, ..args.options.clone() };
    let options = ModelOptions {
        max_states: args.options.max_states,
        ..if given == ModelOptions::default() { stored } else { given }
    };
    let (mut claims, mut outcome): (Vec<String>, Result<(), Flaw>) = (Vec::new(), Ok(()));
    // Whatever the claim rests on is shown with it.
    let mut given_too: Vec<String> = Vec::new();
    match (claim, &args.models[..]) {
        (Claim::Check { texts, data, mut proofs }, [model]) => {
            let mut specification = Specification::default();
            texts.into_iter().try_for_each(|text| {
                specification.add(Source::new(text.name, text.text), text.language, &mut Vec::new())
            })?;
            data.iter().for_each(|data| specification.declare(&Source::new("<data>", data)));
            let definitions = specification
                .modules
                .iter()
                .flat_map(|module| &module.statements)
                .filter(|statement| statement.defines());
            given_too.extend(
                definitions
                    .map(|definition| print_statement(definition, Default::default()))
                    .chain(data.iter().flat_map(|data| data.lines().map(Into::into))),
            );
            proofs.sort_by_key(|proof| proof.property);
            if !proofs.iter().map(|proof| proof.property).eq(0..specification.properties.len())
                || proofs.is_empty()
            {
                outcome = Err("there is not one proof for each property".into());
                proofs.clear();
            }
            proofs.sort_by_key(|proof| proof.explored.unwrap_or(usize::MAX));
            for proof in &proofs {
                claims.push(format!(
                    "{} is {}",
                    specification.properties[proof.property].formula.headline(),
                    proof.truth
                ));
                outcome = outcome.and(
                    session.with_model(model, &options, |model| property(&specification, proof, model))?,
                );
            }
        }
        (Claim::Compare { relation, preorder, holds, proof }, [left, right]) => {
            let ([left, right], _) = session.systems([left, right], &options)?;
            claims.push(format!(
                "{relation}{} {}",
                if preorder { " --preorder" } else { "" },
                if holds { "holds" } else { "does not hold" }
            ));
            outcome = verify_comparison([&left, &right], relation.parse()?, preorder, holds, &proof);
        }
        (Claim::Check { .. }, _) => {
            return Err(Error::input("this certificate is about one model, but two were given"));
        }
        (Claim::Compare { .. }, _) => {
            return Err(Error::input("this certificate is about two models, but one was given"));
        }
    }
    let flags = [
        ("--hide", &options.hide[..]),
        ("--tau", options.tau.as_slice()),
        ("--observe", options.observe.as_deref().unwrap_or(&[])),
        ("--set", &options.set),
    ];
    claims.extend(
        flags
            .iter()
            .filter(|flag| !flag.1.is_empty())
            .map(|(flag, values)| format!("with {flag} {}", values.join(","))),
    );
    claims.extend(
        options
            .observe
            .iter()
            .filter(|kept| kept.is_empty())
            .map(|_| "with --observe '', which keeps no proposition".into()),
    );
    claims.extend(given_too.into_iter().map(|line| format!("where {line}")));
    let holds = outcome.is_ok();
    let flaw =
        outcome.as_ref().err().map_or(String::new(), |flaw| format!("\n\nThe first faulty step: {flaw}."));
    let text = format!(
        "{}\n\n{}",
        painted(holds, if holds { "proved" } else { "not proved" }),
        indented(&(claims.join("\n") + &flaw))
    );
    Ok(Report {
        status: Status::of(holds),
        text,
        json: json!({ "holds": holds, "claims": claims, "fault": outcome.err() }),
    })
}

fn property(specification: &Specification, proof: &Strategy, model: &mut Model) -> Result<Result<(), Flaw>> {
    let lts = model.part(proof.explored.unwrap_or(usize::MAX))?;
    let translation =
        Translation { instances: proof.instances.min(INSTANCES), ..specification.translation.clone() };
    let system = lower(&specification.properties[proof.property].formula, &lts, &translation)?;
    if system.reads_labels && (lts.frontier.is_some() || system.truncated) {
        return Ok(Err("a sort depends on labels that the proof did not explore".into()));
    }
    Ok(verify_strategy(&lts, &system, proof))
}
