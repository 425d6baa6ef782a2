//! What every formula becomes: a graph of subformulas without negation, over the labels of one model.
//!
//! Each cycle passes a fixpoint, and the fixpoint of least rank on it is the outermost.

use std::sync::Arc;

use super::tree::{Mode, Sign, Tree};
use super::{Module, print};
use crate::base::graph::Components;
use crate::base::scanner::is_name_char;
use crate::base::{Diagnostic, Error, Span};
use crate::lts::{LabelSet, Lts};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// With no operands, `tt` or `ff`.
    Junction(Mode, Box<[NodeId]>),
    Modal(Mode, LabelSet, NodeId),
    /// The model's proposition with this index has this truth.
    Proposition(usize, bool),
    Fixpoint {
        sign: Sign,
        rank: u32,
        body: NodeId,
    },
    /// An instance of a fixpoint with parameters that was not written out.
    Unknown,
}

impl Node {
    pub fn children(&self) -> &[NodeId] {
        match self {
            Node::Junction(_, operands) => operands,
            Node::Modal(.., body) | Node::Fixpoint { body, .. } => std::slice::from_ref(body),
            Node::Proposition(..) | Node::Unknown => &[],
        }
    }
}

/// The user's own words for a node.
#[derive(Clone)]
pub(crate) struct Origin {
    pub tree: Tree,
    pub module: Arc<Module>,
    /// False when the node is the negation of these words.
    pub positive: bool,
    pub context: Option<Arc<Assignment>>,
}

/// A name that stands for a value or a macro's argument, and the names outside it.
pub(crate) struct Assignment {
    pub name: String,
    pub text: String,
    pub outer: Option<Arc<Assignment>>,
}

impl Origin {
    /// The words, cut short if they are long, and what the names in them stand for.
    pub fn text(&self) -> String {
        let mut text = abridged(&self.tree, &self.module);
        let mut words: Vec<&str> = text.split(|c| !is_name_char(c)).collect();
        let mut meanings = Vec::new();
        for assignment in
            std::iter::successors(self.context.as_deref(), |inner| inner.outer.as_deref())
        {
            if words.contains(&assignment.name.as_str()) {
                words.retain(|word| *word != assignment.name);
                meanings.insert(0, format!("{} = {}", assignment.name, assignment.text));
            }
        }
        if !meanings.is_empty() {
            text = format!("{text} (with {})", meanings.join(", "));
        }
        text
    }
}

pub(super) fn abridged(tree: &Tree, module: &Module) -> String {
    let text = print::tree(tree, module.syntax());
    if text.chars().count() <= 100 {
        text
    } else {
        text.chars().take(96).chain(" …".chars()).collect()
    }
}

/// A box or an implication, which says nothing if it never applies.
pub(crate) struct Premise {
    /// The box's last step, or the implication as a disjunction.
    pub node: NodeId,
    /// The negated left side of an implication.
    pub unless: Option<NodeId>,
    pub module: Arc<Module>,
    pub span: Span,
}

#[derive(Default)]
pub(crate) struct System {
    pub nodes: Vec<Node>,
    pub root: NodeId,
    pub origins: Vec<Option<Origin>>,
    /// The names of the fixpoints that have one.
    pub variables: Vec<(NodeId, String)>,
    pub premises: Vec<Premise>,
    pub warnings: Vec<Diagnostic>,
    /// Whether the formula names an action that the model lacks.
    pub names_absent_action: bool,
    /// Whether some sort was taken to be the values in the labels.
    pub reads_labels: bool,
    /// Whether more instances would replace some unknown nodes.
    pub truncated: bool,
    /// Why an unknown node can never be known.
    pub undefined: Option<Error>,
}

impl System {
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    pub fn is_exact(&self) -> bool {
        !self.truncated && self.undefined.is_none()
    }

    /// The strongly connected blocks that the root reaches, each after those that it uses.
    pub fn blocks(&self) -> Components {
        Components::of(self.nodes.len(), [self.root.0], |id| {
            self.node(NodeId(id)).children().iter().map(|c| c.0)
        })
    }

    /// The signs of the fixpoints among `block`, outermost first, with runs of one sign merged.
    pub fn levels(&self, block: &[u32]) -> Vec<(Sign, Vec<NodeId>)> {
        let fixpoint = |&id: &u32| match self.node(NodeId(id)) {
            Node::Fixpoint { sign, rank, .. } => Some((*rank, *sign, NodeId(id))),
            _ => None,
        };
        let mut fixpoints: Vec<_> = block.iter().filter_map(fixpoint).collect();
        fixpoints.sort_by_key(|&(rank, sign, id)| (rank, sign == Sign::Least, id));
        let runs = fixpoints.chunk_by(|a, b| a.1 == b.1);
        runs.map(|run| (run[0].1, run.iter().map(|&(.., id)| id).collect()))
            .collect()
    }

    /// A node in words, whether or not the user wrote it.
    pub fn describe(&self, id: NodeId, lts: &Lts) -> String {
        self.describe_within(id, lts, 3)
    }

    fn describe_within(&self, id: NodeId, lts: &Lts, depth: u32) -> String {
        let part = |part: NodeId| {
            let text = if depth == 0 {
                "…".into()
            } else {
                self.describe_within(part, lts, depth - 1)
            };
            if text.contains(' ') {
                format!("({text})")
            } else {
                text
            }
        };
        match (&self.origins[id.index()], self.node(id)) {
            (_, Node::Junction(mode, operands)) if operands.is_empty() => {
                ["ff", "tt"][*mode as usize].into()
            }
            (Some(origin), _) if origin.positive => origin.text(),
            (Some(origin), _) if origin.text().contains(' ') => format!("not ({})", origin.text()),
            (Some(origin), _) => format!("not {}", origin.text()),
            (_, Node::Junction(mode, operands)) => {
                let parts: Vec<String> = operands
                    .iter()
                    .take(8)
                    .map(|&operand| part(operand))
                    .collect();
                parts.join(super::Syntax::Hml.connective(*mode))
                    + if operands.len() > 8 { " …" } else { "" }
            }
            (_, Node::Modal(Mode::Any, set, body)) => {
                format!("<{}>{}", set.text(&lts.labels), part(*body))
            }
            (_, Node::Modal(Mode::All, set, body)) => {
                format!("[{}]{}", set.text(&lts.labels), part(*body))
            }
            (_, Node::Proposition(index, holds)) => {
                format!(
                    "{}{}",
                    if *holds { "" } else { "not " },
                    lts.propositions[*index].name
                )
            }
            (_, Node::Fixpoint { body, .. }) if depth > 1 => self.describe_within(*body, lts, 1),
            _ => "…".into(),
        }
    }
}
