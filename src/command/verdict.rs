//! The report on one property: its verdict, and whatever else was asked about it.

use serde::Serialize;

use super::args::Check;
use super::{indented, painted};
use crate::base::limits::APPROXIMANT_STATES;
use crate::base::{Error, Result, count, grouped};
use crate::engine::explicit::{Checked, tarski};
use crate::explain::evidence::Line;
use crate::explain::strategy;
use crate::formula::Property;
use crate::lts::{LabelId, Lts, StateId, StateSet};

/// Without `--explain`, a longer path is not shown.
pub(super) const SHORT_PATH: usize = 12;
const SHOWN_STEPS: usize = 200;

#[derive(Serialize)]
pub(crate) struct Approximant {
    variable: String,
    round: usize,
    states: Vec<String>,
}

#[derive(Default, Serialize)]
pub(crate) struct Verdict {
    /// The formula, when the property has no name.
    pub name: String,
    pub formula: String,
    pub holds: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    refute: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    states: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Vec<Approximant>>,
    /// The state that the path starts in, or the one of several initial states that fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    start: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<Vec<String>>,
    /// In a timed run, the delay before each action of the path.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delays: Option<Vec<String>>,
    #[serde(rename = "loop", skip_serializing_if = "Option::is_none")]
    cycle: Option<Vec<String>>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub explanation: String,

    #[serde(skip)]
    listing: String,
}

fn names(lts: &Lts, states: &StateSet) -> Vec<String> {
    states.iter().map(|state| lts.state_name(state)).collect()
}

impl Verdict {
    pub fn new(property: &Property, truth: bool) -> Verdict {
        let formula = property.formula.headline();
        let name = property.name.clone().unwrap_or(formula.clone());
        Verdict {
            name,
            formula,
            holds: truth == property.expected,
            refute: !property.expected,
            ..Verdict::default()
        }
    }

    /// For text that could not be read as a property.
    pub(super) fn unread(name: &str, formula: &str) -> Verdict {
        Verdict {
            name: name.into(),
            formula: formula.into(),
            ..Verdict::default()
        }
    }

    /// The property, without its verdict.
    pub(super) fn title(&self) -> String {
        let name = if self.name == self.formula {
            String::new()
        } else {
            format!("{}: ", self.name)
        };
        let formula = if self.formula.len() > 400 {
            format!(
                "{} …",
                &self.formula[..self.formula.floor_char_boundary(200)]
            )
        } else {
            self.formula.clone()
        };
        format!(
            "{}{name}{formula}",
            if self.refute { "refute " } else { "" }
        )
    }

    pub fn text(&self) -> String {
        let verdict = painted(self.holds, if self.holds { "holds" } else { "fails" });
        let headline = format!("{verdict}  {}\n", self.title());
        let parts = [&self.listing, &self.explanation]
            .into_iter()
            .filter(|part| !part.is_empty());
        let details = String::from_iter(parts.map(|part| format!("\n{}", indented(part))));
        if details.is_empty() {
            headline
        } else {
            format!("{headline}{details}\n")
        }
    }

    /// Names the one of several initial states in which the formula is false.
    pub(super) fn false_in(&mut self, start: String) {
        self.listing += &format!("false in the initial state {start}\n");
        self.start = Some(start);
    }

    pub(super) fn describe(
        &mut self,
        checked: &Checked,
        line: Option<&Line>,
        args: &Check,
    ) -> Result<()> {
        let lts = checked.lts;
        if args.steps {
            self.list_approximants(checked)?;
        }
        if args.states {
            let states = names(lts, &checked.satisfying());
            self.listing += &format!(
                "true in {} of {}: {{{}}}\n",
                grouped(states.len()),
                count(lts.state_count(), "state"),
                states.join(", ")
            );
            self.states = Some(states);
        }
        if lts.initial.len() > 1 && !checked.holds {
            self.false_in(lts.state_name(checked.starts()[0].state));
        }
        let Some(line) = line else { return Ok(()) };
        let [stem, cycle] = line.steps();
        let (position, conclusion) = strategy::conclusion(checked, line);
        let short = (1..=SHORT_PATH).contains(&(stem.len() + cycle.len())) && !self.holds;
        let mut roots = checked.starts();
        if line.is_path() && (args.explain || short) {
            let actions = |steps: &[(LabelId, StateId)]| {
                Vec::from_iter(steps.iter().map(|step| lts.labels.name(step.0).to_owned()))
            };
            (self.path, self.cycle) = (
                Some(actions(&stem)),
                (!cycle.is_empty()).then(|| actions(&cycle)),
            );
            self.start = Some(lts.state_name(line.start.state));
            let last = stem.last().map_or(line.start.state, |step| step.1);
            self.explanation = run(lts, line.start.state, &stem, &cycle);
            let deadlocked = cycle.is_empty() && lts.is_explored(last) && lts.is_deadlock(last);
            self.explanation += &match (position.state == last && cycle.is_empty(), deadlocked) {
                _ if !line.complete && args.explain => String::new(),
                (true, true) => format!(
                    "{} there: it is a deadlock\n",
                    strategy::claim(checked, position)
                ),
                (true, false) => format!("{} there\n", strategy::claim(checked, position)),
                (false, true) => format!("{conclusion}, and the path ends in a deadlock\n"),
                (false, false) => conclusion + "\n",
            };
            roots.splice(..1, (!line.complete).then_some(position));
        }
        if args.explain {
            self.explanation.extend(
                strategy::tree(checked, &roots)
                    .into_iter()
                    .map(|line| line + "\n"),
            );
        }
        Ok(())
    }

    fn list_approximants(&mut self, checked: &Checked) -> Result<()> {
        let (lts, system) = (checked.lts, &checked.system);
        let (finished, approximants) = tarski::iterate(
            checked.arena(),
            APPROXIMANT_STATES / lts.state_count().max(system.nodes.len()).max(100),
        );
        if finished.is_none() {
            let message = format!(
                "the approximants are past the limit of {} states in all",
                grouped(APPROXIMANT_STATES)
            );
            return Err(Error::limit(message)
                .help("--steps is for small models; leave it out to get the verdict"));
        }
        let mut variables: rustc_hash::FxHashMap<_, String> =
            system.variables.iter().cloned().collect();
        let mut steps = Vec::new();
        for approximant in approximants {
            let unnamed = format!("Z{}", variables.len() + 1 - system.variables.len());
            let variable = variables.entry(approximant.fixpoint).or_insert_with(|| {
                self.listing += &format!(
                    "{unnamed} is the repetition in {}\n",
                    system.describe(approximant.fixpoint, lts)
                );
                unnamed
            });
            let (states, round) = (names(lts, &approximant.states), approximant.round);
            let power = String::from_iter(
                round
                    .to_string()
                    .bytes()
                    .filter_map(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'))),
            );
            let (indent, end) = (
                "  ".repeat(approximant.nesting),
                if approximant.stable {
                    "  the fixpoint"
                } else {
                    ""
                },
            );
            self.listing += &format!(
                "{indent}{variable}{power} = {{{}}}{end}\n",
                states.join(", ")
            );
            steps.push(Approximant {
                variable: variable.clone(),
                round,
                states,
            });
        }
        self.steps = Some(steps);
        Ok(())
    }
}

/// One line a step. The middle of a very long run is left out.
fn run(
    lts: &Lts,
    start: StateId,
    stem: &[(LabelId, StateId)],
    cycle: &[(LabelId, StateId)],
) -> String {
    let shown = |steps: &[(LabelId, StateId)]| {
        [
            &steps[..steps.len().min(SHOWN_STEPS / 2)],
            &steps[steps
                .len()
                .saturating_sub(SHOWN_STEPS / 2)
                .max(steps.len().min(SHOWN_STEPS / 2))..],
        ]
        .map(<[_]>::to_vec)
    };
    let parts = [stem, cycle].map(shown);
    let arrow = |label: LabelId| format!("-{}->", lts.labels.name(label));
    let width = parts
        .iter()
        .flatten()
        .flatten()
        .map(|step| arrow(step.0).chars().count())
        .max()
        .unwrap_or(0)
        .clamp(5, 30);
    let state = |state: StateId| {
        let held = Vec::from_iter(lts.propositions(state)).join(", ");
        if held.is_empty() {
            lts.state_name(state)
        } else {
            format!("{}  {{{held}}}", lts.state_name(state))
        }
    };
    let mut text = format!("{:width$} {}\n", "start", state(start));
    for (([head, tail], whole), title) in parts
        .iter()
        .zip([stem, cycle])
        .zip(["", "and then for ever:\n"])
    {
        let lines = |steps: &[(LabelId, StateId)]| {
            String::from_iter(
                steps
                    .iter()
                    .map(|step| format!("{:width$} {}\n", arrow(step.0), state(step.1))),
            )
        };
        let left_out = whole.len() - head.len() - tail.len();
        let gap = if left_out > 0 {
            format!(
                "… {} more; --json and --evidence give them all\n",
                grouped(left_out)
            )
        } else {
            String::new()
        };
        text.extend([
            if whole.is_empty() { "" } else { title },
            &lines(head),
            &gap,
            &lines(tail),
        ]);
    }
    text
}
