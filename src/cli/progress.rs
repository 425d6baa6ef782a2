//! The bar that long work shows on standard error.

use std::io::IsTerminal;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::limits::{Budget, Progress};
use crate::base::{grouped, locked};

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

#[derive(Clone)]
pub(super) struct Bar {
    shown: Arc<Mutex<Option<ProgressBar>>>,
    since: Instant,
}

impl Bar {
    pub fn new() -> Bar {
        Bar {
            shown: Arc::default(),
            since: Instant::now(),
        }
    }

    /// A budget whose progress moves this bar, if anyone is watching.
    pub fn budget(&self) -> Budget {
        let mut budget = Budget::default();
        if std::io::stderr().is_terminal() {
            let bar = self.clone();
            budget.listener = Some(Arc::new(move |progress| bar.show(progress)));
        }
        budget
    }

    fn show(&self, progress: Progress) {
        if self.since.elapsed() <= PATIENCE {
            return;
        }
        let mut shown = locked(&self.shown);
        let bar = shown.get_or_insert_with(ProgressBar::no_length);

        let template = match progress {
            Progress::Reading { bytes, total } => {
                bar.set_length(total.unwrap_or(0));
                bar.set_position(bytes);
                match total {
                    Some(_) => "reading {wide_bar} {bytes} of {total_bytes}",
                    None => "{spinner} reading {bytes}",
                }
            }
            Progress::Exploring {
                states,
                transitions,
            } => {
                bar.set_message(format!(
                    "{} states, {} transitions",
                    grouped(states),
                    grouped(transitions)
                ));
                "{spinner} exploring: {msg}"
            }
            Progress::Diagrams { nodes } => {
                bar.set_message(grouped(nodes));
                "{spinner} decision diagrams: {msg} nodes"
            }
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style);
        }
        bar.tick();
    }

    pub fn clear(&self) {
        if let Some(bar) = locked(&self.shown).take() {
            bar.finish_and_clear();
        }
    }
}
