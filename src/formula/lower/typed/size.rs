//! How many values a sort has.

use crate::base::deep;
use crate::base::limits::SORT_VALUES;
use crate::data::builtin::Container;
use crate::data::typed::{FunctionId, Sort, SortId, Term, TermKind, Theory};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Size {
    /// At least one, and no more than a quantifier may try.
    Exactly(usize),
    /// More than that, perhaps infinitely many.
    Large,
    /// It rests on a sort without constructors, or on equations between constructors.
    Unknown,
}

impl Size {
    fn of_count(count: Option<usize>) -> Size {
        match count {
            Some(count) if count <= SORT_VALUES => Size::Exactly(count),
            _ => Size::Large,
        }
    }

    /// For an `operation` that is at least as large as each of its operands.
    fn combined(self, other: Size, operation: fn(usize, usize) -> Option<usize>) -> Size {
        match (self, other) {
            (Size::Exactly(left), Size::Exactly(right)) => Size::of_count(operation(left, right)),
            (Size::Large, _) | (_, Size::Large) => Size::Large,
            _ => Size::Unknown,
        }
    }

    /// The number of functions from `domain` to this.
    fn to_the(self, domain: Size) -> Size {
        match (self, domain) {
            (Size::Exactly(1) | Size::Unknown, _) => self,
            _ => self.combined(domain, |base, power| base.checked_pow(power as u32)),
        }
    }
}

/// The declared function that `term` is, or applies.
fn head(mut term: &Term) -> Option<FunctionId> {
    while let TermKind::Apply(function, _) = &term.kind {
        term = function;
    }
    match term.kind {
        TermKind::Function(function) => Some(function),
        _ => None,
    }
}

/// Finds the sizes of the sorts of one theory.
pub(super) struct Sizes<'a> {
    theory: &'a Theory,
    /// For each declared sort. One that is being counted is recursive if it is met again.
    known: Vec<Option<Size>>,
}

impl<'a> Sizes<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        Sizes {
            theory,
            known: vec![None; theory.sorts.len()],
        }
    }

    pub fn of(&mut self, sort: &Sort) -> Size {
        deep(|| match sort {
            Sort::Bool => Size::Exactly(2),
            Sort::Declared(id) => self.of_declared(*id),
            Sort::Container(Container::Set | Container::FSet, element) => {
                Size::Exactly(2).to_the(self.of(element))
            }
            Sort::Numbers(_) | Sort::Container(..) => Size::Large,
            Sort::Function(domain, result) => self.of(result).to_the(self.of_product(domain)),
        })
    }

    fn of_product(&mut self, factors: &[Sort]) -> Size {
        let mut size = Size::Exactly(1);
        for factor in factors {
            size = size.combined(self.of(factor), usize::checked_mul);
        }
        size
    }

    fn of_declared(&mut self, id: SortId) -> Size {
        if let Some(size) = self.known[id.index()] {
            return size;
        }
        let theory = self.theory;
        let declared = &theory.sorts[id.index()];
        // An equation on a constructor may make different terms one value.
        let is_rewritten = theory.equations.iter().any(|equation| {
            head(&equation.left).is_some_and(|head| declared.constructors.contains(&head))
        });
        if !declared.is_struct || is_rewritten {
            return Size::Unknown;
        }

        self.known[id.index()] = Some(Size::Large);
        let mut size = Size::Exactly(0);
        for constructor in &declared.constructors {
            let values = match &theory.functions[constructor.index()].sort {
                Sort::Function(fields, _) => self.of_product(fields),
                _ => Size::Exactly(1),
            };
            size = size.combined(values, usize::checked_add);
        }
        self.known[id.index()] = Some(size);
        size
    }
}
