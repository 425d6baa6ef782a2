//! Writing the systems, charts and certificates that an answer holds.

use crate::base::{Diagnostic, Result};
use crate::certificate::Certificate;
use crate::explain::strategy;
use crate::lts::{Emphasis, Lts};
use crate::print::chart;
use crate::print::system::{Format, is_small};
use crate::query::ask::check::Results;
use crate::query::ask::{Answer, Session};
use crate::query::plan::Evidence;

/// Up to this many states, a picture of the evidence has the whole model around it.
const IN_CONTEXT: usize = 60;

pub(crate) fn save(answer: &Answer, session: &Session) -> Result<()> {
    match answer {
        Answer::Check(results) => {
            if let Some((name, evidence)) = &results.evidence {
                save_evidence(name, evidence, session)?;
            }
            if let Some(name) = &results.chart {
                save_chart(name, results, session)?;
            }
            save_certificate(&results.certificate, session)
        }
        Answer::Compare(compared) => save_certificate(&compared.certificate, session),
        Answer::Convert(converted) => {
            save_system(&converted.destination, &converted.lts, None, session)
        }
        _ => Ok(()),
    }
}

fn save_chart(name: &str, results: &Results, session: &Session) -> Result<()> {
    let Some(svg) = chart::of_first_run(results.verdicts()) else {
        let message = format!("{name} is not written: no single run shows a verdict");
        session.warn([Diagnostic::warning(message)]);
        return Ok(());
    };
    session
        .files
        .write(name, |out| out.write_all(svg.as_bytes()))
}

fn save_evidence(name: &str, evidence: &Evidence, session: &Session) -> Result<()> {
    let Evidence { lts, used } = evidence;
    let fits_picture = is_small(lts) && lts.state_count() <= IN_CONTEXT;
    if fits_picture && Format::of_output(name)?.is_picture() {
        save_system(name, lts, Some(used), session)
    } else {
        save_system(name, &strategy::extract(lts, used), None, session)
    }
}

fn save_system(
    name: &str,
    lts: &Lts,
    emphasis: Option<&Emphasis>,
    session: &Session,
) -> Result<()> {
    let format = Format::of_output(name)?;
    session.warning(|warnings| format.admit(lts, warnings))?;
    session
        .files
        .write(name, |out| format.write(lts, emphasis, out))
}

fn save_certificate(named: &Option<(String, Certificate)>, session: &Session) -> Result<()> {
    let Some((name, certificate)) = named else {
        return Ok(());
    };
    session.files.write(name, |out| {
        serde_json::to_writer(&mut *out, certificate)?;
        writeln!(out)
    })
}
