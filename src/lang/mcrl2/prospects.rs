//! Whether some participants may yet make a step, if later components join them.
//!
//! Trying every subset of the components is exponential. This works back from `allow` and `block`
//! instead: a *part* stands for every bag of names that contains it, and the operators are applied
//! to parts. If a part has prospects, so has each smaller one.

use super::plans::{Participant, by_operand, plans};
use super::signature::NameId;
use super::structure::{Operator, Rule, Shape, Structure};
use crate::base::{Result, deep};

/// Sorted, with repeats.
type Part = Vec<NameId>;

/// It may say yes wrongly, but never no.
pub(super) fn has_prospects(structure: &Structure, participants: &[Participant]) -> Result<bool> {
    Ok(!parts(structure, participants)?.is_empty())
}

/// Each step of `structure` by `participants` and later components contains one of these.
fn parts(structure: &Structure, participants: &[Participant]) -> Result<Vec<Part>> {
    let found = deep(|| match &structure.shape {
        Shape::Component => Ok(vec![
            participants[0]
                .channels
                .iter()
                .map(|channel| channel.name)
                .collect(),
        ]),
        Shape::Parallel(operands) => side_by_side(operands, participants),
        Shape::Operator(operator, body) => Ok(apply(operator, parts(body, participants)?)),
    });
    found.map(distinct)
}

fn distinct(mut parts: Vec<Part>) -> Vec<Part> {
    for part in &mut parts {
        part.sort_unstable();
    }
    parts.sort_unstable();
    parts.dedup();
    parts
}

/// Nobody can join an operand before the last participant's, so its steps are known.
fn side_by_side(operands: &[Structure], participants: &[Participant]) -> Result<Vec<Part>> {
    let mut groups = by_operand(operands, participants);
    let (last, own) = groups.pop().expect("there is a participant");

    let mut together = parts(last, own)?;
    for (operand, own) in groups {
        let mut longer = Vec::new();
        for plan in plans(operand, own)? {
            let names = plan.names();
            longer.extend(together.iter().map(|part| [&part[..], &names].concat()));
        }
        together = distinct(longer);
    }
    Ok(together)
}

fn apply(operator: &Operator, mut parts: Vec<Part>) -> Vec<Part> {
    match operator {
        Operator::Allow(bags) => {
            parts.retain(|part| part.is_empty() || bags.iter().any(|bag| is_within(part, bag)))
        }
        Operator::Block(names) => {
            parts.retain(|part| part.iter().all(|name| !names.contains(name)))
        }
        Operator::Hide(names) => {
            for part in &mut parts {
                part.retain(|name| !names.contains(name));
            }
        }
        Operator::Rename(renaming) => {
            for name in parts.iter_mut().flatten() {
                *name = renaming.get(name).copied().unwrap_or(*name);
            }
        }
        Operator::Comm(rules) => {
            for rule in rules {
                parts = parts
                    .into_iter()
                    .flat_map(|part| after_rule(rule, part))
                    .collect();
            }
        }
    }
    parts
}

/// The part after no, one, two, … uses of the rule. Later components may supply missing parties.
fn after_rule(rule: &Rule, part: Part) -> Vec<Part> {
    let mut waiting = part.clone();
    let mut results = Vec::new();
    let mut parts = vec![part];
    loop {
        let before = waiting.len();
        for party in &rule.parties {
            if let Some(position) = waiting.iter().position(|name| name == party) {
                waiting.remove(position);
            }
        }
        if waiting.len() == before {
            return parts;
        }
        results.push(rule.result);
        parts.push([&waiting[..], &results].concat());
    }
}

/// Whether one sorted bag lies within another.
fn is_within(part: &[NameId], bag: &[NameId]) -> bool {
    let mut rest = bag.iter();
    part.iter().all(|name| rest.any(|own| own == name))
}
