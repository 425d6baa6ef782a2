//! The nodes and edges of a graph, each with the attributes that are in force for it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::syntax::{Attribute, End, Graph, Id, Statement};
use super::text::shown;
use crate::base::limits::Budget;
use crate::base::typography::plain;
use crate::base::{Result, Span, deep};

/// A node's place in the order in which they are first mentioned.
pub(super) type NodeId = usize;

/// The attributes that may bear on the system. The rest are about colours, fonts and places.
#[derive(Clone, Default)]
pub(super) struct Look {
    pub label: Option<Rc<Id>>,
    /// One that stands beside it.
    pub outer_label: Option<Rc<Id>>,
    pub shape: Shape,
    pub has_second_ring: bool,
    pub is_invisible: bool,
    pub direction: Direction,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Shape {
    #[default]
    Outlined,
    Doubled,
    /// A dot, or a text without an outline.
    Bare,
}

/// Where an edge has its heads.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Direction {
    #[default]
    Forward,
    Back,
    Both,
    Neither,
}

impl Look {
    fn set(&mut self, attributes: &[Attribute]) {
        for (name, value) in attributes {
            let text = value.text.as_str();
            match name.text.as_str() {
                "label" => self.label = Some(Rc::new(value.clone())),
                "xlabel" | "taillabel" | "headlabel" => {
                    self.outer_label = Some(Rc::new(value.clone()));
                }
                "peripheries" => self.has_second_ring = text.parse().is_ok_and(|n: u32| n > 1),
                "style" => self.is_invisible = text.contains("invis"),
                "shape" => self.shape = Shape::named(text),
                "dir" => self.direction = Direction::named(text),
                _ => {}
            }
        }
    }
}

impl Shape {
    fn named(name: &str) -> Shape {
        match name {
            "doublecircle" | "doubleoctagon" => Shape::Doubled,
            "point" | "none" | "plain" | "plaintext" => Shape::Bare,
            _ => Shape::Outlined,
        }
    }
}

impl Direction {
    fn named(name: &str) -> Direction {
        match name {
            "back" => Direction::Back,
            "both" => Direction::Both,
            "none" => Direction::Neither,
            _ => Direction::Forward,
        }
    }
}

pub(super) struct Node {
    pub name: String,
    pub look: Look,
    /// Where it is first mentioned.
    pub span: Span,
}

impl Node {
    /// The text in it.
    pub fn caption(&self) -> String {
        match &self.look.label {
            Some(label) => shown(label, &self.name),
            None => self.name.clone(),
        }
    }
}

pub(super) struct Edge {
    pub tail: NodeId,
    pub head: NodeId,
    pub look: Look,
    /// Where its head is named.
    pub span: Span,
}

impl Edge {
    /// The text on it, and where that is written.
    pub fn caption(&self) -> Option<(String, Span)> {
        let labels = self.look.label.iter().chain(&self.look.outer_label);
        let mut captions = labels.map(|label| (shown(label, ""), label.span));
        captions.find(|(text, _)| !text.is_empty())
    }
}

#[derive(Default)]
pub(super) struct Drawing {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

impl Drawing {
    pub fn of(graph: &Graph, budget: &Budget) -> Result<Drawing> {
        let mut drafter = Drafter {
            drawing: Drawing::default(),
            ids: FxHashMap::default(),
            only_edges: graph.is_strict.then(FxHashMap::default),
            budget,
        };
        drafter.subgraph(&graph.statements, Defaults::default())?;
        Ok(drafter.drawing)
    }
}

/// What a new node or edge looks like. They last to the end of their subgraph.
#[derive(Clone, Default)]
struct Defaults {
    node: Look,
    edge: Look,
}

/// A node, and where it is named this time.
type Mention = (NodeId, Span);

struct Drafter<'a> {
    drawing: Drawing,
    ids: FxHashMap<String, NodeId>,
    /// In a strict graph, the place of the one edge from each tail to each head.
    only_edges: Option<FxHashMap<[NodeId; 2], usize>>,
    budget: &'a Budget,
}

impl Drafter<'_> {
    /// Draws the statements, and returns the nodes that they mention, each once.
    fn subgraph(
        &mut self,
        statements: &[Statement],
        mut defaults: Defaults,
    ) -> Result<Vec<Mention>> {
        let mut mentioned = Vec::new();
        for statement in statements {
            match statement {
                Statement::NodeDefaults(attributes) => defaults.node.set(attributes),
                Statement::EdgeDefaults(attributes) => defaults.edge.set(attributes),
                Statement::Layout => {}
                Statement::Chain(ends, attributes) => {
                    mentioned.extend(self.chain(ends, attributes, &defaults)?);
                }
            }
        }
        mentioned.sort_by_key(|&(id, _)| id);
        mentioned.dedup_by_key(|&mut (id, _)| id);
        Ok(mentioned)
    }

    fn chain(
        &mut self,
        ends: &[End],
        attributes: &[Attribute],
        defaults: &Defaults,
    ) -> Result<Vec<Mention>> {
        let mut groups = Vec::new();
        for end in ends {
            groups.push(match end {
                End::Nodes(names) => names.iter().map(|name| self.node(name, defaults)).collect(),
                End::Subgraph(statements) => deep(|| self.subgraph(statements, defaults.clone()))?,
            });
        }

        if let [End::Nodes(_)] = ends {
            for &(id, _) in &groups[0] {
                self.drawing.nodes[id].look.set(attributes);
            }
        }
        for [tails, heads] in groups.array_windows() {
            for &(tail, _) in tails {
                for &head in heads {
                    self.edge(tail, head, defaults).look.set(attributes);
                }
                self.budget.afford(self.drawing.edges.len(), 1, "edges")?;
            }
        }
        Ok(groups.concat())
    }

    fn node(&mut self, name: &Id, defaults: &Defaults) -> Mention {
        let nodes = &mut self.drawing.nodes;
        let id = *self
            .ids
            .entry(plain(&name.text).into())
            .or_insert(nodes.len());
        if id == nodes.len() {
            nodes.push(Node {
                name: shown(name, ""),
                look: defaults.node.clone(),
                span: name.span,
            });
        }
        (id, name.span)
    }

    /// A new edge, or in a strict graph the one that is there.
    fn edge(&mut self, tail: NodeId, (head, span): Mention, defaults: &Defaults) -> &mut Edge {
        let edges = &mut self.drawing.edges;
        let mut place = edges.len();
        if let Some(only_edges) = &mut self.only_edges {
            place = *only_edges.entry([tail, head]).or_insert(place);
        }
        if place == edges.len() {
            edges.push(Edge {
                tail,
                head,
                look: defaults.edge.clone(),
                span,
            });
        }
        &mut edges[place]
    }
}
