//! The meaning of a formula, by Tarski's iteration as the definition gives it.
//!
//! ⟦F⟧ρ is the set of states that satisfy `F`, where `S` is all states and the environment ρ gives
//! a set to each variable. Negations have been pushed to the propositions.
//!
//! ```text
//! ⟦p⟧ρ        = { s : p holds in s }
//! ⟦not p⟧ρ    = S \ ⟦p⟧ρ
//! ⟦F or G⟧ρ   = ⟦F⟧ρ ∪ ⟦G⟧ρ                                      ⟦ff⟧ρ = ∅
//! ⟦F and G⟧ρ  = ⟦F⟧ρ ∩ ⟦G⟧ρ                                      ⟦tt⟧ρ = S
//! ⟦<A>F⟧ρ     = { s : some  s -a-> t with a ∈ A has t ∈ ⟦F⟧ρ }
//! ⟦[A]F⟧ρ     = { s : every s -a-> t with a ∈ A has t ∈ ⟦F⟧ρ }
//! ⟦X⟧ρ        = ρ(X)
//! ⟦mu X. F⟧ρ  = the least    T with T = f(T),  where f(T) = ⟦F⟧ρ[X ↦ T]
//! ⟦nu X. F⟧ρ  = the greatest T with T = f(T)
//! ```
//!
//! Since `f` is monotone, both fixpoints exist (Tarski, 1955). Since `S` is finite, each is the
//! limit of its *approximants*:
//!
//! ```text
//! mu:  ∅ ⊆ f(∅) ⊆ f²(∅) ⊆ …
//! nu:  S ⊇ f(S) ⊇ f²(S) ⊇ …
//! ```
//!
//! [`Iteration::meaning`] has a case for each operator, and [`Iteration::solve`] is the iteration.
//! A formula is a graph here, in which a fixpoint's node is also its variable. Its strongly
//! connected blocks are solved bottom-up. Within a block, fixpoints of one sign that have none of
//! the other between them form a *level*, and are iterated together.
//!
//! Every inner level starts afresh for each approximant of an outer one, so the cost is exponential
//! in the number of alternations. This is what is shown to a user who asks for the approximants,
//! and the twin that the fast solvers are tested against.

use super::arena::Arena;
use crate::base::deep;
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::{Mode, Sign};
use crate::lts::{LabelSet, StateId, StateSet};

/// The value of one fixpoint's variable in one round.
pub(crate) struct Approximant {
    pub fixpoint: NodeId,
    /// How many alternations lie outside it.
    pub nesting: usize,
    /// How often the body has been applied.
    pub round: usize,
    pub states: StateSet,
    /// Whether its whole level is as in the round before.
    pub stable: bool,
}

/// The states that satisfy the formula, or `None` if that takes more than `most` approximants; and
/// the approximants in the order in which they were found.
pub(crate) fn iterate(arena: Arena, most: usize) -> (Option<StateSet>, Vec<Approximant>) {
    let nodes = arena.system.nodes.len();
    let mut iteration = Iteration {
        arena,
        environment: vec![StateSet::default(); nodes],
        solved: vec![None; nodes],
        approximants: Vec::new(),
        most,
    };

    let satisfying = iteration.whole_formula().ok();
    (satisfying, iteration.approximants)
}

/// There are more approximants than were allowed.
struct TooMany;

/// Fixpoints of one sign that are iterated together.
type Level = (Sign, Vec<NodeId>);

struct Iteration<'a> {
    arena: Arena<'a>,
    /// ρ: for each fixpoint its latest approximant.
    environment: Vec<StateSet>,
    /// The meaning of each node of the blocks that are done.
    solved: Vec<Option<StateSet>>,
    approximants: Vec<Approximant>,
    most: usize,
}

impl Iteration<'_> {
    /// ⟦F⟧ρ for the subformula `F` at `id`.
    fn meaning(&self, id: NodeId) -> StateSet {
        if let Some(states) = &self.solved[id.index()] {
            return states.clone();
        }

        let propositions = &self.arena.lts.propositions;
        deep(|| match self.arena.system.node(id) {
            Node::Proposition(index, true) => propositions[*index].states.to_set(),
            Node::Proposition(index, false) => propositions[*index].states.to_set().complement(),
            Node::Junction(Mode::Any, operands) => self.union(operands),
            Node::Junction(Mode::All, operands) => self.intersection(operands),
            Node::Modal(Mode::Any, labels, body) => self.diamond(labels, &self.meaning(*body)),
            Node::Modal(Mode::All, labels, body) => self.boxed(labels, &self.meaning(*body)),
            Node::Fixpoint { .. } => self.environment[id.index()].clone(),
            Node::Unknown if self.arena.assumed => self.all_states(),
            Node::Unknown => self.no_states(),
        })
    }

    /// Iterates the level at `nesting` to its fixpoint, and leaves that in the environment.
    fn solve(&mut self, levels: &[Level], nesting: usize) -> Result<(), TooMany> {
        let Some((sign, fixpoints)) = levels.get(nesting) else {
            return Ok(());
        };
        let start = match sign {
            Sign::Least => self.no_states(),
            Sign::Greatest => self.all_states(),
        };

        let mut current = vec![start; fixpoints.len()];
        let mut round = 0;
        self.assume(fixpoints, &current, nesting, round);
        loop {
            if self.approximants.len() > self.most {
                return Err(TooMany);
            }

            // next = f(current). The inner fixpoints depend on `current`, so they come first.
            deep(|| self.solve(levels, nesting + 1))?;
            let next: Vec<StateSet> = fixpoints.iter().map(|&id| self.body(id)).collect();

            round += 1;
            self.assume(fixpoints, &next, nesting, round);
            if next == current {
                self.mark_stable(fixpoints.len());
                return Ok(());
            }
            current = next;
        }
    }

    /// Solves each block after those that it uses, and gives the meaning of the root.
    fn whole_formula(&mut self) -> Result<StateSet, TooMany> {
        let system = self.arena.system;
        for block in system.blocks().iter() {
            self.solve(&system.levels(block), 0)?;
            for id in block.iter().copied().map(NodeId) {
                self.solved[id.index()] = Some(self.meaning(id));
            }
        }
        Ok(self.meaning(system.root))
    }

    /// ⟦F⟧ρ for the body `F` of a fixpoint.
    fn body(&self, fixpoint: NodeId) -> StateSet {
        self.meaning(self.arena.system.node(fixpoint).children()[0])
    }

    /// ⟦F₁ or … or Fₙ⟧ρ.
    fn union(&self, operands: &[NodeId]) -> StateSet {
        let mut states = self.no_states();
        for &operand in operands {
            states.unite(&self.meaning(operand));
        }
        states
    }

    /// ⟦F₁ and … and Fₙ⟧ρ.
    fn intersection(&self, operands: &[NodeId]) -> StateSet {
        let mut states = self.all_states();
        for &operand in operands {
            states.intersect(&self.meaning(operand));
        }
        states
    }

    /// The states with some step by one of `labels` into `targets`.
    fn diamond(&self, labels: &LabelSet, targets: &StateSet) -> StateSet {
        let lts = self.arena.lts;
        self.states_where(|state| {
            lts.steps(state)
                .filter(|step| labels.contains(step.label()))
                .any(|step| targets.contains(step.state()))
        })
    }

    /// The states whose every step by one of `labels` leads into `targets`.
    fn boxed(&self, labels: &LabelSet, targets: &StateSet) -> StateSet {
        let lts = self.arena.lts;
        self.states_where(|state| {
            lts.steps(state)
                .filter(|step| labels.contains(step.label()))
                .all(|step| targets.contains(step.state()))
        })
    }

    /// The states whose steps pass `test`. Where the steps are not known, the assumption decides.
    fn states_where(&self, test: impl Fn(StateId) -> bool + Sync) -> StateSet {
        let Arena { lts, assumed, .. } = self.arena;
        StateSet::from_fn(lts.state_count(), |state| {
            if lts.is_explored(state) {
                test(state)
            } else {
                assumed
            }
        })
    }

    fn no_states(&self) -> StateSet {
        StateSet::empty(self.arena.lts.state_count())
    }

    fn all_states(&self) -> StateSet {
        self.no_states().complement()
    }

    /// ρ[X ↦ T] for each of `fixpoints` and its value. These are recorded as approximants.
    fn assume(&mut self, fixpoints: &[NodeId], values: &[StateSet], nesting: usize, round: usize) {
        for (&fixpoint, states) in fixpoints.iter().zip(values) {
            self.environment[fixpoint.index()] = states.clone();
            self.approximants.push(Approximant {
                fixpoint,
                nesting,
                round,
                states: states.clone(),
                stable: false,
            });
        }
    }

    /// Records that the last `count` approximants are the fixpoint of their level.
    fn mark_stable(&mut self, count: usize) {
        for approximant in self.approximants.iter_mut().rev().take(count) {
            approximant.stable = true;
        }
    }
}
