//! The attacker's strategy as a play with exact delays, replayed on the concrete semantics.

use std::collections::BTreeSet;

use super::{Attack, Game, Win};
use crate::base::{Error, Result, count, deep};
use crate::engine::zones::concrete::{State, Time, delays_into, satisfy};
use crate::engine::zones::discrete::{Automaton, PlaceId};
use crate::engine::zones::federation::Federation;

const SIDES: [&str; 2] = ["left", "right"];
const SHOWN_LINES: usize = 40;

struct Play {
    lines: Vec<String>,
    replayed: BTreeSet<[State; 2]>,
}

impl Game<'_> {
    /// One move a line, from each of `starts`.
    pub(super) fn winning_play(
        &mut self,
        starts: &[PlaceId],
        names_starts: bool,
    ) -> Result<Vec<String>> {
        let mut play = Play {
            lines: Vec::new(),
            replayed: BTreeSet::new(),
        };
        for &start in starts {
            let states = [0, 1].map(|side| {
                State::initial(&self.product.sides[side], self.product.pair(start)[side])
            });
            let names = [0, 1].map(|side| self.product.sides[side].name(states[side].place));
            play.lines.extend(names_starts.then(|| {
                format!(
                    "from {} on the left and {} on the right:",
                    names[0], names[1]
                )
            }));
            self.replay(states, usize::from(names_starts), &mut play)?;
        }
        // The end says why the attacker wins, so a long play loses its middle.
        if play.lines.len() > SHOWN_LINES + 1 {
            let middle = SHOWN_LINES / 2..play.lines.len() - SHOWN_LINES / 2;
            let gap = format!("… {}", count(middle.len(), "more line"));
            play.lines.splice(middle, [gap]);
        }
        Ok(play.lines)
    }

    /// Plays the strategy on the concrete semantics, against every answer.
    fn replay(&mut self, mut states: [State; 2], depth: usize, play: &mut Play) -> Result<()> {
        let (broken, mut waited) = (
            || Error::bug("the attacker's timed strategy does not replay"),
            Time::default(),
        );
        loop {
            self.budget
                .afford(play.replayed.len(), 1, "moves of the attacker")?;
            let mut say =
                |text: String| play.lines.push("  ".repeat(depth.min(SHOWN_LINES)) + &text);
            if !play.replayed.insert(states.clone()) {
                say("and so on as above".into());
                return Ok(());
            }
            let (place, clocks) = (
                self.product.enter([states[0].place, states[1].place]),
                [&states[0].clocks[..], &states[1].clocks[1..]].concat(),
            );
            let contains = |set: &Federation| {
                set.zones()
                    .iter()
                    .any(|zone| satisfy(&clocks, zone.constraints()))
            };
            let Win { attack, .. } = self
                .won
                .get(place.index())
                .and_then(|won| won.iter().find(|win| contains(&win.values)))
                .ok_or_else(broken)?;
            let sides = &mut self.product.sides;
            match *attack {
                Attack::Labels => {
                    let [left, right] = [0, 1].map(|side| {
                        Vec::from_iter(sides[side].labels(states[side].place)).join(", ")
                    });
                    say(format!(
                        "now the left has {{{left}}} and the right {{{right}}}"
                    ));
                    return if left == right { Err(broken()) } else { Ok(()) };
                }
                Attack::Wait(ref goal) => {
                    let delays = goal
                        .zones()
                        .iter()
                        .flat_map(|zone| delays_into(&clocks, zone));
                    let delay = delays
                        .filter(|delay| *delay != Time::default())
                        .min()
                        .ok_or_else(broken)?;
                    waited += &delay;
                    match [0, 1].map(|side| states[side].wait(&sides[side], &delay)) {
                        [Some(left), Some(right)] => states = [left, right],
                        [None, None] => return Err(broken()),
                        [left, _] => {
                            say(format!(
                                "wait {waited} on the {}: the {} cannot",
                                SIDES[usize::from(left.is_none())],
                                SIDES[usize::from(left.is_some())]
                            ));
                            return Ok(());
                        }
                    }
                }
                Attack::Jump(side, index) => {
                    let (jump, other) = (
                        sides[side].jumps(states[side].place)?[index].clone(),
                        1 - side,
                    );
                    let next = states[side].take(&sides[side], &jump)?.ok_or_else(broken)?;
                    let answers = Vec::from_iter(BTreeSet::from_iter(
                        states[other].after(&mut sides[other], &jump.action)?,
                    ));
                    let pause = Some(std::mem::take(&mut waited))
                        .filter(|delay| *delay != Time::default())
                        .map(|delay| format!("wait {delay}, then "));
                    let opening = format!(
                        "{}{} on the {}",
                        pause.unwrap_or_default(),
                        jump.action,
                        SIDES[side]
                    );
                    let pair = |answer: &State| {
                        if side == 0 {
                            [next.clone(), answer.clone()]
                        } else {
                            [answer.clone(), next.clone()]
                        }
                    };
                    match &answers[..] {
                        [] => say(format!("{opening}: the {} cannot", SIDES[other])),
                        _ => say(format!("{opening}, to {}", next.text(&sides[side]))),
                    }
                    if let [only] = &answers[..] {
                        states = pair(only);
                        continue;
                    }
                    for answer in &answers {
                        play.lines.push(format!(
                            "{}if the {} goes to {}:",
                            "  ".repeat(depth.min(SHOWN_LINES)),
                            SIDES[other],
                            answer.text(&self.product.sides[other])
                        ));
                        deep(|| self.replay(pair(answer), depth + 1, play))?;
                    }
                    return Ok(());
                }
            }
        }
    }
}
