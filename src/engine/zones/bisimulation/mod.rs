//! Timed bisimilarity, as a game on zones of the product (after Weise and Lenzkes, 1997).
//!
//! A forward search bounds the pairs of states that can occur. From those, the ones that the attacker wins
//! are removed until nothing changes. The order of removal is the attacker's strategy.

mod replay;

use std::collections::BTreeSet;

use super::discrete::{Automaton, PlaceId, Places};
use super::federation::Federation;
use super::product::Product;
use super::search::Search;
use super::zone::Zone;
use crate::base::limits::Budget;
use crate::base::{Result, count};
use crate::lang::timed::automata::Automata;
use crate::lang::timed::clocks::{Bound, Constraint};

enum Attack {
    Labels,
    /// Wait until the clocks are in here.
    Wait(Federation),
    /// This side takes its jump with this index.
    Jump(usize, usize),
}

/// Clock values that the attacker wins, and how.
struct Win {
    values: Federation,
    attack: Attack,
    /// The turn that found it.
    turn: u64,
}

struct Game<'a> {
    product: Product<'a>,
    /// For each pair of places, the clock values that the defender still holds.
    held: Vec<Federation>,
    /// For each pair, the attacker's wins, earliest first.
    won: Vec<Vec<Win>>,
    /// Each attack on a pair is a turn. For each pair, its latest one.
    attacked: Vec<Option<u64>>,
    turn: u64,
    budget: &'a Budget,
}

/// For a yes the size of the witness; for a no the attacker's winning play, one move a line.
pub(crate) fn timed_bisimilar(
    networks: [&Automata; 2],
    budget: &Budget,
) -> Result<Result<String, Vec<String>>> {
    let mut product = Product::new([Places::new(networks[0])?, Places::new(networks[1])?]);
    let initial = [product.sides[0].initial()?, product.sides[1].initial()?];
    let starts = Vec::from_iter(
        initial[0]
            .iter()
            .flat_map(|&l| initial[1].iter().map(move |&r| [l, r]))
            .map(|pair| product.enter(pair)),
    );
    // A bisimulation tests each guard both ways.
    let mut search = Search::tight();
    search.run(&mut product, &starts, |_, _| false, budget)?;
    let held = search.reached(&product);
    let (won, attacked) = held.iter().map(|_| (Vec::new(), None)).unzip();
    let mut game = Game {
        product,
        held,
        won,
        attacked,
        turn: 0,
        budget,
    };
    game.solve()?;
    let origin = Zone::origin(game.product.dimension());
    for (side, &place) in [0, 1]
        .into_iter()
        .flat_map(|side| initial[side].iter().map(move |place| (side, place)))
    {
        let rivals = Vec::from_iter(
            starts
                .iter()
                .copied()
                .filter(|&start| game.product.pair(start)[side] == place),
        );
        if !rivals
            .iter()
            .any(|start| game.held[start.index()].meets(&origin))
        {
            return Ok(Err(game.winning_play(&rivals, starts.len() > 1)?));
        }
    }
    Ok(Ok(format!(
        "Witnessed by {} of pairs of states.",
        count(
            game.held.iter().map(|held| held.zones().len()).sum(),
            "zone"
        )
    )))
}

impl Game<'_> {
    fn solve(&mut self) -> Result<()> {
        let mut sources = vec![Vec::new(); self.held.len()];
        let mut stale = BTreeSet::from_iter(
            (0..self.held.len() as u32)
                .map(PlaceId)
                .filter(|place| !self.held[place.index()].is_empty()),
        );
        for &place in &stale {
            let jumps = self.product.jumps(place)?;
            jumps
                .iter()
                .flat_map(|jump| &jump.target)
                .filter(|t| t.index() < self.held.len())
                .for_each(|t| sources[t.index()].push(place));
        }
        // In rounds, so that short attacks are found first.
        while !stale.is_empty() {
            for place in std::mem::take(&mut stale).into_iter().rev() {
                self.budget.poll()?;
                let before = self.won[place.index()].len();
                self.attack(place)?;
                stale.extend(
                    sources[place.index()]
                        .iter()
                        .filter(|_| self.won[place.index()].len() > before),
                );
            }
        }
        Ok(())
    }

    fn lose(&mut self, place: PlaceId, values: Federation, attack: Attack) {
        if !values.is_empty() {
            self.held[place.index()].remove(values.zones());
            self.won[place.index()].push(Win {
                values,
                attack,
                turn: self.turn,
            });
        }
    }

    fn won_since(&self, place: PlaceId, turn: u64) -> impl Iterator<Item = &Federation> {
        let wins = self.won.get(place.index()).into_iter().flatten().rev();
        wins.take_while(move |win| win.turn >= turn)
            .map(|win| &win.values)
    }

    /// After a pair's first turn, only values that lead into a later win can fall.
    fn attack(&mut self, place: PlaceId) -> Result<()> {
        self.turn += 1;
        let last_turn = self.attacked[place.index()].replace(self.turn);
        if self.product.agrees(place) {
            self.attack_by_jumps(place, last_turn)?;
            self.attack_by_waiting(place, last_turn);
        } else {
            self.lose(place, self.held[place.index()].clone(), Attack::Labels);
        }
        Ok(())
    }

    fn everything(&self) -> Federation {
        Federation::from_iter([Zone::everything(self.product.dimension())])
    }

    fn attack_by_jumps(&mut self, place: PlaceId, last_turn: Option<u64>) -> Result<()> {
        let jumps = [
            self.product.own_jumps(0, place)?,
            self.product.own_jumps(1, place)?,
        ];
        for (side, (index, jump)) in [0, 1]
            .into_iter()
            .flat_map(|side| jumps[side].iter().enumerate().map(move |jump| (side, jump)))
        {
            let Ok(target) = jump.target else { continue };
            let answers = jumps[1 - side]
                .iter()
                .filter(|answer| answer.action == jump.action);
            let answers = Vec::from_iter(answers.filter_map(|answer| {
                let both = if side == 0 {
                    self.product.join(jump, answer)
                } else {
                    self.product.join(answer, jump)
                };
                Some((
                    both.target
                        .clone()
                        .ok()
                        .filter(|target| target.index() < self.held.len())?,
                    both,
                ))
            }));
            let suspects: Vec<Zone> = match last_turn {
                None => {
                    let invariant = self
                        .product
                        .lift(side, self.product.sides[side].invariant(target));
                    self.everything()
                        .restrict(&invariant)
                        .before(jump)
                        .collect()
                }
                Some(turn) => answers
                    .iter()
                    .flat_map(|(target, both)| {
                        self.won_since(*target, turn)
                            .flat_map(|won| won.before(both))
                    })
                    .collect(),
            };
            let mut unanswered = self.held[place.index()].intersect(&suspects);
            for (target, both) in &answers {
                if !unanswered.is_empty() {
                    unanswered = unanswered
                        .subtract(&Vec::from_iter(self.held[target.index()].before(both)));
                }
            }
            self.lose(place, unanswered.merged(), Attack::Jump(side, index));
        }
        Ok(())
    }

    fn attack_by_waiting(&mut self, place: PlaceId, last_turn: Option<u64>) {
        let everything = self.everything();
        let pair = self.product.pair(place);
        let invariants = [0, 1].map(|side| {
            self.product
                .lift(side, self.product.sides[side].invariant(pair[side]))
        });
        match [0, 1].map(|side| self.product.sides[side].is_frozen(pair[side])) {
            [true, true] => {}
            [false, false] => {
                let mut goal = Federation::from_iter(
                    self.won_since(place, self.turn)
                        .flat_map(Federation::zones)
                        .cloned(),
                );
                if last_turn.is_none() {
                    let allowed = invariants
                        .each_ref()
                        .map(|invariant| everything.restrict(invariant));
                    goal.unite(allowed[0].clone().subtract(allowed[1].zones()));
                    goal.unite(allowed[1].clone().subtract(allowed[0].zones()));
                }
                self.lose(
                    place,
                    self.held[place.index()].intersect(goal.past().zones()),
                    Attack::Wait(goal),
                );
            }
            [left_frozen, _] => {
                let with_room = |c: &Constraint| {
                    if c.minus == 0 {
                        Constraint {
                            bound: Bound::new(c.bound.constant(), true),
                            ..*c
                        }
                    } else {
                        *c
                    }
                };
                let room =
                    Vec::from_iter(invariants[usize::from(left_frozen)].iter().map(with_room));
                self.lose(
                    place,
                    self.held[place.index()].restrict(&room),
                    Attack::Wait(everything.restrict(&room)),
                );
            }
        }
    }
}
