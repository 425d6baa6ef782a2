//! The meaning of a formula's tree, written straight from the definitions.
//!
//! It shares no code with `lower`, nor with the evaluator of data: a value is its text. Negation
//! is complement, a path is a relation, and a fixpoint is the limit of its approximants. CTL is
//! defined by maximal paths, and not by the macros of `formulas/ctl.hml`.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::model::{Labels, Model, Relation, States, before, compose, limit};
use super::random::Sort;
use super::tableau::{Meanings, on_all_paths};
use crate::data::builtin::Builtin;
use crate::data::{Expression, Form, Variable};
use crate::formula::tree::{
    Actions, Kind, Logic, Mode, Path, Regular, Role, Selection, Sign, Statement, Tense, Tree,
};
use crate::formula::{Formula, Module};
use crate::lts::Lts;

/// The states of `lts` that satisfy `formula`.
pub(super) fn interpret(formula: &Formula, lts: &Lts) -> States {
    let interpreter = Interpreter {
        model: &Model::of(lts),
        module: &formula.module,
        equations: BTreeMap::new(),
        variables: BTreeMap::new(),
        actions: BTreeMap::new(),
        values: BTreeMap::new(),
    };
    let solved = interpreter.solve(&formula.module.statements);
    solved.formula(&formula.tree)
}

/// A set of states for each list of values of a fixpoint's parameters.
type Family = BTreeMap<Vec<String>, States>;

/// A model, and what the names in a formula stand for.
#[derive(Clone)]
struct Interpreter<'a> {
    model: &'a Model,
    module: &'a Arc<Module>,
    equations: BTreeMap<String, States>,
    /// The variables of fixpoints, and the parameters of macros that were given formulas.
    variables: BTreeMap<String, Family>,
    /// The parameters of macros that were given actions.
    actions: BTreeMap<String, Labels>,
    values: BTreeMap<String, String>,
}

impl Interpreter<'_> {
    /// ⟦tree⟧
    fn formula(&self, tree: &Tree) -> States {
        let model = self.model;
        match tree.kind() {
            Kind::Constant(truth) => model.constant(*truth),
            Kind::Val(condition) => model.constant(self.truth(condition)),
            Kind::Proposition(name) => model.proposition(name),
            Kind::Recur(name, arguments) => match self.variables.get(name) {
                Some(family) => family[&self.values_of(arguments)].clone(),
                None => model.proposition(&self.term(name, arguments)),
            },
            Kind::Call(name, arguments) => self.call(name, arguments),
            Kind::Not(body) => model.not(&self.formula(body)),
            Kind::Implies(left, right) => &model.not(&self.formula(left)) | &self.formula(right),
            Kind::Iff(left, right) => model.not(&(&self.formula(left) ^ &self.formula(right))),
            Kind::Junction(mode, parts) => {
                let parts = parts.iter().map(|part| self.formula(part));
                combine(*mode, &model.states, parts)
            }
            Kind::Quantified(mode, variables, body) => {
                let instances = self.instances(variables);
                let parts = instances.iter().map(|inner| inner.formula(body));
                combine(*mode, &model.states, parts)
            }
            Kind::Modal(Mode::Any, path, body) => before(&self.path(path), &self.formula(body)),
            Kind::Modal(Mode::All, path, body) => {
                model.not(&before(&self.path(path), &model.not(&self.formula(body))))
            }
            Kind::Fixpoint(sign, name, parameters, body) => {
                self.fixpoint(*sign, name, parameters, body)
            }
            Kind::Logic(Logic::Ctl, body) => self.formula(body),
            Kind::Logic(Logic::Ltl, body) => on_all_paths(model, body, self),
            Kind::Paths(mode, body) => self.ctl(*mode, body),
            Kind::Temporal(..) | Kind::Actions(_) => panic!("{tree:?} is no state formula"),
        }
    }

    /// The pairs of states that `path` leads between.
    fn path(&self, path: &Path) -> Relation {
        let model = self.model;
        match path.kind() {
            Regular::Step(actions) => model.steps(&self.labels(actions)),
            Regular::Weak(actions) => self.weak_steps(self.labels(actions)),
            Regular::Sequence(parts) => {
                let parts = parts.iter().map(|part| self.path(part));
                parts.reduce(|start, next| compose(&start, &next)).unwrap()
            }
            Regular::Choice(parts) => parts.iter().flat_map(|part| self.path(part)).collect(),
            Regular::Star(body) => model.closure(&self.path(body)),
            Regular::Plus(body) => {
                let once = self.path(body);
                compose(&once, &model.closure(&once))
            }
        }
    }

    /// `tau*.a.tau*` for each visible `a` among `labels`, and `tau*` for `tau`.
    fn weak_steps(&self, mut labels: Labels) -> Relation {
        let model = self.model;
        let silent = model.closure(&model.steps(&Labels::from(["tau".to_owned()])));
        let has_tau = labels.remove("tau");
        let visible = compose(&compose(&silent, &model.steps(&labels)), &silent);
        if has_tau { &visible | &silent } else { visible }
    }

    /// The labels that `actions` selects.
    fn labels(&self, actions: &Actions) -> Labels {
        let all = &self.model.labels;
        match actions.kind() {
            Selection::Every => all.clone(),
            Selection::Label(name) => match self.actions.get(name) {
                Some(given) => given.clone(),
                None => Labels::from([name.clone()]),
            },
            Selection::Terms(terms) => {
                let parts: Vec<String> = terms
                    .iter()
                    .map(|(name, arguments)| self.term(name, arguments))
                    .collect();
                Labels::from([parts.join("|")])
            }
            Selection::Val(condition) if self.truth(condition) => all.clone(),
            Selection::Val(_) => Labels::new(),
            Selection::Not(body) => all - &self.labels(body),
            Selection::Junction(mode, parts) => {
                combine(*mode, all, parts.iter().map(|part| self.labels(part)))
            }
            Selection::Quantified(mode, variables, body) => {
                let instances = self.instances(variables);
                combine(*mode, all, instances.iter().map(|inner| inner.labels(body)))
            }
        }
    }

    /// μ rises from no states and ν descends from all, for all values of the parameters at once.
    fn fixpoint(&self, sign: Sign, name: &str, parameters: &[Variable], body: &Tree) -> States {
        let start = self.model.constant(sign == Sign::Greatest);
        let start = tuples(parameters)
            .into_iter()
            .map(|key| (key, start.clone()));
        let family = limit(start.collect(), |current: &Family| {
            let mut next = Family::new();
            for values in current.keys() {
                let mut inner = self.assign(parameters, values);
                inner.variables.insert(name.into(), current.clone());
                next.insert(values.clone(), inner.formula(body));
            }
            next
        });

        let initial: Vec<Expression> = parameters
            .iter()
            .map(|parameter| parameter.initial.clone().unwrap())
            .collect();
        family[&self.values_of(&initial)].clone()
    }

    /// Solves the equations among `statements`. The first is outermost: the rest are solved anew
    /// for each of its approximants.
    fn solve(&self, statements: &[Statement]) -> Self {
        let Some((first, rest)) = statements.split_first() else {
            return self.clone();
        };
        let Role::Equation(Some(sign)) = first.role else {
            return self.solve(rest);
        };

        let start = self.model.constant(sign == Sign::Greatest);
        let solution = limit(start, |current| {
            let solved = self.assume(first, current).solve(rest);
            solved.formula(&first.body)
        });
        self.assume(first, &solution).solve(rest)
    }

    fn assume(&self, equation: &Statement, states: &States) -> Self {
        let mut inner = self.clone();
        let name = equation.name.clone().unwrap();
        inner.equations.insert(name, states.clone());
        inner
    }

    /// A macro or an abbreviation means its body, with the meanings of the `arguments` put in.
    fn call(&self, name: &str, arguments: &[Tree]) -> States {
        if let Some(family) = self.variables.get(name) {
            return family[&Vec::new()].clone();
        }
        if let Some(states) = self.equations.get(name) {
            return states.clone();
        }

        let (module, index) = self.module.find(name).unwrap();
        let definition = &module.statements[index];
        let mut inner = self.clone();
        inner.variables.clear();
        inner.actions.clear();
        inner.values.clear();
        if let Role::Macro(parameters) = &definition.role {
            for (parameter, argument) in parameters.iter().zip(arguments) {
                if let Kind::Actions(given) = argument.kind() {
                    inner.actions.insert(parameter.clone(), self.labels(given));
                } else {
                    let family = Family::from([(Vec::new(), self.formula(argument))]);
                    inner.variables.insert(parameter.clone(), family);
                }
            }
        }
        inner.formula(&definition.body)
    }

    /// `E body` or `A body`. All paths satisfy a formula if none satisfies its negation.
    fn ctl(&self, mode: Mode, body: &Tree) -> States {
        let Kind::Temporal(tense, operands) = body.kind() else {
            panic!("{body:?} has no tense");
        };
        let first = self.formula(&operands[0]);
        let last = self.formula(&operands[operands.len() - 1]);
        if mode == Mode::Any {
            return self.on_some_path(*tense, &first, &last);
        }

        let not_first = self.model.not(&first);
        let not_last = self.model.not(&last);
        let refuted = match tense {
            'X' => self.on_some_path('X', &not_first, &not_last),
            'F' => self.on_some_path('G', &not_first, &not_last),
            'G' => self.on_some_path('F', &not_first, &not_last),
            'U' => self.on_some_path('R', &not_first, &not_last),
            'R' => self.on_some_path('U', &not_first, &not_last),
            _ => self.on_some_path('U', &not_last, &(&not_first & &not_last)),
        };
        self.model.not(&refuted)
    }

    /// Where some maximal path satisfies `tense`. One with a single operand has it twice here.
    fn on_some_path(&self, tense: Tense, first: &States, last: &States) -> States {
        let model = self.model;
        match tense {
            'X' => before(&model.steps(&model.labels), last),
            'F' => self.reaching(&model.states, last),
            'G' => self.staying(last),
            'U' => self.reaching(first, last),
            'W' => &self.reaching(first, last) | &self.staying(first),
            _ => &self.reaching(last, &(first & last)) | &self.staying(last),
        }
    }

    /// The steps that start `within` some states.
    fn steps_from(&self, within: &States) -> Relation {
        let mut steps = self.model.steps(&self.model.labels);
        steps.retain(|(source, _)| within.contains(source));
        steps
    }

    /// Where a path stays `within` some states until it is at a `goal`.
    fn reaching(&self, within: &States, goal: &States) -> States {
        before(&self.model.closure(&self.steps_from(within)), goal)
    }

    /// Where a maximal path stays `within` some states: it ends in a deadlock, or on a cycle.
    fn staying(&self, within: &States) -> States {
        let steps = self.steps_from(within);
        let mut ends = within & &self.model.deadlocks();
        for (source, target) in compose(&steps, &self.model.closure(&steps)) {
            if source == target {
                ends.insert(source);
            }
        }
        self.reaching(within, &ends)
    }

    /// One interpreter for each assignment to `variables`.
    fn instances(&self, variables: &[Variable]) -> Vec<Self> {
        let tuples = tuples(variables);
        let instances = tuples.iter().map(|values| self.assign(variables, values));
        instances.collect()
    }

    fn assign(&self, variables: &[Variable], values: &[String]) -> Self {
        let mut inner = self.clone();
        for (variable, value) in variables.iter().zip(values) {
            inner
                .values
                .insert(variable.name.text.clone(), value.clone());
        }
        inner
    }

    /// The text of the value of `expression`.
    fn value(&self, expression: &Expression) -> String {
        let (operator, operands) = match expression.kind() {
            Form::Operator(operator, operands) => (operator, operands),
            Form::Name(name) => return self.values.get(name).unwrap_or(name).clone(),
            Form::Bool(_) | Form::Number(_) => return expression.to_string(),
            Form::Apply(_, arguments) => return next_season(&self.value(&arguments[0])),
            _ => panic!("the twin has no `{expression}`"),
        };
        let truth = match (operator, &operands[..]) {
            (Builtin::Not, [only]) => !self.truth(only),
            (Builtin::And, [left, right]) => self.truth(left) && self.truth(right),
            (Builtin::Equal, [left, right]) => self.value(left) == self.value(right),
            (Builtin::NotEqual, [left, right]) => self.value(left) != self.value(right),
            (Builtin::Less, [left, right]) => self.number(left) < self.number(right),
            _ => panic!("the twin has no {operator:?}"),
        };
        truth.to_string()
    }

    fn truth(&self, expression: &Expression) -> bool {
        self.value(expression).parse().unwrap()
    }

    fn number(&self, expression: &Expression) -> i32 {
        self.value(expression).parse().unwrap()
    }

    fn values_of(&self, expressions: &[Expression]) -> Vec<String> {
        expressions.iter().map(|each| self.value(each)).collect()
    }

    /// The action or proposition `name(arguments)`.
    fn term(&self, name: &str, arguments: &[Expression]) -> String {
        format!("{name}({})", self.values_of(arguments).join(", "))
    }
}

impl Meanings for Interpreter<'_> {
    fn of_formula(&self, tree: &Tree) -> States {
        self.formula(tree)
    }

    fn of_actions(&self, actions: &Actions) -> Labels {
        self.labels(actions)
    }
}

/// The one function that is declared.
fn next_season(season: &str) -> String {
    let next = match season {
        "spring" => "summer",
        "summer" => "autumn",
        _ => "winter",
    };
    next.into()
}

/// Every list of values for `variables`.
fn tuples(variables: &[Variable]) -> Vec<Vec<String>> {
    let Some((last, others)) = variables.split_last() else {
        return vec![Vec::new()];
    };
    let mut all = Vec::new();
    for start in tuples(others) {
        for value in Sort::named(&last.sort.to_string()).values() {
            all.push([&start[..], &[value.to_string()]].concat());
        }
    }
    all
}

/// The union of `parts`, or their intersection within `all`.
fn combine<T: Ord + Clone>(
    mode: Mode,
    all: &BTreeSet<T>,
    parts: impl Iterator<Item = BTreeSet<T>>,
) -> BTreeSet<T> {
    match mode {
        Mode::Any => parts.flatten().collect(),
        Mode::All => parts.fold(all.clone(), |common, part| &common & &part),
    }
}
