//! A system as SVG.

use std::collections::BTreeMap;

use super::placement::{Point, length, place};
use crate::base::escape_xml;
use crate::lts::Emphasis;
use crate::lts::{Lts, StateId};

const RADIUS: f64 = 19.0;
const LETTER: f64 = 7.8;
/// With a longer name, all states show their numbers, and their names stand below the picture.
const NAME_LETTERS: usize = 12;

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

/// For a picture of part of a system, in a page that shows names itself: each state's number in the whole,
/// and whether it has steps that are not drawn.
pub(crate) type Window = [(StateId, bool)];

fn toward(from: Point, to: Point, distance: f64) -> Point {
    [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * distance / length(from, to))
}

fn letters(text: &str) -> f64 {
    text.chars().count() as f64 * LETTER
}

fn arrow(path: &str, tip: Point, from: Point) -> String {
    let base = toward(tip, from, 10.0);
    let [dx, dy] = [(tip[1] - base[1]) * 0.4, (base[0] - tip[0]) * 0.4];
    let corners = [
        tip,
        [base[0] + dx, base[1] + dy],
        [base[0] - dx, base[1] - dy],
    ]
    .map(|[x, y]| format!("{x:.0},{y:.0}"));
    format!(
        "<path d=\"{path}\"/><polygon points=\"{}\"/>",
        corners.join(" ")
    )
}

/// A centre, and half a width and a height.
#[derive(Clone, Copy)]
struct Patch(Point, [f64; 2]);

impl Patch {
    fn of(centre: Point, text: &str) -> Patch {
        Patch(centre, [letters(text) / 2.0 + 3.0, 8.0])
    }

    fn overlaps(self, other: Patch) -> bool {
        (0..2).all(|axis| (self.0[axis] - other.0[axis]).abs() < self.1[axis] + other.1[axis])
    }

    /// Where the line from a state's centre towards `aim` leaves its rounded box.
    fn rim(self, aim: Point) -> Point {
        let Patch(centre, [half, _]) = self;
        let outside = |p: &Point| {
            f64::hypot(
                ((p[0] - centre[0]).abs() - half + RADIUS).max(0.0),
                p[1] - centre[1],
            ) > RADIUS
        };
        (0..200)
            .map(|distance| toward(centre, aim, f64::from(distance)))
            .find(outside)
            .unwrap_or(centre)
    }
}

struct Canvas {
    states: Vec<Patch>,
    /// Everything that a label should keep off.
    taken: Vec<Patch>,
}

impl Canvas {
    /// At the first of `places` that is free, or else at the first.
    fn text(&mut self, class: &str, places: &[Point], text: &str) -> String {
        let is_free = |&&place: &&Point| {
            !self
                .taken
                .iter()
                .any(|&patch| patch.overlaps(Patch::of(place, text)))
        };
        let [x, y] = *places.iter().find(is_free).unwrap_or(&places[0]);
        self.taken.push(Patch::of([x, y], text));
        format!(
            "<text{class} x=\"{x:.0}\" y=\"{:.0}\">{}</text>",
            y + 4.0,
            escape_xml(text)
        )
    }

    fn edge(&mut self, [source, target]: [StateId; 2], has_return: bool, label: &str) -> String {
        let (first, second) = (self.states[source.index()], self.states[target.index()]);
        let (from, to) = (first.0, second.0);
        if source == target {
            let [x, y] = [from[0], from[1] - RADIUS + 1.0];
            let line = arrow(
                &format!("M{:.0},{y:.0}c-26,-46 42,-46 16,0", x - 8.0),
                [x + 8.0, y],
                [x + 20.0, y - 30.0],
            );
            return line + &self.text("", &[[x, y - 45.0]], label);
        }
        let in_the_way = |&Patch(point, _): &Patch| {
            point != from
                && point != to
                && length(from, point) + length(point, to) < length(from, to) + 8.0
        };
        let bend = if self.states.iter().any(in_the_way) {
            0.3
        } else {
            0.2 * f64::from(has_return)
        };
        let control = [
            from[0].midpoint(to[0]) + (to[1] - from[1]) * bend,
            from[1].midpoint(to[1]) - (to[0] - from[0]) * bend,
        ];
        let (start, tip) = (first.rim(control), second.rim(control));
        let along = |t: f64| {
            [0, 1].map(|axis| {
                (1.0 - t).powi(2) * start[axis]
                    + 2.0 * t * (1.0 - t) * control[axis]
                    + t * t * tip[axis]
            })
        };
        let path = format!(
            "M{:.0},{:.0}Q{:.0},{:.0} {:.0},{:.0}",
            start[0], start[1], control[0], control[1], tip[0], tip[1]
        );
        arrow(&path, tip, control)
            + &self.text("", &[0.5, 0.4, 0.6, 0.3, 0.7, 0.2].map(along), label)
    }
}

pub(crate) fn svg(lts: &Lts, emphasis: Option<&Emphasis>, window: Option<&Window>) -> String {
    let mut edges: BTreeMap<[StateId; 2], (Vec<&str>, bool)> = BTreeMap::new();
    for (state, step) in lts
        .states()
        .flat_map(|state| lts.steps(state).map(move |step| (state, step)))
    {
        let (labels, bold) = edges.entry([state, step.state()]).or_default();
        labels.push(
            Some(lts.labels.name(step.label()))
                .filter(|&name| name != "tau")
                .unwrap_or("τ"),
        );
        *bold |= emphasis.is_some_and(|part| part.steps.contains(&(state, step)));
    }
    let number = |state: StateId| window.map_or(state, |window| window[state.index()].0).0;
    let names: Vec<String> = lts.states().map(|state| lts.state_name(state)).collect();
    let numbered = names.iter().any(|name| name.chars().count() > NAME_LETTERS);
    let captions = if numbered {
        lts.states()
            .map(|state| number(state).to_string())
            .collect()
    } else {
        names.clone()
    };
    let halves: Vec<f64> = captions
        .iter()
        .map(|caption| RADIUS.max(letters(caption) / 2.0 + 9.0))
        .collect();
    let longest = edges
        .values()
        .map(|(labels, _)| letters(&labels.join(", ")))
        .fold(0.0, f64::max)
        .min(160.0);
    let unit = 2.0 * halves.iter().copied().fold(0.0, f64::max) + 65.0 + longest * 0.8;
    let states = Vec::from_iter(
        place(lts)
            .into_iter()
            .zip(halves)
            .map(|(point, half)| Patch(point.map(|c| c * unit), [half, RADIUS])),
    );
    let (mut canvas, mut drawn, mut body) = (
        Canvas {
            taken: states.clone(),
            states,
        },
        String::new(),
        String::new(),
    );
    for state in lts.states() {
        let patch @ Patch([x, y], [half, _]) = canvas.states[state.index()];
        if lts.initial.contains(&state) {
            let tail = [x - half - 26.0, y - 22.0];
            drawn += &arrow(
                &format!(
                    "M{:.0},{:.0}L{:.0},{:.0}",
                    tail[0],
                    tail[1],
                    patch.rim(tail)[0],
                    patch.rim(tail)[1]
                ),
                patch.rim(tail),
                tail,
            );
            canvas.taken.push(Patch(tail, [1.0; 2]));
        }
        let bold = if emphasis.is_some_and(|part| part.states.contains(&state)) {
            " bold"
        } else {
            ""
        };
        let open = if window.map_or(!lts.is_explored(state), |window| window[state.index()].1) {
            " open"
        } else {
            ""
        };
        drawn += &format!(
            "<g class=\"state{bold}{open}\" data-state=\"{}\"><title>{}</title>",
            number(state),
            escape_xml(&names[state.index()])
        );
        let (left, top, width, height) = (x - half, y - RADIUS, 2.0 * half, 2.0 * RADIUS);
        drawn += &format!(
            "<rect x=\"{left:.0}\" y=\"{top:.0}\" width=\"{width:.0}\" height=\"{height}\" rx=\"{RADIUS}\"/>"
        );
        drawn += &canvas.text("", &[[x, y]], &captions[state.index()]);
        let held = Vec::from_iter(lts.propositions(state)).join(", ");
        drawn.extend(
            (!held.is_empty())
                .then(|| canvas.text(" class=\"held\"", &[[x, y + RADIUS + 11.0]], &held)),
        );
        drawn += "</g>\n";
    }
    for (&[source, target], (labels, bold)) in &edges {
        let line = canvas.edge(
            [source, target],
            edges.contains_key(&[target, source]),
            &labels.join(", "),
        );
        let class = if *bold { " bold" } else { "" };
        body += &format!(
            "<g class=\"step{class}\" data-from=\"{}\" data-to=\"{}\">{line}</g>\n",
            number(source),
            number(target)
        );
    }
    body += &drawn;
    let extreme = |sign: f64| {
        [0, 1].map(|axis| {
            sign * canvas
                .taken
                .iter()
                .map(|p| sign * p.0[axis] + p.1[axis] + 20.0)
                .fold(f64::MIN, f64::max)
        })
    };
    let ([left, top], [mut right, mut bottom]) = (extreme(-1.0), extreme(1.0));
    for (number, name) in names
        .iter()
        .enumerate()
        .filter(|_| numbered && window.is_none())
    {
        body += &format!(
            "<text class=\"legend\" x=\"{:.0}\" y=\"{:.0}\">{number}: {}</text>\n",
            left + 14.0,
            bottom + 6.0,
            escape_xml(name)
        );
        (right, bottom) = (right.max(left + letters(name) + 60.0), bottom + 17.0);
    }
    let (corner, width, height) = (
        format!("x=\"{left:.0}\" y=\"{top:.0}\""),
        right - left,
        bottom - top,
    );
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
        insta::assert_snapshot!(
            crate::print::system::dot::dot(&lts, None) + &super::svg(&lts, None, None)
        );
    }
}
