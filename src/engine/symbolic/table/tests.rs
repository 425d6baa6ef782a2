//! Both tables against sets of vectors.

use std::collections::BTreeSet;

use super::{merc, plain};
use crate::testing::for_seeds;

const LEVELS: usize = 3;

type Vectors = BTreeSet<[u32; LEVELS]>;

/// Makes sets by random unions and differences. Each must hold its vectors, and be the only diagram that does.
macro_rules! agrees_with_sets {
    ($test:ident, $table:ident) => {
        #[test]
        fn $test() {
            for_seeds(100, |rng| {
                let mut table = $table::Table::new();
                table.limit_caches(16);
                let [empty, end] = table.terminals();
                assert_eq!([empty.index(), end.index()], [0, 1]);

                let mut sets = vec![(empty, Vectors::new())];
                for _ in 0..10 {
                    let vector = [(); LEVELS].map(|()| rng.u32(0..3));
                    let values = vector.iter().rev();
                    let diagram = values.fold(end, |down, &value| table.insert(value, down, empty));
                    sets.push((diagram, Vectors::from([vector])));
                }
                for _ in 0..60 {
                    let (left, lefts) = sets[rng.usize(..sets.len())].clone();
                    let (right, rights) = sets[rng.usize(..sets.len())].clone();
                    sets.push(match rng.u8(0..4) {
                        0 => (table.minus(left, right), &lefts - &rights),
                        _ => (table.union(left, right), &lefts | &rights),
                    });
                }

                for (diagram, vectors) in &sets {
                    let mut found = Vec::new();
                    let mut waiting = vec![(*diagram, Vec::new())];
                    while let Some((node, prefix)) = waiting.pop() {
                        if node == end {
                            found.push(prefix);
                        } else if node != empty {
                            let (value, down, right) = table.node(node);
                            waiting.push((right, prefix.clone()));
                            waiting.push((down, [prefix, vec![value]].concat()));
                        }
                    }
                    assert!(found.iter().eq(vectors.iter()));
                    assert!(
                        sets.iter()
                            .all(|(other, others)| (other == diagram) == (others == vectors))
                    );
                }
            });
        }
    };
}

agrees_with_sets!(the_table_of_merc_agrees_with_sets, merc);
agrees_with_sets!(the_plain_table_agrees_with_sets, plain);
