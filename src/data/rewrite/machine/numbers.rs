//! Arithmetic. An operation gives `None` where it is undefined, or an operand is not a number.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::state::{Machine, Reason, Run};
use crate::base::limits;
use crate::data::builtin::{Builtin, Numbers};
use crate::data::rewrite::store::{Value, fraction_order};

impl Machine<'_> {
    /// The common cases. The operands have 31 bits, so nothing overflows.
    #[inline]
    pub(super) fn small_arithmetic(
        &self,
        builtin: Builtin,
        left: i64,
        right: i64,
    ) -> Option<Value> {
        Value::small(match builtin {
            Builtin::Less => return Some(Value::truth(left < right)),
            Builtin::LessOrEqual => return Some(Value::truth(left <= right)),
            Builtin::Add => left + right,
            Builtin::Subtract => left - right,
            Builtin::Multiply => left * right,
            Builtin::Div if right > 0 => (left as i32).div_euclid(right as i32).into(),
            Builtin::Mod if right > 0 => (left as i32).rem_euclid(right as i32).into(),
            Builtin::Min => left.min(right),
            Builtin::Max => left.max(right),
            Builtin::Exp => left.checked_pow(right.try_into().ok()?)?,
            _ => return None,
        })
    }

    pub(super) fn arithmetic(
        &mut self,
        builtin: Builtin,
        left: Value,
        right: Value,
    ) -> Run<Option<Value>> {
        let store = self.store;
        let (Some(left), Some(right)) = (store.as_number(left), store.as_number(right)) else {
            return Ok(None);
        };
        let (left, right) = (&*left, &*right);
        let are_integers = left.is_integer() && right.is_integer();
        self.spend(cost(builtin, are_integers, left, right))?;

        let result = match builtin {
            Builtin::Min if fraction_order(left, right).is_le() => Some(left.clone()),
            Builtin::Max if fraction_order(left, right).is_ge() => Some(left.clone()),
            Builtin::Min | Builtin::Max => Some(right.clone()),
            Builtin::Exp => self.power(left, right.numer())?,
            Builtin::Divide if right.is_zero() => None,
            Builtin::Divide => Some(left / right),
            _ if are_integers => on_integers(builtin, left.numer(), right.numer()).map(Into::into),
            Builtin::Add => Some(left + right),
            Builtin::Subtract => Some(left - right),
            Builtin::Multiply => Some(left * right),
            _ => None,
        };
        result.map(|result| self.number(&result)).transpose()
    }

    fn power(&mut self, base: &BigRational, exponent: &BigInt) -> Run<Option<BigRational>> {
        if base.is_zero() && exponent.is_negative() {
            return Ok(None);
        }

        let bits = base.numer().bits().max(base.denom().bits());
        let exponent = match exponent.to_i32() {
            Some(small) if (bits - 1) * u64::from(small.unsigned_abs()) <= limits::NUMBER_BITS => {
                small
            }
            // Of the powers of -1, 0 and 1, only the exponent's parity matters.
            _ if bits == 1 => 2 - i32::from(exponent.is_odd()),
            _ => return self.halt(Reason::NumberBits),
        };

        let words = (bits - 1) as usize * exponent.unsigned_abs() as usize / 64;
        self.spend(words * words / 64)?;
        Ok(Some(base.pow(exponent)))
    }

    #[inline]
    pub(super) fn unary_arithmetic(
        &mut self,
        builtin: Builtin,
        operand: Value,
    ) -> Run<Option<Value>> {
        let Some(small) = operand.as_small() else {
            return self.large_unary_arithmetic(builtin, operand);
        };
        let result = match builtin {
            Builtin::Convert(_, Numbers::Pos) if small < 1 => return Ok(None),
            Builtin::Convert(_, Numbers::Nat) | Builtin::Sqrt if small < 0 => return Ok(None),
            Builtin::Convert(..) | Builtin::Floor | Builtin::Ceil | Builtin::Round => small,
            Builtin::Negate => -small,
            Builtin::Abs => small.abs(),
            Builtin::Succ => small + 1,
            Builtin::Pred => small - 1,
            Builtin::Sqrt => small.isqrt(),
            _ => return Ok(None),
        };
        Ok(Some(self.store.integer(result)))
    }

    #[inline(never)]
    fn large_unary_arithmetic(&mut self, builtin: Builtin, operand: Value) -> Run<Option<Value>> {
        let store = self.store;
        let Some(number) = store.as_number(operand) else {
            return Ok(None);
        };
        self.spend(words(&number))?;

        let (numerator, denominator) = (number.numer(), number.denom());
        let result = match builtin {
            Builtin::Convert(_, sort) if is_of(&number, sort) => return Ok(Some(operand)),
            Builtin::Succ => return self.arithmetic(Builtin::Add, operand, Value::ONE),
            Builtin::Pred => return self.arithmetic(Builtin::Subtract, operand, Value::ONE),
            Builtin::Negate => -&*number,
            Builtin::Abs => BigRational::new_raw(numerator.abs(), denominator.clone()),
            Builtin::Sqrt if is_of(&number, Numbers::Nat) => numerator.sqrt().into(),
            Builtin::Floor => numerator.div_floor(denominator).into(),
            Builtin::Ceil => numerator.div_ceil(denominator).into(),
            Builtin::Round => {
                let doubled: BigInt = numerator * 2 + denominator;
                doubled.div_floor(&(denominator * 2)).into()
            }
            _ => return Ok(None),
        };
        self.number(&result).map(Some)
    }

    pub(super) fn number(&mut self, number: &BigRational) -> Run {
        if number.numer().bits().max(number.denom().bits()) > limits::NUMBER_BITS {
            return self.halt(Reason::NumberBits);
        }
        Ok(self.store.number(number, &mut self.bytes))
    }
}

pub(super) fn is_of(number: &BigRational, sort: Numbers) -> bool {
    match sort {
        Numbers::Pos => number.is_integer() && number.numer().is_positive(),
        Numbers::Nat => number.is_integer() && !number.numer().is_negative(),
        Numbers::Int => number.is_integer(),
        Numbers::Real => true,
    }
}

fn on_integers(builtin: Builtin, left: &BigInt, right: &BigInt) -> Option<BigInt> {
    Some(match builtin {
        Builtin::Add => left + right,
        Builtin::Subtract => left - right,
        Builtin::Multiply => left * right,
        Builtin::Div if right.is_positive() => left.div_floor(right),
        Builtin::Mod if right.is_positive() => left.mod_floor(right),
        _ => return None,
    })
}

fn words(number: &BigRational) -> usize {
    1 + (number.numer().bits() + number.denom().bits()) as usize / 64
}

/// The steps that an operation counts as.
fn cost(builtin: Builtin, are_integers: bool, left: &BigRational, right: &BigRational) -> usize {
    let length = words(left) + words(right);
    match builtin {
        // Reducing a fraction takes a pass for each of its bits.
        _ if !are_integers || builtin == Builtin::Divide => 8 + 4 * length * length,
        Builtin::Multiply | Builtin::Div | Builtin::Mod => {
            8 + length / 4 + words(left) * words(right) / 64
        }
        _ => 8 + length / 4,
    }
}
