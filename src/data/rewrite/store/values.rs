//! The store: nodes, large numbers and the declarations of variables.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use super::head::{DeclarationId, Head};
use super::nodes::Nodes;
use super::table::Table;
use super::value::Value;
use crate::data::typed::Sort;

/// The first id of the variables that an evaluation makes for itself. None outlives it.
pub(crate) const FRESH_VARIABLES: u32 = 1 << 30;
/// The first id of the variables that a binder binds. None occurs outside its binder.
pub(crate) const BOUND_VARIABLES: u32 = 1 << 31;

/// Open parts that a walk visits before it starts to note which it has seen.
const UNNOTED_VISITS: usize = 64;

pub(crate) struct Declaration {
    pub name: String,
    pub sort: Sort,
}

/// It only grows.
pub(crate) struct Store {
    nodes: Nodes,
    numbers: Table<BigRational>,
    declarations: Table<Declaration>,
}

impl Store {
    pub fn new() -> Store {
        let store = Store {
            nodes: Nodes::new(),
            numbers: Table::new(),
            declarations: Table::new(),
        };
        let constants = [
            (Head::Bool(false), Value::FALSE),
            (Head::Bool(true), Value::TRUE),
            (Head::EmptyList, Value::EMPTY_LIST),
            (Head::Set, Value::EMPTY_SET),
            (Head::Bag, Value::EMPTY_BAG),
        ];
        for (head, expected) in constants {
            let value = store.make(head, &[]);
            debug_assert_eq!(value, expected);
        }
        store
    }

    #[inline]
    pub fn node(&self, value: Value) -> (Head, &[Value]) {
        if value.as_small().is_some() {
            return (Head::Small, &[]);
        }
        self.nodes.get(value.position())
    }

    #[inline]
    pub fn head(&self, value: Value) -> Head {
        self.node(value).0
    }

    #[inline]
    pub fn items(&self, value: Value) -> &[Value] {
        self.node(value).1
    }

    #[inline]
    pub fn make(&self, head: Head, items: &[Value]) -> Value {
        self.nodes.intern(head, items, &mut 0)
    }

    /// The same, adding to `bytes` the memory that it takes.
    #[inline]
    pub fn make_counting(&self, head: Head, items: &[Value], bytes: &mut usize) -> Value {
        self.nodes.intern(head, items, bytes)
    }

    pub fn is_full(&self) -> bool {
        self.nodes.is_full()
    }

    #[inline]
    pub fn integer(&self, number: i64) -> Value {
        Value::small(number).unwrap_or_else(|| self.number(&BigInt::from(number).into(), &mut 0))
    }

    /// The value of a reduced fraction, adding to `bytes` the memory that it takes.
    pub fn number(&self, number: &BigRational, bytes: &mut usize) -> Value {
        if number.is_integer()
            && let Some(small) = number.numer().to_i64().and_then(Value::small)
        {
            return small;
        }

        // A fraction's own hash and equality recurse along its continued fraction.
        let parts = (number.numer(), number.denom());
        let place = self.numbers.intern(
            parts,
            |entry| (entry.numer(), entry.denom()) == parts,
            || {
                let digits = (number.numer().bits() + number.denom().bits()) as usize / 8;
                *bytes += 2 * size_of::<BigRational>() + digits;
                number.clone()
            },
        );
        self.make_counting(Head::Number(place), &[], bytes)
    }

    pub fn as_number(&self, value: Value) -> Option<Cow<'_, BigRational>> {
        if let Some(small) = value.as_small() {
            return Some(Cow::Owned(BigInt::from(small).into()));
        }
        match self.head(value) {
            Head::Number(place) => Some(Cow::Borrowed(self.numbers.get(place))),
            _ => None,
        }
    }

    pub fn is_number(&self, value: Value) -> bool {
        matches!(self.head(value), Head::Small | Head::Number(_))
    }

    pub fn declare(&self, name: &str, sort: &Sort) -> DeclarationId {
        DeclarationId(self.declarations.intern(
            (name, sort),
            |entry| entry.name == name && entry.sort == *sort,
            || Declaration {
                name: name.into(),
                sort: sort.clone(),
            },
        ))
    }

    pub fn declaration(&self, id: DeclarationId) -> &Declaration {
        self.declarations.get(id.0)
    }

    pub fn variable(&self, id: u32, declaration: DeclarationId) -> Value {
        self.make(Head::Variable(id), &[Value::index(declaration.0)])
    }

    pub fn is_variable(&self, value: Value) -> bool {
        value.is_open() && matches!(self.head(value), Head::Variable(_))
    }

    pub fn declaration_of(&self, variable: Value) -> DeclarationId {
        debug_assert!(self.is_variable(variable));
        DeclarationId(self.items(variable)[0].as_index())
    }

    pub fn sort_of_variable(&self, variable: Value) -> &Sort {
        &self.declaration(self.declaration_of(variable)).sort
    }

    /// Adds the open variables of `value` that are not in `found`, in order of occurrence.
    pub fn variables_in(&self, value: Value, found: &mut Vec<Value>) {
        self.visit_variables(value, |variable, id| {
            if id < BOUND_VARIABLES && !found.contains(&variable) {
                found.push(variable);
            }
        });
    }

    /// Calls `visit` with each variable in the open parts of `value`, bound or not, and its id.
    pub fn visit_variables(&self, value: Value, mut visit: impl FnMut(Value, u32)) {
        let mut waiting = Vec::new();
        let mut seen = FxHashSet::default();
        let mut visits = 0;
        let mut next = Some(value);
        while let Some(part) = next {
            visits += 1;
            if part.is_open() && (visits <= UNNOTED_VISITS || seen.insert(part)) {
                match self.node(part) {
                    (Head::Variable(id), _) => visit(part, id),
                    (_, items) => waiting.extend(items.iter().rev().filter(|item| item.is_open())),
                }
            }
            next = waiting.pop();
        }
    }

    /// Adds the elements of `list` to `elements`. Returns what it ends in: `[]` or a residual term.
    #[inline]
    pub fn spill(&self, list: Value, elements: &mut Vec<Value>) -> Value {
        let mut rest = list;
        while let (Head::Cons(_), &[element, tail]) = self.node(rest) {
            elements.push(element);
            rest = tail;
        }
        rest
    }
}

/// The order of two fractions, without the recursion of their own.
pub(crate) fn fraction_order(left: &BigRational, right: &BigRational) -> Ordering {
    if left.denom() == right.denom() {
        return left.numer().cmp(right.numer());
    }
    (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
}
