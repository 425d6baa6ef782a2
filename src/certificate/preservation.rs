//! Which formulas a relation preserves: true in a state, they are true in every state above it.
//!
//! Every relation preserves propositions, their negations, `and` and `or`. With negations pushed
//! inwards, the rest is:
//!
//! | Relation | Modalities | Besides |
//! |---|---|---|
//! | `bisim` | all | |
//! | `sim` | diamonds | |
//! | `ready-sim` | diamonds | `[a]ff` |
//! | `weak-sim` | weak diamonds | |
//! | `weak-bisim` | weak ones | |
//! | `congruence` | weak ones | a strong `tau` as the first step |
//! | `branching-bisim` | weak ones | until |
//! | `dpbranching-bisim` | weak ones | until, divergence |

use rustc_hash::FxHashSet;

use super::shape::{Modality, Shape, shape};
use crate::base::deep;
use crate::formula::Formula;
use crate::formula::tree::{Kind, Mode, Tree};
use crate::lts::Strength;
use crate::relation::Relation;

/// Whether `relation` passes it on to every state above that `formula` has this `truth`.
pub(super) fn preserves(relation: Relation, formula: &Formula, truth: bool) -> bool {
    let mut walk = Walk {
        formula,
        seen: FxHashSet::default(),
    };
    walk.preserves(&formula.tree, Demand { relation, truth })
}

/// What is asked of a part of the formula: that `relation` preserves its having this `truth`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Demand {
    relation: Relation,
    truth: bool,
}

impl Demand {
    fn negated(self) -> Demand {
        Demand {
            truth: !self.truth,
            ..self
        }
    }

    /// After a step, congruent states are only weakly bisimilar.
    fn after_step(self) -> Demand {
        if self.relation != Relation::Congruence {
            return self;
        }
        Demand {
            relation: Relation::WeakBisim,
            ..self
        }
    }
}

/// One pass over the parts of a formula.
struct Walk<'a> {
    formula: &'a Formula,
    /// The parts that were met, by address. One that fails ends the walk, so these have not failed.
    seen: FxHashSet<(usize, Demand)>,
}

impl Walk<'_> {
    fn preserves(&mut self, tree: &Tree, demand: Demand) -> bool {
        if !self.seen.insert((tree.address(), demand)) {
            return true;
        }
        let Some(shape) = shape(self.formula, tree) else {
            return false;
        };

        let relation = demand.relation;
        deep(|| match shape {
            Shape::Proposition(_) => true,
            Shape::Not(body) => self.preserves(body, demand.negated()),
            Shape::Junction(_, parts) => parts.iter().all(|part| self.preserves(part, demand)),
            Shape::Modal(modality) => {
                self.strength_fits(&modality, relation)
                    && mode_fits(&modality, demand)
                    && self.preserves(modality.body, demand.after_step())
            }
            Shape::Until(until) => {
                is_branching(relation)
                    && self.preserves_guard(until.guard, demand)
                    && self.preserves(until.goal, demand)
            }
            Shape::Diverges(guard) => {
                relation == Relation::DpBranchingBisim && self.preserves_guard(guard, demand)
            }
        })
    }

    fn preserves_guard(&mut self, guard: Option<&Tree>, demand: Demand) -> bool {
        guard.is_none_or(|guard| self.preserves(guard, demand))
    }

    /// A weak relation answers a step by a weak step, so it preserves no strong modality.
    ///
    /// The congruence is the exception, as it answers a first `tau` by one or more. The body must
    /// not mind the further ones: it is trivial, or a weak modality that takes them in.
    fn strength_fits(&self, modality: &Modality, relation: Relation) -> bool {
        if modality.strength == Strength::Weak || relation.strength() == Strength::Strong {
            return true;
        }

        relation == Relation::Congruence
            && modality.action == "tau"
            && (has_trivial_body(modality) || self.continues_weakly(modality))
    }

    /// Whether it is `<a><<b>>F` or `[a][[b]]F`.
    fn continues_weakly(&self, modality: &Modality) -> bool {
        let Some(Shape::Modal(next)) = shape(self.formula, modality.body) else {
            return false;
        };
        next.strength == Strength::Weak && next.mode == modality.mode
    }
}

/// In a simulation the higher state may have more steps, so it preserves no box.
///
/// A ready simulation does preserve `[a]ff`, as related states enable the same actions.
fn mode_fits(modality: &Modality, demand: Demand) -> bool {
    let is_diamond = modality.mode.under(demand.truth) == Mode::Any;
    if is_diamond || demand.relation.is_symmetric() {
        return true;
    }

    demand.relation == Relation::ReadySim
        && modality.strength == Strength::Strong
        && has_trivial_body(modality)
}

/// Whether it is `<a>tt` or `[a]ff`, which only ask whether there is a step.
fn has_trivial_body(modality: &Modality) -> bool {
    *modality.body.kind() == Kind::Constant(modality.mode == Mode::Any)
}

fn is_branching(relation: Relation) -> bool {
    matches!(
        relation,
        Relation::BranchingBisim | Relation::DpBranchingBisim
    )
}
