//! The labels of a system, interned so that different spellings of one label share a number.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::label::{LabelId, canonical, channel, parts, without_time};

const TAU_NAME: &str = "tau";

/// The labels of a system, each under the first spelling met.
///
/// Every formula and every derived system takes a clone. So clones share their tables, until one of
/// them is changed.
#[derive(Clone, Debug)]
pub(crate) struct Labels {
    tables: Arc<Tables>,
    delays: Option<Delays>,
}

#[derive(Clone, Debug)]
struct Tables {
    /// How each label is shown.
    names: Vec<Box<str>>,
    /// The label of each canonical spelling, the aliases of `tau` among them.
    ids: FxHashMap<Box<str>, LabelId>,
    /// For each channel that occurs with a time, as in `a @ 1`, the first such label.
    timed: FxHashMap<Box<str>, LabelId>,
}

/// The two labels, of one name, that a timed system's delays have while a formula is checked.
#[derive(Clone, Copy, Debug)]
pub(super) struct Delays {
    /// Those that no run takes: they stay in a class for a bounded time, or skip a class.
    pub idle: LabelId,
    /// Those that are steps of a run.
    pub progress: LabelId,
}

impl Default for Labels {
    /// Just `tau`.
    fn default() -> Self {
        let tables = Tables {
            names: vec![TAU_NAME.into()],
            ids: [(TAU_NAME.into(), LabelId::TAU)].into_iter().collect(),
            timed: FxHashMap::default(),
        };
        Labels {
            tables: Arc::new(tables),
            delays: None,
        }
    }
}

impl Labels {
    pub fn len(&self) -> usize {
        self.tables.names.len()
    }

    /// All labels, in order.
    pub fn ids(&self) -> impl Iterator<Item = LabelId> + use<> {
        (0..self.len() as u32).map(LabelId)
    }

    pub fn name(&self, label: LabelId) -> &str {
        &self.tables.names[label.index()]
    }

    /// The label that `name` is a spelling of.
    pub fn find(&self, name: &str) -> Option<LabelId> {
        self.tables.ids.get(&*canonical(name)).copied()
    }

    /// The label that `name` is a spelling of, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> LabelId {
        if let Some(known) = self.find(name) {
            return known;
        }

        let label = LabelId(self.len() as u32);
        let tables = self.tables_mut();
        tables.ids.insert(canonical(name).into(), label);
        tables.names.push(name.into());

        if let Some(actions) = without_time(name) {
            for action in parts(actions) {
                tables.timed.entry(channel(action).into()).or_insert(label);
            }
        }
        label
    }

    /// The tables, which are copied first if a clone shares them.
    fn tables_mut(&mut self) -> &mut Tables {
        Arc::make_mut(&mut self.tables)
    }

    /// Adds a second label with the name of `delay`, for the delays that are steps of a run.
    pub(super) fn split_delay(&mut self, delay: LabelId) -> LabelId {
        let progress = LabelId(self.len() as u32);
        let name = self.name(delay).into();
        self.tables_mut().names.push(name);
        self.delays = Some(Delays {
            idle: delay,
            progress,
        });
        progress
    }

    /// The two labels of the delays, once they are split.
    pub(super) fn delays(&self) -> Option<Delays> {
        self.delays
    }

    /// The label of the delays that no run takes, if the system is timed.
    pub fn idle_delay(&self) -> Option<LabelId> {
        self.delays.map(|delays| delays.idle)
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
        let first = self.tables.timed.values().min()?;
        Some(self.name(*first))
    }

    /// A label that has the channel of `action` and carries a time, unless `action` itself has one.
    pub fn timed_variant(&self, action: &str) -> Option<&str> {
        if self.tables.timed.is_empty() || without_time(action).is_some() {
            return None;
        }
        let variant = self.tables.timed.get(channel(action))?;
        Some(self.name(*variant))
    }

    /// Lets formulas call `tau` by `name` too, unless a visible action has that name.
    pub fn alias_tau(&mut self, name: &str) {
        if self.find(name).is_none() {
            let spelling = canonical(name).into();
            self.tables_mut().ids.insert(spelling, LabelId::TAU);
        }
    }

    /// Every name of `tau`, its own included.
    pub fn tau_aliases(&self) -> impl Iterator<Item = &str> {
        let spellings = self.tables.ids.iter();
        spellings
            .filter(|(_, label)| **label == LabelId::TAU)
            .map(|(name, _)| &**name)
    }

    /// The same labels, with only its own name for `tau`.
    ///
    /// `"i"` is visible in one model and may be an alias in the next, so aliases end where two
    /// models meet.
    pub fn without_aliases(&self) -> Labels {
        let mut labels = self.clone();
        for alias in self.tau_aliases() {
            if alias != TAU_NAME {
                labels.tables_mut().ids.remove(alias);
            }
        }
        labels
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn are_one_label(first: &str, second: &str) -> bool {
        let mut labels = Labels::default();
        labels.intern(first) == labels.intern(second)
    }

    #[test]
    fn only_argument_blanks_and_the_order_of_parts_are_ignored() {
        assert!(are_one_label("get(1, [x, y])", "get( 1,[x,y] )"));
        assert!(are_one_label("b|a(1, 2)", "a(1,2) | b"));
        assert!(!are_one_label("a|a", "a"));
        assert!(!are_one_label("G !1 !2", "G !1!2"));
        assert!(!are_one_label("f(a b)", "f(ab)"));
        assert!(!are_one_label("f(\"a, b\")", "f(\"a,b\")"));
        assert!(!are_one_label("f(a|b)", "f(b|a)"));
    }

    #[test]
    fn a_clone_shares_the_tables_until_it_is_changed() {
        let mut original = Labels::default();
        let known = original.intern("a");

        let mut clone = original.without_aliases();
        assert_eq!(clone.intern("a"), known);
        clone.alias_tau("a");
        assert!(Arc::ptr_eq(&original.tables, &clone.tables));

        clone.intern("b @ 1");
        clone.alias_tau("i");
        clone.split_delay(known);
        assert_eq!(clone.len(), 4);
        assert_eq!(original.len(), 2);
        assert_eq!(original.find("i"), None);
        assert_eq!(original.first_timed(), None);

        assert_eq!(clone.without_aliases().find("i"), None);
        assert_eq!(clone.find("i"), Some(LabelId::TAU));
    }
}
