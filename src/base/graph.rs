//! Strongly connected components of any graph on numbered vertices.
//!
//! Tarjan (1972), with one number a vertex as in Pearce (2016) and an explicit stack. O(n + m).

const DONE: u32 = u32::MAX;

/// Components in an order where each comes after all that it reaches.
#[derive(Default)]
pub(crate) struct Components {
    members: Vec<u32>,
    ends: Vec<u32>,
}

impl Components {
    /// The components that `roots` reach in a graph of `size` vertices.
    pub fn of<I: Iterator<Item = u32>>(
        size: usize,
        roots: impl IntoIterator<Item = u32>,
        successors: impl Fn(u32) -> I,
    ) -> Self {
        Components::with_marks(&mut vec![0; size], roots, successors)
    }

    /// The same, in time for the part reached alone: `marks` is all zero, before and after.
    pub fn with_marks<I: Iterator<Item = u32>>(
        marks: &mut [u32],
        roots: impl IntoIterator<Item = u32>,
        successors: impl Fn(u32) -> I,
    ) -> Self {
        let mut found = Components::default();
        let mut waiting: Vec<u32> = Vec::new();
        let mut path: Vec<(u32, u32, I)> = Vec::new();
        let mut visits = 0;
        for root in roots {
            let mut entering = (marks[root as usize] == 0).then_some(root);
            // In a good order of the roots most need no search.
            if entering.is_some() && successors(root).all(|next| marks[next as usize] == DONE) {
                marks[root as usize] = DONE;
                found.members.push(root);
                found.ends.push(found.members.len() as u32);
                continue;
            }
            loop {
                if let Some(vertex) = entering.take() {
                    visits += 1;
                    marks[vertex as usize] = visits;
                    path.push((vertex, visits, successors(vertex)));
                }
                let Some((vertex, number, rest)) = path.last_mut() else {
                    break;
                };
                let (vertex, number) = (*vertex, *number);
                let mut low = marks[vertex as usize];
                entering = rest.find(|&next| {
                    let mark = marks[next as usize];
                    low = if mark == 0 { low } else { low.min(mark) };
                    mark == 0
                });
                marks[vertex as usize] = low;
                if entering.is_some() {
                    continue;
                }
                path.pop();
                waiting.push(vertex);
                if low == number {
                    while let Some(member) =
                        waiting.pop_if(|member| marks[*member as usize] >= number)
                    {
                        marks[member as usize] = DONE;
                        found.members.push(member);
                    }
                    found.ends.push(found.members.len() as u32);
                } else if let Some((parent, ..)) = path.last() {
                    marks[*parent as usize] = marks[*parent as usize].min(low);
                }
            }
        }
        found
            .members
            .iter()
            .for_each(|&vertex| marks[vertex as usize] = 0);
        found
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// The members of a component: the first visited, then the others, last finished first.
    pub fn get(&self, component: usize) -> &[u32] {
        let start = component
            .checked_sub(1)
            .map_or(0, |before| self.ends[before]);
        &self.members[start as usize..self.ends[component] as usize]
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        (0..self.len()).map(|component| self.get(component))
    }

    /// For each of `size` vertices the number of its component, or `u32::MAX` if it was not reached.
    pub fn numbering(&self, size: usize) -> Vec<u32> {
        let mut numbers = vec![u32::MAX; size];
        for (number, members) in self.iter().enumerate() {
            members
                .iter()
                .for_each(|&vertex| numbers[vertex as usize] = number as u32);
        }
        numbers
    }
}

#[cfg(test)]
mod tests {
    use super::Components;

    #[test]
    fn components_are_the_classes_of_mutual_reachability_bottom_first() {
        crate::testing::for_seeds(300, |rng| {
            let size = rng.usize(1..12);
            let edges: Vec<Vec<u32>> = (0..size)
                .map(|_| {
                    (0..rng.usize(0..3))
                        .map(|_| rng.u32(0..size as u32))
                        .collect()
                })
                .collect();
            let mut reaches: Vec<u32> = (0..size).map(|vertex| 1 << vertex).collect();
            for vertex in (0..size * size).map(|turn| turn % size) {
                edges[vertex]
                    .iter()
                    .for_each(|&next| reaches[vertex] |= reaches[next as usize]);
            }
            let number =
                Components::of(size, 0..size as u32, |v| edges[v as usize].iter().copied())
                    .numbering(size);
            for (v, w) in (0..size * size).map(|pair| (pair / size, pair % size)) {
                assert_eq!(number[v] == number[w], reaches[v] == reaches[w]);
                assert!(reaches[v] >> w & 1 == 0 || number[v] >= number[w]);
            }
        });
    }
}
