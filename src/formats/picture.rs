//! A system as DOT or SVG.

use std::collections::{BTreeMap, BTreeSet};

use super::placement::{Point, length, place};
use crate::lts::{Lts, StateId, Step};
use crate::source::escape_xml;

/// The part of a system to draw in bold.
#[derive(Default)]
pub(crate) struct Emphasis {
    pub states: BTreeSet<StateId>,
    pub steps: BTreeSet<(StateId, Step)>,
}

pub(super) fn dot(lts: &Lts, emphasis: Option<&Emphasis>) -> String {
    let escape = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let bold = |marked: bool| if marked { ", color=\"#c2410c\", penwidth=2.5" } else { "" };
    let mut text = String::from("digraph {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    for state in lts.states() {
        let held = Vec::from_iter(lts.propositions(state)).join(", ");
        let held = if held.is_empty() { held } else { format!("\\n{{{}}}", escape(&held)) };
        let style = bold(emphasis.is_some_and(|part| part.states.contains(&state)));
        text += &format!("  {} [label=\"{}{held}\"{style}];\n", state.0, escape(&lts.state_name(state)));
    }
    for state in &lts.initial {
        text += &format!("  start{0} [shape=point];\n  start{0} -> {0};\n", state.0);
    }
    for (state, step) in lts.states().flat_map(|state| lts.steps(state).map(move |step| (state, step))) {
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

const RADIUS: f64 = 19.0;
const LETTER: f64 = 7.6;
/// A longer name is replaced by the state's number, and given in full below the picture.
const NAME_LETTERS: usize = 12;

/// A page that embeds the picture sets the variables.
const STYLE: &str = ".lts text{font:13px ui-monospace,monospace;fill:var(--ink,#1f2937);text-anchor:middle}\
.lts .paper{fill:var(--paper,#fff)}\
.lts .state rect{fill:var(--state,#f1f5f9);stroke:var(--line,#475569);stroke-width:1.5}\
.lts .state.unexplored rect{stroke-dasharray:4 3}\
.lts path{fill:none;stroke:var(--line,#475569);stroke-width:1.3}\
.lts polygon{fill:var(--line,#475569)}\
.lts .step text,.lts .held{paint-order:stroke;stroke:var(--paper,#fff);stroke-width:4px;stroke-linejoin:round}\
.lts text.held{font-style:italic;font-size:11px}\
.lts text.legend{text-anchor:start;font-size:12px}\
.lts .bold path,.lts .state.bold rect{stroke:var(--bold,#c2410c);stroke-width:3}\
.lts .bold polygon{fill:var(--bold,#c2410c)}";

fn toward(from: Point, to: Point, distance: f64) -> Point {
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * distance / length(from, to))
}

fn letters(text: &str) -> f64 {
    text.chars().count() as f64 * LETTER
}

/// Where the line from a state's centre towards `aim` leaves its rounded box.
fn rim(centre: Point, half_width: f64, aim: Point) -> Point {
    let outside = |p: &Point| {
        f64::hypot(((p[0] - centre[0]).abs() - half_width + RADIUS).max(0.0), p[1] - centre[1]) > RADIUS
    };
    (0..200).map(|distance| toward(centre, aim, f64::from(distance))).find(outside).unwrap_or(centre)
}

fn arrow(path: &str, tip: Point, from: Point) -> String {
    let base = toward(tip, from, 10.0);
    let [dx, dy] = [(tip[1] - base[1]) * 0.4, (base[0] - tip[0]) * 0.4];
    let corners = [tip, [base[0] + dx, base[1] + dy], [base[0] - dx, base[1] - dy]]
        .map(|[x, y]| format!("{x:.0},{y:.0}"));
    format!("<path d=\"{path}\"/><polygon points=\"{}\"/>", corners.join(" "))
}

pub(crate) fn svg(lts: &Lts, emphasis: Option<&Emphasis>) -> String {
    let mut edges: BTreeMap<(StateId, StateId), (Vec<&str>, bool)> = BTreeMap::new();
    for (state, step) in lts.states().flat_map(|state| lts.steps(state).map(move |step| (state, step))) {
        let (labels, bold) = edges.entry((state, step.state())).or_default();
        labels.push(Some(lts.labels.name(step.label())).filter(|&name| name != "tau").unwrap_or("τ"));
        *bold |= emphasis.is_some_and(|part| part.steps.contains(&(state, step)));
    }
    let names: Vec<String> = lts.states().map(|state| lts.state_name(state)).collect();
    let numbered = names.iter().any(|name| name.chars().count() > NAME_LETTERS);
    let captions =
        if numbered { lts.states().map(|state| state.0.to_string()).collect() } else { names.clone() };
    let halves: Vec<f64> = captions.iter().map(|caption| RADIUS.max(letters(caption) / 2.0 + 9.0)).collect();
    let longest =
        edges.values().map(|(labels, _)| letters(&labels.join(", "))).fold(0.0, f64::max).min(160.0);
    let unit = 2.0 * halves.iter().copied().fold(0.0, f64::max) + 55.0 + longest * 0.8;
    let points: Vec<Point> = place(lts).into_iter().map(|point| point.map(|c| c * unit)).collect();
    let (mut body, mut corners) = (String::new(), Vec::new());
    let mut label = |class: &str, [x, y]: Point, text: &str| {
        let half = letters(text) / 2.0 + 14.0;
        corners.extend([[x - half, y - 30.0], [x + half, y + 30.0]]);
        format!("<text{class} x=\"{x:.0}\" y=\"{:.0}\">{}</text>", y + 4.0, escape_xml(text))
    };
    for (&(source, target), (labels, bold)) in &edges {
        let ([from, to], halves) = (
            [points[source.index()], points[target.index()]],
            [halves[source.index()], halves[target.index()]],
        );
        let (line, middle) = if source == target {
            let [x, y] = [from[0], from[1] - RADIUS + 1.0];
            let path = format!("M{:.0},{y:.0}c-26,-46 42,-46 16,0", x - 8.0);
            (arrow(&path, [x + 8.0, y], [x + 20.0, y - 30.0]), [x, y - 45.0])
        } else {
            let crossed = |&point: &Point| {
                point != from
                    && point != to
                    && length(from, point) + length(point, to) < length(from, to) + 8.0
            };
            let bend = if points.iter().any(crossed) {
                0.3
            } else if edges.contains_key(&(target, source)) {
                0.2
            } else {
                0.0
            };
            let bent = |by: f64| {
                [
                    from[0].midpoint(to[0]) + (to[1] - from[1]) * by,
                    from[1].midpoint(to[1]) - (to[0] - from[0]) * by,
                ]
            };
            let (control, [start, tip]) =
                (bent(bend), [rim(from, halves[0], bent(bend)), rim(to, halves[1], bent(bend))]);
            let path = format!(
                "M{:.0},{:.0}Q{:.0},{:.0} {:.0},{:.0}",
                start[0], start[1], control[0], control[1], tip[0], tip[1]
            );
            (arrow(&path, tip, control), bent(bend * 0.75))
        };
        let (class, ends) = (
            if *bold { " bold" } else { "" },
            format!("data-from=\"{}\" data-to=\"{}\"", source.0, target.0),
        );
        body +=
            &format!("<g class=\"step{class}\" {ends}>{line}{}</g>\n", label("", middle, &labels.join(", ")));
    }
    for state in lts.states() {
        let ([x, y], half) = (points[state.index()], halves[state.index()]);
        if lts.initial.contains(&state) {
            let (tail, tip) = ([x - half - 26.0, y - 22.0], rim([x, y], half, [x - half - 26.0, y - 22.0]));
            body +=
                &(arrow(&format!("M{:.0},{:.0}L{:.0},{:.0}", tail[0], tail[1], tip[0], tip[1]), tip, tail)
                    + &label("", tail, ""));
        }
        let bold = if emphasis.is_some_and(|part| part.states.contains(&state)) { " bold" } else { "" };
        let class = format!("state{bold}{}", if lts.is_explored(state) { "" } else { " unexplored" });
        body += &format!(
            "<g class=\"{class}\" data-state=\"{}\"><title>{}</title>",
            state.0,
            escape_xml(&names[state.index()])
        );
        let (left, top, width, height) = (x - half, y - RADIUS, 2.0 * half, 2.0 * RADIUS);
        body += &format!(
            "<rect x=\"{left:.0}\" y=\"{top:.0}\" width=\"{width:.0}\" height=\"{height}\" rx=\"{RADIUS}\"/>"
        );
        body += &label("", [x, y], &captions[state.index()]);
        let held = Vec::from_iter(lts.propositions(state)).join(", ");
        if !held.is_empty() {
            body += &label(" class=\"held\"", [x, y + RADIUS + 11.0], &held);
        }
        body += "</g>\n";
    }
    let extreme = |pick: fn(f64, f64) -> f64| {
        [0, 1].map(|axis| corners.iter().map(|c| c[axis]).reduce(pick).unwrap_or(0.0))
    };
    let ([left, top], [mut right, mut bottom]) = (extreme(f64::min), extreme(f64::max));
    for (number, name) in names.iter().enumerate().filter(|_| numbered) {
        body += &format!(
            "<text class=\"legend\" x=\"{:.0}\" y=\"{:.0}\">{number}: {}</text>\n",
            left + 14.0,
            bottom + 6.0,
            escape_xml(name)
        );
        (right, bottom) = (right.max(left + letters(name) + 60.0), bottom + 17.0);
    }
    let (corner, width, height) = (format!("x=\"{left:.0}\" y=\"{top:.0}\""), right - left, bottom - top);
    let size = format!("width=\"{width:.0}\" height=\"{height:.0}\"");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"lts\" viewBox=\"{left:.0} {top:.0} {width:.0} {height:.0}\" {size}>\n\
         <style>{STYLE}</style>\n<rect class=\"paper\" {corner} {size}/>\n{body}</svg>\n"
    )
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_stay_text() {
        let mut builder = crate::LtsBuilder::new();
        let (first, second) = (builder.state("<script>"), builder.state("\"];\\"));
        builder
            .transition(first, "a&b</text>", second)
            .transition(second, "tau", second)
            .proposition(first, "<p>");
        let lts = builder.build().unwrap();
        insta::assert_snapshot!(super::dot(&lts, None) + &super::svg(&lts, None));
    }
}
