//! Calls of declared functions. The arguments lie on the stack from `frame` on, and become the
//! start of the callee's frame.

use super::matching::{Fit, Selection};
use super::memo::{Callee, Key};
use super::state::{Halt, Machine, Reason, Run};
use crate::base::limits;
use crate::data::builtin::Builtin;
use crate::data::rewrite::program::{Call, Definition, Native, Op, Rule};
use crate::data::rewrite::store::{DefinitionId, Head, Value};

/// Steps that a closed recursive call gets under an open condition, before it is deferred.
const TRIAL_STEPS: i64 = 1000;
/// Under more `if`s with a stuck condition than this, a recursive call is stuck too.
const STUCK_CONDITIONS: u32 = 2;

/// What the right side of a rule came to.
enum Outcome {
    Value(Value),
    /// A call, whose arguments have taken the frame's place.
    Call(DefinitionId),
}

impl<'a> Machine<'a> {
    #[inline]
    pub(super) fn run_call(&mut self, call: &Call, frame: usize) -> Run {
        let start = self.push_arguments(call, frame)?;
        self.call(call.definition, start)
    }

    pub(super) fn call_with(&mut self, id: DefinitionId, arguments: &[Value]) -> Run {
        let start = self.top();
        self.push_all(arguments);
        self.call(id, start)
    }

    /// Pops the arguments, and returns the result.
    pub(super) fn call(&mut self, id: DefinitionId, frame: usize) -> Run {
        let definition = self.program.definition(id);
        let result = if let Some(result) = self.natively(id, definition, frame)? {
            Ok(result)
        } else if !self.mode.is_ordinary() {
            self.call_with_care(id, frame)
        } else if definition.rules.is_remembered {
            let key = self.key(Callee::Definition(id), frame);
            self.remembering(key, |machine| machine.unfold(id, frame))
        } else {
            self.unfold(id, frame)
        };
        self.pop_to(frame);
        result
    }

    #[inline]
    fn key(&self, callee: Callee, frame: usize) -> Option<Key> {
        Key::new(callee, self.memory.stack[frame..].iter().copied())
    }

    /// The result of a call that needs no rules.
    #[inline]
    fn natively(
        &mut self,
        id: DefinitionId,
        definition: &Definition,
        frame: usize,
    ) -> Run<Option<Value>> {
        Ok(match definition.native {
            Native::Project(_) | Native::Recognise(_) => {
                self.inspect(definition, self.memory.stack[frame])
            }
            Native::Completed(builtin) => self.where_defined(builtin, frame)?,
            Native::Global => match self.default_value(&definition.result)? {
                Some(value) => Some(value),
                None => Some(self.make(Head::Call(id), &[])),
            },
            _ => None,
        })
    }

    /// The result of a partial built-in. Where it has none, the operands are left as far as it
    /// has taken them: `[1] . 1` has come to `[] . 0`.
    #[inline(never)]
    fn where_defined(&mut self, builtin: Builtin, frame: usize) -> Run<Option<Value>> {
        let result = match self.memory.stack[frame..] {
            [left, right] => self.binary(builtin, left, right)?,
            _ => self.unary(builtin, self.memory.stack[frame])?,
        };
        let (head, operands) = self.store.node(result);
        if head != Head::Builtin(builtin) {
            return Ok(Some(result));
        }
        self.memory.stack[frame..].copy_from_slice(operands);
        Ok(None)
    }

    /// A projection or a recogniser on a value whose constructor tells the result.
    #[inline]
    pub(super) fn inspect(&self, definition: &Definition, value: Value) -> Option<Value> {
        let (Head::Struct(constructor), items) = self.store.node(value) else {
            return None;
        };
        match &definition.native {
            Native::Project(fields) => {
                let &(_, position) = fields.iter().find(|field| field.0 == constructor)?;
                Some(items[position])
            }
            Native::Recognise(own) => Some(Value::truth(own.contains(&constructor))),
            _ => None,
        }
    }

    /// A call under an undecided condition, or in a trial.
    #[inline(never)]
    fn call_with_care(&mut self, id: DefinitionId, frame: usize) -> Run {
        let definition = self.program.definition(id);
        if !definition.may_recurse || definition.rules.all.is_empty() {
            return self.unfold(id, frame);
        }

        if self.mode.is_speculating() {
            let is_closed = !self.memory.stack[frame..].iter().any(|own| own.waits());
            if is_closed && !self.mode.is_trial {
                let key = self.key(Callee::Trial(id), frame);
                return self.remembering(key, |machine| Ok(machine.try_or_defer(id, frame)));
            }
            if definition.is_recursive {
                return Ok(self.pop_node(Head::Deferred(id), frame));
            }
        } else if definition.is_recursive && self.mode.stuck_conditions > STUCK_CONDITIONS {
            return Ok(self.unmatched(id, frame, Fit::Waits));
        }
        self.unfold(id, frame)
    }

    fn try_or_defer(&mut self, id: DefinitionId, frame: usize) -> Value {
        let result = self.trial(TRIAL_STEPS, |machine| {
            let copy = machine.top();
            machine.memory.stack.extend_from_within(frame..);
            machine.unfold(id, copy)
        });
        result.unwrap_or_else(|| self.pop_node(Head::Deferred(id), frame))
    }

    /// Applies the rules. The frame is the caller's to pop.
    #[inline]
    fn unfold(&mut self, id: DefinitionId, frame: usize) -> Run {
        if self.depth >= limits::CALL_DEPTH {
            return self.halt(Reason::Depth);
        }
        self.depth += 1;
        let result = self.deep(|machine| machine.rewrite(id, frame));
        self.depth -= 1;
        result
    }

    fn rewrite(&mut self, first: DefinitionId, frame: usize) -> Run {
        let mut id = first;
        let mut tail_calls = 0;
        loop {
            let definition = self.program.definition(id);
            self.open_frame(definition, frame);
            let rule = match self.select(definition, frame)? {
                Selection::Rule(rule) => rule,
                Selection::None => return Ok(self.unmatched(id, frame, Fit::No)),
                Selection::Waits => return Ok(self.unmatched(id, frame, Fit::Waits)),
            };

            let outcome = if tail_calls < limits::TAIL_CALLS {
                self.run_rule(definition, rule, frame)
            } else {
                self.halt(Reason::TailCalls)
            };
            match outcome {
                Ok(Outcome::Value(result)) => return Ok(result),
                Ok(Outcome::Call(next)) => id = next,
                Err(halt) => return Err(self.blame(definition, rule, halt)),
            }
            tail_calls += 1;
        }
    }

    #[inline]
    pub(super) fn open_frame(&mut self, definition: &Definition, frame: usize) {
        let end = frame + definition.rules.frame_size;
        if end > self.top() {
            self.memory.stack.resize(end, Value::NONE);
        }
    }

    #[cold]
    pub(super) fn blame(&mut self, definition: &Definition, rule: &Rule, halt: Halt) -> Halt {
        if definition.is_recursive && self.culprit.is_none() {
            self.culprit = Some(rule.equation);
        }
        halt
    }

    /// The value of a call to which no rule applies, or not yet.
    #[inline(never)]
    fn unmatched(&mut self, id: DefinitionId, frame: usize, fit: Fit) -> Value {
        let definition = self.program.definition(id);
        self.pop_to(frame + definition.parameters.len());

        // Under an open condition, what a rule waits for may be a deferred call.
        let head = match definition.native {
            _ if fit == Fit::Waits && self.mode.is_speculating() => Head::Deferred(id),
            Native::Construct(head) if fit == Fit::No => head,
            Native::Operator(builtin) => Head::Builtin(builtin),
            _ => Head::Call(id),
        };
        self.pop_node(head, frame)
    }

    #[inline]
    fn run_rule(&mut self, definition: &Definition, rule: &Rule, frame: usize) -> Run<Outcome> {
        self.spend(1)?;
        if !rule.rivals.is_empty()
            && let Some(result) = self.run_against_rivals(definition, rule, frame)?
        {
            return Ok(Outcome::Value(result));
        }
        if definition.is_recursive && self.mode.open_conditions + self.mode.stuck_conditions == 0 {
            return self.run_tail(&rule.right, frame);
        }
        self.evaluate(&rule.right, frame).map(Outcome::Value)
    }

    /// Evaluates `op`, but leaves to the caller a recursive call that is all that remains.
    fn run_tail(&mut self, mut op: &Op, frame: usize) -> Run<Outcome> {
        loop {
            op = match op {
                Op::If(parts) => match self.evaluate(&parts[0], frame)? {
                    Value::TRUE => &parts[1],
                    Value::FALSE => &parts[2],
                    condition => return self.run_branches(condition, parts, frame),
                },
                Op::Where(bindings, body) => {
                    self.fill_slots(bindings, frame)?;
                    body
                }
                Op::Call(call) if loops(self.program.definition(call.definition)) => {
                    let start = self.push_arguments(call, frame)?;
                    self.memory.stack.drain(frame..start);
                    return Ok(Outcome::Call(call.definition));
                }
                _ => return self.evaluate(op, frame).map(Outcome::Value),
            };
        }
    }

    #[inline(never)]
    fn run_branches(&mut self, condition: Value, parts: &[Op; 3], frame: usize) -> Run<Outcome> {
        let result = self.choose(condition, |machine, branch| {
            machine.evaluate(&parts[branch], frame)
        });
        result.map(Outcome::Value)
    }

    /// Returns where they start.
    #[inline]
    fn push_arguments(&mut self, call: &Call, frame: usize) -> Run<usize> {
        if call.lazy == 0 {
            return self.push_values(&call.arguments, frame);
        }
        self.push_needed_arguments(call, frame)
    }

    /// Pushes [`Value::NONE`] for a lazy argument that the rule which applies does without.
    #[inline(never)]
    fn push_needed_arguments(&mut self, call: &Call, frame: usize) -> Run<usize> {
        let start = self.top();
        for (position, op) in call.arguments.iter().enumerate() {
            let value = if has_bit(call.lazy, position) {
                Value::NONE
            } else {
                self.evaluate(op, frame)?
            };
            self.push(value);
        }

        let definition = self.program.definition(call.definition);
        let mut missing = call.lazy;
        for rule in &definition.rules.all {
            self.fill_arguments(call, missing & rule.inspects, start, frame)?;
            missing &= !rule.inspects;

            self.open_frame(definition, start);
            let fit = self.fit(definition, rule, start)?;
            self.pop_to(start + call.arguments.len());
            if fit == Fit::Yes {
                self.fill_arguments(call, missing & rule.needs, start, frame)?;
                return Ok(start);
            }
            if fit == Fit::Waits {
                self.speculating(|machine| machine.fill_arguments(call, missing, start, frame))?;
                return Ok(start);
            }
        }
        self.fill_arguments(call, missing, start, frame)?;
        Ok(start)
    }

    /// Evaluates the arguments that have a bit in `wanted` into their places from `start` on.
    fn fill_arguments(&mut self, call: &Call, wanted: u64, start: usize, frame: usize) -> Run<()> {
        for (position, op) in call.arguments.iter().enumerate() {
            if has_bit(wanted, position) {
                self.memory.stack[start + position] = self.evaluate(op, frame)?;
            }
        }
        Ok(())
    }
}

/// Whether a tail call of `callee` takes the caller's frame.
fn loops(callee: &Definition) -> bool {
    callee.is_recursive && matches!(callee.native, Native::Nothing)
}

fn has_bit(bits: u64, position: usize) -> bool {
    position < 64 && bits >> position & 1 == 1
}
