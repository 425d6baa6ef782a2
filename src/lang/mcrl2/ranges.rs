//! Choosing how each sum finds its values.
//!
//! An input stays open, to be filled by its partner. A sum that tests its variables tries them one
//! by one if they are few, since evaluating with values is cheaper than solving.

use super::program::{Operand, PlaceId, PlaceKind, Program, Range, Sum};
use crate::base::{Result, Threshold};
use crate::data::rewrite::{Evaluator, Rewriter, Solved, Value};
use crate::data::typed::Slot;

/// An input with no more values than this is not worth keeping open.
const FEW_INPUTS: Threshold = Threshold::new(4, 0);
/// With more values than this, solving the guards costs less than trying them all.
const FEW_TRIALS: Threshold = Threshold::new(64, 2);
/// No more values than this are listed.
const MOST_LISTED: usize = 1024;

impl Program {
    pub fn choose_ranges(&mut self, rewriter: &Rewriter, evaluator: &mut Evaluator) {
        for index in 0..self.places.len() {
            let id = PlaceId(index as u32);
            let PlaceKind::Sum(sum) = &self.place(id).kind else {
                continue;
            };

            // A limit that is reached here is reported if a state ever gets that far.
            let fixed = fixed_values(sum, self.frame_size(id), rewriter, evaluator).unwrap_or(None);
            let range = self.range(sum, fixed);
            if let PlaceKind::Sum(sum) = &mut self.places[index].kind {
                sum.range = range;
            }
        }
    }

    fn range(&self, sum: &Sum, fixed: Option<Vec<Vec<Value>>>) -> Range {
        let depends_on_state = sum.guards.iter().any(|guard| !reads_only(guard, sum));
        let Some(trials) = fixed else {
            return if depends_on_state {
                Range::Solved
            } else {
                Range::Open
            };
        };

        if depends_on_state && trials.len() > FEW_TRIALS.get() {
            return Range::Solved;
        }
        if trials.len() > FEW_INPUTS.get() && !self.tests_with_state(sum) {
            return Range::Open;
        }
        Range::Listed(trials.concat())
    }

    /// Whether, before any action, the variables go into a call or meet others in a condition.
    fn tests_with_state(&self, sum: &Sum) -> bool {
        let mut waiting = vec![sum.body];
        while let Some(place) = waiting.pop() {
            match &self.place(place).kind {
                PlaceKind::Call(call) => {
                    if call
                        .arguments
                        .iter()
                        .any(|(_, argument)| reads_any(argument, sum))
                    {
                        return true;
                    }
                }
                PlaceKind::Condition(own)
                    if reads_any(&own.condition, sum) && !reads_only(&own.condition, sum) =>
                {
                    return true;
                }
                _ => waiting.extend(self.unguarded_successors(place)),
            }
        }
        false
    }
}

fn is_variable_of(slot: Slot, sum: &Sum) -> bool {
    sum.variables.iter().any(|variable| variable.slot == slot)
}

fn reads_any(operand: &Operand, sum: &Sum) -> bool {
    operand.reads.iter().any(|&slot| is_variable_of(slot, sum))
}

fn reads_only(operand: &Operand, sum: &Sum) -> bool {
    operand.reads.iter().all(|&slot| is_variable_of(slot, sum))
}

/// The values that the sorts, and the guards that read nothing else, leave to the variables.
fn fixed_values(
    sum: &Sum,
    frame_size: usize,
    rewriter: &Rewriter,
    evaluator: &mut Evaluator,
) -> Result<Option<Vec<Vec<Value>>>> {
    let mut frame = vec![Value::FALSE; frame_size];
    let mut open = Vec::new();
    for (id, variable) in (0..).zip(&sum.variables) {
        frame[variable.slot.index()] = rewriter.variable(id, &variable.name, &variable.sort);
        open.push(frame[variable.slot.index()]);
    }

    let mut condition = Value::TRUE;
    for guard in sum.guards.iter().filter(|guard| reads_only(guard, sum)) {
        let truth = evaluator.evaluate(&guard.code, &mut frame)?;
        condition = evaluator.and(condition, truth)?;
    }

    match evaluator.solve(&open, condition, MOST_LISTED)? {
        Solved::All(trials) => Ok(Some(trials)),
        _ => Ok(None),
    }
}
