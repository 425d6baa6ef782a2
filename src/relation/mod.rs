//! Deciding relations between systems, by three engines: partition refinement, simulation and antichains.

mod antichain;
mod implied;
mod kinds;
mod partition;
mod quotient;
pub(crate) mod rules;
mod signature;
mod silent;
mod simulation;
pub(crate) mod subsets;
mod trie;
mod weak;

pub(crate) use antichain::{Counterexample, Ending};
pub use kinds::Relation;
pub(crate) use partition::Partition;
pub(crate) use quotient::Quotient;
use signature::Silence;
pub(crate) use simulation::Simulation;

use crate::base::limits::{Budget, check_numbering};
use crate::base::{Error, Result};
use crate::lts::{Lts, StateId, Strength};

/// One of the two systems in a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The first system: in a preorder, the implementation.
    Left,
    /// The second system: in a preorder, the specification.
    Right,
}

impl Side {
    pub(crate) fn other(self) -> Side {
        if self == Side::Left {
            Side::Right
        } else {
            Side::Left
        }
    }
}

impl std::fmt::Display for Side {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(["left", "right"][*self as usize])
    }
}

/// What is asked of two systems.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Question {
    pub relation: Relation,
    /// Only whether this side is below the other.
    pub below: Option<Side>,
}

impl Question {
    /// The sides that have to be below the other.
    pub fn lower_sides(self) -> Vec<Side> {
        self.below
            .filter(|_| !self.relation.is_symmetric())
            .map_or(vec![Side::Left, Side::Right], |side| vec![side])
    }
}

/// Two systems as one, the left one's states first.
pub(crate) struct Sides {
    pub lts: Lts,
    pub initial: [Vec<StateId>; 2],
    pub left_states: usize,
}

impl Sides {
    pub fn new(left: &Lts, right: &Lts) -> Result<Sides> {
        let states = (left.state_count() + right.state_count()) as u64;
        check_numbering(
            "the union of the two systems",
            states,
            left.transition_count() + right.transition_count(),
        )?;
        let lts = left.union(right);
        let initial = [
            lts.initial[..left.initial.len()].to_vec(),
            lts.initial[left.initial.len()..].to_vec(),
        ];
        Ok(Sides {
            lts,
            initial,
            left_states: left.state_count(),
        })
    }

    pub fn side_of(&self, state: StateId) -> Side {
        if state.index() < self.left_states {
            Side::Left
        } else {
            Side::Right
        }
    }
}

/// What an engine found, on a system that stands in for the two.
pub(crate) struct Decision {
    /// For each state of the two systems, its stand-in. Empty when that is the state itself.
    pub stand_in: Vec<StateId>,
    pub grounds: Grounds,
    /// An initial state that has no related one on the other side.
    pub unmatched: Option<(Side, StateId)>,
}

pub(crate) enum Grounds {
    /// Rounds that are depths of formulas, strong or weak.
    Levels(Lts, Partition, Strength),
    /// Inductive branching signatures, on a system without silent cycles.
    Branching(Lts, Partition),
    Simulation(Box<Simulation>),
    Inclusion {
        pairs: usize,
    },
    Counterexample(Lts, Counterexample),
}

impl Decision {
    pub fn image(&self, state: StateId) -> StateId {
        self.stand_in.get(state.index()).copied().unwrap_or(state)
    }

    pub fn images(&self, states: &[StateId]) -> Vec<StateId> {
        states.iter().map(|&state| self.image(state)).collect()
    }
}

/// The first initial state that is `related` to none on the other side.
fn unmatched(
    sides: &Sides,
    question: Question,
    mut related: impl FnMut(StateId, StateId) -> Result<bool>,
) -> Result<Option<(Side, StateId)>> {
    for side in question.lower_sides() {
        'state: for &state in &sides.initial[side as usize] {
            for &other in &sides.initial[side.other() as usize] {
                if related(state, other)? {
                    continue 'state;
                }
            }
            return Ok(Some((side, state)));
        }
    }
    Ok(None)
}

/// Whether silent steps, at least one, lead from `state` back into its own block.
pub(crate) fn can_idle(
    sides: &Sides,
    stand_in: &[StateId],
    lts: &Lts,
    partition: &Partition,
    state: StateId,
) -> bool {
    let reached = lts.closure(
        sides.lts.silent(state).map(|next| stand_in[next.index()]),
        |_, _| true,
    );
    reached
        .into_iter()
        .any(|other| partition.block(other) == partition.block(stand_in[state.index()]))
}

pub(crate) fn decide(sides: &Sides, question: Question, budget: &Budget) -> Result<Decision> {
    let relation = question.relation;
    let apart = |stand_in: &[StateId], partition: &Partition| {
        let block =
            |state: StateId| partition.block(stand_in.get(state.index()).copied().unwrap_or(state));
        unmatched(sides, question, |state, other| {
            Ok(block(state) == block(other))
        })
        .ok()
        .flatten()
    };
    // With very many initial states, asking after every round would cost more than stopping early saves.
    let settled = |stand_in: &[StateId], partition: &Partition| {
        sides.lts.initial.len() < 20 && apart(stand_in, partition).is_some()
    };
    match relation {
        Relation::Bisim => {
            let partition = signature::refine(
                &sides.lts,
                Silence::Counts,
                |partition| settled(&[], partition),
                budget,
            )?;
            let unmatched = apart(&[], &partition);
            Ok(Decision {
                stand_in: Vec::new(),
                grounds: Grounds::Levels(sides.lts.clone(), partition, Strength::Strong),
                unmatched,
            })
        }
        Relation::BranchingBisim | Relation::DpBranchingBisim => {
            let Quotient {
                lts,
                class_of: stand_in,
            } = Quotient::without_silent_cycles(&sides.lts, relation);
            let partition = signature::refine(
                &lts,
                Silence::Inert,
                |partition| settled(&stand_in, partition),
                budget,
            )?;
            Ok(Decision {
                unmatched: apart(&stand_in, &partition),
                stand_in,
                grounds: Grounds::Branching(lts, partition),
            })
        }
        Relation::WeakBisim | Relation::Congruence => {
            let Quotient {
                lts,
                class_of: stand_in,
            } = Quotient::of(&sides.lts, Relation::BranchingBisim, budget)?;
            let partition = weak::refine(&lts, |partition| settled(&stand_in, partition), budget)?;
            let idles = |state| can_idle(sides, &stand_in, &lts, &partition, state);
            let block = |state: StateId| partition.block(stand_in[state.index()]);
            let unmatched = match apart(&stand_in, &partition) {
                None if relation == Relation::Congruence => unmatched(sides, question, |s, t| {
                    Ok(block(s) == block(t) && idles(s) == idles(t))
                })?,
                found => found,
            };
            Ok(Decision {
                stand_in,
                grounds: Grounds::Levels(lts, partition, Strength::Weak),
                unmatched,
            })
        }
        Relation::Sim | Relation::ReadySim | Relation::WeakSim => {
            let Quotient {
                lts,
                class_of: stand_in,
            } = Quotient::of(&sides.lts, finer_bisimilarity(relation), budget)?;
            let mut simulation = Simulation::new(lts, relation);
            let mut simulates = |low: StateId, high: StateId| {
                simulation.decide(stand_in[low.index()], stand_in[high.index()], budget)
            };
            let mut found = unmatched(sides, question, &mut simulates)?;
            if found.is_none() && sides.lts.initial.len() > 2 {
                // A failed attempt drops the pairs that earlier ones left standing; now no attempt fails.
                found = unmatched(sides, question, &mut simulates)?;
            }
            Ok(Decision {
                stand_in,
                grounds: Grounds::Simulation(Box::new(simulation)),
                unmatched: found,
            })
        }
        _ => {
            let quotient = Quotient::of(&sides.lts, finer_bisimilarity(relation), budget)?;
            let (mut pairs, mut faults) = (0, Vec::new());
            for side in question.lower_sides() {
                let [lower, higher] = [side, side.other()]
                    .map(|side| quotient.classes(&sides.initial[side as usize]));
                match antichain::include(&quotient.lts, [&lower, &higher], relation, budget) {
                    Ok(Ok(count)) => pairs += count,
                    Ok(Err(counterexample)) => faults.push((side, counterexample)),
                    Err(limit) if faults.is_empty() => return Err(limit),
                    Err(_) => {}
                }
            }
            let Quotient {
                lts,
                class_of: stand_in,
            } = quotient;
            let Some((side, shortest)) = faults
                .into_iter()
                .min_by_key(|(_, fault)| fault.steps.len())
            else {
                return Ok(Decision {
                    stand_in,
                    grounds: Grounds::Inclusion { pairs },
                    unmatched: None,
                });
            };
            let start = sides.initial[side as usize]
                .iter()
                .find(|state| stand_in[state.index()] == shortest.start);
            Ok(Decision {
                unmatched: start.map(|&state| (side, state)),
                stand_in,
                grounds: Grounds::Counterexample(lts, shortest),
            })
        }
    }
}

/// The coarsest bisimilarity with a fast engine that implies `relation`.
fn finer_bisimilarity(relation: Relation) -> Relation {
    match relation {
        Relation::WeakSim | Relation::WeakTrace => Relation::BranchingBisim,
        _ if relation.strength() == Strength::Weak => Relation::DpBranchingBisim,
        _ => Relation::Bisim,
    }
}

/// The quotient of the reachable part, or under a trace relation its least deterministic form.
pub(crate) fn reduce(lts: &Lts, relation: Relation, budget: &Budget) -> Result<Lts> {
    match relation {
        Relation::Trace | Relation::WeakTrace => {
            let smaller = reduce(lts, finer_bisimilarity(relation), budget)?;
            let deterministic =
                subsets::Subsets::new(&smaller, relation.strength(), budget).determinise()?;
            let mut least = reduce(&deterministic, Relation::Bisim, budget)?;
            least.names = crate::lts::Names::Numbers(0);
            Ok(least)
        }
        Relation::WeakBisim => {
            let quotient = Quotient::of(&lts.reachable_part(), relation, budget)?;
            implied::without_implied_steps(&quotient.lts, budget)
        }
        _ if relation.is_symmetric() && relation != Relation::Congruence => {
            Ok(Quotient::of(&lts.reachable_part(), relation, budget)?.lts)
        }
        _ => Err(
            Error::input(format!("munu does not reduce by {relation}")).help(
                "use bisim, branching-bisim, dpbranching-bisim, weak-bisim, trace or weak-trace",
            ),
        ),
    }
}

#[cfg(test)]
mod tests;
