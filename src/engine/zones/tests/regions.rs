//! Plain region constructions for the random automata, on the concrete semantics. One state of
//! each region stands for all of it.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::interner::Interner;
use crate::engine::zones::concrete::State;
use crate::engine::zones::control::ControlId;
use crate::engine::zones::unfolding::Unfolding;
use crate::engine::zones::valuation::{Valuation, time};
use crate::lang::timed::clocks::Time;
use crate::lang::timed::{Automata, DELAY};
use crate::lts::{Lts, LtsBuilder};

/// Constants are at most 2 and resets at most 1, so values and differences beyond 3 are all alike.
const CEILING: i64 = 3;

const ACTIONS: [&str; 2] = ["a", "b"];

/// For each difference of clocks, twice its floor, plus one if it is no integer.
type Region = Vec<Time>;

/// Actions or delays, with their targets.
type Steps = Vec<(&'static str, State)>;

fn region(valuation: &Valuation) -> Region {
    let values = [&[time(0)], valuation.clocks()].concat();
    let limit = time(2 * CEILING + 1);

    let mut region = Vec::new();
    for first in &values {
        for second in &values {
            let difference = first - second;
            let code = difference.floor() + difference.ceil();
            region.push(code.clamp(-&limit, limit.clone()));
        }
    }
    region
}

/// A delay into each region that time leads to, shortest first.
fn delays(valuation: &Valuation) -> Vec<Time> {
    let mut borders = vec![time(0)];
    for value in valuation.clocks() {
        let to_integers = (0..=CEILING + 1).map(|integer| time(integer) - value);
        borders.extend(to_integers.filter(|delay| *delay > time(0)));
    }
    borders.sort();

    let between = borders.windows(2).map(|two| (&two[0] + &two[1]) / time(2));
    let mut delays: BTreeSet<Time> = between.collect();
    delays.extend(borders);
    delays.insert(time(CEILING + 2));
    delays.into_iter().collect()
}

fn initial_state(graph: &mut Unfolding) -> State {
    let start = graph.initial().unwrap()[0];
    State::initial(graph, start)
}

/// A state in each region that `state` can wait for, earliest first.
fn later(graph: &Unfolding, state: &State) -> Vec<State> {
    let delays = delays(&state.valuation);
    delays
        .iter()
        .filter_map(|delay| state.wait(graph, delay))
        .collect()
}

/// The actions that `state` can take at once.
fn actions(graph: &mut Unfolding, state: &State) -> Steps {
    let mut steps = Vec::new();
    for action in ACTIONS {
        for next in state.after(graph, action).unwrap() {
            steps.push((action, next));
        }
    }
    steps
}

/// The region graph, in which `delay` is any delay.
pub(super) fn region_graph(automata: &Automata) -> Lts {
    explore(automata, |graph, state| {
        let mut steps = actions(graph, state);
        for next in later(graph, state) {
            steps.push((DELAY, next));
        }
        Some(steps)
    })
}

/// The regions with the steps of runs alone, as an untimed system: an action, the delay into the
/// next region, or a delay without bound. `deadlock` holds where no delay enables an action, and a
/// run ends there.
pub(super) fn graph_of_runs(automata: &Automata) -> Lts {
    explore(automata, |graph, state| {
        let later = later(graph, state);
        if later.iter().all(|waited| actions(graph, waited).is_empty()) {
            return None;
        }

        let mut steps = actions(graph, state);
        let here = region(&state.valuation);
        let next = later
            .into_iter()
            .find(|waited| region(&waited.valuation) != here);
        if let Some(next) = next.or_else(|| state.wait(graph, &time(100))) {
            steps.push((DELAY, next));
        }
        Some(steps)
    })
}

/// The reachable regions under `steps_of`, which gives `None` for a deadlock.
fn explore(automata: &Automata, steps_of: fn(&mut Unfolding, &State) -> Option<Steps>) -> Lts {
    let mut graph = Unfolding::new(automata).unwrap();
    let mut states = vec![initial_state(&mut graph)];
    let mut numbers = Interner::default();
    numbers.intern((states[0].control, region(&states[0].valuation)));

    let mut builder = LtsBuilder::new();
    let mut explored = 0;
    while let Some(state) = states.get(explored).cloned() {
        let source = builder.state(&explored.to_string());
        explored += 1;
        for label in graph.labels(state.control) {
            builder.proposition(source, label);
        }

        let Some(steps) = steps_of(&mut graph, &state) else {
            builder.proposition(source, "deadlock");
            continue;
        };
        for (action, next) in steps {
            let number = numbers.intern((next.control, region(&next.valuation))) as usize;
            if number == states.len() {
                states.push(next);
            }
            let target = builder.state(&number.to_string());
            builder.transition(source, action, target);
        }
    }
    builder.build().unwrap()
}

/// A state of each of two automata.
type Pair = [State; 2];

/// The control states of a pair, and the region of all its clocks.
type JointRegion = ([ControlId; 2], Region);

fn joint_region([left, right]: &Pair) -> JointRegion {
    let valuation = left.valuation.beside(&right.valuation);
    ([left.control, right.control], region(&valuation))
}

/// Whether the greatest bisimulation on the regions of the product has the initial states.
pub(super) fn bisimilar(automata: [&Automata; 2]) -> bool {
    let mut graphs = automata.map(|automata| Unfolding::new(automata).unwrap());
    let start = graphs.each_mut().map(initial_state);

    // For each region, the answers to each challenge.
    let mut relation: BTreeMap<JointRegion, Vec<Vec<JointRegion>>> = BTreeMap::new();
    let mut pending = vec![start.clone()];
    while let Some(pair) = pending.pop() {
        if relation.contains_key(&joint_region(&pair)) {
            continue;
        }
        let mut regions = Vec::new();
        for answers in challenges(&mut graphs, &pair) {
            regions.push(answers.iter().map(joint_region).collect());
            pending.extend(answers);
        }
        relation.insert(joint_region(&pair), regions);
    }

    loop {
        let related: BTreeSet<JointRegion> = relation.keys().cloned().collect();
        relation.retain(|_, challenges| {
            let mut challenges = challenges.iter();
            challenges.all(|answers| answers.iter().any(|next| related.contains(next)))
        });
        if relation.len() == related.len() {
            return related.contains(&joint_region(&start));
        }
    }
}

/// For each move of the attacker, the pairs that the defender can answer with.
fn challenges(graphs: &mut [Unfolding; 2], [left, right]: &Pair) -> Vec<Vec<Pair>> {
    let [left_graph, right_graph] = graphs;
    let mut challenges = Vec::new();
    if left_graph.labels(left.control) != right_graph.labels(right.control) {
        challenges.push(Vec::new());
    }

    for delay in delays(&left.valuation.beside(&right.valuation)) {
        let lefts = left.wait(left_graph, &delay);
        let rights = right.wait(right_graph, &delay);
        add_challenges(lefts.as_slice(), rights.as_slice(), &mut challenges);
    }
    for action in ACTIONS {
        let lefts = left.after(left_graph, action).unwrap();
        let rights = right.after(right_graph, action).unwrap();
        add_challenges(&lefts, &rights, &mut challenges);
    }
    challenges
}

/// Each target on one side is a challenge, which any target on the other answers.
fn add_challenges(lefts: &[State], rights: &[State], challenges: &mut Vec<Vec<Pair>>) {
    for left in lefts {
        challenges.push(
            rights
                .iter()
                .map(|right| [left.clone(), right.clone()])
                .collect(),
        );
    }
    for right in rights {
        challenges.push(
            lefts
                .iter()
                .map(|left| [left.clone(), right.clone()])
                .collect(),
        );
    }
}
