//! Checks that classes of states are a strong or a branching bisimulation.
//!
//! For a weak relation, a silent step within a class is *inert*. For a strong one, none is. The
//! *steps of a class* are those of its states that are not inert, each an action and the class that
//! it leads to. The classes are a bisimulation when
//!
//! 1. every reachable state is in a class,
//! 2. the states of a class have the same propositions, and
//! 3. every state can take all the steps of its class, after inert ones.
//!
//! Inert steps always lead on to a *bottom* component: states that reach each other by inert steps,
//! and no others. So for 3 it is enough that each bottom component has all the steps of its class.
//! Where divergence is preserved, an endless run of inert steps counts as one more step.
//!
//! Once this is checked, a class can stand for its states.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::format::Flaw;
use crate::base::graph::Components;
use crate::lts::{Lts, StateId, Strength};
use crate::relation::Relation;

/// The number that the proof gives a class.
pub(super) type ClassId = u32;

/// A step into a class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ClassStep<'a> {
    pub action: &'a str,
    pub target: ClassId,
}

/// What the states of a class have in common.
pub(super) struct Class<'a> {
    pub propositions: Vec<&'a str>,
    pub steps: BTreeSet<ClassStep<'a>>,
    /// One of its states, by which a flaw names it.
    pub member: StateId,
}

impl<'a> Class<'a> {
    /// The actions of its steps.
    pub fn enabled(&self) -> BTreeSet<&'a str> {
        self.steps.iter().map(|step| step.action).collect()
    }
}

/// Classes that are known to be a bisimulation, as a transition system.
pub(super) struct Classes<'a> {
    /// For each state its class.
    numbers: &'a [Option<ClassId>],
    /// Those that have a reachable state.
    pub by_id: BTreeMap<ClassId, Class<'a>>,
}

impl<'a> Classes<'a> {
    /// Checks the classes that `numbers` gives to the states of `lts`.
    pub fn verify(
        lts: &'a Lts,
        numbers: &'a [Option<ClassId>],
        relation: Relation,
    ) -> Result<Self, Flaw> {
        let claimed = Claimed {
            lts,
            numbers,
            relation,
            propositions: lts.propositions_by_state(),
        };
        let components = claimed.inert_components();
        let component_of = components.numbering(lts.state_count());

        let mut by_id = BTreeMap::new();
        let mut bottoms = Vec::new();
        for members in components.iter() {
            let mut component = claimed.new_component(StateId(members[0]))?;
            let class = by_id
                .entry(component.class)
                .or_insert_with(|| claimed.new_class(component.member));
            for &member in members {
                claimed.check_propositions(StateId(member), class)?;
                claimed.add_steps(StateId(member), &component_of, &mut component)?;
            }
            class.steps.extend(&component.steps);
            if component.is_bottom {
                bottoms.push(component);
            }
        }

        for bottom in bottoms {
            claimed.check_has_all_steps(&bottom, &by_id[&bottom.class])?;
        }
        Ok(Classes { numbers, by_id })
    }

    /// The class of a reachable state.
    pub fn of(&self, state: StateId) -> ClassId {
        self.numbers[state.index()].expect("every reachable state has been found in a class")
    }

    /// Whether one step with `action` leads from `start` to a class that `is_goal`.
    ///
    /// A weak step has any number of silent steps before and after it. A weak `tau` is any number
    /// of silent steps, perhaps none. The nearest classes are tried first, and mostly settle it.
    pub fn can_step(
        &self,
        start: ClassId,
        action: &str,
        strength: Strength,
        is_goal: impl Fn(ClassId) -> bool,
    ) -> bool {
        if strength == Strength::Strong {
            return self.targets(start, action).any(is_goal);
        }

        // Each class comes with whether the action has been done.
        let first = (start, action == "tau");
        let mut seen = BTreeSet::from([first]);
        let mut queue = VecDeque::from([first]);
        while let Some((class, is_done)) = queue.pop_front() {
            if is_done && is_goal(class) {
                return true;
            }
            let mut next = Vec::new();
            if !is_done {
                next.extend(self.targets(class, action).map(|target| (target, true)));
            }
            if next.iter().any(|&(target, _)| is_goal(target)) {
                return true;
            }
            next.extend(self.targets(class, "tau").map(|target| (target, is_done)));
            queue.extend(next.into_iter().filter(|&it| seen.insert(it)));
        }
        false
    }

    /// Where the steps with `action` lead from `source`.
    pub fn targets<'s>(
        &'s self,
        source: ClassId,
        action: &'s str,
    ) -> impl Iterator<Item = ClassId> {
        let [least, greatest] =
            [ClassId::MIN, ClassId::MAX].map(|target| ClassStep { action, target });
        let steps: &BTreeSet<ClassStep> = &self.by_id[&source].steps;
        steps.range(least..=greatest).map(|step| step.target)
    }
}

/// States of one class that reach each other by inert steps.
struct Component<'a> {
    /// One of them.
    member: StateId,
    class: ClassId,
    steps: BTreeSet<ClassStep<'a>>,
    /// Whether no inert step leaves it.
    is_bottom: bool,
}

/// The classes as the proof gives them, not yet checked.
struct Claimed<'a> {
    lts: &'a Lts,
    numbers: &'a [Option<ClassId>],
    relation: Relation,
    propositions: Vec<Vec<&'a str>>,
}

impl<'a> Claimed<'a> {
    /// Condition 1: a reachable state is in a class.
    fn class_of(&self, state: StateId) -> Result<ClassId, Flaw> {
        self.numbers[state.index()].ok_or_else(|| self.flaw(state, "is reachable but in no class"))
    }

    /// Condition 2: a state has the propositions of its class.
    fn check_propositions(&self, state: StateId, class: &Class<'a>) -> Result<(), Flaw> {
        if class.propositions != self.propositions[state.index()] {
            return Err(self.flaw(state, "has other propositions than its class"));
        }
        Ok(())
    }

    /// Condition 3: a bottom component has all the steps of its class.
    fn check_has_all_steps(&self, bottom: &Component<'a>, class: &Class<'a>) -> Result<(), Flaw> {
        let Some(missing) = class.steps.difference(&bottom.steps).next() else {
            return Ok(());
        };

        let stays_silently = missing.action == "tau" && missing.target == bottom.class;
        let what = if self.preserves_divergence() && stays_silently {
            "divergence".into()
        } else {
            format!("step `{}`", missing.action)
        };
        let fault = format!("has no answer to the {what} of a state in its class");
        Err(self.flaw(bottom.member, &fault))
    }

    fn preserves_divergence(&self) -> bool {
        self.relation == Relation::DpBranchingBisim
    }

    fn is_inert(&self, source: StateId, action: &str, target: StateId) -> bool {
        self.relation.strength() == Strength::Weak
            && action == "tau"
            && self.numbers[source.index()] == self.numbers[target.index()]
    }

    /// The strongly connected components of the reachable states, by inert steps.
    fn inert_components(&self) -> Components {
        let reachable = self.lts.reachable();
        let roots = reachable.iter().map(|state| state.0);
        Components::of(self.lts.state_count(), roots, |state| {
            self.lts
                .silent(StateId(state))
                .filter(move |&next| self.is_inert(StateId(state), "tau", next))
                .map(|next| next.0)
        })
    }

    /// The class of `member`, before any step is added.
    fn new_class(&self, member: StateId) -> Class<'a> {
        Class {
            propositions: self.propositions[member.index()].clone(),
            steps: BTreeSet::new(),
            member,
        }
    }

    /// The component of `member`, before any step is added.
    fn new_component(&self, member: StateId) -> Result<Component<'a>, Flaw> {
        Ok(Component {
            member,
            class: self.class_of(member)?,
            steps: BTreeSet::new(),
            is_bottom: true,
        })
    }

    /// Adds the steps of `state` to its component.
    fn add_steps(
        &self,
        state: StateId,
        component_of: &[u32],
        component: &mut Component<'a>,
    ) -> Result<(), Flaw> {
        for (action, next) in self.lts.transitions(state) {
            let target = self.class_of(next)?;
            if !self.is_inert(state, action, next) {
                component.steps.insert(ClassStep { action, target });
            } else if component_of[next.index()] != component_of[state.index()] {
                component.is_bottom = false;
            } else if self.preserves_divergence() {
                // The step is on a cycle. An inert step is never listed otherwise, so here it can
                // stand for an endless run of them.
                component.steps.insert(ClassStep { action, target });
            }
        }
        Ok(())
    }

    fn flaw(&self, state: StateId, fault: &str) -> Flaw {
        format!("{} {fault}", self.lts.state_phrase(state))
    }
}
