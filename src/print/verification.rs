//! What a certificate was found to prove. Every line is made legible, since its words may be anyone's.

use super::comparison::headline;
use super::layout::{Palette, indented, quoted};
use crate::base::Setting;
use crate::certificate::reading::legible;
use crate::lang::ModelOptions;
use crate::query::Criterion;
use crate::query::verification::{Claims, Verification};

pub(crate) fn text(verification: &Verification, palette: Palette) -> String {
    let mut lines = claims(verification);
    for note in notes(verification) {
        lines.push(format!("({note})"));
    }
    if let Some(flaw) = flaw(verification) {
        lines.push(format!("\nThe first faulty step: {flaw}."));
    }

    let holds = verification.flaw.is_none();
    let verdict = palette.paint(holds, if holds { "proved" } else { "not proved" });
    format!("{verdict}\n\n{}", indented(&lines.join("\n")))
}

/// The claims, and all that they rest on.
pub(super) fn claims(verification: &Verification) -> Vec<String> {
    let mut lines = match &verification.claims {
        Claims::Formulas(formulas) => formulas.clone(),
        Claims::Relation { question, holds } => {
            let mut line = question.relation.to_string();
            if question.below.is_some() {
                line += &format!(" {}", Setting::Preorder);
            }
            vec![line + if *holds { " holds" } else { " does not hold" }]
        }
    };
    lines.extend(settings(&verification.options));
    lines.extend(verification.declarations.iter().cloned());
    lines.iter().map(|line| legible(line)).collect()
}

pub(super) fn notes(verification: &Verification) -> Vec<String> {
    let mut notes = Vec::new();
    if let Claims::Relation { question, holds } = verification.claims {
        if question.below.is_some() {
            notes.push(headline(Criterion::of(question), holds));
        } else if !question.relation.is_symmetric() {
            notes.push("the claim is about the equivalence: each side below the other".into());
        }
    }
    notes.extend(verification.notes.iter().map(|note| legible(note)));
    notes
}

pub(super) fn flaw(verification: &Verification) -> Option<String> {
    verification.flaw.as_deref().map(legible)
}

/// A line for each setting that the models were read with, as a shell would need it.
fn settings(options: &ModelOptions) -> Vec<String> {
    let mut given = options.naming().to_vec();
    given.push((Setting::Set, &options.set));

    let mut lines = Vec::new();
    for (setting, values) in given {
        for value in values {
            lines.push(format!("with {setting} {}", quoted(&legible(value))));
        }
    }
    if options.observe.as_ref().is_some_and(Vec::is_empty) {
        lines.push(format!(
            "with {} '', which keeps no proposition",
            Setting::Observe
        ));
    }
    lines
}
