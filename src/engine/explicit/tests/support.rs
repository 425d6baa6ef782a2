//! Random games, and what it is for a strategy to win one.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::engine::explicit::{Arena, Position, Solution, Wanted, tarski};
use crate::formula::system::{Node, System};
use crate::formula::{Formula, Translation, lower};
use crate::lts::{Frontier, Lts, StateId, StateSet, Vocabulary};
use crate::testing;

pub(super) const EVERYTHING: Wanted = Wanted {
    all_states: true,
    strategy: true,
};

/// A formula on a system.
pub(super) struct Game {
    pub text: String,
    pub lts: Lts,
    pub system: System,
    pub assumed: bool,
}

impl Game {
    pub fn new(text: &str, lts: Lts) -> Game {
        let formula = Formula::parse(text).unwrap();
        Game {
            text: text.into(),
            system: lower(&formula, &lts.alphabet(), &Translation::default()).unwrap(),
            lts,
            assumed: false,
        }
    }

    /// At times the system is larger, and at times only partly explored.
    pub fn random(rng: &mut Rng) -> Game {
        let size = if rng.u8(0..8) == 0 { 60 } else { 7 };
        let mut lts = testing::lts(rng, size);
        let text = testing::property(rng);
        if rng.u8(0..4) == 0 {
            lts = explored_before(&lts, StateId::new(rng.usize(0..lts.state_count())));
        }

        Game {
            assumed: rng.bool(),
            ..Game::new(&text, lts)
        }
    }

    pub fn arena(&self) -> Arena<'_> {
        Arena {
            lts: &self.lts,
            system: &self.system,
            assumed: self.assumed,
        }
    }

    /// The whole formula in each state.
    pub fn roots(&self) -> Vec<Position> {
        let states = self.lts.states();
        states.map(|state| self.arena().root(state)).collect()
    }
}

impl std::fmt::Display for Game {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{} on {:?}", self.text, self.lts)
    }
}

/// `lts`, with the steps of `first` and of all later states unknown.
fn explored_before(lts: &Lts, first: StateId) -> Lts {
    let all = StateSet::uniform(lts.state_count(), true);
    let mut part = lts.part(&all, |source, _| source < first);
    part.frontier = Some(Frontier {
        first,
        vocabulary: Vocabulary::Only([].into()),
    });
    part
}

/// The states that satisfy the formula, by the plain iteration.
pub(super) fn by_definition(arena: Arena) -> StateSet {
    tarski::iterate(arena, usize::MAX).0.unwrap()
}

/// A strategy wins if it stays in the winner's positions and every cycle of its plays favours the
/// winner.
pub(super) fn assert_winning(arena: Arena, solution: &Solution, root: Position) {
    let winner = solution.winner(root).unwrap();
    for position in reached(arena, solution, vec![root], 0) {
        assert_eq!(solution.winner(position), Some(winner));

        let next = successors(arena, solution, position);
        assert!(arena.owner(position) != winner || !next.is_empty());

        if let Node::Fixpoint { sign, rank, .. } = arena.system.node(position.node)
            && sign.favours() != winner
        {
            assert!(!reached(arena, solution, next, *rank).contains(&position));
        }
    }
}

fn successors(arena: Arena, solution: &Solution, position: Position) -> Vec<Position> {
    let plays = solution.plays(arena, position);
    plays.iter().map(|next| next.to).collect()
}

/// The positions on plays from `pending` that pass no fixpoint of a rank below `least_rank`.
fn reached(
    arena: Arena,
    solution: &Solution,
    mut pending: Vec<Position>,
    least_rank: u32,
) -> BTreeSet<Position> {
    let mut seen = BTreeSet::new();
    while let Some(position) = pending.pop() {
        let node = arena.system.node(position.node);
        let is_outer = matches!(node, Node::Fixpoint { rank, .. } if *rank < least_rank);
        if !is_outer && seen.insert(position) {
            pending.extend(successors(arena, solution, position));
        }
    }
    seen
}
