//! What is known of an expression's sort before its context is: the narrowest that it can have.
//!
//! Shapes are ordered by widening. If two shapes fit one sort then they have a join, and it fits
//! that sort too.

use std::sync::Arc;

use crate::data::builtin::{Container, Numbers};
use crate::data::typed::{Sort, SortId, Theory};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// Fits every sort, as the elements of `[]` do.
    Any,
    Bool,
    Numbers(Numbers),
    Declared(SortId),
    /// One whose elements may widen.
    Container(Container, Arc<Shape>),
    /// A `Set` or a `Bag` whose elements may not: `{n: Nat | true}` is not all of `Int`.
    Fixed(Container, Arc<Sort>),
    Function(Arc<[Sort]>, Arc<Shape>),
}

impl Shape {
    pub fn of(sort: &Sort) -> Shape {
        match sort {
            Sort::Bool => Shape::Bool,
            Sort::Numbers(numbers) => Shape::Numbers(*numbers),
            Sort::Declared(id) => Shape::Declared(*id),
            Sort::Container(container @ (Container::Set | Container::Bag), element) => {
                Shape::Fixed(*container, element.clone())
            }
            Sort::Container(container, element) => Shape::of(element).within(*container),
            Sort::Function(domain, result) => {
                Shape::Function(domain.clone(), Arc::new(Shape::of(result)))
            }
        }
    }

    /// A container of these.
    pub fn within(self, container: Container) -> Shape {
        Shape::Container(container, Arc::new(self))
    }

    /// Whether it is `sort`, or widens to it.
    pub fn fits(&self, sort: &Sort) -> bool {
        match (self, sort) {
            (Shape::Any, _) | (Shape::Bool, Sort::Bool) => true,
            (Shape::Numbers(own), Sort::Numbers(wanted)) => own <= wanted,
            (Shape::Declared(own), Sort::Declared(wanted)) => own == wanted,
            (Shape::Container(own, element), Sort::Container(wanted, wanted_element)) => {
                wider(*own, *wanted) == Some(*wanted) && element.fits(wanted_element)
            }
            (Shape::Fixed(own, element), Sort::Container(wanted, wanted_element)) => {
                own == wanted && element == wanted_element
            }
            (Shape::Function(domain, result), Sort::Function(wanted_domain, wanted_result)) => {
                domain == wanted_domain && result.fits(wanted_result)
            }
            _ => false,
        }
    }

    /// The narrowest shape that both widen to.
    pub fn join(&self, other: &Shape) -> Option<Shape> {
        match (self, other) {
            (Shape::Any, known) | (known, Shape::Any) => Some(known.clone()),
            (Shape::Numbers(left), Shape::Numbers(right)) => Some(Shape::Numbers(*left.max(right))),
            (Shape::Container(left, left_element), Shape::Container(right, right_element)) => {
                let container = wider(*left, *right)?;
                Some(left_element.join(right_element)?.within(container))
            }
            (fixed @ Shape::Fixed(..), loose) | (loose, fixed @ Shape::Fixed(..)) => {
                loose.fits(&fixed.settled()).then(|| fixed.clone())
            }
            (Shape::Function(domain, left), Shape::Function(other_domain, right))
                if domain == other_domain =>
            {
                Some(Shape::Function(domain.clone(), Arc::new(left.join(right)?)))
            }
            _ => (self == other).then(|| self.clone()),
        }
    }

    /// The narrowest sort that it fits, with `Nat` for what nothing decides, as in `[] == []`.
    pub fn settled(&self) -> Sort {
        match self {
            Shape::Any => Sort::NAT,
            Shape::Bool => Sort::Bool,
            Shape::Numbers(numbers) => Sort::Numbers(*numbers),
            Shape::Declared(id) => Sort::Declared(*id),
            Shape::Container(container, element) => {
                Sort::Container(*container, Arc::new(element.settled()))
            }
            Shape::Fixed(container, element) => Sort::Container(*container, element.clone()),
            Shape::Function(domain, result) => {
                Sort::Function(domain.clone(), Arc::new(result.settled()))
            }
        }
    }

    /// Whether a part of it is left to the context.
    pub fn has_hole(&self) -> bool {
        match self {
            Shape::Any => true,
            Shape::Container(_, inner) | Shape::Function(_, inner) => inner.has_hole(),
            _ => false,
        }
    }

    /// How many levels of it may widen.
    pub fn depth(&self) -> usize {
        match self {
            Shape::Container(_, inner) | Shape::Function(_, inner) => 1 + inner.depth(),
            _ => 1,
        }
    }

    pub fn container(&self) -> Option<Container> {
        match self {
            Shape::Container(container, _) | Shape::Fixed(container, _) => Some(*container),
            _ => None,
        }
    }

    /// That of its elements. Nothing is known of them if it is no container.
    pub fn element(&self) -> Shape {
        match self {
            Shape::Container(_, element) => (**element).clone(),
            Shape::Fixed(_, element) => Shape::of(element),
            _ => Shape::Any,
        }
    }

    /// Another container with the elements of this one.
    pub fn recast(&self, container: Container) -> Shape {
        match self {
            Shape::Fixed(_, element) => Shape::of(&Sort::Container(container, element.clone())),
            _ => self.element().within(container),
        }
    }

    /// As a user would write it, with `?` for a hole.
    pub fn text(&self, theory: &Theory) -> String {
        match self {
            Shape::Any => "?".into(),
            Shape::Container(container, element) => {
                format!("{container:?}({})", element.text(theory))
            }
            Shape::Function(domain, result) => {
                format!("{} -> {}", theory.product_text(domain), result.text(theory))
            }
            _ => theory.sort_text(&self.settled()),
        }
    }
}

/// Whether each of `narrow` is, or widens to, the one of `wide` in its place.
pub(super) fn all_fit(narrow: &[Sort], wide: &[Sort]) -> bool {
    let mut pairs = narrow.iter().zip(wide);
    narrow.len() == wide.len() && pairs.all(|(narrow, wide)| Shape::of(narrow).fits(wide))
}

/// Whether the two differ at most by widening, as `Nat # Int` and `Int # Pos` do.
pub(crate) fn overlap(left: &[Sort], right: &[Sort]) -> bool {
    let mut pairs = left.iter().zip(right);
    left.len() == right.len()
        && pairs.all(|(left, right)| Shape::of(left).join(&Shape::of(right)).is_some())
}

/// The one of two containers that the other widens to.
fn wider(left: Container, right: Container) -> Option<Container> {
    use Container::*;

    match (left, right) {
        (FSet, Set) | (Set, FSet) => Some(Set),
        (FBag, Bag) | (Bag, FBag) => Some(Bag),
        _ => (left == right).then_some(left),
    }
}
