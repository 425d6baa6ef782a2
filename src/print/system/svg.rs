//! A system as SVG.
//!
//! This file decides what a picture shows. `layers` and `placement` say where the states go, and `canvas` draws
//! the shapes. A page finds states and edges by their classes and their `data-` attributes.

use std::collections::BTreeMap;

use super::canvas::{Bounds, Canvas, SIDE_LOOP, Traffic, half_box_width, text_width};
use super::geometry::Point;
use super::layers::place_in_layers;
use super::legend::legend;
use super::placement::place;
use crate::base::{abridged, escape_xml};
use crate::lts::{Emphasis, Lts, StateId};

/// With a longer name, all states show their numbers, and their names stand below the picture.
const NAME_LETTERS: usize = 12;
/// A picture with no more states has room for names of twice that length.
const FEW_STATES: usize = 10;
/// A handshake is cut after so many letters.
const VIA_LETTERS: usize = 16;
/// The pixels from one layer to the next.
const LAYER_HEIGHT: f64 = 96.0;

/// A page that embeds the picture sets the variables.
const STYLE: &str = ".lts text{font:13px ui-monospace,monospace;fill:var(--ink,#1f2937);text-anchor:middle}\
.lts .paper{fill:var(--paper,#fff)}\
.lts .state rect{fill:var(--state,#f1f5f9);stroke:var(--line,#475569);stroke-width:1.5}\
.lts .state.open rect{stroke-dasharray:4 3}\
.lts path{fill:none;stroke:var(--line,#475569);stroke-width:1.3}\
.lts polygon{fill:var(--line,#475569)}\
.lts .step text,.lts .held{paint-order:stroke;stroke:var(--paper,#fff);stroke-width:4px;stroke-linejoin:round}\
.lts text.held{font-style:italic;font-size:11px}\
.lts text.legend{text-anchor:start;font-size:12px}\
.lts .bold path,.lts .state.bold rect{stroke:var(--bold,#c2410c);stroke-width:3}\
.lts .bold polygon{fill:var(--bold,#c2410c)}";

/// For a picture of part of a system, in a page that shows names itself: each state's number in the
/// whole, and whether it has steps that are not drawn.
pub(crate) type Window = [(StateId, bool)];

/// A whole SVG document, in which the states and steps of `emphasis` are bold.
pub(crate) fn svg(lts: &Lts, emphasis: Option<&Emphasis>, window: Option<&Window>) -> String {
    let nothing = Emphasis::default();
    let emphasis = emphasis.unwrap_or(&nothing);

    let mut nodes = nodes(lts, emphasis, window);
    let edges = edges(lts, emphasis, window);
    let room = if nodes.len() <= FEW_STATES {
        2 * NAME_LETTERS
    } else {
        NAME_LETTERS
    };
    let has_legend = window.is_none() && nodes.iter().any(|node| node.name.chars().count() > room);
    if has_legend {
        for node in &mut nodes {
            node.caption = node.number.to_string();
        }
    }

    let mut canvas = Canvas::default();
    let (layout, points) = match place_in_layers(lts) {
        Some(points) => (Layout::Layers, points),
        None => (Layout::Free, place(lts)),
    };
    let unit = unit(layout, &nodes, &edges);
    for (node, point) in nodes.iter().zip(points) {
        let centre = Point::new(point.x * unit.x, point.y * unit.y);
        canvas.add_state(centre, &node.caption);
    }

    // States are drawn first, so that labels keep off them, and listed last, to lie on top.
    let states: String = nodes.iter().map(|node| node.draw(&mut canvas)).collect();
    let mut body = draw_edges(&edges, &nodes, layout, &mut canvas) + &states;

    let mut bounds = canvas.bounds();
    if has_legend {
        body += &legend(lts, &mut bounds);
    }
    document(&body, &bounds)
}

/// What a page calls a state. It does not depend on the other states, so it is the same in every picture.
pub(crate) fn caption(name: &str, number: StateId) -> String {
    if name.chars().count() <= NAME_LETTERS {
        return name.into();
    }
    format!("#{}", number.index())
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Layers,
    Free,
}

/// What the picture says about a state.
struct Node {
    state: StateId,
    /// Its number in the whole system.
    number: u32,
    name: String,
    /// What stands in its box: its name or its number.
    caption: String,
    /// With commas between them.
    propositions: String,
    is_initial: bool,
    is_bold: bool,
    /// Whether it may have steps that are not drawn.
    is_open: bool,
}

/// A node for each state, with its name as its caption.
fn nodes(lts: &Lts, emphasis: &Emphasis, window: Option<&Window>) -> Vec<Node> {
    let mut nodes = Vec::new();
    for state in lts.states() {
        let (in_whole, is_open) = match window {
            Some(window) => window[state.index()],
            None => (state, !lts.is_explored(state)),
        };
        let name = lts.state_name(state);
        nodes.push(Node {
            state,
            number: in_whole.0,
            caption: match window {
                Some(_) => caption(&name, in_whole),
                None => name.clone(),
            },
            name,
            propositions: lts.propositions(state).collect::<Vec<_>>().join(", "),
            is_initial: lts.initial.contains(&state),
            is_bold: emphasis.states.contains(&state),
            is_open,
        });
    }
    nodes
}

impl Node {
    fn draw(&self, canvas: &mut Canvas) -> String {
        let number = self.number;
        let mut text = String::new();
        if self.is_initial {
            let arrow = canvas.start_arrow(self.state);
            text += &format!(r#"<g data-start="{number}">{arrow}</g>"#);
        }

        let bold = if self.is_bold { " bold" } else { "" };
        let open = if self.is_open { " open" } else { "" };
        text += &format!(r#"<g class="state{bold}{open}" data-state="{number}">"#);
        text += &format!("<title>{}</title>", escape_xml(&self.name));

        text += &canvas.state(self.state, &self.caption);
        if !self.propositions.is_empty() {
            text += &canvas.propositions(self.state, &self.propositions);
        }
        text + "</g>\n"
    }
}

/// All transitions from one state to another, which share an arrow.
#[derive(Default)]
struct Edge {
    actions: Vec<String>,
    is_bold: bool,
}

impl Edge {
    fn label(&self) -> String {
        self.actions.join(", ")
    }
}

/// By source and target.
type Edges = BTreeMap<(StateId, StateId), Edge>;

/// On a page, a silent step also shows its handshake.
fn edges(lts: &Lts, emphasis: &Emphasis, window: Option<&Window>) -> Edges {
    let mut edges = Edges::new();
    for source in lts.states() {
        for step in lts.steps(source) {
            let action = match lts.labels.name(step.label()) {
                _ if lts.is_kripke() => "",
                "tau" => "τ",
                name => name,
            };
            let edge = edges.entry((source, step.state())).or_default();
            let is_told = window.is_some() && action == "τ";
            match is_told.then(|| lts.happening(source, step).via).flatten() {
                Some(via) => edge
                    .actions
                    .push(format!("τ {}", abridged(&via, VIA_LETTERS))),
                None => edge.actions.push(action.into()),
            }
            edge.is_bold |= emphasis.steps.contains(&(source, step));
        }
    }
    edges
}

fn draw_edges(edges: &Edges, nodes: &[Node], layout: Layout, canvas: &mut Canvas) -> String {
    let mut text = String::new();
    for (&(source, target), edge) in edges {
        let label = edge.label();
        let arrow = if source == target && layout == Layout::Layers {
            canvas.side_loop(source, &label)
        } else if source == target {
            canvas.self_loop(source, &label)
        } else if edges.contains_key(&(target, source)) {
            canvas.edge(source, target, Traffic::TwoWay, &label)
        } else {
            canvas.edge(source, target, Traffic::OneWay, &label)
        };

        let bold = if edge.is_bold { " bold" } else { "" };
        let from = nodes[source.index()].number;
        let to = nodes[target.index()].number;
        text += &format!(r#"<g class="step{bold}" data-from="{from}" data-to="{to}">{arrow}</g>"#);
        text.push('\n');
    }
    text
}

/// The pixels between neighbours, across and down: room for the widest box and the widest label.
fn unit(layout: Layout, nodes: &[Node], edges: &Edges) -> Point {
    const SHORTEST_ARROW: f64 = 65.0;
    const GAP: f64 = 36.0;
    /// A wider label gets no more room.
    const WIDE_LABEL: f64 = 160.0;

    let half_widths = nodes.iter().map(|node| half_box_width(&node.caption));
    let widest_box = 2.0 * half_widths.fold(0.0, f64::max);
    let label_widths = edges.values().map(|edge| text_width(&edge.label()));
    let widest_label = label_widths.fold(0.0, f64::max).min(WIDE_LABEL);

    if layout == Layout::Free {
        let length = widest_box + SHORTEST_ARROW + widest_label * 0.8;
        return Point::new(length, length);
    }

    // A label stands halfway down, where two arrows from one state are half a column apart.
    let mut column = widest_box.max(2.0 * widest_label);
    if edges.keys().any(|(source, target)| source == target) {
        column = column.max(widest_box + SIDE_LOOP + widest_label);
    }
    Point::new(column + GAP, LAYER_HEIGHT)
}

/// `body` on its paper, with the style sheet.
fn document(body: &str, bounds: &Bounds) -> String {
    let Bounds { left, top, .. } = *bounds;
    let width = bounds.right - left;
    let height = bounds.bottom - top;

    let view = format!(r#"viewBox="{left:.0} {top:.0} {width:.0} {height:.0}""#);
    let corner = format!(r#"x="{left:.0}" y="{top:.0}""#);
    let size = format!(r#"width="{width:.0}" height="{height:.0}""#);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"lts\" {view} {size}>\n\
         <style>{STYLE}</style>\n\
         <rect class=\"paper\" {corner} {size}/>\n\
         {body}</svg>\n"
    )
}

#[cfg(test)]
mod tests {
    use super::svg;
    use crate::lts::LtsBuilder;
    use crate::print::system::dot::dot;

    #[test]
    fn names_stay_text() {
        let mut builder = LtsBuilder::new();
        let first = builder.state("<script>");
        let second = builder.state("\"];\\");
        builder.transition(first, "a&b</text>", second);
        builder.transition(second, "tau", second);
        builder.proposition(first, "<p>");
        let lts = builder.build().unwrap();

        insta::assert_snapshot!(dot(&lts, None) + &svg(&lts, None, None));
    }
}
