//! Seeded random inputs for the property tests.

use fastrand::Rng;

use crate::lts::{Lts, LtsBuilder};

/// Runs `test` once for each seed, and names the seed that fails. `MUNU_SEEDS=100` runs 100 times as many.
pub(crate) fn for_seeds(count: u64, mut test: impl FnMut(&mut Rng)) {
    struct Seed(u64);
    impl Drop for Seed {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("failed with seed {}", self.0);
            }
        }
    }
    let factor =
        std::env::var("MUNU_SEEDS").map_or(1, |text| text.parse().expect("MUNU_SEEDS is a number"));
    for seed in (0..count * factor).map(Seed) {
        test(&mut Rng::with_seed(seed.0));
    }
}

pub(crate) fn pick<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    words[rng.usize(0..words.len())]
}

/// A system over `a`, `b` and `tau`, at times with the proposition `p` or a second initial state.
pub(crate) fn lts(rng: &mut Rng, most_states: usize) -> Lts {
    let mut builder = LtsBuilder::new();
    let states: Vec<_> = (0..rng.usize(1..=most_states))
        .map(|n| builder.state(&format!("s{n}")))
        .collect();
    let any = |rng: &mut Rng| states[rng.usize(0..states.len())];
    let actions = &["tau", "a", "b", "a"][..rng.usize(2..=4)];
    for _ in 0..rng.usize(0..=states.len() * 5 / 2) {
        builder.transition(any(rng), pick(rng, actions), any(rng));
    }
    for _ in 0..rng.usize(0..8).saturating_sub(4) {
        builder.proposition(any(rng), "p");
    }
    if rng.u8(0..6) == 0 {
        builder.initial(any(rng)).initial(any(rng));
    }
    builder.build().unwrap()
}

/// Two systems that differ by little, so that many relations hold between them and many just fail.
pub(crate) fn similar_pair(rng: &mut Rng, most_states: usize) -> (Lts, Lts) {
    let left = lts(rng, most_states);
    let mut builder = LtsBuilder::new();
    let mut copies = Vec::new();
    for state in left.states() {
        copies.push([0, 1].map(|copy| builder.state(&format!("t{}_{copy}", state.index()))));
    }
    let any = |rng: &mut Rng, index: usize| copies[index][rng.usize(0..2)];
    for (state, copy) in left.states().flat_map(|state| [(state, 0), (state, 1)]) {
        let source = copies[state.index()][copy];
        left.propositions(state)
            .for_each(|name| _ = builder.proposition(source, name));
        if copy == 1 && rng.u8(0..4) == 0 {
            builder.transition(source, "tau", copies[state.index()][0]);
            if rng.bool() {
                continue;
            }
        }
        for (action, target) in left.transitions(state) {
            if rng.u8(0..16) > 0 {
                builder.transition(source, action, any(rng, target.index()));
            }
            if rng.u8(0..12) == 0 {
                let elsewhere = rng.usize(0..copies.len());
                builder.transition(source, action, any(rng, elsewhere));
            }
        }
    }
    left.initial_states()
        .iter()
        .for_each(|state| _ = builder.initial(any(rng, state.index())));
    let right = builder.build().unwrap();
    if rng.bool() {
        (left, right)
    } else {
        (right, left)
    }
}

fn path(rng: &mut Rng, depth: u32) -> String {
    match rng.u8(0..if depth == 0 { 1 } else { 8 }) {
        5 => format!("({}.{})", path(rng, depth - 1), path(rng, depth - 1)),
        6 => format!("({} + {})", path(rng, depth - 1), path(rng, depth - 1)),
        7 => format!("({}){}", path(rng, depth - 1), pick(rng, &["*", "*", "+"])),
        _ => pick(rng, &["a", "b", "tau", "-", "-a", "a,tau"]).into(),
    }
}

/// The text of a formula whose free variables are among `bound`, all under an even number of negations.
pub(crate) fn formula(rng: &mut Rng, depth: u32, bound: &[String]) -> String {
    let part = |rng: &mut Rng| formula(rng, depth - 1, bound);
    match rng.u8(0..if depth == 0 { 1 } else { 13 }) {
        0 if !bound.is_empty() && rng.u8(0..5) > 0 => bound[rng.usize(0..bound.len())].clone(),
        0 => pick(rng, &["tt", "ff", "p", "not p", "<a>tt"]).into(),
        1..=4 => format!(
            "({} {} {})",
            part(rng),
            pick(rng, &["and", "or"]),
            part(rng)
        ),
        5 | 6 => format!("<{}>{}", path(rng, 2), part(rng)),
        7 => format!("[{}]{}", path(rng, 2), part(rng)),
        8 => format!(
            "{}{}",
            pick(rng, &["<<a>>", "[[-b]]", "<<>>", "[-]"]),
            part(rng)
        ),
        9 => format!("({} => {})", formula(rng, depth / 2, &[]), part(rng)),
        _ => {
            let name = format!("X{}", bound.len());
            let body = formula(
                rng,
                depth - 1,
                &[bound, std::slice::from_ref(&name)].concat(),
            );
            format!("({} {name}. {body})", pick(rng, &["mu", "nu"]))
        }
    }
}

/// A closed formula: one with binders, or equations that alternate.
pub(crate) fn property(rng: &mut Rng) -> String {
    let names: Vec<String> = (0..rng.usize(0..5)).map(|n| format!("X{n}")).collect();
    if names.is_empty() {
        return formula(rng, 6, &[]);
    }
    let equation = |name| {
        format!(
            "{name} {} {};",
            pick(rng, &["min=", "max="]),
            formula(rng, 3, &names)
        )
    };
    names.iter().map(equation).collect()
}
