//! The formula that exactly the systems related to a given one satisfy (Steffen and Ingólfsdóttir, 1994).
//!
//! One greatest-fixpoint equation for each state of the quotient. Its size is linear in the quotient,
//! except for weak bisimilarity, where each equation lists the states that weak steps reach.

use rustc_hash::FxHashSet;

use crate::base::limits::Budget;
use crate::base::{Error, Result};
use crate::formula::Formula;
use crate::formula::tree::{Actions, Mode, Path, Role, Sign, Statement, Tree};
use crate::lts::{LabelId, Lts, StateId, Step, Strength};
use crate::relation::{Relation, Simulation, reduce};

/// The conjuncts that speak of one state. Every list is sorted.
#[derive(Default, PartialEq)]
pub(super) struct Equation {
    /// Each proposition by its index, with its truth.
    pub literals: Vec<(usize, bool)>,
    pub diamonds: Vec<(Strength, Step)>,
    /// A label, and the states that may answer a step with it.
    pub boxes: Vec<(LabelId, Vec<StateId>)>,
    /// The only labels that a step may have.
    pub enabled: Option<Vec<LabelId>>,
}

impl Equation {
    pub fn of(lts: &Lts, state: StateId, relation: Relation) -> Equation {
        let (strength, mut labels) = (relation.strength(), lts.enabled(state));
        if relation == Relation::WeakBisim {
            let near = lts.after(&[state], LabelId::TAU, strength);
            labels = near
                .into_iter()
                .flat_map(|near| lts.enabled(near))
                .chain([LabelId::TAU])
                .collect();
            labels.sort_unstable();
            labels.dedup();
        }
        let answered = labels.iter().filter(|_| relation.is_symmetric());
        Equation {
            literals: lts
                .propositions
                .iter()
                .map(|p| p.states.contains(state))
                .enumerate()
                .collect(),
            diamonds: lts.steps(state).map(|step| (strength, step)).collect(),
            boxes: answered
                .map(|&label| (label, lts.after(&[state], label, strength)))
                .collect(),
            enabled: (relation.is_symmetric() || relation == Relation::ReadySim).then_some(labels),
        }
    }

    fn size(&self) -> usize {
        self.literals.len()
            + self.diamonds.len()
            + self
                .boxes
                .iter()
                .map(|(_, answers)| 1 + answers.len())
                .sum::<usize>()
    }

    /// `variables` and `actions` are by number. They are shared, since a large formula has each many times.
    fn tree(&self, lts: &Lts, variables: &[Tree], actions: &[Actions]) -> Tree {
        let (variable, action) = (
            |state: StateId| variables[state.index()].clone(),
            |label: LabelId| actions[label.index()].clone(),
        );
        let literals = self
            .literals
            .iter()
            .map(|&(index, holds)| Tree::literal(&lts.propositions[index].name, holds));
        let diamonds = self.diamonds.iter().map(|&(strength, step)| {
            let path = if strength == Strength::Strong {
                Path::step
            } else {
                Path::weak
            };
            Tree::modal(
                Mode::Any,
                path(action(step.label())),
                variable(step.state()),
            )
        });
        let boxes = self.boxes.iter().map(|(label, answers)| {
            let answers =
                Tree::junction(Mode::Any, answers.iter().copied().map(variable).collect());
            Tree::modal(Mode::All, Path::step(action(*label)), answers)
        });
        let refusal = self.enabled.iter().map(|labels| {
            let others = Actions::except(labels.iter().map(|&label| lts.labels.name(label)));
            Tree::modal(Mode::All, Path::step(others), Tree::constant(false))
        });
        Tree::junction(
            Mode::All,
            literals
                .chain(diamonds)
                .chain(boxes)
                .chain(refusal)
                .collect(),
        )
    }
}

/// For a simulation: of the systems that simulate `lts`.
pub(crate) fn characterize(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Formula> {
    let strength = relation.strength();
    if !relation.has_characteristic_formula() {
        let error = Error::input(format!("munu has no characteristic formula for {relation}"));
        return Err(
            error.help("use bisim or weak-bisim, or sim, weak-sim or ready-sim with --preorder")
        );
    }
    let lts = reduce(
        lts,
        if strength == Strength::Strong {
            Relation::Bisim
        } else {
            Relation::WeakBisim
        },
        budget,
    )?;
    let start = start(&lts, relation, budget)?;
    let names = variables(&lts);
    let trees = Vec::from_iter(names.iter().map(|name| Tree::variable(name)));
    let actions = Vec::from_iter(
        lts.labels
            .ids()
            .map(|label| Actions::label(lts.labels.name(label))),
    );
    let mut size = 0;
    let mut equation = |state: StateId| {
        let equation = Equation::of(&lts, state, relation);
        size += 1 + equation.size();
        budget.afford(size, 2, "parts of the formula")?;
        let role = Role::Equation(Some(Sign::Greatest));
        Ok(Statement::new(
            role,
            Some(&names[state.index()]),
            equation.tree(&lts, &trees, &actions),
        ))
    };
    let order = std::iter::once(start).chain(lts.states().filter(|&state| state != start));
    Ok(Formula::generated(
        order.map(&mut equation).collect::<Result<_>>()?,
        Tree::variable(&names[start.index()]),
    ))
}

/// The initial state that stands for all of them.
fn start(lts: &Lts, relation: Relation, budget: &Budget) -> Result<StateId> {
    if let [only] = lts.initial[..] {
        return Ok(only);
    }
    let mut simulation = Simulation::new(lts.clone(), relation);
    for &high in lts.initial.iter().filter(|_| relation.is_simulation()) {
        if lts.initial.iter().try_fold(true, |all, &low| {
            Ok::<_, Error>(all && simulation.decide(low, high, budget)?)
        })? {
            return Ok(high);
        }
    }
    let error =
        Error::input("the model has unrelated initial states, so no formula characterises it");
    Err(error.help(format!(
        "choose one with PATH:START, such as PATH:{}",
        lts.state_name(lts.initial[0])
    )))
}

/// Distinct variables that recall the states' names.
fn variables(lts: &Lts) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let variable = |state: StateId| {
        let name = lts.state_name(state);
        let words = name
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '\'')
            .filter(|word| !word.is_empty());
        let mut stem = Vec::from_iter(words).join("_");
        stem.truncate(40);
        if !stem.starts_with(|c: char| c.is_ascii_uppercase()) {
            stem.insert_str(0, "X_");
        }
        while !taken.insert(stem.clone()) {
            stem += &format!("_{}", state.index());
        }
        stem
    };
    lts.states().map(variable).collect()
}

#[cfg(test)]
mod tests {
    use crate::{Formula, Relation, testing};

    #[test]
    fn a_system_satisfies_the_formula_exactly_when_it_is_related() {
        let mut related = 0;
        testing::for_seeds(200, |rng| {
            let (mut left, mut right) = testing::similar_pair(rng, 5);
            left.initial.truncate(1);
            right.initial.truncate(1);
            right.propositions.retain(|_| !left.propositions.is_empty());
            for relation in [
                Relation::Bisim,
                Relation::WeakBisim,
                Relation::Sim,
                Relation::WeakSim,
                Relation::ReadySim,
            ] {
                let formula =
                    Formula::parse(&crate::characterize(&left, relation).unwrap().to_string())
                        .unwrap();
                let expected = crate::refines(&left, &right, relation).unwrap().holds();
                assert_eq!(
                    crate::check(&right, &formula).unwrap().holds(),
                    expected,
                    "{relation} {left:?} {right:?}"
                );
                related += usize::from(expected);
            }
        });
        assert!(related > 200);
    }
}
