//! Sorting a row of steps. Rows are short and in no order, so a branch costs more than it saves.

use super::Step;

const LANES: usize = 8;

/// Sorts the steps from `start` on, and drops the repeats among them.
#[inline(always)]
pub(crate) fn sort_distinct(steps: &mut Vec<Step>, start: usize) {
    let distinct = match steps.len() - start {
        0 | 1 => return,
        2 => {
            let (first, second) = (steps[start], steps[start + 1]);
            (steps[start], steps[start + 1]) = (first.min(second), first.max(second));
            1 + usize::from(first != second)
        }
        length @ 3..=LANES => {
            steps.extend([Step::LAST; LANES]);
            by_network(
                steps[start..].first_chunk_mut().expect("the row is padded"),
                length,
            )
        }
        _ => by_comparison(&mut steps[start..]),
    };
    steps.truncate(start + distinct);
}

/// Moves the distinct ones among the first `length` to the front, in order, and counts them.
fn by_network(row: &mut [Step; LANES], length: usize) -> usize {
    let mut lanes = *row;
    // Batcher's odd-even merge sort (1968). As a loop over a table it would not be kept in registers.
    macro_rules! order {
        ($($low:literal $high:literal),*) => {
            $((lanes[$low], lanes[$high]) = (lanes[$low].min(lanes[$high]), lanes[$low].max(lanes[$high]));)*
        };
    }
    order!(0 1, 2 3, 4 5, 6 7, 0 2, 1 3, 4 6, 5 7, 1 2, 5 6);
    order!(0 4, 1 5, 2 6, 3 7, 2 4, 3 5, 1 2, 3 4, 5 6);
    row[0] = lanes[0];
    (1..LANES).fold(1, |kept, lane| {
        row[kept % LANES] = lanes[lane];
        kept + usize::from((lane < length) & (lanes[lane] != lanes[lane - 1]))
    })
}

/// The same for a row of any length.
fn by_comparison(row: &mut [Step]) -> usize {
    if row
        .windows(2)
        .fold(true, |rising, pair| rising & (pair[0] < pair[1]))
    {
        return row.len();
    }
    if row.len() > 2 * LANES {
        row.sort_unstable();
    } else {
        // Insertion that never stops early.
        for end in 1..row.len() {
            let mut carried = row[end];
            for step in &mut row[..end] {
                (*step, carried) = (carried.min(*step), carried.max(*step));
            }
            row[end] = carried;
        }
    }
    (1..row.len()).fold(1, |kept, index| {
        row[kept] = row[index];
        kept + usize::from(row[kept] != row[kept - 1])
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::lts::{LabelId, StateId};

    #[test]
    fn a_row_of_any_length_becomes_the_set_of_its_steps() {
        crate::testing::for_seeds(5000, |rng| {
            let (start, length, states) = (rng.usize(0..3), rng.usize(0..20), rng.u32(1..30));
            let step = |_| Step::new(LabelId(rng.u32(0..2)), StateId(rng.u32(0..states)));
            let mut steps = Vec::from_iter((0..start + length).map(step));
            let set = BTreeSet::from_iter(&steps[start..]);
            let wanted = Vec::from_iter(steps[..start].iter().chain(set).copied());
            sort_distinct(&mut steps, start);
            assert_eq!(steps, wanted);
        });
    }
}
