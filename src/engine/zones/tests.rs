use std::collections::BTreeMap;

use fastrand::Rng;

use super::concrete::{State, Time, time};
use super::discrete::Places;
use super::*;
use crate::base::Source;
use crate::base::interner::Interner;
use crate::base::limits::Budget;
use crate::formula::{Formula, lower};
use crate::lang::timed::{Automata, DELAY, tck};
use crate::{Lts, LtsBuilder, Relation, testing};

/// Constants are at most 2 and resets at most 1, so values and differences beyond 3 are all alike.
const CEILING: i64 = 3;

/// Constants are written `{n}`, so that they can be scaled.
fn automaton(rng: &mut Rng, clocks: &[&str]) -> Vec<String> {
    let atom = |rng: &mut Rng| {
        let clock = if clocks.len() > 1 && rng.u8(0..4) == 0 {
            testing::pick(rng, &["x-y", "y-x"])
        } else {
            testing::pick(rng, clocks)
        };
        format!(
            "{clock}{}{{{}}}",
            testing::pick(rng, &["<", "<=", "==", ">=", ">"]),
            rng.u8(0..3)
        )
    };
    let mut lines = Vec::from_iter(
        [
            "system:s",
            "event:a",
            "event:b",
            "process:P",
            "location:P:l0{initial:}",
        ]
        .map(String::from),
    );
    lines.splice(3..3, clocks.iter().map(|clock| format!("clock:1:{clock}")));
    for location in 1..3 {
        let attribute = [
            format!("invariant:x<={{{}}}", rng.u8(1..3)),
            "invariant:x<{2}".into(),
            "urgent:".into(),
            "labels:p".into(),
            String::new(),
        ];
        lines.push(format!(
            "location:P:l{location}{{{}}}",
            attribute[rng.usize(0..5)]
        ));
    }
    for _ in 0..rng.usize(2..6) {
        let effect = if rng.bool() {
            "nop".into()
        } else {
            format!("{}={{{}}}", testing::pick(rng, clocks), rng.u8(0..5) / 4)
        };
        lines.push(format!(
            "edge:P:l{}:l{}:{}{{provided:{} : do:{effect}}}",
            rng.u8(0..4) % 3,
            rng.u8(0..3),
            testing::pick(rng, &["a", "b"]),
            atom(rng)
        ));
    }
    lines
}

fn network(lines: &[String], scale: i64) -> Automata {
    let text = (0..3).fold(lines.join("\n"), |text, n| {
        text.replace(&format!("{{{n}}}"), &(n * scale).to_string())
    });
    tck::read(Source::new("m.tck", text), &mut Vec::new()).unwrap()
}

/// The region of some clocks: for each difference, twice its floor, plus one if it is no integer.
fn region(clocks: &[Time]) -> Vec<Time> {
    let code = |difference: Time| {
        (difference.floor() + difference.ceil())
            .clamp(time(-2 * CEILING - 1), time(2 * CEILING + 1))
    };
    clocks
        .iter()
        .flat_map(|first| clocks.iter().map(move |second| code(first - second)))
        .collect()
}

/// A delay into each region that time leads to.
fn delays(clocks: &[Time]) -> Vec<Time> {
    let borders = clocks
        .iter()
        .skip(1)
        .flat_map(|value| (0..=CEILING + 1).map(move |n| time(n) - value));
    let borders = Vec::from_iter(std::collections::BTreeSet::from_iter(
        borders.filter(|delay| *delay > time(0)).chain([time(0)]),
    ));
    borders
        .windows(2)
        .map(|two| (&two[0] + &two[1]) / time(2))
        .chain(borders.clone())
        .chain([time(CEILING + 2)])
        .collect()
}

/// The region graph, from one concrete state of each region.
fn regions(network: &Automata) -> Lts {
    let (mut places, mut builder) = (Places::new(network).unwrap(), LtsBuilder::new());
    let (start, key) = (places.initial().unwrap()[0], |state: &State| {
        (state.place, region(&state.clocks))
    });
    let (mut states, mut keys) = (vec![State::initial(&places, start)], Interner::default());
    keys.intern(key(&states[0]));
    for number in 0.. {
        let Some(state) = states.get(number).cloned() else {
            break;
        };
        let source = builder.state(&number.to_string());
        places
            .labels(state.place)
            .into_iter()
            .for_each(|label| _ = builder.proposition(source, label));
        let mut steps = Vec::from_iter(
            delays(&state.clocks)
                .iter()
                .filter_map(|delay| Some((DELAY, state.wait(&places, delay)?))),
        );
        ["a", "b"].into_iter().for_each(|action| {
            steps.extend(
                state
                    .after(&mut places, action)
                    .unwrap()
                    .into_iter()
                    .map(|next| (action, next)),
            )
        });
        for (action, next) in steps {
            let target = keys.intern(key(&next)) as usize;
            states.extend((target == states.len()).then_some(next));
            let target = builder.state(&target.to_string());
            builder.transition(source, action, target);
        }
    }
    builder.build().unwrap()
}

#[test]
fn zones_agree_with_regions_at_any_scale() {
    testing::for_seeds(60, |rng| {
        let (lines, budget) = (automaton(rng, &["x", "y"]), Budget::default());
        let expected = regions(&network(&lines, 1));
        let formula = Formula::parse("Pos(p)").unwrap();
        for (network, tight_zones) in
            [(1, 0), (1, 5000), (1000, 5000)].map(|(scale, most)| (network(&lines, scale), most))
        {
            assert!(
                crate::compare(
                    &network.quotient(tight_zones, &budget).unwrap(),
                    &expected,
                    Relation::Bisim
                )
                .unwrap()
                .holds(),
                "{lines:#?}"
            );
            let system = lower(
                &formula,
                &network.signature().unwrap().alphabet(),
                &Default::default(),
            )
            .unwrap();
            assert_eq!(
                network.reach(&system, &budget).unwrap().unwrap().holds,
                crate::check(&expected, &formula).unwrap().holds(),
                "{lines:#?}"
            );
        }
    });
}

/// The regions with the steps of runs alone, as an untimed system: an action, the delay into the next
/// region, or a delay without bound. `deadlock` holds where no delay enables an action, and a run ends there.
fn runs_by_regions(network: &Automata) -> Lts {
    let mut places = Places::new(network).unwrap();
    let mut builder = LtsBuilder::new();
    let start = places.initial().unwrap()[0];
    let mut states = vec![State::initial(&places, start)];
    let mut keys = Interner::default();
    keys.intern((start, region(&states[0].clocks)));

    for number in 0.. {
        let Some(state) = states.get(number).cloned() else {
            break;
        };
        let source = builder.state(&number.to_string());
        for label in places.labels(state.place) {
            builder.proposition(source, label);
        }

        let mut waits = delays(&state.clocks);
        waits.sort();
        let later: Vec<State> = waits
            .iter()
            .filter_map(|delay| state.wait(&places, delay))
            .collect();
        if later
            .iter()
            .all(|waited| actions(waited, &mut places).is_empty())
        {
            builder.proposition(source, "deadlock");
            continue;
        }

        let mut steps = actions(&state, &mut places);
        let next = later
            .into_iter()
            .find(|waited| region(&waited.clocks) != region(&state.clocks));
        if let Some(next) = next.or_else(|| state.wait(&places, &time(100))) {
            steps.push((DELAY, next));
        }
        for (action, next) in steps {
            let target = keys.intern((next.place, region(&next.clocks))) as usize;
            if target == states.len() {
                states.push(next);
            }
            let target = builder.state(&target.to_string());
            builder.transition(source, action, target);
        }
    }
    builder.build().unwrap()
}

/// The actions that `state` can take at once.
fn actions(state: &State, places: &mut Places) -> Vec<(&'static str, State)> {
    let mut steps = Vec::new();
    for action in ["a", "b"] {
        for next in state.after(places, action).unwrap() {
            steps.push((action, next));
        }
    }
    steps
}

/// None of them counts steps, since a class may hold many regions.
const OVER_RUNS: [&str; 16] = [
    "Deadlock",
    "Even(deadlock)",
    "Even(p)",
    "Safe(not <b>tt)",
    "Until(not <a>tt, p or <b>tt)",
    "WUntil(not <a>tt, <b>tt)",
    "Response({a}, {b})",
    "Pos(Even(<a>tt) and not <a>tt)",
    "ctl E[(not <a>tt) U <b>tt]",
    "ctl AG (p => AF not p)",
    "ctl EF (EG (p and not deadlock))",
    "ltl F {a}",
    "ltl G F {a, b} or F deadlock",
    "ltl F G not p",
    "ltl (not <a>tt) U (<b>tt or deadlock)",
    "ltl G ({a} => F {b})",
];

#[test]
fn maximal_runs_agree_with_regions() {
    let formulas = OVER_RUNS.map(|text| Formula::parse(text).unwrap());
    let mut verdicts = [[0; 2]; OVER_RUNS.len()];
    let mut refined = 0;
    testing::for_seeds(150, |rng| {
        let clocks = &["x", "y"][..if rng.u8(0..3) == 0 { 2 } else { 1 }];
        let mut lines = automaton(rng, clocks);
        // Without these, most runs could idle at the start or end soon.
        if rng.u8(0..3) > 0 {
            let start = lines
                .iter()
                .position(|line| line.contains("initial"))
                .unwrap();
            lines[start] = "location:P:l0{initial: : invariant:x<={2}}".into();
        }
        if rng.bool() {
            for location in 0..3 {
                lines.push(format!("edge:P:l{location}:l{}:a{{do:x=0}}", rng.u8(0..3)));
            }
        }

        let network = network(&lines, 1);
        let expected = runs_by_regions(&network);
        let quotient = network
            .quotient(if rng.bool() { 0 } else { 5000 }, &Budget::default())
            .unwrap();
        for (formula, counts) in formulas.iter().zip(&mut verdicts) {
            let holds = crate::check(&expected, formula).unwrap().holds();
            assert_eq!(
                crate::check(&quotient, formula).unwrap().holds(),
                holds,
                "{formula} {lines:#?}"
            );
            counts[usize::from(holds)] += 1;
        }

        let coarsest = crate::reduce(&quotient, Relation::Bisim).unwrap();
        assert_eq!(
            quotient.untimed().state_count(),
            coarsest.state_count(),
            "{lines:#?}"
        );
        refined += usize::from(quotient.state_count() > coarsest.state_count());
    });
    assert!(
        verdicts.iter().flatten().all(|&count| count > 0),
        "{verdicts:?}"
    );
    assert!(refined > 0);
}

/// The greatest bisimulation on the regions of the product.
fn bisimilar_by_regions(networks: [&Automata; 2]) -> bool {
    let mut sides = networks.map(|network| Places::new(network).unwrap());
    let joint = |pair: &[State; 2]| [&pair[0].clocks[..], &pair[1].clocks[1..]].concat();
    let key = |pair: &[State; 2]| ([pair[0].place, pair[1].place], region(&joint(pair)));
    let start = sides.each_mut().map(|side| {
        side.initial()
            .map(|all| State::initial(side, all[0]))
            .unwrap()
    });
    let (mut todo, mut challenges) = (vec![start.clone()], BTreeMap::new());
    while let Some(pair) = todo.pop() {
        if challenges.contains_key(&key(&pair)) {
            continue;
        }
        let mut all: Vec<Vec<[State; 2]>> = Vec::from_iter(
            (sides[0].labels(pair[0].place) != sides[1].labels(pair[1].place)).then(Vec::new),
        );
        let waits = delays(&joint(&pair))
            .into_iter()
            .map(|delay| [0, 1].map(|side| Vec::from_iter(pair[side].wait(&sides[side], &delay))));
        for [lefts, rights] in Vec::from_iter(waits).into_iter().chain(
            ["a", "b"].map(|a| [0, 1].map(|side| pair[side].after(&mut sides[side], a).unwrap())),
        ) {
            all.extend(
                lefts
                    .iter()
                    .map(|l| rights.iter().map(|r| [l.clone(), r.clone()]).collect()),
            );
            all.extend(
                rights
                    .iter()
                    .map(|r| lefts.iter().map(|l| [l.clone(), r.clone()]).collect()),
            );
        }
        challenges.insert(
            key(&pair),
            Vec::from_iter(
                all.iter()
                    .map(|answers| Vec::from_iter(answers.iter().map(key))),
            ),
        );
        todo.extend(all.into_iter().flatten());
    }
    while let Some(lost) = challenges.iter().find(|(_, all)| {
        all.iter()
            .any(|answers| answers.iter().all(|next| !challenges.contains_key(next)))
    }) {
        challenges.remove(&lost.0.clone());
    }
    challenges.contains_key(&key(&start))
}

#[test]
fn timed_bisimilarity_agrees_with_regions_at_any_scale() {
    let mut verdicts = [0; 2];
    testing::for_seeds(60, |rng| {
        let clocks = &["x", "y"][..if rng.u8(0..6) == 0 { 2 } else { 1 }];
        let (left, mut right) = (automaton(rng, clocks), automaton(rng, &["x"]));
        let changed = right.remove(rng.usize(6..9));
        right = left.clone();
        match right
            .iter()
            .position(|line| line.starts_with(&changed[..13]))
            .filter(|_| changed.starts_with("location"))
        {
            Some(same) => right[same] = changed,
            None => right.push(changed),
        }
        let expected = bisimilar_by_regions([&network(&left, 1), &network(&right, 1)]);
        for scale in [1, 1000] {
            assert_eq!(
                timed_bisimilar(
                    [&network(&left, scale), &network(&right, scale)],
                    &Budget::default()
                )
                .unwrap()
                .is_ok(),
                expected,
                "{left:#?} {right:#?}"
            );
        }
        verdicts[usize::from(expected)] += 1;
    });
    assert!(verdicts.iter().all(|&count| count > 5));
}

#[test]
fn a_difference_after_many_turns_of_a_loop_is_found() {
    let ticking = |ticks: usize| {
        let lines = "system:s\nevent:a\nevent:b\nclock:1:x\nclock:1:y\nprocess:P\n\
            location:P:l{initial: : invariant: x<=1}\nedge:P:l:l:a{provided: x==1 : do: x=0}";
        network(
            &[
                lines.into(),
                format!("edge:P:l:l:b{{provided: y=={ticks}}}"),
            ],
            1,
        )
    };
    let (early, late, budget) = (ticking(50), ticking(51), Budget::default());
    let play = timed_bisimilar([&early, &late], &budget)
        .unwrap()
        .unwrap_err();
    assert_eq!(play[20], "… 10 more lines");
    assert_eq!(play[40..], ["wait 1, then b on the left: the right cannot"]);
    // Each tick has a class with x < 1 and one with x = 1. After b's moment, only x matters.
    let sizes = [early, late].map(|network| network.time_abstract(&budget).unwrap().state_count());
    assert_eq!(sizes, [103, 105]);
}

const HEAD: &str =
    "system:s\nevent:a\nevent:b\nclock:2:x\nint:2:0:3:0:v\nprocess:P\nlocation:P:p{initial:}\n";

#[test]
fn vectors_committed_locations_and_statements_act_as_in_tchecker() {
    let text = "location:P:q{committed:}\nedge:P:p:q:a{provided: 1<x[v[0]]<=2 : do: local n=0; while n<2 do n=n+1; v[1]=v[1]+1 end}\n\
        edge:P:q:p:b{provided: !v[1]<3 : do: v[1]=0}\nprocess:Q\nlocation:Q:r{initial:}\nedge:Q:r:r:b{do: if v[1]==2 then v[1]=3 else nop end}\n\
        process:R\nlocation:R:s{initial:}\nlocation:R:t{}\nedge:R:s:s:a\nedge:R:t:t:b\nsync:P@a:Q@b?:R@b?";
    let network = tck::read(
        Source::new("m.tck", HEAD.to_owned() + text),
        &mut Vec::new(),
    )
    .unwrap();
    let followed = |word| {
        network
            .follow(&Source::new("w", word), &Budget::default())
            .unwrap()
            .0
    };
    assert_eq!(
        [
            "(1.5, a|b) (3/2, b) (9, a)",
            "(1, a|b)",
            "(2, {b, a}) (2, a)",
            "(2, a|b) (2.1, b)",
            "(0, b)"
        ]
        .map(followed),
        [3, 0, 1, 1, 0]
    );
}

#[test]
fn faults_name_their_place() {
    let faults = [
        "edge:P:p:p:a{do: v[0]=v[0]+1}",
        "edge:P:p:p:a{do: x[0]=x[1]}",
        "edge:P:p:p:a{provided: x[0]!=1}",
        "edge:P:p:pp:a",
        "location:P:q{urgent}",
        "clock:x",
    ];
    let message = |line| {
        tck::read(
            Source::new("m.tck", HEAD.to_owned() + line),
            &mut Vec::new(),
        )
        .and_then(|n| n.time_abstract(&Budget::default()))
        .unwrap_err()
        .to_string()
    };
    insta::assert_snapshot!(faults.map(message).join("\n\n"));
}
