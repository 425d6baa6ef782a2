//! The (bi)simulation games and the model-checking game, as boards: their moves, and who wins where.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::base::{Error, Result};
use crate::engine::explicit::{Arena, Checked, Position, Solution, Wanted};
use crate::formula::Player;
use crate::formula::system::Node;
use crate::formula::tree::Sign;
use crate::lts::{StateId, Step, Strength};
use crate::relation::rules::{Approximations, Pair, Rules};
use crate::relation::{Question, Relation, Side, Sides};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spot {
    /// The attacker picks an initial state.
    Start,
    /// The defender picks an initial state of the other system.
    Picked(StateId),
    Pair(Pair),
    Challenge(Pair, Side, Step),
    Formula(Position),
}

pub(crate) enum Board<'a> {
    Comparison {
        rules: Rules<'a>,
        lower: Vec<Side>,
        falls: Approximations,
    },
    /// With the positions from which the winner can end the game, numbered by how many steps that takes.
    Formula {
        arena: Arena<'a>,
        solution: Solution,
        distances: FxHashMap<Position, u32>,
    },
}

impl<'a> Board<'a> {
    pub fn comparison(sides: &'a Sides, question: Question, budget: &Budget) -> Result<Self> {
        if !question.relation.is_simulation()
            && !matches!(question.relation, Relation::Bisim | Relation::WeakBisim)
        {
            return Err(
                Error::input(format!("munu has no game for {}", question.relation))
                    .help("use bisim, weak-bisim, sim, weak-sim or ready-sim"),
            );
        }
        let (rules, mut lower) = (
            Rules::new(sides, question.relation)?,
            question.lower_sides(),
        );
        lower.retain(|&side| {
            side == Side::Left || !question.relation.is_symmetric() || sides.lts.initial.len() > 2
        });
        let initial = |side: Side| sides.initial[side as usize].iter().copied();
        let starts = lower.iter().flat_map(|&side| {
            initial(side).flat_map(move |s| initial(side.other()).map(move |t| [s, t]))
        });
        Ok(Board::Comparison {
            falls: rules.approximate(starts, budget)?,
            rules,
            lower,
        })
    }

    pub fn formula(checked: &'a Checked, budget: &Budget) -> Result<Self> {
        let (arena, mut positions, mut sources) = (
            checked.arena(),
            Interner::default(),
            Vec::<Vec<(u32, bool)>>::new(),
        );
        checked
            .lts
            .initial
            .iter()
            .for_each(|&state| _ = positions.intern(arena.root(state)));
        let mut escapes = Vec::new();
        while let Some(&position) = positions.values().get(escapes.len()) {
            for next in arena.moves(position) {
                let target = positions.intern(next.to) as usize;
                sources.resize(positions.len(), Vec::new());
                sources[target].push((escapes.len() as u32, next.label.is_some()));
            }
            escapes.push(arena.moves(position).count());
            budget.afford(positions.len(), 1, "positions of the game")?;
        }
        let solution = Solution::of(
            arena,
            positions.values(),
            Wanted {
                all_states: true,
                strategy: true,
            },
            budget,
        )?;
        let mut queue = VecDeque::from_iter(
            (0..escapes.len())
                .filter(|&n| escapes[n] == 0)
                .map(|n| n as u32),
        );
        let mut distances = FxHashMap::default();
        while let Some(number) = queue.pop_front() {
            if distances.contains_key(&positions[number]) {
                continue;
            }
            distances.insert(positions[number], distances.len() as u32);
            let winner = solution.winner(positions[number]);
            for &(source, is_step) in sources.get(number as usize).into_iter().flatten() {
                escapes[source as usize] -= 1;
                let position = positions[source];
                if solution.winner(position) == winner
                    && (winner == Some(arena.owner(position)) || escapes[source as usize] == 0)
                {
                    if is_step {
                        queue.push_back(source)
                    } else {
                        queue.push_front(source)
                    }
                }
            }
        }
        Ok(Board::Formula {
            arena,
            solution,
            distances,
        })
    }

    pub fn owner(&self, spot: Spot) -> Player {
        match (self, spot) {
            (Board::Formula { arena, .. }, Spot::Formula(position)) => arena.owner(position),
            (Board::Comparison { rules, .. }, Spot::Pair(pair)) if !rules.agree(pair) => {
                Player::Defender
            }
            (_, Spot::Picked(_) | Spot::Challenge(..)) => Player::Defender,
            _ => Player::Attacker,
        }
    }

    /// Each move in words, with where it leads.
    pub fn moves(&self, spot: Spot) -> Vec<(String, Spot)> {
        match (self, spot) {
            (Board::Formula { arena, .. }, Spot::Formula(position)) => {
                let text = |next: crate::engine::explicit::Move| match next.label {
                    Some(label) => {
                        format!(
                            "-{}-> {}",
                            arena.lts.labels.name(label),
                            arena.lts.state_name(next.to.state)
                        )
                    }
                    None => arena.system.describe(next.to.node, arena.lts),
                };
                arena
                    .moves(position)
                    .map(|next| (text(next), Spot::Formula(next.to)))
                    .collect()
            }
            (Board::Formula { arena, .. }, _) => {
                let start = |&state: &StateId| {
                    (
                        format!("start in {}", arena.lts.state_name(state)),
                        Spot::Formula(arena.root(state)),
                    )
                };
                arena.lts.initial.iter().map(start).collect()
            }
            (Board::Comparison { rules, lower, .. }, _) => {
                let (sides, lts) = (rules.sides, &rules.sides.lts);
                let start = |state: StateId| {
                    format!(
                        "{}: start in {}",
                        sides.side_of(state),
                        lts.state_name(state)
                    )
                };
                let arrow = |source: StateId, [open, close]: [&str; 2], step: Step| {
                    format!(
                        "{}: {open}{}{close} {}",
                        sides.side_of(source),
                        lts.labels.name(step.label()),
                        lts.state_name(step.state())
                    )
                };
                match spot {
                    Spot::Start => lower
                        .iter()
                        .flat_map(|&side| &sides.initial[side as usize])
                        .map(|&s| (start(s), Spot::Picked(s)))
                        .collect(),
                    Spot::Picked(s) => sides.initial[sides.side_of(s).other() as usize]
                        .iter()
                        .map(|&t| (start(t), Spot::Pair([s, t])))
                        .collect(),
                    Spot::Pair(pair) if rules.agree(pair) => {
                        let challenge = |(side, step): (Side, Step)| {
                            (
                                arrow(pair[side as usize], ["-", "->"], step),
                                Spot::Challenge(pair, side, step),
                            )
                        };
                        rules.challenges(pair).map(challenge).collect()
                    }
                    Spot::Challenge(pair, side, step) => {
                        let (other, marks) = (
                            side.other() as usize,
                            if rules.relation.strength() == Strength::Weak {
                                ["=", "=>"]
                            } else {
                                ["-", "->"]
                            },
                        );
                        let answer = |[next, _]: [Pair; 2]| {
                            (
                                arrow(pair[other], marks, Step::new(step.label(), next[other])),
                                Spot::Pair(next),
                            )
                        };
                        rules
                            .answers(pair, side, step)
                            .into_iter()
                            .map(answer)
                            .collect()
                    }
                    _ => Vec::new(),
                }
            }
        }
    }

    /// The states on the board: one for a formula, else those of the left and the right that are known.
    pub fn states(&self, spot: Spot) -> Vec<StateId> {
        let mut states = match spot {
            Spot::Start => Vec::new(),
            Spot::Picked(state) | Spot::Formula(Position { state, .. }) => vec![state],
            Spot::Pair(pair) => pair.into(),
            Spot::Challenge(pair, side, step) => vec![step.state(), pair[side.other() as usize]],
        };
        states.sort_unstable();
        states
    }

    /// The state that a move from `spot` to `next` steps into, if it is a step or a choice of start.
    pub fn target(&self, spot: Spot, next: Spot) -> Option<StateId> {
        match (self, spot, next) {
            (_, Spot::Challenge(_, side, _), Spot::Pair(pair)) => Some(pair[side.other() as usize]),
            (_, _, Spot::Challenge(.., step)) => Some(step.state()),
            (_, _, Spot::Picked(state) | Spot::Pair([_, state])) => Some(state),
            (Board::Formula { arena, .. }, Spot::Formula(at), _)
                if !matches!(arena.system.node(at.node), Node::Modal(..)) =>
            {
                None
            }
            _ => self.states(next).pop(),
        }
    }

    pub fn describe(&self, spot: Spot) -> String {
        match (self, spot) {
            (_, Spot::Start) => "the start".into(),
            (Board::Formula { arena, .. }, Spot::Formula(at)) => {
                format!(
                    "{} in {}",
                    arena.system.describe(at.node, arena.lts),
                    arena.lts.state_phrase(at.state)
                )
            }
            (
                Board::Comparison {
                    rules: Rules { sides, .. },
                    ..
                },
                _,
            ) => {
                let states = self
                    .states(spot)
                    .into_iter()
                    .map(|s| format!("{} {}", sides.side_of(s), sides.lts.state_name(s)));
                let pending = if let Spot::Challenge(.., step) = spot {
                    format!(", to answer {}", sides.lts.labels.name(step.label()))
                } else {
                    String::new()
                };
                Vec::from_iter(states).join("  |  ") + &pending
            }
            _ => String::new(),
        }
    }

    /// Who wins from here, and a measure of how long that takes where the game can be forced to end.
    pub fn prospect(&self, spot: Spot) -> (Player, Option<u32>) {
        match (self, spot) {
            (
                Board::Formula {
                    solution,
                    distances,
                    ..
                },
                Spot::Formula(at),
            ) => (
                solution.winner(at).unwrap_or(Player::Defender),
                distances.get(&at).copied(),
            ),
            (Board::Comparison { falls, .. }, Spot::Pair(pair)) => falls
                .fall(pair)
                .map_or((Player::Defender, None), |(round, _)| {
                    (Player::Attacker, Some(round))
                }),
            _ => self
                .moves(spot)
                .get(self.best(spot))
                .map_or((self.owner(spot).opponent(), Some(0)), |next| {
                    self.prospect(next.1)
                }),
        }
    }

    /// The quickest win, or else the longest resistance.
    pub fn best(&self, spot: Spot) -> usize {
        let (moves, owner) = (self.moves(spot), self.owner(spot));
        if let (
            Board::Formula {
                arena,
                solution,
                distances,
            },
            Spot::Formula(at),
        ) = (self, spot)
            && let Some(chosen) = solution
                .choice(*arena, at)
                .filter(|_| !distances.contains_key(&at))
        {
            return moves
                .iter()
                .position(|next| next.1 == Spot::Formula(chosen.to))
                .unwrap_or(0);
        }
        let badness = |&index: &usize| match self.prospect(moves[index].1) {
            (winner, length) if winner == owner => (0, length.unwrap_or(u32::MAX)),
            (_, length) => (1, u32::MAX - length.unwrap_or(u32::MAX)),
        };
        (0..moves.len()).min_by_key(badness).unwrap_or(0)
    }

    /// The winner and the reason, if the play is over.
    pub(super) fn ending(&self, play: &[Spot]) -> Option<(Player, String)> {
        let (&last, before) = play.split_last()?;
        if let Some(first) = before.iter().position(|&spot| spot == last) {
            let Board::Formula { arena, .. } = self else {
                return Some((
                    Player::Defender,
                    "this position has come before, so the defender can answer for ever".into(),
                ));
            };
            let fixpoint = |spot: &Spot| match *spot {
                Spot::Formula(at)
                    if let Node::Fixpoint { sign, rank, .. } = arena.system.node(at.node) =>
                {
                    Some((*rank, *sign, at.node))
                }
                _ => None,
            };
            let (_, sign, node) = play[first..]
                .iter()
                .filter_map(fixpoint)
                .min_by_key(|found| found.0)?;
            let (name, kind) = (
                arena.system.describe(node, arena.lts),
                if sign == Sign::Least {
                    "least"
                } else {
                    "greatest"
                },
            );
            return Some((
                sign.favours(),
                format!(
                    "this position has come before, and the outermost fixpoint on the loop, {name}, is a {kind} one"
                ),
            ));
        }
        let winner = self.owner(last).opponent();
        self.moves(last).is_empty().then(|| match last {
            Spot::Pair(_) if winner == Player::Attacker => {
                (winner, "the two states differ in their propositions".into())
            }
            Spot::Pair(_) => (winner, "the attacker has no step left".into()),
            Spot::Formula(_) => (
                winner,
                format!("{} is {}", self.describe(last), winner == Player::Defender),
            ),
            _ => (winner, "the defender has no answer".into()),
        })
    }

    /// For each position that the winner's plays reach and where the winner has a choice to make: it, and the move.
    pub fn strategy(&self) -> Vec<(String, String)> {
        let (winner, mut seen, mut rows, mut next) = (
            self.prospect(Spot::Start).0,
            Interner::default(),
            Vec::new(),
            0,
        );
        seen.intern(Spot::Start);
        while let Some(&spot) = seen.values().get(next) {
            let mut moves = self.moves(spot);
            if self.owner(spot) == winner && !moves.is_empty() {
                let automatic = self.is_automatic(spot);
                moves = vec![moves.swap_remove(self.best(spot))];
                rows.extend((!automatic).then(|| (self.describe(spot), moves[0].0.clone())));
            }
            moves
                .into_iter()
                .for_each(|(_, spot)| _ = seen.intern(spot));
            next += 1;
        }
        rows
    }

    /// Whether there is nothing to choose and nothing to see.
    pub(super) fn is_automatic(&self, spot: Spot) -> bool {
        let quiet = match (self, spot) {
            (Board::Formula { arena, .. }, Spot::Formula(at)) => {
                !matches!(arena.system.node(at.node), Node::Modal(..))
            }
            _ => matches!(spot, Spot::Start | Spot::Picked(_)),
        };
        quiet && self.moves(spot).len() == 1
    }
}
