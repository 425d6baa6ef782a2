//! The terms of guards and statements: their values, and bounds on those.
//!
//! As in C, a condition is a term, and any value but zero is true.

use std::ops::Range;

use crate::base::deep;
use crate::base::limits::CLOCK_CONSTANT;
use crate::base::syntax::{Nested, Node, deepest};

/// What went wrong, in words. The caller knows where.
pub(crate) type Fault = String;

/// A term no deeper than this is evaluated without a look at the stack.
const SHALLOW: u32 = 32;

/// An expression whose names are resolved.
pub(crate) type Term = Node<TermKind>;

/// The outermost construct of a [`Term`].
#[derive(Debug)]
pub(crate) enum TermKind {
    Number(i64),
    /// The element of a variable at an index. A scalar has the index 0.
    Cell(Variable, Term),
    Binary(Operator, Term, Term),
    If(Term, Term, Term),
}

impl Nested for TermKind {
    fn below(&self) -> u32 {
        match self {
            TermKind::Number(_) => 0,
            TermKind::Cell(_, index) => index.depth(),
            TermKind::Binary(_, left, right) => deepest([left, right]),
            TermKind::If(condition, yes, no) => deepest([condition, yes, no]),
        }
    }
}

/// The parser writes `>`, `>=`, `!` and the sign `-` with these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// An array of clocks or of integers. A scalar is an array of one.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub kind: VariableKind,
    /// The slot of its first element: among those of its kind.
    pub base: usize,
    pub size: usize,
    /// The values that an element may be given.
    pub range: Interval,
}

/// What a variable holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableKind {
    Clock,
    /// An integer that is part of the state.
    Integer,
    /// An integer that lasts while the statements of one edge run.
    Local,
}

impl Variable {
    pub fn is_clock(&self) -> bool {
        self.kind == VariableKind::Clock
    }
}

/// The values that a term can read.
#[derive(Clone, Copy)]
pub(crate) struct Memory<'a> {
    pub integers: &'a [i32],
    pub locals: &'a [i32],
}

impl Memory<'_> {
    fn read(self, variable: &Variable, slot: usize) -> i64 {
        let cells = if variable.kind == VariableKind::Local {
            self.locals
        } else {
            self.integers
        };
        // A local whose declaration was skipped has no cell, and reads as zero.
        cells.get(slot).map_or(0, |&value| value.into())
    }
}

/// The integers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub fn new(low: i64, high: i64) -> Interval {
        Interval { low, high }
    }

    pub fn contains(self, value: i64) -> bool {
        self.low <= value && value <= self.high
    }

    /// The least interval with all these values.
    fn around([a, b, c, d]: [i64; 4]) -> Interval {
        Interval::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
    }
}

impl Operator {
    /// Its value for these operands.
    fn apply(self, left: i64, right: i64) -> Result<i64, Fault> {
        let result = match self {
            Operator::Divide | Operator::Remainder if right == 0 => {
                return Err("it divides by zero".into());
            }
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => left.checked_div(right),
            Operator::Remainder => left.checked_rem(right),
            Operator::And => Some(i64::from(left != 0 && right != 0)),
            Operator::Equal => Some(i64::from(left == right)),
            Operator::Unequal => Some(i64::from(left != right)),
            Operator::Less => Some(i64::from(left < right)),
            Operator::AtMost => Some(i64::from(left <= right)),
        };
        result.ok_or_else(|| "a number overflows".into())
    }

    /// Bounds on its value for operands in `[a, b]` and `[c, d]`.
    fn range(self, left: Interval, right: Interval) -> Interval {
        let Interval { low: a, high: b } = left;
        let Interval { low: c, high: d } = right;
        match self {
            Operator::Add => Interval::new(a.saturating_add(c), b.saturating_add(d)),
            Operator::Subtract => Interval::new(a.saturating_sub(d), b.saturating_sub(c)),
            Operator::Multiply => Interval::around([
                a.saturating_mul(c),
                a.saturating_mul(d),
                b.saturating_mul(c),
                b.saturating_mul(d),
            ]),
            Operator::Divide if c > 0 => Interval::around([a / c, a / d, b / c, b / d]),
            // Neither is further from zero than the dividend.
            Operator::Divide | Operator::Remainder => {
                Interval::around([a, b, a.saturating_neg(), b.saturating_neg()])
            }
            Operator::And
            | Operator::Equal
            | Operator::Unequal
            | Operator::Less
            | Operator::AtMost => Interval::new(0, 1),
        }
    }
}

impl Term {
    pub fn zero() -> Term {
        TermKind::Number(0).into()
    }

    /// Whether a clock occurs anywhere in it.
    pub fn has_clock(&self) -> bool {
        deep(|| match self.kind() {
            TermKind::Number(_) => false,
            TermKind::Cell(variable, index) => variable.is_clock() || index.has_clock(),
            TermKind::Binary(_, left, right) => left.has_clock() || right.has_clock(),
            TermKind::If(condition, yes, no) => {
                condition.has_clock() || yes.has_clock() || no.has_clock()
            }
        })
    }

    /// Whether it reads no variable.
    pub fn is_constant(&self) -> bool {
        deep(|| match self.kind() {
            TermKind::Number(_) => true,
            TermKind::Cell(..) => false,
            TermKind::Binary(_, left, right) => left.is_constant() && right.is_constant(),
            TermKind::If(condition, yes, no) => {
                condition.is_constant() && yes.is_constant() && no.is_constant()
            }
        })
    }

    /// Its value. `&&` and `if` evaluate only the operands that they need.
    pub fn value(&self, memory: Memory) -> Result<i64, Fault> {
        match self.kind() {
            TermKind::Number(number) => Ok(*number),
            TermKind::Cell(..) => {
                let (variable, slot) = self.locate(memory)?;
                Ok(memory.read(variable, slot))
            }
            TermKind::If(condition, yes, no) => {
                if condition.operand_value(memory)? != 0 {
                    yes.operand_value(memory)
                } else {
                    no.operand_value(memory)
                }
            }
            TermKind::Binary(operator, left, right) => {
                let left = left.operand_value(memory)?;
                if *operator == Operator::And && left == 0 {
                    return Ok(0);
                }
                operator.apply(left, right.operand_value(memory)?)
            }
        }
    }

    /// Its value, with room on the stack if it is deep.
    #[inline]
    fn operand_value(&self, memory: Memory) -> Result<i64, Fault> {
        if self.depth() > SHALLOW {
            deep(|| self.value(memory))
        } else {
            self.value(memory)
        }
    }

    /// Its value, for a clock to be compared with or set to.
    pub(super) fn clock_constant(&self, memory: Memory) -> Result<i64, Fault> {
        let value = self.value(memory)?;
        if value.unsigned_abs() > CLOCK_CONSTANT as u64 {
            return Err(format!("{value} is past the limit on a clock's constants"));
        }
        Ok(value)
    }

    /// The variable of a cell, and the cell's slot.
    pub(super) fn locate(&self, memory: Memory) -> Result<(&Variable, usize), Fault> {
        let TermKind::Cell(variable, index) = self.kind() else {
            return Err("this is not a variable".into());
        };
        let index = index.operand_value(memory)?;
        match usize::try_from(index) {
            Ok(offset) if offset < variable.size => Ok((variable, variable.base + offset)),
            _ => Err(format!("the index {index} is outside `{}`", variable.name)),
        }
    }

    /// Bounds on its value, whatever the variables hold.
    pub fn range(&self) -> Interval {
        deep(|| match self.kind() {
            TermKind::Number(number) => Interval::new(*number, *number),
            TermKind::Cell(variable, _) => variable.range,
            TermKind::Binary(operator, left, right) => operator.range(left.range(), right.range()),
            TermKind::If(_, yes, no) => {
                let yes = yes.range();
                let no = no.range();
                Interval::around([yes.low, yes.high, no.low, no.high])
            }
        })
    }

    /// The clocks that this term may name, whatever the integers hold.
    pub fn possible_clocks(&self) -> Range<usize> {
        match self.kind() {
            TermKind::Cell(variable, index) if variable.is_clock() => {
                let indices = index.range();
                let size = variable.size as i64;
                let start = indices.low.clamp(0, size) as usize;
                let end = indices.high.saturating_add(1).clamp(0, size) as usize;
                variable.base + start..variable.base + end
            }
            _ => 0..0,
        }
    }
}
