//! Checks a bisimulation or a simulation.
//!
//! First the classes are checked to be a strong or branching bisimulation, which lets a class stand
//! for its states. Then the weak bisimulation or the simulation is checked on the classes. Last,
//! the initial states must be related.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::classes::{Class, ClassId, ClassStep, Classes};
use super::format::Flaw;
use super::union::Union;
use crate::lts::{Lts, StateId, Strength};
use crate::relation::{Relation, Side};

/// The number that the proof gives to a group of weakly bisimilar classes.
type GroupId = u32;

/// The fields of a [`Proof::Relation`](super::format::Proof::Relation).
pub(super) struct Witness<'a> {
    pub classes: &'a [Vec<Option<ClassId>>; 2],
    pub groups: &'a [GroupId],
    pub pairs: &'a [[ClassId; 2]],
}

/// Checks that `witness` puts each of `lower_sides` below the other side.
pub(super) fn verify(
    models: [&Lts; 2],
    relation: Relation,
    lower_sides: &[Side],
    witness: Witness,
) -> Result<(), Flaw> {
    let union = Union::of(models);
    let numbers = classes_in_union(models, witness.classes);
    let classes = Classes::verify(&union.lts, &numbers, relation)?;

    let likeness = Likeness::new(&union, relation, classes, &witness);
    for members in likeness.members_by_group().values() {
        likeness.check_group(members)?;
    }
    for &[low, high] in &likeness.pairs {
        likeness.check_pair(low, high)?;
    }
    for &side in lower_sides {
        likeness.check_initial_states(side)?;
    }
    Ok(())
}

/// One entry for each state of the union, however long the proof's two lists are.
fn classes_in_union(models: [&Lts; 2], lists: &[Vec<Option<ClassId>>; 2]) -> Vec<Option<ClassId>> {
    let mut numbers = Vec::new();
    for (model, list) in models.iter().zip(lists) {
        for state in model.states() {
            numbers.push(list.get(state.index()).copied().flatten());
        }
    }
    numbers
}

/// A relation on classes that have been checked.
struct Likeness<'a> {
    union: &'a Union,
    relation: Relation,
    classes: Classes<'a>,
    /// For each class its group. Empty unless the claim is weak bisimilarity or its congruence.
    groups: &'a [GroupId],
    /// The lower class first. Empty unless the claim is a simulation.
    pairs: BTreeSet<[ClassId; 2]>,
}

impl<'a> Likeness<'a> {
    /// Takes from `witness` only what `relation` allows: groups or pairs would make a finer
    /// relation too easy to show.
    fn new(
        union: &'a Union,
        relation: Relation,
        classes: Classes<'a>,
        witness: &Witness<'a>,
    ) -> Self {
        let mut likeness = Likeness {
            union,
            relation,
            classes,
            groups: &[],
            pairs: BTreeSet::new(),
        };
        if matches!(relation, Relation::WeakBisim | Relation::Congruence) {
            likeness.groups = witness.groups;
        }
        if relation.is_simulation() {
            likeness.pairs.extend(witness.pairs);
        }
        likeness
    }

    /// The relation that the proof claims.
    fn related(&self, low: ClassId, high: ClassId) -> bool {
        let same_group = self.group(low).is_some() && self.group(low) == self.group(high);
        low == high || same_group || self.pairs.contains(&[low, high])
    }

    fn group(&self, class: ClassId) -> Option<GroupId> {
        self.groups.get(class as usize).copied()
    }

    /// The groups with several classes. A class on its own is related to no other.
    fn members_by_group(&self) -> BTreeMap<GroupId, Vec<ClassId>> {
        let mut members: BTreeMap<GroupId, Vec<ClassId>> = BTreeMap::new();
        for &class in self.classes.by_id.keys() {
            if let Some(group) = self.group(class) {
                members.entry(group).or_default().push(class);
            }
        }
        members.retain(|_, classes| classes.len() > 1);
        members
    }

    /// Weak bisimulation: the members of a group have the same propositions, and whenever one has
    /// a step -a-> into some group, each has a weak step =a=> into that group.
    fn check_group(&self, members: &[ClassId]) -> Result<(), Flaw> {
        let mut challenges = BTreeSet::new();
        for member in members {
            for step in &self.classes.by_id[member].steps {
                challenges.insert((step.action, self.group(step.target)));
            }
        }

        let first = &self.classes.by_id[&members[0]];
        let mut silent_sources: BTreeMap<ClassId, Vec<ClassId>> = BTreeMap::new();
        let mut order = VecDeque::new();
        for &member in members {
            let class = &self.classes.by_id[&member];
            if class.propositions != first.propositions {
                let name = self.name(class);
                return Err(format!("{name} has other propositions than its group"));
            }

            order.push_back(member);
            let mut is_last = true;
            for next in self.classes.targets(member, "tau") {
                silent_sources.entry(next).or_default().push(member);
                is_last &= self.group(next) != self.group(member);
            }
            if is_last {
                order.push_front(member);
            }
        }

        // A member has the weak steps of any that it reaches silently. So the last ones go first.
        let mut settled = BTreeSet::new();
        for member in order {
            if !settled.contains(&member) {
                self.check_answers(member, &challenges)?;
            }
            let mut pending = vec![member];
            while let Some(class) = pending.pop() {
                settled.insert(class);
                pending.extend(silent_sources.remove(&class).unwrap_or_default());
            }
        }
        Ok(())
    }

    /// `member` has a weak step with each action into each group.
    fn check_answers(
        &self,
        member: ClassId,
        challenges: &BTreeSet<(&str, Option<GroupId>)>,
    ) -> Result<(), Flaw> {
        let class = &self.classes.by_id[&member];
        let own_steps = class.steps.iter();
        let own: BTreeSet<_> = own_steps
            .map(|step| (step.action, self.group(step.target)))
            .collect();

        for &(action, group) in challenges {
            let is_in_group = |next| self.group(next) == group;
            // A step to a class in no group has no answer.
            let is_answered = group.is_some()
                && (own.contains(&(action, group))
                    || self
                        .classes
                        .can_step(member, action, Strength::Weak, is_in_group));
            if !is_answered {
                return Err(format!(
                    "{} has no answer to the step `{action}` of a state in its group",
                    self.name(class)
                ));
            }
        }
        Ok(())
    }

    /// Simulation: `low` and `high` have the same propositions, and `high` answers every step of
    /// `low`. In a ready simulation they also enable the same actions.
    fn check_pair(&self, low: ClassId, high: ClassId) -> Result<(), Flaw> {
        // No check rests on a pair whose classes have no reachable state.
        let by_id = &self.classes.by_id;
        let (Some(lower), Some(higher)) = (by_id.get(&low), by_id.get(&high)) else {
            return Ok(());
        };

        let is_ready = self.relation != Relation::ReadySim || lower.enabled() == higher.enabled();
        if lower.propositions != higher.propositions || !is_ready {
            return Err(format!(
                "{} and {} are related, but differ in propositions or in what they enable",
                self.name(lower),
                self.name(higher)
            ));
        }

        for step in &lower.steps {
            if !self.answers(high, step) {
                return Err(format!(
                    "{} has no answer to the step `{}` of {}",
                    self.name(higher),
                    step.action,
                    self.name(lower)
                ));
            }
        }
        Ok(())
    }

    /// Whether `class` has a step with the same action, to a class above the target of `step`.
    fn answers(&self, class: ClassId, step: &ClassStep) -> bool {
        let strength = self.relation.strength();
        self.classes.by_id[&class].steps.contains(step)
            || self.classes.can_step(class, step.action, strength, |next| {
                self.related(step.target, next)
            })
    }

    /// A side is below the other when each of its initial states is below one of the other's.
    fn check_initial_states(&self, side: Side) -> Result<(), Flaw> {
        let others = self.union.initial(side.other());
        let kinds: BTreeSet<_> = others.iter().map(|&other| self.kind(other)).collect();
        for &state in self.union.initial(side) {
            let has_its_like =
                self.relation != Relation::Congruence && kinds.contains(&self.kind(state));
            if !has_its_like && !others.iter().any(|&other| self.starts_below(state, other)) {
                return Err(format!(
                    "on the {side}, {} is initial and related to no initial state of the other side",
                    self.union.lts.state_name(state)
                ));
            }
        }
        Ok(())
    }

    /// The group of a state, or else its class. States of one kind are related.
    fn kind(&self, state: StateId) -> Result<GroupId, ClassId> {
        let class = self.classes.of(state);
        self.group(class).ok_or(class)
    }

    /// Whether two initial states are related, and for the congruence also rooted.
    fn starts_below(&self, low: StateId, high: StateId) -> bool {
        if !self.related(self.classes.of(low), self.classes.of(high)) {
            return false;
        }
        if self.relation == Relation::Congruence {
            return self.answers_first_tau(high, low) && self.answers_first_tau(low, high);
        }
        true
    }

    /// The root condition: `state` answers each silent step of `challenger` by at least one.
    fn answers_first_tau(&self, state: StateId, challenger: StateId) -> bool {
        let lts = &self.union.lts;
        lts.silent(challenger).all(|next| {
            let target = self.classes.of(next);
            lts.silent(state).any(|first| {
                let is_answer = |answer| self.related(target, answer);
                self.classes
                    .can_step(self.classes.of(first), "tau", Strength::Weak, is_answer)
            })
        })
    }

    fn name(&self, class: &Class) -> String {
        self.union.lts.state_phrase(class.member)
    }
}
