//! Intervals for the integer variables of a formula, by propagation through linear comparisons.

use num_traits::ToPrimitive;

use super::formula::Formula;
use super::interval::Interval;
use crate::base::deep;
use crate::data::builtin::{Builtin, Numbers};
use crate::data::rewrite::machine::sorts::least_integer;
use crate::data::rewrite::program::Program;
use crate::data::rewrite::store::{Head, Store, Value};
use crate::data::typed::Sort;

/// How far it looks into terms that are not linear.
const NESTING: usize = 4;
/// Parts of a term that it reads as a sum.
const SUM_PARTS: usize = 2000;

/// What is known of the integer variables, wherever the formula is not false.
#[derive(Clone)]
pub(super) struct Bounds<'a> {
    program: &'a Program,
    store: &'a Store,
    pub intervals: Vec<(Value, Interval)>,
}

/// A constant, and terms with their factors.
#[derive(Default)]
struct Sum {
    constant: i128,
    terms: Vec<(Value, i128)>,
}

/// The formula is false for all values within the bounds.
pub(super) struct Impossible;

type Narrowed = Result<(), Impossible>;

fn interval_of_sort(sort: &Sort) -> Option<Interval> {
    match sort {
        Sort::Numbers(numbers) if *numbers != Numbers::Real => {
            Some(Interval::new(least_integer(sort).map(i128::from), None))
        }
        _ => None,
    }
}

impl<'a> Bounds<'a> {
    pub fn new(program: &'a Program, store: &'a Store, variables: &[Value]) -> Self {
        let intervals = variables.iter().filter_map(|&variable| {
            Some((
                variable,
                interval_of_sort(store.sort_of_variable(variable))?,
            ))
        });
        Bounds {
            program,
            store,
            intervals: intervals.collect(),
        }
    }

    pub fn of_variable(&self, variable: Value) -> Option<Interval> {
        let found = self.intervals.iter().find(|(own, _)| *own == variable)?;
        Some(found.1)
    }

    /// Narrows by `formula`, often enough for a bound to pass from each variable to the next.
    pub fn tighten(&mut self, formula: &Formula) -> Narrowed {
        for _ in 0..self.intervals.len().saturating_sub(1) {
            let before = self.intervals.clone();
            self.narrow(formula)?;
            if before == self.intervals {
                return Ok(());
            }
        }
        self.narrow(formula)
    }

    fn narrow(&mut self, formula: &Formula) -> Narrowed {
        match formula {
            Formula::Atom(term, truth) => self.narrow_by_atom(*term, *truth),
            Formula::All(parts) => deep(|| parts.iter().try_for_each(|part| self.narrow(part))),
            Formula::Any(parts) => deep(|| self.narrow_by_any(parts)),
        }
    }

    fn narrow_by_any(&mut self, parts: &[Formula]) -> Narrowed {
        let mut hull: Option<Bounds> = None;
        for part in parts {
            let mut own = self.clone();
            if own.narrow(part).is_err() {
                continue;
            }
            if let Some(hull) = &hull {
                for (own, other) in own.intervals.iter_mut().zip(&hull.intervals) {
                    own.1 = own.1.hull(other.1);
                }
            }
            hull = Some(own);
        }
        self.intervals = hull.ok_or(Impossible)?.intervals;
        Ok(())
    }

    fn narrow_by_atom(&mut self, term: Value, truth: bool) -> Narrowed {
        if term == Value::truth(!truth) {
            return Err(Impossible);
        }
        let (Head::Builtin(builtin), &[left, right]) = self.store.node(term) else {
            return Ok(());
        };

        // Where `left - right` lies.
        let interval = match (builtin, truth) {
            (Builtin::Equal, true) => Interval::point(0),
            (Builtin::Less, true) => Interval::new(None, Some(-1)),
            (Builtin::LessOrEqual, true) => Interval::new(None, Some(0)),
            (Builtin::Less, false) => Interval::new(Some(0), None),
            (Builtin::LessOrEqual, false) => Interval::new(Some(1), None),
            _ => return Ok(()),
        };
        match self.difference(left, right) {
            Some(sum) if term.is_open() => self.confine_sum(&sum, interval, NESTING),
            _ => Ok(()),
        }
    }

    /// A positive multiple of `left - right` without fractions.
    fn difference(&self, left: Value, right: Value) -> Option<Sum> {
        let (left, left_denominator) = self.as_quotient(left)?;
        let (right, right_denominator) = self.as_quotient(right)?;
        let mut sum = Sum::default();
        for (side, factor) in [(left, right_denominator), (right, -left_denominator)] {
            self.add(&mut sum, side, factor)?;
        }
        Some(sum)
    }

    /// `term` as a numerator over a positive number.
    fn as_quotient(&self, term: Value) -> Option<(Value, i128)> {
        match self.store.node(term) {
            (Head::Number(_), _) => {
                let number = self.store.as_number(term)?;
                let numerator = self.store.number(&number.numer().clone().into(), &mut 0);
                Some((numerator, number.denom().to_i128()?))
            }
            (Head::Builtin(Builtin::Divide), &[numerator, denominator]) => Some((
                numerator,
                self.constant(denominator).filter(|&own| own > 0)?,
            )),
            _ => Some((term, 1)),
        }
    }

    fn constant(&self, term: Value) -> Option<i128> {
        if let Some(small) = term.as_small() {
            return Some(small.into());
        }
        let number = self.store.as_number(term)?;
        number.numer().to_i128().filter(|_| number.is_integer())
    }

    /// Adds `factor` times `term` to `sum`.
    fn add(&self, sum: &mut Sum, term: Value, factor: i128) -> Option<()> {
        let mut waiting = vec![(term, factor)];
        for _ in 0..SUM_PARTS {
            let Some((term, factor)) = waiting.pop() else {
                return Some(());
            };
            if let Some(constant) = self.constant(term) {
                sum.constant = sum.constant.checked_add(constant.checked_mul(factor)?)?;
                continue;
            }

            let negated = factor.checked_neg()?;
            match self.store.node(term) {
                (Head::Builtin(Builtin::Add), &[left, right]) => {
                    waiting.extend([(left, factor), (right, factor)]);
                }
                (Head::Builtin(Builtin::Subtract), &[left, right]) => {
                    waiting.extend([(left, factor), (right, negated)]);
                }
                (Head::Builtin(Builtin::Succ), &[inner]) => {
                    waiting.extend([(inner, factor), (Value::ONE, factor)]);
                }
                (Head::Builtin(Builtin::Pred), &[inner]) => {
                    waiting.extend([(inner, factor), (Value::ONE, negated)]);
                }
                (Head::Builtin(Builtin::Negate), &[inner]) => waiting.push((inner, negated)),
                (Head::Builtin(Builtin::Convert(..)), &[inner]) if term.is_open() => {
                    waiting.push((inner, factor));
                }
                (Head::Builtin(Builtin::Multiply), &[left, right])
                    if let Some((inner, times)) = self.scaled(left, right) =>
                {
                    waiting.push((inner, factor.checked_mul(times)?));
                }
                _ => match sum.terms.iter_mut().find(|(own, _)| *own == term) {
                    Some((_, own)) => *own = own.checked_add(factor)?,
                    None => sum.terms.push((term, factor)),
                },
            }
        }
        None
    }

    /// Of a product with a constant factor: the other factor, and the constant.
    fn scaled(&self, left: Value, right: Value) -> Option<(Value, i128)> {
        match self.constant(left) {
            Some(constant) => Some((right, constant)),
            None => Some((left, self.constant(right)?)),
        }
    }

    fn sum_of(&self, term: Value) -> Option<Sum> {
        let mut sum = Sum::default();
        self.add(&mut sum, term, 1)?;
        Some(sum)
    }

    /// Where `term` lies, if it is surely an integer.
    fn range(&self, term: Value, nesting: usize) -> Option<Interval> {
        let sum = self.sum_of(term)?;
        let mut range = Interval::point(sum.constant);
        for (term, factor) in sum.terms {
            range = range.plus(self.range_of_part(term, nesting)?.times(factor));
        }
        Some(range)
    }

    /// The same, for a term that is not a sum.
    fn range_of_part(&self, term: Value, nesting: usize) -> Option<Interval> {
        let (builtin, operands) = match self.store.node(term) {
            (Head::Variable(_), _) => return self.of_variable(term),
            (Head::Builtin(builtin), operands) => (builtin, operands),
            _ => return interval_of_sort(self.program.sort_of(self.store, term)?),
        };
        let range = |position: usize| self.range(operands[position], nesting.checked_sub(1)?);

        Some(match builtin {
            Builtin::Size | Builtin::Count | Builtin::Sqrt => Interval::NATURAL,
            Builtin::Floor | Builtin::Ceil | Builtin::Round => Interval::ALL,
            Builtin::Abs => range(0).and(Some(Interval::NATURAL))?,
            Builtin::Mod => {
                let divisor = range(1).and_then(|divisor| divisor.most);
                Interval::new(Some(0), divisor.and_then(|most| most.checked_sub(1)))
            }
            Builtin::Div => match range(0) {
                Some(dividend) if dividend.is_at_least(0) => Interval::new(Some(0), dividend.most),
                _ => Interval::ALL,
            },
            Builtin::If => range(1)?.hull(range(2)?),
            Builtin::Min | Builtin::Max => {
                let (left, right) = (range(0)?, range(1)?);
                let (hull, common) = (left.hull(right), left.intersection(right));
                match builtin {
                    Builtin::Min => Interval::new(hull.least, common.most),
                    _ => Interval::new(common.least, hull.most),
                }
            }
            Builtin::Multiply => match (range(0)?, range(1)?) {
                (left, right) if left.is_at_least(0) && right.is_at_least(0) => Interval::NATURAL,
                _ => Interval::ALL,
            },
            _ => return None,
        })
    }

    fn confine(&mut self, term: Value, interval: Interval, nesting: usize) -> Narrowed {
        match self.sum_of(term) {
            Some(sum) if nesting > 0 => self.confine_sum(&sum, interval, nesting - 1),
            _ => Ok(()),
        }
    }

    /// Narrows by the fact that `sum` lies in `interval`, if all its terms are integers.
    fn confine_sum(&mut self, sum: &Sum, interval: Interval, nesting: usize) -> Narrowed {
        let ranges = sum
            .terms
            .iter()
            .map(|&(term, factor)| Some(self.range_of_part(term, nesting)?.times(factor)));
        let Some(ranges) = ranges.collect::<Option<Vec<Interval>>>() else {
            return Ok(());
        };

        // `after[i]` is where the constant and the terms from `i` on lie together.
        let mut after = vec![Interval::point(sum.constant); ranges.len() + 1];
        for (position, range) in ranges.iter().enumerate().rev() {
            after[position] = after[position + 1].plus(*range);
        }
        if after[0].intersection(interval).is_empty() {
            return Err(Impossible);
        }

        let mut before = Interval::point(0);
        for (position, &(term, factor)) in sum.terms.iter().enumerate() {
            if factor != 0 {
                let others = before.plus(after[position + 1]);
                let own = interval.plus(others.times(-1)).over(factor);
                self.confine_part(term, own, nesting)?;
            }
            before = before.plus(ranges[position]);
        }
        Ok(())
    }

    fn confine_part(&mut self, term: Value, interval: Interval, nesting: usize) -> Narrowed {
        if let Some((_, own)) = self.intervals.iter_mut().find(|(own, _)| *own == term) {
            *own = own.intersection(interval);
            return if own.is_empty() {
                Err(Impossible)
            } else {
                Ok(())
            };
        }
        let (Head::Builtin(builtin), operands) = self.store.node(term) else {
            return Ok(());
        };

        let at_most = Interval::new(None, interval.most);
        let around_zero = at_most.intersection(at_most.times(-1));
        let (operands, inner) = match (builtin, operands) {
            (Builtin::Abs, _) => (operands, around_zero),
            (Builtin::Max, _) => (operands, at_most),
            (Builtin::Min, _) => (operands, Interval::new(interval.least, None)),
            (Builtin::Multiply, &[left, right]) if left == right => (operands, around_zero),
            (Builtin::Multiply, _) if self.are_factors_positive(operands, interval, nesting) => {
                (operands, at_most)
            }
            (Builtin::Div, &[_, divisor]) if let Some(divisor @ 1..) = self.constant(divisor) => {
                let remainders = Interval::new(Some(0), Some(divisor - 1));
                (&operands[..1], interval.times(divisor).plus(remainders))
            }
            _ => return Ok(()),
        };
        for &operand in operands {
            self.confine(operand, inner, nesting)?;
        }
        Ok(())
    }

    /// Whether both factors of a product that lies in `product` are positive.
    fn are_factors_positive(&self, factors: &[Value], product: Interval, nesting: usize) -> bool {
        let least = if product.is_at_least(1) { 0 } else { 1 };
        let mut ranges = factors.iter().map(|&factor| self.range(factor, nesting));
        ranges.all(|range| range.is_some_and(|range| range.is_at_least(least)))
    }
}
