//! All that a specification declares but its processes: sorts, functions, equations and actions.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::sort::{Sort, SortId};
use super::term::{FunctionId, Term, Variable};
use crate::base::{Source, Span};

#[derive(Clone, Debug, Default)]
pub(crate) struct Theory {
    /// The texts that it was read from. A later one may use the earlier ones.
    pub sources: Vec<Arc<Source>>,
    pub sorts: Vec<DeclaredSort>,
    /// What each name of a sort stands for, aliases too.
    pub sort_names: BTreeMap<String, Sort>,
    pub functions: Vec<Function>,
    /// The functions of each name, in the order declared.
    pub function_names: BTreeMap<String, Vec<FunctionId>>,
    /// In the order written.
    pub equations: Vec<Equation>,
    /// A name may have several, with different sorts.
    pub actions: Vec<Action>,
    /// The actions of each name, in the order declared.
    pub action_names: BTreeMap<String, Vec<ActionId>>,
}

#[derive(Clone, Debug)]
pub(crate) struct DeclaredSort {
    pub name: String,
    /// In the order written, which for a struct is the order of its values.
    pub constructors: Vec<FunctionId>,
    /// Only a struct's values can be told apart and ordered without the user's equations.
    pub is_struct: bool,
}

/// A constant, or a function. Several may share a name.
#[derive(Clone, Debug)]
pub(crate) struct Function {
    pub name: String,
    pub sort: Sort,
    pub role: Role,
}

#[derive(Clone, Debug)]
pub(crate) enum Role {
    Constructor(SortId),
    /// For each constructor that has this field, the field's position.
    Projection(Vec<(FunctionId, usize)>),
    /// It is true of these constructors.
    Recogniser(Vec<FunctionId>),
    /// Defined by equations, or by none.
    Map,
    /// A `glob`: any one value of its sort.
    Global,
}

/// `condition -> left = right`. The left side's head is a function, or an operator such as `==`.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    /// Those that occur in the left side. No other variable is free in the equation.
    pub variables: Vec<Variable>,
    pub condition: Option<Term>,
    pub left: Term,
    pub right: Term,
    pub source: Arc<Source>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Action {
    pub name: String,
    pub sorts: Vec<Sort>,
}

/// A place among the actions of a theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ActionId(pub u32);

impl ActionId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Theory {
    pub fn functions_named(&self, name: &str) -> &[FunctionId] {
        self.function_names.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn actions_named(&self, name: &str) -> &[ActionId] {
        self.action_names.get(name).map_or(&[], Vec::as_slice)
    }

    /// A sort as a user would write it.
    pub fn sort_text(&self, sort: &Sort) -> String {
        match sort {
            Sort::Bool => "Bool".into(),
            Sort::Numbers(numbers) => format!("{numbers:?}"),
            Sort::Declared(id) => self.sorts[id.index()].name.clone(),
            Sort::Container(container, element) => {
                format!("{container:?}({})", self.sort_text(element))
            }
            Sort::Function(domain, result) => format!(
                "{} -> {}",
                self.product_text(domain),
                self.sort_text(result)
            ),
        }
    }

    /// `A # B`.
    pub fn product_text(&self, sorts: &[Sort]) -> String {
        let mut factors = Vec::new();
        for sort in sorts {
            factors.push(match sort {
                Sort::Function(..) => format!("({})", self.sort_text(sort)),
                _ => self.sort_text(sort),
            });
        }
        factors.join(" # ")
    }
}
