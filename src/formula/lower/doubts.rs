//! The unknown nodes that stand for conditions which are neither true nor false.

use rustc_hash::FxHashMap;

use super::builder::Builder;
use super::scope::ModuleId;
use super::typed::{Cause, Data, Doubt};
use crate::base::Span;
use crate::formula::system::{Node, NodeId};

/// After so many, the doubts at one place share a node, and with it the values in its message.
const DISTINCT_DOUBTS: usize = 1000;

#[derive(Default)]
pub(super) struct Doubts {
    nodes: FxHashMap<(ModuleId, Span, Option<Cause>), NodeId>,
}

impl Doubts {
    pub fn node(&mut self, doubt: &Doubt, data: &Data, builder: &mut Builder) -> NodeId {
        let cause = (self.nodes.len() < DISTINCT_DOUBTS).then_some(doubt.cause);
        let key = (ModuleId::of(&doubt.module), doubt.span, cause);
        *self.nodes.entry(key).or_insert_with(|| {
            let node = builder.add(Node::Unknown);
            builder.system.doubts.push((node, data.error(doubt)));
            node
        })
    }
}
