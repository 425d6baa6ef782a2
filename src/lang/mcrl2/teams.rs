//! The sets of ports that may step together, as a tree that grows as states need it.
//!
//! A team is a list of ports of different components, in order. Its children add one later port,
//! and are only those that have prospects. `tau` has a port like any other, since in mCRL2 it may
//! coincide with the steps of other components.

use super::component::PortId;
use super::plans::{Participant, Plan, plans};
use super::prospects::has_prospects;
use super::signature::{SignatureId, Signatures};
use super::structure::{Shape, Structure};
use crate::base::interner::Interner;
use crate::base::{Result, deep};

/// The operators and the ports of a network.
pub(super) struct Wiring {
    pub structure: Structure,
    pub signatures: Signatures,
    pub ports: Vec<Port>,
    /// For each component, the first one that is an operand of the same `||`, or else itself.
    /// Components with the same are alike to the operators.
    peers: Vec<usize>,
    /// The ports of each kind, in order.
    by_kind: Vec<Vec<PortId>>,
}

#[derive(Clone, Copy)]
pub(super) struct Port {
    pub component: usize,
    pub signature: SignatureId,
}

/// The same for ports that are alike to the operators.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PortKind {
    peer: usize,
    signature: SignatureId,
}

impl Wiring {
    pub fn new(structure: Structure, signatures: Signatures, ports: Vec<Port>) -> Wiring {
        let mut peers: Vec<usize> = structure.components.clone().collect();
        find_peers(&structure, &mut peers);
        let mut wiring = Wiring {
            structure,
            signatures,
            ports,
            peers,
            by_kind: Vec::new(),
        };

        let mut kinds = Interner::default();
        for (id, &port) in (0..).map(PortId).zip(&wiring.ports) {
            let kind = kinds.intern(wiring.kind(port));
            wiring.by_kind.resize(kinds.len(), Vec::new());
            wiring.by_kind[kind as usize].push(id);
        }
        wiring
    }

    pub fn kind(&self, port: Port) -> PortKind {
        PortKind {
            peer: self.peers[port.component],
            signature: port.signature,
        }
    }

    fn participant(&self, index: usize, port: Port) -> Participant<'_> {
        Participant {
            component: port.component,
            index,
            channels: self.signatures.channels(port.signature),
        }
    }

    pub fn participants(&self, ports: &[PortId]) -> Vec<Participant<'_>> {
        let ports = ports.iter().map(|port| self.ports[port.index()]);
        ports
            .enumerate()
            .map(|(index, port)| self.participant(index, port))
            .collect()
    }

    /// The ports of later components with which the team has prospects.
    pub fn recruits(&self, team: &[PortId]) -> Result<Vec<PortId>> {
        let mut participants = self.participants(team);
        let first_later = match participants.last() {
            Some(last) => self
                .ports
                .partition_point(|port| port.component <= last.component),
            None => 0,
        };

        let mut recruits = Vec::new();
        for alike in &self.by_kind {
            let later = &alike[alike.partition_point(|port| port.index() < first_later)..];
            let Some(first) = later.first() else {
                continue;
            };
            participants.push(self.participant(team.len(), self.ports[first.index()]));
            if has_prospects(&self.structure, &participants)? {
                recruits.extend(later);
            }
            participants.pop();
        }
        recruits.sort_unstable();
        Ok(recruits)
    }
}

fn find_peers(structure: &Structure, peers: &mut [usize]) {
    deep(|| match &structure.shape {
        Shape::Component => {}
        Shape::Operator(_, body) => find_peers(body, peers),
        Shape::Parallel(operands) => {
            let mut first = None;
            for operand in operands {
                let component = operand.components.start;
                match operand.shape {
                    Shape::Component => peers[component] = *first.get_or_insert(component),
                    _ => find_peers(operand, peers),
                }
            }
        }
    });
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TeamId(u32);

impl TeamId {
    /// The team of no port, which all others extend.
    pub const NOBODY: TeamId = TeamId(0);
}

pub(super) struct Team {
    /// The ways in which it makes a step with no further port.
    pub plans: Vec<Plan>,
    /// The ports that may join it, in order.
    pub recruits: Vec<PortId>,
    /// For each recruit, the larger team once a state has needed it.
    larger: Vec<Option<TeamId>>,
}

/// One thread's tree of teams.
#[derive(Default)]
pub(super) struct Teams(Vec<Team>);

impl Teams {
    pub fn ensure_root(&mut self, wiring: &Wiring) -> Result<()> {
        if self.0.is_empty() {
            self.add(Vec::new(), wiring.recruits(&[])?);
        }
        Ok(())
    }

    #[inline]
    pub fn get(&self, id: TeamId) -> &Team {
        &self.0[id.0 as usize]
    }

    /// The team `id` with its recruit at `position`, if a state has needed it before.
    #[inline]
    pub fn larger(&self, id: TeamId, position: usize) -> Option<TeamId> {
        self.get(id).larger[position]
    }

    /// Makes that team, whose ports are `ports`.
    pub fn enlarge(
        &mut self,
        id: TeamId,
        position: usize,
        ports: &[PortId],
        wiring: &Wiring,
    ) -> Result<TeamId> {
        let plans = plans(&wiring.structure, &wiring.participants(ports))?;
        let larger = self.add(plans, wiring.recruits(ports)?);
        self.0[id.0 as usize].larger[position] = Some(larger);
        Ok(larger)
    }

    fn add(&mut self, plans: Vec<Plan>, recruits: Vec<PortId>) -> TeamId {
        self.0.push(Team {
            plans,
            larger: vec![None; recruits.len()],
            recruits,
        });
        TeamId(self.0.len() as u32 - 1)
    }
}
