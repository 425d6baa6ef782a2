//! A system in Graphviz's DOT.

use crate::lts::{Emphasis, Lts};

pub(super) fn dot(lts: &Lts, emphasis: Option<&Emphasis>) -> String {
    let escape = |text: &str| {
        text.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    let bold = |marked: bool| {
        if marked {
            ", color=\"#c2410c\", penwidth=2.5"
        } else {
            ""
        }
    };
    let mut text = String::from("digraph {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    for state in lts.states() {
        let held = Vec::from_iter(lts.propositions(state)).join(", ");
        let held = if held.is_empty() {
            held
        } else {
            format!("\\n{{{}}}", escape(&held))
        };
        let style = bold(emphasis.is_some_and(|part| part.states.contains(&state)));
        text += &format!(
            "  {} [label=\"{}{held}\"{style}];\n",
            state.0,
            escape(&lts.state_name(state))
        );
    }
    for state in &lts.initial {
        text += &format!("  start{0} [shape=point];\n  start{0} -> {0};\n", state.0);
    }
    for (state, step) in lts
        .states()
        .flat_map(|state| lts.steps(state).map(move |step| (state, step)))
    {
        let style = bold(emphasis.is_some_and(|part| part.steps.contains(&(state, step))));
        text += &format!(
            "  {} -> {} [label=\"{}\"{style}];\n",
            state.0,
            step.state().0,
            escape(lts.labels.name(step.label()))
        );
    }
    text + "}\n"
}
