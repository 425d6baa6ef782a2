//! A drawing as a system: nodes are states, and edges are transitions.
//!
//! An arrow from a node that cannot be seen marks an initial state, and a double ring is the
//! proposition `accepting`. What has more than one reading is taken as it stands, with a warning.

use rustc_hash::FxHashSet;

use super::drawing::{Direction, Drawing, Edge, Node, Shape};
use super::lexer::parse;
use crate::base::limits::Budget;
use crate::base::{Diagnostic, Error, Result, Source, Span, split_outside_brackets};
use crate::lts::{Lts, LtsBuilder, Names, StateId};

const ACCEPTING: &str = "accepting";

pub(crate) fn read(
    source: &Source,
    budget: &Budget,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Lts> {
    let drawing = Drawing::of(&parse(source)?, budget)?;
    let mut reader = Reader {
        source,
        builder: LtsBuilder::new(),
        states: Vec::new(),
        doubts: Vec::new(),
    };

    let names = reader.add_states(&drawing);
    if names.is_empty() {
        return Err(Error::input(format!(
            "{} is empty: it draws no state",
            source.name
        )));
    }
    let has_actions = drawing.edges.iter().any(|edge| edge.caption().is_some());
    for edge in &drawing.edges {
        reader.add_edge(edge, has_actions)?;
    }

    for (doubt, span) in reader.doubts {
        warnings.push(doubt.warning(source, span));
    }
    let mut lts = reader.builder.build()?;
    lts.names = Names::Listed(names.into());
    Ok(lts)
}

/// Something that may have been meant otherwise.
#[derive(Clone, Copy, PartialEq)]
enum Doubt {
    SharedCaption,
    OuterCaption,
    NoAction,
    SeveralActions,
    LabelledStart,
}

impl Doubt {
    fn warning(self, source: &Source, span: Span) -> Diagnostic {
        let propositions = r#"propositions stand in braces on a second line: `label="s0\n{p, q}"`"#;
        let (message, help) = match self {
            Doubt::SharedCaption => (
                "this node has the label of another, so states go by the names of their nodes",
                propositions,
            ),
            Doubt::OuterCaption => ("munu does not read a label beside a node", propositions),
            Doubt::NoAction => (
                "this edge has no label, so it is a silent step",
                "`label=tau` says so; a start arrow comes from a node with `shape=point`",
            ),
            Doubt::SeveralActions => (
                "this whole label is one action",
                "for several actions, draw an edge for each",
            ),
            Doubt::LabelledStart => (
                "this arrow marks an initial state, so its label is no action",
                "for a step, start it at a node that can be seen",
            ),
        };
        source.warning(span, message).help(help)
    }
}

struct Reader<'a> {
    source: &'a Source,
    builder: LtsBuilder,
    /// For each node its state, unless it only holds a start arrow or a place.
    states: Vec<Option<StateId>>,
    /// The first of each kind.
    doubts: Vec<(Doubt, Span)>,
}

impl Reader<'_> {
    fn doubt(&mut self, doubt: Doubt, span: Span) {
        if self.doubts.iter().all(|&(earlier, _)| earlier != doubt) {
            self.doubts.push((doubt, span));
        }
    }

    /// Returns their names: their captions if those all differ, and else the names of their nodes.
    fn add_states(&mut self, drawing: &Drawing) -> Vec<String> {
        let mut captions = Vec::new();
        let mut node_names = Vec::new();
        let mut taken = FxHashSet::default();
        for (node, is_scaffold) in drawing.nodes.iter().zip(scaffolding(drawing)) {
            if is_scaffold {
                self.states.push(None);
                continue;
            }

            let caption = self.add_state(node);
            if !taken.insert(caption.clone()) {
                self.doubt(Doubt::SharedCaption, node.span);
            }
            captions.push(caption);
            node_names.push(node.name.clone());
        }

        if taken.len() == captions.len() {
            return captions;
        }
        node_names
    }

    /// Returns its caption, without the propositions.
    fn add_state(&mut self, node: &Node) -> String {
        let state = self.builder.state(&self.states.len().to_string());
        self.states.push(Some(state));
        if node.look.shape == Shape::Doubled || node.look.has_second_ring {
            self.builder.proposition(state, ACCEPTING);
        }
        if let Some(label) = &node.look.outer_label {
            self.doubt(Doubt::OuterCaption, label.span);
        }

        let caption = node.caption();
        let (name, propositions) = split_caption(&caption);
        for proposition in split_outside_brackets(propositions, ',').filter(|it| !it.is_empty()) {
            self.builder.proposition(state, proposition);
        }
        if name.is_empty() {
            return node.name.clone();
        }
        name.replace('\n', " ")
    }

    fn add_edge(&mut self, edge: &Edge, has_actions: bool) -> Result<()> {
        let Some(head) = self.states[edge.head].filter(|_| !edge.look.is_invisible) else {
            return Ok(());
        };
        let Some(tail) = self.states[edge.tail] else {
            if let Some((_, span)) = edge.caption() {
                self.doubt(Doubt::LabelledStart, span);
            }
            self.builder.initial(head);
            return Ok(());
        };

        let action = self.action(edge, has_actions);
        let steps: &[[StateId; 2]] = match edge.look.direction {
            Direction::Forward => &[[tail, head]],
            Direction::Back => &[[head, tail]],
            Direction::Both => &[[tail, head], [head, tail]],
            Direction::Neither => {
                let error = self.source.error(edge.span, "this edge has no direction");
                return Err(error.help("a transition needs a head: leave out `dir=none`"));
            }
        };
        for &[source, target] in steps {
            self.builder.transition(source, &action, target);
        }
        Ok(())
    }

    fn action(&mut self, edge: &Edge, has_actions: bool) -> String {
        let Some((caption, span)) = edge.caption() else {
            if has_actions {
                self.doubt(Doubt::NoAction, edge.span);
            }
            return "tau".into();
        };
        if caption.contains('\n') || split_outside_brackets(&caption, ',').nth(1).is_some() {
            self.doubt(Doubt::SeveralActions, span);
        }
        caption.replace('\n', " ")
    }
}

/// The name in `s0\n{p, q}`, and what stands between the braces.
fn split_caption(caption: &str) -> (&str, &str) {
    match caption.rsplit_once('\n') {
        Some((name, "∅")) => (name, ""),
        Some((name, last)) if last.starts_with('{') && last.ends_with('}') => {
            (name, &last[1..last.len() - 1])
        }
        _ => (caption, ""),
    }
}

/// For each node, whether it is no state but only holds up a start arrow or the layout.
///
/// No visible edge leads to such a node. It is invisible or has the name that learning tools give
/// it; or it has no outline, and only edges without labels to nodes that have one.
fn scaffolding(drawing: &Drawing) -> Vec<bool> {
    let nodes = &drawing.nodes;
    let mut is_entered = vec![false; nodes.len()];
    let mut takes_steps = vec![false; nodes.len()];
    let mut points = vec![false; nodes.len()];
    for edge in drawing.edges.iter().filter(|edge| !edge.look.is_invisible) {
        is_entered[edge.head] = true;
        is_entered[edge.tail] |= matches!(edge.look.direction, Direction::Back | Direction::Both);
        if edge.caption().is_some() || (nodes[edge.head].look.shape == Shape::Bare) {
            takes_steps[edge.tail] = true;
        }
        points[edge.tail] = true;
    }

    let mut scaffolding = Vec::new();
    for (id, node) in nodes.iter().enumerate() {
        let is_bare = node.look.shape == Shape::Bare;
        let is_unseen = node.look.is_invisible
            || node.name.starts_with("__start")
            || (is_bare && !takes_steps[id] && node.caption().is_empty());
        let is_pointer = is_bare && points[id] && !takes_steps[id];
        scaffolding.push(!is_entered[id] && (is_unseen || is_pointer));
    }
    scaffolding
}
