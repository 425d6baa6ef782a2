//! The models and formulas that the jobs read, and what is known of them without munu.

use std::fs;
use std::path::Path;

use crate::answer::{Answer, Size};
use crate::measure::Route;

const MODELS: [&str; 8] = [
    "scheduler.ccs",
    "protocol.ccs",
    "fischer.tck",
    "window.mcrl2",
    "window-order.mcf",
    "window-delivery.mcf",
    "election.mcrl2",
    "election-some.mcf",
];

/// It holds of the scheduler. `free.mcf` has it.
pub const DEADLOCK_FREE: &str = "[true*]<true>true";
/// On some run the first task starts again and again. It holds too, and `often.mcf` has it.
const OFTEN: &str = "nu X. mu Y. <start(1)>X || <!start(1)>Y";
/// What `lts2pbes` must be told of the actions in the `.aut` files.
const ACTIONS: &str =
    "sort Data = struct d1 | d2; act read, write: Data; start, done: Nat; init delta;";

/// Makes `folder` the current one, with the files that all tables use.
pub fn move_into(folder: &Path) {
    for name in MODELS {
        fs::copy(Path::new("models").join(name), folder.join(name)).unwrap();
    }
    std::env::set_current_dir(folder).unwrap();

    write("free.mcf", DEADLOCK_FREE);
    write("often.mcf", OFTEN);
    write("actions.mcrl2", ACTIONS);
}

pub fn read(name: &str) -> String {
    fs::read_to_string(name).unwrap()
}

pub fn write(name: &str, text: &str) {
    fs::write(name, text).unwrap();
}

/// The size of Milner's scheduler. No two of the states of `Ring` are strongly bisimilar.
pub fn scheduler_size(cyclers: u64) -> Size {
    let states = 3 * cyclers * (1 << (cyclers - 1));
    Size {
        states,
        transitions: states * (cyclers + 1) / 2,
    }
}

/// The size of `Scheduler` up to branching bisimilarity: the tasks just start in turn.
pub fn turns_size(cyclers: u64) -> Size {
    Size {
        states: cyclers,
        transitions: cyclers,
    }
}

/// Writes `process`, which is `Ring` or `Scheduler`, to the `.aut` file `name`.
pub fn write_scheduler(process: &str, cyclers: u64, name: &str) {
    let model = format!("scheduler.ccs:{process} --set N={cyclers} --max-states 100000000");
    Route::munu(&format!("convert {model} -o {name}")).run(Answer::Yes);

    let expected = scheduler_size(cyclers);
    assert_eq!(Size::of_file(name), Some(expected), "the size of {name}");
}

/// The `.aut` text with its last transition replaced by one that has a new action.
pub fn with_last_step_changed(aut: &str) -> String {
    let last_label = aut.rfind(",\"").unwrap();
    format!("{},\"other\",0)\n", &aut[..last_label])
}

/// One run of so many `a` steps, as `.aut`.
pub fn chain(length: usize) -> String {
    let mut text = format!("des (0,{length},{})\n", length + 1);
    for state in 0..length {
        text += &format!("({state},\"a\",{})\n", state + 1);
    }
    text
}

/// A silent chain of so many `rungs` beside a chain of `b`, with an `a` from each state of the first
/// to its neighbour in the second, as `.aut`. No two of its states are branching bisimilar.
pub fn ladder(rungs: u64) -> (String, Size) {
    let size = Size {
        states: 2 * rungs,
        transitions: 3 * rungs - 2,
    };
    let mut text = format!("des (0,{},{})\n", size.transitions, size.states);
    for silent in 0..rungs {
        let visible = rungs + silent;
        text += &format!("({silent},\"a\",{visible})\n");
        if silent + 1 < rungs {
            text += &format!("({silent},\"tau\",{})\n", silent + 1);
            text += &format!("({visible},\"b\",{})\n", visible + 1);
        }
    }
    (text, size)
}

/// Fischer's protocol for so many processes, each a copy of the example's first.
pub fn fischer(processes: usize) -> String {
    let example = read("fischer.tck");
    let mut paragraphs = example.split("\n\n");
    let declarations = paragraphs.next().unwrap();
    let first_process = paragraphs.next().unwrap();

    let mut text = declarations.replace("0:2:0:id", &format!("0:{processes}:0:id")) + "\n";
    for number in 1..=processes {
        let mut process = first_process.to_owned();
        for stem in ["P", "x", "cs", "id=", "id=="] {
            process = process.replace(&format!("{stem}1"), &format!("{stem}{number}"));
        }
        text += &process;
        text.push('\n');
    }
    text
}

/// A formula with `depth` alternating fixpoints. It holds of `Ring`, since the outermost is
/// greatest and a run can always come back to `start(1)`.
pub fn alternating_formula(depth: usize) -> String {
    let mut formula = String::new();
    for level in 1..=depth {
        let binder = if level % 2 == 1 { "nu" } else { "mu" };
        formula += &format!("{binder} X{level}. ");
    }
    for level in 1..depth {
        if level % 2 == 1 {
            formula += &format!("<start({level})>X{level} || ");
        } else {
            formula += &format!("[done({level})]X{level} && <done({level})>true || ");
        }
    }
    formula + &format!("<true>X{depth}")
}
