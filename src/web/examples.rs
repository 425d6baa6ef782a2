//! The examples that the page offers, with questions to start from.

use serde_json::{Value, json};

macro_rules! files {
    ($($name:literal),*) => { json!({ $($name: include_str!(concat!("../../models/", $name))),* }) };
}

pub(super) fn all() -> Vec<Value> {
    let example = |title: &str,
                   files: Value,
                   [left, right]: [&str; 2],
                   relation: &str,
                   properties: &[&str]| {
        json!({ "title": title, "files": files, "left": left, "right": right, "relation": relation, "properties": properties })
    };
    let protocol = [
        "Inv(<->tt)",
        "Inv([acc]<<'del>>tt)",
        "Inv([acc]Even(<'del>tt))",
        "Pos(<'del>tt)",
    ];
    let bakery = ["ltl G not (crit1 and crit2)", "ltl G F wait1 => G F crit1"];
    vec![
        example(
            "Lossy protocol",
            files!["protocol.ccs"],
            ["protocol.ccs:Protocol", "protocol.ccs:Spec"],
            "weak-bisim",
            &protocol,
        ),
        example(
            "Tea and coffee",
            files!["drinks.ccs"],
            ["drinks.ccs:Moody", "drinks.ccs:Fair"],
            "bisim",
            &["[coin]<coffee>tt", "Inv(<->tt)"],
        ),
        example(
            "Textbook pairs",
            files!["pairs.ccs"],
            ["pairs.ccs:Late", "pairs.ccs:Early"],
            "bisim",
            &["<a>(<b>tt and <c>tt)"],
        ),
        example(
            "Buffers",
            files!["buffers.ccs"],
            ["buffers.ccs:Chain", "buffers.ccs:Spec"],
            "weak-bisim",
            &["Pos([[put]]ff)"],
        ),
        example(
            "Peterson's algorithm",
            files!["peterson.ccs"],
            ["peterson.ccs:Faulty", "peterson.ccs:Peterson"],
            "weak-trace",
            &["ctl AG not (crit(1) and crit(2))"],
        ),
        example(
            "Dining philosophers",
            files!["philosophers.ccs"],
            ["philosophers.ccs:Greedy", "philosophers.ccs:Ordered"],
            "weak-failures",
            &["Inv(<->tt)"],
        ),
        example(
            "Milner's scheduler",
            files!["scheduler.ccs"],
            ["scheduler.ccs:Scheduler", "scheduler.ccs:Spec"],
            "weak-bisim",
            &["Response({start(1)}, {start(2)})"],
        ),
        example(
            "Alternating bit protocol",
            files!["abp.ccs"],
            ["abp.ccs:Abp", "abp.ccs:Spec"],
            "weak-bisim",
            &["not Livelock", "FairResponse({read(1)}, {'write(1)})"],
        ),
        example(
            "Bakery algorithm",
            files!["bakery.ccs", "bakery.graph"],
            ["bakery.ccs:Faulty", "bakery.graph"],
            "bisim",
            &bakery,
        ),
        example(
            "Light switch (timed)",
            files!["light.tck", "slow-light.tck"],
            ["light.tck", "slow-light.tck"],
            "timed-bisim",
            &["Pos(bright)"],
        ),
        example(
            "Fischer's protocol (timed)",
            files!["fischer-faulty.tck", "fischer.tck"],
            ["fischer-faulty.tck", "fischer.tck"],
            "untimed-trace",
            &["Inv(not (cs1 and cs2))"],
        ),
    ]
}
