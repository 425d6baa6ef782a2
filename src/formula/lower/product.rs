//! "The automaton accepts some path from here", as fixpoints.
//!
//! A run waits for each acceptance condition in turn. That is a least fixpoint for each state q of
//! the automaton and each of the k conditions, inside a greatest one that is passed whenever all
//! have been met:
//!
//! ```text
//! Accepted(q)   =ν Waiting(q, 0)
//! Waiting(q, i) =μ ⋁ { now ∧ ○Waiting(r, i + 1) : q -now-> r meets condition i }
//!                ∨ ⋁ { now ∧ ○Waiting(r, i)     : q -now-> r need not meet it }
//! ```
//!
//! `Waiting(r, k)` is `Accepted(r)`. `○X` takes one step to X, or rests in X at a deadlock. The
//! nodes number about k times the transitions.

use std::collections::BTreeSet;

use super::builder::{Builder, Rank};
use crate::base::Result;
use crate::formula::buchi::{Automaton, Literal, Transition};
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::{Mode, Sign};
use crate::lts::LabelSet;

/// How many levels of fixpoints lie around the atoms: `Accepted` and `Waiting`.
pub(super) const NESTED_FIXPOINTS: u32 = 2;

/// An atom of the automaton, in the polarity of the product.
pub(super) enum LoweredAtom {
    /// The nodes for its two literals. A fault counts only if that literal is used, since a
    /// fixpoint's variable has a translation in one polarity alone.
    State {
        fails: Result<NodeId>,
        holds: Result<NodeId>,
    },
    /// The next action is one of these.
    Action(LabelSet),
}

/// The fixpoints for one state of the automaton.
struct Variables {
    /// One for each condition, and one if there is none.
    waiting: Vec<NodeId>,
    accepted: NodeId,
}

impl Variables {
    /// Where a run goes on once it has met `condition`.
    fn after(&self, condition: usize) -> NodeId {
        match self.waiting.get(condition + 1) {
            Some(&next) => next,
            None => self.accepted,
        }
    }
}

/// What some literals ask of one point of a path.
pub(super) struct Demands {
    /// The state formulas that must hold.
    pub nodes: Vec<NodeId>,
    /// The steps that may come next.
    pub steps: LabelSet,
    /// Whether any literal speaks of the next action.
    mention_action: bool,
    /// Whether one says that there is a next action, which rules out a deadlock.
    pub need_action: bool,
}

/// Makes the equations for one automaton.
pub(super) struct Product<'a> {
    pub builder: &'a mut Builder,
    pub automaton: &'a Automaton,
    pub atoms: Vec<LoweredAtom>,
    /// The labels that a path may take. In a timed system these leave out the idle delays.
    pub steps: LabelSet,
    /// False for the negation, "no path is accepted", in which every operator is its dual.
    pub positive: bool,
}

impl Product<'_> {
    /// The node for the initial state, in a place that has `depth` binders around it.
    pub fn build(mut self, depth: u32) -> Result<NodeId> {
        let automaton = self.automaton;
        let mut variables = Vec::new();
        for _ in &automaton.states {
            variables.push(self.open_variables(depth)?);
        }

        for (transitions, source) in automaton.states.iter().zip(&variables) {
            for (condition, &waiting) in source.waiting.iter().enumerate() {
                let mut ways = Vec::new();
                for transition in transitions {
                    let target = &variables[transition.target];
                    ways.extend(self.ways_along(transition, condition, target)?);
                }
                let body = self.or(ways);
                self.builder.close(waiting, body);
            }
        }

        // A node of its own, so that the formula's words are not credited to the fixpoint.
        let initial = variables[0].waiting[0];
        let whole = Node::Junction(Mode::All, [initial].into());
        Ok(self.builder.add(whole))
    }

    fn open_variables(&mut self, depth: u32) -> Result<Variables> {
        self.builder.spend()?;
        let least = Sign::Least.under(self.positive);
        let greatest = Sign::Greatest.under(self.positive);

        let mut waiting = Vec::new();
        for _ in 0..self.automaton.conditions.max(1) {
            waiting.push(self.builder.open(least, Rank::Binder(depth + 2)));
        }
        let accepted = self.builder.open(greatest, Rank::Binder(depth + 1));
        self.builder.close(accepted, waiting[0]);
        Ok(Variables { waiting, accepted })
    }

    /// The disjuncts that `transition` gives to the variable that waits for `condition`.
    fn ways_along(
        &mut self,
        transition: &Transition,
        condition: usize,
        target: &Variables,
    ) -> Result<Vec<NodeId>> {
        let now = &transition.now;
        if Some(transition.target) == self.automaton.done {
            return Ok(vec![self.advance(now.iter(), None)?]);
        }

        // With no condition at all, every transition counts as meeting one.
        let unconditionally = [BTreeSet::new()];
        let meets = match transition.meets.get(condition) {
            Some(meets) => meets.as_slice(),
            None => &unconditionally,
        };

        let mut ways = Vec::new();
        for further in meets {
            ways.push(self.advance(now.union(further), Some(target.after(condition)))?);
        }
        if meets != unconditionally {
            ways.push(self.advance(now.iter(), Some(target.waiting[condition]))?);
        }
        Ok(ways)
    }

    /// `now ∧ ○then`. There is no `then` if nothing more is owed.
    pub fn advance<'l>(
        &mut self,
        now: impl Iterator<Item = &'l Literal>,
        then: Option<NodeId>,
    ) -> Result<NodeId> {
        self.builder.spend()?;
        let demands = self.demands(now)?;
        let mut conjuncts = demands.nodes;
        let then = match then {
            Some(then) => then,
            None if demands.mention_action => self.constant(true),
            // With nothing owed the path is as good as accepted: a finite run is evidence enough.
            None => return Ok(self.and(conjuncts)),
        };

        let diamond = Mode::Any.under(self.positive);
        let mut ways = vec![self.builder.step(diamond, demands.steps, then)];
        if !demands.need_action {
            let deadlock = self.deadlock();
            ways.push(self.and(vec![deadlock, then]));
        }
        conjuncts.push(self.or(ways));
        Ok(self.and(conjuncts))
    }

    pub fn demands<'l>(&self, literals: impl Iterator<Item = &'l Literal>) -> Result<Demands> {
        let mut demands = Demands {
            nodes: Vec::new(),
            steps: self.steps.clone(),
            mention_action: false,
            need_action: false,
        };
        for literal in literals {
            match &self.atoms[literal.atom] {
                LoweredAtom::State { fails, holds } => {
                    let node = if literal.holds { holds } else { fails };
                    demands.nodes.push(node.clone()?);
                }
                LoweredAtom::Action(labels) => {
                    let mut allowed = labels.clone();
                    if !literal.holds {
                        allowed = allowed.complement();
                    }
                    demands.steps = LabelSet::intersection([demands.steps, allowed]);
                    demands.mention_action = true;
                    demands.need_action |= literal.holds;
                }
            }
        }
        Ok(demands)
    }

    /// `[-]ff`, over the steps of paths.
    pub fn deadlock(&mut self) -> NodeId {
        let never = self.constant(false);
        let mode = Mode::All.under(self.positive);
        self.builder.step(mode, self.steps.clone(), never)
    }

    pub fn constant(&mut self, truth: bool) -> NodeId {
        self.builder.constant(truth == self.positive)
    }

    pub fn and(&mut self, operands: Vec<NodeId>) -> NodeId {
        let mode = Mode::All.under(self.positive);
        self.builder.junction(mode, operands)
    }

    pub fn or(&mut self, operands: Vec<NodeId>) -> NodeId {
        let mode = Mode::Any.under(self.positive);
        self.builder.junction(mode, operands)
    }
}
