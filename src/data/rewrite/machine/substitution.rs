//! Giving open variables their values, and evaluating what waited for them.

use rustc_hash::FxHashMap;

use super::state::{Machine, Run};
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{Head, Value};
use crate::data::typed::Binding;

/// Nodes that a substitution rebuilds before it starts to note the results. A term shares its
/// parts, so without notes a large one could take exponential time.
const UNNOTED_NODES: usize = 128;

struct Substitution<'b> {
    bindings: &'b [(Value, Value)],
    /// It calls what is deferred even where the condition above is still open.
    is_forcing: bool,
    rebuilt: usize,
    /// For a part, and whether the machine was speculating there.
    done: FxHashMap<(Value, bool), Value>,
}

impl<'b> Substitution<'b> {
    fn new(bindings: &'b [(Value, Value)]) -> Self {
        Substitution {
            bindings,
            is_forcing: false,
            rebuilt: 0,
            done: FxHashMap::default(),
        }
    }
}

impl Machine<'_> {
    pub fn substitute(&mut self, value: Value, bindings: &[(Value, Value)]) -> Run {
        self.replace(value, &mut Substitution::new(bindings))
    }

    /// Makes the deferred calls in `value`. Their own recursion may be deferred in turn.
    pub(super) fn force(&mut self, value: Value) -> Run {
        let mut substitution = Substitution::new(&[]);
        substitution.is_forcing = true;
        self.replace(value, &mut substitution)
    }

    #[inline]
    fn replace(&mut self, value: Value, substitution: &mut Substitution) -> Run {
        if !value.waits() || substitution.is_forcing && !value.is_deferred() {
            return Ok(value);
        }
        match substitution.bindings.iter().find(|pair| pair.0 == value) {
            Some(&(_, replacement)) => Ok(replacement),
            None => self.replace_within(value, substitution),
        }
    }

    fn replace_within(&mut self, value: Value, substitution: &mut Substitution) -> Run {
        self.spend(2)?;
        substitution.rebuilt += 1;
        if substitution.rebuilt <= UNNOTED_NODES {
            return self.deep(|machine| machine.rebuild(value, substitution));
        }

        let key = (value, self.mode.is_speculating());
        if let Some(&result) = substitution.done.get(&key) {
            return Ok(result);
        }
        let result = self.deep(|machine| machine.rebuild(value, substitution))?;
        substitution.done.insert(key, result);
        Ok(result)
    }

    fn rebuild(&mut self, value: Value, substitution: &mut Substitution) -> Run {
        let (head, items) = self.store.node(value);
        match head {
            Head::Variable(_) => return Ok(value),
            Head::Binder { binding, .. } => {
                return self.rebuild_binder(binding, items, substitution.bindings);
            }
            Head::Builtin(Builtin::If) if !substitution.is_forcing => {
                let condition = self.replace(items[0], substitution)?;
                return self.choose(condition, |machine, branch| {
                    machine.replace(items[branch], substitution)
                });
            }
            Head::Builtin(builtin @ (Builtin::And | Builtin::Or | Builtin::Implies))
                if !substitution.is_forcing =>
            {
                let left = self.replace(items[0], substitution)?;
                return self.connect(builtin, left, |machine| {
                    machine.replace(items[1], substitution)
                });
            }
            _ => {}
        }

        let start = self.top();
        for &item in items {
            let item = self.replace(item, substitution)?;
            self.push(item);
        }
        if !value.is_deferred() && self.memory.stack[start..] == *items {
            self.pop_to(start);
            return Ok(value);
        }
        self.pop_evaluated(head, start)
    }

    /// Pops the values from `start` on, and evaluates `head` over them.
    fn pop_evaluated(&mut self, head: Head, start: usize) -> Run {
        let result = match (head, &self.memory.stack[start..]) {
            (Head::Call(id) | Head::Deferred(id), _) => return self.call(id, start),
            (Head::Apply, _) => return self.pop_application(start),
            (Head::Set, _) => return self.pop_set(start),
            (Head::Bag | Head::Entry, _) => return self.pop_bag(start),

            (Head::Builtin(builtin), &[operand]) => self.unary(builtin, operand),
            (Head::Builtin(builtin), &[left, right]) => match builtin {
                Builtin::And | Builtin::Or | Builtin::Implies => {
                    Ok(self.joined(builtin, left, right))
                }
                _ => self.binary(builtin, left, right),
            },
            (Head::Builtin(_), &[condition, then, otherwise]) => {
                Ok(self.conditional(condition, then, otherwise))
            }
            (Head::Cons(_), &[element, rest]) => Ok(self.cons(element, rest)),
            (Head::Write, &[function, key, value]) => self.update(function, key, value),
            (Head::Complement(variable), &[set]) => self.complement(variable, set),
            (Head::SetOf | Head::BagOf, &[function]) => Ok(self.described_by(head, function)),
            _ => return Ok(self.pop_node(head, start)),
        };
        self.pop_to(start);
        result
    }

    fn rebuild_binder(
        &mut self,
        binding: Binding,
        items: &[Value],
        bindings: &[(Value, Value)],
    ) -> Run {
        let (bound, body) = (&items[..items.len() - 1], items[items.len() - 1]);
        let outer = self.fresh;
        let variables: Vec<Value> = bound
            .iter()
            .map(|&own| self.fresh_variable(self.store.declaration_of(own)))
            .collect();

        let own = bound.iter().copied().zip(variables.iter().copied());
        let bindings: Vec<_> = own.chain(bindings.iter().copied()).collect();
        let body = self.substitute(body, &bindings)?;
        let result = match binding {
            Binding::Lambda => self.bind(binding, &variables, body),
            _ => self.quantify(binding, &variables, body),
        };
        self.fresh = outer;
        result
    }
}
