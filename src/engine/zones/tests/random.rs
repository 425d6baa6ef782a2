//! Small random automata over the events `a` and `b` and the label `p`.

use fastrand::Rng;

use crate::base::Source;
use crate::lang::timed::{Automata, tck};
use crate::testing::pick;

/// The declarations of one automaton. Constants are written `{n}`, so that they can be scaled.
/// They are at most 2, and resets are at most 1.
pub(super) fn declarations(rng: &mut Rng, clocks: &[&str]) -> Vec<String> {
    let mut lines = vec!["system:s".into(), "event:a".into(), "event:b".into()];
    for clock in clocks {
        lines.push(format!("clock:1:{clock}"));
    }
    lines.push("process:P".into());
    lines.push("location:P:l0{initial:}".into());

    for location in 1..3 {
        lines.push(format!("location:P:l{location}{{{}}}", attribute(rng)));
    }
    for _ in 0..rng.usize(2..6) {
        lines.push(edge(rng, clocks));
    }
    lines
}

/// The automaton that `lines` declare, with each constant multiplied by `scale`.
pub(super) fn scaled(lines: &[String], scale: i64) -> Automata {
    let mut text = lines.join("\n");
    for constant in 0..3 {
        text = text.replace(&format!("{{{constant}}}"), &(constant * scale).to_string());
    }
    tck::read(Source::new("m.tck", text), &mut Vec::new()).unwrap()
}

/// An automaton like those of [`declarations`], but more often one that is forced to act and has
/// endless runs. Without that, most runs could idle at the start or end soon.
pub(super) fn lively(rng: &mut Rng) -> Vec<String> {
    let clocks = one_or_two_clocks(rng, 3);
    let mut lines = declarations(rng, clocks);

    if rng.u8(0..3) > 0 {
        let start = lines.iter_mut().find(|line| line.contains("initial"));
        *start.unwrap() = "location:P:l0{initial: : invariant:x<={2}}".into();
    }
    if rng.bool() {
        for location in 0..3 {
            lines.push(format!("edge:P:l{location}:l{}:a{{do:x=0}}", rng.u8(0..3)));
        }
    }
    lines
}

/// Two automata that differ in one location, or of which the right has one more edge.
pub(super) fn near_twins(rng: &mut Rng) -> [Vec<String>; 2] {
    let clocks = one_or_two_clocks(rng, 6);
    let left = declarations(rng, clocks);
    // Lines 6 and 7 declare `l1` and `l2`, and line 8 an edge.
    let changed = declarations(rng, &["x"]).remove(rng.usize(6..9));

    let mut right = left.clone();
    if changed.starts_with("location") {
        let head = &changed[.."location:P:l1".len()];
        let same = right.iter().position(|line| line.starts_with(head));
        right[same.unwrap()] = changed;
    } else {
        right.push(changed);
    }
    [left, right]
}

/// Two clocks once in `odds` times.
fn one_or_two_clocks(rng: &mut Rng, odds: u8) -> &'static [&'static str] {
    if rng.u8(0..odds) == 0 {
        &["x", "y"]
    } else {
        &["x"]
    }
}

fn attribute(rng: &mut Rng) -> String {
    let invariant = format!("invariant:x<={{{}}}", rng.u8(1..3));
    pick(
        rng,
        &[&invariant, "invariant:x<{2}", "urgent:", "labels:p", ""],
    )
    .into()
}

fn edge(rng: &mut Rng, clocks: &[&str]) -> String {
    let effect = if rng.bool() {
        "nop".into()
    } else {
        format!("{}={{{}}}", pick(rng, clocks), rng.u8(0..5) / 4)
    };
    let source = rng.u8(0..4) % 3;
    let target = rng.u8(0..3);
    let event = pick(rng, &["a", "b"]);
    let guard = guard(rng, clocks);
    format!("edge:P:l{source}:l{target}:{event}{{provided:{guard} : do:{effect}}}")
}

fn guard(rng: &mut Rng, clocks: &[&str]) -> String {
    let clock = if clocks.len() > 1 && rng.u8(0..4) == 0 {
        pick(rng, &["x-y", "y-x"])
    } else {
        pick(rng, clocks)
    };
    let comparison = pick(rng, &["<", "<=", "==", ">=", ">"]);
    format!("{clock}{comparison}{{{}}}", rng.u8(0..3))
}
