//! Random networks of random processes.
//!
//! Blindly chosen sets for `comm` and `allow` would leave hardly a step. So they are chosen from
//! the steps that a short run of their operand offers.

use std::collections::BTreeSet;
use std::rc::Rc;

use fastrand::Rng;

use super::data::{Expression, LARGE, Value, Variable};
use super::process::{
    ACTIONS, Call, Definition, Operator, Process, Specification, Term, substitute,
};
use super::rules::{Rules, Step};
use super::sequential::{Generator, INPUTS, VARIABLES};

/// The parameter of every named network.
const PARAMETER: Variable = VARIABLES[0];

const SAMPLED_STATES: usize = 4;

pub(super) fn specification(rng: &mut Rng) -> Specification {
    let argument = Value::Number(rng.u8(0..LARGE));
    let mut random = Generator::new(rng);
    let definitions = random.definitions();
    let mut networks = Networks {
        random,
        definitions,
        argument,
    };

    let components = networks.random.one_of(&[1, 2, 2, 2, 3, 3, 3, 4]);
    let mut whole = networks.network(components);
    let steps = networks.sample(&whole);
    if steps.iter().any(|step| step.is_unbounded) && !networks.random.one_in(12) {
        let allow = networks.allow(&steps, Unbounded::Dropped);
        whole = under(allow, whole);
    }

    Specification {
        signatures: networks.random.signatures,
        definitions: networks.definitions,
        init: substitute(&whole, PARAMETER, argument),
    }
}

/// What an `allow` does with steps whose sums are still open.
#[derive(Clone, Copy, PartialEq)]
enum Unbounded {
    Dropped,
    Passed,
}

struct Networks<'r> {
    random: Generator<'r>,
    definitions: Vec<Definition>,
    /// The value of [`PARAMETER`].
    argument: Value,
}

impl Networks<'_> {
    fn network(&mut self, components: usize) -> Process {
        let mut network = if components == 1 {
            self.random.component(&[PARAMETER])
        } else {
            self.composition(components)
        };

        if self.random.one_in(if components == 1 { 8 } else { 3 }) {
            network = under(self.any_operator(), network);
        }
        if self.random.one_in(8) {
            network = self.named(network);
        }
        network
    }

    /// Mostly `allow(…, comm(…, left || right))`.
    fn composition(&mut self, components: usize) -> Process {
        let on_the_left = self.random.rng.usize(1..components);
        let left = self.network(on_the_left);
        let right = if components == 3 && on_the_left == 1 {
            let second = self.network(1);
            Rc::new(Term::Parallel(second, self.network(1)))
        } else {
            self.network(components - on_the_left)
        };
        let mut network = Rc::new(Term::Parallel(left, right));

        if !self.random.one_in(6) {
            let steps = self.sample(&network);
            network = under(self.comm(&steps), network);
        }
        if self.random.one_in(6) {
            network = under(self.any_operator(), network);
        }
        if components > 2 || !self.random.one_in(4) {
            let steps = self.sample(&network);
            let unbounded = self.random.one_of(&[Unbounded::Dropped, Unbounded::Passed]);
            network = under(self.allow(&steps, unbounded), network);
        }
        network
    }

    fn named(&mut self, body: Process) -> Process {
        self.definitions.push(Definition {
            parameters: vec![PARAMETER],
            body,
            is_endless: false,
        });
        Rc::new(Term::Call(Call {
            definition: self.definitions.len() - 1,
            arguments: vec![Expression::Variable(PARAMETER)],
            assigned: None,
        }))
    }

    /// The steps of the states along a random run.
    fn sample(&mut self, network: &Process) -> Vec<Step> {
        let rules = Rules {
            definitions: &self.definitions,
        };
        let mut state = substitute(network, PARAMETER, self.argument);
        let mut sample = Vec::new();
        for _ in 0..SAMPLED_STATES {
            let mut steps = rules.steps(&state);
            let bounded: Vec<&Step> = steps.iter().filter(|step| !step.is_unbounded).collect();
            let next = self.random.rng.choice(bounded);
            let target = next.map(|step| step.target.clone());
            sample.append(&mut steps);

            let Some(target) = target else { break };
            state = target;
        }
        sample
    }

    fn allow(&mut self, steps: &[Step], unbounded: Unbounded) -> Operator {
        let mut bags: BTreeSet<Vec<char>> = steps.iter().map(Step::names).collect();
        bags.retain(|bag| (1..=3).contains(&bag.len()));
        if unbounded == Unbounded::Dropped {
            bags.retain(|bag| !bag.contains(&INPUTS[0]));
            for step in steps.iter().filter(|step| step.is_unbounded) {
                bags.remove(&step.names());
            }
        }

        let (single, multiple): (Vec<_>, Vec<_>) = bags.into_iter().partition(|bag| bag.len() == 1);
        let mut allowed = self.random.some_of(&single, 3, 5);
        allowed.append(&mut self.random.some_of(&multiple, 0, 3));
        if allowed.is_empty() {
            allowed.push(vec![self.random.one_of(&ACTIONS)]);
        }
        Operator::Allow(allowed)
    }

    /// Rules with no name on two left sides, and no result on the left side of another.
    fn comm(&mut self, steps: &[Step]) -> Operator {
        let meetings: Vec<&Step> = steps.iter().filter(|step| may_communicate(step)).collect();
        let groups: Vec<Vec<char>> = meetings.iter().map(|step| step.names()).collect();
        let with_input: Vec<Vec<char>> = meetings
            .iter()
            .filter(|step| step.has_input && step.names().iter().any(|name| !INPUTS.contains(name)))
            .map(|step| step.names())
            .collect();
        let mut groups = [
            self.random.some_of(&with_input, 1, 3),
            self.random.some_of(&groups, 1, 3),
        ]
        .concat();
        if groups.is_empty() {
            groups.push(self.random.some_of(&ACTIONS, 2, 3));
        }

        let mut sides: Vec<Vec<char>> = Vec::new();
        for group in groups {
            if !sides.concat().iter().any(|name| group.contains(name)) {
                sides.push(group);
            }
        }

        let mut unused = ACTIONS[INPUTS.len()..].to_vec();
        unused.retain(|name| !sides.concat().contains(name));
        let mut rules = Vec::new();
        for parties in sides {
            let takes_a_party = unused.is_empty() || self.random.one_in(8);
            let result = self
                .random
                .one_of(if takes_a_party { &parties } else { &unused });
            rules.push((parties, result));
        }
        Operator::Comm(rules)
    }

    fn any_operator(&mut self) -> Operator {
        let names = self.random.some_of(&ACTIONS, 1, 2);
        match self.random.rng.u8(0..6) {
            0 => Operator::Block(names),
            1 | 2 => Operator::Hide(names),
            3 => self.comm(&[]),
            _ => Operator::Rename(
                names
                    .into_iter()
                    .map(|old| (old, self.random.one_of(&ACTIONS)))
                    .collect(),
            ),
        }
    }
}

/// Whether the step has two or three actions, all with the same arguments.
fn may_communicate(step: &Step) -> bool {
    let mut neighbours = step.bag.windows(2);
    (2..=3).contains(&step.bag.len())
        && neighbours.all(|pair| pair[0].arguments == pair[1].arguments)
}

fn under(operator: Operator, process: Process) -> Process {
    Rc::new(Term::Operator(Rc::new(operator), process))
}
