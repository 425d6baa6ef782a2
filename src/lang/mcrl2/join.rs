//! The steps that a team makes from its members' menus.
//!
//! For each plan, the members pick an offer in turn, and a choice is dropped as soon as two
//! arguments that must be equal are not. The guards and the equalities that remain are solved
//! together, so values may flow in any direction, and one member may bound another's variable.

use super::labels::Labels;
use super::offers::Shape;
use super::plans::{Arguments, Occurrence, Plan};
use crate::base::limits::SUM_VALUES;
use crate::base::{Error, deep};
use crate::data::rewrite::{Evaluator, Rewriter, Solved, Value};

/// Steps of one team. Each is a label, and a choice for each member.
#[derive(Default)]
pub(super) struct Outcomes {
    pub labels: Vec<u32>,
    /// Whether each also gets the label that its hidden actions would make.
    pub keeps_hidden: bool,
    pub hidden: Vec<u32>,
    pub choices: Vec<Choice>,
}

#[derive(Clone, Copy)]
pub(super) struct Choice {
    /// The offer's place in the member's menu.
    pub offer: u32,
    /// A tuple of each of its open variables followed by its value, or `FALSE` if it has none.
    pub bindings: Value,
}

/// Why it cannot be told whether the chosen offers make a step.
pub(super) enum Obstacle {
    /// This closed condition is neither true nor false.
    Undefined(Value),
    /// Nothing bounds this variable.
    Unbounded(Value),
    /// The variables have more values than the limit. This is the first of them.
    TooMany(Value),
    Other(Error),
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Obstacle {
        Obstacle::Other(error)
    }
}

type Result<T> = std::result::Result<T, Obstacle>;

/// Whether two lists of arguments are different, as far as that shows with no evaluation.
#[inline]
pub(super) fn plainly_differ(left: &[Value], right: &[Value]) -> bool {
    let mut pairs = left.iter().zip(right);
    pairs.any(|(left, right)| left != right && left.is_plain() && right.is_plain())
}

pub(super) struct Join<'a> {
    pub rewriter: &'a Rewriter,
    pub evaluator: &'a mut Evaluator,
    pub labels: &'a Labels,
    /// For each member, the shapes of its offers.
    pub menus: Vec<&'a [Value]>,
    /// The offers picked so far, each with its place in its menu. An obstacle leaves them so.
    pub picked: Vec<(u32, Shape<'a>)>,
    pub outcomes: &'a mut Outcomes,
}

impl<'a> Join<'a> {
    pub fn run(&mut self, plan: &Plan) -> Result<()> {
        self.pick(plan, Value::TRUE)
    }

    /// Lets the next member pick each of its offers. `condition` is what the earlier picks need.
    fn pick(&mut self, plan: &Plan, condition: Value) -> Result<()> {
        let member = self.picked.len();
        let Some(&menu) = self.menus.get(member) else {
            return self.complete(plan, condition);
        };

        for (offer, &shape) in (0..).zip(menu) {
            self.picked.push((offer, Shape::of(shape, self.rewriter)));
            let needed = self.needs_of_last(plan, condition)?;
            if needed != Value::FALSE {
                deep(|| self.pick(plan, needed))?;
            }
            self.picked.pop();
        }
        Ok(())
    }

    /// `condition`, with the equalities that the last pick completes.
    fn needs_of_last(&mut self, plan: &Plan, mut condition: Value) -> Result<Value> {
        let member = self.picked.len() - 1;
        for &[earlier, later] in &plan.equal {
            if later.participant == member {
                let equality = self.equal(earlier, later)?;
                if equality == Value::FALSE {
                    return Ok(Value::FALSE);
                }
                condition = self.evaluator.and(condition, equality)?;
            }
        }
        Ok(condition)
    }

    fn values(&self, arguments: Arguments) -> &'a [Value] {
        &self.picked[arguments.participant].1.arguments[arguments.offset..][..arguments.arity]
    }

    fn equal(&mut self, left: Arguments, right: Arguments) -> Result<Value> {
        if plainly_differ(self.values(left), self.values(right)) {
            return Ok(Value::FALSE);
        }

        let pairs = self.values(left).iter().zip(self.values(right));
        let mut all = Value::TRUE;
        for (&left, &right) in pairs.filter(|(left, right)| left != right) {
            let equality = self.evaluator.equal(left, right)?;
            all = self.evaluator.and(all, equality)?;
        }
        Ok(all)
    }

    /// Every member has picked.
    fn complete(&mut self, plan: &Plan, mut condition: Value) -> Result<()> {
        for group in &plan.apart {
            let mut all_equal = Value::TRUE;
            for &other in &group[1..] {
                let equality = self.equal(group[0], other)?;
                all_equal = self.evaluator.and(all_equal, equality)?;
            }
            let differ = self.evaluator.not(all_equal)?;
            condition = self.evaluator.and(condition, differ)?;
        }

        // The guards come first, so that they protect the arguments that are compared.
        for (_, shape) in self.picked.iter().rev() {
            condition = self.evaluator.and(shape.guard, condition)?;
        }

        let variables: Vec<Value> = self
            .picked
            .iter()
            .flat_map(|(_, shape)| shape.variables)
            .copied()
            .collect();
        for values in self.solutions(&variables, condition)? {
            let bindings: Vec<(Value, Value)> = variables.iter().copied().zip(values).collect();
            self.add_outcome(plan, &bindings)?;
        }
        Ok(())
    }

    fn solutions(&mut self, variables: &[Value], condition: Value) -> Result<Vec<Vec<Value>>> {
        match condition {
            Value::FALSE => Ok(Vec::new()),
            Value::TRUE if variables.is_empty() => Ok(vec![Vec::new()]),
            _ if variables.is_empty() => Err(Obstacle::Undefined(condition)),
            _ => match self.evaluator.solve(variables, condition, SUM_VALUES)? {
                Solved::All(solutions) => Ok(solutions),
                Solved::Unbounded(position) => Err(Obstacle::Unbounded(variables[position])),
                Solved::TooMany => Err(Obstacle::TooMany(variables[0])),
                Solved::Stuck(closed) => Err(Obstacle::Undefined(closed)),
            },
        }
    }

    /// The number of the label that has these `actions`.
    fn label(&mut self, actions: &[Occurrence], bindings: &[(Value, Value)]) -> Result<u32> {
        let mut label = Vec::new();
        for action in actions {
            label.extend([
                Value::index(action.name.0),
                Value::index(action.arguments.arity as u32),
            ]);
            for &value in self.values(action.arguments) {
                label.push(if value.is_open() {
                    self.evaluator.substitute(value, bindings)?
                } else {
                    value
                });
            }
        }
        Ok(self.labels.number(self.rewriter.tuple(&label)))
    }

    /// `bindings` has the variables of each member in turn.
    fn add_outcome(&mut self, plan: &Plan, bindings: &[(Value, Value)]) -> Result<()> {
        let label = self.label(&plan.actions, bindings)?;
        self.outcomes.labels.push(label);
        if self.outcomes.keeps_hidden {
            let hidden = self.label(&plan.hidden, bindings)?;
            self.outcomes.hidden.push(hidden);
        }

        let mut later = bindings;
        for (offer, shape) in &self.picked {
            let (own, rest) = later.split_at(shape.variables.len());
            later = rest;

            let mut bindings = Value::FALSE;
            if !own.is_empty() {
                let items: Vec<Value> = own
                    .iter()
                    .flat_map(|&(variable, value)| [variable, value])
                    .collect();
                bindings = self.rewriter.tuple(&items);
            }
            self.outcomes.choices.push(Choice {
                offer: *offer,
                bindings,
            });
        }
        Ok(())
    }
}
