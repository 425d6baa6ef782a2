//! Sorting a row of steps. Rows are short and in no order, so a branch costs more than it saves.
//!
//! The shortest rows go through a sorting network, longer ones through an insertion sort without
//! branches, and only long ones through the standard library's sort.

use super::step::Step;
use crate::base::Threshold;

/// The inputs of the sorting network.
const LANES: usize = 8;
/// The longest row that goes through the network.
const NETWORK_ROW: Threshold = Threshold::new(LANES, 3);
/// The longest row that is sorted by insertion.
const INSERTION_ROW: Threshold = Threshold::new(2 * LANES, 4);

/// Sorts the steps from `start` on, and drops the repeats among them.
#[inline(always)]
pub(crate) fn sort_distinct(steps: &mut Vec<Step>, start: usize) {
    let distinct = match steps.len() - start {
        0 | 1 => return,
        2 => {
            let first = steps[start];
            let second = steps[start + 1];
            steps[start] = first.min(second);
            steps[start + 1] = first.max(second);
            1 + usize::from(first != second)
        }
        length if length <= NETWORK_ROW.get() => {
            steps.extend([Step::LAST; LANES]);
            let padded = steps[start..].first_chunk_mut().expect("the row is padded");
            by_network(padded, length)
        }
        _ => by_comparison(&mut steps[start..]),
    };
    steps.truncate(start + distinct);
}

/// Moves the distinct ones among the first `length` to the front, in order, and counts them.
fn by_network(row: &mut [Step; LANES], length: usize) -> usize {
    let mut lanes = *row;

    // Batcher's odd-even merge sort (1968). As a loop over a table it would not be kept in
    // registers.
    macro_rules! order {
        ($($low:literal $high:literal),*) => {$(
            let least = lanes[$low].min(lanes[$high]);
            lanes[$high] = lanes[$low].max(lanes[$high]);
            lanes[$low] = least;
        )*};
    }
    order!(0 1, 2 3, 4 5, 6 7, 0 2, 1 3, 4 6, 5 7, 1 2, 5 6);
    order!(0 4, 1 5, 2 6, 3 7, 2 4, 3 5, 1 2, 3 4, 5 6);

    // Each lane is written, and the next one overwrites it if it is padding or a repeat.
    row[0] = lanes[0];
    let mut kept = 1;
    for lane in 1..LANES {
        // The remainder changes nothing, but spares a bounds check.
        row[kept % LANES] = lanes[lane];
        kept += usize::from((lane < length) & (lanes[lane] != lanes[lane - 1]));
    }
    kept
}

/// Moves the distinct steps of a row of any length to the front, in order, and counts them.
fn by_comparison(row: &mut [Step]) -> usize {
    if is_rising(row) {
        return row.len();
    }

    if row.len() > INSERTION_ROW.get() {
        row.sort_unstable();
    } else {
        sort_by_insertion(row);
    }

    let mut kept = 1;
    for index in 1..row.len() {
        row[kept] = row[index];
        kept += usize::from(row[kept] != row[kept - 1]);
    }
    kept
}

/// Whether the row is sorted and has no repeats. It never stops early.
#[inline]
fn is_rising(row: &[Step]) -> bool {
    let mut rising = true;
    for pair in row.windows(2) {
        rising &= pair[0] < pair[1];
    }
    rising
}

/// Insertion that never stops early: each place keeps the lesser step, and passes on the greater.
#[inline]
fn sort_by_insertion(row: &mut [Step]) {
    for end in 1..row.len() {
        let mut carried = row[end];
        for place in &mut row[..end] {
            let least = carried.min(*place);
            carried = carried.max(*place);
            *place = least;
        }
        row[end] = carried;
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::lts::{LabelId, StateId};

    #[test]
    fn a_row_of_any_length_becomes_the_set_of_its_steps() {
        crate::testing::for_seeds_on_all_paths(5000, |rng| {
            let start = rng.usize(0..3);
            let length = rng.usize(0..20);
            let states = rng.u32(1..30);
            let mut steps: Vec<Step> = (0..start + length)
                .map(|_| Step::new(LabelId(rng.u32(0..2)), StateId(rng.u32(0..states))))
                .collect();

            let set: BTreeSet<Step> = steps[start..].iter().copied().collect();
            let mut wanted = steps[..start].to_vec();
            wanted.extend(set);

            sort_distinct(&mut steps, start);
            assert_eq!(steps, wanted);
        });
    }
}
