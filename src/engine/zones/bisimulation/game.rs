//! The game of timed bisimulation, solved on zones.
//!
//! The attacker takes a delay or an action on either side, and the defender must take the same on
//! the other, keeping the labels equal. A forward search bounds the pairs of states that can occur.
//! From those, the ones that the attacker wins are removed until nothing changes. What is left is a
//! bisimulation, and the order of removal is the attacker's strategy.

use std::collections::BTreeSet;

use super::product::{Product, SIDES, arranged};
use crate::base::Result;
use crate::base::limits::Budget;
use crate::engine::zones::control::{ControlGraph, ControlId, Transition};
use crate::engine::zones::federation::Federation;
use crate::engine::zones::search::{Extrapolation, Search};
use crate::engine::zones::valuation::Valuation;
use crate::engine::zones::zone::Zone;
use crate::lang::timed::clocks::Bound;
use crate::relation::Side;

/// A move of the attacker.
pub(super) enum Attack {
    /// Point out that the labels differ.
    Labels,
    /// Wait until the clocks are in here.
    Wait(Federation),
    /// Take this side's transition with this index.
    Act(Side, usize),
}

/// Valuations that the attacker wins, and how.
struct Win {
    valuations: Federation,
    attack: Attack,
    /// The turn that found it.
    turn: u64,
}

/// The attacker's transition, joined with one by which the defender answers it.
struct Answer {
    joint: Transition,
    target: ControlId,
}

/// Who wins from which states of the product.
pub(super) struct Game<'a> {
    pub product: Product<'a>,
    /// For each pair, the valuations that the defender still holds.
    held: Vec<Federation>,
    /// For each pair, the attacker's wins, earliest first.
    won: Vec<Vec<Win>>,
    /// Each attack on a pair is a turn. For each pair, its latest one.
    last_turns: Vec<Option<u64>>,
    turn: u64,
}

impl<'a> Game<'a> {
    /// Solves the game for all that can be reached from `starts`.
    pub fn solved(mut product: Product<'a>, starts: &[ControlId], budget: &Budget) -> Result<Self> {
        // A bisimulation tests each guard both ways, so lower and upper bounds count alike.
        let mut search = Search::new(Extrapolation::Maximal);
        search.explore(&mut product, starts, budget)?;
        let held = search.reached(&product);

        let mut game = Game {
            product,
            won: held.iter().map(|_| Vec::new()).collect(),
            last_turns: vec![None; held.len()],
            held,
            turn: 0,
        };
        game.solve(budget)?;
        Ok(game)
    }

    /// Whether the defender wins from `pair` with all clocks at zero.
    pub fn holds_origin(&self, pair: ControlId) -> bool {
        self.held[pair.index()].meets(&Zone::origin(self.product.dimension()))
    }

    /// The size of the bisimulation.
    pub fn held_zones(&self) -> usize {
        self.held.iter().map(|held| held.zones().len()).sum()
    }

    /// The attacker's move from a state that it wins. The earliest win leads only to earlier ones.
    pub fn strategy(&self, pair: ControlId, valuation: &Valuation) -> Option<&Attack> {
        for win in self.won.get(pair.index())? {
            let zones = win.valuations.zones();
            if zones.iter().any(|zone| valuation.is_in(zone)) {
                return Some(&win.attack);
            }
        }
        None
    }

    fn solve(&mut self, budget: &Budget) -> Result<()> {
        let mut stale: BTreeSet<ControlId> = ControlId::all(self.held.len())
            .filter(|pair| !self.held[pair.index()].is_empty())
            .collect();
        let predecessors = self.predecessors(&stale)?;

        // In rounds, so that short attacks are found first.
        while !stale.is_empty() {
            for pair in std::mem::take(&mut stale).into_iter().rev() {
                budget.poll()?;
                let wins_before = self.won[pair.index()].len();
                self.attack(pair)?;
                if self.won[pair.index()].len() > wins_before {
                    stale.extend(&predecessors[pair.index()]);
                }
            }
        }
        Ok(())
    }

    /// For each pair, those of the `sources` that have a transition to it.
    fn predecessors(&mut self, sources: &BTreeSet<ControlId>) -> Result<Vec<Vec<ControlId>>> {
        let mut predecessors = vec![Vec::new(); self.held.len()];
        for &source in sources {
            for transition in self.product.transitions(source)?.iter() {
                if let Some(target) = self.target_in_play(transition) {
                    predecessors[target.index()].push(source);
                }
            }
        }
        Ok(predecessors)
    }

    /// The target of a transition of the product, unless it is faulty or beyond the search.
    fn target_in_play(&self, transition: &Transition) -> Option<ControlId> {
        match transition.target {
            Ok(target) if target.index() < self.held.len() => Some(target),
            _ => None,
        }
    }

    /// One turn. After a pair's first, only valuations that lead into a later win can fall.
    fn attack(&mut self, pair: ControlId) -> Result<()> {
        self.turn += 1;
        let last_turn = self.last_turns[pair.index()].replace(self.turn);

        if !self.product.labels_agree(pair) {
            self.concede(pair, self.held[pair.index()].clone(), Attack::Labels);
            return Ok(());
        }
        self.attack_by_actions(pair, last_turn)?;

        match SIDES.map(|side| self.product.is_urgent_on(pair, side)) {
            [false, false] => self.attack_by_waiting(pair, last_turn),
            [false, true] => self.attack_by_waiting_alone(pair, Side::Left),
            [true, false] => self.attack_by_waiting_alone(pair, Side::Right),
            [true, true] => {}
        }
        Ok(())
    }

    /// The attacker wins where it has a transition with no answer that the defender holds.
    fn attack_by_actions(&mut self, pair: ControlId, last_turn: Option<u64>) -> Result<()> {
        let lefts = self.product.own_transitions(Side::Left, pair)?;
        let rights = self.product.own_transitions(Side::Right, pair)?;
        let partners = self.product.partners(pair)?;

        for (side, attacks, defences) in [
            (Side::Left, &lefts, &rights),
            (Side::Right, &rights, &lefts),
        ] {
            for (index, attack) in attacks.iter().enumerate() {
                let Ok(target) = attack.target else {
                    continue;
                };
                let own = partners.iter().filter(|both| both[side as usize] == index);
                let defences = own.map(|both| &defences[both[side.other() as usize]]);
                let answers = self.answers(side, attack, defences);
                let suspects = match last_turn {
                    None => self.enabled(side, attack, target),
                    Some(turn) => self.answered_into_wins(&answers, turn),
                };
                let unanswered = self.unanswered(pair, &suspects, &answers);
                self.concede(pair, unanswered, Attack::Act(side, index));
            }
        }
        Ok(())
    }

    /// The answers that the other side's `defences` give to an attack on `side`.
    fn answers<'t>(
        &mut self,
        side: Side,
        attack: &Transition,
        defences: impl Iterator<Item = &'t Transition>,
    ) -> Vec<Answer> {
        let mut answers = Vec::new();
        for defence in defences {
            let joint = self.product.join(arranged(side, attack, defence));
            if let Some(target) = self.target_in_play(&joint) {
                answers.push(Answer { joint, target });
            }
        }
        answers
    }

    /// Where one side can take its transition to `target`.
    fn enabled(&self, side: Side, transition: &Transition, target: ControlId) -> Vec<Zone> {
        let allowed = self.allowed(side, target);
        allowed.before(transition).collect()
    }

    /// Where an answer leads to a state that the attacker has won in this turn or since.
    fn answered_into_wins(&self, answers: &[Answer], turn: u64) -> Vec<Zone> {
        let mut zones = Vec::new();
        for answer in answers {
            for won in self.won_since(answer.target, turn) {
                zones.extend(won.before(&answer.joint));
            }
        }
        zones
    }

    /// The valuations held among the `suspects` from which no answer leads to one that is held.
    fn unanswered(&self, pair: ControlId, suspects: &[Zone], answers: &[Answer]) -> Federation {
        let mut unanswered = self.held[pair.index()].intersect(suspects);
        for answer in answers {
            if unanswered.is_empty() {
                break;
            }
            let held = &self.held[answer.target.index()];
            let answered: Vec<Zone> = held.before(&answer.joint).collect();
            unanswered = unanswered.subtract(&answered);
        }
        unanswered.merged()
    }

    /// Where both sides can wait, the attacker wins by a delay into a win of this turn, or by one
    /// that only one invariant allows.
    fn attack_by_waiting(&mut self, pair: ControlId, last_turn: Option<u64>) {
        let wins = self.won_since(pair, self.turn);
        let mut goal: Federation = wins.flat_map(Federation::zones).cloned().collect();
        if last_turn.is_none() {
            let [left, right] =
                SIDES.map(|side| self.allowed(side, self.product.component(pair, side)));
            goal.unite(left.clone().subtract(right.zones()));
            goal.unite(right.subtract(left.zones()));
        }

        let lost = self.held[pair.index()].intersect(goal.past().zones());
        self.concede(pair, lost, Attack::Wait(goal));
    }

    /// Where only `side` can wait, the attacker wins if its invariant leaves room for any delay.
    fn attack_by_waiting_alone(&mut self, pair: ControlId, side: Side) {
        let control = self.product.component(pair, side);
        let mut room = self.product.own_invariant(side, control);
        for constraint in &mut room {
            if constraint.minus == 0 {
                constraint.bound = Bound::below(constraint.bound.constant());
            }
        }

        let lost = self.held[pair.index()].restrict(&room);
        let goal = self.everything().restrict(&room);
        self.concede(pair, lost, Attack::Wait(goal));
    }

    /// Hands valuations of a pair from the defender to the attacker.
    fn concede(&mut self, pair: ControlId, valuations: Federation, attack: Attack) {
        if valuations.is_empty() {
            return;
        }
        self.held[pair.index()].remove(valuations.zones());
        self.won[pair.index()].push(Win {
            valuations,
            attack,
            turn: self.turn,
        });
    }

    /// What the attacker has won of a pair in this turn or since, latest first.
    fn won_since(&self, pair: ControlId, turn: u64) -> impl Iterator<Item = &Federation> {
        let wins = self.won[pair.index()].iter().rev();
        wins.take_while(move |win| win.turn >= turn)
            .map(|win| &win.valuations)
    }

    /// The valuations that the invariant of one side's control state allows.
    fn allowed(&self, side: Side, control: ControlId) -> Federation {
        let invariant = self.product.own_invariant(side, control);
        self.everything().restrict(&invariant)
    }

    fn everything(&self) -> Federation {
        Zone::everything(self.product.dimension()).into()
    }
}
