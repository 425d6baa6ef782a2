//! The sequential processes as one graph of places.
//!
//! `p . q` is gone: each action and each call knows the place that follows it. A local state is a
//! place with the values of the variables that are *live* there, so states that differ only in
//! what will never be read are one.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::signature::SignatureId;
use super::specification::{ProcessId, Specification};
use crate::base::{Error, Source, Span};
use crate::data::rewrite::{Code, Value};
use crate::data::typed::{Slot, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PlaceId(pub u32);

impl PlaceId {
    /// Nothing can happen any more.
    pub const DEADLOCK: PlaceId = PlaceId(0);
    /// The end of a definition's body.
    pub const RETURN: PlaceId = PlaceId(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

pub(super) struct Place {
    pub kind: PlaceKind,
    /// The definition that it lies in.
    pub owner: ProcessId,
    pub span: Span,
    /// The variables that may yet be read, in order.
    pub live: Vec<Slot>,
    /// Whether the end of its definition may be reached from here, if all conditions permit.
    pub may_return: bool,
}

pub(super) enum PlaceKind {
    Deadlock,
    Return,
    Act(Act),
    Choice(Vec<PlaceId>),
    Sum(Sum),
    Condition(Condition),
    Call(Call),
}

/// An expression, with the variables that it reads.
pub(super) struct Operand {
    pub code: Code,
    pub reads: Vec<Slot>,
}

pub(super) struct Act {
    pub signature: SignatureId,
    /// Those of each channel of the signature in turn.
    pub arguments: Vec<Operand>,
    pub next: PlaceId,
}

pub(super) struct Condition {
    pub condition: Operand,
    /// Where the condition itself stands.
    pub span: Span,
    pub then: PlaceId,
    pub otherwise: PlaceId,
}

pub(super) struct Call {
    pub callee: ProcessId,
    /// For each parameter, unless the callee never reads it.
    pub arguments: Vec<(Slot, Operand)>,
    pub next: PlaceId,
}

pub(super) struct Sum {
    pub variables: Vec<Variable>,
    pub body: PlaceId,
    /// Conditions on the variables that hold in every step of the body.
    pub guards: Vec<Operand>,
    pub range: Range,
}

/// How the values of a sum's variables are found. It changes the work, and never the steps.
pub(super) enum Range {
    /// These are tried, whatever the state. The values of one trial follow each other.
    Listed(Vec<Value>),
    /// The guards are solved in each state. If that fails, the variables stay open.
    Solved,
    /// The variables stay open until the step is complete.
    Open,
}

pub(super) struct Program {
    pub specification: Arc<Specification>,
    pub places: Vec<Place>,
    /// For each definition that a component may call, the place where its body starts.
    pub entries: Vec<Option<PlaceId>>,
}

impl Program {
    pub fn place(&self, id: PlaceId) -> &Place {
        &self.places[id.index()]
    }

    pub fn entry(&self, process: ProcessId) -> PlaceId {
        self.entries[process.index()].expect("what is called has been compiled")
    }

    pub fn source(&self, place: PlaceId) -> &Arc<Source> {
        &self
            .specification
            .definition(self.place(place).owner)
            .source
    }

    pub fn frame_size(&self, place: PlaceId) -> usize {
        self.specification
            .definition(self.place(place).owner)
            .frame_size
    }

    pub fn error(&self, place: PlaceId, span: Span, message: String) -> Error {
        self.source(place).error(span, message)
    }

    /// The places that `place` passes on to before any action.
    pub fn unguarded_successors(&self, place: PlaceId) -> Vec<PlaceId> {
        match &self.place(place).kind {
            PlaceKind::Deadlock | PlaceKind::Return | PlaceKind::Act(_) => Vec::new(),
            PlaceKind::Choice(options) => options.clone(),
            PlaceKind::Sum(sum) => vec![sum.body],
            PlaceKind::Condition(condition) => vec![condition.then, condition.otherwise],
            PlaceKind::Call(call) => vec![self.entry(call.callee)],
        }
    }

    /// The signatures that a component may ever offer if it starts at `start`, in order.
    pub fn signatures_from(&self, start: PlaceId) -> Vec<SignatureId> {
        let mut signatures = Vec::new();
        let mut seen = FxHashSet::default();
        let mut waiting = vec![start];
        while let Some(place) = waiting.pop() {
            if !seen.insert(place) {
                continue;
            }
            waiting.extend(self.unguarded_successors(place));
            match &self.place(place).kind {
                PlaceKind::Act(act) => {
                    signatures.push(act.signature);
                    waiting.push(act.next);
                }
                PlaceKind::Call(call) => waiting.push(call.next),
                _ => {}
            }
        }

        signatures.sort_unstable();
        signatures.dedup();
        signatures
    }
}
