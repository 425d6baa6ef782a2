//! A system in Graphviz's DOT.

use crate::lts::{Emphasis, Lts, StateId, Step};

const PREAMBLE: &str = "digraph {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n";
/// The further attributes of an emphasised node or edge.
const BOLD: &str = ", color=\"#c2410c\", penwidth=2.5";

pub(super) fn dot(lts: &Lts, emphasis: Option<&Emphasis>) -> String {
    let nothing = Emphasis::default();
    let emphasis = emphasis.unwrap_or(&nothing);

    let mut text = String::from(PREAMBLE);
    for (state, held) in lts.states().zip(lts.propositions_by_state()) {
        text += &node(lts, emphasis, state, &held);
    }
    for &StateId(number) in &lts.initial {
        text += &format!("  start{number} [shape=point];\n  start{number} -> {number};\n");
    }
    for state in lts.states() {
        for step in lts.steps(state) {
            text += &edge(lts, emphasis, state, step);
        }
    }
    text + "}\n"
}

/// A state's name, with its propositions below it.
fn node(lts: &Lts, emphasis: &Emphasis, state: StateId, held: &[&str]) -> String {
    let mut label = escape(&lts.state_name(state));
    let propositions = held.join(", ");
    if !propositions.is_empty() {
        label += &format!("\\n{{{}}}", escape(&propositions));
    }

    let is_bold = emphasis.states.contains(&state);
    let style = if is_bold { BOLD } else { "" };
    format!("  {} [label=\"{label}\"{style}];\n", state.0)
}

fn edge(lts: &Lts, emphasis: &Emphasis, source: StateId, step: Step) -> String {
    let label = escape(lts.labels.name(step.label()));
    let is_bold = emphasis.steps.contains(&(source, step));
    let style = if is_bold { BOLD } else { "" };

    let from = source.0;
    let to = step.state().0;
    format!("  {from} -> {to} [label=\"{label}\"{style}];\n")
}

/// `text` as the inside of a quoted label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}
