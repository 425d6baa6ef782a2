//! What is known of components and filters, in tables, so that no step asks the language.

use super::actions::{ActionId, Actions};
use super::components::{Components, LocalId, PropositionId};
use super::filter::Filter;
use super::tree::FilterId;
use crate::base::Result;
use crate::base::interner::Interner;

/// An offer, with its target as the component numbers it.
#[derive(Clone, Copy)]
pub(super) struct LocalStep {
    pub action: ActionId,
    pub target: u32,
}

/// The local states that one component has met, numbered densely from its initial one.
///
/// A local state is expanded only when a state of the network reaches it: its other offers may be
/// blocked for ever, and may lead to errors or to infinitely many local states.
pub(super) struct LocalTable {
    locals: Interner<LocalId>,
    /// For each local state, its steps once it is expanded.
    steps: Vec<Option<Vec<LocalStep>>>,
    /// For each local state up to the last one that has any.
    propositions: Vec<Box<[PropositionId]>>,
    expanded_count: usize,
}

impl LocalTable {
    pub fn new(initial: LocalId) -> Self {
        let mut locals = Interner::default();
        locals.intern(initial);
        LocalTable {
            locals,
            steps: vec![None],
            propositions: Vec::new(),
            expanded_count: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.locals.len()
    }

    /// The language's name for the local state that has this `number`.
    pub fn local(&self, number: u32) -> LocalId {
        self.locals[number]
    }

    pub fn is_expanded(&self, number: u32) -> bool {
        self.steps[number as usize].is_some()
    }

    pub fn is_all_expanded(&self) -> bool {
        self.expanded_count == self.locals.len()
    }

    /// Asks the language about a local state, and numbers the targets of its offers.
    pub fn expand(&mut self, number: u32, components: &mut dyn Components) -> Result<()> {
        debug_assert!(!self.is_expanded(number));
        let index = number as usize;
        let local = self.local(number);

        let offers = components.offers(local)?;
        let steps = offers.into_iter().map(|offer| LocalStep {
            action: offer.action,
            target: self.locals.intern(offer.target),
        });
        self.steps[index] = Some(steps.collect());
        self.steps.resize(self.locals.len(), None);
        self.expanded_count += 1;

        let held = components.propositions(local);
        if !held.is_empty() {
            if self.propositions.len() <= index {
                self.propositions.resize_with(index + 1, Box::default);
            }
            self.propositions[index] = held.into();
        }
        Ok(())
    }

    /// The steps of an expanded local state.
    #[inline]
    pub fn steps(&self, number: u32) -> &[LocalStep] {
        debug_assert!(self.is_expanded(number));
        self.steps[number as usize].as_deref().unwrap_or_default()
    }

    /// The propositions of an expanded local state.
    pub fn propositions(&self, number: u32) -> &[PropositionId] {
        debug_assert!(self.is_expanded(number));
        match self.propositions.get(number as usize) {
            Some(held) => held,
            None => &[],
        }
    }
}

/// What each filter makes of each action.
pub(super) struct FilterTables {
    tables: Vec<Vec<Option<ActionId>>>,
    action_count: usize,
}

impl FilterTables {
    pub fn new(filter_count: usize) -> Self {
        FilterTables {
            tables: vec![Vec::new(); filter_count],
            action_count: 0,
        }
    }

    /// Extends the tables to all `actions`, and to those that the `filters` rename them to.
    pub fn cover(&mut self, filters: &[Filter], actions: &mut Actions) {
        while self.action_count < actions.count() {
            let fresh = self.action_count..actions.count();
            for (filter, table) in filters.iter().zip(&mut self.tables) {
                for index in fresh.clone() {
                    table.push(filter.pass(ActionId::new(index), actions));
                }
            }
            self.action_count = fresh.end;
        }
    }

    /// For each action by its index, what it is outside the filter, if it passes.
    #[inline]
    pub fn of(&self, filter: FilterId) -> &[Option<ActionId>] {
        &self.tables[filter.index()]
    }
}
