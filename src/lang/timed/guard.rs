//! Guards and invariants: conjunctions of conditions on the integers and bounds on the clocks.

use super::clocks::{Bound, Constraint};
use super::term::{Fault, Memory, Term};

/// One conjunct of a guard or an invariant.
#[derive(Debug)]
pub(crate) enum Atom {
    /// A condition without clocks.
    Integer(Term),
    Clocks(ClockAtom),
}

/// `plus - minus < bound`, or `≤` if it is not strict. A missing clock is zero.
#[derive(Debug)]
pub(crate) struct ClockAtom {
    pub plus: Option<Term>,
    pub minus: Option<Term>,
    pub bound: Term,
    pub strict: bool,
}

impl Atom {
    /// Whether it reads no variable.
    pub fn is_constant(&self) -> bool {
        matches!(self, Atom::Integer(term) if term.is_constant())
    }
}

impl ClockAtom {
    /// What it asks of the clocks when the integers have these values.
    fn constraint(&self, memory: Memory) -> Result<Constraint, Fault> {
        let plus = clock_number(self.plus.as_ref(), memory)?;
        let minus = clock_number(self.minus.as_ref(), memory)?;
        let bound = Bound::new(self.bound.clock_constant(memory)?, self.strict);
        Ok(Constraint::new(plus, minus, bound))
    }
}

/// The clock that `cell` names, or clock 0.
fn clock_number(cell: Option<&Term>, memory: Memory) -> Result<usize, Fault> {
    let Some(cell) = cell else {
        return Ok(0);
    };
    let (_, clock) = cell.locate(memory)?;
    Ok(clock)
}

/// Whether the integers satisfy the guard. What it asks of the clocks is added to `constraints`.
pub(crate) fn evaluate(
    guard: &[Atom],
    integers: &[i32],
    constraints: &mut Vec<Constraint>,
) -> Result<bool, Fault> {
    let memory = Memory {
        integers,
        locals: &[],
    };
    for atom in guard {
        match atom {
            Atom::Integer(condition) => {
                if condition.value(memory)? == 0 {
                    return Ok(false);
                }
            }
            Atom::Clocks(atom) => constraints.push(atom.constraint(memory)?),
        }
    }
    Ok(true)
}
