//! Constants that are given another value than their equation says.

use std::collections::BTreeMap;

use super::shape::Shape;
use crate::base::{Result, Setting};
use crate::data::typed::{FunctionId, Role, Sort, Term, TermKind, Theory};
use crate::data::untyped::Value;

/// The constants of number or Bool sorts that one unconditional equation defines.
pub(crate) fn settable_constants(theory: &Theory) -> Vec<FunctionId> {
    defining_equations(theory).into_keys().collect()
}

/// Each settable constant, with the index of its equation.
fn defining_equations(theory: &Theory) -> BTreeMap<FunctionId, usize> {
    let mut equations: BTreeMap<FunctionId, Vec<usize>> = BTreeMap::new();
    for (index, equation) in theory.equations.iter().enumerate() {
        if let TermKind::Function(id) = equation.left.kind {
            equations.entry(id).or_default().push(index);
        }
    }

    let mut defining = BTreeMap::new();
    for (id, indices) in equations {
        let constant = &theory.functions[id.index()];
        if let [index] = indices[..]
            && theory.equations[index].condition.is_none()
            && matches!(constant.sort, Sort::Bool | Sort::Numbers(_))
            && matches!(constant.role, Role::Map)
        {
            defining.insert(id, index);
        }
    }
    defining
}

/// Puts each setting in place of the right side of its constant's equation.
pub(super) fn apply_settings(
    theory: &mut Theory,
    settings: &BTreeMap<String, Value>,
) -> Result<()> {
    for (id, index) in defining_equations(theory) {
        let constant = &theory.functions[id.index()];
        let Some(value) = settings.get(&constant.name) else {
            continue;
        };

        let equation = &theory.equations[index];
        let literal = literal(value).filter(|(_, sort)| Shape::of(sort).fits(&constant.sort));
        let Some((kind, sort)) = literal else {
            let message = format!(
                "{} gives `{}` the value {value}, which is not of its sort {}",
                Setting::Set,
                constant.name,
                theory.sort_text(&constant.sort)
            );
            return Err(equation.source.error(equation.left.span, message));
        };

        let span = equation.right.span;
        theory.equations[index].right = Term { kind, sort, span };
    }
    Ok(())
}

/// `value` as a term, with its narrowest sort.
fn literal(value: &Value) -> Option<(TermKind, Sort)> {
    match *value {
        Value::Bool(truth) => Some((TermKind::Bool(truth), Sort::Bool)),
        Value::Int(number) => {
            let sort = match number {
                1.. => Sort::POS,
                0 => Sort::NAT,
                _ => Sort::INT,
            };
            Some((TermKind::Number(number.into()), sort))
        }
        _ => None,
    }
}
