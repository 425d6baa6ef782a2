//! Random sequential processes, all of which have finitely many states.
//!
//! A call with no action before it goes to an earlier definition, so recursion is guarded. A call
//! that something follows goes to an earlier routine or never returns, so the stack is bounded.

use std::rc::Rc;

use fastrand::Rng;

use super::data::{Expression, Function, LARGE, Sort, Value, Variable};
use super::process::{ACTIONS, Call, Definition, Process, Term};

const fn variable(name: char, sort: Sort) -> Variable {
    Variable { name, sort }
}

/// So few that they often shadow each other.
pub(super) const VARIABLES: [Variable; 6] = [
    variable('n', Sort::Nat),
    variable('m', Sort::Nat),
    variable('x', Sort::Bool),
    variable('y', Sort::Bool),
    variable('k', Sort::Colour),
    variable('p', Sort::Packet),
];

const PAIR: &[Sort] = &[Sort::Nat, Sort::Nat];

const SIGNATURES: [&[Sort]; 6] = [
    &[Sort::Nat],
    &[],
    &[Sort::Bool],
    &[Sort::Packet],
    &[Sort::Colour, Sort::Nat],
    PAIR,
];

/// The names of inputs. The others are left to be the results of their communications.
pub(super) const INPUTS: [char; 2] = [ACTIONS[0], ACTIONS[1]];

/// What is known of a definition before its body is made.
struct Head {
    parameters: Vec<Variable>,
    is_endless: bool,
}

/// Where in a definition a process stands.
#[derive(Clone)]
struct Place {
    definition: usize,
    scope: Vec<Variable>,
    depth: u32,
    /// An action comes before it.
    is_guarded: bool,
    /// Nothing follows it.
    is_last: bool,
}

impl Place {
    fn below(&self) -> Place {
        Place {
            depth: self.depth.saturating_sub(1),
            ..self.clone()
        }
    }

    fn guarded(mut self) -> Place {
        self.is_guarded = true;
        self
    }

    fn followed(mut self) -> Place {
        self.is_last = false;
        self
    }

    fn with(mut self, variable: Variable) -> Place {
        self.scope.push(variable);
        self
    }

    fn without(mut self, variable: Variable) -> Place {
        self.scope.retain(|other| *other != variable);
        self
    }
}

pub(super) struct Generator<'r> {
    pub rng: &'r mut Rng,
    pub signatures: Vec<&'static [Sort]>,
    /// The routines, which may end, and then the endless processes.
    heads: Vec<Head>,
}

impl<'r> Generator<'r> {
    pub fn new(rng: &'r mut Rng) -> Self {
        let mut generator = Generator {
            rng,
            signatures: Vec::new(),
            heads: Vec::new(),
        };
        generator.signatures = generator.some_of(&SIGNATURES, 1, 2);

        let routines = generator.rng.usize(0..=2);
        let endless = generator.rng.usize(usize::from(routines == 0)..=2);
        for number in 0..routines + endless {
            let parameters = generator.some_of(&VARIABLES, 0, 2);
            generator.heads.push(Head {
                parameters,
                is_endless: number >= routines,
            });
        }
        generator
    }

    pub fn one_in(&mut self, chances: u8) -> bool {
        self.rng.u8(0..chances) == 0
    }

    pub fn one_of<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(0..items.len())].clone()
    }

    /// Between `fewest` and `most` different items, as far as there are so many.
    pub fn some_of<T: Clone>(&mut self, items: &[T], fewest: usize, most: usize) -> Vec<T> {
        let mut items = items.to_vec();
        self.rng.shuffle(&mut items);
        items.truncate(self.rng.usize(fewest..=most));
        items
    }

    pub fn definitions(&mut self) -> Vec<Definition> {
        (0..self.heads.len())
            .map(|number| self.definition(number))
            .collect()
    }

    fn definition(&mut self, number: usize) -> Definition {
        let parameters = self.heads[number].parameters.clone();
        let place = Place {
            definition: number,
            scope: parameters.clone(),
            depth: 2,
            is_guarded: false,
            is_last: true,
        };
        Definition {
            parameters,
            body: Rc::new(Term::Choice(self.process(&place), self.prefix(&place))),
            is_endless: self.heads[number].is_endless,
        }
    }

    /// A component of a network: mostly a call, at times a process written in place.
    pub fn component(&mut self, scope: &[Variable]) -> Process {
        let place = Place {
            definition: self.heads.len(),
            scope: scope.to_vec(),
            depth: 1,
            is_guarded: false,
            is_last: true,
        };
        if self.one_in(3) {
            return self.prefix(&place);
        }
        let callee = self.rng.usize(0..self.heads.len());
        self.call(callee, &place)
    }

    fn process(&mut self, place: &Place) -> Process {
        if place.depth == 0 {
            return self.leaf(place);
        }

        let below = place.below();
        let term = match self.rng.u8(0..12) {
            0 => Term::Choice(self.process(&below), self.process(&below)),
            1 => Term::Condition(
                self.expression(Sort::Bool, &place.scope),
                self.process(&below),
                Rc::new(Term::Delta),
            ),
            2 => Term::Condition(
                self.expression(Sort::Bool, &place.scope),
                self.process(&below),
                self.process(&below),
            ),
            3 | 4 => Term::Sequence(
                self.process(&below.clone().followed()),
                self.process(&below.guarded()),
            ),
            5 => {
                let variable = self.one_of(&VARIABLES[2..5]);
                Term::Sum(variable, self.prefix(&below.with(variable)))
            }
            6 => return self.bounded_sum(&below),
            7 | 8 => return self.leaf(place),
            9 if self.signatures.contains(&PAIR) => return self.double_input(&below),
            _ => return self.prefix(place),
        };
        Rc::new(term)
    }

    /// A call, or else an action, after which an endless process goes on.
    fn leaf(&mut self, place: &Place) -> Process {
        if self.one_in(30) {
            return Rc::new(Term::Delta);
        }

        let own = self.heads.get(place.definition);
        let must_go_on = place.is_last && own.is_some_and(|head| head.is_endless);
        let callees: Vec<usize> = (0..self.heads.len())
            .filter(|&callee| self.may_call(callee, place))
            .filter(|&callee| !must_go_on || self.heads[callee].is_endless)
            .collect();
        if !callees.is_empty() && (must_go_on || self.rng.bool()) {
            let callee = self.one_of(&callees);
            return self.call(callee, place);
        }

        if must_go_on {
            return self.prefix(place);
        }
        self.actions(&place.scope, None)
    }

    fn may_call(&self, callee: usize, place: &Place) -> bool {
        if callee < place.definition {
            return true;
        }
        let is_tail_recursion = callee == place.definition && place.is_last;
        place.is_guarded && (is_tail_recursion || self.heads[callee].is_endless)
    }

    fn call(&mut self, callee: usize, place: &Place) -> Process {
        let parameters = self.heads[callee].parameters.clone();
        let own = self.heads.get(place.definition);
        let callers = own.map(|head| head.parameters.clone()).unwrap_or_default();

        let mut arguments = Vec::new();
        let mut may_assign = !parameters.is_empty();
        for &parameter in &parameters {
            let unchanged = Expression::Variable(parameter);
            let argument = if place.scope.contains(&parameter) && self.rng.bool() {
                unchanged.clone()
            } else {
                self.expression(parameter.sort, &place.scope)
            };
            // An assignment `x = x` is left out, which only a parameter of the caller may be.
            may_assign &= argument != unchanged || callers.contains(&parameter);
            arguments.push(argument);
        }

        Rc::new(Term::Call(Call {
            definition: callee,
            arguments,
            assigned: (may_assign && self.rng.bool()).then_some(parameters),
        }))
    }

    fn prefix(&mut self, place: &Place) -> Process {
        if self.rng.u8(0..5) < 2
            && let Some(input) = self.input(place)
        {
            return input;
        }
        let first = self.actions(&place.scope, None);
        let rest = self.process(&place.below().guarded());
        Rc::new(Term::Sequence(first, rest))
    }

    /// A multi-action, with `given` among its parts.
    fn actions(&mut self, scope: &[Variable], given: Option<Vec<Expression>>) -> Process {
        let size = self.one_of(&[0, 1, 1, 1, 1, 1, 1, 2]);
        let mut parts = Vec::new();
        if let Some(arguments) = given {
            parts.push((self.one_of(&INPUTS), arguments));
        }
        while parts.len() < size {
            let signature = self.signature();
            let name = self.one_of(&ACTIONS[1..5]);
            parts.push((name, self.arguments(signature, scope)));
        }
        Rc::new(Term::Actions(parts))
    }

    fn signature(&mut self) -> &'static [Sort] {
        self.signatures[self.rng.usize(0..self.signatures.len())]
    }

    /// A sum over an infinite sort that only a partner can bound, if the signature has room for it.
    fn input(&mut self, place: &Place) -> Option<Process> {
        let signature = self.signature();
        let mut holes: Vec<usize> = (0..signature.len()).collect();
        holes.retain(|&hole| !signature[hole].is_finite());
        let hole = self.rng.choice(holes)?;

        let number = self.one_of(&VARIABLES[..2]);
        let (variable, wrapper) = match signature[hole] {
            Sort::Packet if self.rng.bool() => (VARIABLES[5], None),
            Sort::Packet => (number, Some(Function::Packet)),
            _ if self.one_in(6) => (number, Some(Function::Successor)),
            _ => (number, None),
        };
        let open = Expression::Variable(variable);
        let outside = place.clone().without(variable).scope;

        let mut arguments = self.arguments(signature, &outside);
        arguments[hole] = match wrapper {
            Some(function) => Expression::Apply(function, vec![open.clone()]),
            None => open.clone(),
        };
        let mut first = self.actions(&outside, Some(arguments.clone()));
        if wrapper != Some(Function::Successor) && self.one_in(8) {
            // The value is handed on within the step that receives it.
            let received = (INPUTS[0], arguments.clone());
            let sent = (self.one_of(&ACTIONS[1..4]), arguments);
            first = Rc::new(Term::Actions(vec![received, sent]));
        }

        let rest = self.process(&place.below().guarded().with(variable));
        let mut body = Rc::new(Term::Sequence(first, rest));
        if wrapper.is_none() && self.one_in(4) {
            let guard = self.lower_bound(variable, &outside);
            body = Rc::new(Term::Condition(guard, body, Rc::new(Term::Delta)));
        }
        Some(Rc::new(Term::Sum(variable, body)))
    }

    /// `sum n, m: Nat. a(n, m) . rest`, at times with the guard `n == m`.
    fn double_input(&mut self, place: &Place) -> Process {
        let [n, m, ..] = VARIABLES;
        let open = vec![Expression::Variable(n), Expression::Variable(m)];
        let outside = place.clone().without(n).without(m).scope;

        let first = self.actions(&outside, Some(open.clone()));
        let rest = self.process(&place.clone().guarded().with(n).with(m));
        let mut body = Rc::new(Term::Sequence(first, rest));
        if self.one_in(3) {
            let guard = Expression::Apply(Function::Equal, open);
            body = Rc::new(Term::Condition(guard, body, Rc::new(Term::Delta)));
        }
        Rc::new(Term::Sum(n, Rc::new(Term::Sum(m, body))))
    }

    /// A guard that every large value passes.
    fn lower_bound(&mut self, variable: Variable, scope: &[Variable]) -> Expression {
        let operands = vec![
            self.expression(variable.sort, scope),
            Expression::Variable(variable),
        ];
        if variable.sort == Sort::Nat && self.rng.bool() {
            return Expression::Apply(Function::Less, operands);
        }
        Expression::Apply(Function::Unequal, operands)
    }

    /// A sum over `Nat` with a guard that no large value passes.
    fn bounded_sum(&mut self, place: &Place) -> Process {
        let variable = self.one_of(&VARIABLES[..2]);
        let outside = place.clone().without(variable).scope;
        let open = Expression::Variable(variable);
        let limit = Expression::Value(Value::Number(self.rng.u8(1..=LARGE)));
        let other = self.expression(Sort::Nat, &outside);

        let inside = place.clone().with(variable);
        let body = if self.rng.bool() {
            self.prefix(&inside)
        } else {
            self.process(&inside)
        };
        let delta = Rc::new(Term::Delta);

        let guard = match self.rng.u8(0..5) {
            0 => Expression::Apply(Function::Equal, vec![open, other]),
            1 => {
                let another = self.expression(Sort::Nat, &outside);
                Expression::Apply(Function::Among, vec![open, other, another])
            }
            2 => {
                let exceeds = Expression::Apply(Function::Less, vec![other, open]);
                let guarded = Term::Condition(exceeds, delta, body);
                return Rc::new(Term::Sum(variable, Rc::new(guarded)));
            }
            3 => {
                let besides = self.expression(Sort::Bool, &inside.scope);
                let bound = Expression::Apply(Function::Less, vec![open, limit]);
                Expression::Apply(Function::And, vec![besides, bound])
            }
            _ => Expression::Apply(Function::Less, vec![open, limit]),
        };
        let guarded = Term::Condition(guard, body, delta);
        Rc::new(Term::Sum(variable, Rc::new(guarded)))
    }

    fn arguments(&mut self, sorts: &[Sort], scope: &[Variable]) -> Vec<Expression> {
        sorts
            .iter()
            .map(|&sort| self.expression(sort, scope))
            .collect()
    }

    fn expression(&mut self, sort: Sort, scope: &[Variable]) -> Expression {
        if self.one_in(5) {
            return self.application(sort, scope);
        }

        let mut variables = scope.to_vec();
        variables.retain(|variable| variable.sort == sort);
        if !variables.is_empty() && !self.one_in(4) {
            return Expression::Variable(self.one_of(&variables));
        }

        let mut values = sort.values();
        values.retain(|value| !value.is_large());
        Expression::Value(self.one_of(&values))
    }

    fn application(&mut self, sort: Sort, scope: &[Variable]) -> Expression {
        let compared = self.one_of(&VARIABLES).sort;
        let (function, sorts) = match (sort, self.rng.u8(0..6)) {
            (_, 0) | (Sort::Colour, _) => (Function::If, vec![Sort::Bool, sort, sort]),
            (Sort::Nat, _) => (Function::Next, vec![Sort::Nat]),
            (Sort::Packet, _) => (Function::Packet, vec![Sort::Nat]),
            (Sort::Bool, 1) => (Function::Not, vec![Sort::Bool]),
            (Sort::Bool, 2) => (Function::And, vec![Sort::Bool; 2]),
            (Sort::Bool, 3) => (Function::Or, vec![Sort::Bool; 2]),
            (Sort::Bool, 4) => (Function::Less, vec![Sort::Nat; 2]),
            (Sort::Bool, _) => (Function::Equal, vec![compared; 2]),
        };
        Expression::Apply(function, self.arguments(&sorts, scope))
    }
}
