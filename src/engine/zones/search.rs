//! Forward search over zones, with extrapolation and subsumption.
//!
//! A zone that covers an expanded one is expanded next, which saves redoing its successors (Herbreteau
//! and Tran, 2015). The zones that remain include all reachable states and all their own successors.

use std::collections::VecDeque;

use super::discrete::{Automaton, PlaceId};
use super::federation::Federation;
use super::zone::Zone;
use crate::base::Result;
use crate::base::limits::{Budget, Progress};

struct Node {
    place: PlaceId,
    /// Gone once a larger zone covers it.
    zone: Option<Zone>,
    /// The node before, and the index of the jump from it.
    from: Option<(u32, u32)>,
    expanded: bool,
}

#[derive(Default)]
pub(super) struct Search {
    nodes: Vec<Node>,
    /// For each place, its nodes that no other covers.
    covering: Vec<Vec<u32>>,
    waiting: VecDeque<u32>,
    /// Whether lower and upper bounds are not told apart.
    tight: bool,
}

/// A first place, and the index of each jump from there.
pub(super) type Route = (PlaceId, Vec<usize>);

impl Search {
    /// It adds only values that are bisimilar to reachable ones, where the default adds all that they simulate.
    pub fn tight() -> Search {
        Search {
            tight: true,
            ..Search::default()
        }
    }

    /// Stops at the first place that is a `goal`.
    pub fn run<A: Automaton>(
        &mut self,
        automaton: &mut A,
        starts: &[PlaceId],
        goal: impl Fn(&A, PlaceId) -> bool,
        budget: &Budget,
    ) -> Result<Option<Route>> {
        let dimension = automaton.dimension();
        starts
            .iter()
            .for_each(|&start| self.arrive(automaton, start, Zone::origin(dimension), None));
        let (mut checked, mut transitions) = (0, 0);
        loop {
            if let Some(found) =
                (checked..self.nodes.len()).find(|&node| goal(automaton, self.nodes[node].place))
            {
                let chain =
                    Vec::from_iter(std::iter::successors(Some(&self.nodes[found]), |node| {
                        Some(&self.nodes[node.from?.0 as usize])
                    }));
                return Ok(Some((
                    chain[chain.len() - 1].place,
                    chain
                        .iter()
                        .rev()
                        .filter_map(|node| Some(node.from?.1 as usize))
                        .collect(),
                )));
            }
            checked = self.nodes.len();
            let Some(number) = self.waiting.pop_front() else {
                return Ok(None);
            };
            let Node {
                place,
                zone: Some(zone),
                expanded,
                ..
            } = &mut self.nodes[number as usize]
            else {
                continue;
            };
            let (place, zone) = (*place, zone.clone());
            *expanded = true;
            for (index, jump) in (0..)
                .zip(automaton.jumps(place)?.iter())
                .filter(|(_, jump)| jump.guard.iter().all(|&c| zone.admits(c)))
            {
                if let Some(enabled) = zone.clone().restrict(jump.guard.iter().copied()) {
                    self.arrive(
                        automaton,
                        jump.target.clone()?,
                        enabled.reset(&jump.resets),
                        Some((number, index)),
                    );
                    transitions += 1;
                }
            }
            budget.afford(self.nodes.len(), 1, "zones")?;
            budget.afford(
                self.nodes.len() * dimension * dimension,
                150,
                "bounds in zones",
            )?;
            if number % 1024 == 0 {
                budget.report(Progress::Exploring {
                    states: self.nodes.len(),
                    transitions,
                })?;
            }
        }
    }

    fn arrive(
        &mut self,
        automaton: &impl Automaton,
        place: PlaceId,
        zone: Zone,
        from: Option<(u32, u32)>,
    ) {
        let invariant = || automaton.invariant(place).iter().copied();
        let waited = |zone: Zone| {
            if automaton.is_frozen(place) {
                Some(zone)
            } else {
                zone.future().restrict(invariant())
            }
        };
        let Some(zone) = zone.restrict(invariant()).and_then(waited) else {
            return;
        };
        self.covering
            .resize(self.covering.len().max(place.index() + 1), Vec::new());
        // Each piece lies on one side of every diagonal, and is kept there (Bengtsson and Yi, 2004).
        let mut pieces = vec![(zone, Vec::new())];
        for &diagonal in automaton.diagonals() {
            let sides = |(zone, taken): (Zone, Vec<_>)| {
                [diagonal, diagonal.negated()].map(|side| {
                    Some((
                        zone.clone().restrict([side])?,
                        [&taken[..], &[side]].concat(),
                    ))
                })
            };
            pieces = pieces.into_iter().flat_map(sides).flatten().collect();
        }
        for (zone, sides) in pieces {
            if !self.is_covered(place, &zone)
                && let Some(zone) = zone
                    .extrapolate(&self.ceilings(automaton, place))
                    .restrict(sides)
            {
                self.store(
                    Node {
                        place,
                        zone: None,
                        from,
                        expanded: false,
                    },
                    zone,
                );
            }
        }
    }

    fn ceilings(&self, automaton: &impl Automaton, place: PlaceId) -> Vec<[i64; 2]> {
        let mut ceilings = automaton.ceilings(place);
        if self.tight {
            ceilings
                .iter_mut()
                .for_each(|both| *both = [both[0].max(both[1]); 2]);
        }
        ceilings
    }

    fn is_covered(&self, place: PlaceId, zone: &Zone) -> bool {
        self.covering[place.index()]
            .iter()
            .filter_map(|&node| self.nodes[node as usize].zone.as_ref())
            .any(|known| known.includes(zone))
    }

    /// Extrapolation only widens a zone, so one that was not covered before it is not covered now.
    fn store(&mut self, node: Node, zone: Zone) {
        let (number, mut overtakes) = (self.nodes.len() as u32, false);
        self.covering[node.place.index()].retain(|&known| {
            let known = &mut self.nodes[known as usize];
            let covered = known.zone.take_if(|known| zone.includes(known)).is_some();
            overtakes |= covered && known.expanded;
            !covered
        });
        self.covering[node.place.index()].push(number);
        self.nodes.push(Node {
            zone: Some(zone),
            ..node
        });
        if overtakes {
            self.waiting.push_front(number)
        } else {
            self.waiting.push_back(number)
        }
    }

    /// For each place, the clock values that were found, within its invariant.
    pub fn reached(&self, automaton: &impl Automaton) -> Vec<Federation> {
        let of = |(place, nodes): (u32, &Vec<u32>)| {
            let zones = nodes
                .iter()
                .filter_map(|&node| self.nodes[node as usize].zone.clone());
            Federation::from_iter(zones)
                .restrict(automaton.invariant(PlaceId(place)))
                .merged()
        };
        (0..).zip(&self.covering).map(of).collect()
    }
}
