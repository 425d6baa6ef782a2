//! Whether a formula holds, as a program sees it.

use std::fmt;

use crate::base::limits::Budget;
use crate::base::{Diagnostic, Result};
use crate::formula::{Property, Translation};
use crate::lts::{LabelId, Lts, StateId};
use crate::print::{self, layout::Palette};
use crate::query::verdict::Reason;
use crate::query::{self, Detail, Planner, Space, Wishes};

/// Whether a model satisfies a property, and the run that shows it where there is one.
///
/// It displays as the command's report, with the counterexample of a failure. The states of its run
/// are numbers, or a [`Machine`](crate::Machine)'s own states.
#[derive(Clone, Debug)]
pub struct Verdict<State = StateId> {
    name: String,
    holds: bool,
    run: Option<Run<State>>,
    warnings: Vec<Diagnostic>,
    report: String,
}

#[derive(Clone, Debug)]
struct Run<State> {
    start: State,
    path: Vec<(String, State)>,
    cycle: Vec<(String, State)>,
}

impl<State: Clone> Verdict<State> {
    /// The property's name, or its formula if it has none.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether all initial states satisfy the formula. A `refute` holds if they do not.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// Where the evidence is a path or a lasso: the initial state that it starts in.
    pub fn start(&self) -> Option<State> {
        self.run.as_ref().map(|run| run.start.clone())
    }

    /// Where the evidence is a path or a lasso: each action before the loop, with the state that it
    /// leads to. A run with exact delays has no numbered states, and is only displayed.
    pub fn path(&self) -> Option<&[(String, State)]> {
        self.run.as_ref().map(|run| &run.path[..])
    }

    /// Where the evidence is a lasso: the steps that repeat after [`Verdict::path`].
    pub fn cycle(&self) -> Option<&[(String, State)]> {
        let cycle = &self.run.as_ref()?.cycle;
        if cycle.is_empty() { None } else { Some(cycle) }
    }

    /// Actions and propositions of the formula that the system lacks, and the like.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// For a `#[test]`.
    ///
    /// # Panics
    /// With the counterexample, if the property fails. With the warning, if there is one: a
    /// misspelt action makes a box hold.
    #[track_caller]
    pub fn assert_holds(&self) {
        let mut message = self.report.clone();
        for warning in &self.warnings {
            message += &format!("\n{warning}");
        }
        assert!(self.holds && self.warnings.is_empty(), "{message}");
    }
}

impl<State> fmt::Display for Verdict<State> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.report)
    }
}

/// All that the library asks of the planner for a verdict.
pub(super) const WISHES: Wishes = Wishes {
    detail: Detail::Run,
    advice: true,
    states: false,
    steps: false,
    evidence: false,
    proof: false,
    numbers: true,
};

impl Verdict {
    pub(super) fn decide(
        property: &Property,
        translation: &Translation,
        wishes: Wishes,
        model: &mut impl Space,
        budget: &Budget,
    ) -> Result<Verdict> {
        let mut planner = Planner::new(translation, wishes, budget);
        let found = planner.check(property, model)?;
        Ok(Verdict::of(found, planner.warnings))
    }

    fn of(mut found: query::Verdict, warnings: Vec<Diagnostic>) -> Verdict {
        let mut run = None;
        if let Some(Reason::Game {
            run: Some(line), ..
        }) = &found.reason
        {
            let line = &line.trail;
            run = Some(Run {
                start: line.start,
                path: named(&line.stem, &line.lts),
                cycle: named(&line.cycle, &line.lts),
            });
        }

        // As on the command line, a yes is one line.
        if found.holds {
            found.reason = None;
        }
        Verdict {
            report: print::verdict::text(&found, Palette::Plain)
                .trim_end()
                .into(),
            name: found.title.name,
            holds: found.holds,
            run,
            warnings,
        }
    }

    /// The same verdict, with the state that each number stands for.
    pub(super) fn with_states<State>(self, state_of: impl Fn(StateId) -> State) -> Verdict<State> {
        let run = self.run.map(|run| Run {
            start: state_of(run.start),
            path: run
                .path
                .into_iter()
                .map(|(action, id)| (action, state_of(id)))
                .collect(),
            cycle: run
                .cycle
                .into_iter()
                .map(|(action, id)| (action, state_of(id)))
                .collect(),
        });
        Verdict {
            name: self.name,
            holds: self.holds,
            run,
            warnings: self.warnings,
            report: self.report,
        }
    }
}

fn named(steps: &[(LabelId, StateId)], lts: &Lts) -> Vec<(String, StateId)> {
    steps
        .iter()
        .map(|&(label, state)| (lts.labels.name(label).into(), state))
        .collect()
}
