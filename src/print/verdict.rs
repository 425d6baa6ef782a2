//! A property's verdict as text: the verdict first, and then the reason in the user's own names.

use super::comparison;
use super::layout::{Palette, WIDTH, holds_or_fails, indented, table, wrapped};
use super::run::{self, Length};
use crate::base::{count, grouped};
use crate::engine::zones::TimedStep;
use crate::query::Verdict;
use crate::query::verdict::{Approximant, Reason, Run, Satisfying, Title};

/// Of a longer title, the middle is left out.
const LONGEST_TITLE: usize = 92;
/// So many characters are kept of its end.
const TITLE_TAIL: usize = 30;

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

    text += &title.formula;

    let letters: Vec<char> = text.chars().collect();
    if letters.len() <= LONGEST_TITLE {
        return text;
    }
    let head = String::from_iter(&letters[..LONGEST_TITLE - TITLE_TAIL - 3]);
    let tail = String::from_iter(&letters[letters.len() - TITLE_TAIL..]);
    format!("{} … {}", head.trim_end(), tail.trim_start())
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
            let steps = run.as_deref().map(run_lines).unwrap_or_default();
            steps + &wrapped(&tree.join("\n"), WIDTH)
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
    wrapped(&table(&rows), WIDTH)
}

/// The steps, and then what they show.
fn run_lines(run: &Run) -> String {
    let mut text = String::new();
    if run.may_be_long {
        text += "this run may not be a shortest one\n";
    }
    let length = if run.is_brief {
        Length::Short
    } else {
        Length::Long
    };
    text += &run::text(&run.trail, length);
    text + &wrapped(run.ending.as_deref().unwrap_or_default(), WIDTH)
}
