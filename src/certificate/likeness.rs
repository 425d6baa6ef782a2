//! Checks a bisimulation or a simulation.
//!
//! First the classes are checked to be a strong or branching bisimulation, which lets a class stand for
//! its states. Then the weak bisimulation or the simulation is checked on the classes.

use std::collections::{BTreeMap, BTreeSet};

use super::Flaw;
use crate::base::graph::Components;
use crate::lts::{Lts, StateId, Strength};
use crate::relation::{Relation, Side};

type Steps<'a> = BTreeSet<(&'a str, u32)>;

struct Class<'a> {
    propositions: BTreeSet<&'a str>,
    steps: Steps<'a>,
    /// One of its states.
    member: (&'a Lts, StateId),
}

struct Classes<'a>(BTreeMap<u32, Class<'a>>);

impl<'a> Classes<'a> {
    /// Every state must be able to take all the steps of its class, after inert ones if they may be skipped.
    /// Such steps always lead on to a bottom component, so it is enough that each of those has them all.
    fn of(lts: &'a Lts, numbers: &[Option<u32>], relation: Relation) -> Result<Self, Flaw> {
        let (mut classes, mut bottoms) = (BTreeMap::<u32, Class>::new(), Vec::new());
        let class = |state: StateId| numbers.get(state.index()).copied().flatten();
        let is_inert = |from: StateId, action: &str, to: StateId| {
            relation.strength() == Strength::Weak && action == "tau" && class(from) == class(to)
        };
        let inert = |state: u32| {
            lts.silent(StateId(state))
                .filter(move |&next| is_inert(StateId(state), "tau", next))
                .map(|next| next.0)
        };
        let reachable = lts.reachable();
        let components = Components::of(
            lts.state_count(),
            reachable.iter().map(|state| state.0),
            inert,
        );
        let component_of = components.numbering(lts.state_count());
        for members in components.iter() {
            let (mut steps, mut is_bottom, first) = (Steps::new(), true, StateId(members[0]));
            let classed = |state| {
                class(state).ok_or_else(|| {
                    format!("{} is reachable but in no class", lts.state_phrase(state))
                })
            };
            let entry = classes.entry(classed(first)?);
            let entry = entry.or_insert_with(|| Class {
                propositions: lts.propositions(first).collect(),
                steps: Steps::new(),
                member: (lts, first),
            });
            for state in members.iter().map(|&state| StateId(state)) {
                if entry.propositions != lts.propositions(state).collect() {
                    return Err(format!(
                        "{} has other propositions than its class",
                        lts.state_phrase(state)
                    ));
                }
                for (action, next) in lts.transitions(state) {
                    if !is_inert(state, action, next) {
                        steps.insert((action, classed(next)?));
                    } else if component_of[next.index()] != component_of[state.index()] {
                        is_bottom = false;
                    } else if relation == Relation::DpBranchingBisim {
                        // An inert step is never listed, so here it can stand for an endless run of them.
                        steps.insert((action, classed(next)?));
                    }
                }
            }
            entry.steps.extend(&steps);
            bottoms.extend(is_bottom.then_some((first, classed(first)?, steps)));
        }
        for (state, class, steps) in bottoms {
            if let Some(&(action, target)) = classes[&class].steps.difference(&steps).next() {
                let diverges =
                    relation == Relation::DpBranchingBisim && (action, target) == ("tau", class);
                let what = if diverges {
                    "divergence".into()
                } else {
                    format!("step `{action}`")
                };
                return Err(format!(
                    "{} has no answer to the {what} of a state in its class",
                    lts.state_phrase(state)
                ));
            }
        }
        Ok(Classes(classes))
    }

    fn after(&self, class: u32, action: &str, strength: Strength) -> BTreeSet<u32> {
        let step = |from: &BTreeSet<u32>, action: &str| -> BTreeSet<u32> {
            from.iter()
                .flat_map(|class| &self.0[class].steps)
                .filter(|step| step.0 == action)
                .map(|step| step.1)
                .collect()
        };
        let close = |mut all: BTreeSet<u32>| {
            let mut new = all.clone();
            while strength == Strength::Weak && !new.is_empty() {
                new = step(&new, "tau")
                    .into_iter()
                    .filter(|&next| all.insert(next))
                    .collect();
            }
            all
        };
        let before = close([class].into());
        if strength == Strength::Weak && action == "tau" {
            before
        } else {
            close(step(&before, action))
        }
    }

    /// That each of `members` weakly answers the steps of them all, into the same group.
    fn answer_each_other(
        &self,
        members: &[u32],
        group: &dyn Fn(u32) -> Option<u32>,
    ) -> Result<(), Flaw> {
        let steps = members.iter().flat_map(|member| &self.0[member].steps);
        let wanted: BTreeSet<(&str, Option<u32>)> =
            steps.map(|&(action, next)| (action, group(next))).collect();
        for member in members {
            let Class {
                propositions,
                member: (lts, state),
                ..
            } = &self.0[member];
            let reaches = |action, target: Option<u32>| {
                target.is_some()
                    && self
                        .after(*member, action, Strength::Weak)
                        .into_iter()
                        .any(|next| group(next) == target)
            };
            if *propositions != self.0[&members[0]].propositions {
                return Err(format!(
                    "{} has other propositions than its group",
                    lts.state_phrase(*state)
                ));
            }
            if let Some((action, _)) = wanted
                .iter()
                .find(|&&(action, target)| !reaches(action, target))
            {
                return Err(format!(
                    "{} has no answer to the step `{action}` of a state in its group",
                    lts.state_phrase(*state)
                ));
            }
        }
        Ok(())
    }

    /// That `high` answers every step of `low`.
    fn answers(
        &self,
        [low, high]: [u32; 2],
        relation: Relation,
        related: &dyn Fn(u32, u32) -> bool,
    ) -> Result<(), Flaw> {
        let (Some(ours), Some(theirs)) = (self.0.get(&low), self.0.get(&high)) else {
            return Ok(());
        };
        let [our_name, their_name] =
            [ours, theirs].map(|class| class.member.0.state_phrase(class.member.1));
        let enabled =
            |class: &Class<'a>| BTreeSet::from_iter(class.steps.iter().map(|step| step.0));
        if ours.propositions != theirs.propositions
            || relation == Relation::ReadySim && enabled(ours) != enabled(theirs)
        {
            return Err(format!(
                "{our_name} and {their_name} are related, but differ in propositions or in what they enable"
            ));
        }
        let answered = |&&(action, next): &&(&str, u32)| {
            self.after(high, action, relation.strength())
                .into_iter()
                .any(|answer| related(next, answer))
        };
        match ours.steps.iter().find(|step| !answered(step)) {
            Some((action, _)) => Err(format!(
                "{their_name} has no answer to the step `{action}` of {our_name}"
            )),
            None => Ok(()),
        }
    }
}

pub(super) fn verify(
    models: [&Lts; 2],
    relation: Relation,
    lower: &[Side],
    numbers: &[Vec<Option<u32>>; 2],
    groups: &[u32],
    pairs: &[[u32; 2]],
) -> Result<(), Flaw> {
    // One union, so that both sides spell each label alike.
    let union = models[0].union(models[1]);
    let padded = |side: usize| {
        (0..models[side].state_count())
            .map(move |state| numbers[side].get(state).copied().flatten())
    };
    let all: Vec<_> = padded(0).chain(padded(1)).collect();
    let classes = Classes::of(&union, &all, relation)?;
    let class = |state: StateId| all[state.index()].unwrap_or_default();
    let grouped = matches!(relation, Relation::WeakBisim | Relation::Congruence);
    let pairs: BTreeSet<[u32; 2]> = pairs
        .iter()
        .copied()
        .filter(|_| relation.is_simulation())
        .collect();
    let group = |class: u32| groups.get(class as usize).filter(|_| grouped);
    let related = |low: u32, high: u32| {
        low == high
            || pairs.contains(&[low, high])
            || group(low).is_some() && group(low) == group(high)
    };
    let mut fellows = BTreeMap::<_, Vec<u32>>::new();
    for &member in classes.0.keys().filter(|&&member| group(member).is_some()) {
        fellows.entry(group(member)).or_default().push(member);
    }
    for members in fellows.values().filter(|members| members.len() > 1) {
        classes.answer_each_other(members, &|class| group(class).copied())?;
    }
    pairs
        .iter()
        .try_for_each(|&pair| classes.answers(pair, relation, &related))?;
    let rooted = |state: StateId, other: StateId| {
        let answers = BTreeSet::from_iter(
            union
                .silent(other)
                .flat_map(|next| classes.after(class(next), "tau", Strength::Weak)),
        );
        union
            .silent(state)
            .all(|next| answers.iter().any(|&answer| related(class(next), answer)))
    };
    let matches = |s: StateId, t: StateId| {
        related(class(s), class(t))
            && (relation != Relation::Congruence || rooted(s, t) && rooted(t, s))
    };
    let initial: [&[StateId]; 2] = union.initial.split_at(models[0].initial.len()).into();
    for &side in lower {
        if let Some(&alone) = initial[side as usize].iter().find(|&&s| {
            !initial[side.other() as usize]
                .iter()
                .any(|&t| matches(s, t))
        }) {
            return Err(format!(
                "on the {side}, {} is initial and related to no initial state of the other side",
                union.state_name(alone)
            ));
        }
    }
    Ok(())
}
