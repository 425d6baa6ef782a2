//! What an explanation asks of each of the two systems, whether that is listed or is a diagram.

use crate::base::limits::Budget;
use crate::base::{Cause, Error, Result};
use crate::engine::explicit::{self, Wanted};
use crate::engine::symbolic::{self, StateSpace};
use crate::explain::words::{if_short, run_through, short_phrase};
use crate::formula::{Formula, Translation};
use crate::lts::{LabelId, Lts, StateId, Strength};

/// A step of a run, by the name of its action.
pub(super) type Action<'a> = (&'a str, Strength);

pub(super) trait Subject {
    fn has_one_start(&self) -> bool;

    /// A system with its labels and declarations.
    fn signature(&self) -> &Lts;

    /// Whether all initial states satisfy `formula`.
    fn satisfies(&self, formula: &Formula, budget: &Budget) -> Result<bool>;

    /// Words for a state that `run` leads to, and in which `formula` is false. There must be one.
    /// `None` if it has no short name.
    fn refuter(&self, run: &[Action], formula: &Formula, budget: &Budget)
    -> Result<Option<String>>;

    /// For a Kripke structure, the propositions along so many steps to a state in which `formula` is
    /// false, unless they are not known.
    fn way(&self, _steps: usize, _formula: &Formula, _budget: &Budget) -> Result<Option<String>> {
        Ok(None)
    }
}

/// Of a part of a model, an answer that depends on the rest is an error with [`Cause::Unexplored`].
impl Subject for Lts {
    fn has_one_start(&self) -> bool {
        self.initial.len() == 1
    }

    fn signature(&self) -> &Lts {
        self
    }

    fn satisfies(&self, formula: &Formula, budget: &Budget) -> Result<bool> {
        let translation = Translation::default();
        let decided = explicit::decide(formula, self, &translation, Wanted::default(), budget)?;
        Ok(decided.ok_or_else(unexplored)?.holds)
    }

    fn refuter(
        &self,
        run: &[Action],
        formula: &Formula,
        budget: &Budget,
    ) -> Result<Option<String>> {
        let mut model = self.clone();
        for &(action, strength) in run {
            model.initial = match model.labels.find(action) {
                Some(label) => model.after(&model.initial, label, strength),
                None => Vec::new(),
            };
        }
        Ok(short_phrase(self, refuting_start(&model, formula, budget)?))
    }

    fn way(&self, steps: usize, formula: &Formula, budget: &Budget) -> Result<Option<String>> {
        let mut model = self.clone();
        let mut levels = Vec::new();
        for _ in 0..steps {
            let next = self.after(&model.initial, LabelId::TAU, Strength::Strong);
            levels.push(std::mem::replace(&mut model.initial, next));
        }

        let mut state = refuting_start(&model, formula, budget)?;
        let mut backwards = vec![state];
        for level in levels.iter().rev() {
            let mut sources = level.iter().copied();
            let source = sources.find(|&source| self.silent(source).any(|next| next == state));
            state = source.ok_or_else(|| Error::bug("a state was reached from nowhere"))?;
            backwards.push(state);
        }
        Ok(Some(run_through(self, backwards.into_iter().rev())))
    }
}

/// An initial state in which `formula` surely fails. There must be one.
fn refuting_start(model: &Lts, formula: &Formula, budget: &Budget) -> Result<StateId> {
    if let [only] = model.initial[..] {
        return Ok(only);
    }
    let translation = Translation::default();
    let decided = explicit::decide(formula, model, &translation, Wanted::default(), budget)?;
    let starts = decided.ok_or_else(unexplored)?.starts();
    Ok(starts.first().map(|start| start.state).unwrap_or_default())
}

fn unexplored() -> Error {
    Error::limit("the answer depends on states that are not explored").caused_by(Cause::Unexplored)
}

impl Subject for StateSpace {
    fn has_one_start(&self) -> bool {
        true
    }

    fn signature(&self) -> &Lts {
        StateSpace::signature(self)
    }

    fn satisfies(&self, formula: &Formula, _: &Budget) -> Result<bool> {
        Ok(symbolic::decide(formula, self, &Translation::default())?.holds)
    }

    fn refuter(&self, run: &[Action], formula: &Formula, _: &Budget) -> Result<Option<String>> {
        self.work(|| {
            let mut reached = self.only(&self.initial());
            for &(action, strength) in run {
                reached = match self.signature().labels.find(action) {
                    Some(label) => self.after_step(&reached, label, strength),
                    None => self.nothing(),
                };
            }

            let satisfying = symbolic::satisfying(formula, self, &reached)?;
            let state = self.pick(&self.minus(&reached, &satisfying));
            let state =
                state.ok_or_else(|| Error::bug("a run leads to no state that it should"))?;
            Ok(if_short(self.state_name(&state)))
        })
    }
}
