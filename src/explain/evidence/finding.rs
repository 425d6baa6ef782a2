//! Finds the main line of a verdict, and solves as much more of the game as that takes.

use super::line::Line;
use super::tracer::Tracer;
use crate::base::limits::Budget;
use crate::base::{ErrorKind, Result};
use crate::engine::explicit::{Checked, Position};

/// Without a strategy, the search for a line that ends may visit so many positions.
const GLANCE: usize = 30_000;
/// The search for a shorter line may visit so many that the verdict did not need.
const SECOND_LOOK: usize = 2_000_000;

/// The main line, if searches of at most `most` positions find it. Unless that is complete, the
/// solution has a strategy afterwards.
pub(crate) fn find_line(
    checked: &mut Checked,
    most: usize,
    budget: &Budget,
) -> Result<Option<Line>> {
    let Some(&start) = checked.starts().first() else {
        return Ok(None);
    };

    // A search records its moves whether or not they were wanted.
    checked.wanted.strategy |= checked.solution.is_partial();

    let mut line = None;
    if !checked.wanted.strategy {
        line = Tracer::new(checked, GLANCE).path(start);
        line = line.filter(|line| line.complete && checked.starts().len() == 1);
    }
    if line.is_none() {
        if !checked.wanted.strategy && !solves_too(checked, &[], budget)? {
            return Ok(None);
        }
        line = Tracer::new(checked, most).trace(start);
    }

    match line {
        Some(line) if line.cycle.is_empty() && checked.solution.is_partial() => {
            shortened(line, checked, most, budget)
        }
        line => Ok(line),
    }
}

/// A solver that searches stops at the first win that it finds. So the positions that a shorter
/// line could pass are solved too.
fn shortened(
    mut line: Line,
    checked: &mut Checked,
    most: usize,
    budget: &Budget,
) -> Result<Option<Line>> {
    let steps = line.steps().stem.len();
    match Tracer::new(checked, SECOND_LOOK).unsolved_before(line.start, steps) {
        Some(unsolved) if unsolved.is_empty() => {}
        Some(unsolved) if solves_too(checked, &unsolved, budget)? => {
            return Ok(Tracer::new(checked, most).path(line.start));
        }
        _ => line.may_be_long = true,
    }
    Ok(Some(line))
}

/// False if a limit was reached, which leaves the solution as it was.
fn solves_too(checked: &mut Checked, positions: &[Position], budget: &Budget) -> Result<bool> {
    match checked.solve_with_strategy(positions, budget) {
        Ok(()) => Ok(true),
        Err(limit) if limit.kind() == ErrorKind::Limit => budget.poll().map(|()| false),
        Err(error) => Err(error),
    }
}
