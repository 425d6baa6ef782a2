//! Processes with no variables left, each stored once.
//!
//! `0 | P` is `P`, and restrictions, hidings and relabellings that meet are composed into one
//! filter, so recursion through them stays finite.

use rustc_hash::FxHashMap;

use crate::base::interner::Interner;
use crate::data::Value;
use crate::network::{ActionId, Actions, Filter, PropositionId};

/// A term of one [`Terms`]. Equal terms have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct TermId(pub u32);

impl TermId {
    /// `0`, the process that does nothing.
    pub const NIL: TermId = TermId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A filter of one [`Terms`]. Filters that act alike have equal keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FilterKey(u32);

/// A [`Call`] of one [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct CallId(u32);

/// One operator, over terms that are stored already.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    /// With no summands, `0`.
    Sum(Box<[TermId]>),
    Prefix(ActionId, TermId),
    Parallel(Box<[TermId]>),
    /// Both sides take together the actions that the filter blocks.
    Synchronised(TermId, FilterKey, TermId),
    Filtered(TermId, FilterKey),
    Constant(CallId),
    /// The proposition holds for as long as the process is this term.
    Marked(PropositionId, TermId),
    /// A place in the list of errors. It is raised only if the process gets here.
    Fault(u32),
}

/// The name of a definition, with values for its parameters.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub name: String,
    pub values: Vec<Value>,
}

/// An operator that takes any number of operands, and has `0` as its unit.
#[derive(Clone, Copy)]
pub(super) enum Join {
    Sum,
    Parallel,
}

/// The store of terms, and of all that they refer to.
pub(super) struct Terms {
    pub actions: Actions,
    terms: Interner<Term>,
    calls: Interner<Call>,
    propositions: Interner<String>,
    filters: Interner<Filter>,
    /// How the user first wrote a filter that has a name.
    spellings: FxHashMap<FilterKey, String>,
    /// The results of `compose`, by its arguments.
    compositions: FxHashMap<(FilterKey, FilterKey), FilterKey>,
}

impl Terms {
    pub fn new() -> Self {
        let mut terms = Terms {
            actions: Actions::new(),
            terms: Interner::default(),
            calls: Interner::default(),
            propositions: Interner::default(),
            filters: Interner::default(),
            spellings: FxHashMap::default(),
            compositions: FxHashMap::default(),
        };
        let nil = terms.add(Term::Sum([].into()));
        debug_assert_eq!(nil, TermId::NIL);
        terms
    }

    pub fn len(&self) -> usize {
        self.terms.len()
    }

    pub fn get(&self, id: TermId) -> &Term {
        &self.terms[id.0]
    }

    /// Stores `term` as it is. Use `join` and `filtered` for those that can be simplified.
    pub fn add(&mut self, term: Term) -> TermId {
        TermId(self.terms.intern(term))
    }

    /// The sum or the parallel composition of the `parts` that are not `0`.
    pub fn join(&mut self, join: Join, mut parts: Vec<TermId>) -> TermId {
        parts.retain(|&part| part != TermId::NIL);
        if parts.len() < 2 {
            return parts.pop().unwrap_or(TermId::NIL);
        }
        self.add(match join {
            Join::Sum => Term::Sum(parts.into()),
            Join::Parallel => Term::Parallel(parts.into()),
        })
    }

    /// `body` under `filter`, which merges with a filter at the top of `body`.
    pub fn filtered(&mut self, mut body: TermId, mut filter: FilterKey) -> TermId {
        if let Term::Filtered(inner_body, inner_filter) = *self.get(body) {
            body = inner_body;
            filter = self.compose(inner_filter, filter);
        }
        if body == TermId::NIL || self.filter(filter).is_identity() {
            return body;
        }
        self.add(Term::Filtered(body, filter))
    }

    /// The term that stands for the body of a definition.
    pub fn constant(&mut self, call: Call) -> TermId {
        let call = CallId(self.calls.intern(call));
        self.add(Term::Constant(call))
    }

    pub fn call(&self, id: CallId) -> &Call {
        &self.calls[id.0]
    }

    /// `body`, with this `proposition` holding of it.
    pub fn marked(&mut self, proposition: String, body: TermId) -> TermId {
        let proposition = PropositionId(self.propositions.intern(proposition));
        self.add(Term::Marked(proposition, body))
    }

    /// The propositions in all terms, by their ids.
    pub fn proposition_names(&self) -> &[String] {
        self.propositions.values()
    }

    pub fn add_filter(&mut self, filter: Filter) -> FilterKey {
        FilterKey(self.filters.intern(filter))
    }

    pub fn filter(&self, key: FilterKey) -> &Filter {
        &self.filters[key.0]
    }

    /// Has `filter` shown as `spelling`, unless it has a spelling already.
    pub fn spell(&mut self, filter: FilterKey, spelling: String) {
        self.spellings.entry(filter).or_insert(spelling);
    }

    pub fn spelling(&self, filter: FilterKey) -> Option<&str> {
        self.spellings.get(&filter).map(String::as_str)
    }

    /// The filter that acts as `inner` followed by `outer`.
    pub fn compose(&mut self, inner: FilterKey, outer: FilterKey) -> FilterKey {
        if let Some(&known) = self.compositions.get(&(inner, outer)) {
            return known;
        }
        let both = self.filter(inner).then(self.filter(outer));
        let composed = self.add_filter(both);
        self.compositions.insert((inner, outer), composed);
        composed
    }

    /// What `action` is outside the filter, if it passes.
    pub fn pass(&mut self, filter: FilterKey, action: ActionId) -> Option<ActionId> {
        self.filters[filter.0].pass(action, &mut self.actions)
    }
}
