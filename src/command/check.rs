//! `munu check`.

use std::sync::Arc;

use serde_json::json;

use super::args::{Check, Formulas};
use super::{Report, Session, Status, Verdict, timed};
use crate::certificate::{self, Certificate, Claim, Strategy, Text};
use crate::data::Sorts;
use crate::eval::{self, Wanted};
use crate::explain::evidence::{Tracer, main_line};
use crate::explain::{strategy, vacuity};
use crate::formats::picture::Emphasis;
use crate::formats::{Format, is_small};
use crate::formula::{Language, Module, Property, Translation};
use crate::limits::PARALLEL_WORK;
use crate::lts::Lts;
use crate::model::Model;
use crate::source::{Diagnostic, Error, Result, Source};

/// Texts of formulas, each of which sees the definitions of those before it.
#[derive(Default)]
pub(crate) struct Specification {
    pub modules: Vec<Arc<Module>>,
    pub properties: Vec<Property>,
    pub translation: Translation,
    data: Option<String>,
}

impl Specification {
    pub fn add(&mut self, source: Source, language: Language, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        let imports = self
            .modules
            .iter()
            .filter(|module| language != Language::Mcf && module.statements.iter().any(|s| s.defines()));
        let module = Module::parse(source, language, &Vec::from_iter(imports.cloned()), warnings)?;
        for property in module.properties() {
            property.formula.validate()?;
            self.properties.push(property);
        }
        self.modules.push(module);
        Ok(())
    }

    pub fn declare(&mut self, data: &Source) {
        self.translation.sorts = Sorts::of_specification(data);
        self.data = Some(self.translation.sorts.text.clone());
    }

    pub fn read(files: &[String], formulas: &Formulas, session: &Session) -> Result<Self> {
        let mut specification = Specification::default();
        for name in files {
            let looks_like_formula = name.contains(['(', '<', '[', ' ']);
            let source = session.files.read(name).map_err(|error| {
                error.maybe_help(looks_like_formula.then(|| "a formula needs -e before it".into()))
            })?;
            session.warning(|warnings| specification.add(source, Language::of_file(name), warnings))?;
        }
        let given = [
            (&formulas.formulas, Language::Hml, "<formula>"),
            (&formulas.ctl, Language::Ctl, "<ctl>"),
            (&formulas.ltl, Language::Ltl, "<ltl>"),
        ];
        for (text, language, name) in given
            .into_iter()
            .flat_map(|(texts, language, name)| texts.iter().map(move |text| (text, language, name)))
        {
            session.warning(|warnings| specification.add(Source::new(name, text), language, warnings))?;
        }
        if let Some(name) = &formulas.data {
            specification.declare(&session.files.read(name)?);
        }
        if specification.properties.is_empty() {
            return Err(Error::input("there is no property to check")
                .help("give a file of them, or one such as -e 'Inv(<->tt)'"));
        }
        Ok(specification)
    }
}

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

pub(crate) fn verdicts(
    specification: &Specification,
    model: &mut Model,
    args: &Check,
    session: &Session,
) -> Result<(Vec<Verdict>, Gathered)> {
    let (budget, mut gathered, mut verdicts) =
        (session.budget(&args.options), Gathered::default(), Vec::new());
    let asked = args.explain || args.evidence.is_some();
    for (index, property) in specification.properties.iter().enumerate() {
        if let Some(network) = &model.timed
            && let Some(verdict) = timed::reach(network, property, &specification.translation, args, session)?
        {
            verdicts.push(verdict);
            continue;
        }
        let is_timed = model.timed.is_some();
        let mut answer = |lts: &Lts| {
            let strategy = asked || args.certificate.is_some() || lts.state_count() < PARALLEL_WORK / 4;
            let wanted = Wanted { all_states: args.states, strategy };
            let Some(checked) =
                eval::decide(&property.formula, lts, &specification.translation, wanted, &budget)?
            else {
                return Ok(None);
            };
            let vacuous = if checked.system.warnings.is_empty() && property.expected {
                vacuity::warnings(&checked)
            } else {
                Vec::new()
            };
            session.warn(checked.system.warnings.iter().cloned().chain(vacuous));
            session.warn(is_timed.then(|| timed::idling_warning(&checked)).flatten());
            let mut verdict = Verdict::new(property, checked.holds);
            let line = match asked || !verdict.holds {
                true if strategy => main_line(&checked),
                true => Tracer::new(&checked).path(checked.starts()[0], GLANCE),
                false => None,
            };
            verdict.describe(&checked, line.as_ref(), args)?;
            if args.evidence.is_some() {
                strategy::used(&checked, line.as_ref(), &mut gathered.part);
                gathered.lts = Some(lts.clone());
            }
            gathered
                .proofs
                .extend(args.certificate.is_some().then(|| certificate::write::strategy(&checked, index)));
            Ok(Some(verdict))
        };
        // An undeclared sort is the values in all the labels.
        if args.states
            || args.steps
            || property.formula.has_data() && property.formula.has_undeclared_sort(&specification.translation)
        {
            model.whole()?;
        }
        verdicts.push(model.on_the_fly(&mut answer)?);
    }
    Ok((verdicts, gathered))
}

pub(crate) fn report(verdicts: &[Verdict], remark: Option<&str>) -> Report {
    let (mut text, mut json) = (String::new(), json!({ "results": verdicts }));
    for verdict in verdicts {
        text += &verdict.text();
    }
    let failed = verdicts.iter().filter(|verdict| !verdict.holds).count();
    if verdicts.len() > 3 {
        text = format!(
            "{}\n\n{} of {} properties hold\n",
            text.trim_end(),
            verdicts.len() - failed,
            verdicts.len()
        );
    }
    if let Some(remark) = remark {
        text += &format!("({remark})\n");
        json["model"] = remark.into();
    }
    Report { status: Status::of(failed == 0), text: text.trim_end().to_owned() + "\n", json }
}

pub(super) fn run(args: &Check, session: &Session) -> Result<Report> {
    let format = args.evidence.as_deref().map(Format::of_output).transpose()?;
    let specification = Specification::read(&args.files, &args.formulas, session)?;
    session.open(&[&args.model], &args.options)?;
    let ((verdicts, gathered), remark) = session.with_model(&args.model, &args.options, |model| {
        Ok((verdicts(&specification, model, args, session)?, model.remark.clone()))
    })?;
    if let (Some(name), Some(lts)) = (&args.evidence, &gathered.lts) {
        match format.is_some_and(Format::is_picture) && is_small(lts) && lts.state_count() <= 60 {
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
            data: specification.data,
            proofs: gathered.proofs,
        };
        super::verify::store(name, &Certificate::new(&args.options, claim), session)?;
    }
    Ok(report(&verdicts, remark.as_deref()))
}
