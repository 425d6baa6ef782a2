//! "The automaton accepts some path that meets k premises `F G rᵢ ∨ G F qᵢ`", as fixpoints.
//!
//! This is Emerson and Lei's formula for fair paths (1986), on the product with the automaton and
//! with conditions on steps. For a state `a` of the automaton:
//!
//! ```text
//! Start(a)    =μ Fair(a) ∨ ⋁ { now ∧ ○Start(b) : a -now-> b }
//! Fair(a)     =ν ⋀ { Reach(a, j) : j is a condition of the automaton }
//! Served(a,i) =ν Reach(a, qᵢ)
//! Reach(a, c) =μ ⋁ { now ∧ good ∧ ○(Fair(b) ∧ (c ∨ Reach(b, c))) : a -now-> b }
//! good        =  ⋀ᵢ (rᵢ ∨ Served(a, i))
//! ```
//!
//! Take a bottom component of the good steps between fair positions. It meets every condition, and
//! if one of its steps lacks `rᵢ` then another has `qᵢ`. So a path through all its steps is fair.
//! Conversely, the steps that a fair path repeats for ever are good.
//!
//! `rᵢ` may speak of the next action, so steps are told apart by their [`Class`]. The nodes number
//! about k times the classes times the transitions.

use std::collections::{BTreeMap, BTreeSet};

use super::builder::Rank;
use super::product::{LoweredAtom, Product};
use crate::base::{Result, deep};
use crate::formula::buchi::{Literal, Ltl, ways_to_hold};
use crate::formula::fairness::Premise;
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::{Mode, Sign};
use crate::lts::LabelSet;

/// Sets of literals, any one of which meets a condition.
type Ways = Vec<BTreeSet<Literal>>;

/// Steps on which the `rᵢ` agree.
#[derive(Clone)]
struct Class {
    /// `None` for the rest at a deadlock, which has no action.
    labels: Option<LabelSet>,
    /// The truth of each atom about actions that they mention.
    truths: BTreeMap<usize, bool>,
}

/// The fixpoints for one state of the automaton.
struct Variables {
    start: NodeId,
    fair: NodeId,
    /// For each premise, and then for each condition of the automaton.
    reach: Vec<NodeId>,
    /// For each class, that its steps from here are good.
    good: Vec<NodeId>,
}

struct Streett<'a> {
    product: Product<'a>,
    premises: &'a [Premise],
    classes: Vec<Class>,
}

/// The node for the initial state, in a place that has `depth` binders around it.
pub(super) fn build<'a>(
    product: Product<'a>,
    premises: &'a [Premise],
    depth: u32,
) -> Result<NodeId> {
    let automaton = product.automaton;
    let mut streett = Streett {
        classes: classes(&product, premises),
        product,
        premises,
    };
    let mut variables = Vec::new();
    for _ in &automaton.states {
        variables.push(streett.open_variables(depth)?);
    }

    let mut recurring = Vec::new();
    for premise in premises {
        recurring.push(ways_to_hold(&premise.recurring)?);
    }
    for state in 0..variables.len() {
        streett.close_start(state, &variables)?;
        for goal in 0..variables[state].reach.len() {
            streett.close_reach(state, goal, &recurring, &variables)?;
        }
    }

    // A node of its own, so that the formula's words are not credited to the fixpoint.
    let whole = Node::Junction(Mode::All, [variables[0].start].into());
    Ok(streett.product.builder.add(whole))
}

/// Splits the steps by each atom about actions in the `rᵢ`. The rest at a deadlock comes last.
fn classes(product: &Product, premises: &[Premise]) -> Vec<Class> {
    let mut atoms = BTreeSet::new();
    for premise in premises {
        premise.lasting.add_atoms(&mut atoms);
    }

    let mut classes = vec![(product.steps.clone(), BTreeMap::new())];
    let mut at_deadlock = BTreeMap::new();
    for atom in atoms {
        let LoweredAtom::Action(labels) = &product.atoms[atom] else {
            continue;
        };
        at_deadlock.insert(atom, false);
        for (whole, truths) in std::mem::take(&mut classes) {
            for (truth, side) in [(true, labels.clone()), (false, labels.clone().complement())] {
                let part = LabelSet::intersection([whole.clone(), side]);
                if !part.is_empty() {
                    let mut truths = truths.clone();
                    truths.insert(atom, truth);
                    classes.push((part, truths));
                }
            }
        }
    }

    let moving = classes
        .into_iter()
        .map(|(labels, truths)| (Some(labels), truths));
    let all = moving.chain([(None, at_deadlock)]);
    all.map(|(labels, truths)| Class { labels, truths })
        .collect()
}

impl Streett<'_> {
    fn open_variables(&mut self, depth: u32) -> Result<Variables> {
        let product = &mut self.product;
        product.builder.spend()?;
        let least = Sign::Least.under(product.positive);
        let greatest = Sign::Greatest.under(product.positive);

        let goals = self.premises.len() + product.automaton.conditions.max(1);
        let mut reach = Vec::new();
        for _ in 0..goals {
            reach.push(product.builder.open(least, Rank::Binder(depth + 2)));
        }
        let (for_premises, for_conditions) = reach.split_at(self.premises.len());

        let fair = product.builder.open(greatest, Rank::Binder(depth + 1));
        let body = product.and(for_conditions.to_vec());
        product.builder.close(fair, body);
        let mut served = Vec::new();
        for &body in for_premises {
            let variable = product.builder.open(greatest, Rank::Binder(depth + 1));
            product.builder.close(variable, body);
            served.push(variable);
        }

        let start = product.builder.open(least, Rank::Binder(depth + 2));
        let mut good = Vec::new();
        for class in self.classes.clone() {
            good.push(self.goodness(&class, &served)?);
        }
        Ok(Variables {
            start,
            fair,
            reach,
            good,
        })
    }

    /// `⋀ᵢ (rᵢ ∨ Served(a, i))` for a step of `class`.
    fn goodness(&mut self, class: &Class, served: &[NodeId]) -> Result<NodeId> {
        let mut conjuncts = Vec::new();
        for (premise, &served) in self.premises.iter().zip(served) {
            let lasting = self.before_step(&premise.lasting, class)?;
            if lasting != self.product.constant(true) {
                conjuncts.push(self.product.or(vec![lasting, served]));
            }
        }
        Ok(self.product.and(conjuncts))
    }

    /// What a formula without tenses asks of a state, if the next step is of `class`.
    fn before_step(&mut self, formula: &Ltl, class: &Class) -> Result<NodeId> {
        self.product.builder.spend()?;
        let (Ltl::And(parts) | Ltl::Or(parts)) = formula else {
            return match formula {
                Ltl::Literal(literal) => self.literal_before_step(*literal, class),
                _ => Ok(self.product.constant(*formula == Ltl::Constant(true))),
            };
        };

        let mut operands = Vec::new();
        for part in parts.iter() {
            operands.push(deep(|| self.before_step(part, class))?);
        }
        match formula {
            Ltl::And(_) => Ok(self.product.and(operands)),
            _ => Ok(self.product.or(operands)),
        }
    }

    fn literal_before_step(&mut self, literal: Literal, class: &Class) -> Result<NodeId> {
        if let Some(&truth) = class.truths.get(&literal.atom) {
            return Ok(self.product.constant(truth == literal.holds));
        }
        let demands = self.product.demands([&literal].into_iter())?;
        Ok(self.product.and(demands.nodes))
    }

    fn close_start(&mut self, state: usize, variables: &[Variables]) -> Result<()> {
        let mut ways = vec![variables[state].fair];
        for transition in &self.product.automaton.states[state] {
            let then = variables[transition.target].start;
            ways.push(self.product.advance(transition.now.iter(), Some(then))?);
        }
        let body = self.product.or(ways);
        self.product.builder.close(variables[state].start, body);
        Ok(())
    }

    /// `recurring` has the ways to meet each `qᵢ`.
    fn close_reach(
        &mut self,
        state: usize,
        goal: usize,
        recurring: &[Ways],
        variables: &[Variables],
    ) -> Result<()> {
        let source = &variables[state];
        let unconditionally = vec![BTreeSet::new()];

        let mut ways = Vec::new();
        for transition in &self.product.automaton.states[state] {
            let meets = match recurring.get(goal) {
                Some(meets) => meets,
                None => transition
                    .meets
                    .get(goal - recurring.len())
                    .unwrap_or(&unconditionally),
            };
            let target = &variables[transition.target];
            for further in meets {
                ways.push(self.good_step(transition.now.union(further), source, target.fair)?);
            }
            if *meets != unconditionally {
                let later = self.product.and(vec![target.fair, target.reach[goal]]);
                ways.push(self.good_step(transition.now.iter(), source, later)?);
            }
        }

        let body = self.product.or(ways);
        self.product.builder.close(source.reach[goal], body);
        Ok(())
    }

    /// `now ∧ good ∧ ○then`.
    fn good_step<'l>(
        &mut self,
        now: impl Iterator<Item = &'l Literal>,
        source: &Variables,
        then: NodeId,
    ) -> Result<NodeId> {
        let product = &mut self.product;
        let demands = product.demands(now)?;
        let diamond = Mode::Any.under(product.positive);

        let mut ways = Vec::new();
        for (class, &good) in self.classes.iter().zip(&source.good) {
            product.builder.spend()?;
            let Some(labels) = &class.labels else {
                if !demands.need_action {
                    let deadlock = product.deadlock();
                    ways.push(product.and(vec![deadlock, good, then]));
                }
                continue;
            };
            let steps = LabelSet::intersection([demands.steps.clone(), labels.clone()]);
            if !steps.is_empty() {
                let step = product.builder.step(diamond, steps, then);
                ways.push(product.and(vec![good, step]));
            }
        }

        let mut conjuncts = demands.nodes;
        conjuncts.push(product.or(ways));
        Ok(product.and(conjuncts))
    }
}
