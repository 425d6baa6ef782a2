//! Notes the boxes and implications that say nothing if they never apply, for the check of vacuity.
//!
//! Only those count that the user wrote, and that are claimed rather than denied.

use super::scope::Occurrence;
use crate::base::Span;
use crate::formula::system::{Node, NodeId, Premise, System};
use crate::formula::tree::{Path, Regular, Tree};
use crate::lts::{LabelId, LabelSet};

/// `[path]body`, just after its path was translated.
pub(super) struct LoweredBox<'a> {
    pub path: &'a Path,
    pub body: &'a Tree,
    /// The node for the body.
    pub then: NodeId,
    /// The path made all the nodes from this one on.
    pub first: NodeId,
}

impl LoweredBox<'_> {
    fn is_weak(&self) -> bool {
        matches!(self.path.kind(), Regular::Weak(_))
    }

    /// Whether `node` lets the path end without a further step.
    fn may_end_at(&self, node: &Node) -> bool {
        matches!(node, Node::Junction(_, operands) if operands.contains(&self.then))
    }

    /// Whether `node` is a last step that picks out some actions, or a weak box's visible step.
    fn is_last_step(&self, node: &Node) -> bool {
        let Node::Modal(_, actions, next) = node else {
            return false;
        };
        if self.is_weak() {
            return !actions.contains(LabelId::TAU);
        }
        *next == self.then && !actions.is_empty() && *actions != LabelSet::all()
    }

    /// Where its actions stand.
    fn span(&self) -> Span {
        match self.path.kind() {
            Regular::Weak(actions) if actions.span().end > 0 => actions.span(),
            Regular::Weak(_) => self.body.span(),
            _ => self.path.span(),
        }
    }
}

/// Notes the last steps of the box `at`.
pub(super) fn note_box(system: &mut System, lowered: &LoweredBox, at: Occurrence) {
    // `[a]ff` is meant never to apply.
    let ends_in_constant =
        matches!(system.node(lowered.then), Node::Junction(_, operands) if operands.is_empty());
    if !is_claim_of_the_user(at) || ends_in_constant {
        return;
    }

    let made = &system.nodes[lowered.first.index()..];
    if !lowered.is_weak() && made.iter().any(|node| lowered.may_end_at(node)) {
        return;
    }

    for (number, node) in (lowered.first.0..).zip(made) {
        if lowered.is_last_step(node) {
            system.premises.push(Premise {
                node: NodeId(number),
                unless: None,
                module: at.scope.module.clone(),
                span: lowered.span(),
            });
        }
    }
}

/// Notes the implication `at`, which has the side `left` and became the node `id`.
/// `unless` is the node for the negation of that side.
pub(super) fn note_implication(
    system: &mut System,
    id: NodeId,
    unless: NodeId,
    left: &Tree,
    at: Occurrence,
) {
    if is_claim_of_the_user(at) {
        system.premises.push(Premise {
            node: id,
            unless: Some(unless),
            module: at.scope.module.clone(),
            span: left.span(),
        });
    }
}

fn is_claim_of_the_user(at: Occurrence) -> bool {
    at.positive && !at.scope.module.built_in
}
