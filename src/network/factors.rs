//! A network's steps as products of the steps of its components.
//!
//! An *event* is a label and a *role* for each component that takes part. A role is a set of moves
//! between local states. In a step of the event each of those components makes some move of its
//! role, whatever the others choose, and the rest stay as they are. So 100 philosophers have 500
//! events, for their 10^52 states.
//!
//! A component may have infinitely many local states, and faults that no run meets. So local states
//! are learnt one by one (Blom and van de Pol, 2008), and a fault is a local state of its own.

use std::collections::VecDeque;
use std::sync::Arc;

use super::components::PropositionId;
use super::tree::ComponentId;
use crate::base::interner::Interner;
use crate::base::limits::{EVENT_PARTS, LOCAL_STATES};
use crate::base::{Diagnostic, Effort, Error, Result, grouped};
use crate::lts::{Happening, LabelTest};

/// A language's number for where a move leads whose target or label could not be worked out.
pub(crate) const FAULT: u32 = u32::MAX;

/// What a network tells about its events, and about single states. Local states have the
/// language's own numbers here, and each component starts in 0.
pub(crate) trait Factorable: Send {
    fn component_count(&self) -> usize;

    /// Adds the moves from a local state, and the events that it is the first to make possible.
    fn expand(&mut self, component: ComponentId, local: u32, found: &mut Findings) -> Result<()>;

    /// A wanted step between two states, worked out by the rules and not from the events.
    fn happening(
        &mut self,
        between: [&[u32]; 2],
        is_wanted: LabelTest,
    ) -> Result<Option<Happening>>;

    fn state_name(&mut self, locals: &[u32]) -> String;

    fn local_name(&self, component: ComponentId, local: u32) -> String;

    /// The propositions of a local state that is expanded.
    fn propositions(&self, _component: ComponentId, _local: u32) -> &[PropositionId] {
        &[]
    }

    fn proposition_names(&self) -> &[String] {
        &[]
    }

    /// What the work so far has found doubtful.
    fn warnings(&self) -> Vec<Diagnostic> {
        Vec::new()
    }
}

/// Makes a network anew from its text. What is learnt ahead of the runs must not disturb the
/// numbers of an exploration, on which certificates depend.
pub(crate) type Blueprint = Arc<dyn Fn() -> Result<Box<dyn Factorable>> + Send + Sync>;

/// A place among the [`Factors::roles`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RoleId(u32);

impl RoleId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One way in which a component takes part in events.
pub(crate) struct Role {
    pub component: ComponentId,
    pub moves: Vec<LocalMove>,
    /// Whether some event has it. Until then its moves are blocked.
    is_cast: bool,
}

/// Between two local states, as [`Factors`] numbers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LocalMove {
    pub source: u32,
    pub target: u32,
}

pub(crate) struct Event {
    /// A place among the [`Factors::labels`].
    pub label: u32,
    /// Of different components.
    pub roles: Vec<RoleId>,
}

/// How much is known of a local state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Knowledge {
    /// A move leads to it, and its own moves are yet to be learnt.
    Met,
    Expanded,
    /// A run that reaches it has met a fault of the model.
    Faulty,
}

/// One component's local states, numbered as they are met.
#[derive(Default)]
pub(crate) struct Locals {
    /// The language's number for each.
    own_numbers: Interner<u32>,
    pub knowledge: Vec<Knowledge>,
}

impl Locals {
    pub fn len(&self) -> usize {
        self.knowledge.len()
    }

    /// The language's number for a local state.
    pub fn own_number(&self, local: u32) -> u32 {
        self.own_numbers[local]
    }
}

/// What is known of a network's events. It is complete for the local states that are expanded.
#[derive(Default)]
pub(crate) struct Factors {
    /// For each component.
    pub locals: Vec<Locals>,
    pub roles: Vec<Role>,
    pub events: Vec<Event>,
    pub labels: Interner<String>,
    local_count: usize,
    /// The moves of all roles, and the roles of all events.
    part_count: usize,
}

impl Factors {
    /// With the initial local states, none of them expanded.
    pub fn new(component_count: usize) -> Factors {
        let mut factors = Factors::default();
        factors.locals.resize_with(component_count, Locals::default);
        for component in 0..component_count {
            factors.number(ComponentId(component as u32), 0);
        }
        factors
    }

    pub fn role(&self, id: RoleId) -> &Role {
        &self.roles[id.index()]
    }

    /// The local states of all components together.
    pub fn local_count(&self) -> usize {
        self.local_count
    }

    /// Expands the `reached` local states, and then looks ahead: at the local states that their
    /// moves lead to, as if any partner were always ready. That goes on for at most `ahead[c]`
    /// local states of the component `c`, and ends at its first fault.
    pub fn learn(
        &mut self,
        network: &mut dyn Factorable,
        reached: &[(ComponentId, u32)],
        mut ahead: Vec<usize>,
        effort: &Effort,
    ) -> Result<()> {
        let mut found = Findings {
            factors: self,
            effort,
            prospects: VecDeque::new(),
            ended: None,
        };
        for &(component, local) in reached {
            found.expand(network, component, local)?;
        }

        while let Some((component, local)) = found.prospects.pop_front() {
            let left = &mut ahead[component.index()];
            if *left == 0 || found.knowledge(component, local) != Knowledge::Met {
                continue;
            }
            *left -= 1;
            found.expand(network, component, local)?;
            if found.knowledge(component, local) == Knowledge::Faulty {
                *left = 0;
            }
        }
        Ok(())
    }

    fn number(&mut self, component: ComponentId, own_number: u32) -> u32 {
        let locals = &mut self.locals[component.index()];
        let local = locals.own_numbers.intern(own_number);
        if local as usize == locals.len() {
            locals.knowledge.push(match own_number {
                FAULT => Knowledge::Faulty,
                _ => Knowledge::Met,
            });
            self.local_count += 1;
        }
        local
    }
}

/// Where a network puts what it finds while it expands local states.
pub(crate) struct Findings<'a> {
    factors: &'a mut Factors,
    effort: &'a Effort,
    /// The targets of the moves that are not blocked, perhaps with repeats.
    prospects: VecDeque<(ComponentId, u32)>,
    ended: Option<Error>,
}

/// What it costs to work out a local state, a move or an event, in steps of an [`Effort`].
const LEARNING_COST: usize = 8;

impl Findings<'_> {
    pub fn add_role(&mut self, component: ComponentId) -> RoleId {
        self.factors.roles.push(Role {
            component,
            moves: Vec::new(),
            is_cast: false,
        });
        RoleId(self.factors.roles.len() as u32 - 1)
    }

    /// The local states have the language's numbers. The target may be [`FAULT`].
    pub fn add_move(&mut self, id: RoleId, source: u32, target: u32) -> Result<()> {
        let component = self.factors.role(id).component;
        let source = self.factors.number(component, source);
        let target = self.factors.number(component, target);

        let role = &mut self.factors.roles[id.index()];
        role.moves.push(LocalMove { source, target });
        if role.is_cast {
            self.prospects.push_back((component, target));
        }
        self.factors.part_count += 1;
        self.spend(LEARNING_COST)
    }

    pub fn add_event(&mut self, label: String, roles: Vec<RoleId>) -> Result<()> {
        for id in &roles {
            let role = &mut self.factors.roles[id.index()];
            if !role.is_cast {
                role.is_cast = true;
                let targets = role.moves.iter().map(|step| (role.component, step.target));
                self.prospects.extend(targets);
            }
        }

        self.factors.part_count += roles.len();
        let label = self.factors.labels.intern(label);
        self.factors.events.push(Event { label, roles });
        self.spend(LEARNING_COST)
    }

    /// Counts something that the network keeps for itself, and that has so many parts.
    pub fn store(&mut self, parts: usize) -> Result<()> {
        self.factors.part_count += parts;
        self.spend(parts)
    }

    /// Ends the learning, for a cause that lies with no one local state.
    pub fn end(&mut self, cause: Error) -> Error {
        self.ended.get_or_insert(cause).clone()
    }

    /// Counts some work, and fails if learning has to end. Then it fails every later time too.
    pub fn spend(&self, steps: usize) -> Result<()> {
        if let Some(cause) = &self.ended {
            return Err(cause.clone());
        }
        if self.factors.local_count > LOCAL_STATES {
            return Err(past(LOCAL_STATES, "local states"));
        }
        if self.factors.part_count > EVENT_PARTS {
            return Err(past(EVENT_PARTS, "moves and meetings of components"));
        }
        self.effort.spend(steps);
        self.effort.check()
    }

    fn knowledge(&self, component: ComponentId, local: u32) -> Knowledge {
        self.factors.locals[component.index()].knowledge[local as usize]
    }

    fn expand(
        &mut self,
        network: &mut dyn Factorable,
        component: ComponentId,
        local: u32,
    ) -> Result<()> {
        let own_number = self.factors.locals[component.index()].own_number(local);
        let outcome = network.expand(component, own_number, self);
        // Whatever else has gone wrong is the model's fault, and counts only if a run meets it.
        self.spend(LEARNING_COST)?;

        self.factors.locals[component.index()].knowledge[local as usize] = match outcome {
            Ok(()) => Knowledge::Expanded,
            Err(_) => Knowledge::Faulty,
        };
        Ok(())
    }
}

fn past(limit: usize, what: &str) -> Error {
    let limit = grouped(limit);
    Error::limit(format!(
        "the decision diagrams stopped at the limit of {limit} {what}"
    ))
}
