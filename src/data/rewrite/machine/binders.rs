//! Binding variables: lambdas, and quantifiers that wait or are stuck.
//!
//! A body is evaluated on fresh variables, as far as it goes. They are then renamed to ids above
//! those of all binders within it. So no substitution captures a variable, and a lambda's handle
//! does not depend on where or when it was made.

use rustc_hash::FxHashMap;

use super::memo::{Callee, Key};
use super::state::{Machine, Run};
use crate::data::rewrite::program::Lambda;
use crate::data::rewrite::store::{BOUND_VARIABLES, DeclarationId, Head, Value};
use crate::data::typed::Binding;

impl Machine<'_> {
    /// A variable that is in use until the caller sets `fresh` back.
    pub(super) fn fresh_variable(&mut self, declaration: DeclarationId) -> Value {
        self.fresh += 1;
        self.store.variable(self.fresh - 1, declaration)
    }

    #[inline(never)]
    pub(super) fn run_lambda(&mut self, lambda: &Lambda, frame: usize) -> Run {
        let mut key = None;
        if self.mode.is_ordinary() {
            let slots = lambda.captured.iter();
            let captured = slots.map(|&slot| self.memory.stack[frame + slot as usize]);
            key = Key::new(Callee::Site(lambda.site), captured);
        }

        self.remembering(key, |machine| {
            let outer = machine.fresh;
            let variables = machine.open_slots(lambda.parameters.iter().copied(), frame);
            let body = machine.evaluate(&lambda.body, frame)?;
            machine.fresh = outer;
            machine.bind(Binding::Lambda, &variables, body)
        })
    }

    /// Puts a fresh variable in each slot, and returns them.
    pub(super) fn open_slots(
        &mut self,
        slots: impl Iterator<Item = (u32, DeclarationId)>,
        frame: usize,
    ) -> Vec<Value> {
        let mut variables = Vec::new();
        for (slot, declaration) in slots {
            let variable = self.fresh_variable(declaration);
            self.memory.stack[frame + slot as usize] = variable;
            variables.push(variable);
        }
        variables
    }

    /// The node that binds the fresh `variables` in `body`.
    pub(super) fn bind(&mut self, binding: Binding, variables: &[Value], body: Value) -> Run {
        let mut open = false;
        let mut first_id = BOUND_VARIABLES;
        self.store.visit_variables(body, |variable, id| {
            if id >= BOUND_VARIABLES {
                first_id = first_id.max(id + 1);
            } else if !variables.contains(&variable) {
                open = true;
            }
        });

        let start = self.top();
        let mut renamed = FxHashMap::default();
        for (id, &variable) in (first_id..).zip(variables) {
            let bound = self.store.variable(id, self.store.declaration_of(variable));
            renamed.insert(variable, bound);
            self.push(bound);
        }
        let body = self.rename(body, &mut renamed)?;
        self.push(body);

        // Applying a lambda calls what is deferred in it. A quantifier has to be decided again.
        let deferred = binding != Binding::Lambda && self.mode.is_speculating();
        let head = Head::Binder {
            binding,
            open,
            deferred,
        };
        Ok(self.pop_node(head, start))
    }

    /// Replaces variables without evaluating. `renamed` also collects the parts that are done.
    fn rename(&mut self, value: Value, renamed: &mut FxHashMap<Value, Value>) -> Run {
        if !value.is_open() {
            return Ok(value);
        }
        if let Some(&done) = renamed.get(&value) {
            return Ok(done);
        }
        self.spend(1)?;

        let (head, items) = self.store.node(value);
        let start = self.top();
        for &item in items {
            let item = self.deep(|machine| machine.rename(item, renamed))?;
            self.push(item);
        }
        let result = self.pop_node(head, start);
        renamed.insert(value, result);
        Ok(result)
    }
}
