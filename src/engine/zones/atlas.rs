//! Which of many zones may meet another, without a look at each.
//!
//! The zones are the leaves of a balanced tree, and each inner node has their hull. A search does
//! not enter a hull that it misses. Each node parts its zones by the bound in which they differ most.

use std::ops::Range;

use super::zone::Zone;

/// So many zones share a leaf.
const LEAF: usize = 4;

pub(super) struct Atlas {
    /// Each zone with its place in the list that it came from, in the order of the leaves.
    zones: Vec<(Zone, usize)>,
    root: Option<Node>,
}

struct Node {
    hull: Zone,
    zones: Range<usize>,
    halves: Option<Box<[Node; 2]>>,
}

impl Atlas {
    /// O(n log n) for n zones.
    pub fn of(zones: impl Iterator<Item = Zone>) -> Atlas {
        let mut zones: Vec<(Zone, usize)> = zones.zip(0..).collect();
        let root = (!zones.is_empty()).then(|| Node::of(&mut zones, 0));
        Atlas { zones, root }
    }

    /// The places of the zones that meet `zone`, and perhaps of a few more, in order.
    pub fn near(&self, zone: &Zone) -> Vec<usize> {
        let mut found = Vec::new();
        let mut pending: Vec<&Node> = self.root.iter().collect();
        while let Some(node) = pending.pop() {
            if !node.hull.may_meet(zone) {
                continue;
            }
            match &node.halves {
                Some(halves) => pending.extend(halves.iter()),
                None => {
                    let leaf = self.zones[node.zones.clone()].iter();
                    found.extend(
                        leaf.filter(|(own, _)| own.may_meet(zone))
                            .map(|(_, place)| place),
                    );
                }
            }
        }
        found.sort_unstable();
        found
    }
}

impl Node {
    /// The `zones` begin at `start` among all.
    fn of(zones: &mut [(Zone, usize)], start: usize) -> Node {
        let range = start..start + zones.len();
        if zones.len() <= LEAF {
            let others = zones[1..].iter().map(|(zone, _)| zone);
            return Node {
                hull: others.fold(zones[0].0.clone(), Zone::hull),
                zones: range,
                halves: None,
            };
        }

        let entry = widest_entry(zones);
        let middle = zones.len() / 2;
        zones.select_nth_unstable_by_key(middle, |(zone, _)| zone.entries()[entry]);
        let (lower, upper) = zones.split_at_mut(middle);
        let halves = [Node::of(lower, start), Node::of(upper, start + middle)];
        Node {
            hull: halves[0].hull.clone().hull(&halves[1].hull),
            zones: range,
            halves: Some(Box::new(halves)),
        }
    }
}

/// The entry of the matrix whose bounds lie furthest apart in the middle half of a sample.
fn widest_entry(zones: &[(Zone, usize)]) -> usize {
    const SAMPLE: usize = 8;
    let sample = zones.iter().step_by(zones.len().div_ceil(SAMPLE));

    let mut widest = (0, 0);
    let mut constants = Vec::new();
    for entry in 0..zones[0].0.entries().len() {
        let bounds = sample.clone().map(|(zone, _)| zone.entries()[entry]);
        constants.clear();
        constants.extend(bounds.map(|bound| bound.constant()));
        constants.sort_unstable();

        let quarter = constants.len() / 4;
        let spread = constants[constants.len() - 1 - quarter] - constants[quarter];
        widest = widest.max((spread, entry));
    }
    widest.1
}
