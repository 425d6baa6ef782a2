//! The syntax tree of data expressions, and how it is printed.

use std::fmt;

use super::text::listed;
use crate::base::deep;
use crate::base::syntax::{Nested, Node, deepest};

/// A data expression, with its place in the source.
pub(crate) type Expression = Node<Form>;

/// What stands at the root of an expression.
#[derive(Debug, PartialEq)]
pub(crate) enum Form {
    Number(i64),
    /// A name, an operator or the list constructor `[]`, with its operands.
    Apply(String, Vec<Expression>),
}

impl Nested for Form {
    fn below(&self) -> u32 {
        match self {
            Form::Number(_) => 0,
            Form::Apply(_, operands) => deepest(operands),
        }
    }
}

/// `n: Nat`, or `n: Nat = 0` as the parameter of a fixpoint.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Variable {
    pub name: String,
    pub sort: String,
    pub initial: Option<Expression>,
}

/// How tightly an infix operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Implication,
    Disjunction,
    Conjunction,
    Equality,
    Comparison,
    Sum,
    Product,
}

impl Precedence {
    /// `None` for a name that is no infix operator.
    fn of(operator: &str) -> Option<Precedence> {
        match operator {
            "=>" => Some(Precedence::Implication),
            "||" => Some(Precedence::Disjunction),
            "&&" => Some(Precedence::Conjunction),
            "==" | "!=" => Some(Precedence::Equality),
            "<" | "<=" | ">" | ">=" => Some(Precedence::Comparison),
            "+" | "-" => Some(Precedence::Sum),
            "*" | "div" | "mod" => Some(Precedence::Product),
            _ => None,
        }
    }
}

impl Expression {
    /// Whether its root is a literal or an operator, rather than a name.
    pub fn is_built_in(&self) -> bool {
        let Form::Apply(name, operands) = self.kind() else {
            return true;
        };
        match name.as_str() {
            "true" | "false" => operands.is_empty(),
            "[]" | "!" => true,
            _ => Precedence::of(name).is_some(),
        }
    }

    /// The precedence of its root, if that is an infix operator.
    fn precedence(&self) -> Option<Precedence> {
        match self.kind() {
            Form::Apply(name, operands) if operands.len() == 2 => Precedence::of(name),
            _ => None,
        }
    }

    /// Its text as an operand, in brackets if it is infix and its precedence `needs_brackets`.
    fn as_operand(&self, needs_brackets: impl Fn(Precedence) -> bool) -> String {
        if self.precedence().is_some_and(needs_brackets) {
            format!("({self})")
        } else {
            self.to_string()
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        deep(|| match self.kind() {
            Form::Number(number) => write!(f, "{number}"),
            Form::Apply(name, operands) => write_application(f, name, operands),
        })
    }
}

fn write_application(f: &mut fmt::Formatter, name: &str, operands: &[Expression]) -> fmt::Result {
    if let [left, right] = operands
        && let Some(precedence) = Precedence::of(name)
    {
        // `=>` groups to the right, and most others to the left. The syntaxes disagree on how
        // products group, so those always get brackets.
        let left = match precedence {
            Precedence::Implication | Precedence::Product => {
                left.as_operand(|inner| inner <= precedence)
            }
            _ => left.as_operand(|inner| inner < precedence),
        };
        let right = match precedence {
            Precedence::Implication => right.to_string(),
            _ => right.as_operand(|inner| inner <= precedence),
        };
        return write!(f, "{left} {name} {right}");
    }

    match (name, operands) {
        ("[]", items) => write!(f, "[{}]", listed(items)),
        ("!" | "-", [only]) => write!(f, "{name}{}", only.as_operand(|_| true)),
        (_, []) => write!(f, "{name}"),
        _ => write!(f, "{name}({})", listed(operands)),
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.sort)?;
        if let Some(initial) = &self.initial {
            write!(f, " = {initial}")?;
        }
        Ok(())
    }
}
