//! The state of one evaluation, and its limits.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::memo::{Key, Memo};
use crate::base::limits::{self, Budget};
use crate::base::{Error, deep, grouped};
use crate::data::rewrite::order::Order;
use crate::data::rewrite::program::{Code, Program};
use crate::data::rewrite::store::{FRESH_VARIABLES, Head, Store, Value};
use crate::data::typed::Sort;

/// Steps between two looks at the limits and the budget.
const STEPS_PER_LOOK: i64 = 4096;
/// Bytes of stack that suffice between two checks. It is less than [`deep`] reserves.
const STACK_RESERVE: usize = 192 << 10;

/// The evaluation has failed, and the machine knows why. A `Run<Value>` fits in a register.
pub(in crate::data::rewrite) struct Halt;

pub(in crate::data::rewrite) type Run<T = Value> = Result<T, Halt>;

#[derive(Clone, Copy)]
pub(super) enum Reason {
    Depth,
    TailCalls,
    Steps,
    Bytes,
    NumberBits,
    StoreFull,
    Cancelled,
}

/// What an evaluator keeps from one evaluation to the next.
#[derive(Default)]
pub(in crate::data::rewrite) struct Memory {
    /// Frames, and operands on their way to an operation.
    pub(super) stack: Vec<Value>,
    pub(super) memo: Memo,
    /// How many values each sort has.
    pub(super) sizes: FxHashMap<Sort, Option<u64>>,
    pub(super) values: FxHashMap<Sort, Arc<[Value]>>,
}

/// Why recursion may be cut short.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Mode {
    /// How many open conditions the evaluation is under.
    pub open_conditions: u32,
    /// How many `if`s with a stuck condition it is under.
    pub stuck_conditions: u32,
    /// It has only the steps that are left in `fuel`.
    pub is_trial: bool,
    /// It is running a rule only to compare its result with another's.
    pub is_comparing: bool,
}

impl Mode {
    #[inline]
    pub fn is_ordinary(self) -> bool {
        self == Mode::default()
    }

    #[inline]
    pub fn is_speculating(self) -> bool {
        self.open_conditions > 0
    }
}

pub(in crate::data::rewrite) struct Machine<'a> {
    pub(super) program: &'a Program,
    pub(super) store: &'a Store,
    pub(super) memory: &'a mut Memory,
    budget: &'a Budget,
    pub(super) mode: Mode,
    /// The id of the next fresh variable. No variable in use has this one or a later one.
    pub(super) fresh: u32,
    /// Calls under way.
    pub(super) depth: u32,
    segments: u32,
    /// Steps until the next look at the limits, or until a trial fails.
    fuel: i64,
    steps: u64,
    /// The size of the new values.
    pub(super) bytes: usize,
    reason: Reason,
    /// The innermost equation of a recursive function that the failure came through.
    pub(super) culprit: Option<usize>,
}

impl<'a> Machine<'a> {
    #[inline]
    pub fn new(
        program: &'a Program,
        store: &'a Store,
        budget: &'a Budget,
        memory: &'a mut Memory,
    ) -> Self {
        memory.stack.clear();
        Machine {
            program,
            store,
            memory,
            budget,
            mode: Mode::default(),
            fresh: FRESH_VARIABLES,
            depth: 0,
            segments: 0,
            fuel: STEPS_PER_LOOK,
            steps: 0,
            bytes: 0,
            reason: Reason::Steps,
            culprit: None,
        }
    }

    pub(super) fn order(&self) -> Order<'a> {
        Order {
            program: self.program,
            store: self.store,
        }
    }

    #[inline]
    pub(super) fn make(&mut self, head: Head, items: &[Value]) -> Value {
        self.store.make_counting(head, items, &mut self.bytes)
    }

    /// The height of the stack. What is pushed from now on starts there.
    #[inline]
    pub(super) fn top(&self) -> usize {
        self.memory.stack.len()
    }

    #[inline]
    pub(super) fn push(&mut self, value: Value) {
        self.memory.stack.push(value);
    }

    #[inline]
    pub(super) fn push_all(&mut self, values: &[Value]) {
        self.memory.stack.extend_from_slice(values);
    }

    #[inline]
    pub(super) fn pop_to(&mut self, start: usize) {
        self.memory.stack.truncate(start);
    }

    /// Pops the values from `start` on, and makes them the items of a node.
    #[inline]
    pub(super) fn pop_node(&mut self, head: Head, start: usize) -> Value {
        let items = &self.memory.stack[start..];
        let node = self.store.make_counting(head, items, &mut self.bytes);
        self.pop_to(start);
        node
    }

    /// The result that is remembered under `key`, or else that of `work`.
    #[inline]
    pub(super) fn remembering(
        &mut self,
        key: Option<Key>,
        work: impl FnOnce(&mut Self) -> Run,
    ) -> Run {
        let Some(key) = key else {
            return work(self);
        };
        if let Some(result) = self.memory.memo.get(&key) {
            return Ok(result);
        }

        let result = work(self)?;
        self.memory.memo.insert(key, result);
        Ok(result)
    }

    /// Runs one level of a recursion, on a new segment of stack if need be.
    #[inline]
    pub(super) fn deep<T>(&mut self, level: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        if stacker::remaining_stack().is_some_and(|left| left >= STACK_RESERVE) {
            return level(self);
        }
        self.on_new_segment(level)
    }

    #[cold]
    #[inline(never)]
    fn on_new_segment<T>(&mut self, level: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        if self.segments >= limits::STACK_SEGMENTS {
            return self.halt(Reason::Depth);
        }
        self.segments += 1;
        let result = deep(|| level(self));
        self.segments -= 1;
        result
    }

    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Run<()> {
        self.fuel -= steps as i64;
        if self.fuel < 0 {
            return self.look_at_limits();
        }
        Ok(())
    }

    #[cold]
    fn look_at_limits(&mut self) -> Run<()> {
        if self.mode.is_trial {
            return Err(Halt);
        }
        self.steps += (STEPS_PER_LOOK - self.fuel) as u64;
        self.fuel = STEPS_PER_LOOK;

        if self.budget.poll().is_err() {
            return self.halt(Reason::Cancelled);
        }
        if self.steps > limits::EVALUATION_STEPS {
            return self.halt(Reason::Steps);
        }
        if self.bytes > limits::EVALUATION_BYTES {
            return self.halt(Reason::Bytes);
        }
        self.check_store()
    }

    #[inline]
    pub fn check_store(&mut self) -> Run<()> {
        if self.store.is_full() {
            return self.halt(Reason::StoreFull);
        }
        Ok(())
    }

    /// The result of `work`, if it ends within `steps` and the limits.
    pub(super) fn trial<T>(
        &mut self,
        steps: i64,
        work: impl FnOnce(&mut Self) -> Run<T>,
    ) -> Option<T> {
        let mode = Mode {
            is_trial: true,
            is_comparing: self.mode.is_comparing,
            ..Mode::default()
        };
        let top = self.top();
        let fresh = self.fresh;
        let result = self.apart(mode, steps, work);

        self.pop_to(top);
        self.fresh = fresh;
        self.culprit = None;
        result.ok()
    }

    /// Does `work` as if no trial or condition were around it.
    pub(super) fn ordinarily<T>(&mut self, work: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        self.apart(Mode::default(), STEPS_PER_LOOK, work)
    }

    fn apart<T>(
        &mut self,
        mode: Mode,
        fuel: i64,
        work: impl FnOnce(&mut Self) -> Run<T>,
    ) -> Run<T> {
        let outer_mode = std::mem::replace(&mut self.mode, mode);
        let outer_fuel = std::mem::replace(&mut self.fuel, fuel);
        let result = work(self);

        // Its steps count towards the limit, but not against a trial around it.
        self.steps += (fuel - self.fuel).max(0) as u64;
        self.mode = outer_mode;
        self.fuel = outer_fuel;
        result
    }

    #[cold]
    pub(super) fn halt<T>(&mut self, reason: Reason) -> Run<T> {
        self.reason = reason;
        Err(Halt)
    }

    /// Why it halted: at the equation that is to blame, or else at `code`.
    #[cold]
    pub fn error(&mut self, code: Option<&Code>) -> Error {
        self.memory.stack = Vec::new();
        if let Err(cancelled) = self.budget.poll() {
            return cancelled;
        }

        let error = Error::limit(self.reason.message());
        if let Some(culprit) = self.culprit {
            let equation = &self.program.theory.equations[culprit];
            let help = "its recursion may have no end: check that each call comes nearer to a \
                        case that makes no further call";
            return error.at(equation.source.place(equation.span)).help(help);
        }
        match code {
            Some(code) => error.at(code.source.place(code.span)),
            None => error,
        }
    }
}

impl Reason {
    fn message(self) -> String {
        let (limit, what) = match self {
            Reason::Cancelled => return "the work was cancelled".into(),
            Reason::Depth => return "evaluation stopped at the limit of nested calls".into(),
            Reason::TailCalls => (limits::TAIL_CALLS, "calls in a row"),
            Reason::Steps => (limits::EVALUATION_STEPS as usize, "steps"),
            Reason::Bytes => (limits::EVALUATION_BYTES >> 20, "MB of new values"),
            Reason::NumberBits => (limits::NUMBER_BITS as usize, "bits in a number"),
            Reason::StoreFull => (limits::STORED_VALUES, "different values"),
        };
        format!(
            "evaluation stopped at the limit of {} {what}",
            grouped(limit)
        )
    }
}
