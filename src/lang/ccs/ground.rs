//! From a process as written, with values for its variables, to a term.
//!
//! Guards are decided, and ranges are written out as sums and compositions. A call stays a
//! constant, with the values of its arguments, until the rules unfold it.

use super::dialect::spells_nil;
use super::environment::Environment;
use super::filters::{channel_filter, filter_of, spelling_of};
use super::program::wrong_arity;
use super::syntax::{
    Argument, Channels, Construct, Name, Postfix, Prefix, Process, Proposition, Range,
};
use super::term::{Call, Join, Term, TermId, Terms};
use crate::base::limits::{Budget, SORT_VALUES};
use crate::base::{Error, ErrorKind, Result, deep, grouped};
use crate::data::{Expression, Value, evaluate, evaluate_all, truth};
use crate::network::{ActionId, Fate};

/// The grounding of one definition's body.
pub(super) struct Grounding<'a> {
    environment: Environment<'a>,
    terms: &'a mut Terms,
    /// The errors that [`Term::Fault`] refers to.
    faults: &'a mut Vec<Error>,
    budget: &'a Budget,
    /// How many parts have been grounded. Nested ranges can have very many that yield no new term.
    work: usize,
}

/// Some prefixes, and the process after them.
#[derive(Clone, Copy)]
struct Tail<'p> {
    prefixes: &'p [Prefix],
    body: &'p Process,
}

impl<'a> Grounding<'a> {
    pub fn new(
        environment: Environment<'a>,
        terms: &'a mut Terms,
        faults: &'a mut Vec<Error>,
        budget: &'a Budget,
    ) -> Self {
        Grounding {
            environment,
            terms,
            faults,
            budget,
            work: 0,
        }
    }

    /// The term for `process`. Only a limit makes this fail.
    pub fn process(&mut self, process: &Process) -> Result<TermId> {
        let outcome = deep(|| self.construct(process.kind()));
        self.defer_fault(outcome)
    }

    /// An error in the input waits in the term until the process gets there. A limit does not.
    fn defer_fault(&mut self, outcome: Result<TermId>) -> Result<TermId> {
        self.work += 1;
        let used = self.work.max(self.terms.len());
        self.budget.afford(used, 20, "process terms")?;

        match outcome {
            Err(error) if error.kind() == ErrorKind::Input => {
                let place = self.faults.len() as u32;
                self.faults.push(error);
                Ok(self.terms.add(Term::Fault(place)))
            }
            other => other,
        }
    }

    fn construct(&mut self, construct: &Construct) -> Result<TermId> {
        match construct {
            Construct::Nil => Ok(TermId::NIL),
            Construct::Call(name, arguments) => self.call(name, arguments),
            Construct::Prefixed(prefixes, body) => self.tail(Tail { prefixes, body }),
            Construct::Sum(parts) => self.joined(Join::Sum, parts),
            Construct::Parallel(parts) => self.joined(Join::Parallel, parts),
            Construct::Synchronised(left, shared, right) => self.synchronised(left, shared, right),
            Construct::Filtered(body, postfix) => self.filtered(body, postfix),
        }
    }

    fn call(&mut self, name: &Name, arguments: &[Expression]) -> Result<TermId> {
        let program = self.environment.program;
        let source = self.environment.source;
        let called = Name {
            text: self.environment.resolve(&name.text),
            span: name.span,
        };

        let Some(definition) = program.processes.get(&called.text) else {
            if spells_nil(&called.text) && arguments.is_empty() {
                return Ok(TermId::NIL);
            }
            return Err(program.undefined(&called, source));
        };
        if definition.parameters.len() != arguments.len() {
            return Err(wrong_arity(&called, definition, source));
        }

        let values = evaluate_all(arguments, &self.environment)?;
        Ok(self.terms.constant(Call {
            name: called.text,
            values,
        }))
    }

    fn joined(&mut self, join: Join, parts: &[Process]) -> Result<TermId> {
        let mut operands = Vec::with_capacity(parts.len());
        for part in parts {
            operands.push(self.process(part)?);
        }
        Ok(self.terms.join(join, operands))
    }

    fn synchronised(
        &mut self,
        left: &Process,
        shared: &Channels,
        right: &Process,
    ) -> Result<TermId> {
        let filter = channel_filter(shared, &Fate::Blocked, &self.environment)?;
        let shared = self.terms.add_filter(filter);
        let left = self.process(left)?;
        let right = self.process(right)?;
        Ok(self.terms.add(Term::Synchronised(left, shared, right)))
    }

    fn filtered(&mut self, body: &Process, postfix: &Postfix) -> Result<TermId> {
        let body = self.process(body)?;
        let filter = filter_of(postfix, &self.environment)?;
        let key = self.terms.add_filter(filter);
        if let Some(spelling) = spelling_of(postfix, &self.environment) {
            self.terms.spell(key, spelling);
        }
        Ok(self.terms.filtered(body, key))
    }

    /// Actions without arguments are taken in a loop, since there can be very many in a row.
    fn tail(&mut self, Tail { prefixes, body }: Tail) -> Result<TermId> {
        let plain_actions: Vec<&Name> = prefixes.iter().map_while(plain_action).collect();
        let outcome = match &prefixes[plain_actions.len()..] {
            [] => self.process(body),
            [first, prefixes @ ..] => deep(|| self.prefix(first, Tail { prefixes, body })),
        };

        let mut term = self.defer_fault(outcome)?;
        for name in plain_actions.into_iter().rev() {
            term = self.action(name, Vec::new(), term);
        }
        Ok(term)
    }

    fn prefix(&mut self, prefix: &Prefix, tail: Tail) -> Result<TermId> {
        match prefix {
            Prefix::Action(name, arguments) => self.exchange(name, arguments, Vec::new(), tail),
            Prefix::When(condition) => {
                if truth(condition, &self.environment)? {
                    self.tail(tail)
                } else {
                    Ok(TermId::NIL)
                }
            }
            Prefix::Holds(propositions) => self.marked(propositions, tail),
            Prefix::Sum(range) => self.over(range, Join::Sum, |this, _| this.tail(tail)),
            Prefix::Parallel(range) => self.over(range, Join::Parallel, |this, _| this.tail(tail)),
        }
    }

    /// The term `name(values).rest`.
    fn action(&mut self, name: &Name, values: Vec<Value>, rest: TermId) -> TermId {
        let Some(port) = self.environment.port(name) else {
            return self.terms.add(Term::Prefix(ActionId::TAU, rest));
        };
        let plain = self.terms.actions.intern(port.channel, values);
        let action = if port.is_co { plain.partner() } else { plain };
        self.terms.add(Term::Prefix(action, rest))
    }

    /// An action whose first `values` are known. An input is a sum over its range.
    fn exchange(
        &mut self,
        name: &Name,
        arguments: &[Argument],
        mut values: Vec<Value>,
        tail: Tail,
    ) -> Result<TermId> {
        match arguments.get(values.len()) {
            None => {
                let rest = self.tail(tail)?;
                Ok(self.action(name, values, rest))
            }
            Some(Argument::Value(expression)) => {
                values.reserve_exact(1);
                values.push(evaluate(expression, &self.environment)?);
                deep(|| self.exchange(name, arguments, values, tail))
            }
            Some(Argument::Input(range)) => self.over(range, Join::Sum, |this, value| {
                let longer = [&values[..], &[value]].concat();
                deep(|| this.exchange(name, arguments, longer, tail))
            }),
        }
    }

    fn marked(&mut self, propositions: &[Proposition], tail: Tail) -> Result<TermId> {
        let mut term = self.tail(tail)?;
        for Proposition { name, indices } in propositions.iter().rev() {
            let given = self.environment.resolve(&name.text);
            let values = evaluate_all(indices, &self.environment)?;
            let spelt = Value::term(&given, values).to_string();
            term = self.terms.marked(spelt, term);
        }
        Ok(term)
    }

    /// Joins one `instance` for each value of the `range`, with its variable bound to that value.
    fn over(
        &mut self,
        range: &Range,
        join: Join,
        instance: impl Fn(&mut Self, Value) -> Result<TermId>,
    ) -> Result<TermId> {
        let mut operands = Vec::new();
        for value in values_of(range, &self.environment)? {
            self.environment.bind(&range.variable, value.clone());
            let outcome = instance(self, value);
            self.environment.unbind();
            operands.push(self.defer_fault(outcome)?);
        }
        Ok(self.terms.join(join, operands))
    }
}

/// The name of the action that `prefix` is, if it has no arguments.
fn plain_action(prefix: &Prefix) -> Option<&Name> {
    match prefix {
        Prefix::Action(name, arguments) if arguments.is_empty() => Some(name),
        _ => None,
    }
}

fn values_of(range: &Range, environment: &Environment) -> Result<Vec<Value>> {
    let source = environment.source;
    let Some(bounds) = &range.bounds else {
        return Ok(vec![Value::Bool(false), Value::Bool(true)]);
    };
    let [Value::Int(low), Value::Int(high)] = evaluate_all(bounds, environment)?[..] else {
        return Err(source.error(range.span, "the bounds of a range must be numbers"));
    };

    let values: Vec<Value> = (low..=high).take(SORT_VALUES + 1).map(Value::Int).collect();
    if values.len() > SORT_VALUES {
        let limit = grouped(SORT_VALUES);
        let message = format!("this range has more than the limit of {limit} values");
        return Err(Error::limit(message).at(source.place(range.span)));
    }
    Ok(values)
}
