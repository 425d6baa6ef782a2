//! What is known of one component: its local states, their offers, and where those lead.
//!
//! All threads share it, and whichever first needs an entry works it out.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, OnceLock};

use rustc_hash::FxHashMap;

use super::local::Machine;
use super::offers::{Offer, Provenance, Walk};
use super::program::Program;
use super::signature::SignatureId;
use crate::base::{Result, locked};
use crate::data::rewrite::Value;

/// A component with one of its signatures. The ports of a network are numbered by component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PortId(pub u32);

impl PortId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Component {
    index: usize,
    /// Those that it may ever offer, in order: one for each of its ports.
    signatures: Vec<SignatureId>,
    first_port: PortId,
    numbers: Mutex<FxHashMap<Value, u32>>,
    locals: boxcar::Vec<Local>,
}

struct Local {
    state: Value,
    expansion: OnceLock<Expansion>,
}

/// The offers of a local state, by port.
pub(super) struct Expansion {
    pub menus: Box<[Menu]>,
    pub targets: Box<[Target]>,
}

/// The offers at one port. Many local states have the same `shapes`.
#[derive(Clone, Copy)]
pub(super) struct Menu {
    pub port: PortId,
    /// The tuple of the offers' shapes.
    pub shapes: Value,
    /// The place of the first offer's target.
    pub first: u32,
}

/// Where an offer leads.
pub(super) struct Target {
    /// Not yet settled, and open if it depends on the step.
    pub rest: Value,
    /// If `rest` is closed: the local state's number, once the offer has been taken.
    number: AtomicU32,
}

const UNKNOWN: u32 = u32::MAX;

impl Component {
    pub fn new(
        index: usize,
        initial: Value,
        signatures: Vec<SignatureId>,
        first_port: PortId,
    ) -> Component {
        let component = Component {
            index,
            signatures,
            first_port,
            numbers: Mutex::default(),
            locals: boxcar::Vec::new(),
        };
        component.number(initial);
        component
    }

    fn port(&self, signature: SignatureId) -> PortId {
        let position = self
            .signatures
            .binary_search(&signature)
            .expect("each signature has a port");
        PortId(self.first_port.0 + position as u32)
    }

    pub fn state(&self, local: u32) -> Value {
        self.locals[local as usize].state
    }

    pub fn local_count(&self) -> usize {
        self.locals.count()
    }

    /// The number of a settled local state.
    pub fn number(&self, state: Value) -> u32 {
        let mut numbers = locked(&self.numbers);
        *numbers.entry(state).or_insert_with(|| {
            self.locals.push(Local {
                state,
                expansion: OnceLock::new(),
            }) as u32
        })
    }

    /// The offers of a local state, which are kept.
    #[inline]
    pub fn expansion(
        &self,
        local: u32,
        program: &Program,
        machine: &mut Machine,
    ) -> Result<&Expansion> {
        let kept = &self.locals[local as usize].expansion;
        if let Some(expansion) = kept.get() {
            return Ok(expansion);
        }
        let expansion = self.expand(local, program, machine)?;
        Ok(kept.get_or_init(|| expansion))
    }

    /// The offers of a local state, worked out anew.
    pub fn expand(
        &self,
        local: u32,
        program: &Program,
        machine: &mut Machine,
    ) -> Result<Expansion> {
        let mut walk = Walk::new(program, machine, self.index);
        walk.run(self.state(local))?;
        let mut offers = walk.offers;
        offers.sort_by_key(|offer| offer.signature);

        let mut menus = Vec::new();
        let mut first = 0;
        for group in offers.chunk_by(|one, other| one.signature == other.signature) {
            let shapes: Vec<Value> = group.iter().map(|offer| offer.shape).collect();
            menus.push(Menu {
                port: self.port(group[0].signature),
                shapes: machine.rewriter.tuple(&shapes),
                first,
            });
            first += group.len() as u32;
        }

        let targets = offers.iter().map(|offer| Target {
            rest: offer.rest,
            number: AtomicU32::new(UNKNOWN),
        });
        Ok(Expansion {
            menus: menus.into(),
            targets: targets.collect(),
        })
    }

    /// Where the offer with this place among the targets of `local` comes from.
    pub fn provenance(
        &self,
        local: u32,
        offer: usize,
        program: &Program,
        machine: &mut Machine,
    ) -> Result<Provenance> {
        let mut walk = Walk::new(program, machine, self.index);
        walk.provenances = Some(Vec::new());
        walk.run(self.state(local))?;

        let mut traced: Vec<(Offer, Provenance)> = walk
            .offers
            .into_iter()
            .zip(walk.provenances.into_iter().flatten())
            .collect();
        traced.sort_by_key(|(offer, _)| offer.signature);
        Ok(traced.swap_remove(offer).1)
    }

    /// The number of the local state after an offer. `bindings` is a tuple of each of its open
    /// variables followed by its value.
    pub fn follow_with(
        &self,
        target: &Target,
        bindings: Value,
        program: &Program,
        machine: &mut Machine,
    ) -> Result<u32> {
        if !target.rest.is_open() {
            return self.follow(target, program, machine);
        }
        let pairs = machine.rewriter.items(bindings).chunks(2);
        let pairs: Vec<(Value, Value)> = pairs.map(|pair| (pair[0], pair[1])).collect();
        let closed = machine.evaluator.substitute(target.rest, &pairs)?;
        Ok(self.number(machine.settle(closed, program)?))
    }

    /// The number of the local state after an offer whose `rest` is closed.
    #[inline]
    pub fn follow(&self, target: &Target, program: &Program, machine: &mut Machine) -> Result<u32> {
        // Acquiring the number makes the entry that it names visible.
        let known = target.number.load(Ordering::Acquire);
        if known != UNKNOWN {
            return Ok(known);
        }
        let number = self.number(machine.settle(target.rest, program)?);
        target.number.store(number, Ordering::Release);
        Ok(number)
    }
}
