//! `munu compare`, `munu spectrum` and `munu characterize`.

use serde_json::json;

use super::args::{By, Characterize, Compare, Two};
use super::{Report, Session, Status, indented, painted, table, timed};
use crate::base::{Diagnostic, Error, Result};
use crate::certificate::{self, Certificate, Claim};
use crate::explain::{self, Comparer, Judgement, run_of};
use crate::formula::{Formula, Syntax};
use crate::lts::{LabelId, Lts, Strength};
use crate::relation::{Question, Relation, Side};

/// What the two models of a comparison are called.
const SIDES: [&str; 2] = ["left", "right"];

impl By {
    pub fn question(&self) -> Result<Question> {
        let relation: Relation = self.by.as_deref().map_or(Ok(Relation::Bisim), str::parse)?;
        if self.preorder && relation.is_symmetric() && self.by.is_none() {
            return Err(Error::input("--preorder needs a relation that has one")
                .help("add --by sim, --by weak-sim or the like"));
        }
        // The Workbench's `maypre` names a preorder, with or without one of mCRL2's suffixes.
        let preorder = self.preorder
            || self
                .by
                .as_deref()
                .is_some_and(|name| name.starts_with("maypre"));
        Ok(Question {
            relation,
            below: (preorder && !relation.is_symmetric()).then_some(Side::Left),
        })
    }
}

impl Two {
    /// `relation` tells whether a visible `"i"` deserves a warning.
    pub fn load(&self, relation: Relation, session: &Session) -> Result<([Lts; 2], String)> {
        let (systems, remarks) = session.systems([&self.left, &self.right], &self.options)?;
        session.warn(
            systems
                .iter()
                .filter(|_| relation.strength() == Strength::Weak)
                .filter_map(Lts::visible_i_warning),
        );
        let meanings = systems
            .each_ref()
            .map(|lts| lts.labels.find("i").map(|label| label == LabelId::TAU));
        if let [Some(left), Some(right)] = meanings
            && left != right
        {
            let warning = Diagnostic::warning(
                "`i` is the internal action in one model, and visible in the other",
            );
            session.warn([warning.help("--tau i makes it internal in both")]);
        }
        Ok((systems, remarks))
    }
}

/// The verdict in words.
pub(super) fn headline(question: Question, holds: bool) -> String {
    let Question { relation, below } = question;
    let Some(side) = below else {
        return format!(
            "{}{}",
            if holds { "" } else { "not " },
            relation.adjective()
        );
    };
    let other = side.other();
    let simulate = match relation {
        Relation::Sim => "simulate",
        Relation::WeakSim => "weakly simulate",
        Relation::ReadySim => "ready-simulate",
        _ => {
            return format!(
                "the {side} {} the {other} ({relation})",
                if holds { "refines" } else { "does not refine" }
            );
        }
    };
    if holds {
        format!("the {other} {simulate}s the {side}")
    } else {
        format!("the {other} does not {simulate} the {side}")
    }
}

/// The formula and where it holds, and the same in words.
pub(crate) fn reason(formula: &str, comparison: &Judgement, names: [&str; 2]) -> String {
    let distinction = match &comparison.outcome {
        Ok(witness) => return indented(witness),
        Err(distinction) => distinction,
    };
    let (side, other) = (
        names[distinction.holds_in as usize],
        names[distinction.holds_in.other() as usize],
    );
    let gap = if formula.len() > 60 || formula.contains('\n') {
        "\n"
    } else {
        "  "
    };
    let words = distinction.words.told(names);
    let trace = distinction
        .trace
        .as_ref()
        .filter(|trace| !trace.is_empty())
        .map_or(String::new(), |trace| format!("trace: {}\n", run_of(trace)));
    indented(&format!(
        "{formula}{gap}holds on the {side}, but not on the {other}\n\n{trace}{words}"
    ))
}

pub(crate) fn report(
    question: Question,
    comparison: &Judgement,
    syntax: Syntax,
    session: &Session,
) -> Report {
    let holds = comparison.holds();
    let (mut json, mut formula) = (
        json!({ "relation": question.relation.name(), "preorder": question.below.is_some(), "holds": holds }),
        String::new(),
    );
    json["explanation"] = match &comparison.outcome {
        Ok(witness) => witness.as_str().into(),
        Err(distinction) => distinction.words.told(SIDES).into(),
    };
    if let Some(distinction) = comparison.distinction() {
        formula = distinction
            .formula
            .to_syntax(syntax)
            .unwrap_or_else(|error| {
                session.warn([error
                    .as_warning()
                    .help("the formula is in munu's own syntax")]);
                distinction.formula.to_string()
            });
        (json["formula"], json["holds_in"]) =
            (formula.as_str().into(), json!(distinction.holds_in));
        distinction
            .trace
            .iter()
            .for_each(|trace| json["trace"] = json!(trace));
    }
    let text = format!(
        "{}\n\n{}",
        painted(holds, &headline(question, holds)),
        reason(&formula, comparison, SIDES)
    );
    Report {
        status: Status::of(holds),
        text,
        json,
    }
}

pub(super) fn run(args: &Compare, session: &Session) -> Result<Report> {
    session.spare(
        [&args.models.left, &args.models.right],
        &[&args.certificate],
    )?;
    if let Some(timing) = timed::timing(&args.by, &args.models, session)? {
        if args.certificate.is_some() {
            return Err(
                Error::input("munu has no certificates for the timed relations")
                    .help("--by bisim has one, on the time-abstract systems"),
            );
        }
        return timed::compare(
            timing,
            args.by.preorder.then_some(Side::Left),
            &args.models,
            args.syntax,
            session,
        );
    }
    let (question, options) = (args.by.question()?, &args.models.options);
    let (([left, right], remarks), budget) = (
        args.models.load(question.relation, session)?,
        session.budget(options),
    );
    let comparer = Comparer::new(&left, &right, &budget)?;
    let decision = comparer.decide(question)?;
    let comparison = comparer.explain(question, &decision)?;
    if let Some(name) = &args.certificate
        && let Some(proof) = session.warning(|warnings| {
            certificate::write::comparison(&comparer, question.relation, &decision, &comparison)
                .map_err(|none| warnings.push(none.as_warning()))
                .ok()
        })
    {
        let (relation, preorder, holds) = (
            question.relation.to_string(),
            question.below.is_some(),
            comparison.holds(),
        );
        super::verify::store(
            name,
            &Certificate::new(
                options,
                Claim::Compare {
                    relation,
                    preorder,
                    holds,
                    proof,
                },
            ),
            session,
        )?;
    }
    let mut report = report(question, &comparison, args.syntax, session);
    report.text += &remarks;
    Ok(report)
}

/// `yes`, `no`, or `?` where a limit was reached.
pub(super) fn cell(answer: Option<bool>) -> String {
    answer.map_or("?".into(), |holds| {
        painted(holds, if holds { "yes" } else { "no" })
    })
}

pub(super) fn spectrum(args: &Two, session: &Session) -> Result<Report> {
    if args.networks(session)?.is_some() {
        return timed::spectrum(args, session);
    }
    let (([left, right], remarks), budget) = (
        args.load(Relation::WeakBisim, session)?,
        session.budget(&args.options),
    );
    let comparer = Comparer::new(&left, &right, &budget)?;
    let spectrum = explain::spectrum::spectrum(&comparer)?;
    let (mut rows, mut entries) = (
        vec![
            ["", "equivalent", "left ≤ right", "right ≤ left"]
                .map(String::from)
                .into(),
        ],
        Vec::new(),
    );
    for &(relation, below) in &spectrum {
        let holds = if below.contains(&Some(false)) {
            Some(false)
        } else {
            below[0].and(below[1])
        };
        let directions = below
            .into_iter()
            .filter(|_| !relation.is_symmetric())
            .map(cell);
        rows.push(
            [relation.to_string(), cell(holds)]
                .into_iter()
                .chain(directions)
                .collect(),
        );
        let implies = Vec::from_iter(
            relation
                .implies(!comparer.sides.lts.propositions.is_empty())
                .iter()
                .map(|r| r.name()),
        );
        entries.push(json!({ "relation": relation.name(), "holds": holds, "left_below": below[0], "right_below": below[1], "implies": implies }));
    }
    let (mut text, mut json) = (table(&rows), json!({ "relations": entries }));
    if let Some(&(relation, below)) = spectrum.iter().rfind(|row| row.1.contains(&Some(false))) {
        let side = if below[0] == Some(false) {
            Side::Left
        } else {
            Side::Right
        };
        let question = Question {
            relation,
            below: (!relation.is_symmetric()).then_some(side),
        };
        let coarsest = report(question, &comparer.compare(question)?, Syntax::Hml, session);
        text += &format!("\nThe coarsest that fails is {relation}: {}", coarsest.text);
        json["coarsest_failure"] = coarsest.json;
    }
    Ok(Report {
        status: Status::Yes,
        text: text + &remarks,
        json,
    })
}

/// The formula with the question that it answers.
pub(crate) fn characteristic(
    args: &Characterize,
    session: &Session,
) -> Result<(Formula, Relation, String)> {
    let (Question { relation, below }, model) = (args.by.question()?, &args.model);
    if relation.is_simulation() && below.is_none() {
        let error = Error::input(format!("munu characterises {relation} as a preorder only"));
        return Err(
            error.help("add --preorder for the formula of the models that simulate this one")
        );
    }
    let ([lts], remarks) = session.systems([&model.model], &model.options)?;
    session.warn(
        lts.visible_i_warning()
            .filter(|_| relation.strength() == Strength::Weak),
    );
    Ok((
        explain::characterize(&lts, relation, &session.budget(&model.options))?,
        relation,
        remarks,
    ))
}

pub(super) fn characterize(args: &Characterize, session: &Session) -> Result<Report> {
    let (formula, relation, remarks) = characteristic(args, session)?;
    let (formula, model) = (
        formula.to_syntax(args.syntax)?,
        args.model.model.replace(['\n', '\r'], " "),
    );
    let which = if relation.is_symmetric() {
        format!("are {} to", relation.adjective())
    } else {
        format!("are by {relation} above")
    };
    let marker = if matches!(args.syntax, Syntax::Mcf | Syntax::Latex) {
        '%'
    } else {
        '#'
    };
    let header = format!("Holds in exactly the models that {which} {model}\n{remarks}");
    let text = String::from_iter(header.lines().map(|line| format!("{marker} {line}\n")))
        + &formula
        + "\n";
    Ok(Report {
        status: Status::Yes,
        text,
        json: json!({ "relation": relation.name(), "formula": formula }),
    })
}
