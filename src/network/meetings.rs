//! The events of a [`Network`]: who can meet whom under its tree.
//!
//! A role is all the steps of one component with one action. When a role is first met it climbs the
//! tree by the rules in `successors`. Each composition on the way remembers it, and joins it with
//! what its other operands have sent before. So each event is found once, at a cost of its roles
//! times the depth of the tree.

use rustc_hash::FxHashMap;

use super::actions::ActionId;
use super::components::PropositionId;
use super::factors::{Factorable, Findings, RoleId};
use super::names::{local_name, state_name};
use super::product::Network;
use super::tree::{ComponentId, FilterId, Tree};
use crate::base::Result;
use crate::lts::{Happening, LabelTest};

/// A network, with what has climbed its tree so far.
pub(crate) struct Meetings {
    network: Network,
    roles: FxHashMap<(ComponentId, ActionId), RoleId>,
    /// The inner nodes of the tree.
    junctions: Vec<Junction>,
    /// For each component, where its roles go first.
    entrances: Vec<Option<Entrance>>,
}

/// One operand of a junction.
#[derive(Clone, Copy)]
struct Entrance {
    junction: usize,
    operand: usize,
}

#[derive(Clone, Copy)]
enum Rule {
    Parallel,
    Synchronised(FilterId),
    Filtered(FilterId),
}

struct Junction {
    rule: Rule,
    /// `None` at the root.
    above: Option<Entrance>,
    /// For each action, the parties that may be joined on it, each with its operand.
    waiting: FxHashMap<ActionId, Vec<(usize, Vec<RoleId>)>>,
}

/// Some roles that make a step of a subtree.
struct Party {
    action: ActionId,
    roles: Vec<RoleId>,
    next: Option<Entrance>,
}

impl Meetings {
    pub fn new(network: Network) -> Meetings {
        let tree = network.composition.tree.clone();
        let mut meetings = Meetings {
            entrances: vec![None; network.locals.len()],
            network,
            roles: FxHashMap::default(),
            junctions: Vec::new(),
        };
        meetings.add_junctions(&tree, None);
        meetings
    }

    fn add_junctions(&mut self, tree: &Tree, above: Option<Entrance>) {
        let (rule, operands) = match tree {
            Tree::Component(component) => {
                self.entrances[component.index()] = above;
                return;
            }
            Tree::Parallel(operands) => (Rule::Parallel, &operands[..]),
            Tree::Synchronised(sides, shared) => (Rule::Synchronised(*shared), &sides[..]),
            Tree::Filtered(body, filter) => {
                (Rule::Filtered(*filter), std::slice::from_ref(&**body))
            }
        };

        let junction = self.junctions.len();
        self.junctions.push(Junction {
            rule,
            above,
            waiting: FxHashMap::default(),
        });
        for (operand, subtree) in operands.iter().enumerate() {
            self.add_junctions(subtree, Some(Entrance { junction, operand }));
        }
    }

    /// The role of a component's steps with `action`. A new one brings its events.
    fn role(
        &mut self,
        component: ComponentId,
        action: ActionId,
        found: &mut Findings,
    ) -> Result<RoleId> {
        if let Some(&known) = self.roles.get(&(component, action)) {
            return Ok(known);
        }
        let role = found.add_role(component);
        self.roles.insert((component, action), role);

        let mut climbing = vec![Party {
            action,
            roles: vec![role],
            next: self.entrances[component.index()],
        }];
        while let Some(party) = climbing.pop() {
            found.spend(party.roles.len())?;
            match party.next {
                Some(entrance) => self.enter(entrance, party, &mut climbing),
                None => {
                    let label = self.network.components.actions().name(party.action);
                    found.add_event(label, party.roles)?;
                }
            }
        }
        Ok(role)
    }

    /// Adds to `climbing` what a junction makes of a new party.
    fn enter(&mut self, entrance: Entrance, party: Party, climbing: &mut Vec<Party>) {
        let Party { action, roles, .. } = party;
        let Junction { rule, above, .. } = self.junctions[entrance.junction];
        let alone = match rule {
            Rule::Parallel => Some(action),
            Rule::Synchronised(filter) | Rule::Filtered(filter) => self.pass(filter, action),
        };

        // The action that a partner must have, and the one that the two then make.
        let meeting = match rule {
            Rule::Parallel if action != ActionId::TAU => Some((action.partner(), ActionId::TAU)),
            Rule::Synchronised(_) if alone.is_none() => Some((action, action)),
            _ => None,
        };
        if let Some((wanted, joint)) = meeting {
            let waiting = &mut self.junctions[entrance.junction].waiting;
            for (operand, partners) in waiting.get(&wanted).into_iter().flatten() {
                if *operand != entrance.operand {
                    climbing.push(Party {
                        action: joint,
                        roles: [&partners[..], &roles].concat(),
                        next: above,
                    });
                }
            }
            let parties = waiting.entry(action).or_default();
            parties.push((entrance.operand, roles.clone()));
        }

        if let Some(action) = alone {
            climbing.push(Party {
                action,
                roles,
                next: above,
            });
        }
    }

    fn pass(&mut self, filter: FilterId, action: ActionId) -> Option<ActionId> {
        let network = &mut self.network;
        network.composition.filters[filter.index()].pass(action, network.components.actions_mut())
    }
}

impl Factorable for Meetings {
    fn component_count(&self) -> usize {
        self.network.locals.len()
    }

    fn expand(&mut self, component: ComponentId, local: u32, found: &mut Findings) -> Result<()> {
        self.network.expand(component, local)?;
        for step in self.network.locals[component.index()].steps(local).to_vec() {
            let role = self.role(component, step.action, found)?;
            found.add_move(role, local, step.target)?;
        }
        Ok(())
    }

    fn happening(
        &mut self,
        between: [&[u32]; 2],
        is_wanted: LabelTest,
    ) -> Result<Option<Happening>> {
        for (component, &local) in (0..).zip(between[0]) {
            self.network.expand(ComponentId(component), local)?;
        }
        self.network.catch_up();
        Ok(self.network.happening(between, is_wanted))
    }

    fn state_name(&mut self, locals: &[u32]) -> String {
        let vector = self.network.pack(locals);
        state_name(&self.network, &vector)
    }

    fn local_name(&self, component: ComponentId, local: u32) -> String {
        local_name(&self.network, component, local)
    }

    fn propositions(&self, component: ComponentId, local: u32) -> &[PropositionId] {
        self.network.locals[component.index()].propositions(local)
    }

    fn proposition_names(&self) -> &[String] {
        self.network.components.proposition_names()
    }
}
