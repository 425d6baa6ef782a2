//! Which component stands at which level.
//!
//! A diagram must remember, across each level, all that the components above it have agreed with
//! those below. So components that meet should stand close: the order sought has the least *span*,
//! the sum over all meetings of the levels that they cover.
//!
//! The candidates are the written order, and a depth-first and a breadth-first walk from a far end
//! (Cuthill and McKee, 1969). Each is improved by FORCE (Aloul, Markov and Sakallah, 2003). A *hub*
//! meets so many that it cannot be near them all, and stands on top. The cost is that of sorting
//! the components and reading the meetings some dozen times.

use std::collections::VecDeque;

use super::nodes::Level;
use crate::network::{ComponentId, Factors};

/// The most rounds of FORCE for one candidate.
const FORCE_ROUNDS: usize = 30;
/// A component that meets no more others than this is no hub, however small the network.
const FEW_PARTNERS: usize = 4;

/// A level for each component.
pub(super) struct Order {
    /// From the top.
    pub components: Vec<ComponentId>,
    levels: Vec<Level>,
}

impl Order {
    pub fn of(factors: &Factors) -> Order {
        let count = factors.locals.len();
        let all = Meetings::new(count, distinct_meetings(factors));
        let is_hub = all.hubs();

        let rest = all.without(&is_hub);
        let mut sequence = rest.best_sequence();
        sequence.sort_by_key(|&component| !is_hub[component]);

        Order {
            levels: places(&sequence),
            components: sequence.iter().map(|&at| ComponentId(at as u32)).collect(),
        }
    }

    pub fn level(&self, component: ComponentId) -> Level {
        self.levels[component.index()]
    }

    pub fn height(&self) -> usize {
        self.components.len()
    }
}

/// The sets of components that take part in some event together. One with most of the network
/// spans it under any order, and is left out.
fn distinct_meetings(factors: &Factors) -> Vec<Vec<usize>> {
    let widest = (factors.locals.len() / 2).max(FEW_PARTNERS);
    let mut meetings = Vec::new();
    for event in &factors.events {
        if (2..=widest).contains(&event.roles.len()) {
            let roles = event.roles.iter().map(|&role| factors.role(role));
            let mut members: Vec<usize> = roles.map(|role| role.component.index()).collect();
            members.sort_unstable();
            meetings.push(members);
        }
    }
    meetings.sort_unstable();
    meetings.dedup();
    meetings
}

/// For each component, its place in `sequence`.
fn places(sequence: &[usize]) -> Vec<usize> {
    let mut places = vec![0; sequence.len()];
    for (place, &component) in sequence.iter().enumerate() {
        places[component] = place;
    }
    places
}

#[derive(Clone, Copy)]
enum Walk {
    DepthFirst,
    BreadthFirst,
}

/// Who meets whom, as a hypergraph.
struct Meetings {
    members: Vec<Vec<usize>>,
    /// For each component, the others that it meets: those with the fewest partners first.
    partners: Vec<Vec<usize>>,
}

impl Meetings {
    fn new(count: usize, members: Vec<Vec<usize>>) -> Meetings {
        let mut partners = vec![Vec::new(); count];
        for meeting in &members {
            for &member in meeting {
                partners[member].extend(meeting.iter().filter(|&&other| other != member));
            }
        }
        for others in &mut partners {
            others.sort_unstable();
            others.dedup();
        }

        let degrees: Vec<usize> = partners.iter().map(Vec::len).collect();
        for others in &mut partners {
            others.sort_by_key(|&other| degrees[other]);
        }
        Meetings { members, partners }
    }

    /// For each component, whether it meets over a third of all. If most do, none stands out.
    fn hubs(&self) -> Vec<bool> {
        let count = self.partners.len();
        let many = (count / 3).max(FEW_PARTNERS);
        let is_hub: Vec<bool> = self.partners.iter().map(|all| all.len() > many).collect();
        if is_hub.iter().filter(|&&is_hub| is_hub).count() > count / 3 {
            return vec![false; count];
        }
        is_hub
    }

    fn without(mut self, is_left_out: &[bool]) -> Meetings {
        for meeting in &mut self.members {
            meeting.retain(|&member| !is_left_out[member]);
        }
        self.members.retain(|meeting| meeting.len() > 1);
        self.members.sort_unstable();
        self.members.dedup();
        Meetings::new(is_left_out.len(), self.members)
    }

    /// An earlier candidate is kept unless a later one is better by a tenth: a ring that is merely
    /// cut open makes smaller diagrams than one that is folded, at the same span.
    fn best_sequence(&self) -> Vec<usize> {
        let mut best: Vec<usize> = (0..self.partners.len()).collect();
        let starts = [
            best.clone(),
            self.walked(Walk::DepthFirst),
            self.walked(Walk::BreadthFirst),
        ];
        let improved = starts.clone().map(|start| self.forced(start));
        for candidate in starts.into_iter().chain(improved) {
            if self.span(&candidate) * 10 < self.span(&best) * 9 {
                best = candidate;
            }
        }
        best
    }

    fn span(&self, sequence: &[usize]) -> usize {
        let places = places(sequence);
        let mut span = 0;
        for meeting in &self.members {
            let covered = meeting.iter().map(|&member| places[member]);
            span += covered.clone().max().unwrap_or(0) - covered.min().unwrap_or(0);
        }
        span
    }

    /// All components, each connected part walked from one of its far ends.
    fn walked(&self, walk: Walk) -> Vec<usize> {
        let count = self.partners.len();
        let mut is_scouted = vec![false; count];
        let mut is_placed = vec![false; count];
        let mut sequence = Vec::new();
        for first in 0..count {
            let part = self.walk_from(first, Walk::BreadthFirst, &mut is_scouted);
            if let Some(&far_end) = part.last() {
                // Walked back to front, the part begins near the component that was written first.
                sequence.extend(self.walk_from(far_end, walk, &mut is_placed).iter().rev());
            }
        }
        sequence
    }

    fn walk_from(&self, start: usize, walk: Walk, is_seen: &mut [bool]) -> Vec<usize> {
        let mut visited = Vec::new();
        let mut waiting = VecDeque::from([start]);
        while let Some(component) = waiting.pop_front() {
            if std::mem::replace(&mut is_seen[component], true) {
                continue;
            }
            visited.push(component);

            let unseen = self.partners[component].iter().filter(|&&at| !is_seen[at]);
            match walk {
                Walk::BreadthFirst => waiting.extend(unseen),
                Walk::DepthFirst => {
                    for &partner in unseen.rev() {
                        waiting.push_front(partner);
                    }
                }
            }
        }
        visited
    }

    /// FORCE: each component moves to the mean of the centres of its meetings, while that helps.
    fn forced(&self, mut sequence: Vec<usize>) -> Vec<usize> {
        for _ in 0..FORCE_ROUNDS {
            let pulls = self.pulls(&places(&sequence));
            let mut next = sequence.clone();
            next.sort_by(|&left, &right| pulls[left].total_cmp(&pulls[right]));
            if self.span(&next) >= self.span(&sequence) {
                break;
            }
            sequence = next;
        }
        sequence
    }

    /// For each component, where its meetings pull it.
    fn pulls(&self, places: &[usize]) -> Vec<f64> {
        let mut sums = vec![0.0; places.len()];
        let mut counts = vec![0.0; places.len()];
        for meeting in &self.members {
            let total: usize = meeting.iter().map(|&member| places[member]).sum();
            for &member in meeting {
                sums[member] += total as f64 / meeting.len() as f64;
                counts[member] += 1.0;
            }
        }

        let mut pulls = Vec::new();
        for (component, &place) in places.iter().enumerate() {
            if self.partners[component].is_empty() {
                pulls.push(place as f64);
            } else {
                pulls.push(sums[component] / counts[component]);
            }
        }
        pulls
    }
}
