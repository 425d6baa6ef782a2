//! Process terms and specifications, with substitution and their text in mCRL2's syntax.

use std::fmt;
use std::rc::Rc;

use super::data::{Expression, SORTS, Sort, Value, Variable, applied, joined, substitute_all};

pub(super) const ACTIONS: [char; 6] = ['a', 'b', 'c', 'd', 'e', 'f'];

pub(super) type Process = Rc<Term>;

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Term {
    /// Successful termination. It is only ever the target of a step.
    Ended,
    Delta,
    /// A multi-action. `tau` is the empty one.
    Actions(Vec<(char, Vec<Expression>)>),
    Sequence(Process, Process),
    Choice(Process, Process),
    Condition(Expression, Process, Process),
    Sum(Variable, Process),
    Call(Call),
    Parallel(Process, Process),
    Operator(Rc<Operator>, Process),
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub definition: usize,
    pub arguments: Vec<Expression>,
    /// The callee's parameters, if the call is to be written as assignments to them.
    pub assigned: Option<Vec<Variable>>,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Operator {
    /// Each member is sorted.
    Allow(Vec<Vec<char>>),
    Block(Vec<char>),
    Hide(Vec<char>),
    Rename(Vec<(char, char)>),
    Comm(Vec<(Vec<char>, char)>),
}

pub(super) struct Definition {
    pub parameters: Vec<Variable>,
    pub body: Process,
    /// No run of it terminates.
    pub is_endless: bool,
}

pub(super) struct Specification {
    /// Every action is declared with each of these.
    pub signatures: Vec<&'static [Sort]>,
    pub definitions: Vec<Definition>,
    pub init: Process,
}

pub(super) fn substitute(process: &Process, variable: Variable, value: Value) -> Process {
    let term = match &**process {
        Term::Ended | Term::Delta => return process.clone(),
        Term::Sum(bound, _) if *bound == variable => return process.clone(),
        Term::Sum(bound, body) => Term::Sum(*bound, substitute(body, variable, value)),
        Term::Actions(parts) => Term::Actions(
            parts
                .iter()
                .map(|(name, arguments)| (*name, substitute_all(arguments, variable, value)))
                .collect(),
        ),
        Term::Sequence(first, rest) => Term::Sequence(
            substitute(first, variable, value),
            substitute(rest, variable, value),
        ),
        Term::Choice(left, right) => Term::Choice(
            substitute(left, variable, value),
            substitute(right, variable, value),
        ),
        Term::Parallel(left, right) => Term::Parallel(
            substitute(left, variable, value),
            substitute(right, variable, value),
        ),
        Term::Condition(condition, then, otherwise) => Term::Condition(
            condition.substitute(variable, value),
            substitute(then, variable, value),
            substitute(otherwise, variable, value),
        ),
        Term::Call(call) => Term::Call(Call {
            definition: call.definition,
            arguments: substitute_all(&call.arguments, variable, value),
            assigned: None,
        }),
        Term::Operator(operator, body) => {
            Term::Operator(operator.clone(), substitute(body, variable, value))
        }
    };
    Rc::new(term)
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Ended => unreachable!("termination cannot be written"),
            Term::Delta => write!(f, "delta"),
            Term::Actions(parts) if parts.is_empty() => write!(f, "tau"),
            Term::Actions(parts) => {
                let parts = parts
                    .iter()
                    .map(|(name, arguments)| applied(name, arguments));
                write!(f, "{}", joined(parts, "|"))
            }
            Term::Sequence(first, rest) => write!(f, "({first} . {rest})"),
            Term::Choice(left, right) => write!(f, "({left} + {right})"),
            Term::Condition(condition, then, otherwise) if **otherwise == Term::Delta => {
                write!(f, "({condition} -> {then})")
            }
            Term::Condition(condition, then, otherwise) => {
                write!(f, "({condition} -> {then} <> {otherwise})")
            }
            Term::Sum(variable, body) => write!(f, "(sum {variable}. {body})"),
            Term::Call(call) => write!(f, "{call}"),
            Term::Parallel(left, right) => write!(f, "({left} || {right})"),
            Term::Operator(operator, body) => write!(f, "{operator}, {body})"),
        }
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = format!("P{}", self.definition);
        let Some(parameters) = &self.assigned else {
            return write!(f, "{}", applied(name, &self.arguments));
        };

        let assignments = parameters
            .iter()
            .zip(&self.arguments)
            .filter(|(parameter, argument)| **argument != Expression::Variable(**parameter))
            .map(|(parameter, argument)| format!("{} = {argument}", parameter.name));
        write!(f, "{name}({})", joined(assignments, ", "))
    }
}

/// Writes the operator as far as the end of its set.
impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (keyword, members) = match self {
            Operator::Allow(bags) => {
                let bags = bags.iter().map(|bag| joined(bag, "|"));
                ("allow", joined(bags, ", "))
            }
            Operator::Block(names) => ("block", joined(names, ", ")),
            Operator::Hide(names) => ("hide", joined(names, ", ")),
            Operator::Rename(pairs) => {
                let pairs = pairs.iter().map(|(old, new)| format!("{old} -> {new}"));
                ("rename", joined(pairs, ", "))
            }
            Operator::Comm(rules) => {
                let rules = rules
                    .iter()
                    .map(|(parties, result)| format!("{} -> {result}", joined(parties, "|")));
                ("comm", joined(rules, ", "))
            }
        };
        write!(f, "{keyword}({{{members}}}")
    }
}

impl fmt::Display for Specification {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{SORTS}")?;
        for signature in &self.signatures {
            let colon = if signature.is_empty() { "" } else { ": " };
            let sorts = joined(signature.iter().map(|sort| format!("{sort:?}")), " # ");
            writeln!(f, "act {}{colon}{sorts};", joined(ACTIONS, ", "))?;
        }
        for (number, definition) in self.definitions.iter().enumerate() {
            let head = applied(format!("P{number}"), &definition.parameters);
            writeln!(f, "proc {head} = {};", definition.body)?;
        }
        writeln!(f, "init {};", self.init)
    }
}
