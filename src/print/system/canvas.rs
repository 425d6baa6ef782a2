//! The shapes of a picture as SVG elements: boxes, arrows, and texts that keep off each other.
//!
//! Lengths are in pixels. Where a text goes depends on all that was drawn before it.

use super::geometry::{Curve, Patch, Point};
use crate::base::escape_xml;
use crate::lts::StateId;

/// Half the height of a state's box, whose ends are half circles.
const RADIUS: f64 = 19.0;
/// The width of a character.
const LETTER: f64 = 7.8;
/// How far a loop stands out from the side of its box.
pub(super) const SIDE_LOOP: f64 = 40.0;
/// The empty border round the picture.
const MARGIN: f64 = 20.0;

/// How far an edge may bend to its left, as a share of its length, best first. One with an edge
/// back keeps to its own side.
const ONE_WAY_BENDS: [f64; 9] = [0.0, 0.2, -0.2, 0.35, -0.35, 0.5, -0.5, 0.7, -0.7];
const TWO_WAY_BENDS: [f64; 4] = [0.2, 0.35, 0.5, 0.7];
/// The places along an edge where its label may stand, best first.
const LABEL_PLACES: [f64; 6] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2];

pub(super) fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * LETTER
}

/// Half the width of the box of a state that shows `caption`.
pub(super) fn half_box_width(caption: &str) -> f64 {
    const PADDING: f64 = 9.0;
    RADIUS.max(text_width(caption) / 2.0 + PADDING)
}

/// The part of the page that a picture shows.
pub(super) struct Bounds {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

/// Whether two states have edges in one direction or in both.
#[derive(Clone, Copy)]
pub(super) enum Traffic {
    OneWay,
    TwoWay,
}

/// A page with a box for each state. Each method that draws returns its elements.
#[derive(Default)]
pub(super) struct Canvas {
    /// By state.
    boxes: Vec<Patch>,
    /// Everything that a label should keep off.
    taken: Vec<Patch>,
}

impl Canvas {
    /// Makes room for the next state, which shows `caption`.
    pub fn add_state(&mut self, centre: Point, caption: &str) {
        let patch = Patch {
            centre,
            half_width: half_box_width(caption),
            half_height: RADIUS,
        };
        self.boxes.push(patch);
        self.taken.push(patch);
    }

    /// The box of `state`, with `caption` in it.
    pub fn state(&mut self, state: StateId, caption: &str) -> String {
        let patch = self.boxes[state.index()];
        let left = patch.centre.x - patch.half_width;
        let top = patch.centre.y - RADIUS;
        let width = 2.0 * patch.half_width;
        let height = 2.0 * RADIUS;

        let outline = format!(
            r#"<rect x="{left:.0}" y="{top:.0}" width="{width:.0}" height="{height}" rx="{RADIUS}"/>"#
        );
        outline + &self.text("", patch.centre, caption)
    }

    /// The propositions of `state`, below its box.
    pub fn propositions(&mut self, state: StateId, list: &str) -> String {
        let Point { x, y } = self.boxes[state.index()].centre;
        let below = Point::new(x, y + RADIUS + 11.0);
        self.text(r#" class="held""#, below, list)
    }

    /// The short arrow from the top left that marks `state` as initial.
    pub fn start_arrow(&mut self, state: StateId) -> String {
        let patch = self.boxes[state.index()];
        let left = patch.centre.x - patch.half_width;
        let tail = Point::new(left - 26.0, patch.centre.y - 22.0);
        let tip = patch.rim(tail);

        self.taken.push(Patch {
            centre: tail,
            half_width: 1.0,
            half_height: 1.0,
        });
        arrow(&format!("M{tail}L{tip}"), tip, tail)
    }

    /// An arrow from `state` to itself, above its box.
    pub fn self_loop(&mut self, state: StateId, label: &str) -> String {
        let centre = self.boxes[state.index()].centre;
        let x = centre.x;
        let y = centre.y - RADIUS + 1.0;

        let start = Point::new(x - 8.0, y);
        let tip = Point::new(x + 8.0, y);
        let approach = Point::new(x + 20.0, y - 30.0);
        let line = arrow(&format!("M{start}c-26,-46 42,-46 16,0"), tip, approach);
        line + &self.text("", Point::new(x, y - 45.0), label)
    }

    /// The same to the right of its box, for a picture whose other arrows come from above.
    pub fn side_loop(&mut self, state: StateId, label: &str) -> String {
        let patch = self.boxes[state.index()];
        let x = patch.centre.x + patch.half_width - 1.0;
        let y = patch.centre.y;

        let start = Point::new(x, y - 8.0);
        let tip = Point::new(x, y + 8.0);
        let approach = Point::new(x + 30.0, y + 20.0);
        let line = arrow(&format!("M{start}c46,-26 46,42 0,16"), tip, approach);
        let beside = Point::new(x + SIDE_LOOP + text_width(label) / 2.0, y);
        line + &self.text("", beside, label)
    }

    /// An arrow between two different states, with its label on it.
    pub fn edge(
        &mut self,
        source: StateId,
        target: StateId,
        traffic: Traffic,
        label: &str,
    ) -> String {
        let source = self.boxes[source.index()];
        let target = self.boxes[target.index()];
        let curve = self.clearest_curve(source, target, traffic);

        let line = arrow(&curve.to_string(), curve.end, curve.control);
        let place = self.label_place(&curve, label);
        line + &self.text("", place, label)
    }

    /// The straightest curve among those that pass through the fewest other states.
    fn clearest_curve(&self, source: Patch, target: Patch, traffic: Traffic) -> Curve {
        let bends: &[f64] = match traffic {
            Traffic::OneWay => &ONE_WAY_BENDS,
            Traffic::TwoWay => &TWO_WAY_BENDS,
        };
        let curves = bends.iter().map(|&bend| bent(source, target, bend));
        let clearest = curves.min_by_key(|curve| {
            let others = self
                .boxes
                .iter()
                .filter(|it| it.centre != source.centre && it.centre != target.centre);
            others.filter(|&&other| is_in_the_way(other, curve)).count()
        });
        clearest.unwrap_or_else(|| bent(source, target, 0.0))
    }

    /// The best place on `curve` that is free for `label`, or else the best of all.
    fn label_place(&self, curve: &Curve, label: &str) -> Point {
        let places = LABEL_PLACES.map(|t| curve.at(t));
        for place in places {
            let wanted = text_patch(place, label);
            if !self.taken.iter().any(|patch| patch.overlaps(wanted)) {
                return place;
            }
        }
        places[0]
    }

    /// `text` round `centre`. `attributes` is empty or starts with a blank.
    fn text(&mut self, attributes: &str, centre: Point, text: &str) -> String {
        self.taken.push(text_patch(centre, text));

        let x = centre.x;
        let baseline = centre.y + 4.0;
        let text = escape_xml(text);
        format!(r#"<text{attributes} x="{x:.0}" y="{baseline:.0}">{text}</text>"#)
    }

    /// What holds all that is drawn, with a margin.
    pub fn bounds(&self) -> Bounds {
        Bounds {
            left: -self.reach(|patch| patch.half_width - patch.centre.x),
            top: -self.reach(|patch| patch.half_height - patch.centre.y),
            right: self.reach(|patch| patch.half_width + patch.centre.x),
            bottom: self.reach(|patch| patch.half_height + patch.centre.y),
        }
    }

    /// How far the picture goes in the direction in which `extent` measures a patch.
    fn reach(&self, extent: impl Fn(&Patch) -> f64) -> f64 {
        self.taken.iter().map(extent).fold(f64::MIN, f64::max) + MARGIN
    }
}

fn text_patch(centre: Point, text: &str) -> Patch {
    Patch {
        centre,
        half_width: text_width(text) / 2.0 + 3.0,
        half_height: 8.0,
    }
}

/// A curve between two boxes that bends towards a point halfway along, and to its left.
fn bent(source: Patch, target: Patch, bend: f64) -> Curve {
    let (from, to) = (source.centre, target.centre);
    let control = Point {
        x: from.x.midpoint(to.x) + (to.y - from.y) * bend,
        y: from.y.midpoint(to.y) - (to.x - from.x) * bend,
    };
    Curve {
        start: source.rim(control),
        control,
        end: target.rim(control),
    }
}

/// Whether `curve` touches the box of a state.
fn is_in_the_way(state: Patch, curve: &Curve) -> bool {
    const SAMPLES: u32 = 24;
    const CLEARANCE: f64 = 4.0;
    (1..SAMPLES).any(|sample| {
        state.overlaps(Patch {
            centre: curve.at(f64::from(sample) / f64::from(SAMPLES)),
            half_width: CLEARANCE,
            half_height: CLEARANCE,
        })
    })
}

/// The line `path`, with a head at `tip` that points away from `approach`.
fn arrow(path: &str, tip: Point, approach: Point) -> String {
    const HEAD_LENGTH: f64 = 10.0;
    /// Half the width of the head, as a share of its length.
    const HEAD_SPREAD: f64 = 0.4;

    let base = tip.toward(approach, HEAD_LENGTH);
    let sideways = Point::new(tip.y - base.y, base.x - tip.x) * HEAD_SPREAD;
    let left = base + sideways;
    let right = base - sideways;
    format!(r#"<path d="{path}"/><polygon points="{tip} {left} {right}"/>"#)
}
