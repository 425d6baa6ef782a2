//! The built-in functions on integers. Those have 64 bits, and `div` and `mod` round down, as in
//! mCRL2. A failure is told in words.

use crate::data::builtin::Builtin::{self, *};
use crate::data::builtin::Numbers;

pub(super) fn is_function(function: Builtin) -> bool {
    match function {
        Negate | Add | Subtract | Multiply | Div | Mod => true,
        Min | Max | Abs | Succ | Pred | Exp => true,
        Convert(from, to) => from != Numbers::Real && to != Numbers::Real,
        _ => false,
    }
}

/// `function(operand)`.
pub(super) fn unary(function: Builtin, operand: i64) -> Result<i64, String> {
    let result = match function {
        Negate => operand.checked_neg(),
        Abs => operand.checked_abs(),
        Succ => operand.checked_add(1),
        Pred => operand.checked_sub(1),
        Convert(_, Numbers::Pos) => return convert(function, operand, 1),
        Convert(_, Numbers::Nat) => return convert(function, operand, 0),
        Convert(..) => Some(operand),
        _ => return Err(wrong_arity(function)),
    };
    result.ok_or_else(overflow)
}

/// `function(left, right)`.
pub(super) fn binary(function: Builtin, left: i64, right: i64) -> Result<i64, String> {
    let result = match function {
        Div | Mod if right == 0 => return Err("this divides by zero".into()),
        Add => left.checked_add(right),
        Subtract => left.checked_sub(right),
        Multiply => left.checked_mul(right),
        Div => left.checked_div_euclid(right),
        Mod => left.checked_rem_euclid(right),
        Min => Some(left.min(right)),
        Max => Some(left.max(right)),
        Exp => power(left, right),
        _ => return Err(wrong_arity(function)),
    };
    result.ok_or_else(overflow)
}

/// A conversion to the sort whose numbers start at `least`.
fn convert(function: Builtin, operand: i64, least: i64) -> Result<i64, String> {
    if operand < least {
        return Err(format!("{}({operand}) is undefined", function.spelling()));
    }
    Ok(operand)
}

fn power(base: i64, exponent: i64) -> Option<i64> {
    let exponent = u32::try_from(exponent).ok()?;
    base.checked_pow(exponent)
}

fn wrong_arity(function: Builtin) -> String {
    format!(
        "`{}` takes another number of arguments",
        function.spelling()
    )
}

fn overflow() -> String {
    "this overflows 64 bits".into()
}
