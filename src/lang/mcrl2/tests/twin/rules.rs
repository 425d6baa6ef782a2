//! The operational rules. A step carries a bag of actions, and `tau` is the empty bag.

use std::collections::HashMap;
use std::rc::Rc;

use super::data::{Value, Variable, applied, values};
use super::process::{Call, Definition, Operator, Process, Specification, Term, substitute};
use crate::lts::{Lts, LtsBuilder};

#[derive(Clone, PartialEq)]
pub(super) struct Action {
    pub name: char,
    pub arguments: Vec<Value>,
}

#[derive(Clone)]
pub(super) struct Step {
    pub bag: Vec<Action>,
    pub target: Process,
    /// A sum took a large value for it.
    pub is_unbounded: bool,
    /// A sum over an infinite sort, with no guard, took a value for it.
    pub has_input: bool,
}

impl Step {
    pub fn names(&self) -> Vec<char> {
        let mut names: Vec<char> = self.bag.iter().map(|action| action.name).collect();
        names.sort_unstable();
        names
    }

    fn label(&self) -> String {
        if self.bag.is_empty() {
            return "tau".into();
        }

        let mut parts: Vec<String> = self
            .bag
            .iter()
            .map(|action| applied(action.name, &action.arguments))
            .collect();
        parts.sort();
        parts.join("|")
    }

    fn shows_a_large_value(&self) -> bool {
        let mut arguments = self.bag.iter().flat_map(|action| &action.arguments);
        arguments.any(|value| value.is_large())
    }

    fn leading_to(&self, target: Process) -> Step {
        Step {
            target,
            ..self.clone()
        }
    }
}

pub(super) struct Rules<'s> {
    pub definitions: &'s [Definition],
}

impl Rules<'_> {
    /// The steps of a process without free variables.
    pub fn steps(&self, process: &Process) -> Vec<Step> {
        match &**process {
            Term::Ended | Term::Delta => Vec::new(),
            Term::Actions(parts) => {
                let bag = parts.iter().map(|(name, arguments)| Action {
                    name: *name,
                    arguments: values(arguments),
                });
                vec![Step {
                    bag: bag.collect(),
                    target: Rc::new(Term::Ended),
                    is_unbounded: false,
                    has_input: false,
                }]
            }
            Term::Sequence(first, rest) => {
                let mut steps = self.steps(first);
                for step in &mut steps {
                    step.target = self.sequence(&step.target, rest);
                }
                steps
            }
            Term::Choice(left, right) => [self.steps(left), self.steps(right)].concat(),
            Term::Condition(condition, then, otherwise) => {
                let holds = condition.value() == Value::Bool(true);
                self.steps(if holds { then } else { otherwise })
            }
            Term::Sum(variable, body) => self.steps_of_sum(*variable, body),
            Term::Call(call) => self.steps(&self.unfold(call)),
            Term::Parallel(left, right) => self.steps_side_by_side(left, right),
            Term::Operator(operator, body) => self
                .steps(body)
                .into_iter()
                .filter_map(|step| step_under(operator, step))
                .collect(),
        }
    }

    fn steps_of_sum(&self, variable: Variable, body: &Process) -> Vec<Step> {
        let is_input = !variable.sort.is_finite() && matches!(**body, Term::Sequence(..));

        let mut steps = Vec::new();
        for value in variable.sort.values() {
            for mut step in self.steps(&substitute(body, variable, value)) {
                step.is_unbounded |= value.is_large();
                step.has_input |= is_input;
                steps.push(step);
            }
        }
        steps
    }

    fn unfold(&self, call: &Call) -> Process {
        let definition = &self.definitions[call.definition];
        let mut body = definition.body.clone();
        for (parameter, argument) in definition.parameters.iter().zip(&call.arguments) {
            body = substitute(&body, *parameter, argument.value());
        }
        body
    }

    /// One side steps, or both do and their bags are added.
    fn steps_side_by_side(&self, left: &Process, right: &Process) -> Vec<Step> {
        let left_steps = self.steps(left);
        let right_steps = self.steps(right);

        let mut steps = Vec::new();
        for step in &left_steps {
            steps.push(step.leading_to(parallel(&step.target, right)));
        }
        for step in &right_steps {
            steps.push(step.leading_to(parallel(left, &step.target)));
        }
        for one in &left_steps {
            for other in &right_steps {
                steps.push(Step {
                    bag: [&one.bag[..], &other.bag[..]].concat(),
                    target: parallel(&one.target, &other.target),
                    is_unbounded: one.is_unbounded || other.is_unbounded,
                    has_input: one.has_input || other.has_input,
                });
            }
        }
        steps
    }

    /// `first . rest`. If `first` never ends this is `first`, or the terms would grow for ever.
    fn sequence(&self, first: &Process, rest: &Process) -> Process {
        if **first == Term::Ended {
            return rest.clone();
        }
        if self.is_endless(first) {
            return first.clone();
        }
        Rc::new(Term::Sequence(first.clone(), rest.clone()))
    }

    fn is_endless(&self, process: &Process) -> bool {
        match &**process {
            Term::Delta => true,
            Term::Call(call) => self.definitions[call.definition].is_endless,
            Term::Sequence(first, rest) => self.is_endless(first) || self.is_endless(rest),
            Term::Choice(left, right) | Term::Condition(_, left, right) => {
                self.is_endless(left) && self.is_endless(right)
            }
            Term::Sum(_, body) => self.is_endless(body),
            Term::Ended | Term::Actions(_) | Term::Parallel(..) | Term::Operator(..) => false,
        }
    }
}

fn parallel(left: &Process, right: &Process) -> Process {
    match (&**left, &**right) {
        (Term::Ended, _) => right.clone(),
        (_, Term::Ended) => left.clone(),
        _ => Rc::new(Term::Parallel(left.clone(), right.clone())),
    }
}

/// What the operator makes of a step of its operand.
fn step_under(operator: &Rc<Operator>, mut step: Step) -> Option<Step> {
    match &**operator {
        Operator::Allow(bags) => {
            if !step.bag.is_empty() && !bags.contains(&step.names()) {
                return None;
            }
        }
        Operator::Block(names) => {
            if step.bag.iter().any(|action| names.contains(&action.name)) {
                return None;
            }
        }
        Operator::Hide(names) => step.bag.retain(|action| !names.contains(&action.name)),
        Operator::Rename(pairs) => {
            for action in &mut step.bag {
                if let Some((_, new)) = pairs.iter().find(|(old, _)| *old == action.name) {
                    action.name = *new;
                }
            }
        }
        Operator::Comm(rules) => step.bag = communicate(rules, step.bag),
    }

    if *step.target != Term::Ended {
        step.target = Rc::new(Term::Operator(operator.clone(), step.target));
    }
    Some(step)
}

/// Replaces every group of parties with equal arguments. A result communicates no further.
fn communicate(rules: &[(Vec<char>, char)], mut bag: Vec<Action>) -> Vec<Action> {
    let mut results = Vec::new();
    for (parties, result) in rules {
        while let Some(arguments) = take_group(&mut bag, parties) {
            results.push(Action {
                name: *result,
                arguments,
            });
        }
    }
    bag.append(&mut results);
    bag
}

/// Takes from the bag an action for each party, all with the same arguments, and returns those.
fn take_group(bag: &mut Vec<Action>, parties: &[char]) -> Option<Vec<Value>> {
    let (arguments, rest) = bag
        .iter()
        .filter(|action| action.name == parties[0])
        .find_map(|action| {
            let rest = without_group(bag, parties, &action.arguments)?;
            Some((action.arguments.clone(), rest))
        })?;
    *bag = rest;
    Some(arguments)
}

fn without_group(bag: &[Action], parties: &[char], arguments: &[Value]) -> Option<Vec<Action>> {
    let mut rest = bag.to_vec();
    for &party in parties {
        let place = rest
            .iter()
            .position(|action| action.name == party && action.arguments == arguments)?;
        rest.remove(place);
    }
    Some(rest)
}

pub(super) enum Meaning {
    System {
        lts: Box<Lts>,
        /// Communication fixed the value of a sum over an infinite sort.
        has_input: bool,
    },
    /// Some state has infinitely many labels.
    Unbounded,
    /// It is too large, or it has an unbounded sum whose value may not matter.
    Unknown,
}

pub(super) fn meaning(specification: &Specification, most_transitions: usize) -> Meaning {
    let rules = Rules {
        definitions: &specification.definitions,
    };
    let mut builder = LtsBuilder::new();
    let initial = builder.state("0");
    let mut states = HashMap::from([(specification.init.clone(), initial)]);
    let mut waiting = vec![(specification.init.clone(), initial)];
    let mut transitions = 0;
    let mut has_input = false;

    while let Some((process, source)) = waiting.pop() {
        if *process == Term::Ended {
            let after = builder.state("terminated");
            builder.transition(source, "Terminate", after);
        }

        let steps = rules.steps(&process);
        if steps.iter().any(Step::shows_a_large_value) {
            return Meaning::Unbounded;
        }
        transitions += steps.len();
        if transitions > most_transitions || steps.iter().any(|step| step.is_unbounded) {
            return Meaning::Unknown;
        }

        for step in steps {
            let number = states.len();
            let target = *states.entry(step.target.clone()).or_insert_with(|| {
                let state = builder.state(&number.to_string());
                waiting.push((step.target.clone(), state));
                state
            });
            builder.transition(source, &step.label(), target);
            has_input |= step.has_input;
        }
    }

    let lts = Box::new(builder.build().unwrap());
    Meaning::System { lts, has_input }
}
