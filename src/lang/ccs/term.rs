//! Processes with no variables left, each stored once.
//!
//! `0 | P` is `P`, and restrictions, hidings and relabellings that meet are composed into one filter,
//! so recursion through them stays finite.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::deep;
use crate::base::interner::Interner;
use crate::data::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(pub u32);

/// Twice the number of a channel with its values, plus one for the co-action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Action(pub u32);

impl Action {
    pub const TAU: Action = Action(0);

    /// No action is the partner of `tau`.
    pub fn partner(self) -> Action {
        Action(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FilterId(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fate {
    Blocked,
    Silent,
    /// To this channel, and whether to its co-action.
    Renamed(Arc<str>, bool),
}

/// What becomes of the channels that do not pass unchanged.
pub(crate) type Filter = BTreeMap<Arc<str>, Fate>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    /// With no summands, `0`.
    Sum(Box<[TermId]>),
    Prefix(Action, TermId),
    Parallel(Box<[TermId]>),
    /// Both sides take together the actions that the filter blocks.
    Synchronised(TermId, FilterId, TermId),
    Filtered(TermId, FilterId),
    /// A number in `Terms::calls`.
    Constant(u32),
    /// A number in `Terms::propositions`.
    Marked(u32, TermId),
    /// A number in the list of errors. It is raised only if the process gets here.
    Fault(u32),
}

pub(crate) const NIL: TermId = TermId(0);

pub(crate) struct Terms {
    terms: Interner<Term>,
    channels: Interner<(Arc<str>, Vec<Value>)>,
    filters: Interner<Filter>,
    /// How the user wrote a filter.
    spellings: FxHashMap<FilterId, String>,
    compositions: FxHashMap<(FilterId, FilterId), FilterId>,
    pub calls: Interner<(String, Vec<Value>)>,
    pub propositions: Interner<String>,
}

impl Terms {
    pub fn new() -> Self {
        let (terms, channels, filters, spellings, compositions, calls, propositions) =
            Default::default();
        let mut new = Terms {
            terms,
            channels,
            filters,
            spellings,
            compositions,
            calls,
            propositions,
        };
        new.add(Term::Sum([].into()));
        new.channels.intern(("tau".into(), Vec::new()));
        new
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn get(&self, id: TermId) -> &Term {
        &self.terms[id.0]
    }

    pub fn add(&mut self, term: Term) -> TermId {
        TermId(self.terms.intern(term))
    }

    /// A sum or a parallel composition, as `compose` makes it, of the parts that are not `0`.
    pub fn join(&mut self, compose: fn(Box<[TermId]>) -> Term, mut parts: Vec<TermId>) -> TermId {
        parts.retain(|&part| part != NIL);
        if parts.len() < 2 {
            parts.pop().unwrap_or(NIL)
        } else {
            self.add(compose(parts.into()))
        }
    }

    pub fn filtered(&mut self, body: TermId, filter: FilterId) -> TermId {
        let (body, filter) = match *self.get(body) {
            Term::Filtered(inner, first) => (inner, self.compose(first, filter)),
            _ => (body, filter),
        };
        if body == NIL || self.filters[filter.0].is_empty() {
            body
        } else {
            self.add(Term::Filtered(body, filter))
        }
    }

    pub fn filter(&mut self, mut filter: Filter, spelling: Option<String>) -> FilterId {
        filter.retain(|old, fate| *fate != Fate::Renamed(old.clone(), false));
        let id = FilterId(self.filters.intern(filter));
        spelling
            .into_iter()
            .for_each(|spelling| _ = self.spellings.entry(id).or_insert(spelling));
        id
    }

    pub fn compose(&mut self, first: FilterId, second: FilterId) -> FilterId {
        if let Some(&known) = self.compositions.get(&(first, second)) {
            return known;
        }
        let outer = &self.filters[second.0];
        let onward = |fate: &Fate| match fate {
            Fate::Renamed(middle, flipped) => match outer.get(middle) {
                Some(Fate::Renamed(last, again)) => Fate::Renamed(last.clone(), flipped != again),
                other => other.unwrap_or(fate).clone(),
            },
            _ => fate.clone(),
        };
        let mut both = outer.clone();
        both.extend(
            self.filters[first.0]
                .iter()
                .map(|(old, fate)| (old.clone(), onward(fate))),
        );
        let composed = self.filter(both, None);
        self.compositions.insert((first, second), composed);
        composed
    }

    pub fn action(&mut self, channel: Arc<str>, values: Vec<Value>, co: bool) -> Action {
        Action(2 * self.channels.intern((channel, values)) + u32::from(co))
    }

    pub fn action_count(&self) -> usize {
        2 * self.channels.len()
    }

    /// What `action` is outside the filter, if it passes.
    pub fn pass(&mut self, filter: FilterId, action: Action) -> Option<Action> {
        let (channel, values) = &self.channels[action.0 / 2];
        match self.filters[filter.0].get(channel).filter(|_| action.0 > 1) {
            None => Some(action),
            Some(Fate::Blocked) => None,
            Some(Fate::Silent) => Some(Action::TAU),
            Some(Fate::Renamed(new, flipped)) => {
                Some(self.action(new.clone(), values.clone(), (action.0 % 2 == 1) != *flipped))
            }
        }
    }

    pub fn action_name(&self, action: Action) -> String {
        let (channel, values) = &self.channels[action.0 / 2];
        format!(
            "{}{}",
            if action.0 % 2 == 1 { "'" } else { "" },
            Value::term(channel, values.clone())
        )
    }

    fn channels_with(&self, filter: FilterId, wanted: &Fate) -> String {
        let channels = self.filters[filter.0]
            .iter()
            .filter(|(_, fate)| *fate == wanted)
            .map(|(channel, _)| &**channel);
        channels.collect::<Vec<_>>().join(", ")
    }

    /// With a blank before it where it needs one.
    pub fn filter_text(&self, filter: FilterId) -> String {
        self.spellings.get(&filter).cloned().unwrap_or_else(|| {
            let pair = |(old, fate): (&Arc<str>, &Fate)| match fate {
                Fate::Blocked => None,
                Fate::Silent => Some(format!("tau/{old}")),
                Fate::Renamed(new, flipped) => {
                    Some(format!("{}{new}/{old}", if *flipped { "'" } else { "" }))
                }
            };
            let pairs = self.filters[filter.0]
                .iter()
                .filter_map(pair)
                .collect::<Vec<_>>()
                .join(", ");
            let blocked = self.channels_with(filter, &Fate::Blocked);
            let restriction = if blocked.is_empty() {
                blocked
            } else {
                format!(" \\ {{{blocked}}}")
            };
            if pairs.is_empty() {
                restriction
            } else {
                format!("{restriction}[{pairs}]")
            }
        })
    }

    pub fn bar_text(&self, shared: FilterId) -> String {
        format!(" |[{}]| ", self.channels_with(shared, &Fate::Blocked))
    }

    /// Appends the term, in brackets if it binds less tightly than `least`. A long one ends in `…`.
    pub fn print(&self, id: TermId, least: Tightness, text: &mut String) {
        if text.len() > NAME_BYTES {
            return text.extend((!text.ends_with('…')).then_some('…'));
        }
        let tightness = match self.get(id) {
            Term::Sum(parts) if !parts.is_empty() => Tightness::Sum,
            Term::Parallel(_) | Term::Synchronised(..) => Tightness::Parallel,
            Term::Prefix(..) | Term::Marked(..) => Tightness::Prefix,
            _ => Tightness::Postfix,
        };
        let infix = |parts: &[TermId], operator: &str, least, text: &mut String| {
            for (index, &part) in parts.iter().enumerate() {
                text.push_str(if index > 0 && text.len() <= NAME_BYTES {
                    operator
                } else {
                    ""
                });
                self.print(part, least, text);
            }
        };
        text.extend((tightness < least).then_some('('));
        deep(|| match self.get(id) {
            Term::Sum(parts) if parts.is_empty() => text.push('0'),
            Term::Sum(parts) => infix(parts, " + ", Tightness::Parallel, text),
            Term::Parallel(parts) => infix(parts, " | ", Tightness::Prefix, text),
            Term::Synchronised(left, shared, right) => infix(
                &[*left, *right],
                &self.bar_text(*shared),
                Tightness::Prefix,
                text,
            ),
            Term::Prefix(action, rest) => {
                *text += &(self.action_name(*action) + ".");
                self.print(*rest, Tightness::Prefix, text);
            }
            Term::Marked(proposition, body) => {
                *text += &format!("{{{}}} ", self.propositions[*proposition]);
                self.print(*body, Tightness::Prefix, text);
            }
            Term::Filtered(body, filter) => {
                self.print(*body, Tightness::Postfix, text);
                *text += &self.filter_text(*filter);
            }
            Term::Constant(call) => {
                *text += &Value::term(&self.calls[*call].0, self.calls[*call].1.clone()).to_string()
            }
            Term::Fault(_) => text.push_str("<error>"),
        });
        text.extend((tightness < least).then_some(')'));
    }
}

const NAME_BYTES: usize = 1000;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Tightness {
    Sum,
    Parallel,
    Prefix,
    Postfix,
}
