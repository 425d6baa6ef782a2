//! Two networks are timed bisimilar if each initial state of either is bisimilar to one of the
//! other's.

use super::game::Game;
use super::product::{Product, SIDES};
use super::replay::winning_play;
use crate::base::limits::Budget;
use crate::base::{Result, count};
use crate::engine::zones::control::ControlId;
use crate::engine::zones::unfolding::Unfolding;
use crate::lang::timed::Automata;

/// For a yes the size of the witness; for a no the attacker's winning play, one move a line.
pub(crate) fn timed_bisimilar(
    [left, right]: [&Automata; 2],
    budget: &Budget,
) -> Result<Result<String, Vec<String>>> {
    let mut left = Unfolding::new(left)?;
    let mut right = Unfolding::new(right)?;
    let initial = [left.initial()?, right.initial()?];

    let mut product = Product::new([left, right]);
    let mut starts = Vec::new();
    for &left in &initial[0] {
        for &right in &initial[1] {
            starts.push(product.enter([left, right]));
        }
    }

    let mut game = Game::solved(product, &starts, budget)?;
    if let Some(lost) = unmatched(&game, &initial, &starts) {
        return Ok(Err(winning_play(&mut game, &lost, starts.len(), budget)?));
    }

    let zones = count(game.held_zones(), "zone");
    Ok(Ok(format!("Witnessed by {zones} of pairs of states.")))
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
