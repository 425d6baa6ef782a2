//! The data in a formula, evaluated without types. What it shows of fresh values goes to the sites.

use std::cell::Cell;

use super::label_values::Slot;
use super::scope::{Datum, Scope};
use super::sites::{DataMode, Sites};
use crate::base::{Result, Source};
use crate::data::{self, Context, Expression, Fresh, Value};

/// Stands for every value where data is skipped. That has no sites, so this is a probe.
const UNSEEN: Value = Value::Fresh(Fresh {
    site: 0,
    serial: 0,
    below: false,
});

/// The value of each of `expressions`.
pub(super) fn values(
    sites: &Sites,
    expressions: &[Expression],
    scope: &Scope,
) -> Result<Vec<Datum>> {
    if sites.data == DataMode::Skip {
        return Ok(vec![Datum::Untyped(UNSEEN); expressions.len()]);
    }
    let values = data::evaluate_all(expressions, &InScope::new(sites, scope))?;
    Ok(values.into_iter().map(Datum::Untyped).collect())
}

/// The action or proposition `name`, with the values of its arguments.
pub(super) fn term(
    sites: &Sites,
    name: &str,
    arguments: &[Expression],
    scope: &Scope,
) -> Result<Value> {
    if sites.data == DataMode::Skip {
        return Ok(Value::term(name, vec![UNSEEN; arguments.len()]));
    }

    let mut context = InScope::new(sites, scope);
    let mut values = Vec::new();
    for (index, argument) in arguments.iter().enumerate() {
        context.slot = Some(Slot {
            of: name,
            arity: arguments.len(),
            index,
        });
        values.push(data::evaluate(argument, &context)?);
    }
    Ok(Value::term(name, values))
}

/// The truth of `condition`. `None` if it reads a probe, or data is skipped.
pub(super) fn truth(sites: &Sites, condition: &Expression, scope: &Scope) -> Result<Option<bool>> {
    if sites.data == DataMode::Skip {
        return Ok(None);
    }

    let context = InScope::new(sites, scope);
    let outcome = data::truth(condition, &context);
    if context.has_read_probe.get() {
        return Ok(None);
    }
    outcome.map(Some)
}

/// What the names in an expression mean at one place in a formula.
struct InScope<'a, 'm> {
    sites: &'a Sites<'m>,
    scope: &'a Scope,
    /// Where the value goes, if it is only matched with labels.
    slot: Option<Slot<'a>>,
    has_read_probe: Cell<bool>,
}

impl<'a, 'm> InScope<'a, 'm> {
    fn new(sites: &'a Sites<'m>, scope: &'a Scope) -> Self {
        InScope {
            sites,
            scope,
            slot: None,
            has_read_probe: Cell::new(false),
        }
    }

    /// Whether an undeclared name with so many `operands` may be taken for a constructor.
    fn may_construct(&self, name: &str, operands: usize) -> bool {
        let model = &self.sites.label_values;
        if model.has_name(name) {
            return true;
        }
        self.slot
            .is_some_and(|slot| model.may_match_nothing(slot, operands))
    }
}

impl Context for InScope<'_, '_> {
    fn source(&self) -> &Source {
        &self.scope.module.source
    }

    fn variable(&self, name: &str) -> Option<Value> {
        let value = self.scope.value(name)?;
        if self.sites.has_probe(value) {
            self.has_read_probe.set(true);
        }
        Some(value.clone())
    }

    fn apply(&self, name: &str, arguments: Vec<Value>) -> Result<Value, String> {
        if arguments.is_empty()
            && let Some(value) = self.sites.label_values.constant(name)
        {
            return Ok(value);
        }
        let operands = arguments.len();
        let sorts = &self.sites.sorts;
        sorts.apply(name, arguments, || self.may_construct(name, operands))
    }

    fn separate(&self, fresh: Fresh, value: &Value, ordered: bool) {
        if self.sites.is_probe(fresh) {
            return;
        }
        self.sites.propose(fresh, value);
        if ordered && let Value::Int(number) = value {
            self.sites.propose_up_to(fresh, *number);
        }
    }
}
