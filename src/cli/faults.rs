//! Ending in good order when the machine fails the process: signals, no memory, no threads.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

use crate::base::abandon_outputs;
use crate::query::ask::Status;

const OUT_OF_MEMORY: &str =
    "error: out of memory before an answer\n  = help: reduce the model, or lower --max-states\n";
const OUT_OF_MEMORY_JSON: &str = concat!(
    r#"{"error":{"message":"out of memory before an answer","#,
    r#""help":"reduce the model, or lower --max-states","place":null},"warnings":[]}"#,
    "\n"
);

/// Whether standard output is still waiting for its one JSON object.
static OWES_JSON: AtomicBool = AtomicBool::new(false);
static IS_ENDING: AtomicBool = AtomicBool::new(false);

/// Says whether running out of memory should be reported in JSON too.
pub(super) fn owe_json(owed: bool) {
    // Standard output gets its buffer now, while there is memory for it.
    _ = std::io::stdout();
    OWES_JSON.store(owed, Ordering::Relaxed);
}

/// Ends the process after a failed allocation. It allocates nothing.
pub fn out_of_memory() -> ! {
    // Of several threads that run out together, the first reports.
    while IS_ENDING.swap(true, Ordering::Relaxed) {
        std::thread::sleep(std::time::Duration::from_secs(1));
    }

    _ = std::io::stderr().write_all(OUT_OF_MEMORY.as_bytes());
    if OWES_JSON.load(Ordering::Relaxed) {
        _ = std::io::stdout().write_all(OUT_OF_MEMORY_JSON.as_bytes());
    }
    abandon_outputs();
    std::process::exit(Status::Limit as i32)
}

/// Gives rayon as many threads as the system grants, or else this one. Left alone, it would panic.
pub(super) fn start_threads() {
    let mut waiting = Vec::new();
    let wanted = wanted_threads();
    while wanted > 1 && waiting.len() < wanted {
        let (sender, receiver) = mpsc::channel::<rayon::ThreadBuilder>();
        let started =
            std::thread::Builder::new().spawn(move || receiver.recv().map(|worker| worker.run()));
        if started.is_err() {
            break;
        }
        waiting.push(sender);
    }

    let pool = rayon::ThreadPoolBuilder::new();
    if waiting.is_empty() {
        _ = pool.num_threads(1).use_current_thread().build_global();
        return;
    }
    let pool = pool.num_threads(waiting.len()).spawn_handler(|worker| {
        let sender = &waiting[worker.index()];
        sender
            .send(worker)
            .map_err(|_| std::io::ErrorKind::BrokenPipe.into())
    });
    _ = pool.build_global();
}

fn wanted_threads() -> usize {
    let setting = std::env::var("RAYON_NUM_THREADS").ok();
    let wanted = match setting.and_then(|number| number.parse().ok()) {
        Some(0) | None => std::thread::available_parallelism().map_or(1, usize::from),
        Some(number) => number,
    };
    wanted.min(rayon::max_num_threads())
}

/// The status that a shell gives a command ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// From now on, a signal that ends the process first removes its unfinished files.
#[cfg(unix)]
pub(super) fn clean_up_on_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let mut handled = vec![SIGINT, SIGTERM];
    if !may_be_ignored(SIGHUP) {
        handled.push(SIGHUP);
    }

    // A signal that is caught with no thread to hear it would be lost, so the thread comes first.
    let (sender, receiver) = mpsc::channel::<signal_hook::iterator::Signals>();
    let listener = std::thread::Builder::new()
        .stack_size(64 << 10)
        .spawn(move || {
            let Ok(mut signals) = receiver.recv() else {
                return;
            };
            let Some(signal) = signals.forever().next() else {
                return;
            };
            abandon_outputs();
            if signal != SIGINT {
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
            std::process::exit(INTERRUPTED);
        });
    if listener.is_ok()
        && let Ok(signals) = signal_hook::iterator::Signals::new(handled)
    {
        _ = sender.send(signals);
    }
}

/// `nohup` starts a command with SIGHUP ignored, and a handler would undo that. Only Linux tells.
#[cfg(unix)]
fn may_be_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let Some(mask) = status.lines().find_map(|line| line.strip_prefix("SigIgn:")) else {
        return true;
    };
    let ignored = u64::from_str_radix(mask.trim(), 16).unwrap_or(u64::MAX);
    ignored & (1 << (signal - 1)) != 0
}

/// From now on, Ctrl-C first removes the unfinished files.
#[cfg(not(unix))]
pub(super) fn clean_up_on_signals() {
    _ = ctrlc::set_handler(|| {
        abandon_outputs();
        std::process::exit(INTERRUPTED);
    });
}
