//! The built-in functions on integers. Those have 64 bits, and `div` and `mod` round down, as in
//! mCRL2. A failure is told in words.

#[rustfmt::skip]
const FUNCTIONS: &[&str] = &[
    "+", "-", "*", "div", "mod", "min", "max", "abs", "succ", "pred", "exp",
    "Int2Nat", "Int2Pos", "Nat2Pos", "Pos2Nat", "Pos2Int", "Nat2Int",
];

pub(super) fn is_function(name: &str) -> bool {
    FUNCTIONS.contains(&name)
}

/// `function(operand)`.
pub(super) fn unary(function: &str, operand: i64) -> Result<i64, String> {
    let result = match function {
        "-" => operand.checked_neg(),
        "abs" => operand.checked_abs(),
        "succ" => operand.checked_add(1),
        "pred" => operand.checked_sub(1),
        "Int2Pos" | "Nat2Pos" => return convert(function, operand, 1),
        "Int2Nat" | "Pos2Nat" => return convert(function, operand, 0),
        "Pos2Int" | "Nat2Int" => Some(operand),
        _ => return Err(wrong_arity(function)),
    };
    result.ok_or_else(overflow)
}

/// `function(left, right)`.
pub(super) fn binary(function: &str, left: i64, right: i64) -> Result<i64, String> {
    let result = match function {
        "div" | "mod" if right == 0 => return Err("this divides by zero".into()),
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "div" => left.checked_div_euclid(right),
        "mod" => left.checked_rem_euclid(right),
        "min" => Some(left.min(right)),
        "max" => Some(left.max(right)),
        "exp" => power(left, right),
        _ => return Err(wrong_arity(function)),
    };
    result.ok_or_else(overflow)
}

/// A conversion to the sort whose numbers start at `least`.
fn convert(function: &str, operand: i64, least: i64) -> Result<i64, String> {
    if operand < least {
        return Err(format!("{function}({operand}) is undefined"));
    }
    Ok(operand)
}

fn power(base: i64, exponent: i64) -> Option<i64> {
    let exponent = u32::try_from(exponent).ok()?;
    base.checked_pow(exponent)
}

fn wrong_arity(function: &str) -> String {
    format!("`{function}` takes another number of arguments")
}

fn overflow() -> String {
    "this overflows 64 bits".into()
}
