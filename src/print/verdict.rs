//! A property's verdict as text: the verdict first, and then the reason in the user's own names.

use super::comparison;
use super::layout::{Palette, holds_or_fails, indented, table};
use crate::base::{Setting, count, grouped};
use crate::engine::zones::TimedStep;
use crate::lts::{LabelId, Lts, StateId};
use crate::query::Verdict;
use crate::query::verdict::{Approximant, Conclusion, Reason, Run, Satisfying, Title};

/// Of a longer stem or loop, the middle is left out.
const SHOWN_STEPS: usize = 200;
/// Of a longer formula, only the first half of this is shown.
const SHOWN_FORMULA: usize = 400;

pub(crate) fn text(verdict: &Verdict, palette: Palette) -> String {
    let word = palette.paint(verdict.holds, holds_or_fails(verdict.holds));
    let mut text = format!("{word}  {}\n", title(&verdict.title));

    let mut has_details = false;
    for paragraph in [listing(verdict), explanation(verdict)] {
        if !paragraph.is_empty() {
            text += "\n";
            text += &indented(&paragraph);
            has_details = true;
        }
    }
    if has_details {
        text += "\n";
    }
    text
}

/// The property, without its verdict.
pub(super) fn title(title: &Title) -> String {
    let mut text = String::new();
    if title.refute {
        text += "refute ";
    }
    if title.name != title.formula {
        text += &format!("{}: ", title.name);
    }

    if title.formula.len() > SHOWN_FORMULA {
        let end = title.formula.floor_char_boundary(SHOWN_FORMULA / 2);
        text + &title.formula[..end] + " …"
    } else {
        text + &title.formula
    }
}

/// What was asked for besides a reason.
fn listing(verdict: &Verdict) -> String {
    let mut text = String::new();
    for approximant in verdict.approximants.iter().flatten() {
        text += &approximant_lines(approximant);
    }
    if let Some(satisfying) = &verdict.satisfying {
        let names = satisfying_names(satisfying);
        let all = count(satisfying.lts.state_count(), "state");
        text += &format!(
            "true in {} of {all}: {{{}}}\n",
            grouped(names.len()),
            names.join(", ")
        );
    }
    if let Some(start) = &verdict.false_in {
        text += &format!("false in the initial state {start}\n");
    }
    text
}

pub(super) fn satisfying_names(satisfying: &Satisfying) -> Vec<String> {
    satisfying
        .states
        .iter()
        .map(|&state| satisfying.lts.state_name(state))
        .collect()
}

fn approximant_lines(approximant: &Approximant) -> String {
    let variable = &approximant.variable;
    let mut text = String::new();
    if let Some(formula) = &approximant.repetition_in {
        text += &format!("{variable} is the repetition in {formula}\n");
    }

    text += &"  ".repeat(approximant.nesting);
    text += &format!(
        "{variable}{} = {{{}}}",
        superscript(approximant.round),
        approximant.states.join(", ")
    );
    if approximant.stable {
        text += "  the fixpoint";
    }
    text + "\n"
}

fn superscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number
        .to_string()
        .bytes()
        .map(|digit| DIGITS[usize::from(digit - b'0')])
        .collect()
}

/// The reason, or nothing if there is none.
pub(super) fn explanation(verdict: &Verdict) -> String {
    match &verdict.reason {
        None => String::new(),
        Some(Reason::Game { run, tree }) => {
            let mut text = run.as_deref().map(run_lines).unwrap_or_default();
            for line in tree {
                text += line;
                text += "\n";
            }
            text
        }
        Some(Reason::TimedRun { start, steps }) => timed_run_lines(start, steps),
        Some(Reason::Unreachable) => {
            let formula_is_true = verdict.holds != verdict.title.refute;
            format!(
                "no run reaches a state where the condition {}\n",
                holds_or_fails(!formula_is_true)
            )
        }
        Some(Reason::Described {
            relation,
            judgement,
        }) => {
            let reason = comparison::reason(judgement, ["described system", "model"]);
            format!("The formula describes a system up to {relation}.\n\n{reason}")
        }
    }
}

fn timed_run_lines(start: &str, steps: &[TimedStep]) -> String {
    let mut rows = vec![vec!["start".into(), String::new(), start.into()]];
    for step in steps {
        rows.push(vec![
            format!("wait {}", step.delay),
            format!("-{}->", step.action),
            step.state.clone(),
        ]);
    }
    table(&rows)
}

/// A stem or a loop, without its middle if it is very long.
struct Excerpt<'a> {
    head: &'a [(LabelId, StateId)],
    left_out: usize,
    tail: &'a [(LabelId, StateId)],
}

impl<'a> Excerpt<'a> {
    fn of(steps: &'a [(LabelId, StateId)]) -> Self {
        let (head, rest) = steps.split_at(steps.len().min(SHOWN_STEPS / 2));
        let left_out = rest.len().saturating_sub(SHOWN_STEPS / 2);
        Excerpt {
            head,
            left_out,
            tail: &rest[left_out..],
        }
    }

    fn widest_arrow(&self, lts: &Lts) -> usize {
        let shown = self.head.iter().chain(self.tail);
        shown
            .map(|&(label, _)| arrow(lts, label).chars().count())
            .max()
            .unwrap_or(0)
    }

    fn lines(&self, lts: &Lts, width: usize) -> String {
        let mut text = step_lines(self.head, lts, width);
        if self.left_out > 0 {
            let more = grouped(self.left_out);
            text += &format!(
                "… {more} more; {} and {} give them all\n",
                Setting::Json,
                Setting::Evidence
            );
        }
        text + &step_lines(self.tail, lts, width)
    }
}

/// One line a step, and then what the run shows.
fn run_lines(run: &Run) -> String {
    let lts = &run.lts;
    let stem = Excerpt::of(&run.stem);
    let cycle = Excerpt::of(&run.cycle);
    let width = stem
        .widest_arrow(lts)
        .max(cycle.widest_arrow(lts))
        .clamp(5, 30);

    let mut text = String::new();
    if run.may_be_long {
        text += "this run may not be a shortest one\n";
    }
    text += &format!(
        "{:width$} {}\n",
        "start",
        state_with_propositions(lts, run.start)
    );
    text += &stem.lines(lts, width);
    if !run.cycle.is_empty() {
        text += "and then for ever:\n";
        text += &cycle.lines(lts, width);
    }

    match (&run.conclusion, run.ends_in_deadlock) {
        (None, _) => text,
        (Some(Conclusion::AtEnd(claim)), true) => {
            format!("{text}{claim} there: it is a deadlock\n")
        }
        (Some(Conclusion::AtEnd(claim)), false) => format!("{text}{claim} there\n"),
        (Some(Conclusion::OnTheWay(claim)), true) => {
            format!("{text}{claim}, and the path ends in a deadlock\n")
        }
        (Some(Conclusion::OnTheWay(claim)), false) => format!("{text}{claim}\n"),
    }
}

fn step_lines(steps: &[(LabelId, StateId)], lts: &Lts, width: usize) -> String {
    let mut text = String::new();
    for &(label, state) in steps {
        text += &format!(
            "{:width$} {}\n",
            arrow(lts, label),
            state_with_propositions(lts, state)
        );
    }
    text
}

fn arrow(lts: &Lts, label: LabelId) -> String {
    format!("-{}->", lts.labels.name(label))
}

fn state_with_propositions(lts: &Lts, state: StateId) -> String {
    let name = lts.state_name(state);
    let held: Vec<&str> = lts.propositions(state).collect();
    if held.is_empty() {
        name
    } else {
        format!("{name}  {{{}}}", held.join(", "))
    }
}
