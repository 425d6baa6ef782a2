//! The writers against the readers.

use fastrand::Rng;

use super::format::Format;
use crate::base::limits::Budget;
use crate::base::{Input, Result, Source};
use crate::lang::listed::{aut, fsm, graph};
use crate::lts::{Lts, LtsBuilder};
use crate::testing::{for_seeds_on_all_paths, pick};
use crate::{Relation, compare};

/// Four states, the last with no transition, and names that are hard to quote.
fn awkward_system(rng: &mut Rng) -> Lts {
    let mut builder = LtsBuilder::new();
    let states = ["init", "s 1", "a\"b", "lone"].map(|name| builder.state(name));
    for _ in 0..rng.usize(0..8) {
        let label = pick(rng, &["tau", "i", "'a", "f(1, 2)|g", "say \"x\" -> #y"]);
        let source = states[rng.usize(0..3)];
        let target = states[rng.usize(0..3)];
        builder.transition(source, label, target);
    }
    builder.initial(states[rng.usize(0..4)]);
    builder.build().unwrap()
}

fn written(lts: &Lts, format: Format) -> String {
    let mut bytes = Vec::new();
    format.write(lts, None, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn read(text: &str, format: Format) -> Result<Lts> {
    match format {
        Format::Aut => {
            let input = Input::from_text("m", text)?;
            aut::read(input, &Budget::default(), &mut Vec::new())
        }
        Format::Fsm => fsm::read(&Source::new("m", text)),
        Format::Graph => graph::read(&Source::new("m", text)),
        Format::Dot | Format::Svg => unreachable!("a picture is not read back"),
    }
}

#[test]
fn what_is_written_reads_back_as_the_same_system() {
    for_seeds_on_all_paths(100, |rng| {
        let lts = awkward_system(rng);
        for format in [Format::Aut, Format::Fsm, Format::Graph] {
            let text = written(&lts, format);
            let again = read(&text, format).unwrap();

            assert_eq!(again.state_count(), 4, "{text}");
            assert_eq!(again.transition_count(), lts.transition_count(), "{text}");
            let comparison = compare(&lts, &again, Relation::Bisim).unwrap();
            assert!(comparison.holds(), "{text}");
        }
    });
}
