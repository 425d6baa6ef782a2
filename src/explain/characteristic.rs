//! The characteristic formula of a system: the one that exactly the systems related to it satisfy
//! (Steffen and Ingólfsdóttir, 1994).
//!
//! It has a variable `X_s` and a greatest-fixpoint equation for each state `s`. The equation is the
//! definition of bisimulation, with one of the two states fixed to be `s`:
//!
//! ```text
//! X_s =ν  ⋀ { p : p holds in s } ∧ ⋀ { ¬p : p fails in s }    the propositions are those of s,
//!       ∧ ⋀ { <a>X_t : s -a-> t }                             each step of s has an answer,
//!       ∧ ⋀ { [a] ⋁ { X_t : s -a-> t } : a ∈ init(s) }        s has an answer to each step,
//!       ∧ [-init(s)]ff                                        and no other action is possible.
//! ```
//!
//! `init(s)` is the set of actions that `s` can take. A solution of the equations is a
//! bisimulation, so in the greatest one `X_s` holds in exactly the states that are bisimilar to
//! `s`. The other relations drop lines, or let the answers be weak steps `=a=>`:
//!
//! | Relation | Diamonds | Boxes | Refusal |
//! |---|---|---|---|
//! | bisimilarity | `<a>` | over `s -a-> t` | yes |
//! | weak bisimilarity | `<<a>>` | over `s =a=> t` | of what `s` cannot do even weakly |
//! | ready simulation | `<a>` | none | yes |
//! | simulation | `<a>` | none | no |
//! | weak simulation | `<<a>>` | none | no |
//!
//! The system is first reduced to its quotient. The formula's size is linear in that, except for
//! weak bisimilarity, where each equation lists the states that weak steps reach.

use rustc_hash::FxHashSet;

use crate::base::limits::Budget;
use crate::base::{Error, Result, Setting};
use crate::formula::Formula;
use crate::formula::tree::{Actions, Mode, Path, Role, Sign, Statement, Tree};
use crate::lts::{LabelId, Lts, StateId, Step, Strength};
use crate::relation::{Relation, Simulation, reduce};

/// A state's name gives at most this many characters to its variable.
const LONGEST_STEM: usize = 40;

/// The formula of the systems that are related to `lts`. For a simulation: of those that simulate
/// it.
pub(crate) fn characterize(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Formula> {
    if !relation.has_characteristic_formula() {
        return Err(unsupported(relation));
    }

    let bisimilarity = match relation.strength() {
        Strength::Strong => Relation::Bisim,
        Strength::Weak => Relation::WeakBisim,
    };
    let quotient = reduce(lts, bisimilarity, budget)?;
    let start = start(&quotient, relation, budget)?;

    let writer = Writer::new(&quotient);
    let other_states = quotient.states().filter(|&state| state != start);
    let mut statements = Vec::new();
    let mut size = 0;
    for state in std::iter::once(start).chain(other_states) {
        let equation = Equation::of(&quotient, state, relation);
        size += 1 + equation.size();
        budget.afford(size, 2, "parts of the formula")?;
        statements.push(writer.statement(state, &equation));
    }
    Ok(Formula::generated(statements, writer.variable(start)))
}

/// The right-hand side for one state, a field for each line of the definition. Every list is
/// sorted.
#[derive(Default, PartialEq)]
pub(super) struct Equation {
    /// Each proposition by its index, with its truth.
    pub literals: Vec<(usize, bool)>,
    /// The steps that must have an answer, and whether that may be weak.
    pub diamonds: Vec<(Strength, Step)>,
    /// A label, and the states that may answer a step with it.
    pub boxes: Vec<(LabelId, Vec<StateId>)>,
    /// The only labels that a step may have. `None` allows all.
    pub enabled: Option<Vec<LabelId>>,
}

impl Equation {
    /// The equation of `X_s`, where `s` is `state`.
    pub fn of(lts: &Lts, state: StateId, relation: Relation) -> Equation {
        let strength = relation.strength();
        let init = answerable_labels(lts, state, relation);
        let mut equation = Equation::default();

        // ⋀ { p : p holds in s } ∧ ⋀ { ¬p : p fails in s }
        for (index, proposition) in lts.propositions.iter().enumerate() {
            let truth = proposition.states.contains(state);
            equation.literals.push((index, truth));
        }

        // ⋀ { <a>X_t : s -a-> t }
        equation.diamonds = lts.steps(state).map(|step| (strength, step)).collect();

        // ⋀ { [a] ⋁ { X_t : s -a-> t } : a ∈ init(s) }. A simulation has no boxes.
        if relation.is_symmetric() {
            for &label in &init {
                let answers = lts.after(&[state], label, strength);
                equation.boxes.push((label, answers));
            }
        }

        // [-init(s)]ff
        if relation.is_symmetric() || relation == Relation::ReadySim {
            equation.enabled = Some(init);
        }
        equation
    }

    /// How many literals, modalities and answers it has.
    fn size(&self) -> usize {
        let answers: usize = self.boxes.iter().map(|(_, answers)| answers.len()).sum();
        self.literals.len() + self.diamonds.len() + self.boxes.len() + answers
    }
}

/// `init(s)`, in order. Under weak bisimilarity silent steps may come first, and `tau` can always
/// be answered by staying.
fn answerable_labels(lts: &Lts, state: StateId, relation: Relation) -> Vec<LabelId> {
    if relation != Relation::WeakBisim {
        return lts.enabled(state);
    }

    let mut labels = vec![LabelId::TAU];
    for reached in lts.after(&[state], LabelId::TAU, Strength::Weak) {
        labels.extend(lts.enabled(reached));
    }
    labels.sort_unstable();
    labels.dedup();
    labels
}

/// Writes equations as syntax. The trees of variables and actions are shared, since a large formula
/// has each many times.
struct Writer<'a> {
    lts: &'a Lts,
    /// For each state, the name of its variable.
    names: Vec<String>,
    /// For each state.
    variables: Vec<Tree>,
    /// For each label.
    actions: Vec<Actions>,
}

impl<'a> Writer<'a> {
    fn new(lts: &'a Lts) -> Self {
        let names = variable_names(lts);
        let variables = names.iter().map(|name| Tree::variable(name)).collect();
        let label_names = lts.labels.ids().map(|label| lts.labels.name(label));
        Writer {
            lts,
            names,
            variables,
            actions: label_names.map(Actions::label).collect(),
        }
    }

    /// `X_s max= …`, where `s` is `state`.
    fn statement(&self, state: StateId, equation: &Equation) -> Statement {
        let count = equation.literals.len() + equation.diamonds.len() + equation.boxes.len();
        let mut conjuncts = Vec::with_capacity(count + 1);
        for &(index, truth) in &equation.literals {
            conjuncts.push(Tree::literal(&self.lts.propositions[index].name, truth));
        }
        for &(strength, step) in &equation.diamonds {
            conjuncts.push(self.diamond(strength, step));
        }
        for (label, answers) in &equation.boxes {
            conjuncts.push(self.box_of_answers(*label, answers));
        }
        if let Some(enabled) = &equation.enabled {
            conjuncts.push(self.refusal(enabled));
        }

        let role = Role::Equation(Some(Sign::Greatest));
        let name = &self.names[state.index()];
        Statement::new(role, Some(name), Tree::junction(Mode::All, conjuncts))
    }

    /// `<a>X_t`, or `<<a>>X_t`.
    fn diamond(&self, strength: Strength, step: Step) -> Tree {
        let action = self.action(step.label());
        let path = match strength {
            Strength::Strong => Path::step(action),
            Strength::Weak => Path::weak(action),
        };
        Tree::modal(Mode::Any, path, self.variable(step.state()))
    }

    /// `[a](X_t or X_u or …)`.
    fn box_of_answers(&self, label: LabelId, answers: &[StateId]) -> Tree {
        let variables = answers.iter().map(|&answer| self.variable(answer));
        let body = Tree::junction(Mode::Any, variables.collect());
        Tree::modal(Mode::All, Path::step(self.action(label)), body)
    }

    /// `[-a,b,…]ff`.
    fn refusal(&self, enabled: &[LabelId]) -> Tree {
        let others = Actions::except(enabled.iter().map(|&label| self.lts.labels.name(label)));
        Tree::modal(Mode::All, Path::step(others), Tree::constant(false))
    }

    fn variable(&self, state: StateId) -> Tree {
        self.variables[state.index()].clone()
    }

    fn action(&self, label: LabelId) -> Actions {
        self.actions[label.index()].clone()
    }
}

/// For each state a variable of its own, which recalls the state's name.
fn variable_names(lts: &Lts) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let mut names = Vec::with_capacity(lts.state_count());
    for state in lts.states() {
        let mut name = variable_stem(&lts.state_name(state));
        while !taken.insert(name.clone()) {
            name += &format!("_{}", state.index());
        }
        names.push(name);
    }
    names
}

/// The words of a state's name, joined so that they read as a variable.
fn variable_stem(state_name: &str) -> String {
    let words: Vec<&str> = state_name
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '\'')
        .filter(|word| !word.is_empty())
        .collect();
    let mut stem = words.join("_");
    stem.truncate(LONGEST_STEM);
    if !stem.starts_with(|c: char| c.is_ascii_uppercase()) {
        stem.insert_str(0, "X_");
    }
    stem
}

/// The initial state that stands for all of them. Bisimilar ones are one state in a quotient, so
/// only under a simulation can one stand for another.
fn start(quotient: &Lts, relation: Relation, budget: &Budget) -> Result<StateId> {
    if let [only] = quotient.initial[..] {
        return Ok(only);
    }

    if relation.is_simulation() {
        let mut simulation = Simulation::new(quotient.clone(), relation);
        for &high in &quotient.initial {
            if simulates_all(&mut simulation, high, &quotient.initial, budget)? {
                return Ok(high);
            }
        }
    }

    let example = quotient.state_name(quotient.initial[0]);
    let help = format!("choose one with PATH:START, such as PATH:{example}");
    let message = "the model has unrelated initial states, so no formula characterises it";
    Err(Error::input(message).help(help))
}

fn simulates_all(
    simulation: &mut Simulation,
    high: StateId,
    lows: &[StateId],
    budget: &Budget,
) -> Result<bool> {
    for &low in lows {
        if !simulation.decide(low, high, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn unsupported(relation: Relation) -> Error {
    let help = format!(
        "use bisim or weak-bisim, or sim, weak-sim or ready-sim with {}",
        Setting::Preorder
    );
    Error::input(format!("munu has no characteristic formula for {relation}")).help(help)
}

#[cfg(test)]
mod tests {
    use crate::{Formula, Relation, testing};

    const RELATIONS: [Relation; 5] = [
        Relation::Bisim,
        Relation::WeakBisim,
        Relation::Sim,
        Relation::WeakSim,
        Relation::ReadySim,
    ];

    #[test]
    fn a_system_satisfies_the_formula_exactly_when_it_is_related() {
        let mut related = 0;
        testing::for_seeds(200, |rng| {
            let (mut left, mut right) = testing::similar_pair(rng, 5);
            left.initial.truncate(1);
            right.initial.truncate(1);
            // The formula speaks only of the propositions of its own system.
            if left.propositions.is_empty() {
                right.propositions.clear();
            }

            for relation in RELATIONS {
                let text = crate::characterize(&left, relation).unwrap().to_string();
                let formula = Formula::parse(&text).unwrap();
                let satisfies = crate::check(&right, &formula).unwrap().holds();
                let is_related = crate::refines(&left, &right, relation).unwrap().holds();
                assert_eq!(satisfies, is_related, "{relation} {left:?} {right:?}");
                related += usize::from(is_related);
            }
        });
        assert!(related > 200);
    }
}
