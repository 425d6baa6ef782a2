//! The reader's systems are held against the twin's.

use super::networks;
use super::rules::{Meaning, meaning};
use crate::testing::for_seeds_on_all_paths;
use crate::{LoadOptions, Lts, Model, Relation, Result, compare, reduce};

const SEEDS: u64 = 200;

const MOST_TRANSITIONS: usize = 400;

/// How many specifications had each feature, so that a poor generator is noticed.
#[derive(Debug, Default)]
struct Census {
    all: u64,
    with_five_classes: u64,
    with_input: u64,
    with_multi_action: u64,
    with_tau: u64,
    with_termination: u64,
    unbounded: u64,
}

impl Census {
    fn count(&mut self, lts: &Lts, has_input: bool) {
        let quotient = reduce(lts, Relation::Bisim).unwrap();
        let labels: Vec<&str> = lts
            .states()
            .flat_map(|state| lts.transitions(state))
            .map(|(label, _)| label)
            .collect();

        self.with_five_classes += u64::from(quotient.state_count() >= 5);
        self.with_input += u64::from(has_input);
        self.with_multi_action += u64::from(labels.iter().any(|label| label.contains('|')));
        self.with_tau += u64::from(labels.contains(&"tau"));
        self.with_termination += u64::from(labels.contains(&"Terminate"));
    }
}

fn read(text: &str) -> Result<Lts> {
    let options = LoadOptions::default().max_states(100_000);
    Model::from_text("random.mcrl2", text, &options)?.lts()
}

fn assert_means(text: &str, expected: &Lts) {
    let lts = read(text).unwrap_or_else(|error| panic!("{text}\n{error}"));
    let comparison = compare(&lts, expected, Relation::Bisim).unwrap();
    assert!(
        comparison.holds(),
        "{text}\nThe twin is on the right: {comparison}"
    );
}

#[test]
fn random_specifications_mean_what_the_operational_rules_say() {
    let mut census = Census::default();
    for_seeds_on_all_paths(SEEDS, |rng| {
        let specification = networks::specification(rng);
        let text = specification.to_string();
        census.all += 1;
        match meaning(&specification, MOST_TRANSITIONS) {
            Meaning::System { lts, has_input } => {
                assert_means(&text, &lts);
                census.count(&lts, has_input);
            }
            Meaning::Unbounded => {
                assert!(read(&text).is_err(), "{text}\nhas an unbounded sum");
                census.unbounded += 1;
            }
            Meaning::Unknown => {}
        }
    });

    eprintln!("{census:?}");
    assert!(census.with_five_classes > census.all / 4);
    assert!(census.with_input > census.all / 20);
    assert!(census.with_multi_action > census.all / 4);
    assert!(census.with_tau > census.all / 4);
    assert!(census.with_termination > census.all / 30);
    assert!(census.unbounded > census.all / 30);
}
