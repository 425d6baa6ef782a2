//! Untimed traces: the sequences of actions of a timed automaton, whatever the delays between them.
//!
//! They are the plain traces of the system in which a step is a delay and then an action. A formula
//! about that system becomes one about the time-abstract system when each modality gets its delay back.

use crate::base::limits::Budget;
use crate::base::{Error, Result, deep};
use crate::engine::explicit::{self, Wanted};
use crate::explain::{Comparer, Distinction, Judgement};
use crate::formula::Formula;
use crate::formula::tree::{Actions, Kind, Path, Regular, Statement, Tree};
use crate::lang::timed::DELAY;
use crate::lts::{Adjacency, Lts};
use crate::relation::{Question, Relation, Side};

/// Compares two time-abstract systems.
pub(super) fn compare(
    systems: &[Lts; 2],
    below: Option<Side>,
    budget: &Budget,
) -> Result<Judgement> {
    let [left, right] = systems.each_ref().map(without_delays);
    let question = Question {
        relation: Relation::Trace,
        below,
    };
    let mut judgement = Comparer::new(&left, &right, budget)?.compare(question)?;

    if let Err(distinction) = &mut judgement.outcome {
        distinction.formula = formula_with_delays(&distinction.formula);
        confirm(distinction, systems, budget)?;
    }
    Ok(judgement)
}

/// The system whose steps are a delay and then an action.
fn without_delays(lts: &Lts) -> Lts {
    let delay = lts.labels.find(DELAY);
    let outgoing = Adjacency::from_fn(lts.state_count(), |state, steps| {
        for wait in lts.steps(state) {
            if Some(wait.label()) == delay {
                steps.extend(
                    lts.steps(wait.state())
                        .filter(|step| Some(step.label()) != delay),
                );
            }
        }
    });
    lts.derive(lts.states().collect(), outgoing, lts.initial.clone())
}

fn formula_with_delays(formula: &Formula) -> Formula {
    let mut equations = Vec::new();
    for equation in &formula.module.statements {
        equations.push(Statement {
            body: with_delays(&equation.body),
            ..equation.clone()
        });
    }
    Formula::generated(equations, with_delays(&formula.tree))
}

/// `<a>F` becomes `<delay.a>F`.
fn with_delays(tree: &Tree) -> Tree {
    deep(|| match tree.kind() {
        Kind::Junction(mode, parts) => {
            Tree::junction(*mode, parts.iter().map(with_delays).collect())
        }
        Kind::Modal(mode, path, body) => {
            let delay = Path::step(Actions::label(DELAY));
            let delayed = Regular::Sequence(vec![delay, path.clone()]);
            Tree::modal(*mode, delayed.into(), with_delays(body))
        }
        _ => tree.clone(),
    })
}

/// Checks the rewritten formula on both systems.
fn confirm(distinction: &Distinction, systems: &[Lts; 2], budget: &Budget) -> Result<()> {
    for side in [Side::Left, Side::Right] {
        let lts = &systems[side as usize];
        let checked = explicit::check(&distinction.formula, lts, Wanted::default(), budget)?;
        if checked.holds != (side == distinction.holds_in) {
            return Err(Error::bug(
                "the formula made for untimed-trace failed its check",
            ));
        }
    }
    Ok(())
}
