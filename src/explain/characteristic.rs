//! The formula that exactly the systems related to a given one satisfy (Steffen and Ingólfsdóttir, 1994).
//!
//! One greatest-fixpoint equation for each state of the quotient. Its size is linear in the quotient,
//! except for weak bisimilarity, where each equation lists the states that weak steps reach.

use rustc_hash::FxHashSet;

use crate::formula::Formula;
use crate::formula::tree::{Actions, Mode, Path, Role, Sign, Statement, Tree};
use crate::limits::Budget;
use crate::lts::{LabelId, Lts, StateId, Strength};
use crate::relation::{Relation, Simulation, reduce};
use crate::source::{Error, Result};

/// For a simulation: of the systems that simulate `lts`.
pub(crate) fn characterize(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Formula> {
    let strength = relation.strength();
    if !relation.is_simulation() && !matches!(relation, Relation::Bisim | Relation::WeakBisim) {
        let error = Error::input(format!("munu has no characteristic formula for {relation}"));
        return Err(error.help("use bisim or weak-bisim, or sim, weak-sim or ready-sim with --preorder"));
    }
    let lts = reduce(
        lts,
        if strength == Strength::Strong { Relation::Bisim } else { Relation::WeakBisim },
        budget,
    )?;
    let start = start(&lts, relation, budget)?;
    let names = variables(&lts);
    let mut size = 0;
    let mut equation = |state: StateId| {
        let variable = |state: StateId| Tree::variable(&names[state.index()]);
        let action = |label: LabelId| Actions::label(lts.labels.name(label));
        let mut parts =
            Vec::from_iter(lts.propositions.iter().map(|p| Tree::literal(&p.name, p.states.contains(state))));
        let path = if strength == Strength::Strong { Path::step } else { Path::weak };
        parts.extend(
            lts.steps(state)
                .map(|step| Tree::modal(Mode::Any, path(action(step.label())), variable(step.state()))),
        );
        let mut labels = lts.enabled(state);
        if relation == Relation::WeakBisim {
            labels = lts
                .after(&[state], LabelId::TAU, strength)
                .into_iter()
                .flat_map(|near| lts.enabled(near))
                .collect();
            labels.push(LabelId::TAU);
            labels.sort_unstable();
            labels.dedup();
        }
        for &label in labels.iter().filter(|_| relation.is_symmetric()) {
            let answers: Vec<Tree> = lts.after(&[state], label, strength).into_iter().map(variable).collect();
            size += answers.len();
            parts.push(Tree::modal(Mode::All, Path::step(action(label)), Tree::junction(Mode::Any, answers)));
        }
        if relation.is_symmetric() || relation == Relation::ReadySim {
            let others = Actions::except(labels.iter().map(|&label| lts.labels.name(label)));
            parts.push(Tree::modal(Mode::All, Path::step(others), Tree::constant(false)));
        }
        size += parts.len();
        budget.afford(size, 2, "parts of the formula")?;
        Ok(Statement::new(
            Role::Equation(Some(Sign::Greatest)),
            Some(&names[state.index()]),
            Tree::junction(Mode::All, parts),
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
        if lts
            .initial
            .iter()
            .try_fold(true, |all, &low| Ok::<_, Error>(all && simulation.decide(low, high, budget)?))?
        {
            return Ok(high);
        }
    }
    let error = Error::input("the model has unrelated initial states, so no formula characterises it");
    Err(error.help(format!("choose one with PATH:START, such as PATH:{}", lts.state_name(lts.initial[0]))))
}

/// Distinct variables that recall the states' names.
fn variables(lts: &Lts) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let variable = |state: StateId| {
        let name = lts.state_name(state);
        let words =
            name.split(|c: char| !c.is_ascii_alphanumeric() && c != '\'').filter(|word| !word.is_empty());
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
            for relation in
                [Relation::Bisim, Relation::WeakBisim, Relation::Sim, Relation::WeakSim, Relation::ReadySim]
            {
                let formula =
                    Formula::parse(&crate::characterize(&left, relation).unwrap().to_string()).unwrap();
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
