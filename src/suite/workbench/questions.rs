//! The Workbench's questions about agents, answered in its words.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use super::commands::{self, Question};
use super::definitions::Definitions;
use super::formulas::spell_with_props;
use crate::base::limits::Budget;
use crate::base::scanner::Scanner;
use crate::base::{Result, Source, Span, count};
use crate::explain::run_of;
use crate::formula::{Formula, Translation};
use crate::lang::ModelOptions;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::query::ask::Session;
use crate::query::ask::traces::{self, Trace};
use crate::query::{Comparison, Criterion, OpenModel, Planner, Space, Wishes, plan};
use crate::relation::{Relation, Side};

/// An agent's own state comes first in its system.
const START: StateId = StateId(0);

/// One command with its arguments, and all that they may refer to.
pub(super) struct Call<'a> {
    pub word: &'a str,
    pub source: &'a Arc<Source>,
    pub arguments: Span,
    pub definitions: &'a Definitions,
    pub options: &'a ModelOptions,
    pub session: &'a Session,
}

impl Call<'_> {
    pub fn answer(&self, question: Question) -> Result<String> {
        match question {
            Question::Relates(relation) => Ok(truth(self.compare(relation.into())?.holds())),
            Question::IncludesTraces => Ok(truth(
                self.compare(Criterion::preorder(Relation::WeakTrace))?
                    .holds(),
            )),
            Question::Satisfies => Ok(truth(self.satisfies()?)),
            Question::Distinguish(strength) => self.distinguish(strength),
            Question::DistinguishByTrace => self.distinguish_by_trace(),
            Question::Size => self.size(),
            Question::States => Ok(states(&self.agent()?.whole()?)),
            Question::Transitions => Ok(transitions(&self.agent()?.part(1)?)),
            Question::Sort => self.sort(),
            Question::FirstActions => self.agent()?.on_the_fly(|lts, _| Ok(first_actions(lts))),
            Question::IsStable => Ok(truth(self.agent()?.part(1)?.silent(START).next().is_none())),
            Question::Sequences => self.sequences(sequence),
            Question::Observations => self.sequences(observations),
            Question::Deadlocks => self.deadlocks(),
        }
    }

    pub fn budget(&self) -> Budget {
        self.session.budget(self.options)
    }

    /// The agent that is the only argument.
    pub fn agent(&self) -> Result<OpenModel> {
        self.open(self.arguments)
    }

    pub fn open(&self, agent: Span) -> Result<OpenModel> {
        let program = &self.definitions.program;
        let start = program.process(self.source, agent)?;
        self.session.load(self.options, |loader| {
            loader.process(program.clone(), &start)
        })
    }

    pub fn two_arguments(&self) -> Result<[Span; 2]> {
        split_in_two(self.source, self.arguments).ok_or_else(|| {
            let error = self.source.error(
                self.arguments,
                format!("`{}` takes two arguments", self.word),
            );
            error.maybe_help(
                commands::example(self.word).map(|example| format!("as in `{example}`")),
            )
        })
    }

    fn compare(&self, criterion: Criterion) -> Result<Comparison> {
        let [left, right] = self.two_arguments()?;
        let mut agents = [&mut self.open(left)?, &mut self.open(right)?];
        // In CCS an action `i` is always visible, so the advice about it does not apply.
        plan::compare(criterion, &mut agents, &self.budget(), &mut Vec::new())
    }

    fn satisfies(&self) -> Result<bool> {
        let [agent, formula] = self.two_arguments()?;
        let formula = self.definitions.formula(self.source, formula)?;
        let mut agent = self.open(agent)?;

        let translation = Translation::default();
        let budget = self.budget();
        let mut planner = Planner::new(&translation, Wishes::default(), &budget);
        let verdict = planner.check(&plan::assertion(&formula), &mut agent);
        self.session.warn(planner.warnings);
        Ok(verdict?.holds)
    }

    /// The Workbench's formula is true of the first agent.
    fn distinguish(&self, strength: Strength) -> Result<String> {
        let (relation, alike) = match strength {
            Strength::Strong => (Relation::Bisim, "bisimilar, so no formula"),
            Strength::Weak => (Relation::WeakBisim, "weakly bisimilar, so no weak formula"),
        };
        Ok(match self.compare(relation.into())?.distinction() {
            Some(found) => spell_with_props(&found.formula, found.holds_in == Side::Left),
            None => format!("the agents are {alike} tells them apart\n"),
        })
    }

    fn distinguish_by_trace(&self) -> Result<String> {
        let comparison = self.compare(Relation::WeakTrace.into())?;
        let Some(found) = comparison.distinction() else {
            return Ok("the agents have the same traces\n".into());
        };
        let which = if found.holds_in == Side::Left {
            "first"
        } else {
            "second"
        };
        let trace = run_of(found.trace.as_deref().unwrap_or_default());
        Ok(format!("only the {which} agent has === {trace} ===>\n"))
    }

    fn size(&self) -> Result<String> {
        let states = self.agent()?.whole()?.state_count();
        Ok(format!(
            "{} has {}.\n",
            self.source.slice(self.arguments).trim(),
            count(states, "state")
        ))
    }

    fn sort(&self) -> Result<String> {
        let program = &self.definitions.program;
        let agent = program.process(self.source, self.arguments)?;
        let actions: Vec<String> = program.sort(&agent, &self.budget())?.into_iter().collect();
        Ok(format!("{{{}}}\n", actions.join(", ")))
    }

    /// The `lines` of each weak trace of the given length.
    fn sequences(&self, lines: fn(&Trace, &Lts) -> String) -> Result<String> {
        let [length, agent] = self.two_arguments()?;
        let Ok(length) = self.source.slice(length).parse() else {
            return Err(self.source.error(length, "expected a number of actions"));
        };

        let budget = self.budget();
        self.open(agent)?.on_the_fly(|lts, _| {
            let Some(all) = traces::list(lts, Strength::Weak, length, &budget)? else {
                return Ok(None);
            };
            let longest = all.iter().filter(|trace| trace.actions.len() == length);
            Ok(Some(longest.map(|trace| lines(trace, lts)).collect()))
        })
    }

    /// The states with no visible action ahead, each with a shortest trace.
    fn deadlocks(&self) -> Result<String> {
        let mut agent = self.agent()?;
        let stuck = plan::satisfying(&mut agent, &Formula::parse("[[-tau]]ff")?, &self.budget())?;
        if stuck.is_empty() {
            return Ok("None.\n".into());
        }

        let lts = agent.whole()?;
        let routes = Routes::from_start(&lts);
        let mut text = String::new();
        for state in stuck {
            text += &format!(
                "--- {} ---> {}\n",
                run_of(&routes.to(state)),
                lts.state_name(state)
            );
        }
        Ok(text)
    }
}

fn truth(holds: bool) -> String {
    format!("{holds}\n")
}

fn states(lts: &Lts) -> String {
    let mut text = String::new();
    for (number, state) in (1..).zip(lts.states()) {
        text += &format!("{number}: {}\n", lts.state_name(state));
    }
    text
}

fn transitions(lts: &Lts) -> String {
    let mut text = String::new();
    for (action, next) in lts.transitions(START) {
        text += &format!("--- {action} ---> {}\n", lts.state_name(next));
    }
    text
}

/// `None` if silent steps lead into the unexplored part.
fn first_actions(lts: &Lts) -> Option<String> {
    let mut actions = BTreeSet::new();
    for state in lts.after(&lts.initial, LabelId::TAU, Strength::Weak) {
        if !lts.is_explored(state) {
            return None;
        }
        let visible = lts
            .enabled(state)
            .into_iter()
            .filter(|&label| label != LabelId::TAU);
        actions.extend(visible.map(|label| lts.labels.name(label)));
    }
    let actions: Vec<&str> = actions.into_iter().collect();
    Some(format!("{{{}}}\n", actions.join(", ")))
}

fn sequence(trace: &Trace, _: &Lts) -> String {
    format!("=== {} ===>\n", trace.actions.join(" "))
}

fn observations(trace: &Trace, lts: &Lts) -> String {
    let mut text = String::new();
    for &end in &trace.ends {
        text += &format!(
            "=== {} ===> {}\n",
            trace.actions.join(" "),
            lts.state_name(end)
        );
    }
    text
}

/// Shortest paths from the start, by breadth-first search.
struct Routes<'a> {
    lts: &'a Lts,
    /// For each other state, the state and the action before it.
    reached_by: Vec<Option<(StateId, LabelId)>>,
}

impl<'a> Routes<'a> {
    fn from_start(lts: &'a Lts) -> Self {
        let mut reached_by = vec![None; lts.state_count()];
        let mut queue = VecDeque::from([START]);
        while let Some(state) = queue.pop_front() {
            for step in lts.steps(state) {
                let next = step.state();
                if next != START && reached_by[next.index()].is_none() {
                    reached_by[next.index()] = Some((state, step.label()));
                    queue.push_back(next);
                }
            }
        }
        Routes { lts, reached_by }
    }

    fn to(&self, mut state: StateId) -> Vec<&'a str> {
        let mut actions = Vec::new();
        while let Some((before, label)) = self.reached_by[state.index()] {
            actions.push(self.lts.labels.name(label));
            state = before;
        }
        actions.reverse();
        actions
    }
}

/// The two parts of `(first, second)`, without the blanks and comments around them.
fn split_in_two(source: &Source, arguments: Span) -> Option<[Span; 2]> {
    let inside = source
        .slice(arguments)
        .strip_prefix('(')?
        .strip_suffix(')')?;
    let mut scanner = Scanner::new(source, source.span_of(inside), Some('*'));
    scanner.skip();

    let mut first = None;
    let mut part = Span::new(scanner.at, scanner.at);
    let mut depth = 0usize;
    while let Some(character) = scanner.skip() {
        scanner.at += character.len_utf8();
        match character {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ',' if depth == 0 && first.is_none() => {
                first = Some(part);
                scanner.skip();
                part.start = scanner.at;
            }
            _ => {}
        }
        part.end = scanner.at;
    }
    Some([first?, part])
}
