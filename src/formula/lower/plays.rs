//! A breadth-first search of the positions from which a play may meet a deferred quantifier.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::Threshold;
use crate::formula::system::{Node, NodeId, System};
use crate::lts::{LabelId, Lts, StateId};

/// A junction with more operands has them looked up by the labels of a state.
const FEW_OPERANDS: Threshold = Threshold::new(16, 1);
/// The steps that an operand opens with are looked for under so many junctions.
const NESTED_JUNCTIONS: u32 = 3;

/// The operands of a wide junction.
#[derive(Default)]
struct Operands {
    /// Those in which a play ends at once, unless the state has a step with this label.
    by_label: FxHashMap<LabelId, Vec<NodeId>>,
    others: Vec<NodeId>,
}

/// The search, over a system that grows as it goes.
#[derive(Default)]
pub(super) struct Plays {
    seen: FxHashSet<(NodeId, StateId)>,
    queue: VecDeque<(NodeId, StateId)>,
    /// For each node so far, whether it is a deferred quantifier or has one below it.
    leads_to_deferred: Vec<bool>,
    junctions: FxHashMap<NodeId, Rc<Operands>>,
    /// How many moves have been looked at.
    pub moves: usize,
}

impl Plays {
    /// Takes in the nodes that `system` has gained. Only they can have new nodes for children.
    pub fn admit(&mut self, system: &System, is_deferred: impl Fn(NodeId) -> bool) {
        let first = self.leads_to_deferred.len();
        self.leads_to_deferred.resize(system.nodes.len(), false);

        let mut parents: FxHashMap<NodeId, Vec<NodeId>> = FxHashMap::default();
        let mut leading = Vec::new();
        for id in (first as u32..system.nodes.len() as u32).map(NodeId) {
            if is_deferred(id) {
                leading.push(id);
            }
            for &child in system.node(id).children() {
                if child.index() >= first {
                    parents.entry(child).or_default().push(id);
                } else if self.leads_to_deferred[child.index()] {
                    leading.push(id);
                }
            }
        }

        while let Some(id) = leading.pop() {
            self.leads_to_deferred[id.index()] = true;
            leading.extend(parents.remove(&id).unwrap_or_default());
        }
    }

    pub fn visit(&mut self, node: NodeId, state: StateId) {
        self.moves += 1;
        if self.leads_to_deferred[node.index()] && self.seen.insert((node, state)) {
            self.queue.push_back((node, state));
        }
    }

    /// Visits all that one move leads to from the node `id` in `state`.
    pub fn follow(&mut self, id: NodeId, state: StateId, system: &System, model: &Lts) {
        match system.node(id) {
            Node::Modal(_, labels, body) => {
                let steps = match labels.single() {
                    Some(label) => model.steps(state).labelled(label),
                    None => model.steps(state),
                };
                for step in steps.filter(|step| labels.contains(step.label())) {
                    self.visit(*body, step.state());
                }
            }
            Node::Junction(_, all) if all.len() > FEW_OPERANDS.get() => {
                let operands = self.operands(id, system);
                for label in model.enabled(state) {
                    for &operand in operands.by_label.get(&label).into_iter().flatten() {
                        self.visit(operand, state);
                    }
                }
                for &operand in &operands.others {
                    self.visit(operand, state);
                }
            }
            node => {
                for &child in node.children() {
                    self.visit(child, state);
                }
            }
        }
    }

    fn operands(&mut self, junction: NodeId, system: &System) -> Rc<Operands> {
        if let Some(known) = self.junctions.get(&junction) {
            return known.clone();
        }

        let mut operands = Operands::default();
        for &operand in system.node(junction).children() {
            let Some(labels) = self.opening_labels(operand, system, NESTED_JUNCTIONS) else {
                operands.others.push(operand);
                continue;
            };
            for label in labels {
                operands.by_label.entry(label).or_default().push(operand);
            }
        }
        let entry = self.junctions.entry(junction);
        entry.or_insert(Rc::new(operands)).clone()
    }

    /// Labels of which a play from `id` must take one at once, if it is to meet a deferred quantifier.
    fn opening_labels(&self, id: NodeId, system: &System, depth: u32) -> Option<Vec<LabelId>> {
        match system.node(id) {
            _ if !self.leads_to_deferred[id.index()] => Some(Vec::new()),
            Node::Modal(_, labels, _) => Some(labels.members()?.to_vec()),
            Node::Junction(_, operands) if depth > 0 => {
                let mut labels = Vec::new();
                for &operand in operands {
                    labels.extend(self.opening_labels(operand, system, depth - 1)?);
                }
                Some(labels)
            }
            _ => None,
        }
    }

    pub fn next(&mut self) -> Option<(NodeId, StateId)> {
        self.queue.pop_front()
    }
}
