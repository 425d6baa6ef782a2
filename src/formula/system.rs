//! What every formula becomes: a graph of subformulas without negation, over the labels of one
//! model.
//!
//! Each cycle passes a fixpoint, and the fixpoint of least rank on it is the outermost.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::module::Module;
use super::openings::{DEPTH, FEW_LABELS, NARROW, Openings};
use super::print::{self, Syntax};
use super::tree::{Mode, Sign, Tree};
use crate::base::graph::Components;
use crate::base::scanner::is_name_char;
use crate::base::{Diagnostic, Error, Span};
use crate::lts::{LabelId, LabelSet, Lts};

/// The most characters of a subformula that are quoted whole.
const LONGEST_QUOTE: usize = 100;
/// How many characters are kept of a longer one.
const ABRIDGED_QUOTE: usize = 96;
/// How many levels below a node are described, where the user wrote no words for them.
const DESCRIBED_DEPTH: u32 = 3;
/// How many operands of such a junction are described.
const DESCRIBED_OPERANDS: usize = 8;

/// The number of a node in its [`System`]. Certificates store these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One subformula. A fixpoint's variable is an edge back to the fixpoint.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// A disjunction or a conjunction. With no operands, `ff` or `tt`.
    Junction(Mode, Box<[NodeId]>),
    /// A diamond or a box, over one step.
    Modal(Mode, LabelSet, NodeId),
    /// The model's proposition with this index has this truth.
    Proposition(usize, bool),
    Fixpoint {
        sign: Sign,
        /// The lower, the further out.
        rank: u32,
        body: NodeId,
    },
    /// An instance of a fixpoint with parameters that was not written out, or a condition that is
    /// neither true nor false.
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
    /// What the names around these words stand for, innermost first.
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
        let text = abridged(&self.tree, &self.module);
        let meanings = self.meanings_in(&text);
        if meanings.is_empty() {
            return text;
        }
        format!("{text} (with {})", meanings.join(", "))
    }

    /// `name = meaning` for each name of the context that occurs in `text`, outermost first.
    fn meanings_in(&self, text: &str) -> Vec<String> {
        let mut words: Vec<&str> = text.split(|next| !is_name_char(next)).collect();
        let mut meanings = Vec::new();
        let mut context = &self.context;
        while let Some(assignment) = context {
            if words.contains(&assignment.name.as_str()) {
                // It hides any outer assignment to the same name.
                words.retain(|word| *word != assignment.name);
                meanings.push(format!("{} = {}", assignment.name, assignment.text));
            }
            context = &assignment.outer;
        }

        meanings.reverse();
        meanings
    }
}

/// The text of `tree` in the syntax of its module, cut short if it is long.
pub(super) fn abridged(tree: &Tree, module: &Module) -> String {
    let text = print::tree(tree, module.syntax());
    if text.chars().count() <= LONGEST_QUOTE {
        return text;
    }
    let start: String = text.chars().take(ABRIDGED_QUOTE).collect();
    format!("{start} …")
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

/// How a formula's data is evaluated. The numbers of its nodes depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Route {
    /// By the text of the labels, with what is declared of sorts and constants.
    #[default]
    Untyped,
    /// By the type checker and the rewriter.
    Typed,
    /// The same, with only the instances that plays from the model's initial states reach.
    Guided,
}

impl Route {
    pub fn is_untyped(&self) -> bool {
        *self == Route::Untyped
    }
}

/// A formula as the engines take it, with what is needed to report on it in the user's words.
#[derive(Default)]
pub(crate) struct System {
    pub nodes: Vec<Node>,
    pub root: NodeId,
    /// For each node, the first words that were translated to it.
    pub origins: Vec<Option<Origin>>,
    /// The names of the fixpoints that have one.
    pub variables: Vec<(NodeId, String)>,
    pub premises: Vec<Premise>,
    pub warnings: Vec<Diagnostic>,
    /// The first few actions that the formula names and the model lacks.
    pub absent_actions: Vec<String>,
    /// Whether some sort was taken to be the values in the labels.
    pub reads_labels: bool,
    /// Whether more instances would replace some unknown nodes.
    pub truncated: bool,
    /// Why an unknown node can never be known.
    pub undefined: Option<Error>,
    /// On the typed route, that reason for each such node, in the order of the nodes.
    pub doubts: Vec<(NodeId, Error)>,
    pub route: Route,
    /// The most premises of strong fairness that were kept out of one automaton.
    pub fairness_premises: usize,
    /// Whether a formula with such premises stands under a negation.
    pub denies_fairness: bool,
    /// For the wide junctions, once the system is played on.
    pub openings: OnceLock<FxHashMap<NodeId, Openings>>,
}

/// A fixpoint node, with what decides its level.
struct Ranked {
    id: NodeId,
    sign: Sign,
    rank: u32,
}

impl System {
    /// The index of a wide junction's operands by their first steps, if it has one.
    #[inline]
    pub fn openings(&self, junction: NodeId) -> Option<&Openings> {
        if self.node(junction).children().len() <= NARROW.get() {
            return None;
        }
        self.openings
            .get_or_init(|| self.index_wide_junctions())
            .get(&junction)
    }

    fn index_wide_junctions(&self) -> FxHashMap<NodeId, Openings> {
        let mut all = FxHashMap::default();
        for (number, node) in (0..).zip(&self.nodes) {
            if let Node::Junction(mode, operands) = node
                && operands.len() > NARROW.get()
            {
                let labels = operands
                    .iter()
                    .map(|&it| self.first_labels(*mode, it, DEPTH));
                all.extend(Openings::of(labels).map(|openings| (NodeId(number), openings)));
            }
        }
        all
    }

    /// Labels without which the node is neutral in a junction of this `mode`, if there are a few such.
    fn first_labels(&self, mode: Mode, id: NodeId, depth: u32) -> Option<Vec<LabelId>> {
        let labels = match self.node(id) {
            Node::Modal(own, labels, _) if *own == mode => labels.members()?.to_vec(),
            Node::Junction(own, operands)
                if *own == mode && depth > 0 && operands.len() <= FEW_LABELS =>
            {
                let mut labels = Vec::new();
                for &operand in operands {
                    labels.extend(self.first_labels(mode, operand, depth - 1)?);
                }
                labels
            }
            _ => return None,
        };
        (labels.len() <= FEW_LABELS).then_some(labels)
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    /// Whether nothing of the formula was left unknown.
    pub fn is_exact(&self) -> bool {
        !self.truncated && self.undefined.is_none() && self.route != Route::Guided
    }

    /// Forgets the doubts that the root does not reach, and takes the first other for `undefined`.
    pub(super) fn keep_reachable_doubts(&mut self) {
        if self.doubts.is_empty() {
            return;
        }
        let mut is_reached = vec![false; self.nodes.len()];
        for &id in self.blocks().iter().flatten() {
            is_reached[id as usize] = true;
        }
        self.doubts.retain(|(id, _)| is_reached[id.index()]);
        self.undefined = self.doubts.first().map(|(_, error)| error.clone());
    }

    /// Why the node `id` can never be known, if that is on record.
    pub fn doubt(&self, id: NodeId) -> Option<&Error> {
        let place = self
            .doubts
            .binary_search_by_key(&id, |(node, _)| *node)
            .ok()?;
        Some(&self.doubts[place].1)
    }

    /// The strongly connected blocks that the root reaches, each after those that it uses.
    pub fn blocks(&self) -> Components {
        Components::of(self.nodes.len(), [self.root.0], |id| {
            self.node(NodeId(id)).children().iter().map(|child| child.0)
        })
    }

    /// The signs of the fixpoints among `block`, outermost first, with runs of one sign merged.
    pub fn levels(&self, block: &[u32]) -> Vec<(Sign, Vec<NodeId>)> {
        let mut fixpoints = Vec::new();
        for id in block.iter().copied().map(NodeId) {
            if let Node::Fixpoint { sign, rank, .. } = *self.node(id) {
                fixpoints.push(Ranked { id, sign, rank });
            }
        }
        fixpoints
            .sort_by_key(|fixpoint| (fixpoint.rank, fixpoint.sign == Sign::Least, fixpoint.id));

        let mut levels = Vec::new();
        for run in fixpoints.chunk_by(|outer, inner| outer.sign == inner.sign) {
            let ids = run.iter().map(|fixpoint| fixpoint.id).collect();
            levels.push((run[0].sign, ids));
        }
        levels
    }

    /// A node in words, whether or not the user wrote it.
    pub fn describe(&self, id: NodeId, lts: &Lts) -> String {
        self.describe_within(id, lts, DESCRIBED_DEPTH)
    }

    fn describe_within(&self, id: NodeId, lts: &Lts, depth: u32) -> String {
        let node = self.node(id);
        match (node, &self.origins[id.index()]) {
            (Node::Junction(Mode::Any, operands), _) if operands.is_empty() => "ff".into(),
            (Node::Junction(Mode::All, operands), _) if operands.is_empty() => "tt".into(),
            (_, Some(origin)) if origin.positive => origin.text(),
            (_, Some(origin)) => format!("not {}", bracketed(origin.text())),
            (_, None) => self.describe_unwritten(node, lts, depth),
        }
    }

    /// A node that the user has no words for, by its operator and its children.
    fn describe_unwritten(&self, node: &Node, lts: &Lts, depth: u32) -> String {
        match node {
            Node::Junction(mode, operands) => self.describe_junction(*mode, operands, lts, depth),
            Node::Modal(mode, actions, body) => {
                let actions = actions.text(&lts.labels);
                let body = self.describe_child(*body, lts, depth);
                match mode {
                    Mode::Any => format!("<{actions}>{body}"),
                    Mode::All => format!("[{actions}]{body}"),
                }
            }
            Node::Proposition(index, holds) => {
                let negation = if *holds { "" } else { "not " };
                format!("{negation}{}", lts.propositions[*index].name)
            }
            Node::Fixpoint { body, .. }
                if let Some(text) = self.describe_star(*body, lts, depth) =>
            {
                text
            }
            Node::Fixpoint { body, .. } if depth > 1 => self.describe_within(*body, lts, 1),
            Node::Fixpoint { .. } | Node::Unknown => "…".into(),
        }
    }

    /// `<K*>F` or `[K*]F`, if this is the body of such a fixpoint.
    fn describe_star(&self, body: NodeId, lts: &Lts, depth: u32) -> Option<String> {
        let &[then, again] = self.node(body).children() else {
            return None;
        };
        let (Node::Junction(mode, _), Node::Modal(own, actions, star)) =
            (self.node(body), self.node(again))
        else {
            return None;
        };
        let Node::Fixpoint { sign, .. } = self.node(*star) else {
            return None;
        };
        let is_star = (*sign == Sign::Least) == (*mode == Mode::Any);
        if own != mode || !is_star || self.node(*star).children() != [body] {
            return None;
        }

        let mut actions = actions.text(&lts.labels);
        if actions.len() > 1 && actions.contains(['-', ',']) {
            actions = format!("({actions})");
        }
        let then = self.describe_child(then, lts, depth);
        Some(match mode {
            Mode::Any => format!("<{actions}*>{then}"),
            Mode::All => format!("[{actions}*]{then}"),
        })
    }

    fn describe_junction(&self, mode: Mode, operands: &[NodeId], lts: &Lts, depth: u32) -> String {
        let shown: Vec<String> = operands
            .iter()
            .take(DESCRIBED_OPERANDS)
            .map(|&operand| self.describe_child(operand, lts, depth))
            .collect();
        let mut text = shown.join(Syntax::Hml.connective(mode));
        if operands.len() > DESCRIBED_OPERANDS {
            text += " …";
        }
        text
    }

    /// A child of a node that is described within `depth`.
    fn describe_child(&self, child: NodeId, lts: &Lts, depth: u32) -> String {
        if depth == 0 {
            return "…".into();
        }
        bracketed(self.describe_within(child, lts, depth - 1))
    }
}

/// `text`, in brackets if it has several words.
fn bracketed(text: String) -> String {
    if text.contains(' ') {
        format!("({text})")
    } else {
        text
    }
}
