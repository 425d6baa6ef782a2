//! mCRL2 specifications of any size.

use crate::inputs::read;

/// Of the scheduler: after each start of the first task, the second one starts.
pub const RESPONSE: &str = "[true*.start(1)] mu X. [!start(2)]X && <true>true";

/// The sliding window of `models/`, with room for so many items. mCRL2's tools have no `--set`.
pub fn window(room: usize) -> String {
    read("window.mcrl2").replace("eqn  N = 2;", &format!("eqn  N = {room};"))
}

/// The election of `models/`, in a ring of so many nodes.
pub fn election(count: usize) -> String {
    let mut nodes = Vec::new();
    for id in (1..=count).rev() {
        let next = if id == 1 { count } else { id - 1 };
        nodes.push(format!("Node({id}, {next}, {count}, [{id}])"));
    }

    let example = read("election.mcrl2");
    let (node, _) = example.split_once("Ring(room").unwrap();
    let ring = nodes.join(" || ");
    format!("{node} init allow({{pass, leader}}, comm({{send | receive -> pass}}, {ring}));")
}

pub fn greedy_philosophers(count: usize) -> String {
    philosophers(count, [count, 1])
}

pub fn ordered_philosophers(count: usize) -> String {
    philosophers(count, [1, count])
}

/// The last one takes `last_forks` in this order. Neighbours are written side by side, since the
/// peers keep the written order.
fn philosophers(count: usize, last_forks: [usize; 2]) -> String {
    let mut components = Vec::new();
    for seat in 1..=count {
        let [first, second] = if seat < count {
            [seat, seat + 1]
        } else {
            last_forks
        };
        components.push(format!("Fork({seat}) || Diner({seat}, {first}, {second})"));
    }

    let table = components.join(" || ");
    format!(
        "act lift, lifted, up, lay, laid, down, eat: Pos;
         proc Fork(f: Pos) = lifted(f) . laid(f) . Fork();
              Diner(d, l, r: Pos) = lift(l) . lift(r) . eat(d) . lay(l) . lay(r) . Diner();
         init allow({{up, down, eat}}, comm({{lift | lifted -> up, lay | laid -> down}}, {table}));"
    )
}

pub fn scheduler(count: usize) -> String {
    let mut ring = "Ready(1, 2)".to_string();
    for cycler in 2..=count {
        ring += &format!(" || Idle({cycler}, {})", cycler % count + 1);
    }
    format!(
        "act give, get, pass, start, done: Pos;
         proc Idle(i, next: Pos) = get(i) . Ready(i, next);
              Ready(i, next: Pos) =
                  start(i) . (done(i) . give(next) + give(next) . done(i)) . Idle(i, next);
         init allow({{pass, start, done}}, comm({{give | get -> pass}}, {ring}));"
    )
}
