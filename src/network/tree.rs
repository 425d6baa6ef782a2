//! The static structure of a network: a tree of composition operators over its components.

use super::filter::Filter;

/// A component. They are numbered from 0, each at one leaf of the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ComponentId(pub u32);

impl ComponentId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A place in [`Composition::filters`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FilterId(pub u32);

impl FilterId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How the steps of components combine.
#[derive(Clone, Debug)]
pub(crate) enum Tree {
    Component(ComponentId),
    /// One operand steps alone, or two shake hands: an action and its co-action make a `tau`.
    Parallel(Vec<Tree>),
    /// Both sides take together the actions that the filter blocks, and each takes the rest alone.
    Synchronised(Box<[Tree; 2]>, FilterId),
    /// The steps that pass the filter, under the actions that it gives them.
    Filtered(Box<Tree>, FilterId),
}

impl Tree {
    /// The most operators above a leaf. The walks over a tree recurse, with no guard on the stack,
    /// so a front end makes one component of whatever lies deeper.
    pub const DEEPEST: u32 = 200;
}

/// A tree, with the filters that it refers to.
#[derive(Clone, Debug)]
pub(crate) struct Composition {
    pub tree: Tree,
    pub filters: Vec<Filter>,
}
