//! Strongly connected components of any graph on numbered vertices.
//!
//! A component is a largest set of vertices that all reach each other. This is Tarjan's search
//! (1972), with one number a vertex as in Pearce (2016) and an explicit stack. O(n + m).
//!
//! That number is the vertex's *mark*. It is [`UNSEEN`] before the search enters the vertex, and
//! [`DONE`] once its component is known. In between it is its low link: the earliest visit of an
//! unfinished vertex that it is known to reach. A vertex whose low link is still its own visit when
//! the search leaves it is the first of a component.

const UNSEEN: u32 = 0;
/// Above every visit, so an edge into a finished component lowers no low link.
const DONE: u32 = u32::MAX;

/// Components in an order where each comes after all that it reaches.
#[derive(Default)]
pub(crate) struct Components {
    /// The vertices, component by component.
    members: Vec<u32>,
    /// For each component, where it ends in `members`.
    ends: Vec<u32>,
}

impl Components {
    /// The components that `roots` reach in a graph of `size` vertices.
    pub fn of<I: Iterator<Item = u32>>(
        size: usize,
        roots: impl IntoIterator<Item = u32>,
        successors: impl Fn(u32) -> I,
    ) -> Self {
        Components::with_marks(&mut vec![UNSEEN; size], roots, successors)
    }

    /// The same, in time for the part reached alone: `marks` is all zero, before and after.
    pub fn with_marks<I: Iterator<Item = u32>>(
        marks: &mut [u32],
        roots: impl IntoIterator<Item = u32>,
        successors: impl Fn(u32) -> I,
    ) -> Self {
        let mut search = Search {
            marks,
            visits: 0,
            path: Vec::new(),
            waiting: Vec::new(),
            found: Components::default(),
        };
        for root in roots {
            search.start_at(root, &successors);
        }

        let found = search.found;
        for &vertex in &found.members {
            marks[vertex as usize] = UNSEEN;
        }
        found
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The members of a component: the first visited, then the others, last finished first.
    pub fn get(&self, component: usize) -> &[u32] {
        let start = match component {
            0 => 0,
            _ => self.ends[component - 1],
        };
        let end = self.ends[component];
        &self.members[start as usize..end as usize]
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        (0..self.len()).map(|component| self.get(component))
    }

    /// The component of each of `size` vertices, or `u32::MAX` for one that was not reached.
    pub fn numbering(&self, size: usize) -> Vec<u32> {
        let mut numbers = vec![u32::MAX; size];
        for (number, members) in self.iter().enumerate() {
            for &vertex in members {
                numbers[vertex as usize] = number as u32;
            }
        }
        numbers
    }

    /// Makes a component of the members that are in none yet.
    #[inline]
    fn close(&mut self) {
        self.ends.push(self.members.len() as u32);
    }
}

/// A vertex that the search has entered and not yet left.
struct Frame<I> {
    vertex: u32,
    /// When it was entered, counted from 1.
    visit: u32,
    /// Its successors that are still to be tried.
    untried: I,
}

/// A depth-first search.
struct Search<'m, I> {
    marks: &'m mut [u32],
    visits: u32,
    /// From the root to the current vertex.
    path: Vec<Frame<I>>,
    /// Vertices that were left before the first vertex of their component.
    waiting: Vec<u32>,
    found: Components,
}

impl<I: Iterator<Item = u32>> Search<'_, I> {
    /// Finds the components that `root` reaches and that are not yet found.
    #[inline(always)]
    fn start_at(&mut self, root: u32, successors: &impl Fn(u32) -> I) {
        if self.marks[root as usize] != UNSEEN {
            return;
        }

        // In a good order of the roots most need no search.
        if successors(root).all(|next| self.marks[next as usize] == DONE) {
            self.finish(root);
            self.found.close();
            return;
        }

        self.enter(root, successors(root));
        while let Some(frame) = self.path.last_mut() {
            if let Some(next) = frame.next_unseen(self.marks) {
                self.enter(next, successors(next));
            } else {
                let Frame { vertex, visit, .. } = *frame;
                self.leave(vertex, visit);
            }
        }
        debug_assert!(self.waiting.is_empty());
    }

    #[inline(always)]
    fn enter(&mut self, vertex: u32, untried: I) {
        self.visits += 1;
        self.marks[vertex as usize] = self.visits;
        self.path.push(Frame {
            vertex,
            visit: self.visits,
            untried,
        });
    }

    /// Steps back from `vertex`, the end of the path, once all its successors are tried.
    #[inline(always)]
    fn leave(&mut self, vertex: u32, visit: u32) {
        self.path.pop();
        self.waiting.push(vertex);

        let low_link = self.marks[vertex as usize];
        if low_link == visit {
            self.collect_component(visit);
        } else if let Some(parent) = self.path.last() {
            let mark = &mut self.marks[parent.vertex as usize];
            *mark = low_link.min(*mark);
        }
    }

    /// Makes a component of the waiting vertices that reach nothing earlier than `first_visit`.
    #[inline(always)]
    fn collect_component(&mut self, first_visit: u32) {
        while let Some(&member) = self.waiting.last()
            && self.marks[member as usize] >= first_visit
        {
            self.waiting.pop();
            self.finish(member);
        }
        self.found.close();
    }

    #[inline(always)]
    fn finish(&mut self, vertex: u32) {
        self.marks[vertex as usize] = DONE;
        self.found.members.push(vertex);
    }
}

impl<I: Iterator<Item = u32>> Frame<I> {
    /// The next successor to enter. Those that are passed over lower this vertex's low link.
    #[inline(always)]
    fn next_unseen(&mut self, marks: &mut [u32]) -> Option<u32> {
        let mut low_link = marks[self.vertex as usize];
        // `find` runs through chained iterators faster than `for` does.
        let unseen = self.untried.find(|&next| {
            let mark = marks[next as usize];
            if mark != UNSEEN {
                low_link = low_link.min(mark);
            }
            mark == UNSEEN
        });
        marks[self.vertex as usize] = low_link;
        unseen
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::Components;

    /// The successors of each of fewer than twelve vertices.
    fn random_graph(rng: &mut Rng) -> Vec<Vec<u32>> {
        let size = rng.usize(1..12);
        let mut edges = vec![Vec::new(); size];
        for successors in &mut edges {
            for _ in 0..rng.usize(0..3) {
                successors.push(rng.u32(0..size as u32));
            }
        }
        edges
    }

    /// For each vertex, a bit for each vertex that it reaches in zero or more steps.
    fn reachable(edges: &[Vec<u32>]) -> Vec<u32> {
        let mut reaches: Vec<u32> = (0..edges.len()).map(|vertex| 1 << vertex).collect();
        for _ in 0..edges.len() {
            for (vertex, successors) in edges.iter().enumerate() {
                for &next in successors {
                    reaches[vertex] |= reaches[next as usize];
                }
            }
        }
        reaches
    }

    #[test]
    fn components_are_the_classes_of_mutual_reachability_bottom_first() {
        crate::testing::for_seeds(300, |rng| {
            let edges = random_graph(rng);
            let size = edges.len();
            let reaches = reachable(&edges);

            let components = Components::of(size, 0..size as u32, |vertex| {
                edges[vertex as usize].iter().copied()
            });
            let number = components.numbering(size);

            for from in 0..size {
                for to in 0..size {
                    assert_eq!(number[from] == number[to], reaches[from] == reaches[to]);
                    if reaches[from] & (1 << to) != 0 {
                        assert!(number[from] >= number[to]);
                    }
                }
            }
        });
    }
}
