//! The value of an expression.
//!
//! A [`Fresh`] value differs from every other value, and lies beyond every number. The context
//! hears of each comparison that relied on this, so that it can try the other value by itself.

use std::cmp::Ordering;

use super::arithmetic;
use super::refusal::{integer, operator_feature, refusal};
use super::value::{Fresh, Value};
use crate::base::limits::VALUE_SIZE;
use crate::base::{Error, Result, Source, deep};
use crate::data::builtin::Builtin;
use crate::data::syntax::{Expression, Form};
use crate::data::text::listed;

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
    if expression.operands().is_empty()
        && let Some(value) = expression.head().and_then(|name| context.variable(name))
    {
        return Ok(value);
    }

    deep(|| match expression.kind() {
        Form::Number(_) => integer(expression, context.source()).map(Value::Int),
        Form::Bool(truth) => Ok(Value::Bool(*truth)),
        Form::List(_) => strict(expression, context, |items| Ok(Value::term("[]", items))),
        Form::Operator(operator, _) => operation(*operator, expression, context),
        _ => match expression.head() {
            Some(name) => application(name, expression, context),
            None => Err(refusal(expression, context.source())),
        },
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

/// The value of an `expression` whose root is `operator`.
fn operation(operator: Builtin, expression: &Expression, context: &impl Context) -> Result<Value> {
    match (operator, expression.operands()) {
        (Builtin::And, [left, right]) => connective(truth(left, context), right, false, context),
        (Builtin::Or, [left, right]) => connective(truth(left, context), right, true, context),
        (Builtin::Implies, [left, right]) => {
            let unless = truth(left, context).map(|premise| !premise);
            connective(unless, right, true, context)
        }
        _ if operator_feature(operator).is_some() => Err(refusal(expression, context.source())),
        _ => strict(expression, context, |operands| {
            operate(operator, &operands, context)
        }),
    }
}

/// The value of an `expression` that is `name` or applies it, and is no variable.
fn application(name: &str, expression: &Expression, context: &impl Context) -> Result<Value> {
    let builtin = Builtin::named(name);
    if let (Some(Builtin::If), [condition, yes, no]) = (builtin, expression.operands()) {
        let taken = if truth(condition, context)? { yes } else { no };
        return evaluate(taken, context);
    }

    // The context is asked only if the function is not built in for these arguments.
    strict(expression, context, |arguments| {
        match builtin.and_then(|function| calculate(function, &arguments)) {
            Some(outcome) => outcome,
            None => context.apply(name, arguments),
        }
    })
}

/// What `function` makes of the values of all the operands of `expression`.
fn strict(
    expression: &Expression,
    context: &impl Context,
    function: impl FnOnce(Vec<Value>) -> Result<Value, String>,
) -> Result<Value> {
    let span = expression.span();
    let operands = evaluate_all(expression.operands(), context)?;
    let value = function(operands).map_err(|fault| context.source().error(span, fault))?;

    if value.size(VALUE_SIZE) >= VALUE_SIZE {
        let message = format!("this value grows past the limit of {VALUE_SIZE} parts");
        return Err(Error::limit(message).at(context.source().place(span)));
    }
    Ok(value)
}

/// An operator that needs all of its operands, on their values.
fn operate(operator: Builtin, operands: &[Value], context: &impl Context) -> Result<Value, String> {
    use Builtin::*;

    let truth = match (operator, operands) {
        (Not, [Value::Bool(truth)]) => !truth,
        (Equal, [left, right]) => equal(left, right, context)?,
        (NotEqual, [left, right]) => !equal(left, right, context)?,
        (Less, [left, right]) => order(left, right, context)?.is_lt(),
        (LessOrEqual, [left, right]) => order(left, right, context)?.is_le(),
        (Greater, [left, right]) => order(left, right, context)?.is_gt(),
        (GreaterOrEqual, [left, right]) => order(left, right, context)?.is_ge(),
        _ => {
            return calculate(operator, operands).unwrap_or_else(|| {
                let symbol = operator.spelling();
                Err(format!("`{symbol}` does not apply to {}", listed(operands)))
            });
        }
    };
    Ok(Value::Bool(truth))
}

/// `None` unless `function` is one of arithmetic, and its `operands` may be numbers.
fn calculate(function: Builtin, operands: &[Value]) -> Option<Result<Value, String>> {
    if !arithmetic::is_function(function) {
        return None;
    }
    let number = match *operands {
        [Value::Int(only)] => arithmetic::unary(function, only),
        [Value::Int(left), Value::Int(right)] => arithmetic::binary(function, left, right),
        _ if operands.iter().any(is_fresh) => Err(UNBOUNDED.into()),
        _ => return None,
    };
    Some(number.map(Value::Int))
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
