//! The value of an expression. Integers have 64 bits, and `div` and `mod` round down, as in mCRL2.

use std::cmp::Ordering;

use super::{Expression, Form, Fresh, Value};
use crate::base::limits::VALUE_SIZE;
use crate::base::{Error, Result, Source, deep};

/// What a language gives to the names in its expressions. A failure is told in words.
pub(crate) trait Context {
    fn source(&self) -> &Source;

    fn variable(&self, name: &str) -> Option<Value>;

    /// A name that is neither a variable nor built in.
    fn apply(&self, name: &str, arguments: Vec<Value>) -> Result<Value, String>;

    /// Hears that `fresh` was taken to differ from `value`, and if `ordered` to lie beyond it.
    fn separate(&self, _fresh: Fresh, _value: &Value, _ordered: bool) {}
}

const UNBOUNDED: &str = "this needs every value of an infinite sort; bound the variable with a guard such as `val(n < 10)`";

pub(crate) fn evaluate_all(
    expressions: &[Expression],
    context: &impl Context,
) -> Result<Vec<Value>> {
    expressions
        .iter()
        .map(|expression| evaluate(expression, context))
        .collect()
}

pub(crate) fn truth(expression: &Expression, context: &impl Context) -> Result<bool> {
    match evaluate(expression, context)? {
        Value::Bool(truth) => Ok(truth),
        other => {
            let message = format!("expected true or false, but this is {other}");
            Err(context.source().error(expression.span(), message))
        }
    }
}

pub(crate) fn evaluate(expression: &Expression, context: &impl Context) -> Result<Value> {
    let (name, operands) = match expression.kind() {
        Form::Number(number) => return Ok(Value::Int(*number)),
        Form::Apply(name, operands) => (name.as_str(), &operands[..]),
    };
    deep(|| match (name, operands) {
        ("&&" | "||" | "=>", [left, right]) => {
            // Either side may settle it, so that a guard protects its neighbour in any order.
            let settled = name != "&&";
            match truth(left, context).map(|left| left != (name == "=>")) {
                Ok(left) if left == settled => Ok(Value::Bool(settled)),
                Ok(_) => truth(right, context).map(Value::Bool),
                Err(_) if truth(right, context).ok() == Some(settled) => Ok(Value::Bool(settled)),
                Err(error) => Err(error),
            }
        }
        ("if", [condition, yes, no]) => {
            evaluate(if truth(condition, context)? { yes } else { no }, context)
        }
        _ => {
            if let Some(value) = context.variable(name).filter(|_| operands.is_empty()) {
                return Ok(value);
            }
            let value = operate(name, evaluate_all(operands, context)?, context);
            let value =
                value.map_err(|message| context.source().error(expression.span(), message))?;
            if value.size(VALUE_SIZE) >= VALUE_SIZE {
                let error = Error::limit(format!(
                    "this value grows past the limit of {VALUE_SIZE} parts"
                ));
                return Err(error.at(context.source().place(expression.span())));
            }
            Ok(value)
        }
    })
}

#[rustfmt::skip]
const ARITHMETIC: &[&str] = &[
    "+", "-", "*", "div", "mod", "min", "max", "abs", "succ", "pred", "exp",
    "Int2Nat", "Int2Pos", "Nat2Pos", "Pos2Nat", "Pos2Int", "Nat2Int",
];

fn operate(name: &str, operands: Vec<Value>, context: &impl Context) -> Result<Value, String> {
    use Value::{Bool, Int};
    Ok(match (name, &operands[..]) {
        ("true" | "false", []) => Bool(name == "true"),
        ("[]", _) => Value::term(name, operands),
        ("!", [Bool(truth)]) => Bool(!truth),
        ("==" | "!=", [left, right]) => Bool(equal(left, right, context)? == (name == "==")),
        ("<", [left, right]) => Bool(order(left, right, context)?.is_lt()),
        ("<=", [left, right]) => Bool(order(left, right, context)?.is_le()),
        (">", [left, right]) => Bool(order(left, right, context)?.is_gt()),
        (">=", [left, right]) => Bool(order(left, right, context)?.is_ge()),
        (_, [Int(a)]) if ARITHMETIC.contains(&name) => Int(arithmetic(name, *a, None)?),
        (_, [Int(a), Int(b)]) if ARITHMETIC.contains(&name) => Int(arithmetic(name, *a, Some(*b))?),
        (_, [_, ..])
            if ARITHMETIC.contains(&name)
                && operands.iter().any(|v| matches!(v, Value::Fresh(_))) =>
        {
            return Err(UNBOUNDED.into());
        }
        ("!" | "+" | "-" | "*" | "div" | "mod", _) => {
            return Err(format!(
                "`{name}` does not apply to {}",
                super::listed(&operands)
            ));
        }
        _ => context.apply(name, operands)?,
    })
}

fn arithmetic(name: &str, a: i64, b: Option<i64>) -> Result<i64, String> {
    let result = match (name, b) {
        ("div" | "mod", Some(0)) => return Err("this divides by zero".into()),
        ("+", Some(b)) => a.checked_add(b),
        ("-", Some(b)) => a.checked_sub(b),
        ("*", Some(b)) => a.checked_mul(b),
        ("div", Some(b)) => a.checked_div_euclid(b),
        ("mod", Some(b)) => a.checked_rem_euclid(b),
        ("min", Some(b)) => Some(a.min(b)),
        ("max", Some(b)) => Some(a.max(b)),
        ("exp", Some(b)) => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
        ("-", None) => a.checked_neg(),
        ("abs", None) => a.checked_abs(),
        ("succ", None) => a.checked_add(1),
        ("pred", None) => a.checked_sub(1),
        (_, None)
            if name.contains('2') && a < 0 && !name.ends_with("Int")
                || name.ends_with("Pos") && a == 0 =>
        {
            return Err(format!("{name}({a}) is undefined"));
        }
        (_, None) if name.contains('2') => Some(a),
        _ => return Err(format!("`{name}` takes another number of arguments")),
    };
    result.ok_or_else(|| "this overflows 64 bits".into())
}

fn equal(left: &Value, right: &Value, context: &impl Context) -> Result<bool, String> {
    match (left, right) {
        (Value::Fresh(a), Value::Fresh(b)) => Ok(a == b),
        (Value::Fresh(_), other) | (other, Value::Fresh(_)) if !other.fresh().is_empty() => {
            Err(UNBOUNDED.into())
        }
        (Value::Fresh(fresh), other) | (other, Value::Fresh(fresh)) => {
            context.separate(*fresh, other, false);
            Ok(false)
        }
        (Value::Term(f, these), Value::Term(g, those)) => {
            let alike = f == g && these.len() == those.len();
            these
                .iter()
                .zip(those.iter())
                .try_fold(alike, |same, (a, b)| Ok(same && equal(a, b, context)?))
        }
        (Value::Int(_), Value::Int(_)) | (Value::Bool(_), Value::Bool(_)) => Ok(left == right),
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
            Ok(if fresh.below {
                Ordering::Less
            } else {
                Ordering::Greater
            })
        }
        (Value::Int(_), Value::Fresh(_)) => order(right, left, context).map(Ordering::reverse),
        (Value::Fresh(a), Value::Fresh(b)) if a == b => Ok(Ordering::Equal),
        (Value::Fresh(_), Value::Fresh(_)) => Err(UNBOUNDED.into()),
        _ => Err(format!(
            "cannot order {left} and {right}: they are not both numbers"
        )),
    }
}
