//! The described system, and the comparisons that stand in for checking its formula.

use super::reader::{Reading, read};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::explain::characteristic::Equation;
use crate::explain::compare::Comparer;
use crate::explain::compare_parts::refute_by_parts;
use crate::explain::judgement::Judgement;
use crate::formula::Formula;
use crate::lts::{Labels, Lts};
use crate::relation::{self, Question, Relation, Side, Sides};

/// A system and a relation. The formula holds in the models that are so related to the system.
pub(crate) struct Description {
    lts: Lts,
    pub relation: Relation,
}

impl Description {
    /// `None` unless `formula` is, but for the order of its parts, what `characterize` writes for
    /// some system. Its actions mean what they do among `labels`.
    pub fn of(formula: &Formula, labels: &Labels) -> Option<Description> {
        let reading = read(formula, labels)?;
        let relation = Relation::all()
            .filter(|relation| relation.has_characteristic_formula())
            .find(|&relation| is_characteristic(&reading, relation))?;
        let lts = reading.lts;
        Some(Description { lts, relation })
    }

    /// Whether the formula speaks of this proposition.
    pub fn mentions(&self, name: &str) -> bool {
        let mut propositions = self.lts.propositions.iter();
        propositions.any(|proposition| proposition.name == name)
    }

    /// Whether `model` is above the described system. For a bisimilarity that takes all its initial
    /// states, and for a simulation one.
    pub fn admits(&self, model: &Lts, budget: &Budget) -> Result<bool> {
        let sides = Sides::new(&self.lts, &self.view_of(model))?;
        let decision = relation::decide(&sides, self.question(), budget)?;
        Ok(decision.unmatched.is_none())
    }

    /// The same with its reason. The described system is on the left.
    pub fn compare(&self, model: &Lts, budget: &Budget) -> Result<Judgement> {
        Comparer::new(&self.lts, &self.view_of(model), budget)?.compare(self.question())
    }

    /// `model`, cut down to initial states that do not satisfy the formula, if it has any.
    pub fn refuted_by(&self, model: &Lts, budget: &Budget) -> Result<Option<Lts>> {
        // A simulation is content with any one initial state, so each is asked by itself.
        let together = if self.relation.is_symmetric() {
            model.initial.len()
        } else {
            1
        };

        for initial in model.initial.chunks(together) {
            let mut started = model.clone();
            started.initial = initial.into();
            if !self.admits(&started, budget)? {
                return Ok(Some(started));
            }
        }
        Ok(None)
    }

    /// Why a model is not above the described system, if this beginning of it shows that.
    pub fn refuted_by_part(&self, part: &Lts, budget: &Budget) -> Result<Option<Judgement>> {
        if part.initial.len() > 1 {
            return Ok(None);
        }
        let parts = [self.lts.clone(), self.view_of(part)];
        refute_by_parts(&parts, self.question(), budget)
    }

    fn question(&self) -> Question {
        Question {
            relation: self.relation,
            below: Some(Side::Left),
        }
    }

    /// The model as the formula sees it: with no other propositions.
    fn view_of(&self, model: &Lts) -> Lts {
        let mut view = model.clone();
        view.propositions
            .retain(|proposition| self.mentions(&proposition.name));
        view
    }
}

/// Whether the equations that were read are those that their system has under `relation`.
fn is_characteristic(reading: &Reading, relation: Relation) -> bool {
    let Reading { lts, equations } = reading;
    lts.states()
        .all(|state| Equation::of(lts, state, relation) == equations[state.index()])
}
