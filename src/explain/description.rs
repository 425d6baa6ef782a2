//! A characteristic formula read back as the system that it describes.
//!
//! Its game pairs equations with states, and each wrong guess explores more pairs: quadratic at worst.
//! But a model satisfies it exactly when it is related to that system, which the engines of `relation` decide.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::characteristic::Equation;
use super::{Comparer, Judgement};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::formula::Formula;
use crate::formula::tree::{Actions, Kind, Mode, Regular, Role, Selection, Sign, Tree};
use crate::lts::{
    Adjacency, LabelId, Labels, Lts, Names, Proposition, StateId, StateSet, Step, Strength,
};
use crate::relation::{self, Question, Relation, Side, Sides};

pub(crate) struct Description {
    lts: Lts,
    pub relation: Relation,
}

impl Description {
    /// `None` unless `formula` is, but for the order of its parts, what `characterize` writes for some system.
    /// Its actions mean what they do among `labels`.
    pub fn of(formula: &Formula, labels: &Labels) -> Option<Description> {
        let definitions = Vec::from_iter(formula.module.statements.iter().filter(|s| s.defines()));
        definitions
            .iter()
            .all(|s| s.role == Role::Equation(Some(Sign::Greatest)))
            .then_some(())?;
        let names: Arc<[String]> = definitions
            .iter()
            .map(|s| s.name.clone())
            .collect::<Option<_>>()?;
        let states = names
            .iter()
            .enumerate()
            .map(|(index, name)| (name.as_str(), StateId::new(index)));
        let mut reader = Reader {
            states: states.collect(),
            labels: labels.clone(),
            propositions: Vec::new(),
        };
        let start = reader.state(&formula.tree)?;
        let equations: Vec<Equation> = definitions
            .iter()
            .map(|s| reader.equation(&s.body))
            .collect::<Option<_>>()?;
        let outgoing = Adjacency::from_fn(equations.len(), |state, steps| {
            steps.extend(
                equations[state.index()]
                    .diamonds
                    .iter()
                    .map(|diamond| diamond.1),
            );
        });
        let mut lts = Lts::new(reader.labels, outgoing, vec![start]);
        for (index, name) in reader.propositions.into_iter().enumerate() {
            let holds = |state: StateId| equations[state.index()].literals.contains(&(index, true));
            lts.propositions.push(Proposition {
                name,
                states: StateSet::from_fn(equations.len(), holds),
            });
        }
        lts.names = Names::Listed(names.clone());
        let fits = |&relation: &Relation| {
            lts.states()
                .all(|state| Equation::of(&lts, state, relation) == equations[state.index()])
        };
        let relation = Relation::all()
            .filter(|relation| relation.has_characteristic_formula())
            .find(fits)?;
        Some(Description { lts, relation })
    }

    fn question(&self) -> Question {
        Question {
            relation: self.relation,
            below: Some(Side::Left),
        }
    }

    /// Whether the formula speaks of this proposition.
    pub fn mentions(&self, name: &str) -> bool {
        self.lts
            .propositions
            .iter()
            .any(|proposition| proposition.name == name)
    }

    /// The model as the formula sees it: with no other propositions.
    fn seen(&self, model: &Lts) -> Lts {
        let mut seen = model.clone();
        seen.propositions.retain(|theirs| {
            self.lts
                .propositions
                .iter()
                .any(|ours| ours.name == theirs.name)
        });
        seen
    }

    /// Whether `model` is above the described system. For a bisimilarity that takes all its initial states, and
    /// for a simulation one.
    pub fn admits(&self, model: &Lts, budget: &Budget) -> Result<bool> {
        let sides = Sides::new(&self.lts, &self.seen(model))?;
        Ok(relation::decide(&sides, self.question(), budget)?
            .unmatched
            .is_none())
    }

    /// The same with its reason. The described system is on the left.
    pub fn compare(&self, model: &Lts, budget: &Budget) -> Result<Judgement> {
        Comparer::new(&self.lts, &self.seen(model), budget)?.compare(self.question())
    }

    /// `model`, cut down to initial states that do not satisfy the formula, if it has any.
    pub fn refuted_by(&self, model: &Lts, budget: &Budget) -> Result<Option<Lts>> {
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
}

struct Reader<'a> {
    states: FxHashMap<&'a str, StateId>,
    labels: Labels,
    propositions: Vec<String>,
}

/// The operands of a junction, or else the tree alone.
fn operands(tree: &Tree, mode: Mode) -> &[Tree] {
    match tree.kind() {
        Kind::Junction(own, parts) if *own == mode => parts,
        Kind::Constant(truth) if *truth == (mode == Mode::All) => &[],
        _ => std::slice::from_ref(tree),
    }
}

impl Reader<'_> {
    fn state(&self, tree: &Tree) -> Option<StateId> {
        let Kind::Call(name, arguments) = tree.kind() else {
            return None;
        };
        self.states
            .get(name.as_str())
            .copied()
            .filter(|_| arguments.is_empty())
    }

    fn label(&mut self, actions: &Actions) -> Option<LabelId> {
        if let Selection::Label(name) = actions.kind() {
            Some(self.labels.intern(name))
        } else {
            None
        }
    }

    fn literal(&mut self, tree: &Tree, holds: bool) -> Option<(usize, bool)> {
        let Kind::Proposition(name) = tree.kind() else {
            return None;
        };
        let index = self
            .propositions
            .iter()
            .position(|known| known == name)
            .unwrap_or_else(|| {
                self.propositions.push(name.clone());
                self.propositions.len() - 1
            });
        Some((index, holds))
    }

    /// The labels that `-` or `-a,b` leaves out.
    fn excepted(&mut self, actions: &Actions) -> Option<Vec<LabelId>> {
        let listed = match actions.kind() {
            Selection::Every => &[],
            Selection::Not(set) if let Selection::Junction(Mode::Any, members) = set.kind() => {
                &members[..]
            }
            Selection::Not(only) => std::slice::from_ref(only),
            _ => return None,
        };
        let mut labels: Vec<LabelId> = listed
            .iter()
            .map(|member| self.label(member))
            .collect::<Option<_>>()?;
        labels.sort_unstable();
        Some(labels)
    }

    fn equation(&mut self, body: &Tree) -> Option<Equation> {
        let mut found = Equation::default();
        for part in operands(body, Mode::All) {
            let (mode, path, then) = match part.kind() {
                Kind::Modal(mode, path, then) => (*mode, path.kind(), then),
                Kind::Not(atom) => {
                    found.literals.push(self.literal(atom, false)?);
                    continue;
                }
                _ => {
                    found.literals.push(self.literal(part, true)?);
                    continue;
                }
            };
            match (mode, path) {
                (Mode::Any, Regular::Step(action) | Regular::Weak(action)) => {
                    let strength = if matches!(path, Regular::Weak(_)) {
                        Strength::Weak
                    } else {
                        Strength::Strong
                    };
                    found
                        .diamonds
                        .push((strength, Step::new(self.label(action)?, self.state(then)?)));
                }
                (Mode::All, Regular::Step(others)) if *then.kind() == Kind::Constant(false) => {
                    found
                        .enabled
                        .replace(self.excepted(others)?)
                        .is_none()
                        .then_some(())?;
                }
                (Mode::All, Regular::Step(action)) => {
                    let answers = operands(then, Mode::Any)
                        .iter()
                        .map(|answer| self.state(answer));
                    let mut answers: Vec<StateId> = answers.collect::<Option<_>>()?;
                    answers.sort_unstable();
                    found.boxes.push((self.label(action)?, answers));
                }
                _ => return None,
            }
        }
        found.literals.sort_unstable();
        found.diamonds.sort_unstable_by_key(|diamond| diamond.1);
        found.boxes.sort_unstable();
        Some(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn whatever_is_read_back_has_the_verdict_of_the_game() {
        let (mut held, mut altered) = (0, 0);
        testing::for_seeds(150, |rng| {
            let (mut left, right) = testing::similar_pair(rng, 5);
            left.initial.truncate(1);
            for relation in Relation::all().filter(|relation| relation.has_characteristic_formula())
            {
                let whole = crate::characterize(&left, relation).unwrap().to_string();
                let edits = [
                    ("max=", "min="),
                    (" and ", " or "),
                    ("<a>", "<b>"),
                    ("[a]", "[[a]]"),
                    ("not p", "p"),
                ];
                let (old, new) = edits[rng.usize(0..edits.len())];
                for text in [whole.replacen(old, new, 1), whole.clone()] {
                    let formula = Formula::parse(&text).unwrap();
                    let Some(description) = Description::of(&formula, &right.labels) else {
                        assert_ne!(text, whole);
                        altered += 1;
                        continue;
                    };
                    let holds = description
                        .refuted_by(&right, &Budget::default())
                        .unwrap()
                        .is_none();
                    assert_eq!(
                        holds,
                        crate::check(&right, &formula).unwrap().holds(),
                        "{text} {right:?}"
                    );
                    held += usize::from(holds);
                }
            }
        });
        assert!(held > 150 && altered > 150);
    }
}
