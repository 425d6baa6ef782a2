//! Where to draw each state of a system without cycles: in layers from its root, as a textbook does.
//!
//! A state lies one layer below the lowest of its predecessors, so every arrow points down. In a
//! tree each leaf has a column, and a parent stands above the middle of its children. Where paths
//! join, states then move towards the mean of their neighbours, which undoes most crossings
//! (the barycentre method of Sugiyama, Tagawa and Toda, 1981). Each sweep is O(m + n log n).

use super::geometry::Point;
use crate::lts::{Lts, StateId};

const SWEEPS: usize = 8;

/// A point for each state: `y` counts layers, and the states of one layer are at least 1 apart.
/// `None` if there is a cycle through more than one state.
pub(super) fn place_in_layers(lts: &Lts) -> Option<Vec<Point>> {
    let layers = layers(lts)?;
    let mut points = vec![Point::default(); lts.state_count()];
    for (depth, layer) in layers.iter().enumerate() {
        for state in layer {
            points[state.index()].y = depth as f64;
        }
    }

    let mut tree = Tree {
        lts,
        is_placed: vec![false; points.len()],
        points,
        columns: 0.0,
    };
    for &root in layers.first()? {
        tree.place(root);
    }

    let mut points = tree.points;
    if lts.states().any(|state| predecessors(lts, state).len() > 1) {
        for _ in 0..SWEEPS {
            for layer in &layers[1..] {
                draw_towards(layer, |state| predecessors(lts, state), &mut points);
            }
            for layer in layers.iter().rev().skip(1) {
                draw_towards(layer, |state| successors(lts, state), &mut points);
            }
        }
    }
    Some(points)
}

/// In the order of their steps, each once, and without the state itself.
fn successors(lts: &Lts, state: StateId) -> Vec<StateId> {
    others(lts.steps(state).map(|step| step.state()), state)
}

fn predecessors(lts: &Lts, state: StateId) -> Vec<StateId> {
    others(lts.incoming().row(state).map(|step| step.state()), state)
}

fn others(states: impl Iterator<Item = StateId>, own: StateId) -> Vec<StateId> {
    let mut others = Vec::new();
    for state in states {
        if state != own && !others.contains(&state) {
            others.push(state);
        }
    }
    others
}

/// Each layer has the states whose predecessors are all above it. A cycle leaves some without one.
fn layers(lts: &Lts) -> Option<Vec<Vec<StateId>>> {
    let mut awaited: Vec<usize> = lts.states().map(|it| predecessors(lts, it).len()).collect();
    let mut layer: Vec<StateId> = lts.states().filter(|it| awaited[it.index()] == 0).collect();

    let mut layers = Vec::new();
    while !layer.is_empty() {
        let mut below = Vec::new();
        for next in layer.iter().flat_map(|&state| successors(lts, state)) {
            awaited[next.index()] -= 1;
            if awaited[next.index()] == 0 {
                below.push(next);
            }
        }
        layers.push(std::mem::replace(&mut layer, below));
    }
    awaited.iter().all(|&left| left == 0).then_some(layers)
}

/// The placing of a spanning tree, whose edges each go down one layer.
struct Tree<'a> {
    lts: &'a Lts,
    points: Vec<Point>,
    is_placed: Vec<bool>,
    /// How many leaves have a column.
    columns: f64,
}

impl Tree<'_> {
    /// Places `state` and all below it, and returns its column.
    fn place(&mut self, state: StateId) -> f64 {
        self.is_placed[state.index()] = true;
        let below = self.points[state.index()].y + 1.0;

        let mut children = Vec::new();
        for next in successors(self.lts, state) {
            if !self.is_placed[next.index()] && self.points[next.index()].y == below {
                children.push(self.place(next));
            }
        }

        let column = match children[..] {
            [] => {
                self.columns += 1.0;
                self.columns
            }
            [only] => only,
            [first, .., last] => first.midpoint(last),
        };
        self.points[state.index()].x = column;
        column
    }
}

/// Moves each state of `layer` as near to the mean of its `neighbours` as the others let it.
fn draw_towards(
    layer: &[StateId],
    neighbours: impl Fn(StateId) -> Vec<StateId>,
    points: &mut [Point],
) {
    let mut wishes = Vec::new();
    for &state in layer {
        let mut others = neighbours(state);
        if others.is_empty() {
            others.push(state);
        }
        let sum: f64 = others.iter().map(|other| points[other.index()].x).sum();
        wishes.push((sum / others.len() as f64, points[state.index()].x, state));
    }
    wishes.sort_by(|one, other| one.0.total_cmp(&other.0).then(one.1.total_cmp(&other.1)));

    let wanted: Vec<f64> = wishes.iter().map(|&(wish, ..)| wish).collect();
    for (&(.., state), column) in wishes.iter().zip(spread(&wanted)) {
        points[state.index()].x = column;
    }
}

/// Columns near the ascending `wanted` ones, and at least 1 apart: halfway between pushing the
/// crowded ones to the right and pushing them to the left.
fn spread(wanted: &[f64]) -> Vec<f64> {
    let mut rightwards = wanted.to_vec();
    let mut leftwards = wanted.to_vec();
    for index in 1..wanted.len() {
        rightwards[index] = rightwards[index].max(rightwards[index - 1] + 1.0);
    }
    for index in (1..wanted.len()).rev() {
        leftwards[index - 1] = leftwards[index - 1].min(leftwards[index] - 1.0);
    }
    let both = rightwards.iter().zip(&leftwards);
    both.map(|(right, left)| right.midpoint(*left)).collect()
}

#[cfg(test)]
mod tests {
    use super::place_in_layers;
    use crate::lts::LtsBuilder;
    use crate::testing;

    #[test]
    fn arrows_point_down_and_no_two_states_touch() {
        testing::for_seeds(200, |rng| {
            let mut builder = LtsBuilder::new();
            let states: Vec<_> = (0..12).map(|it| builder.state(&it.to_string())).collect();
            for _ in 0..rng.usize(..25) {
                let source = rng.usize(..12);
                builder.transition(states[source], "a", states[rng.usize(source..12)]);
            }
            let lts = builder.build().unwrap();

            let points = place_in_layers(&lts).unwrap();
            for (index, point) in points.iter().enumerate() {
                for (_, target) in lts.transitions(states[index]) {
                    assert!(target.index() == index || points[target.index()].y > point.y);
                }
                assert!(
                    points[..index]
                        .iter()
                        .all(|other| other.distance(*point) > 0.99)
                );
            }
        });
    }

    #[test]
    fn a_cycle_has_no_layers() {
        let mut builder = LtsBuilder::new();
        let [root, one, other] = ["r", "s", "t"].map(|name| builder.state(name));
        builder
            .transition(root, "a", one)
            .transition(one, "a", other)
            .transition(other, "a", one);
        assert!(place_in_layers(&builder.build().unwrap()).is_none());
    }
}
