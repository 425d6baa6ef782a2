//! The table of jobs on finished state spaces, and on timed automata, beside other tools.

use crate::answer::{Answer, QUOTIENT, Size};
use crate::inputs::{self, read, scheduler_size, turns_size, write, write_scheduler};
use crate::measure::Route;
use crate::peers::{Job, race};

const CYCLERS: u64 = 13;
const WINDOW: u64 = 6;
/// No formula gives it, but the peers must find the same.
const REDUCED_WINDOW: Size = Size {
    states: 538,
    transitions: 1603,
};
const RUNGS: u64 = 100_000;
const FISCHER_PROCESSES: usize = 9;

pub fn print_table() {
    write_scheduler("Ring", CYCLERS, "ring.aut");
    write_scheduler("Scheduler", CYCLERS, "hidden.aut");
    convert("scheduler.ccs:Spec", CYCLERS, "turns.aut");
    convert("window.mcrl2", WINDOW, "window.aut");
    convert("window.mcrl2:Spec", WINDOW, "queue.aut");
    let (ladder, ladder_size) = inputs::ladder(RUNGS);
    write("ladder.aut", &ladder);
    write("many.tck", &inputs::fischer(FISCHER_PROCESSES));

    let (strong, branching) = (["bisim", "strong-bisim"], ["branching-bisim"; 2]);
    let mut ladder_job = reduction("ladder", "ladder.aut", branching, ladder_size);
    // merc's stack overflows on it.
    ladder_job.peers.retain(|peer| peer.program() != "merc-lts");

    race(&[
        holding_formula("scheduler, deadlock freedom", "ring.aut", "free.mcf"),
        holding_formula("scheduler, alternating formula", "ring.aut", "often.mcf"),
        holding_formula("window, deadlock freedom", "window.aut", "free.mcf"),
        reduction("scheduler", "ring.aut", strong, scheduler_size(CYCLERS)),
        reduction("scheduler", "hidden.aut", branching, turns_size(CYCLERS)),
        reduction("window", "window.aut", branching, REDUCED_WINDOW),
        ladder_job,
        distinction("scheduler", "ring.aut"),
        distinction("window", "window.aut"),
        refinement("scheduler", "weak-failures", "hidden.aut turns.aut"),
        refinement("window", "weak-trace", "window.aut queue.aut"),
        Job {
            title: "Fischer, timed reachability".to_string(),
            answer: Answer::No,
            ours: Route::munu("check many.tck -e 'Pos(cs1 and cs2)'"),
            peers: vec![Route::peer("tck-reach -a covreach -l cs1,cs2 many.tck")],
        },
    ]);
}

fn convert(model: &str, size: u64, file: &str) {
    Route::munu(&format!("convert {model} --set N={size} -o {file}")).run(Answer::Yes);
}

fn holding_formula(title: &str, model: &str, formula: &str) -> Job {
    let equations = format!("lts2pbes -m actions.mcrl2 -f {formula} {model} f.pbes");
    Job {
        title: title.to_string(),
        answer: Answer::Yes,
        ours: Route::munu(&format!("check {model} {formula}")),
        peers: vec![Route::peer(&format!("{equations}; pbessolve f.pbes"))],
    }
}

/// munu and mCRL2 call the equivalence `by`, and merc `by_merc`.
fn reduction(name: &str, model: &str, [by, by_merc]: [&str; 2], quotient: Size) -> Job {
    // merc calls the silent action `i`.
    let for_merc = format!("merc-{model}");
    write(&for_merc, &read(model).replace("\"tau\"", "\"i\""));

    Job {
        title: format!("{name}, reduce by {by}"),
        answer: Answer::Quotient(quotient),
        ours: Route::munu(&format!("reduce {model} --by {by} -o {QUOTIENT}")),
        peers: vec![
            Route::peer(&format!("ltsconvert -e{by} {model} {QUOTIENT}")),
            Route::peer(&format!("merc-lts reduce {by_merc} {for_merc} {QUOTIENT}")),
        ],
    }
}

/// The `model` against a copy in which one transition is changed.
fn distinction(name: &str, model: &str) -> Job {
    let broken = format!("broken-{model}");
    write(&broken, &inputs::with_last_step_changed(&read(model)));

    Job {
        title: format!("{name}, distinguishing formula"),
        answer: Answer::No,
        ours: Route::munu(&format!("compare {model} {broken}")),
        peers: vec![Route::peer(&format!(
            "ltscompare -c -ebisim {model} {broken}"
        ))],
    }
}

/// The `files` are an implementation and its specification.
fn refinement(name: &str, by: &str, files: &str) -> Job {
    let with_antichains = by.replace("-trace", "-trace-ac");
    Job {
        title: format!("{name}, {by} refinement"),
        answer: Answer::Yes,
        ours: Route::munu(&format!("compare {files} --by {by} --preorder")),
        peers: vec![Route::peer(&format!(
            "ltscompare -p{with_antichains} {files}"
        ))],
    }
}
