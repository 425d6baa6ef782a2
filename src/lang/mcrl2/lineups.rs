//! The teams of a network, up to components that the operators cannot tell apart.
//!
//! A thousand forks and a thousand philosophers make a million teams, but one lineup: a port that
//! takes, then a port that is taken. Its plans are those of every such team.

use rustc_hash::FxHashMap;

use super::component::PortId;
use super::plans::{Plan, plans};
use super::teams::{PortKind, Wiring};
use crate::base::Result;
use crate::base::interner::Interner;
use crate::network::Findings;

/// What it costs to ask what the operators make of a team, for each of its ports.
const PLANNING_COST: usize = 8;

/// Kinds of ports, in the order of their components, that can make a step.
pub(super) struct Lineup {
    pub kinds: Vec<usize>,
    pub plans: Vec<Plan>,
}

#[derive(Default)]
pub(super) struct Lineups {
    pub all: Vec<Lineup>,
    /// For each port, the number of its kind.
    pub kind_of: Vec<usize>,
    /// For a kind, each lineup that has it with the place that it has there.
    places: FxHashMap<usize, Vec<(usize, usize)>>,
}

impl Lineups {
    /// Exponential in the components if no `allow` keeps them from stepping all at once.
    pub fn of(wiring: &Wiring, found: &mut Findings) -> Result<Lineups> {
        let mut lineups = Lineups::default();
        let mut kinds: Interner<PortKind> = Interner::default();
        for &port in &wiring.ports {
            let kind = kinds.intern(wiring.kind(port));
            lineups.kind_of.push(kind as usize);
        }

        let mut teams = vec![Vec::new()];
        while let Some(team) = teams.pop() {
            found.spend(wiring.ports.len() / 8 + PLANNING_COST * kinds.len() * (team.len() + 1))?;
            found.store(PLANNING_COST * team.len())?;

            // The first port of a kind leaves the most components for the rest of the team.
            let mut is_tried = vec![false; kinds.len()];
            for port in wiring.recruits(&team)? {
                if !std::mem::replace(&mut is_tried[lineups.kind_of[port.index()]], true) {
                    let larger = [&team[..], &[port]].concat();
                    lineups.add(&larger, wiring)?;
                    teams.push(larger);
                }
            }
        }
        Ok(lineups)
    }

    /// Each lineup that has this kind, with the place that it has there.
    pub fn places_of(&self, kind: usize) -> &[(usize, usize)] {
        self.places.get(&kind).map_or(&[], Vec::as_slice)
    }

    fn add(&mut self, team: &[PortId], wiring: &Wiring) -> Result<()> {
        let plans = plans(&wiring.structure, &wiring.participants(team))?;
        if plans.is_empty() {
            return Ok(());
        }

        let kinds: Vec<usize> = team.iter().map(|port| self.kind_of[port.index()]).collect();
        for (place, &kind) in kinds.iter().enumerate() {
            let places = self.places.entry(kind).or_default();
            places.push((self.all.len(), place));
        }
        self.all.push(Lineup { kinds, plans });
        Ok(())
    }
}
