//! Action labels, interned so that different spellings of one label share a number.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::base::split_outside_brackets;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LabelId(pub u32);

impl LabelId {
    /// The least label, so that silent steps come first in a sorted row.
    pub const TAU: LabelId = LabelId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The labels of a system, each under the first spelling met.
#[derive(Clone, Debug)]
pub(crate) struct Labels {
    names: Vec<Box<str>>,
    ids: FxHashMap<Box<str>, LabelId>,
    /// For each channel that occurs with a time, as in `a @ 1`, the first such label.
    timed: FxHashMap<Box<str>, LabelId>,
    delays: Option<Delays>,
}

/// The two labels, of one name, that the delays of a timed system have while a formula is checked.
#[derive(Clone, Copy, Debug)]
struct Delays {
    /// Those that no run takes: they stay in a class for a bounded time, or skip a class.
    idle: LabelId,
    /// Those that are steps of a run.
    progress: LabelId,
}

impl Default for Labels {
    fn default() -> Self {
        Labels {
            names: vec!["tau".into()],
            ids: [("tau".into(), LabelId::TAU)].into_iter().collect(),
            delays: None,
            timed: FxHashMap::default(),
        }
    }
}

impl Labels {
    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = LabelId> + use<> {
        (0..self.len() as u32).map(LabelId)
    }

    pub fn name(&self, label: LabelId) -> &str {
        &self.names[label.index()]
    }

    pub fn find(&self, name: &str) -> Option<LabelId> {
        self.ids.get(&*canonical(name)).copied()
    }

    pub fn intern(&mut self, name: &str) -> LabelId {
        self.find(name).unwrap_or_else(|| {
            let label = LabelId(self.len() as u32);
            self.ids.insert(canonical(name).into(), label);
            self.names.push(name.into());
            for action in without_time(name).map(parts).unwrap_or_default() {
                self.timed.entry(channel(action).into()).or_insert(label);
            }
            label
        })
    }

    /// Adds a second label with the name of `delay`, for the delays that are steps of a run.
    pub(super) fn split_delay(&mut self, delay: LabelId) -> LabelId {
        let progress = LabelId(self.len() as u32);
        self.names.push(self.names[delay.index()].clone());
        self.delays = Some(Delays {
            idle: delay,
            progress,
        });
        progress
    }

    /// The label of the delays that no run takes, if the system is timed.
    pub fn idle_delay(&self) -> Option<LabelId> {
        self.delays.map(|delays| delays.idle)
    }

    /// The labels of the steps that make up a run.
    pub fn of_runs(&self) -> LabelSet {
        LabelSet::of(self.idle_delay()).complement()
    }

    /// All that a formula means by the name of `label`.
    pub fn namesakes(&self, label: LabelId) -> LabelSet {
        match self.delays {
            Some(Delays { idle, progress }) if label == idle => LabelSet::of([idle, progress]),
            _ => LabelSet::of([label]),
        }
    }

    /// The label that the model itself has for `label`.
    pub fn original(&self, label: LabelId) -> LabelId {
        match self.delays {
            Some(Delays { idle, progress }) if label == progress => idle,
            _ => label,
        }
    }

    /// The first label that carries a time.
    pub fn first_timed(&self) -> Option<&str> {
        self.timed.values().min().map(|&label| self.name(label))
    }

    /// A label that has the channel of `action` and carries a time, unless `action` itself has one.
    pub fn timed_variant(&self, action: &str) -> Option<&str> {
        if self.timed.is_empty() || without_time(action).is_some() {
            return None;
        }
        self.timed
            .get(channel(action))
            .map(|&label| self.name(label))
    }

    /// Lets formulas call `tau` by `name` too, unless a visible action has that name.
    pub fn alias_tau(&mut self, name: &str) {
        self.ids
            .entry(canonical(name).into())
            .or_insert(LabelId::TAU);
    }

    /// `"i"` is visible in one model and may be an alias in the next, so aliases end where two models meet.
    pub fn without_aliases(&self) -> Labels {
        let mut labels = self.clone();
        labels
            .ids
            .retain(|name, label| *label != LabelId::TAU || &**name == "tau");
        labels
    }

    pub fn tau_aliases(&self) -> impl Iterator<Item = &str> {
        self.ids
            .iter()
            .filter(|(_, label)| **label == LabelId::TAU)
            .map(|(name, _)| &**name)
    }
}

/// What stands before the time in a label such as mCRL2's `a(1) @ 3` or `b @ 1 / 2`.
fn without_time(label: &str) -> Option<&str> {
    let (actions, time) = label.rsplit_once('@')?;
    let is_number = time.contains(|c: char| c.is_ascii_digit())
        && time
            .chars()
            .all(|c| c.is_ascii_digit() || " /.()".contains(c));
    actions.strip_suffix(' ').filter(|_| is_number)
}

/// The actions of a multi-action. A label such as `a || b` or `|` is one opaque action.
pub(crate) fn parts(label: &str) -> Vec<&str> {
    let parts: Vec<&str> = split_outside_brackets(label, '|').collect();
    if parts.contains(&"") {
        vec![label]
    } else {
        parts
    }
}

/// An action's name without its co-action mark and its arguments.
pub(crate) fn channel(action: &str) -> &str {
    let action = action.strip_prefix('\'').unwrap_or(action);
    action.split(['(', ' ']).next().unwrap_or(action)
}

/// The spelling by which labels are compared: parts sorted, no blanks between arguments, `\"` as `"`.
fn canonical(label: &str) -> Cow<'_, str> {
    if !label.contains([' ', '\t', '|', '\\']) {
        return label.into();
    }
    let mut parts: Vec<String> = parts(label)
        .into_iter()
        .map(without_argument_blanks)
        .collect();
    parts.sort();
    parts.join("|").replace("\\\"", "\"").into()
}

fn without_argument_blanks(action: &str) -> String {
    let is_punctuation = |c: char| "(),[]{}".contains(c);
    let (mut text, mut blanks) = (String::with_capacity(action.len()), String::new());
    let (mut depth, mut quoted) = (0usize, false);
    for c in action.chars() {
        if depth > 0 && !quoted && c.is_whitespace() {
            blanks.push(c);
            continue;
        }
        if !is_punctuation(c) && !text.ends_with(is_punctuation) {
            text.push_str(&blanks);
        }
        blanks.clear();
        text.push(c);
        match c {
            '"' => quoted = !quoted,
            '(' if !quoted => depth += 1,
            ')' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    text
}

/// Some labels, or all but some. Its size does not depend on how many labels the system has.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LabelSet {
    inverted: bool,
    listed: Vec<LabelId>,
}

impl LabelSet {
    pub fn all() -> Self {
        LabelSet::default().complement()
    }

    pub fn of(labels: impl IntoIterator<Item = LabelId>) -> Self {
        let mut listed: Vec<LabelId> = labels.into_iter().collect();
        listed.sort_unstable();
        listed.dedup();
        LabelSet {
            inverted: false,
            listed,
        }
    }

    pub fn is_empty(&self) -> bool {
        !self.inverted && self.listed.is_empty()
    }

    #[inline]
    pub fn contains(&self, label: LabelId) -> bool {
        self.listed.binary_search(&label).is_ok() != self.inverted
    }

    /// The one label of a set that has just one.
    pub fn single(&self) -> Option<LabelId> {
        (!self.inverted && self.listed.len() == 1).then(|| self.listed[0])
    }

    pub fn complement(self) -> Self {
        LabelSet {
            inverted: !self.inverted,
            ..self
        }
    }

    pub fn union(sets: impl IntoIterator<Item = LabelSet>) -> Self {
        let (inverted, plain): (Vec<_>, Vec<_>) = sets.into_iter().partition(|set| set.inverted);
        let included = LabelSet::of(plain.into_iter().flat_map(|set| set.listed));
        let Some(first) = inverted.first() else {
            return included;
        };
        let in_none = |&label: &LabelId| {
            !included.contains(label) && !inverted.iter().any(|set| set.contains(label))
        };
        LabelSet::of(first.listed.iter().copied().filter(in_none)).complement()
    }

    pub fn intersection(sets: impl IntoIterator<Item = LabelSet>) -> Self {
        LabelSet::union(sets.into_iter().map(LabelSet::complement)).complement()
    }

    /// As a modality spells it, cut short if it is long.
    pub fn text(&self, labels: &Labels) -> String {
        // The idle delays are listed beside their namesake, or else left out of a step of a run.
        let shown = self
            .listed
            .iter()
            .filter(|&&label| Some(label) != labels.idle_delay());
        let names: Vec<&str> = shown
            .clone()
            .take(6)
            .map(|&label| labels.name(label))
            .collect();
        let more = if shown.count() > 6 { ",…" } else { "" };
        format!(
            "{}{}{more}",
            if self.inverted { "-" } else { "" },
            names.join(",")
        )
    }

    /// Membership as a table over `count` labels.
    pub fn table(&self, count: usize) -> Vec<bool> {
        let mut table = vec![self.inverted; count];
        self.listed
            .iter()
            .for_each(|label| table[label.index()] = !self.inverted);
        table
    }
}

#[cfg(test)]
mod tests {
    use super::Labels;

    #[test]
    fn only_argument_blanks_and_the_order_of_parts_are_ignored() {
        let same = |a: &str, b: &str| {
            let mut labels = Labels::default();
            labels.intern(a) == labels.intern(b)
        };
        assert!(same("get(1, [x, y])", "get( 1,[x,y] )"));
        assert!(same("b|a(1, 2)", "a(1,2) | b"));
        assert!(!same("a|a", "a"));
        assert!(!same("G !1 !2", "G !1!2"));
        assert!(!same("f(a b)", "f(ab)"));
        assert!(!same("f(\"a, b\")", "f(\"a,b\")"));
        assert!(!same("f(a|b)", "f(b|a)"));
    }
}
