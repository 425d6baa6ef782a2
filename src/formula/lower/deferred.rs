//! The quantifiers whose instances are made only when a play of the game can reach them.
//!
//! `guided` makes and completes them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::Scope;
use crate::data::rewrite::Value;
use crate::formula::system::NodeId;
use crate::formula::tree::Tree;
use crate::lts::{LabelId, Lts};

/// The place of a tuple among those of its [`Openings`].
pub(super) type TupleId = usize;

/// The values of a quantifier's variables for which an opening step of its body has some label.
#[derive(Default)]
pub(super) struct Openings {
    pub tuples: Vec<Vec<Value>>,
    pub by_label: FxHashMap<LabelId, Vec<TupleId>>,
}

/// A quantifier, with the instances that it has so far.
pub(super) struct Deferred {
    pub quantifier: Tree,
    pub scope: Scope,
    pub positive: bool,
    pub openings: Rc<Openings>,
    pub instances: FxHashMap<TupleId, NodeId>,
    /// The labels whose tuples all have their instances.
    pub served: FxHashSet<LabelId>,
}

/// What a pass keeps when a model guides it.
pub(super) struct Guide<'a> {
    pub model: &'a Lts,
    /// Once this is false, every quantifier is written out whole.
    pub defers: bool,
    pub deferred: FxHashMap<NodeId, Deferred>,
    /// By the address of the quantifier, and the outer values that its opening steps read.
    pub openings: FxHashMap<(usize, Vec<Value>), Option<Rc<Openings>>>,
}

impl<'a> Guide<'a> {
    pub fn new(model: &'a Lts) -> Self {
        Guide {
            model,
            defers: true,
            deferred: FxHashMap::default(),
            openings: FxHashMap::default(),
        }
    }

    /// The nodes of the deferred quantifiers, in order.
    pub fn nodes(&self) -> Vec<NodeId> {
        let mut nodes: Vec<NodeId> = self.deferred.keys().copied().collect();
        nodes.sort_unstable();
        nodes
    }

    pub fn quantifier(&mut self, node: NodeId) -> &mut Deferred {
        let deferred = self.deferred.get_mut(&node);
        deferred.expect("the node is that of a deferred quantifier")
    }
}
