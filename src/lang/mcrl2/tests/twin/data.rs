//! Four sorts and a few operations on them.
//!
//! Every expression keeps numbers below [`LARGE`]. So a sum over `Nat` tries the numbers up to
//! `LARGE`, which stands for all the rest: a step that takes it shows that the sum is unbounded.

use std::fmt;

pub(super) const LARGE: u8 = 3;

pub(super) const SORTS: &str = "sort Colour = struct red | green;
     Packet = struct empty | packet(Nat);";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Bool,
    Colour,
    Nat,
    Packet,
}

impl Sort {
    pub fn is_finite(self) -> bool {
        matches!(self, Sort::Bool | Sort::Colour)
    }

    /// The values that a sum tries.
    pub fn values(self) -> Vec<Value> {
        match self {
            Sort::Bool => vec![Value::Bool(false), Value::Bool(true)],
            Sort::Colour => vec![Value::Red, Value::Green],
            Sort::Nat => (0..=LARGE).map(Value::Number).collect(),
            Sort::Packet => (0..=LARGE)
                .map(Value::Packet)
                .chain([Value::Empty])
                .collect(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Bool(bool),
    Red,
    Green,
    Number(u8),
    Empty,
    Packet(u8),
}

impl Value {
    pub fn is_large(self) -> bool {
        matches!(self, Value::Number(n) | Value::Packet(n) if n >= LARGE)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Bool(truth) => write!(f, "{truth}"),
            Value::Red => write!(f, "red"),
            Value::Green => write!(f, "green"),
            Value::Number(number) => write!(f, "{number}"),
            Value::Empty => write!(f, "empty"),
            Value::Packet(number) => write!(f, "packet({number})"),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Variable {
    pub name: char,
    pub sort: Sort,
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {:?}", self.name, self.sort)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Function {
    Not,
    And,
    Or,
    Equal,
    Unequal,
    Less,
    /// Whether the first argument is among the others.
    Among,
    If,
    /// `n + 1`, which only an input uses, since it may be large.
    Successor,
    /// `(n + 1) mod LARGE`.
    Next,
    Packet,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Expression {
    Value(Value),
    Variable(Variable),
    Apply(Function, Vec<Expression>),
}

impl Expression {
    pub fn substitute(&self, variable: Variable, value: Value) -> Expression {
        match self {
            Expression::Variable(own) if *own == variable => Expression::Value(value),
            Expression::Apply(function, arguments) => {
                Expression::Apply(*function, substitute_all(arguments, variable, value))
            }
            _ => self.clone(),
        }
    }

    /// The value of an expression without variables.
    pub fn value(&self) -> Value {
        match self {
            Expression::Value(value) => *value,
            Expression::Variable(variable) => panic!("{variable} is free"),
            Expression::Apply(function, arguments) => apply(*function, &values(arguments)),
        }
    }
}

pub(super) fn substitute_all(
    expressions: &[Expression],
    variable: Variable,
    value: Value,
) -> Vec<Expression> {
    expressions
        .iter()
        .map(|expression| expression.substitute(variable, value))
        .collect()
}

pub(super) fn values(expressions: &[Expression]) -> Vec<Value> {
    expressions.iter().map(Expression::value).collect()
}

fn apply(function: Function, arguments: &[Value]) -> Value {
    use Value::{Bool, Number};

    match (function, arguments) {
        (Function::Not, &[Bool(x)]) => Bool(!x),
        (Function::And, &[Bool(x), Bool(y)]) => Bool(x && y),
        (Function::Or, &[Bool(x), Bool(y)]) => Bool(x || y),
        (Function::Equal, &[x, y]) => Bool(x == y),
        (Function::Unequal, &[x, y]) => Bool(x != y),
        (Function::Less, &[Number(x), Number(y)]) => Bool(x < y),
        (Function::Among, [x, list @ ..]) => Bool(list.contains(x)),
        (Function::If, &[Bool(true), x, _] | &[Bool(false), _, x]) => x,
        (Function::Successor, &[Number(x)]) => Number(x + 1),
        (Function::Next, &[Number(x)]) => Number((x + 1) % LARGE),
        (Function::Packet, &[Number(x)]) => Value::Packet(x),
        _ => panic!("an expression is not well sorted"),
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (function, arguments) = match self {
            Expression::Value(value) => return write!(f, "{value}"),
            Expression::Variable(variable) => return write!(f, "{}", variable.name),
            Expression::Apply(function, arguments) => (function, arguments),
        };

        let first = &arguments[0];
        let rest = joined(&arguments[1..], ", ");
        match function {
            Function::Not => write!(f, "!{first}"),
            Function::And => write!(f, "({first} && {rest})"),
            Function::Or => write!(f, "({first} || {rest})"),
            Function::Equal => write!(f, "({first} == {rest})"),
            Function::Unequal => write!(f, "({first} != {rest})"),
            Function::Less => write!(f, "({first} < {rest})"),
            Function::Among => write!(f, "({first} in [{rest}])"),
            Function::If => write!(f, "if({first}, {rest})"),
            Function::Successor => write!(f, "({first} + 1)"),
            Function::Next => write!(f, "(({first} + 1) mod {LARGE})"),
            Function::Packet => write!(f, "packet({first})"),
        }
    }
}

pub(super) fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(separator)
}

/// `name(arguments)`, or just the name if there are none.
pub(super) fn applied(name: impl fmt::Display, arguments: &[impl fmt::Display]) -> String {
    if arguments.is_empty() {
        return name.to_string();
    }
    format!("{name}({})", joined(arguments, ", "))
}
