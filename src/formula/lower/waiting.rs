//! The quantifiers of the typed route that are not yet complete.
//!
//! The body of a fixpoint is translated later than the fixpoint, and may find candidates then. So
//! a site whose representative has met a fixpoint *waits* until the end of the pass.

use std::collections::BTreeMap;

use super::scope::Scope;
use super::typed::SiteId;
use crate::data::rewrite::Value;
use crate::formula::system::NodeId;
use crate::formula::tree::Tree;

/// One variable of a quantifier, with the nodes for the values that it has tried.
pub(super) struct Instances {
    pub site: SiteId,
    pub quantifier: Tree,
    /// The place of the variable among the quantifier's.
    pub index: usize,
    pub scope: Scope,
    pub positive: bool,
    pub representatives: Vec<Value>,
    pub of_representatives: Vec<NodeId>,
    pub of_candidates: Vec<NodeId>,
}

/// The sites that wait, each with the node that it will become.
pub(super) type Waiting = BTreeMap<SiteId, (NodeId, Instances)>;
