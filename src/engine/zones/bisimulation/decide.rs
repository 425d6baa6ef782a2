//! Two networks are timed bisimilar if each initial state of either is bisimilar to one of the
//! other's.

use super::game::Game;
use super::product::{Defence, Product, SIDES};
use super::replay::winning_play;
use crate::base::limits::Budget;
use crate::base::{Result, count};
use crate::engine::zones::control::ControlId;
use crate::engine::zones::unfolding::Unfolding;
use crate::lang::timed::Automata;

/// For a yes the size of the witness; for a no the attacker's winning play, one move a line.
pub(crate) fn timed_bisimilar(
    sides: [&Automata; 2],
    budget: &Budget,
) -> Result<Result<String, Vec<String>>> {
    // A defender who wins with fewer answers wins with all.
    let mut outcome = Outcome::of(sides, Defence::Alike, budget)?;
    if outcome.lost.is_some() && outcome.game.product.has_left_out {
        outcome = Outcome::of(sides, Defence::Any, budget)?;
    }

    if let Some(lost) = &outcome.lost {
        return Ok(Err(winning_play(
            &mut outcome.game,
            lost,
            outcome.starts,
            budget,
        )?));
    }
    let zones = count(outcome.game.held_zones(), "zone");
    Ok(Ok(format!("Witnessed by {zones} of pairs of states.")))
}

/// A solved game.
struct Outcome<'a> {
    game: Game<'a>,
    /// How many pairs of initial states there are.
    starts: usize,
    /// Those of an initial state that has no match, if there is one.
    lost: Option<Vec<ControlId>>,
}

impl<'a> Outcome<'a> {
    fn of([left, right]: [&'a Automata; 2], defence: Defence, budget: &Budget) -> Result<Self> {
        let mut left = Unfolding::new(left)?;
        let mut right = Unfolding::new(right)?;
        let initial = [left.initial()?, right.initial()?];

        let mut product = Product::new([left, right], defence);
        let mut starts = Vec::new();
        for &left in &initial[0] {
            for &right in &initial[1] {
                starts.push(product.enter([left, right]));
            }
        }

        let game = Game::solved(product, &starts, budget)?;
        Ok(Outcome {
            lost: unmatched(&game, &initial, &starts),
            starts: starts.len(),
            game,
        })
    }
}

/// All starts with the first initial state that none of the other side matches, if there is one.
fn unmatched(
    game: &Game,
    initial: &[Vec<ControlId>; 2],
    starts: &[ControlId],
) -> Option<Vec<ControlId>> {
    for side in SIDES {
        for &control in &initial[side as usize] {
            let mut candidates = starts.to_vec();
            candidates.retain(|&start| game.product.component(start, side) == control);
            if !candidates.iter().any(|&start| game.holds_origin(start)) {
                return Some(candidates);
            }
        }
    }
    None
}
