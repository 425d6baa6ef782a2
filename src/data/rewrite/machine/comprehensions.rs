//! Sets and bags that are described, not listed: comprehensions and complements.
//!
//! One is a function that gives each element its measure. That function is a lambda with updates,
//! so adding an element and taking it out again gives back the same set.

use super::kind::Kind;
use super::state::{Machine, Run};
use crate::data::builtin::Builtin;
use crate::data::rewrite::store::{DeclarationId, Head, Value};
use crate::data::typed::Binding;

impl<'a> Machine<'a> {
    /// The lambda under a set or a bag that is not finite, and its updates.
    fn description(&self, collection: Value) -> Option<(Value, &'a [Value])> {
        match self.store.node(collection) {
            (Head::SetOf | Head::BagOf, items) => Some(self.base_and_updates(items[0])),
            _ => None,
        }
    }

    /// The variable of an operand that is not finite: one that its lambda uses, if there is one.
    pub(super) fn described_variable<const N: usize>(
        &self,
        operands: [Value; N],
    ) -> Option<DeclarationId> {
        let lambdas = operands.into_iter().filter_map(|operand| {
            let (lambda, _) = self.description(operand)?;
            Some(self.store.items(lambda))
        });
        let lambda = lambdas.min_by_key(|lambda| !lambda[1].is_open())?;
        Some(self.store.declaration_of(lambda[0]))
    }

    /// The set or bag whose measures `combine` works out from those in the closed `operands`.
    pub(super) fn pointwise<const N: usize>(
        &mut self,
        kind: Kind,
        variable: DeclarationId,
        operands: [Value; N],
        combine: impl Fn(&mut Self, [Value; N]) -> Run,
    ) -> Run<Option<Value>> {
        let Some(own_kind) = Kind::of(self.store.head(operands[0])) else {
            return Ok(None);
        };

        let element = self.fresh_variable(variable);
        let mut keys = Vec::new();
        let mut measures = [own_kind.absent(); N];
        for (measure, operand) in measures.iter_mut().zip(operands) {
            match self.description(operand) {
                Some((lambda, updates)) => {
                    *measure = self.apply(lambda, &[element])?;
                    keys.extend(updates.iter().step_by(2));
                }
                None => keys.extend(self.store.items(operand).iter().step_by(own_kind.width())),
            }
        }
        let body = combine(self, measures)?;
        let mut function = self.bind(Binding::Lambda, &[element], body)?;
        self.fresh -= 1;

        for key in keys {
            for (measure, operand) in measures.iter_mut().zip(operands) {
                *measure = self.measure(own_kind, key, operand)?;
            }
            let measure = combine(self, measures)?;
            function = self.update(function, key, measure)?;
            if !measure.is_plain() || self.store.head(function) == Head::Write {
                return Ok(None);
            }
        }
        Ok(Some(self.described_by(kind.described(), function)))
    }

    /// The set or bag of a lambda, whose updates have plain values.
    pub(super) fn described_by(&mut self, head: Head, function: Value) -> Value {
        let kind = if head == Head::SetOf {
            Kind::Set
        } else {
            Kind::Bag
        };
        let (lambda, updates) = self.base_and_updates(function);
        if self.store.items(lambda)[1] != kind.absent() {
            return self.make(head, &[function]);
        }

        let start = self.top();
        for update in updates.chunks(2) {
            self.push_entry(kind, update[0], update[1]);
        }
        self.pop_node(kind.finite(), start)
    }

    pub(super) fn complement(&mut self, variable: DeclarationId, set: Value) -> Run {
        if !set.waits() {
            let variable = self.described_variable([set]).unwrap_or(variable);
            let negate = |machine: &mut Self, [truth]: [Value; 1]| Ok(machine.not(truth));
            if let Some(complement) = self.pointwise(Kind::Set, variable, [set], negate)? {
                return Ok(complement);
            }
        }
        Ok(self.make(Head::Complement(variable), &[set]))
    }

    /// `Set2Bag` or `Bag2Set`.
    pub(super) fn convert_collection(
        &mut self,
        builtin: Builtin,
        collection: Value,
    ) -> Run<Option<Value>> {
        let (head, items) = self.store.node(collection);
        let kind = if builtin == Builtin::Set2Bag {
            Kind::Bag
        } else {
            Kind::Set
        };
        if let (Head::Set | Head::Bag, Some(own)) = (head, Kind::of(head)) {
            self.spend(items.len())?;
            let start = self.top();
            for &element in items.iter().step_by(own.width()) {
                self.push_entry(kind, element, Value::ONE);
            }
            return Ok(Some(self.pop_node(kind.finite(), start)));
        }

        match self.described_variable([collection]) {
            Some(variable) if !collection.waits() => self.pointwise(
                kind,
                variable,
                [collection],
                |machine, [measure]| match kind {
                    Kind::Bag => Ok(machine.conditional(measure, Value::ONE, Value::ZERO)),
                    Kind::Set => machine.binary(Builtin::Less, Value::ZERO, measure),
                },
            ),
            _ => Ok(None),
        }
    }

    pub(super) fn described_included(
        &mut self,
        kind: Kind,
        left: Value,
        right: Value,
    ) -> Run<Option<Value>> {
        let (Some(_), Some(variable)) = (
            self.common_kind(left, right),
            self.described_variable([left]),
        ) else {
            return Ok(None);
        };

        let element = self.fresh_variable(variable);
        let own = self.measure(kind, element, left)?;
        let other = self.measure(kind, element, right)?;
        let is_surplus = match kind {
            Kind::Set => self.combine_measures(kind, Builtin::Subtract, own, other)?,
            Kind::Bag => self.binary(Builtin::Less, other, own)?,
        };
        let has_surplus = self.quantify(Binding::Exists, &[element], is_surplus)?;
        self.fresh -= 1;
        Ok(Some(self.not(has_surplus)))
    }
}
