//! Seeded random inputs for the property tests.

use fastrand::Rng;

use crate::base::with_lowered_thresholds;
use crate::lts::{Lts, LtsBuilder, StateId};

/// The seed of a running test. It prints itself if the test fails.
struct Seed(u64);

impl Drop for Seed {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("failed with seed {}", self.0);
        }
    }
}

/// Runs `test` once for each seed, and names the seed that fails. `MUNU_SEEDS=100` runs 100 times
/// as many.
pub(crate) fn for_seeds(count: u64, mut test: impl FnMut(&mut Rng)) {
    let factor = match std::env::var("MUNU_SEEDS") {
        Ok(text) => text.parse().expect("MUNU_SEEDS is a number"),
        Err(_) => 1,
    };
    for seed in (0..count * factor).map(Seed) {
        test(&mut Rng::with_seed(seed.0));
    }
}

/// Runs `test` twice for each seed. The second time the thresholds are lowered, so that its small
/// inputs take the paths of large ones.
pub(crate) fn for_seeds_on_all_paths(count: u64, mut test: impl FnMut(&mut Rng) + Send) {
    for_seeds(count, &mut test);

    eprintln!("with lowered thresholds:");
    with_lowered_thresholds(|| for_seeds(count, test));
}

pub(crate) fn pick<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    words[rng.usize(0..words.len())]
}

fn pick_state(rng: &mut Rng, states: &[StateId]) -> StateId {
    states[rng.usize(0..states.len())]
}

fn one_in(rng: &mut Rng, chances: u8) -> bool {
    rng.u8(0..chances) == 0
}

/// A system over `a`, `b` and `tau`, at times with the proposition `p` or a second initial state.
pub(crate) fn lts(rng: &mut Rng, most_states: usize) -> Lts {
    let mut builder = LtsBuilder::new();
    let states: Vec<StateId> = (0..rng.usize(1..=most_states))
        .map(|number| builder.state(&format!("s{number}")))
        .collect();

    let actions = &["tau", "a", "b", "a"][..rng.usize(2..=4)];
    for _ in 0..rng.usize(0..=states.len() * 5 / 2) {
        let source = pick_state(rng, &states);
        let action = pick(rng, actions);
        let target = pick_state(rng, &states);
        builder.transition(source, action, target);
    }

    for _ in 0..rng.usize(0..8).saturating_sub(4) {
        builder.proposition(pick_state(rng, &states), "p");
    }
    if one_in(rng, 6) {
        builder.initial(pick_state(rng, &states));
        builder.initial(pick_state(rng, &states));
    }
    builder.build().unwrap()
}

/// Two systems that differ by little, so that many relations hold between them and many just fail.
pub(crate) fn similar_pair(rng: &mut Rng, most_states: usize) -> (Lts, Lts) {
    let original = lts(rng, most_states);
    let copy = flawed_copy(rng, &original);
    if rng.bool() {
        (original, copy)
    } else {
        (copy, original)
    }
}

/// A system with two copies of each state of `original`, and a few steps more or fewer.
pub(crate) fn flawed_copy(rng: &mut Rng, original: &Lts) -> Lts {
    let mut builder = LtsBuilder::new();
    let mut copies = Vec::new();
    for state in original.states() {
        copies.push([0, 1].map(|copy| builder.state(&format!("t{}_{copy}", state.index()))));
    }

    for state in original.states() {
        let [first, second] = copies[state.index()];
        for source in [first, second] {
            for name in original.propositions(state) {
                builder.proposition(source, name);
            }

            // A silent step to the other copy is seen by the strong relations alone.
            if source == second && one_in(rng, 4) {
                builder.transition(source, "tau", first);
                if rng.bool() {
                    continue;
                }
            }

            for (action, target) in original.transitions(state) {
                if !one_in(rng, 16) {
                    builder.transition(source, action, pick_state(rng, &copies[target.index()]));
                }
                if one_in(rng, 12) {
                    let elsewhere = rng.usize(0..copies.len());
                    builder.transition(source, action, pick_state(rng, &copies[elsewhere]));
                }
            }
        }
    }

    for state in original.initial_states() {
        builder.initial(pick_state(rng, &copies[state.index()]));
    }
    builder.build().unwrap()
}

/// The text of a regular expression over actions.
fn path(rng: &mut Rng, depth: u32) -> String {
    let shapes = if depth == 0 { 1 } else { 8 };
    match rng.u8(0..shapes) {
        5 => format!("({}.{})", path(rng, depth - 1), path(rng, depth - 1)),
        6 => format!("({} + {})", path(rng, depth - 1), path(rng, depth - 1)),
        7 => format!("({}){}", path(rng, depth - 1), pick(rng, &["*", "*", "+"])),
        _ => pick(rng, &["a", "b", "tau", "-", "-a", "a,tau"]).into(),
    }
}

/// The text of a formula whose free variables are among `bound`, all under an even number of
/// negations.
pub(crate) fn formula(rng: &mut Rng, depth: u32, bound: &[String]) -> String {
    let shapes = if depth == 0 { 1 } else { 13 };
    match rng.u8(0..shapes) {
        0 => atom(rng, bound),
        1..=4 => {
            let left = formula(rng, depth - 1, bound);
            let junction = pick(rng, &["and", "or"]);
            let right = formula(rng, depth - 1, bound);
            format!("({left} {junction} {right})")
        }
        5 | 6 => format!("<{}>{}", path(rng, 2), formula(rng, depth - 1, bound)),
        7 => format!("[{}]{}", path(rng, 2), formula(rng, depth - 1, bound)),
        8 => {
            let modality = pick(rng, &["<<a>>", "[[-b]]", "<<>>", "[-]"]);
            format!("{modality}{}", formula(rng, depth - 1, bound))
        }
        9 => {
            // A premise is negated, so it has no free variable.
            let premise = formula(rng, depth / 2, &[]);
            let conclusion = formula(rng, depth - 1, bound);
            format!("({premise} => {conclusion})")
        }
        _ => fixpoint(rng, depth, bound),
    }
}

/// Mostly a variable, if any is bound.
fn atom(rng: &mut Rng, bound: &[String]) -> String {
    if !bound.is_empty() && !one_in(rng, 5) {
        return bound[rng.usize(0..bound.len())].clone();
    }
    pick(rng, &["tt", "ff", "p", "not p", "<a>tt"]).into()
}

fn fixpoint(rng: &mut Rng, depth: u32, bound: &[String]) -> String {
    let name = format!("X{}", bound.len());
    let mut in_scope = bound.to_vec();
    in_scope.push(name.clone());

    let body = formula(rng, depth - 1, &in_scope);
    let binder = pick(rng, &["mu", "nu"]);
    format!("({binder} {name}. {body})")
}

/// A closed formula: one with binders, or equations that alternate.
pub(crate) fn property(rng: &mut Rng) -> String {
    let names: Vec<String> = (0..rng.usize(0..5))
        .map(|number| format!("X{number}"))
        .collect();
    if names.is_empty() {
        return formula(rng, 6, &[]);
    }

    let mut equations = String::new();
    for name in &names {
        let sign = pick(rng, &["min=", "max="]);
        let body = formula(rng, 3, &names);
        equations += &format!("{name} {sign} {body};");
    }
    equations
}
