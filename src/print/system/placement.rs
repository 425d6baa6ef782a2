//! Where to draw each state: stress majorization, which makes distances on the page follow those
//! in the graph.
//!
//! With d(s, t) the number of transitions between two states, the *stress* of a layout p is
//!
//! ```text
//! Σ (‖p(s) − p(t)‖ − d(s, t))² / d(s, t)²
//! ```
//!
//! A round moves each state in turn to the weighted mean of the places where the others want it, in
//! O(n²). That finds a local minimum, so the best of a few starts is kept. Nothing is random: a
//! system always gets the same picture. The method suits systems with cycles, which layers do not.

use std::collections::VecDeque;

use super::geometry::Point;
use crate::lts::{Lts, StateId};

const ROUNDS: usize = 200;
const ATTEMPTS: usize = 4;
/// In radians. The sines of its multiples are spread out and do not repeat.
const GOLDEN_ANGLE: f64 = 2.399_963;

/// States that are nearer than this would touch.
const LEAST_DISTANCE: f64 = 0.6;
const SEPARATING_ROUNDS: usize = 30;

/// A point for each state. Neighbours end up about one unit apart, with the widest extent across
/// and the initial state to the left.
pub(super) fn place(lts: &Lts) -> Vec<Point> {
    let distances = distances(lts);
    let initial = lts.initial.first().map_or(0, |state| state.index());

    let layouts = (0..ATTEMPTS).map(|attempt| {
        let start = scatter(&distances[initial], attempt);
        relax(start, &distances)
    });
    let best = layouts.min_by(|one, other| one.stress.total_cmp(&other.stress));
    let mut points = best.unwrap_or_default().points;

    centre(&mut points);
    turn_widest_across(&mut points);
    mirror_to_top_left(&mut points, initial);
    separate(&mut points);
    points
}

/// The distance between each two states, along transitions in either direction. Unconnected states
/// get a finite one, which grows with the widest of the others.
fn distances(lts: &Lts) -> Vec<Vec<f64>> {
    let rows = lts.states().map(|state| distances_from(lts, state));
    let mut rows: Vec<Vec<f64>> = rows.collect();

    let mut widest: f64 = 1.0;
    for &distance in rows.iter().flatten() {
        if distance.is_finite() {
            widest = widest.max(distance);
        }
    }

    for distance in rows.iter_mut().flatten() {
        if distance.is_infinite() {
            *distance = widest * 0.6 + 1.0;
        }
    }
    rows
}

/// A breadth-first search. States that it does not reach are infinitely far.
fn distances_from(lts: &Lts, start: StateId) -> Vec<f64> {
    let mut row = vec![f64::INFINITY; lts.state_count()];
    row[start.index()] = 0.0;

    let mut queue = VecDeque::from([start]);
    while let Some(state) = queue.pop_front() {
        for step in lts.steps(state).chain(lts.incoming().row(state)) {
            let neighbour = step.state();
            if row[neighbour.index()].is_infinite() {
                row[neighbour.index()] = row[state.index()] + 1.0;
                queue.push_back(neighbour);
            }
        }
    }
    row
}

/// A layout to start from: across by the distance from the initial state, and up or down in a
/// pattern that differs for each attempt.
fn scatter(from_initial: &[f64], attempt: usize) -> Vec<Point> {
    let mut points = Vec::with_capacity(from_initial.len());
    for (state, &distance) in from_initial.iter().enumerate() {
        let turns = state * (2 * attempt + 1) + attempt;
        points.push(Point::new(distance, (turns as f64 * GOLDEN_ANGLE).sin()));
    }
    points
}

#[derive(Default)]
struct Layout {
    points: Vec<Point>,
    /// As it was measured during the last round.
    stress: f64,
}

/// Lowers the stress of `points`, round by round.
fn relax(points: Vec<Point>, distances: &[Vec<f64>]) -> Layout {
    let mut layout = Layout {
        points,
        stress: 0.0,
    };
    if distances.len() <= 1 {
        return layout;
    }

    for _ in 0..ROUNDS {
        layout.stress = 0.0;
        for (state, row) in distances.iter().enumerate() {
            layout.settle(state, row);
        }
    }
    layout
}

impl Layout {
    /// Moves `state` to where its `distances` to the others are best kept, and adds its share to
    /// the stress.
    fn settle(&mut self, state: usize, distances: &[f64]) {
        let here = self.points[state];
        let mut weighted_sum = Point::default();
        let mut total_weight = 0.0;

        for (&there, &wanted) in self.points.iter().zip(distances) {
            let is_itself = wanted == 0.0;
            if is_itself {
                continue;
            }
            let weight = 1.0 / (wanted * wanted);
            let actual = here.distance(there);
            let ideal = there + (here - there) * wanted / actual;

            weighted_sum = weighted_sum + ideal * weight;
            total_weight += weight;
            self.stress += weight * (actual - wanted).powi(2);
        }

        self.points[state] = weighted_sum / total_weight;
    }
}

/// Moves the mean of `points` to the origin.
fn centre(points: &mut [Point]) {
    let sum_x = points.iter().map(|point| point.x).sum();
    let sum_y = points.iter().map(|point| point.y).sum();
    let mean = Point::new(sum_x, sum_y) / points.len() as f64;
    for point in points {
        *point = *point - mean;
    }
}

/// Turns centred `points` until their principal axis is level.
fn turn_widest_across(points: &mut [Point]) {
    let xx: f64 = points.iter().map(|point| point.x * point.x).sum();
    let xy: f64 = points.iter().map(|point| point.x * point.y).sum();
    let yy: f64 = points.iter().map(|point| point.y * point.y).sum();
    let angle = 0.5 * f64::atan2(2.0 * xy, xx - yy);

    let (sin, cos) = angle.sin_cos();
    for point in points {
        let Point { x, y } = *point;
        *point = Point::new(x * cos + y * sin, y * cos - x * sin);
    }
}

/// Mirrors centred `points` so that the state `initial` lies in the top left quarter.
fn mirror_to_top_left(points: &mut [Point], initial: usize) {
    let before = points[initial];
    for point in points {
        if before.x > 0.0 {
            point.x = -point.x;
        }
        if before.y > 0.0 {
            point.y = -point.y;
        }
    }
}

/// Pushes apart states that would touch.
fn separate(points: &mut [Point]) {
    // It gives a direction to two states on one spot.
    const NUDGE: Point = Point { x: 1e-9, y: 1e-9 };

    for _ in 0..SEPARATING_ROUNDS {
        for one in 0..points.len() {
            for other in 0..one {
                let actual = points[one].distance(points[other]);
                if actual < LEAST_DISTANCE {
                    let direction = (points[one] - points[other] + NUDGE) / actual;
                    let push = direction * (LEAST_DISTANCE - actual) / 2.0;
                    points[one] = points[one] + push;
                    points[other] = points[other] - push;
                }
            }
        }
    }
}
