//! Forward search of the zone graph, with extrapolation and subsumption.
//!
//! A node is a control state with a zone that is closed under delay. Extrapolation leaves finitely
//! many zones, though they can be exponentially many in the clocks.
//!
//! A zone that covers an expanded one is expanded next, which saves redoing its successors
//! (Herbreteau and Tran, 2015). The zones that remain include all reachable states and all their
//! own successors.

use std::collections::VecDeque;

use super::control::{ControlGraph, ControlId};
use super::federation::Federation;
use super::stored::StoredZone;
use super::zone::{Ceiling, Zone};
use crate::base::Result;
use crate::base::limits::{Budget, Progress};
use crate::lang::timed::clocks::Constraint;

/// How far a zone is widened.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extrapolation {
    /// By lower and upper bounds. It adds all valuations that reachable ones simulate.
    LowerUpper,
    /// By the greater of the two. It adds only valuations that are bisimilar to reachable ones.
    Maximal,
}

/// A path through a control graph.
pub(super) struct Route {
    pub start: ControlId,
    /// The index of each transition among those of its source.
    pub transitions: Vec<usize>,
}

#[derive(Clone, Copy)]
struct NodeId(u32);

impl NodeId {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// How a node was reached.
#[derive(Clone, Copy)]
struct Parent {
    node: NodeId,
    /// An index into that node's transitions.
    transition: u32,
}

struct Node {
    control: ControlId,
    /// Gone once a larger zone covers it.
    zone: Option<StoredZone>,
    parent: Option<Parent>,
    expanded: bool,
}

/// One search, and what it has found.
pub(super) struct Search {
    extrapolation: Extrapolation,
    nodes: Vec<Node>,
    /// For each control state, its nodes that no other covers.
    maximal: Vec<Vec<NodeId>>,
    waiting: VecDeque<NodeId>,
    /// How many transitions have been taken.
    taken: usize,
}

impl Search {
    pub fn new(extrapolation: Extrapolation) -> Search {
        Search {
            extrapolation,
            nodes: Vec::new(),
            maximal: Vec::new(),
            waiting: VecDeque::new(),
            taken: 0,
        }
    }

    /// Finds all that is reachable from `starts`, with all clocks at zero.
    pub fn explore(
        &mut self,
        graph: &mut impl ControlGraph,
        starts: &[ControlId],
        budget: &Budget,
    ) -> Result<()> {
        self.find(graph, starts, |_, _| false, budget)?;
        Ok(())
    }

    /// Explores until it reaches a goal. `is_goal` is asked once for each node.
    pub fn find<G: ControlGraph>(
        &mut self,
        graph: &mut G,
        starts: &[ControlId],
        mut is_goal: impl FnMut(&G, ControlId) -> bool,
        budget: &Budget,
    ) -> Result<Option<Route>> {
        let dimension = graph.dimension();
        for &start in starts {
            self.arrive(graph, start, Zone::origin(dimension), None);
        }

        let mut checked = 0;
        loop {
            for node in &self.nodes[checked..] {
                if is_goal(graph, node.control) {
                    return Ok(Some(self.route_to(node)));
                }
            }
            checked = self.nodes.len();

            let Some(next) = self.waiting.pop_front() else {
                return Ok(None);
            };
            self.expand(graph, next, budget)?;
        }
    }

    /// For each control state, the valuations that were found, within its invariant.
    pub fn reached(&self, graph: &impl ControlGraph) -> Vec<Federation> {
        let mut reached = Vec::new();
        for control in ControlId::all(self.maximal.len()) {
            let found: Federation = self.zones(control).map(StoredZone::zone).collect();
            reached.push(found.restrict(graph.invariant(control)).merged());
        }
        reached
    }

    /// The zones of a control state that no other covers.
    fn zones(&self, control: ControlId) -> impl Iterator<Item = &StoredZone> {
        let nodes = self.maximal[control.index()].iter();
        nodes.filter_map(|node| self.nodes[node.index()].zone.as_ref())
    }

    fn route_to(&self, goal: &Node) -> Route {
        let mut node = goal;
        let mut transitions = Vec::new();
        while let Some(parent) = node.parent {
            transitions.push(parent.transition as usize);
            node = &self.nodes[parent.node.index()];
        }
        transitions.reverse();
        Route {
            start: node.control,
            transitions,
        }
    }

    /// Takes every transition from a node, unless it has been covered while it waited.
    fn expand(&mut self, graph: &mut impl ControlGraph, id: NodeId, budget: &Budget) -> Result<()> {
        let node = &mut self.nodes[id.index()];
        let Some(zone) = node.zone.as_ref().map(StoredZone::zone) else {
            return Ok(());
        };
        node.expanded = true;

        let transitions = graph.transitions(node.control)?;
        for (index, transition) in (0..).zip(transitions.iter()) {
            let Some(image) = transition.image(&zone) else {
                continue;
            };
            let parent = Parent {
                node: id,
                transition: index,
            };
            self.arrive(graph, transition.target.clone()?, image, Some(parent));
            self.taken += 1;
        }

        let zones = self.nodes.len();
        budget.afford(zones, 1, "zones")?;
        budget.afford(zones * graph.dimension().pow(2), 150, "bounds in zones")?;
        if id.0.is_multiple_of(1024) {
            budget.report(Progress::Exploring {
                states: zones,
                transitions: self.taken,
            })?;
        }
        Ok(())
    }

    /// Enters a control state with the valuations in `zone`, and stores what is new.
    fn arrive(
        &mut self,
        graph: &impl ControlGraph,
        control: ControlId,
        zone: Zone,
        parent: Option<Parent>,
    ) {
        let Some(zone) = let_time_pass(graph, control, zone) else {
            return;
        };
        if self.maximal.len() <= control.index() {
            self.maximal.resize(control.index() + 1, Vec::new());
        }

        for Slice { zone, sides } in slices(zone, graph.diagonals()) {
            // Extrapolation only widens a zone, so one that is not covered before it is not
            // covered after it.
            let stored = StoredZone::of(&zone);
            if self.zones(control).any(|known| known.includes(&stored)) {
                continue;
            }
            let widened = zone.extrapolate(&self.ceilings(graph, control));
            if let Some(zone) = widened.restrict(&sides) {
                self.store(control, StoredZone::of(&zone), parent);
            }
        }
    }

    fn ceilings(&self, graph: &impl ControlGraph, control: ControlId) -> Vec<Ceiling> {
        let mut ceilings = graph.ceilings(control);
        if self.extrapolation == Extrapolation::Maximal {
            for ceiling in &mut ceilings {
                *ceiling = Ceiling::both(ceiling.lower.max(ceiling.upper));
            }
        }
        ceilings
    }

    /// Adds a node that none covers, in place of those that it covers.
    fn store(&mut self, control: ControlId, zone: StoredZone, parent: Option<Parent>) {
        let maximal = &mut self.maximal[control.index()];
        let mut covers_expanded = false;
        maximal.retain(|known| {
            let known = &mut self.nodes[known.index()];
            let is_covered = known.zone.take_if(|known| zone.includes(known)).is_some();
            covers_expanded |= is_covered && known.expanded;
            !is_covered
        });

        let id = NodeId(self.nodes.len() as u32);
        maximal.push(id);
        self.nodes.push(Node {
            control,
            zone: Some(zone),
            parent,
            expanded: false,
        });

        if covers_expanded {
            self.waiting.push_front(id);
        } else {
            self.waiting.push_back(id);
        }
    }
}

/// The valuations that a control state allows after it is entered in `zone`.
fn let_time_pass(graph: &impl ControlGraph, control: ControlId, zone: Zone) -> Option<Zone> {
    let invariant = graph.invariant(control);
    let entered = zone.restrict(invariant)?;
    if graph.is_urgent(control) {
        return Some(entered);
    }
    entered.future().restrict(invariant)
}

/// A zone that lies on one side of every diagonal. It is kept there when it is extrapolated
/// (Bengtsson and Yi, 2004).
struct Slice {
    zone: Zone,
    /// Each diagonal, or its negation.
    sides: Vec<Constraint>,
}

/// Cuts the zone along the diagonals.
fn slices(zone: Zone, diagonals: &[Constraint]) -> Vec<Slice> {
    let mut slices = vec![Slice {
        zone,
        sides: Vec::new(),
    }];
    for &diagonal in diagonals {
        for slice in std::mem::take(&mut slices) {
            for side in [diagonal, diagonal.negated()] {
                if let Some(zone) = slice.zone.clone().restrict(&[side]) {
                    let sides = [slice.sides.as_slice(), &[side]].concat();
                    slices.push(Slice { zone, sides });
                }
            }
        }
    }
    slices
}
