//! Deciding the properties stored in a CAAL project.

use std::sync::Arc;

use crate::base::{Error, Result, Source};
use crate::formula::Language;
use crate::lang::ModelOptions;
use crate::lang::ccs::{Program, Project, StoredProperty};
use crate::query::ask::batch::ProjectResult;
use crate::query::ask::compare::Compared;
use crate::query::ask::{Answer, Session};
use crate::query::{Criterion, Detail, OpenModel, Planner, Specification, Verdict, Wishes, plan};
use crate::relation::Relation;

/// A fault in one property does not stop the others.
pub(crate) fn run(source: &Source, options: &ModelOptions, session: &Session) -> Result<Answer> {
    let project = Project::parse(source)?;
    let mut program = Program::default();
    program.read(Source::new(&source.name, &project.ccs), &session.files)?;
    let judge = Judge {
        program: Arc::new(program),
        options,
        session,
    };

    let mut results = Vec::new();
    for property in &project.properties {
        let result = match property.class_name.as_str() {
            "HML" => judge.formula(property),
            _ => judge.relation(property),
        };
        results.push(result.unwrap_or_else(ProjectResult::Faulty));
    }
    Ok(Answer::Project(results))
}

struct Judge<'a> {
    program: Arc<Program>,
    options: &'a ModelOptions,
    session: &'a Session,
}

impl Judge<'_> {
    fn open(&self, process: &str) -> Result<OpenModel> {
        self.session.load(self.options, |loader| {
            loader.program(self.program.clone(), Some(process), "")
        })
    }

    /// A failure comes with its full reason.
    fn formula(&self, property: &StoredProperty) -> Result<ProjectResult> {
        let mut specification = Specification::default();
        let source = Source::new("<property>", property.formula());
        self.session
            .warning(|warnings| specification.add(source, Language::Hml, warnings))?;

        let process = property.option("process");
        let mut model = self.open(process)?;
        let mut verdicts = self.verdicts(&specification, &mut model, Detail::None)?;
        if verdicts.iter().any(|verdict| !verdict.holds) {
            verdicts = self.verdicts(&specification, &mut model, Detail::Full)?;
        }

        let mut verdict = verdicts
            .pop()
            .ok_or_else(|| Error::input("this property has no formula"))?;
        verdict.title.name = process.into();
        Ok(ProjectResult::Formula(Box::new(verdict)))
    }

    fn verdicts(
        &self,
        specification: &Specification,
        model: &mut OpenModel,
        detail: Detail,
    ) -> Result<Vec<Verdict>> {
        let budget = self.session.budget(self.options);
        let wishes = Wishes {
            detail,
            advice: true,
            ..Wishes::default()
        };

        let mut planner = Planner::new(&specification.translation, wishes, &budget);
        let outcomes = planner.check_each(&specification.properties, model);
        self.session.warn(planner.warnings);
        outcomes?.into_iter().collect()
    }

    fn relation(&self, property: &StoredProperty) -> Result<ProjectResult> {
        let criterion = criterion(property)?;
        let processes =
            ["firstProcess", "secondProcess"].map(|key| property.option(key).to_owned());
        let mut models = [
            &mut self.open(&processes[0])?,
            &mut self.open(&processes[1])?,
        ];

        // In CCS an action `i` is always visible, so the advice about it does not apply.
        let budget = self.session.budget(self.options);
        let comparison = plan::compare(criterion, &mut models, &budget, &mut Vec::new())?;
        Ok(ProjectResult::Relation {
            processes,
            compared: Box::new(Compared::plain(comparison)),
        })
    }
}

fn criterion(property: &StoredProperty) -> Result<Criterion> {
    let [bisimulation, simulation, traces] = match property.option("type") {
        "weak" => [Relation::WeakBisim, Relation::WeakSim, Relation::WeakTrace],
        _ => [Relation::Bisim, Relation::Sim, Relation::Trace],
    };
    match property.class_name.as_str() {
        "Bisimulation" => Ok(bisimulation.into()),
        "Simulation" => Ok(Criterion::preorder(simulation)),
        "SimulationEquivalence" => Ok(simulation.into()),
        "TraceInclusion" => Ok(Criterion::preorder(traces)),
        "TraceEquivalence" => Ok(traces.into()),
        other => Err(Error::input(format!(
            "munu does not know CAAL's kind of property `{other}`"
        ))),
    }
}
