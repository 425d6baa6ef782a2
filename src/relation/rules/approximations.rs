//! The relations R0 ⊇ R1 ⊇ …, whose limit is the greatest bisimulation or simulation.

use super::moves::{Objection, Pair, Rules};
use crate::base::Result;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::relation::kinds::Relation;

/// For each pair, the first k for which it is not in Rk, and why.
pub(crate) struct Approximations {
    pub pairs: Interner<Pair>,
    /// By the number of the pair. It is `None` for a pair that is in every Rk.
    pub falls: Vec<Option<(u32, Objection)>>,
}

impl Approximations {
    /// When and why `pair` fell, if it was met and did.
    pub fn fall(&self, pair: Pair) -> Option<(u32, Objection)> {
        let number = self.pairs.find(&pair)?;
        self.falls[number as usize]
    }

    /// Whether `pair` was met and has not fallen.
    fn stands(&self, pair: Pair) -> bool {
        let number = self.pairs.find(&pair);
        number.is_some_and(|number| self.falls[number as usize].is_none())
    }
}

/// The pairs that a game can reach.
#[derive(Default)]
struct Reached {
    pairs: Interner<Pair>,
    /// For each pair, those with an answer that needs it.
    users: Vec<Vec<u32>>,
    /// The moves of so many of the first pairs are known.
    played: u32,
}

impl Reached {
    /// The number of `pair`, which is added if it is new.
    fn add(&mut self, pair: Pair) -> usize {
        let number = self.pairs.intern(pair) as usize;
        if number == self.users.len() {
            self.users.push(Vec::new());
        }
        number
    }

    /// Notes that an answer from the pair number `user` needs `pair`.
    fn add_use(&mut self, pair: Pair, user: u32) {
        let number = self.add(pair);
        let users = &mut self.users[number];
        if users.last() != Some(&user) {
            users.push(user);
        }
    }
}

impl Rules<'_> {
    /// The approximations on `starts` and all pairs that a game from them can reach.
    pub fn approximate(
        &self,
        starts: impl IntoIterator<Item = Pair>,
        budget: &Budget,
    ) -> Result<Approximations> {
        self.approximate_up_to(u32::MAX, starts, budget)
    }

    /// The same for a game of so many `rounds`. A pair that it reaches in the last is not played on.
    pub fn approximate_up_to(
        &self,
        rounds: u32,
        starts: impl IntoIterator<Item = Pair>,
        budget: &Budget,
    ) -> Result<Approximations> {
        let Reached {
            pairs,
            users,
            played,
        } = self.reach(rounds, starts, budget)?;
        let mut found = self.first_approximation(pairs);

        let mut doubtful: Vec<u32> = (0..played).collect();
        for round in 1..=rounds {
            budget.poll()?;

            // All are judged before any falls, so that each is judged by the last round's relation.
            let fallen = self.objections(&found, &doubtful);
            if fallen.is_empty() {
                break;
            }
            for &(number, objection) in &fallen {
                found.falls[number] = Some((round, objection));
            }
            doubtful = self.cast_in_doubt(&fallen, &users);
        }
        Ok(found)
    }

    /// Lists the pairs that a game from `starts` can reach in so many `rounds`, breadth first.
    fn reach(
        &self,
        rounds: u32,
        starts: impl IntoIterator<Item = Pair>,
        budget: &Budget,
    ) -> Result<Reached> {
        let mut reached = Reached::default();
        for pair in starts {
            budget.afford(reached.add(pair), 1, "pairs of states")?;
        }

        let mut moves = 0;
        for _ in 0..rounds {
            let level = reached.played..reached.pairs.len() as u32;
            if level.is_empty() {
                break;
            }
            reached.played = level.end;
            for number in level {
                moves += self.expand(number, &mut reached);
                budget.afford(reached.pairs.len(), 1, "pairs of states")?;
                budget.afford(moves, 20, "moves between pairs of states")?;
            }
        }
        Ok(reached)
    }

    /// Adds the pairs that the answers from the pair `number` need, and counts those answers.
    fn expand(&self, number: u32, reached: &mut Reached) -> usize {
        let pair = reached.pairs[number];
        if !self.agree(pair) {
            return 0;
        }

        let mut moves = 0;
        for (side, step) in self.challenges(pair) {
            for [end, on_the_way] in self.answers(pair, side, step) {
                reached.add_use(end, number);
                reached.add_use(on_the_way, number);
                moves += 1;
            }
        }
        moves
    }

    /// R0, in which only the pairs with different propositions have fallen.
    fn first_approximation(&self, pairs: Interner<Pair>) -> Approximations {
        let mut falls = vec![None; pairs.len()];
        for (fall, &pair) in falls.iter_mut().zip(pairs.values()) {
            if !self.agree(pair) {
                *fall = Some((0, Objection::Propositions));
            }
        }
        Approximations { pairs, falls }
    }

    /// Those of the `doubtful` pairs that stand in `found` and fall in the next round, and why.
    fn objections(&self, found: &Approximations, doubtful: &[u32]) -> Vec<(usize, Objection)> {
        let mut fallen = Vec::new();
        for &number in doubtful {
            if found.falls[number as usize].is_some() {
                continue;
            }
            let objection = self.objection(found.pairs[number], &|pair| found.stands(pair));
            if let Some(objection) = objection {
                fallen.push((number as usize, objection));
            }
        }
        fallen
    }

    /// The pairs that may fall because these have `fallen`, in order.
    fn cast_in_doubt(&self, fallen: &[(usize, Objection)], users: &[Vec<u32>]) -> Vec<u32> {
        // Divergence depends on pairs all along a silent run, of which `users` knows nothing.
        if self.relation == Relation::DpBranchingBisim {
            return (0..users.len() as u32).collect();
        }

        let mut doubtful = Vec::new();
        for &(number, _) in fallen {
            doubtful.extend(&users[number]);
        }
        doubtful.sort_unstable();
        doubtful.dedup();
        doubtful
    }
}
