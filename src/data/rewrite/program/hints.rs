//! Finding in a quantifier's body what bounds a variable, so that it can be run as a loop.

use super::code::Relation;
use super::definition::parts;
use crate::data::builtin::Builtin;
use crate::data::typed::{Term, TermKind, Variable};

/// Terms with the truth that each must have for `term` to have `truth`.
pub(super) fn conjuncts(term: &Term, truth: bool) -> Vec<(&Term, bool)> {
    let mut found = Vec::new();
    let mut waiting = vec![(term, truth)];
    while let Some((term, truth)) = waiting.pop() {
        match (&term.kind, truth) {
            (TermKind::Builtin(Builtin::Not, operands), _) => waiting.push((&operands[0], !truth)),
            (TermKind::Builtin(Builtin::And, operands), true)
            | (TermKind::Builtin(Builtin::Or, operands), false) => {
                waiting.extend([(&operands[1], truth), (&operands[0], truth)]);
            }
            (TermKind::Builtin(Builtin::Implies, operands), false) => {
                waiting.extend([(&operands[1], false), (&operands[0], true)]);
            }
            _ => found.push((term, truth)),
        }
    }
    found
}

/// What it says of the first of `variables` that `term` has `truth`, without the others.
pub(super) fn bound<'t>(
    term: &'t Term,
    truth: bool,
    variables: &[Variable],
) -> Option<(Relation, &'t Term)> {
    let TermKind::Builtin(builtin, operands) = &term.kind else {
        return None;
    };
    let [left, right] = &operands[..] else {
        return None;
    };
    let relation = relation(*builtin, truth)?;

    let slot = variables[0].slot;
    let (relation, operand) = match (&left.kind, &right.kind) {
        (TermKind::Variable(own), _) if *own == slot => (relation, right),
        (_, TermKind::Variable(own)) if *own == slot => (converse(relation)?, left),
        _ => return None,
    };

    // The operand is compiled twice, which nested binders would make exponential.
    let is_unfit = parts(operand).any(|part| match part.kind {
        TermKind::Variable(slot) => variables.iter().any(|variable| variable.slot == slot),
        TermKind::Binder(..) => true,
        _ => false,
    });
    if is_unfit {
        return None;
    }
    Some((relation, operand))
}

/// The orders are right for numbers, and are used for no other sort.
fn relation(builtin: Builtin, truth: bool) -> Option<Relation> {
    Some(match (builtin, truth) {
        (Builtin::Equal, true) | (Builtin::NotEqual, false) => Relation::Equal,
        (Builtin::In, true) => Relation::In,
        (Builtin::Less, true) | (Builtin::GreaterOrEqual, false) => Relation::Below,
        (Builtin::LessOrEqual, true) | (Builtin::Greater, false) => Relation::AtMost,
        (Builtin::Greater, true) | (Builtin::LessOrEqual, false) => Relation::Above,
        (Builtin::GreaterOrEqual, true) | (Builtin::Less, false) => Relation::AtLeast,
        _ => return None,
    })
}

fn converse(relation: Relation) -> Option<Relation> {
    Some(match relation {
        Relation::Equal => Relation::Equal,
        Relation::In => return None,
        Relation::Below => Relation::Above,
        Relation::AtMost => Relation::AtLeast,
        Relation::Above => Relation::Below,
        Relation::AtLeast => Relation::AtMost,
    })
}
