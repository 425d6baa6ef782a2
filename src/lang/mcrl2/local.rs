//! The local states of a component, and how an action leads from one to the next.
//!
//! A local state is an interned tuple: its place, the state that it returns to, and the values of
//! the variables that are live at that place. Whatever follows a call that cannot return is
//! dropped, so such recursion needs no stack.

use std::sync::Arc;

use super::program::{Call, PlaceId, PlaceKind, Program};
use crate::base::Result;
use crate::data::rewrite::{Evaluator, Rewriter, Value};

/// The local state after the last action, and what the outermost call returns to.
pub(super) const ENDED: Value = Value::TRUE;
/// The local state of the first component after `Terminate`.
pub(super) const TERMINATED: Value = Value::FALSE;

/// A local state that is not one of those two, taken apart.
pub(super) struct Parts<'r> {
    pub place: PlaceId,
    pub caller: Value,
    /// One for each live variable of the place.
    pub values: &'r [Value],
}

impl Parts<'_> {
    pub fn of(state: Value, rewriter: &Rewriter) -> Parts<'_> {
        let items = rewriter.items(state);
        Parts {
            place: PlaceId(items[0].as_index()),
            caller: items[1],
            values: &items[2..],
        }
    }
}

/// A local state, laid out for evaluation.
pub(super) struct Activation {
    pub place: PlaceId,
    pub caller: Value,
    pub frame: Vec<Value>,
}

/// One thread's means to run the program.
pub(super) struct Machine {
    pub rewriter: Arc<Rewriter>,
    pub evaluator: Evaluator,
    /// Frames that are not in use, kept to spare allocations.
    spare: Vec<Vec<Value>>,
    items: Vec<Value>,
}

impl Machine {
    pub fn new(rewriter: Arc<Rewriter>, evaluator: Evaluator) -> Machine {
        Machine {
            rewriter,
            evaluator,
            spare: Vec::new(),
            items: Vec::new(),
        }
    }

    /// Its slots hold leftovers, which are written before they are read.
    fn frame(&mut self, size: usize) -> Vec<Value> {
        let mut frame = self.spare.pop().unwrap_or_default();
        frame.resize(size.max(frame.len()), Value::FALSE);
        frame
    }

    pub fn release(&mut self, activation: Activation) {
        self.spare.push(activation.frame);
    }

    pub fn activate(&mut self, state: Value, program: &Program) -> Activation {
        let place = Parts::of(state, &self.rewriter).place;
        let mut frame = self.frame(program.frame_size(place));

        let parts = Parts::of(state, &self.rewriter);
        for (slot, &value) in program.place(place).live.iter().zip(parts.values) {
            frame[slot.index()] = value;
        }
        Activation {
            place,
            caller: parts.caller,
            frame,
        }
    }

    /// The local state at `place`, in the frame of `activation`.
    pub fn store(&mut self, place: PlaceId, activation: &Activation, program: &Program) -> Value {
        if place == PlaceId::RETURN {
            return activation.caller;
        }
        let own = program.place(place);
        let caller = if own.may_return {
            activation.caller
        } else {
            ENDED
        };

        self.items.clear();
        self.items.extend([Value::index(place.0), caller]);
        self.items
            .extend(own.live.iter().map(|slot| activation.frame[slot.index()]));
        self.rewriter.tuple(&self.items)
    }

    /// The start of the callee's body.
    pub fn enter(
        &mut self,
        call: &Call,
        from: &mut Activation,
        program: &Program,
    ) -> Result<Activation> {
        let place = program.entry(call.callee);
        let mut frame = self.frame(program.specification.definition(call.callee).frame_size);
        for (parameter, argument) in &call.arguments {
            frame[parameter.index()] = self.evaluator.evaluate(&argument.code, &mut from.frame)?;
        }

        let mut caller = ENDED;
        if program.place(place).may_return {
            caller = self.store(call.next, from, program);
        }
        Ok(Activation {
            place,
            caller,
            frame,
        })
    }

    /// `state`, which has no open variable, after the calls and conditions that it opens with.
    ///
    /// The two have the same steps, but more states come to be equal. It stops at the start of a
    /// definition, which is the state that a user knows by name.
    pub fn settle(&mut self, state: Value, program: &Program) -> Result<Value> {
        if state == ENDED {
            return Ok(ENDED);
        }
        let activation = self.activate(state, program);
        self.settle_activation(activation, program)
    }

    pub fn settle_activation(&mut self, mut here: Activation, program: &Program) -> Result<Value> {
        let mut is_at_entry = false;
        loop {
            match &program.place(here.place).kind {
                PlaceKind::Call(call) => {
                    let callee = self.enter(call, &mut here, program)?;
                    self.release(std::mem::replace(&mut here, callee));
                    is_at_entry = true;
                }
                PlaceKind::Condition(condition) if !is_at_entry => {
                    here.place = match self
                        .evaluator
                        .evaluate(&condition.condition.code, &mut here.frame)?
                    {
                        Value::TRUE => condition.then,
                        Value::FALSE => condition.otherwise,
                        _ => break,
                    };
                }
                _ => break,
            }
        }

        let state = self.store(here.place, &here, program);
        self.release(here);
        Ok(state)
    }
}
