//! Running compiled terms. `frame` is always where the current frame starts on the stack.

use super::state::{Machine, Run};
use crate::data::builtin::Builtin;
use crate::data::rewrite::program::{Code, Folded, Op};
use crate::data::rewrite::store::{DeclarationId, DefinitionId, Head, Value};

impl Machine<'_> {
    pub fn evaluate_code(&mut self, code: &Code, outer: &[Value]) -> Run {
        let frame = self.top();
        let inputs = code.inputs.iter().map(|slot| outer[slot.index()]);
        self.memory.stack.extend(inputs);
        self.memory
            .stack
            .resize(frame + code.frame_size, Value::NONE);
        self.deep(|machine| machine.evaluate(&code.op, frame))
    }

    /// Leaves the stack as high as it was, unless it fails.
    #[inline(always)]
    pub(super) fn evaluate(&mut self, op: &Op, frame: usize) -> Run {
        match op {
            Op::Value(value) => Ok(*value),
            Op::Slot(slot) => Ok(self.memory.stack[frame + *slot as usize]),
            _ => self.operate(op, frame),
        }
    }

    /// Each case is a function of its own, since this one's frame is paid at every level.
    fn operate(&mut self, op: &Op, frame: usize) -> Run {
        match op {
            Op::Value(value) => Ok(*value),
            Op::Slot(slot) => Ok(self.memory.stack[frame + *slot as usize]),
            Op::Folded(folded) => self.run_folded(folded, frame),
            Op::Not(operand) => self.run_not(operand, frame),
            Op::Connective(builtin, operands) => self.run_connective(*builtin, operands, frame),
            Op::If(parts) => self.run_if(parts, frame),
            Op::Equal(operands) => self.run_equal(operands, frame),
            Op::Unary(builtin, operand) => self.run_unary(*builtin, operand, frame),
            Op::Binary(builtin, operands) => self.run_binary(*builtin, operands, frame),
            Op::Complement(variable, set) => self.run_complement(*variable, set, frame),
            Op::Construct(head, items) => self.run_node(*head, items, frame),
            Op::Inspect(id, operand) => self.run_inspect(*id, operand, frame),
            Op::Call(call) => self.run_call(call, frame),
            Op::Apply(parts) => self.run_on_stack(parts, frame, Self::pop_application),
            Op::Update(parts) => self.run_update(parts, frame),
            Op::List(elements) => self.run_on_stack(elements, frame, Self::pop_proper_list),
            Op::Set(elements) => self.run_on_stack(elements, frame, Self::pop_set),
            Op::Bag(entries) => self.run_on_stack(entries.as_flattened(), frame, Self::pop_bag),
            Op::Where(bindings, body) => self.run_where(bindings, body, frame),
            Op::Lambda(lambda) => self.run_lambda(lambda, frame),
            Op::Comprehension(head, function) => self.run_comprehension(*head, function, frame),
            Op::Quantifier(quantifier) => self.run_quantifier(quantifier, 0, frame),
            Op::Deep(inner) => self.run_deep(inner, frame),
        }
    }

    /// Pushes the values of `ops`. Returns where they start.
    #[inline]
    pub(super) fn push_values(&mut self, ops: &[Op], frame: usize) -> Run<usize> {
        let start = self.top();
        for op in ops {
            let value = self.evaluate(op, frame)?;
            self.push(value);
        }
        Ok(start)
    }

    #[inline]
    pub(super) fn fill_slots(&mut self, bindings: &[(u32, Op)], frame: usize) -> Run<()> {
        for (slot, op) in bindings {
            self.memory.stack[frame + *slot as usize] = self.evaluate(op, frame)?;
        }
        Ok(())
    }

    #[inline]
    fn run_folded(&mut self, folded: &Folded, frame: usize) -> Run {
        if folded.may_recurse && !self.mode.is_ordinary() {
            return self.evaluate(&folded.op, frame);
        }
        match folded.get() {
            Some(value) => Ok(value),
            None => self.fold(folded, frame),
        }
    }

    #[cold]
    fn fold(&mut self, folded: &Folded, frame: usize) -> Run {
        let value = self.ordinarily(|machine| machine.evaluate(&folded.op, frame))?;
        folded.set(value);
        Ok(value)
    }

    #[inline]
    fn run_not(&mut self, operand: &Op, frame: usize) -> Run {
        let operand = self.evaluate(operand, frame)?;
        Ok(self.not(operand))
    }

    #[inline]
    fn run_connective(&mut self, builtin: Builtin, [left, right]: &[Op; 2], frame: usize) -> Run {
        let left = self.evaluate(left, frame)?;
        self.connect(builtin, left, |machine| machine.evaluate(right, frame))
    }

    #[inline]
    fn run_if(&mut self, parts: &[Op; 3], frame: usize) -> Run {
        let condition = self.evaluate(&parts[0], frame)?;
        self.choose(condition, |machine, branch| {
            machine.evaluate(&parts[branch], frame)
        })
    }

    #[inline]
    fn run_equal(&mut self, [left, right]: &[Op; 2], frame: usize) -> Run {
        let left = self.evaluate(left, frame)?;
        let right = self.evaluate(right, frame)?;
        self.equal(left, right)
    }

    #[inline]
    fn run_unary(&mut self, builtin: Builtin, operand: &Op, frame: usize) -> Run {
        let operand = self.evaluate(operand, frame)?;
        self.unary(builtin, operand)
    }

    #[inline]
    fn run_binary(&mut self, builtin: Builtin, [left, right]: &[Op; 2], frame: usize) -> Run {
        let left = self.evaluate(left, frame)?;
        let right = self.evaluate(right, frame)?;
        self.binary(builtin, left, right)
    }

    #[inline(never)]
    fn run_complement(&mut self, variable: DeclarationId, set: &Op, frame: usize) -> Run {
        let set = self.evaluate(set, frame)?;
        self.complement(variable, set)
    }

    #[inline(never)]
    fn run_node(&mut self, head: Head, items: &[Op], frame: usize) -> Run {
        let start = self.push_values(items, frame)?;
        Ok(self.pop_node(head, start))
    }

    #[inline]
    fn run_inspect(&mut self, id: DefinitionId, operand: &Op, frame: usize) -> Run {
        let operand = self.evaluate(operand, frame)?;
        match self.inspect(self.program.definition(id), operand) {
            Some(result) => Ok(result),
            None => self.call_with(id, &[operand]),
        }
    }

    #[inline(never)]
    fn run_on_stack(&mut self, ops: &[Op], frame: usize, pop: fn(&mut Self, usize) -> Run) -> Run {
        let start = self.push_values(ops, frame)?;
        pop(self, start)
    }

    #[inline(never)]
    fn run_update(&mut self, [function, key, value]: &[Op; 3], frame: usize) -> Run {
        let function = self.evaluate(function, frame)?;
        let key = self.evaluate(key, frame)?;
        let value = self.evaluate(value, frame)?;
        self.update(function, key, value)
    }

    #[inline(never)]
    fn run_where(&mut self, bindings: &[(u32, Op)], body: &Op, frame: usize) -> Run {
        self.fill_slots(bindings, frame)?;
        self.evaluate(body, frame)
    }

    #[inline(never)]
    fn run_comprehension(&mut self, head: Head, function: &Op, frame: usize) -> Run {
        let function = self.evaluate(function, frame)?;
        Ok(self.described_by(head, function))
    }

    #[inline(never)]
    fn run_deep(&mut self, inner: &Op, frame: usize) -> Run {
        self.deep(|machine| machine.evaluate(inner, frame))
    }
}
