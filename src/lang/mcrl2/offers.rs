//! The steps that a local state is ready to take, by the rules of the sequential operators.
//!
//! An offer may have open variables, which its partners or its guard fix once the step is
//! complete. Its guard may also be undefined, which is a fault only if the step is otherwise
//! possible. Where it leads is worked out only if it is taken.

use super::local::{Activation, ENDED, Machine, TERMINATED};
use super::program::{Act, Condition, PlaceId, PlaceKind, Program, Range, Sum};
use super::signature::SignatureId;
use crate::base::limits::OPEN_VARIABLES;
use crate::base::{Error, Result, deep};
use crate::data::rewrite::{Rewriter, Solved, Value};

/// A sum whose guards leave more values than this in one state stays open.
const MOST_SOLVED: usize = 4096;

pub(super) struct Offer {
    pub signature: SignatureId,
    /// A tuple with all that its partners need to know: see [`Shape`].
    pub shape: Value,
    /// The local state after it, not yet settled.
    pub rest: Value,
}

/// The parts of [`Offer::shape`].
pub(super) struct Shape<'r> {
    pub guard: Value,
    pub variables: &'r [Value],
    pub arguments: &'r [Value],
}

impl Shape<'_> {
    pub fn of(shape: Value, rewriter: &Rewriter) -> Shape<'_> {
        let items = rewriter.items(shape);
        let (variables, arguments) = items[2..].split_at(items[1].as_index() as usize);
        Shape {
            guard: items[0],
            variables,
            arguments,
        }
    }
}

/// Where in the text an offer comes from. It is worked out only for a message.
pub(super) struct Provenance {
    pub act: PlaceId,
    /// The conditions on the way that were neither true nor false, each with its value.
    pub conditions: Vec<(PlaceId, Value)>,
    pub variables: Vec<OpenVariable>,
}

#[derive(Clone, Copy)]
pub(super) struct OpenVariable {
    pub value: Value,
    pub sum: PlaceId,
    /// Its place among the sum's variables.
    pub position: usize,
}

/// A walk from a local state to all its first actions.
pub(super) struct Walk<'a> {
    program: &'a Program,
    machine: &'a mut Machine,
    /// The open variables of different components differ.
    component: usize,
    conditions: Vec<(PlaceId, Value)>,
    variables: Vec<OpenVariable>,
    items: Vec<Value>,
    pub offers: Vec<Offer>,
    /// If set, it gets an entry for each offer.
    pub provenances: Option<Vec<Provenance>>,
}

impl<'a> Walk<'a> {
    pub fn new(program: &'a Program, machine: &'a mut Machine, component: usize) -> Self {
        Walk {
            program,
            machine,
            component,
            conditions: Vec::new(),
            variables: Vec::new(),
            items: Vec::new(),
            offers: Vec::new(),
            provenances: None,
        }
    }

    /// Adds the offers of `state`, in the order of the text.
    pub fn run(&mut self, state: Value) -> Result<()> {
        if state == ENDED || state == TERMINATED {
            return Ok(());
        }
        let mut here = self.machine.activate(state, self.program);
        self.walk(here.place, &mut here, Value::TRUE)?;
        self.machine.release(here);
        Ok(())
    }

    /// `guard` is the conjunction of the undecided conditions on the way.
    fn walk(&mut self, mut place: PlaceId, here: &mut Activation, guard: Value) -> Result<()> {
        loop {
            match &self.program.place(place).kind {
                PlaceKind::Deadlock => return Ok(()),
                PlaceKind::Return => {
                    return Err(Error::bug("a process returned before any action"));
                }
                PlaceKind::Act(act) => return self.offer(place, act, here, guard),
                PlaceKind::Sum(sum) => return deep(|| self.sum(place, sum, here, guard)),
                PlaceKind::Choice(options) => {
                    return deep(|| {
                        options
                            .iter()
                            .try_for_each(|&option| self.walk(option, here, guard))
                    });
                }
                PlaceKind::Call(call) => {
                    let mut callee = self.machine.enter(call, here, self.program)?;
                    deep(|| self.walk(callee.place, &mut callee, guard))?;
                    self.machine.release(callee);
                    return Ok(());
                }
                PlaceKind::Condition(condition) => {
                    place = match self
                        .machine
                        .evaluator
                        .evaluate(&condition.condition.code, &mut here.frame)?
                    {
                        Value::TRUE => condition.then,
                        Value::FALSE => condition.otherwise,
                        undecided => {
                            return deep(|| {
                                self.both_branches(place, condition, undecided, here, guard)
                            });
                        }
                    };
                }
            }
        }
    }

    fn both_branches(
        &mut self,
        place: PlaceId,
        condition: &Condition,
        truth: Value,
        here: &mut Activation,
        guard: Value,
    ) -> Result<()> {
        self.conditions.push((place, truth));

        let when_true = self.machine.evaluator.and(guard, truth)?;
        if when_true != Value::FALSE {
            self.walk(condition.then, here, when_true)?;
        }
        if condition.otherwise != PlaceId::DEADLOCK {
            let falsity = self.machine.evaluator.not(truth)?;
            let when_false = self.machine.evaluator.and(guard, falsity)?;
            if when_false != Value::FALSE {
                self.walk(condition.otherwise, here, when_false)?;
            }
        }

        self.conditions.pop();
        Ok(())
    }

    fn sum(
        &mut self,
        place: PlaceId,
        sum: &Sum,
        here: &mut Activation,
        guard: Value,
    ) -> Result<()> {
        if let Range::Listed(values) = &sum.range {
            return self.try_each(values, sum, here, guard);
        }

        let outer = self.variables.len();
        self.open_variables(place, sum, here)?;
        if matches!(sum.range, Range::Solved)
            && let Some(values) = self.solve_guards(sum, here)?
        {
            self.variables.truncate(outer);
            return self.try_each(&values, sum, here, guard);
        }

        self.walk(sum.body, here, guard)?;
        self.variables.truncate(outer);
        Ok(())
    }

    fn try_each(
        &mut self,
        values: &[Value],
        sum: &Sum,
        here: &mut Activation,
        guard: Value,
    ) -> Result<()> {
        for trial in values.chunks(sum.variables.len()) {
            for (variable, &value) in sum.variables.iter().zip(trial) {
                here.frame[variable.slot.index()] = value;
            }
            self.walk(sum.body, here, guard)?;
        }
        Ok(())
    }

    fn open_variables(&mut self, place: PlaceId, sum: &Sum, here: &mut Activation) -> Result<()> {
        for (position, variable) in sum.variables.iter().enumerate() {
            if self.variables.len() == OPEN_VARIABLES {
                let message = format!(
                    "this is past the limit of {OPEN_VARIABLES} open variables in one step"
                );
                return Err(
                    Error::limit(message).at(self.program.source(place).place(variable.span))
                );
            }
            let id = self.component * OPEN_VARIABLES + self.variables.len();
            let value = self
                .machine
                .rewriter
                .variable(id as u32, &variable.name, &variable.sort);
            here.frame[variable.slot.index()] = value;
            self.variables.push(OpenVariable {
                value,
                sum: place,
                position,
            });
        }
        Ok(())
    }

    /// The values for which the guards hold, if those alone settle it. The variables are open.
    fn solve_guards(&mut self, sum: &Sum, here: &mut Activation) -> Result<Option<Vec<Value>>> {
        let evaluator = &mut self.machine.evaluator;
        let mut condition = Value::TRUE;
        for guard in &sum.guards {
            let truth = evaluator.evaluate(&guard.code, &mut here.frame)?;
            condition = evaluator.and(condition, truth)?;
        }

        let open: Vec<Value> = sum
            .variables
            .iter()
            .map(|variable| here.frame[variable.slot.index()])
            .collect();
        match evaluator.solve(&open, condition, MOST_SOLVED)? {
            Solved::All(trials) => Ok(Some(trials.concat())),
            _ => Ok(None),
        }
    }

    fn offer(
        &mut self,
        place: PlaceId,
        act: &Act,
        here: &mut Activation,
        guard: Value,
    ) -> Result<()> {
        self.items.clear();
        self.items.extend([guard, Value::index(0)]);
        for argument in &act.arguments {
            self.items.push(
                self.machine
                    .evaluator
                    .evaluate(&argument.code, &mut here.frame)?,
            );
        }
        let rest = self.machine.store(act.next, here, self.program);

        // A variable that occurs nowhere needs no value.
        if !self.variables.is_empty() {
            let mut used = Vec::new();
            for &value in self.items.iter().chain([&rest]) {
                self.machine.rewriter.variables_in(value, &mut used);
            }
            self.items[1] = Value::index(used.len() as u32);
            self.items.splice(2..2, used);
        }

        let shape = self.machine.rewriter.tuple(&self.items);
        self.offers.push(Offer {
            signature: act.signature,
            shape,
            rest,
        });
        if let Some(provenances) = &mut self.provenances {
            provenances.push(Provenance {
                act: place,
                conditions: self.conditions.clone(),
                variables: self.variables.clone(),
            });
        }
        Ok(())
    }
}
