//! Reading a formula back against checking it.

use super::described::Description;
use crate::base::limits::Budget;
use crate::{Formula, Lts, Relation, testing};

/// Replacements, after which a formula may be no characteristic one.
const EDITS: [(&str, &str); 5] = [
    ("max=", "min="),
    (" and ", " or "),
    ("<a>", "<b>"),
    ("[a]", "[[a]]"),
    ("not p", "p"),
];

#[test]
fn whatever_is_read_back_has_the_verdict_of_the_game() {
    let mut held = 0;
    let mut refused = 0;
    testing::for_seeds(150, |rng| {
        let (mut left, right) = testing::similar_pair(rng, 5);
        left.initial.truncate(1);

        for relation in Relation::all().filter(|relation| relation.has_characteristic_formula()) {
            let whole = crate::characterize(&left, relation).unwrap().to_string();
            let (old, new) = EDITS[rng.usize(0..EDITS.len())];
            for text in [whole.replacen(old, new, 1), whole.clone()] {
                if let Some(holds) = confirmed_verdict(&text, &right) {
                    held += usize::from(holds);
                } else {
                    assert_ne!(text, whole);
                    refused += 1;
                }
            }
        }
    });
    assert!(held > 150 && refused > 150);
}

/// The verdict by comparison, if the formula reads back. Asserts that the game has the same.
fn confirmed_verdict(text: &str, model: &Lts) -> Option<bool> {
    let formula = Formula::parse(text).unwrap();
    let description = Description::of(&formula, &model.labels)?;
    let refuting = description.refuted_by(model, &Budget::default()).unwrap();

    let holds = crate::check(model, &formula).unwrap().holds();
    assert_eq!(refuting.is_none(), holds, "{text} {model:?}");
    Some(holds)
}
