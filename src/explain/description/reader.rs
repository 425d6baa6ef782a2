//! Recognises the syntax that `characteristic.rs` writes. Whatever has another shape gives `None`.

use rustc_hash::FxHashMap;

use crate::explain::characteristic::Equation;
use crate::formula::Formula;
use crate::formula::tree::{Actions, Kind, Mode, Path, Regular, Role, Selection, Sign, Tree};
use crate::lts::{
    Adjacency, Holders, LabelId, Labels, Lts, Names, Proposition, StateId, StateSet, Step, Strength,
};

/// The equations of a formula, and the system that their diamonds and literals spell out.
pub(super) struct Reading {
    pub lts: Lts,
    /// For each state.
    pub equations: Vec<Equation>,
}

/// Reads each variable as a state. The formula's actions mean what they do among `labels`.
pub(super) fn read(formula: &Formula, labels: &Labels) -> Option<Reading> {
    let mut names = Vec::new();
    let mut bodies = Vec::new();
    for statement in &formula.module.statements {
        if !statement.defines() {
            continue;
        }
        if statement.role != Role::Equation(Some(Sign::Greatest)) {
            return None;
        }
        names.push(statement.name.clone()?);
        bodies.push(&statement.body);
    }

    let mut reader = Reader::new(&names, labels);
    let start = reader.state(&formula.tree)?;
    let mut equations = Vec::with_capacity(bodies.len());
    for body in bodies {
        equations.push(reader.equation(body)?);
    }

    let mut lts = reader.into_system(&equations, start);
    lts.names = Names::Unknown;
    Some(Reading { lts, equations })
}

/// Numbers the variables, actions and propositions of a formula.
struct Reader<'a> {
    states: FxHashMap<&'a str, StateId>,
    labels: Labels,
    /// In order of first sight.
    propositions: Vec<String>,
}

impl<'a> Reader<'a> {
    fn new(variables: &'a [String], labels: &Labels) -> Self {
        let states = variables
            .iter()
            .enumerate()
            .map(|(index, name)| (name.as_str(), StateId::new(index)))
            .collect();
        Reader {
            states,
            labels: labels.clone(),
            propositions: Vec::new(),
        }
    }

    /// The system that has a step for each diamond, and a proposition where a literal asserts it.
    fn into_system(self, equations: &[Equation], start: StateId) -> Lts {
        let outgoing = Adjacency::from_fn(equations.len(), |state, steps| {
            let diamonds = &equations[state.index()].diamonds;
            steps.extend(diamonds.iter().map(|&(_, step)| step));
        });

        let mut lts = Lts::new(self.labels, outgoing, vec![start]);
        for (index, name) in self.propositions.into_iter().enumerate() {
            let states = StateSet::from_fn(equations.len(), |state| {
                equations[state.index()].literals.contains(&(index, true))
            });
            lts.propositions.push(Proposition {
                name,
                states: Holders::Many(states),
            });
        }
        lts
    }

    /// A conjunction of literals and modalities, in any order.
    fn equation(&mut self, body: &Tree) -> Option<Equation> {
        let mut equation = Equation::default();
        for conjunct in operands(body, Mode::All) {
            match conjunct.kind() {
                Kind::Modal(Mode::Any, path, then) => {
                    equation.diamonds.push(self.diamond(path, then)?);
                }
                Kind::Modal(Mode::All, path, then) if *then.kind() == Kind::Constant(false) => {
                    if equation.enabled.is_some() {
                        return None;
                    }
                    equation.enabled = Some(self.excepted(single_step(path)?)?);
                }
                Kind::Modal(Mode::All, path, then) => {
                    let label = self.label(single_step(path)?)?;
                    equation.boxes.push((label, self.answers(then)?));
                }
                Kind::Not(atom) => equation.literals.push((self.proposition(atom)?, false)),
                _ => equation.literals.push((self.proposition(conjunct)?, true)),
            }
        }

        equation.literals.sort_unstable();
        equation.diamonds.sort_unstable_by_key(|&(_, step)| step);
        equation.boxes.sort_unstable();
        Some(equation)
    }

    /// `<a>X` or `<<a>>X`.
    fn diamond(&mut self, path: &Path, then: &Tree) -> Option<(Strength, Step)> {
        let (strength, action) = match path.kind() {
            Regular::Step(action) => (Strength::Strong, action),
            Regular::Weak(action) => (Strength::Weak, action),
            _ => return None,
        };
        Some((strength, Step::new(self.label(action)?, self.state(then)?)))
    }

    /// The states of `X or Y or …`, in order.
    fn answers(&self, disjunction: &Tree) -> Option<Vec<StateId>> {
        let mut answers = Vec::new();
        for variable in operands(disjunction, Mode::Any) {
            answers.push(self.state(variable)?);
        }
        answers.sort_unstable();
        Some(answers)
    }

    /// The labels that `-` or `-a,b` leaves out, in order.
    fn excepted(&mut self, actions: &Actions) -> Option<Vec<LabelId>> {
        let listed = match actions.kind() {
            Selection::Every => &[],
            Selection::Not(set) if let Selection::Junction(Mode::Any, members) = set.kind() => {
                &members[..]
            }
            Selection::Not(only) => std::slice::from_ref(only),
            _ => return None,
        };

        let mut labels = Vec::new();
        for action in listed {
            labels.push(self.label(action)?);
        }
        labels.sort_unstable();
        Some(labels)
    }

    /// The state that a variable stands for.
    fn state(&self, tree: &Tree) -> Option<StateId> {
        match tree.kind() {
            Kind::Call(name, arguments) if arguments.is_empty() => {
                self.states.get(name.as_str()).copied()
            }
            _ => None,
        }
    }

    /// The label of a single action.
    fn label(&mut self, actions: &Actions) -> Option<LabelId> {
        let Selection::Label(name) = actions.kind() else {
            return None;
        };
        Some(self.labels.intern(name))
    }

    /// The index of a proposition.
    fn proposition(&mut self, tree: &Tree) -> Option<usize> {
        let Kind::Proposition(name) = tree.kind() else {
            return None;
        };
        if let Some(index) = self.propositions.iter().position(|known| known == name) {
            return Some(index);
        }
        self.propositions.push(name.clone());
        Some(self.propositions.len() - 1)
    }
}

/// The operands of a junction, or else the tree alone.
fn operands(tree: &Tree, mode: Mode) -> &[Tree] {
    match tree.kind() {
        Kind::Junction(own, operands) if *own == mode => operands,
        Kind::Constant(truth) if *truth == (mode == Mode::All) => &[],
        _ => std::slice::from_ref(tree),
    }
}

/// The actions of a path that is one strong step.
fn single_step(path: &Path) -> Option<&Actions> {
    match path.kind() {
        Regular::Step(actions) => Some(actions),
        _ => None,
    }
}
