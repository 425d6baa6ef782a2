//! A run as text that fits a terminal.
//!
//! In a network each step names its handshake or hidden action, and has a line for each component
//! that takes part. Only the first and the last state are shown whole.

use super::layout::{WIDTH, wrapped};
use crate::base::{Setting, abridged, grouped};
use crate::explain::{Stride, Trail, action_in_words, actor_in_words, arrow};
use crate::lts::{Lts, StateId, Strength};

/// The column of the actions is between so many characters wide.
const NARROWEST_ACTION: usize = 5;
const WIDEST_ACTION: usize = 24;
const GAP: usize = 2;
/// Of a state with more components, the rest are counted.
const SHOWN_COMPONENTS: usize = 400;

/// How much of a long stem or loop is shown.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Length {
    /// As much as fits a screen or two.
    Short,
    Long,
}

impl Length {
    /// So many steps are shown at each end.
    fn ends(self) -> usize {
        match self {
            Length::Short => 12,
            Length::Long => 100,
        }
    }

    fn on_the_rest(self, steps: usize) -> String {
        let steps = grouped(steps);
        match self {
            Length::Short => format!("… {steps} more steps; {} has them all", Setting::Json),
            Length::Long => format!(
                "… {steps} more steps; {} and {} have them all",
                Setting::Json,
                Setting::Evidence
            ),
        }
    }
}

enum Row {
    /// What stands in the column of the actions, and the lines beside it.
    Entry(String, Vec<String>),
    Remark(String),
}

pub(super) fn text(trail: &Trail, length: Length) -> String {
    let teller = Teller {
        lts: &trail.lts,
        titles: trail.lts.titles(trail.start),
        length,
    };

    let mut rows = vec![Row::Entry("start".into(), teller.state(trail.start, false))];
    rows.extend(teller.steps(&trail.along_stem()));
    if !trail.stem.is_empty() && !teller.is_told_whole(trail.end()) {
        let word = if trail.cycle.is_empty() { "end" } else { "now" };
        rows.push(Row::Entry(word.into(), teller.state(trail.end(), true)));
    }
    if !trail.cycle.is_empty() {
        rows.push(Row::Remark("and then for ever:".into()));
        rows.extend(teller.steps(&trail.along_cycle()));
    }
    laid_out(&rows)
}

struct Teller<'a> {
    lts: &'a Lts,
    titles: Vec<String>,
    length: Length,
}

impl Teller<'_> {
    /// The room beside the column of the actions.
    const ROOM: usize = WIDTH - WIDEST_ACTION - GAP;

    fn is_network(&self) -> bool {
        self.titles.len() > 1
    }

    /// Whether a step into `state` shows all of it.
    fn is_told_whole(&self, state: StateId) -> bool {
        !self.is_network() && self.lts.state_name(state).chars().count() <= Teller::ROOM
    }

    /// A whole state: on one line if it is short, and else one component a line.
    fn state(&self, state: StateId, with_titles: bool) -> Vec<String> {
        let name = self.lts.state_name(state);
        if !self.is_network() || name.chars().count() <= Teller::ROOM {
            return vec![name + &self.propositions(state)];
        }

        let components = self.lts.components(state);
        let mut lines = Vec::new();
        for (title, local) in self.titles.iter().zip(&components).take(SHOWN_COMPONENTS) {
            if with_titles && !bears(local, title) {
                lines.push(format!("{title}: {local}"));
            } else {
                lines.push(local.clone());
            }
        }
        if components.len() > SHOWN_COMPONENTS {
            let more = grouped(components.len() - SHOWN_COMPONENTS);
            lines.push(format!("… and {more} more components"));
        }

        let held = self.propositions(state);
        if !held.is_empty() {
            lines.push(held.trim_start().into());
        }
        lines
    }

    /// `  {p, q}`. An empty set is shown only where there is nothing else to see.
    fn propositions(&self, state: StateId) -> String {
        if self.lts.propositions(state).next().is_none() && !self.lts.is_kripke() {
            return String::new();
        }
        format!("  {}", self.lts.valuation_name(state))
    }

    /// The rows of a stem or a loop, without its middle if it is long.
    fn steps(&self, strides: &[Stride]) -> Vec<Row> {
        let ends = self.length.ends();
        if strides.len() <= 2 * ends + ends / 2 {
            return strides.iter().map(|&stride| self.step(stride)).collect();
        }

        let mut rows = self.steps(&strides[..ends]);
        rows.push(Row::Remark(
            self.length.on_the_rest(strides.len() - 2 * ends),
        ));
        rows.extend(self.steps(&strides[strides.len() - ends..]));
        rows
    }

    fn step(&self, (source, step): Stride) -> Row {
        let target = step.state();
        let happening = self.lts.happening(source, step);
        let action = action_in_words(self.lts, step.label(), &happening);

        if !self.is_network() {
            let mut state = self.lts.state_name(target);
            if !self.is_told_whole(target) {
                let news = happening.actors.into_iter().find_map(|actor| actor.becomes);
                state = abridged(&news.unwrap_or(state), 2 * Teller::ROOM);
            }
            return Row::Entry(
                arrow(self.lts, &action, Strength::Strong),
                vec![state + &self.propositions(target)],
            );
        }

        let mut lines = Vec::new();
        for actor in &happening.actors {
            lines.push(actor_in_words(actor, &self.titles, Teller::ROOM));
        }
        if !self
            .lts
            .propositions(source)
            .eq(self.lts.propositions(target))
        {
            lines.push(format!("now {}", self.lts.valuation_name(target)));
        }
        Row::Entry(action, lines)
    }
}

/// Whether a local state tells by itself whose it is, as `Diner(2, 2, 3)` does of `Diner(2)`.
fn bears(local: &str, title: &str) -> bool {
    let rest = local.strip_prefix(title.trim_end_matches(')'));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['(', ',', ')']))
}

/// The rows in two columns. An action that is too wide for the first has a line of its own.
fn laid_out(rows: &[Row]) -> String {
    let mut width = NARROWEST_ACTION;
    for row in rows {
        if let Row::Entry(action, _) = row
            && action.chars().count() <= WIDEST_ACTION
        {
            width = width.max(action.chars().count());
        }
    }

    let mut text = String::new();
    for row in rows {
        match row {
            Row::Remark(remark) => text += &format!("{remark}\n"),
            Row::Entry(action, lines) => text += &entry(action, lines, width),
        }
    }
    text
}

fn entry(mut action: &str, lines: &[String], width: usize) -> String {
    let mut text = String::new();
    if action.chars().count() > width || lines.is_empty() {
        text = wrapped(action, WIDTH);
        action = "";
    }
    for line in wrapped(&lines.join("\n"), WIDTH - width - GAP).lines() {
        text += &format!("{action:width$}{:GAP$}{line}\n", "");
        action = "";
    }
    text
}
