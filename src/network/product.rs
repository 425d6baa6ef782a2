//! A network: the product of some components under a tree of operators.
//!
//! A state is a packed vector of the components' local states. It is *prepared* when all those are
//! in the tables. From then on its steps and propositions can be read off, by many threads at once.

use super::components::{Components, LocalId, PropositionId};
use super::packing::Layout;
use super::tables::{FilterTables, LocalTable};
use super::tree::{ComponentId, Composition};
use crate::base::Result;

/// Components, the way in which they are composed, and what is known of them so far.
pub(crate) struct Network {
    pub(super) components: Box<dyn Components>,
    pub(super) composition: Composition,
    /// One for each component.
    pub(super) locals: Vec<LocalTable>,
    pub(super) filters: FilterTables,
    pub(super) layout: Layout,
    /// Whether `locals` may have outgrown `filters` and `layout`. An error can leave it so.
    has_grown: bool,
}

impl Network {
    /// `initial` has the first local state of each component.
    pub fn new(
        components: Box<dyn Components>,
        initial: &[LocalId],
        composition: Composition,
    ) -> Network {
        let locals: Vec<LocalTable> = initial.iter().copied().map(LocalTable::new).collect();
        Network {
            components,
            filters: FilterTables::new(composition.filters.len()),
            composition,
            layout: Layout::fitting(locals.iter().map(LocalTable::len)),
            locals,
            has_grown: false,
        }
    }

    /// Each component gives its initial local state the number 0.
    pub(super) fn initial_vector(&self) -> Vec<u64> {
        vec![0; self.layout.words]
    }

    /// Prepares the states in `vectors`. If that changes the layout, it returns the old one, from
    /// which the caller must repack every vector that it keeps.
    pub(super) fn prepare(&mut self, vectors: &[u64]) -> Result<Option<Layout>> {
        self.expand_locals(vectors)?;
        Ok(self.catch_up())
    }

    /// Expands one local state, unless that is done.
    pub(super) fn expand(&mut self, component: ComponentId, number: u32) -> Result<()> {
        let table = &mut self.locals[component.index()];
        if table.is_expanded(number) {
            return Ok(());
        }
        self.has_grown = true;
        table.expand(number, &mut *self.components)
    }

    /// The vector of these local states. It is good until another local state is expanded.
    pub(super) fn pack(&mut self, numbers: &[u32]) -> Vec<u64> {
        self.catch_up();
        let mut vector = self.initial_vector();
        for (field, &number) in self.layout.fields.iter().zip(numbers) {
            field.set(&mut vector, number);
        }
        vector
    }

    /// Fits the filters' tables and the layout to the local states. Returns a layout that is outgrown.
    pub(super) fn catch_up(&mut self) -> Option<Layout> {
        if !self.has_grown {
            return None;
        }
        self.has_grown = false;

        let actions = self.components.actions_mut();
        self.filters.cover(&self.composition.filters, actions);

        let layout = Layout::fitting(self.locals.iter().map(LocalTable::len));
        if layout == self.layout {
            return None;
        }
        Some(std::mem::replace(&mut self.layout, layout))
    }

    /// Expands the local states in `vectors` that are met for the first time.
    fn expand_locals(&mut self, vectors: &[u64]) -> Result<()> {
        for (table, field) in self.locals.iter_mut().zip(&self.layout.fields) {
            for vector in vectors.chunks(self.layout.words) {
                if table.is_all_expanded() {
                    break;
                }
                let number = field.get(vector);
                if !table.is_expanded(number) {
                    self.has_grown = true;
                    table.expand(number, &mut *self.components)?;
                }
            }
        }
        Ok(())
    }

    /// The propositions of a prepared state, perhaps with repeats.
    pub(super) fn propositions(&self, vector: &[u64]) -> impl Iterator<Item = PropositionId> {
        let components = self.locals.iter().zip(&self.layout.fields);
        components
            .flat_map(|(table, field)| table.propositions(field.get(vector)))
            .copied()
    }
}
