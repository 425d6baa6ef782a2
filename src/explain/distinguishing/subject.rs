//! What an explanation asks of each of the two systems, whether that is listed or is a diagram.

use crate::base::limits::Budget;
use crate::base::{Cause, Error, Result};
use crate::engine::explicit::{self, Wanted};
use crate::engine::symbolic::{self, StateSpace};
use crate::explain::words::{if_short, short_phrase};
use crate::formula::{Formula, Translation};
use crate::lts::{Lts, Strength};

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
        if let [only] = model.initial[..] {
            return Ok(short_phrase(&model, only));
        }

        // The checker names an initial state in which a formula surely fails.
        let translation = Translation::default();
        let decided = explicit::decide(formula, &model, &translation, Wanted::default(), budget)?;
        let failing = decided
            .ok_or_else(unexplored)?
            .starts()
            .first()
            .map(|start| start.state);
        Ok(short_phrase(&model, failing.unwrap_or_default()))
    }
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
