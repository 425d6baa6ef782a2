//! The value of an expression.
//!
//! A [`Fresh`] value differs from every other value, and lies beyond every number. The context
//! hears of each comparison that relied on this, so that it can try the other value by itself.

use std::cmp::Ordering;

use super::arithmetic;
use super::expression::{Expression, Form};
use super::text::listed;
use super::value::{Fresh, Value};
use crate::base::limits::VALUE_SIZE;
use crate::base::{Error, Result, Source, Span, deep};

/// What a language gives to the names in its expressions. A failure is told in words.
pub(crate) trait Context {
    /// The text that the expressions stand in.
    fn source(&self) -> &Source;

    /// The value of `name`, if it is a variable.
    fn variable(&self, name: &str) -> Option<Value>;

    /// A name that is neither a variable nor built in.
    fn apply(&self, name: &str, arguments: Vec<Value>) -> Result<Value, String>;

    /// Hears that `fresh` was taken to differ from `value`, and if `ordered` to lie beyond it.
    fn separate(&self, _fresh: Fresh, _value: &Value, _ordered: bool) {}
}

const UNBOUNDED: &str = "this needs every value of an infinite sort; \
                         bound the variable with a guard such as `val(n < 10)`";

/// The value of `expression`. Only the branch of an `if` that is taken is evaluated.
pub(crate) fn evaluate(expression: &Expression, context: &impl Context) -> Result<Value> {
    let (name, operands) = match expression.kind() {
        Form::Number(number) => return Ok(Value::Int(*number)),
        Form::Apply(name, operands) => (name.as_str(), &operands[..]),
    };
    deep(|| match (name, operands) {
        ("&&", [left, right]) => connective(truth(left, context), right, false, context),
        ("||", [left, right]) => connective(truth(left, context), right, true, context),
        ("=>", [left, right]) => {
            let unless = truth(left, context).map(|premise| !premise);
            connective(unless, right, true, context)
        }
        ("if", [condition, yes, no]) => {
            let taken = if truth(condition, context)? { yes } else { no };
            evaluate(taken, context)
        }
        _ => application(name, operands, expression.span(), context),
    })
}

/// The value of each of `expressions`.
pub(crate) fn evaluate_all(
    expressions: &[Expression],
    context: &impl Context,
) -> Result<Vec<Value>> {
    expressions
        .iter()
        .map(|expression| evaluate(expression, context))
        .collect()
}

/// The value of an expression that has to be true or false.
pub(crate) fn truth(expression: &Expression, context: &impl Context) -> Result<bool> {
    match evaluate(expression, context)? {
        Value::Bool(truth) => Ok(truth),
        other => {
            let message = format!("expected true or false, but this is {other}");
            Err(context.source().error(expression.span(), message))
        }
    }
}

/// A conjunction, where false is `decisive`, or a disjunction, where true is.
///
/// Either side may settle it, so that a guard protects its neighbour in any order.
fn connective(
    left: Result<bool>,
    right: &Expression,
    decisive: bool,
    context: &impl Context,
) -> Result<Value> {
    match left {
        Ok(left) if left == decisive => Ok(Value::Bool(decisive)),
        Ok(_) => truth(right, context).map(Value::Bool),
        Err(error) => match truth(right, context) {
            Ok(right) if right == decisive => Ok(Value::Bool(decisive)),
            _ => Err(error),
        },
    }
}

/// A variable, or a function that needs all of its operands.
fn application(
    name: &str,
    operands: &[Expression],
    span: Span,
    context: &impl Context,
) -> Result<Value> {
    if let Some(value) = context.variable(name)
        && operands.is_empty()
    {
        return Ok(value);
    }

    let operands = evaluate_all(operands, context)?;
    let value =
        operate(name, operands, context).map_err(|fault| context.source().error(span, fault))?;

    if value.size(VALUE_SIZE) >= VALUE_SIZE {
        let message = format!("this value grows past the limit of {VALUE_SIZE} parts");
        return Err(Error::limit(message).at(context.source().place(span)));
    }
    Ok(value)
}

/// The function `name` on values. The context is asked only if it is not built in for them.
fn operate(name: &str, operands: Vec<Value>, context: &impl Context) -> Result<Value, String> {
    use Value::{Bool, Int};

    match (name, &operands[..]) {
        ("true", []) => Ok(Bool(true)),
        ("false", []) => Ok(Bool(false)),
        ("[]", _) => Ok(Value::term(name, operands)),
        ("!", [Bool(truth)]) => Ok(Bool(!truth)),
        ("==", [left, right]) => Ok(Bool(equal(left, right, context)?)),
        ("!=", [left, right]) => Ok(Bool(!equal(left, right, context)?)),
        ("<", [left, right]) => Ok(Bool(order(left, right, context)?.is_lt())),
        ("<=", [left, right]) => Ok(Bool(order(left, right, context)?.is_le())),
        (">", [left, right]) => Ok(Bool(order(left, right, context)?.is_gt())),
        (">=", [left, right]) => Ok(Bool(order(left, right, context)?.is_ge())),
        (_, [Int(only)]) if arithmetic::is_function(name) => {
            arithmetic::unary(name, *only).map(Int)
        }
        (_, [Int(left), Int(right)]) if arithmetic::is_function(name) => {
            arithmetic::binary(name, *left, *right).map(Int)
        }
        _ if operands.iter().any(is_fresh) && arithmetic::is_function(name) => {
            Err(UNBOUNDED.into())
        }
        ("!" | "+" | "-" | "*" | "div" | "mod", _) => {
            Err(format!("`{name}` does not apply to {}", listed(&operands)))
        }
        _ => context.apply(name, operands),
    }
}

fn is_fresh(value: &Value) -> bool {
    matches!(value, Value::Fresh(_))
}

fn equal(left: &Value, right: &Value, context: &impl Context) -> Result<bool, String> {
    match (left, right) {
        (Value::Int(_), Value::Int(_))
        | (Value::Bool(_), Value::Bool(_))
        | (Value::Fresh(_), Value::Fresh(_)) => Ok(left == right),
        (Value::Fresh(fresh), other) | (other, Value::Fresh(fresh)) => {
            if other.has_fresh() {
                return Err(UNBOUNDED.into());
            }
            context.separate(*fresh, other, false);
            Ok(false)
        }
        (Value::Term(this, these), Value::Term(that, those)) => {
            if this != that || these.len() != those.len() {
                return Ok(false);
            }
            for (left, right) in these.iter().zip(those.iter()) {
                if !equal(left, right, context)? {
                    return Ok(false);
                }
            }
            Ok(true)
        }
        _ => Err(format!(
            "cannot compare {left} with {right}: their sorts differ, or one is not declared"
        )),
    }
}

fn order(left: &Value, right: &Value, context: &impl Context) -> Result<Ordering, String> {
    match (left, right) {
        (Value::Int(_), Value::Int(_)) | (Value::Bool(_), Value::Bool(_)) => Ok(left.cmp(right)),
        (Value::Fresh(fresh), Value::Int(_)) => {
            context.separate(*fresh, right, true);
            if fresh.below {
                Ok(Ordering::Less)
            } else {
                Ok(Ordering::Greater)
            }
        }
        (Value::Int(_), Value::Fresh(_)) => order(right, left, context).map(Ordering::reverse),
        (Value::Fresh(_), Value::Fresh(_)) if left == right => Ok(Ordering::Equal),
        (Value::Fresh(_), Value::Fresh(_)) => Err(UNBOUNDED.into()),
        _ => Err(format!(
            "cannot order {left} and {right}: they are not both numbers"
        )),
    }
}
