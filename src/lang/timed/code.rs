//! The guards and statements of a timed automaton, and what they do for given integer values.

use super::clocks::{Bound, Constraint, Reset};
use crate::base::deep;
use crate::base::limits::{CLOCK_CONSTANT, LOOP_TURNS};
use crate::base::syntax::{Nested, Node, deepest};

pub(crate) type Term = Node<Form>;

#[derive(Debug)]
pub(crate) enum Form {
    Number(i64),
    /// An element of a variable; a scalar has the index 0.
    Cell(Variable, Term),
    Binary(&'static str, Term, Term),
    If(Term, Term, Term),
}

impl Nested for Form {
    fn below(&self) -> u32 {
        match self {
            Form::Number(_) => 0,
            Form::Cell(_, index) => index.depth(),
            Form::Binary(_, left, right) => deepest([left, right]),
            Form::If(condition, yes, no) => deepest([condition, yes, no]),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub name: String,
    pub is_clock: bool,
    /// The place of its first element among the clocks, or among the integers and then the locals.
    pub base: usize,
    pub size: usize,
    pub range: [i64; 2],
}

/// `plus - minus` is below the term. A missing clock is zero.
#[derive(Debug)]
pub(crate) enum Atom {
    Integer(Term),
    Clocks {
        plus: Option<Term>,
        minus: Option<Term>,
        bound: Term,
        strict: bool,
    },
}

impl Atom {
    /// Whether it reads no variable.
    pub fn is_constant(&self) -> bool {
        matches!(self, Atom::Integer(term) if term.is_constant())
    }
}

pub(crate) type Statement = Node<Command>;

#[derive(Debug)]
pub(crate) enum Command {
    Assign(Term, Term),
    /// Gives every element the value.
    Declare(Variable, Term),
    If(Term, Vec<Statement>, Vec<Statement>),
    While(Term, Vec<Statement>),
}

impl Nested for Command {
    fn below(&self) -> u32 {
        match self {
            Command::If(_, yes, no) => deepest(yes.iter().chain(no)),
            Command::While(_, body) => deepest(body),
            _ => 0,
        }
    }
}

/// What went wrong, in words.
pub(crate) type Fault = String;

impl Term {
    pub fn has_clock(&self) -> bool {
        deep(|| match self.kind() {
            Form::Number(_) => false,
            Form::Cell(variable, index) => variable.is_clock || index.has_clock(),
            Form::Binary(_, left, right) => left.has_clock() || right.has_clock(),
            Form::If(condition, yes, no) => [condition, yes, no].into_iter().any(Term::has_clock),
        })
    }

    /// Whether it reads no variable.
    pub fn is_constant(&self) -> bool {
        deep(|| match self.kind() {
            Form::Number(_) => true,
            Form::Cell(..) => false,
            Form::Binary(_, left, right) => left.is_constant() && right.is_constant(),
            Form::If(condition, yes, no) => [condition, yes, no].into_iter().all(Term::is_constant),
        })
    }

    /// The variable of a cell, and the cell's place.
    fn locate(&self, integers: &[i32]) -> Result<(&Variable, usize), Fault> {
        let Form::Cell(variable, index) = self.kind() else {
            return Err("this is not a variable".into());
        };
        let index = index.value(integers)?;
        let place = usize::try_from(index)
            .ok()
            .filter(|&index| index < variable.size);
        Ok((
            variable,
            variable.base
                + place
                    .ok_or_else(|| format!("the index {index} is outside `{}`", variable.name))?,
        ))
    }

    pub fn value(&self, integers: &[i32]) -> Result<i64, Fault> {
        let of = |part: &Term| {
            if part.depth() > 32 {
                deep(|| part.value(integers))
            } else {
                part.value(integers)
            }
        };
        match self.kind() {
            Form::Number(number) => Ok(*number),
            Form::Cell(..) => Ok(integers
                .get(self.locate(integers)?.1)
                .map_or(0, |&value| value.into())),
            Form::If(condition, yes, no) => of(if of(condition)? != 0 { yes } else { no }),
            Form::Binary("&&", left, right) => Ok((of(left)? != 0 && of(right)? != 0).into()),
            Form::Binary(operator, left, right) => {
                let (a, b) = (of(left)?, of(right)?);
                let result = match *operator {
                    "/" | "%" if b == 0 => return Err("it divides by zero".into()),
                    "+" => a.checked_add(b),
                    "-" => a.checked_sub(b),
                    "*" => a.checked_mul(b),
                    "/" => a.checked_div(b),
                    "%" => a.checked_rem(b),
                    "==" => Some((a == b).into()),
                    "!=" => Some((a != b).into()),
                    "<" => Some((a < b).into()),
                    _ => Some((a <= b).into()),
                };
                result.ok_or_else(|| "a number overflows".into())
            }
        }
    }

    /// Bounds on its value, whatever the variables hold.
    pub fn range(&self) -> [i64; 2] {
        let span = |values: &[i64]| {
            [i64::min, i64::max].map(|pick| values.iter().copied().reduce(pick).unwrap_or(0))
        };
        deep(|| match self.kind() {
            Form::Number(number) => [*number; 2],
            Form::Cell(variable, _) => variable.range,
            Form::If(_, yes, no) => span(&[yes.range(), no.range()].concat()),
            Form::Binary(operator, left, right) => match (*operator, left.range(), right.range()) {
                ("+", [a, b], [c, d]) => [a.saturating_add(c), b.saturating_add(d)],
                ("-", [a, b], [c, d]) => [a.saturating_sub(d), b.saturating_sub(c)],
                ("*", [a, b], [c, d]) => {
                    span(&[(a, c), (a, d), (b, c), (b, d)].map(|(x, y)| x.saturating_mul(y)))
                }
                ("/", [a, b], [c, d]) if c > 0 => span(&[a / c, a / d, b / c, b / d]),
                ("/" | "%", [a, b], _) => span(&[a, b, a.saturating_neg(), b.saturating_neg()]),
                _ => [0, 1],
            },
        })
    }

    /// The clocks that a cell may be.
    pub fn clocks(&self) -> std::ops::Range<usize> {
        let Form::Cell(variable, index) = self.kind() else {
            return 0..0;
        };
        let [low, high] = index.range();
        let place = |index: i64| variable.base + index.clamp(0, variable.size as i64) as usize;
        place(low)..place(high.saturating_add(1))
    }
}

fn constant(term: &Term, integers: &[i32]) -> Result<i64, Fault> {
    let value = term.value(integers)?;
    if value.unsigned_abs() <= CLOCK_CONSTANT as u64 {
        Ok(value)
    } else {
        Err(format!("{value} is past the limit on a clock's constants"))
    }
}

/// Adds the constraints on clocks to `constraints`, and tells whether the rest is true.
pub(crate) fn test(
    atoms: &[Atom],
    integers: &[i32],
    constraints: &mut Vec<Constraint>,
) -> Result<bool, Fault> {
    for atom in atoms {
        match atom {
            Atom::Integer(term) if term.value(integers)? == 0 => return Ok(false),
            Atom::Integer(_) => {}
            Atom::Clocks {
                plus,
                minus,
                bound,
                strict,
            } => {
                let clock = |cell: &Option<Term>| {
                    cell.as_ref()
                        .map_or(Ok(0), |cell| cell.locate(integers).map(|found| found.1))
                };
                constraints.push(Constraint {
                    plus: clock(plus)?,
                    minus: clock(minus)?,
                    bound: Bound::new(constant(bound, integers)?, *strict),
                });
            }
        }
    }
    Ok(true)
}

/// Locals lengthen `integers`.
pub(crate) fn run(
    statements: &[Statement],
    integers: &mut Vec<i32>,
    resets: &mut Vec<Reset>,
    turns: &mut usize,
) -> Result<(), Fault> {
    let fitting = |variable: &Variable, value: i64| match variable.range {
        [low, high] if (low..=high).contains(&value) => Ok(value as i32),
        [low, high] => Err(format!(
            "it gives `{}` the value {value}, outside its range {low}..{high}",
            variable.name
        )),
    };
    for statement in statements {
        match statement.kind() {
            Command::Assign(cell, term) => match cell.locate(integers)? {
                (variable, clock) if variable.is_clock => {
                    resets.push((clock, fitting(variable, constant(term, integers)?)?.into()))
                }
                (variable, place) => {
                    integers.resize(integers.len().max(place + 1), 0);
                    integers[place] = fitting(variable, term.value(integers)?)?;
                }
            },
            Command::Declare(variable, term) => {
                let value = fitting(variable, term.value(integers)?)?;
                integers.resize(integers.len().max(variable.base + variable.size), 0);
                integers[variable.base..][..variable.size].fill(value);
            }
            Command::If(condition, yes, no) => {
                let branch = if condition.value(integers)? != 0 {
                    yes
                } else {
                    no
                };
                deep(|| run(branch, integers, resets, turns))?;
            }
            Command::While(condition, body) => {
                while condition.value(integers)? != 0 {
                    *turns += 1;
                    if *turns > LOOP_TURNS {
                        return Err(format!(
                            "its loops are past the limit of {LOOP_TURNS} turns"
                        ));
                    }
                    deep(|| run(body, integers, resets, turns))?;
                }
            }
        }
    }
    Ok(())
}
