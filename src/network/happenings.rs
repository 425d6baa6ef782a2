//! What lies behind one step of a [`Network`]: its handshake or hidden action, and who takes part.
//!
//! These are the rules of `successors` once more, for the few moves that fit a known target. An
//! exploration has no time to keep what they forget.

use super::actions::ActionId;
use super::names::local_name;
use super::product::Network;
use super::tree::{ComponentId, FilterId, Tree};
use crate::lts::{Actor, Happening, LabelTest};

/// A step of a subtree that leads each of its movers to its place in the target.
#[derive(Clone)]
struct Deed {
    action: ActionId,
    /// What it was before it became silent.
    via: Option<ActionId>,
    movers: Vec<Mover>,
}

#[derive(Clone, Copy)]
struct Mover {
    component: ComponentId,
    receives: bool,
}

impl Network {
    /// A wanted step between these local states. The network must be prepared for `source`.
    pub(super) fn happening(
        &mut self,
        [source, target]: [&[u32]; 2],
        is_wanted: LabelTest,
    ) -> Option<Happening> {
        let finder = Finder {
            network: self,
            source,
            target,
        };
        let changed = source.iter().zip(target).filter(|(old, new)| old != new);
        let changed = changed.count();

        let actions = self.components.actions();
        let mut deeds = finder.deeds(&self.composition.tree).into_iter();
        let mut deed = deeds.find(|deed| {
            finder.changed_by(deed) == changed && is_wanted(&actions.name(deed.action))
        })?;

        if let (ActionId::TAU, None, [alone]) = (deed.action, deed.via, &deed.movers[..]) {
            let place = alone.component.index();
            let between = [source, target].map(|state| self.locals[place].local(state[place]));
            deed.via = self.components.cause_of_silence(between);
        }
        Some(self.in_words(deed, source, target))
    }

    fn in_words(&self, mut deed: Deed, source: &[u32], target: &[u32]) -> Happening {
        deed.movers.sort_by_key(|mover| mover.receives);
        let mut actors = Vec::new();
        for mover in deed.movers {
            let place = mover.component.index();
            let has_moved = source[place] != target[place];
            actors.push(Actor {
                component: place,
                becomes: has_moved.then(|| local_name(self, mover.component, target[place])),
                receives: mover.receives,
            });
        }

        let actions = self.components.actions();
        Happening {
            label: actions.name(deed.action),
            via: deed.via.map(|action| actions.name(action)),
            actors,
        }
    }
}

struct Finder<'a> {
    network: &'a Network,
    source: &'a [u32],
    target: &'a [u32],
}

impl Finder<'_> {
    /// How many of its movers come to another local state.
    fn changed_by(&self, deed: &Deed) -> usize {
        let places = deed.movers.iter().map(|mover| mover.component.index());
        places
            .filter(|&place| self.source[place] != self.target[place])
            .count()
    }

    fn deeds(&self, tree: &Tree) -> Vec<Deed> {
        match tree {
            Tree::Component(component) => self.of_component(*component),
            Tree::Parallel(operands) => self.of_parallel(operands),
            Tree::Synchronised(sides, shared) => self.of_synchronised(sides, *shared),
            Tree::Filtered(body, filter) => self.sifted(self.deeds(body), *filter),
        }
    }

    fn of_component(&self, component: ComponentId) -> Vec<Deed> {
        let place = component.index();
        let mut deeds = Vec::new();
        for step in self.network.locals[place].steps(self.source[place]) {
            if step.target == self.target[place] {
                deeds.push(Deed {
                    action: step.action,
                    via: None,
                    movers: vec![Mover {
                        component,
                        receives: false,
                    }],
                });
            }
        }
        deeds
    }

    fn of_parallel(&self, operands: &[Tree]) -> Vec<Deed> {
        let mut alone: Vec<Deed> = Vec::new();
        let mut handshakes = Vec::new();
        for operand in operands {
            let own = self.deeds(operand);
            for deed in &own {
                let partners = alone.iter().filter(|it| it.action == deed.action.partner());
                handshakes.extend(partners.map(|partner| handshake(partner, deed)));
            }
            alone.extend(own);
        }
        [alone, handshakes].concat()
    }

    fn of_synchronised(&self, [left, right]: &[Tree; 2], shared: FilterId) -> Vec<Deed> {
        let (left, right) = (self.deeds(left), self.deeds(right));
        let passes = self.network.filters.of(shared);

        let mut together = Vec::new();
        for deed in left.iter().filter(|it| passes[it.action.index()].is_none()) {
            for other in right.iter().filter(|other| other.action == deed.action) {
                let mut joint = deed.clone();
                joint.movers.extend(&other.movers);
                together.push(joint);
            }
        }
        [self.sifted([left, right].concat(), shared), together].concat()
    }

    /// Those that pass a filter, under the actions that it gives them.
    fn sifted(&self, deeds: Vec<Deed>, filter: FilterId) -> Vec<Deed> {
        let passes = self.network.filters.of(filter);
        let mut passed = Vec::new();
        for mut deed in deeds {
            let Some(action) = passes[deed.action.index()] else {
                continue;
            };
            if action == ActionId::TAU && deed.action != ActionId::TAU {
                deed.via = Some(deed.action);
            }
            deed.action = action;
            passed.push(deed);
        }
        passed
    }
}

/// The co-action sends, and the handshake is called by the action.
fn handshake(one: &Deed, other: &Deed) -> Deed {
    let (sender, receiver) = if one.action.is_co() {
        (one, other)
    } else {
        (other, one)
    };

    let mut movers = sender.movers.clone();
    for mover in &receiver.movers {
        movers.push(Mover {
            receives: true,
            ..*mover
        });
    }
    Deed {
        action: ActionId::TAU,
        via: Some(receiver.action),
        movers,
    }
}
