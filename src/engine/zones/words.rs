//! Whether a network can follow a timed word.
//!
//! The word fixes every delay, so the states after each letter are finitely many, and are listed.

use std::collections::BTreeSet;

use num_traits::Zero;

use super::concrete::State;
use super::unfolding::Unfolding;
use crate::base::limits::Budget;
use crate::base::{Result, Source};
use crate::lang::timed::Automata;
use crate::lang::timed::clocks::Time;
use crate::lang::timed::word::{self, Letter};

impl Automata {
    /// How many letters of the timed word the network can follow, and all the letters. Times count
    /// from the start.
    pub fn follow(&self, word: &Source, budget: &Budget) -> Result<(usize, Vec<Letter>)> {
        let letters = word::read(word, self)?;
        let followed = letters_followed(self, &letters, budget)?;
        Ok((followed, letters))
    }
}

fn letters_followed(automata: &Automata, letters: &[Letter], budget: &Budget) -> Result<usize> {
    let mut graph = Unfolding::new(automata)?;
    let mut states = BTreeSet::new();
    for control in graph.initial()? {
        states.insert(State::initial(&graph, control));
    }

    let mut now = &Time::zero();
    for (followed, (moment, action)) in letters.iter().enumerate() {
        let delay = moment - now;
        now = moment;

        for state in std::mem::take(&mut states) {
            if let Some(waited) = state.wait(&graph, &delay) {
                states.extend(waited.after(&mut graph, action)?);
            }
            budget.afford(states.len() * automata.dimension(), 2, "clock values")?;
        }
        if states.is_empty() {
            return Ok(followed);
        }
    }
    Ok(letters.len())
}
