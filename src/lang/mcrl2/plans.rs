//! What the operators make of some components that step together, by names alone.
//!
//! A step is a bag of actions. `p || q` adds the bags of those that move; `allow` keeps a bag that
//! it lists, and the empty one; `block` drops a bag with a listed name; `hide` and `rename` change
//! the names. `comm` replaces every group with equal arguments, as often as it can.
//!
//! Only that last rule looks at data. So each way that it can go is a [`Plan`]: which arguments
//! must be equal, and which must not be. For given data at least one plan of a `comm` applies, and
//! all that do give the same bag.

use super::signature::{Channel, NameId};
use super::structure::{Operator, Rule, Shape, Structure};
use crate::base::limits::PLANS;
use crate::base::{Error, Result, deep, grouped};

/// A component that takes part in a step, with the channels of its multi-action.
#[derive(Clone, Copy)]
pub(super) struct Participant<'a> {
    pub component: usize,
    /// Its place among the participants, which come in the order of their components.
    pub index: usize,
    pub channels: &'a [Channel],
}

/// Where the arguments of one action are found.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arguments {
    pub participant: usize,
    /// The first one's place among those of the participant's multi-action.
    pub offset: usize,
    pub arity: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Occurrence {
    pub name: NameId,
    sorts: u32,
    pub arguments: Arguments,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    /// The bag that results.
    pub actions: Vec<Occurrence>,
    /// What `hide` has taken out of it.
    pub hidden: Vec<Occurrence>,
    /// Each pair communicates. The second is not of an earlier participant than the first.
    pub equal: Vec<[Arguments; 2]>,
    /// Each group does not communicate, so its arguments are not all equal.
    pub apart: Vec<Vec<Arguments>>,
}

impl Plan {
    /// The names of its bag, sorted.
    pub fn names(&self) -> Vec<NameId> {
        let mut names: Vec<NameId> = self.actions.iter().map(|action| action.name).collect();
        names.sort_unstable();
        names
    }

    fn joined(&self, other: &Plan) -> Plan {
        Plan {
            actions: [&self.actions[..], &other.actions].concat(),
            hidden: [&self.hidden[..], &other.hidden].concat(),
            equal: [&self.equal[..], &other.equal].concat(),
            apart: [&self.apart[..], &other.apart].concat(),
        }
    }
}

/// Each operand that has a participant, with its own.
pub(super) fn by_operand<'s, 'p, 'c>(
    operands: &'s [Structure],
    mut participants: &'p [Participant<'c>],
) -> Vec<(&'s Structure, &'p [Participant<'c>])> {
    let mut groups = Vec::new();
    while let Some(first) = participants.first() {
        let operand = &operands
            [operands.partition_point(|operand| operand.components.end <= first.component)];
        let count = participants
            .partition_point(|participant| participant.component < operand.components.end);
        groups.push((operand, &participants[..count]));
        participants = &participants[count..];
    }
    groups
}

/// Every way in which `participants`, who all lie in `structure`, make a step of it.
pub(super) fn plans(structure: &Structure, participants: &[Participant]) -> Result<Vec<Plan>> {
    deep(|| match &structure.shape {
        Shape::Component => Ok(vec![alone(participants[0])]),
        Shape::Parallel(operands) => {
            let mut together = vec![Plan::default()];
            for (operand, own) in by_operand(operands, participants) {
                let others = plans(operand, own)?;
                afford(together.len() * others.len())?;
                together = together
                    .iter()
                    .flat_map(|plan| others.iter().map(|other| plan.joined(other)))
                    .collect();
            }
            Ok(together)
        }
        Shape::Operator(operator, body) => apply(operator, plans(body, participants)?),
    })
}

fn alone(participant: Participant) -> Plan {
    let mut plan = Plan::default();
    let mut offset = 0;
    for channel in participant.channels {
        let arguments = Arguments {
            participant: participant.index,
            offset,
            arity: channel.arity,
        };
        plan.actions.push(Occurrence {
            name: channel.name,
            sorts: channel.sorts,
            arguments,
        });
        offset += channel.arity;
    }
    plan
}

fn apply(operator: &Operator, mut plans: Vec<Plan>) -> Result<Vec<Plan>> {
    match operator {
        Operator::Allow(bags) => {
            plans.retain(|plan| plan.actions.is_empty() || bags.contains(&plan.names()))
        }
        Operator::Block(names) => plans.retain(|plan| {
            plan.actions
                .iter()
                .all(|action| !names.contains(&action.name))
        }),
        Operator::Hide(names) => {
            for plan in &mut plans {
                let hidden = plan
                    .actions
                    .extract_if(.., |action| names.contains(&action.name));
                plan.hidden.extend(hidden);
            }
        }
        Operator::Rename(renaming) => {
            for action in plans.iter_mut().flat_map(|plan| &mut plan.actions) {
                action.name = renaming.get(&action.name).copied().unwrap_or(action.name);
            }
        }
        Operator::Comm(rules) => {
            for rule in rules {
                plans = communicate(rule, plans)?;
            }
        }
    }
    Ok(plans)
}

fn communicate(rule: &Rule, plans: Vec<Plan>) -> Result<Vec<Plan>> {
    let mut results = Vec::new();
    for mut plan in plans {
        let actions = std::mem::take(&mut plan.actions).into_iter();
        let (parties, others): (Vec<_>, Vec<_>) =
            actions.partition(|action| rule.parties.contains(&action.name));
        plan.actions = others;
        match_up(rule, &parties, Vec::new(), plan, &mut results)?;
    }
    Ok(results)
}

/// The first of the `waiting` actions either joins a group with some of the others, or is `left`.
fn match_up(
    rule: &Rule,
    waiting: &[Occurrence],
    mut left: Vec<Occurrence>,
    mut plan: Plan,
    results: &mut Vec<Plan>,
) -> Result<()> {
    let Some((&first, others)) = waiting.split_first() else {
        for (position, &action) in left.iter().enumerate() {
            for partners in groups_with(action, &left[position + 1..], rule) {
                let group = partners
                    .iter()
                    .map(|&partner| left[position + 1 + partner].arguments);
                plan.apart.push(group.chain([action.arguments]).collect());
            }
        }
        plan.actions.extend(left);
        results.push(plan);
        return afford(results.len());
    };

    for partners in groups_with(first, others, rule) {
        let mut matched = plan.clone();
        matched.actions.push(Occurrence {
            name: rule.result,
            ..first
        });
        let mut remaining = Vec::new();
        for (position, other) in others.iter().enumerate() {
            if partners.contains(&position) {
                matched
                    .equal
                    .push(in_order(first.arguments, other.arguments));
            } else {
                remaining.push(*other);
            }
        }
        deep(|| match_up(rule, &remaining, left.clone(), matched, results))?;

        // Without arguments a group always communicates, and it does not matter which.
        if first.arguments.arity == 0 {
            return Ok(());
        }
    }

    left.push(first);
    deep(|| match_up(rule, others, left, plan, results))
}

fn in_order(one: Arguments, other: Arguments) -> [Arguments; 2] {
    if one.participant <= other.participant {
        [one, other]
    } else {
        [other, one]
    }
}

/// The ways to complete `action` to the parties of `rule`, as positions among `others`.
fn groups_with(action: Occurrence, others: &[Occurrence], rule: &Rule) -> Vec<Vec<usize>> {
    let mut missing = rule.parties.clone();
    let own = missing
        .iter()
        .position(|&name| name == action.name)
        .expect("it is a party");
    missing.remove(own);

    let mut groups: Vec<Vec<usize>> = vec![Vec::new()];
    for (index, &name) in missing.iter().enumerate() {
        let is_repeated = index > 0 && missing[index - 1] == name;
        let mut longer = Vec::new();
        for group in &groups {
            // Parties of one name are taken in order, so that each group comes once.
            let from = if is_repeated { group[index - 1] + 1 } else { 0 };
            for (position, other) in others.iter().enumerate().skip(from) {
                if other.name == name && other.sorts == action.sorts && longer.len() <= PLANS {
                    longer.push([&group[..], &[position]].concat());
                }
            }
        }
        groups = longer;
    }
    groups
}

fn afford(plans: usize) -> Result<()> {
    if plans <= PLANS {
        return Ok(());
    }
    let message = format!(
        "the actions of one step can communicate in more than the limit of {} ways",
        grouped(PLANS)
    );
    Err(Error::limit(message).help("an `allow` around the `comm` keeps steps small"))
}
