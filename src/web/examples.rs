//! The examples that the page offers, with questions to start from.

use serde_json::{Map, Value, json};

macro_rules! files {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../models/", $name)))),*] };
}

struct Example {
    title: &'static str,
    /// Each name with its text.
    files: &'static [(&'static str, &'static str)],
    left: &'static str,
    right: &'static str,
    relation: &'static str,
    /// About the left model.
    properties: &'static [&'static str],
}

pub(super) fn all() -> Vec<Value> {
    EXAMPLES.iter().map(Example::to_json).collect()
}

impl Example {
    fn to_json(&self) -> Value {
        let mut files = Map::new();
        for &(name, text) in self.files {
            files.insert(name.into(), text.into());
        }
        json!({
            "title": self.title,
            "files": files,
            "left": self.left,
            "right": self.right,
            "relation": self.relation,
            "properties": self.properties,
        })
    }
}

const EXAMPLES: &[Example] = &[
    Example {
        title: "Lossy protocol",
        files: files!["protocol.ccs"],
        left: "protocol.ccs:Protocol",
        right: "protocol.ccs:Spec",
        relation: "weak-bisim",
        properties: &[
            "Inv(<->tt)",
            "Inv([acc]<<'del>>tt)",
            "Inv([acc]Even(<'del>tt))",
            "Pos(<'del>tt)",
        ],
    },
    Example {
        title: "Tea and coffee",
        files: files!["drinks.ccs"],
        left: "drinks.ccs:Moody",
        right: "drinks.ccs:Fair",
        relation: "bisim",
        properties: &["[coin]<coffee>tt", "Inv(<->tt)"],
    },
    Example {
        title: "Textbook pairs",
        files: files!["pairs.ccs"],
        left: "pairs.ccs:Late",
        right: "pairs.ccs:Early",
        relation: "bisim",
        properties: &["<a>(<b>tt and <c>tt)"],
    },
    Example {
        title: "Buffers",
        files: files!["buffers.ccs"],
        left: "buffers.ccs:Chain",
        right: "buffers.ccs:Spec",
        relation: "weak-bisim",
        properties: &["Pos([[put]]ff)"],
    },
    Example {
        title: "Peterson's algorithm",
        files: files!["peterson.ccs"],
        left: "peterson.ccs:Faulty",
        right: "peterson.ccs:Peterson",
        relation: "weak-trace",
        properties: &["ctl AG not (crit(1) and crit(2))"],
    },
    Example {
        title: "Dining philosophers",
        files: files!["philosophers.ccs"],
        left: "philosophers.ccs:Greedy",
        right: "philosophers.ccs:Ordered",
        relation: "weak-failures",
        properties: &["Inv(<->tt)"],
    },
    Example {
        title: "Milner's scheduler",
        files: files!["scheduler.ccs"],
        left: "scheduler.ccs:Scheduler",
        right: "scheduler.ccs:Spec",
        relation: "weak-bisim",
        properties: &["Response({start(1)}, {start(2)})"],
    },
    Example {
        title: "Alternating bit protocol",
        files: files!["abp.ccs"],
        left: "abp.ccs:Abp",
        right: "abp.ccs:Spec",
        relation: "weak-bisim",
        properties: &["not Livelock", "FairResponse({read(1)}, {'write(1)})"],
    },
    Example {
        title: "Bakery algorithm",
        files: files!["bakery.ccs", "bakery.graph"],
        left: "bakery.ccs:Faulty",
        right: "bakery.graph",
        relation: "bisim",
        properties: &["ltl G not (crit1 and crit2)", "ltl G F wait1 => G F crit1"],
    },
    Example {
        title: "Sliding window (mCRL2)",
        files: files!["window.mcrl2"],
        left: "window.mcrl2:Faulty",
        right: "window.mcrl2:Spec",
        relation: "weak-trace",
        properties: &["Inv(<->tt)", "[read(d1)]Even(<write(d1)>tt)"],
    },
    Example {
        title: "Leader election (mCRL2)",
        files: files!["election.mcrl2"],
        left: "election.mcrl2:Faulty",
        right: "election.mcrl2",
        relation: "weak-bisim",
        properties: &["Pos(<leader(4)>tt)", "Even(<leader(4)>tt)"],
    },
    Example {
        title: "Light switch (timed)",
        files: files!["light.tck", "slow-light.tck"],
        left: "light.tck",
        right: "slow-light.tck",
        relation: "timed-bisim",
        properties: &["Pos(bright)"],
    },
    Example {
        title: "Fischer's protocol (timed)",
        files: files!["fischer-faulty.tck", "fischer.tck"],
        left: "fischer-faulty.tck",
        right: "fischer.tck",
        relation: "untimed-trace",
        properties: &["Inv(not (cs1 and cs2))"],
    },
];
