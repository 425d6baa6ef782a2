//! The events of a specification, for the decision diagrams.
//!
//! A *bid* is one shape of offer at one port, whichever local states make it. What some bids can do
//! together depends on their shapes alone, and `join` tells: a label, and values for each bid's open
//! variables. A role is a bid with such values, so a new bid is joined once with all that fit it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::component::PortId;
use super::join::{Join, Outcomes, plainly_differ};
use super::labels::Labels;
use super::lineups::{Lineup, Lineups};
use super::local::{ENDED, Machine, TERMINATED};
use super::network::Network;
use super::offers::Shape;
use super::plans::{Arguments, Plan};
use super::steps::Worker;
use crate::base::{Diagnostic, Result, deep};
use crate::data::rewrite::{Rewriter, Value};
use crate::lts::{Happening, LabelTest};
use crate::network::{ComponentId, FAULT, Factorable, Findings, NextState, RoleId};

/// In place of the values of a role: the join failed, so its moves lead to a fault.
const OBSTACLE: Value = Value::TRUE;
/// So many bids are held against a partner in one step of effort.
const BIDS_PER_STEP: usize = 16;

pub(super) struct Events {
    network: Network,
    machine: Machine,
    /// For replaying steps.
    worker: Worker,
    /// Worked out with the first local state, since that may be given up.
    lineups: Option<Arc<Lineups>>,
    bids: Vec<Bid>,
    bid_numbers: FxHashMap<(PortId, Value), BidId>,
    /// For each kind of port, its bids.
    bids_by_kind: FxHashMap<usize, Vec<BidId>>,
    roles: FxHashMap<(BidId, Value), RoleId>,
    /// The roles in `Terminate` of the components that can end.
    endings: Vec<RoleId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BidId(usize);

struct Bid {
    component: usize,
    shape: Value,
    /// Each local state that makes it, with the place of the offer among that one's targets.
    makers: Vec<(u32, usize)>,
    /// Its roles, each with the values of its open variables.
    roles: Vec<(RoleId, Value)>,
}

impl Events {
    pub fn new(network: Network) -> Events {
        Events {
            machine: network.machine(),
            worker: network.worker(),
            network,
            lineups: None,
            bids: Vec::new(),
            bid_numbers: FxHashMap::default(),
            bids_by_kind: FxHashMap::default(),
            roles: FxHashMap::default(),
            endings: Vec::new(),
        }
    }

    fn lineups(&mut self, found: &mut Findings) -> Result<Arc<Lineups>> {
        if let Some(known) = &self.lineups {
            return Ok(known.clone());
        }
        let lineups = Lineups::of(&self.network.wiring, found).map_err(|error| found.end(error))?;
        Ok(self.lineups.insert(Arc::new(lineups)).clone())
    }

    /// The bid of this shape at this port. A new one brings its events.
    fn bid(&mut self, port: PortId, shape: Value, found: &mut Findings) -> Result<BidId> {
        if let Some(&known) = self.bid_numbers.get(&(port, shape)) {
            return Ok(known);
        }
        let lineups = self.lineups(found)?;
        let kind = lineups.kind_of[port.index()];

        let id = BidId(self.bids.len());
        self.bids.push(Bid {
            component: self.network.wiring.ports[port.index()].component,
            shape,
            makers: Vec::new(),
            roles: Vec::new(),
        });
        self.bid_numbers.insert((port, shape), id);
        self.bids_by_kind.entry(kind).or_default().push(id);

        for &(lineup, place) in lineups.places_of(kind) {
            let lineup = &lineups.all[lineup];
            for plan in &lineup.plans {
                let mut casting = Casting::new(self, lineup, plan, place, id);
                casting.fill(0, found)?;
                for cast in casting.casts {
                    self.join(&cast, plan, found)?;
                }
            }
        }
        Ok(id)
    }

    /// Adds the events that the bids of `cast` make by `plan`.
    fn join(&mut self, cast: &[BidId], plan: &Plan, found: &mut Findings) -> Result<()> {
        let shapes: Vec<Value> = cast.iter().map(|id| self.bids[id.0].shape).collect();
        let mut outcomes = Outcomes::default();
        let mut join = Join {
            rewriter: &self.network.rewriter,
            evaluator: &mut self.machine.evaluator,
            labels: &self.network.labels,
            menus: shapes.chunks(1).collect(),
            picked: Vec::new(),
            outcomes: &mut outcomes,
        };
        if join.run(plan).is_err() {
            self.machine = self.network.machine();
            let roles = self.roles_of(cast, &vec![OBSTACLE; cast.len()], found)?;
            return found.add_event("tau".into(), roles);
        }

        let choices = outcomes.choices.chunks(cast.len());
        for (&label, choices) in outcomes.labels.iter().zip(choices) {
            let values: Vec<Value> = choices.iter().map(|choice| choice.bindings).collect();
            let roles = self.roles_of(cast, &values, found)?;
            found.add_event(self.network.label_text(label), roles)?;
        }
        Ok(())
    }

    /// The role of each bid of `cast` with its `values`.
    fn roles_of(
        &mut self,
        cast: &[BidId],
        values: &[Value],
        found: &mut Findings,
    ) -> Result<Vec<RoleId>> {
        let mut roles = Vec::new();
        for (&bid, &bindings) in cast.iter().zip(values) {
            if let Some(&known) = self.roles.get(&(bid, bindings)) {
                roles.push(known);
                continue;
            }

            let role = found.add_role(ComponentId(self.bids[bid.0].component as u32));
            self.roles.insert((bid, bindings), role);
            self.bids[bid.0].roles.push((role, bindings));
            for (local, offer) in self.bids[bid.0].makers.clone() {
                found.add_move(role, local, self.target(bid, local, offer, bindings))?;
            }
            roles.push(role);
        }
        Ok(roles)
    }

    /// Where an offer of a local state leads, when its open variables have these `bindings`.
    fn target(&mut self, bid: BidId, local: u32, offer: usize, bindings: Value) -> u32 {
        if bindings == OBSTACLE {
            return FAULT;
        }
        let program = &self.network.program;
        let component = &self.network.components[self.bids[bid.0].component];
        let machine = &mut self.machine;

        let followed = component
            .expansion(local, program, machine)
            .and_then(|expansion| {
                component.follow_with(&expansion.targets[offer], bindings, program, machine)
            });
        followed.unwrap_or_else(|_| {
            // The machine was stopped halfway, so it is not used again.
            self.machine = self.network.machine();
            FAULT
        })
    }

    /// `Terminate` is an event of all components, in which the first one moves.
    fn add_ending(
        &mut self,
        component: ComponentId,
        local: u32,
        found: &mut Findings,
    ) -> Result<()> {
        let target = match component.index() {
            0 => self.network.components[0].number(TERMINATED),
            _ => local,
        };
        let role = found.add_role(component);
        found.add_move(role, local, target)?;

        self.endings.push(role);
        if self.endings.len() == self.component_count() {
            let label = self.network.label_text(Labels::TERMINATION);
            found.add_event(label, self.endings.clone())?;
        }
        Ok(())
    }

    /// The port and the shape of each offer of a local state, in the order of its targets.
    fn offers(&mut self, component: ComponentId, local: u32) -> Result<Vec<(PortId, Value)>> {
        let network = &self.network;
        let component = &network.components[component.index()];
        let expansion = component
            .expansion(local, &network.program, &mut self.machine)
            .inspect_err(|_| self.machine = network.machine())?;

        let mut offers = Vec::new();
        for menu in &expansion.menus {
            let shapes = network.rewriter.items(menu.shapes);
            offers.extend(shapes.iter().map(|&shape| (menu.port, shape)));
        }
        Ok(offers)
    }
}

impl Factorable for Events {
    fn component_count(&self) -> usize {
        self.network.components.len()
    }

    fn expand(&mut self, component: ComponentId, local: u32, found: &mut Findings) -> Result<()> {
        if self.network.components[component.index()].state(local) == ENDED {
            return self.add_ending(component, local, found);
        }

        for (offer, (port, shape)) in self.offers(component, local)?.into_iter().enumerate() {
            let bid = self.bid(port, shape, found)?;
            self.bids[bid.0].makers.push((local, offer));
            for (role, bindings) in self.bids[bid.0].roles.clone() {
                found.add_move(role, local, self.target(bid, local, offer, bindings))?;
            }
        }
        Ok(())
    }

    fn happening(
        &mut self,
        between: [&[u32]; 2],
        is_wanted: LabelTest,
    ) -> Result<Option<Happening>> {
        let found = self.network.happening(&mut self.worker, between, is_wanted);
        found.inspect_err(|_| self.worker = self.network.worker())
    }

    fn state_name(&mut self, locals: &[u32]) -> String {
        self.network.state_name(locals)
    }

    fn local_name(&self, component: ComponentId, local: u32) -> String {
        self.network.local_name(component.index(), local)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.network.warnings()
    }
}

/// The search for the ways to fill a lineup around one bid, by one plan.
struct Casting<'a> {
    events: &'a Events,
    lineup: &'a Lineup,
    plan: &'a Plan,
    /// For each place, its bid so far.
    chosen: Vec<Option<BidId>>,
    casts: Vec<Vec<BidId>>,
}

impl<'a> Casting<'a> {
    fn new(
        events: &'a Events,
        lineup: &'a Lineup,
        plan: &'a Plan,
        place: usize,
        bid: BidId,
    ) -> Self {
        let mut chosen = vec![None; lineup.kinds.len()];
        chosen[place] = Some(bid);
        Casting {
            events,
            lineup,
            plan,
            chosen,
            casts: Vec::new(),
        }
    }

    /// Tries each bid at `place`, and goes on with the later places.
    fn fill(&mut self, place: usize, found: &mut Findings) -> Result<()> {
        if place == self.chosen.len() {
            self.casts
                .push(self.chosen.iter().flatten().copied().collect());
            return found.store(place);
        }
        if self.chosen[place].is_some() {
            return self.fill(place + 1, found);
        }

        let bids = self.events.bids_by_kind.get(&self.lineup.kinds[place]);
        let bids = bids.map_or(&[][..], Vec::as_slice);
        found.spend(1 + bids.len() / BIDS_PER_STEP)?;
        for &bid in bids {
            self.chosen[place] = Some(bid);
            if self.is_in_order() && !self.plan.equal.iter().any(|&pair| self.differ(pair)) {
                deep(|| self.fill(place + 1, found))?;
            }
        }
        self.chosen[place] = None;
        Ok(())
    }

    /// Whether the bids so far are of different components, in the order of those.
    fn is_in_order(&self) -> bool {
        let chosen = self.chosen.iter().flatten();
        let components = chosen.map(|id| self.events.bids[id.0].component);
        components.is_sorted_by(|earlier, later| earlier < later)
    }

    /// Whether it is plain already that two actions have different arguments.
    fn differ(&self, pair: [Arguments; 2]) -> bool {
        let rewriter: &Rewriter = &self.events.network.rewriter;
        let values = pair.map(|arguments| {
            let bid = &self.events.bids[self.chosen[arguments.participant]?.0];
            Some(&Shape::of(bid.shape, rewriter).arguments[arguments.offset..][..arguments.arity])
        });
        let [Some(left), Some(right)] = values else {
            return false;
        };
        plainly_differ(left, right)
    }
}
