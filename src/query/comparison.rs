//! The answer about two models.

use super::criterion::Criterion;
use crate::explain::{Distinction, Judgement};
use crate::lang::Engine;

/// Whether two models are related, and why.
#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub criterion: Criterion,
    pub finding: Finding,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub engine: Engine,
    /// The rounds that were asked about, unless it was all.
    pub up_to: Option<u32>,
}

#[derive(Clone, Debug)]
pub(crate) enum Finding {
    /// About two transition systems: a witness, or a distinguishing formula.
    Systems(Judgement),
    /// The size of a timed bisimulation, in words.
    TimedBisimulation(String),
    /// The lines of a timed play that the attacker wins.
    TimedPlay(Vec<String>),
}

impl Comparison {
    pub fn holds(&self) -> bool {
        match &self.finding {
            Finding::Systems(judgement) => judgement.holds(),
            Finding::TimedBisimulation(_) => true,
            Finding::TimedPlay(_) => false,
        }
    }

    pub fn distinction(&self) -> Option<&Distinction> {
        match &self.finding {
            Finding::Systems(judgement) => judgement.distinction(),
            _ => None,
        }
    }
}
