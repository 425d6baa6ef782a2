//! The statements of an edge, which change the integers and reset clocks.

use super::clocks::Reset;
use super::term::{Fault, Interval, Memory, Term, Variable, VariableKind};
use crate::base::deep;
use crate::base::limits::LOOP_TURNS;
use crate::base::syntax::{Nested, Node, deepest};

/// A statement whose names are resolved. It reads no clock.
pub(crate) type Statement = Node<StatementKind>;

/// The outermost construct of a [`Statement`].
#[derive(Debug)]
pub(crate) enum StatementKind {
    /// Gives a cell the value.
    Assign(Term, Term),
    /// Gives every element of a local the value.
    Declare(Variable, Term),
    If(Term, Vec<Statement>, Vec<Statement>),
    While(Term, Vec<Statement>),
}

impl Nested for StatementKind {
    fn below(&self) -> u32 {
        match self {
            StatementKind::Assign(..) | StatementKind::Declare(..) => 0,
            StatementKind::If(_, yes, no) => deepest(yes.iter().chain(no)),
            StatementKind::While(_, body) => deepest(body),
        }
    }
}

/// Runs the statements of one edge, and adds the resets that they make to `resets`.
pub(crate) fn execute(
    statements: &[Statement],
    integers: &mut [i32],
    resets: &mut Vec<Reset>,
) -> Result<(), Fault> {
    let mut execution = Execution {
        integers,
        locals: Vec::new(),
        resets,
        turns: 0,
    };
    execution.run(statements)
}

/// The statements of one edge, under way.
struct Execution<'a> {
    integers: &'a mut [i32],
    locals: Vec<i32>,
    resets: &'a mut Vec<Reset>,
    /// The turns of all loops so far.
    turns: usize,
}

impl Execution<'_> {
    fn run(&mut self, statements: &[Statement]) -> Result<(), Fault> {
        for statement in statements {
            match statement.kind() {
                StatementKind::Assign(cell, term) => self.assign(cell, term)?,
                StatementKind::Declare(local, term) => self.declare(local, term)?,
                StatementKind::If(condition, yes, no) => {
                    let branch = if self.holds(condition)? { yes } else { no };
                    deep(|| self.run(branch))?;
                }
                StatementKind::While(condition, body) => self.repeat(condition, body)?,
            }
        }
        Ok(())
    }

    fn memory(&self) -> Memory<'_> {
        Memory {
            integers: self.integers,
            locals: &self.locals,
        }
    }

    fn holds(&self, condition: &Term) -> Result<bool, Fault> {
        Ok(condition.value(self.memory())? != 0)
    }

    fn assign(&mut self, cell: &Term, term: &Term) -> Result<(), Fault> {
        let (variable, slot) = cell.locate(self.memory())?;
        if variable.is_clock() {
            let value = term.clock_constant(self.memory())?;
            check_range(variable, value)?;
            self.resets.push(Reset { clock: slot, value });
            return Ok(());
        }

        let value = check_range(variable, term.value(self.memory())?)?;
        if variable.kind == VariableKind::Local {
            self.local_cells(slot, 1).fill(value);
        } else {
            self.integers[slot] = value;
        }
        Ok(())
    }

    fn declare(&mut self, local: &Variable, term: &Term) -> Result<(), Fault> {
        let value = check_range(local, term.value(self.memory())?)?;
        self.local_cells(local.base, local.size).fill(value);
        Ok(())
    }

    /// The `count` local cells from `start` on. They are made when first written.
    fn local_cells(&mut self, start: usize, count: usize) -> &mut [i32] {
        let end = start + count;
        if self.locals.len() < end {
            self.locals.resize(end, 0);
        }
        &mut self.locals[start..end]
    }

    fn repeat(&mut self, condition: &Term, body: &[Statement]) -> Result<(), Fault> {
        while self.holds(condition)? {
            self.turns += 1;
            if self.turns > LOOP_TURNS {
                return Err(format!(
                    "its loops are past the limit of {LOOP_TURNS} turns"
                ));
            }
            deep(|| self.run(body))?;
        }
        Ok(())
    }
}

/// The value, if `variable` may be given it. Every range fits in 32 bits.
fn check_range(variable: &Variable, value: i64) -> Result<i32, Fault> {
    if variable.range.contains(value) {
        return Ok(value as i32);
    }
    let name = &variable.name;
    let Interval { low, high } = variable.range;
    Err(format!(
        "it gives `{name}` the value {value}, outside its range {low}..{high}"
    ))
}
