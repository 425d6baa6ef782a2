//! Where to draw each state: stress majorization, which makes distances on the page follow those in the graph.
//!
//! O(n²) a round. It suits state spaces better than layers do, since they are made of cycles and products.

use crate::lts::Lts;

pub(super) type Point = [f64; 2];

const ROUNDS: usize = 200;
const ATTEMPTS: usize = 4;

/// Neighbours end up about one unit apart, with the widest extent across and the initial state to the left.
pub(super) fn place(lts: &Lts) -> Vec<Point> {
    let (distances, first) = (
        distances(lts),
        lts.initial.first().map_or(0, |state| state.index()),
    );
    let layouts = (0..ATTEMPTS).map(|attempt| relax(&distances, first, attempt));
    let (_, mut points) = layouts
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or_default();
    let count = points.len() as f64;
    let centre = [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / count);
    let moment = |a: usize, b: usize| {
        points
            .iter()
            .map(|p| (p[a] - centre[a]) * (p[b] - centre[b]))
            .sum::<f64>()
    };
    let (sin, cos) = (0.5 * f64::atan2(2.0 * moment(0, 1), moment(0, 0) - moment(1, 1))).sin_cos();
    for point in &mut points {
        let [x, y] = [point[0] - centre[0], point[1] - centre[1]];
        *point = [x * cos + y * sin, y * cos - x * sin];
    }
    let flip = points[first].map(|coordinate| if coordinate > 0.0 { -1.0 } else { 1.0 });
    points
        .iter_mut()
        .for_each(|point| *point = [point[0] * flip[0], point[1] * flip[1]]);
    separate(&mut points);
    points
}

/// Along transitions in either direction. Unconnected states are a little further apart than any others.
fn distances(lts: &Lts) -> Vec<Vec<f64>> {
    let from = |start: crate::StateId| {
        let mut row = vec![f64::INFINITY; lts.state_count()];
        row[start.index()] = 0.0;
        let mut queue = std::collections::VecDeque::from([start]);
        while let Some(state) = queue.pop_front() {
            for next in lts
                .steps(state)
                .chain(lts.incoming().row(state))
                .map(|step| step.state())
            {
                if row[next.index()].is_infinite() {
                    row[next.index()] = row[state.index()] + 1.0;
                    queue.push_back(next);
                }
            }
        }
        row
    };
    let mut rows: Vec<Vec<f64>> = lts.states().map(from).collect();
    let widest = rows
        .iter()
        .flatten()
        .filter(|d| d.is_finite())
        .fold(1.0, |a: f64, &b| a.max(b));
    rows.iter_mut()
        .flatten()
        .filter(|d| d.is_infinite())
        .for_each(|d| *d = widest * 0.6 + 1.0);
    rows
}

pub(super) fn length(from: Point, to: Point) -> f64 {
    f64::hypot(to[0] - from[0], to[1] - from[1]).max(1e-9)
}

/// The stress, and the points.
fn relax(distances: &[Vec<f64>], initial: usize, attempt: usize) -> (f64, Vec<Point>) {
    let scattered = |state: usize| {
        [
            distances[initial][state],
            ((state * (2 * attempt + 1) + attempt) as f64 * 2.399_963).sin(),
        ]
    };
    let mut points: Vec<Point> = (0..distances.len()).map(scattered).collect();
    let mut stress = 0.0;
    for _ in 0..ROUNDS {
        stress = 0.0;
        for (state, row) in distances.iter().enumerate().filter(|_| distances.len() > 1) {
            let (mut pull, mut weights, here) = ([0.0; 2], 0.0, points[state]);
            for (&there, &wanted) in points.iter().zip(row).filter(|(_, wanted)| **wanted > 0.0) {
                let (weight, actual) = (1.0 / (wanted * wanted), length(here, there));
                pull = [0, 1].map(|axis| {
                    pull[axis]
                        + weight * (there[axis] + wanted * (here[axis] - there[axis]) / actual)
                });
                weights += weight;
                stress += weight * (actual - wanted).powi(2);
            }
            points[state] = pull.map(|sum| sum / weights);
        }
    }
    (stress, points)
}

/// Pushes apart states that would touch.
fn separate(points: &mut [Point]) {
    const LEAST: f64 = 0.6;
    for _ in 0..30 {
        for (a, b) in (0..points.len())
            .flat_map(|a| (0..a).map(move |b| (a, b)))
            .collect::<Vec<_>>()
        {
            let actual = length(points[a], points[b]);
            for axis in (0..2).filter(|_| actual < LEAST) {
                let push =
                    (points[a][axis] - points[b][axis] + 1e-9) / actual * (LEAST - actual) / 2.0;
                (points[a][axis], points[b][axis]) =
                    (points[a][axis] + push, points[b][axis] - push);
            }
        }
    }
}
