//! The attacker's strategy as a play with exact delays.
//!
//! It is played on the concrete semantics against every answer, so a play that is shown is a proof.

use std::collections::BTreeSet;

use num_traits::Zero;

use super::game::{Attack, Game};
use super::product::{SIDES, arranged};
use crate::base::limits::Budget;
use crate::base::{Error, Result, count, deep};
use crate::engine::zones::concrete::State;
use crate::engine::zones::control::{ControlGraph, ControlId};
use crate::engine::zones::federation::Federation;
use crate::engine::zones::valuation::Valuation;
use crate::lang::timed::clocks::Time;
use crate::relation::Side;

/// The most lines of a play that are shown, and the most levels of indentation.
const SHOWN_LINES: usize = 40;

/// A state of each side.
type Position = [State; 2];

/// The attacker's play from each of the `lost` starts, one move a line. If the game has more than
/// one start in all, each is named.
pub(super) fn winning_play(
    game: &mut Game,
    lost: &[ControlId],
    start_count: usize,
    budget: &Budget,
) -> Result<Vec<String>> {
    let mut play = Play {
        game,
        budget,
        lines: Vec::new(),
        visited: BTreeSet::new(),
    };
    for &start in lost {
        let position = play.initial_position(start);
        if start_count > 1 {
            play.name_start(&position);
            play.go_on(position, 1)?;
        } else {
            play.go_on(position, 0)?;
        }
    }
    Ok(shortened(play.lines))
}

/// The end says why the attacker wins, so a long play loses its middle.
fn shortened(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > SHOWN_LINES + 1 {
        let middle = SHOWN_LINES / 2..lines.len() - SHOWN_LINES / 2;
        let gap = format!("… {}", count(middle.len(), "more line"));
        lines.splice(middle, [gap]);
    }
    lines
}

/// A play as far as it is written.
struct Play<'p, 'a> {
    game: &'p mut Game<'a>,
    budget: &'p Budget,
    lines: Vec<String>,
    visited: BTreeSet<Position>,
}

/// A stretch of a play in which the defender has no choice.
struct Branch {
    /// How many choices and headings it comes under.
    depth: usize,
    /// The time since the last action, which is told with the next one.
    waited: Time,
}

impl Play<'_, '_> {
    fn initial_position(&self, start: ControlId) -> Position {
        let product = &self.game.product;
        SIDES.map(|side| State::initial(product.side(side), product.component(start, side)))
    }

    fn name_start(&mut self, position: &Position) {
        let product = &self.game.product;
        let [left, right] =
            SIDES.map(|side| product.side(side).name(position[side as usize].control));
        let heading = format!("from {left} on the left and {right} on the right:");
        self.lines.push(heading);
    }

    /// Plays the strategy from `position` to the end, against every answer.
    fn go_on(&mut self, mut position: Position, depth: usize) -> Result<()> {
        let mut branch = Branch {
            depth,
            waited: Time::zero(),
        };
        while let Some(next) = self.make_move(&position, &mut branch)? {
            position = next;
        }
        Ok(())
    }

    /// Makes the attacker's move. Gives the next position, unless that ends the branch.
    fn make_move(&mut self, position: &Position, branch: &mut Branch) -> Result<Option<Position>> {
        self.budget
            .afford(self.visited.len(), 1, "moves of the attacker")?;
        if !self.visited.insert(position.clone()) {
            self.say(branch, "and so on as above");
            return Ok(None);
        }

        let [left, right] = position;
        let pair = self.game.product.enter([left.control, right.control]);
        let valuation = left.valuation.beside(&right.valuation);
        match self.game.strategy(pair, &valuation).ok_or_else(broken)? {
            Attack::Labels => {
                self.show_labels(position, branch)?;
                Ok(None)
            }
            Attack::Wait(goal) => {
                let delay = delay_into(&valuation, goal).ok_or_else(broken)?;
                self.wait(position, &delay, branch)
            }
            &Attack::Act(side, index) => self.act(position, side, index, branch),
        }
    }

    fn show_labels(&mut self, position: &Position, branch: &Branch) -> Result<()> {
        let [left, right] = SIDES.map(|side| self.labels(side, &position[side as usize]));
        if left == right {
            return Err(broken());
        }
        let line = format!("now the left has {{{left}}} and the right {{{right}}}");
        self.say(branch, &line);
        Ok(())
    }

    /// Lets time pass on both sides. The branch ends if only one allows it.
    fn wait(
        &mut self,
        position: &Position,
        delay: &Time,
        branch: &mut Branch,
    ) -> Result<Option<Position>> {
        branch.waited += delay;
        let product = &self.game.product;
        let side = match SIDES.map(|side| position[side as usize].wait(product.side(side), delay)) {
            [Some(left), Some(right)] => return Ok(Some([left, right])),
            [Some(_), None] => Side::Left,
            [None, Some(_)] => Side::Right,
            [None, None] => return Err(broken()),
        };

        let other = side.other();
        let line = format!("wait {} on the {side}: the {other} cannot", branch.waited);
        self.say(branch, &line);
        Ok(None)
    }

    /// Takes the transition of `side` with this index. The branch goes on if it has one answer.
    fn act(
        &mut self,
        position: &Position,
        side: Side,
        index: usize,
        branch: &mut Branch,
    ) -> Result<Option<Position>> {
        let state = &position[side as usize];
        let graph = self.game.product.side_mut(side);
        let transitions = graph.transitions(state.control)?;
        let next = state.take(graph, &transitions[index])?.ok_or_else(broken)?;

        let action = &transitions[index].action;
        let other = side.other();
        let mut answers =
            position[other as usize].after(self.game.product.side_mut(other), action)?;
        answers.sort();
        answers.dedup();

        let mut opening = format!("{action} on the {side}");
        let waited = std::mem::take(&mut branch.waited);
        if !waited.is_zero() {
            opening = format!("wait {waited}, then {opening}");
        }
        if answers.is_empty() {
            self.say(branch, &format!("{opening}: the {other} cannot"));
            return Ok(None);
        }
        self.say(branch, &format!("{opening}, to {}", self.text(side, &next)));

        if let [only] = &answers[..] {
            return Ok(Some(arranged(side, next, only.clone())));
        }
        for answer in answers {
            let heading = format!("if the {other} goes to {}:", self.text(other, &answer));
            self.say(branch, &heading);
            let position = arranged(side, next.clone(), answer);
            deep(|| self.go_on(position, branch.depth + 1))?;
        }
        Ok(None)
    }

    fn say(&mut self, branch: &Branch, line: &str) {
        let indentation = "  ".repeat(branch.depth.min(SHOWN_LINES));
        self.lines.push(indentation + line);
    }

    fn text(&self, side: Side, state: &State) -> String {
        state.text(self.game.product.side(side))
    }

    fn labels(&self, side: Side, state: &State) -> String {
        let labels = self.game.product.side(side).labels(state.control);
        labels.into_iter().collect::<Vec<_>>().join(", ")
    }
}

/// A short delay, but not zero, that leads into `goal`.
fn delay_into(valuation: &Valuation, goal: &Federation) -> Option<Time> {
    goal.zones()
        .iter()
        .flat_map(|zone| valuation.delays_into(zone))
        .filter(|delay| !delay.is_zero())
        .min()
}

fn broken() -> Error {
    Error::bug("the attacker's timed strategy does not replay")
}
