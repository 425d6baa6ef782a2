//! What the names in a formula stand for at one place in it.

use std::cell::Cell;
use std::fmt;
use std::iter::successors;
use std::rc::Rc;
use std::sync::Arc;

use crate::base::{Error, Span};
use crate::data::{Value, rewrite};
use crate::formula::Module;
use crate::formula::system::{Assignment, NodeId, abridged};
use crate::formula::tree::Tree;

/// A subformula where the translation meets it.
#[derive(Clone, Copy)]
pub(super) struct Occurrence<'a> {
    pub tree: &'a Tree,
    pub scope: &'a Scope,
    /// False under an odd number of negations.
    pub positive: bool,
}

impl Occurrence<'_> {
    pub fn error(self, message: impl Into<String>) -> Error {
        self.scope.error(self.tree.span(), message)
    }
}

/// Identifies a module while it lives.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct ModuleId(usize);

impl ModuleId {
    pub fn of(module: &Arc<Module>) -> ModuleId {
        ModuleId(Arc::as_ptr(module).addr())
    }
}

/// A `mu` or `nu`, by its number among those met.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BinderId(pub usize);

/// An equation or its negation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SignedEquation {
    /// Its number among the equations met.
    pub number: usize,
    pub positive: bool,
}

/// The value of a data variable, on one route or the other.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Datum {
    Untyped(Value),
    /// With its text.
    Typed(rewrite::Value, Rc<str>),
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Datum::Untyped(value) => value.fmt(f),
            Datum::Typed(_, text) => f.write_str(text),
        }
    }
}

/// What a bound name stands for.
pub(super) enum Meaning {
    Fixpoint(BinderId),
    Value(Datum),
    Argument(Rc<Argument>),
}

/// What a macro was given, and where that was written.
pub(super) struct Argument {
    pub tree: Tree,
    pub scope: Scope,
    pub lowered: Lowered,
}

/// The translations of one formula, for each polarity once that is made.
#[derive(Default)]
pub(super) struct Lowered([Cell<Option<NodeId>>; 2]);

impl Lowered {
    pub fn get(&self, positive: bool) -> Option<NodeId> {
        self.0[usize::from(positive)].get()
    }

    pub fn set(&self, positive: bool, id: NodeId) {
        self.0[usize::from(positive)].set(Some(id));
    }
}

/// One bound name, and those outside it.
struct Binding {
    name: String,
    meaning: Meaning,
    outer: Option<Rc<Binding>>,
    /// What a report may say of this name and the outer ones.
    context: Option<Arc<Assignment>>,
}

/// A macro that is being applied, and the one whose body applied it.
struct Call {
    name: String,
    /// The address of the macro's body.
    definition: usize,
    outer: Option<Rc<Call>>,
}

/// The surroundings of one place in a formula. A clone shares its lists.
#[derive(Clone)]
pub(super) struct Scope {
    pub module: Arc<Module>,
    /// How many binders lie around it.
    pub depth: u32,
    /// The equation that it lies in.
    pub equation: Option<SignedEquation>,
    innermost: Option<Rc<Binding>>,
    call: Option<Rc<Call>>,
}

/// The same for two scopes, while both live, only if names mean the same in them.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct ScopeId {
    module: ModuleId,
    innermost: Option<*const Binding>,
    equation: Option<SignedEquation>,
}

impl Scope {
    /// The top level of `module`.
    pub fn of(module: &Arc<Module>) -> Scope {
        Scope {
            module: module.clone(),
            depth: 0,
            equation: None,
            innermost: None,
            call: None,
        }
    }

    /// The scope of the body of an equation of `module`.
    pub fn of_equation(module: &Arc<Module>, equation: SignedEquation) -> Scope {
        Scope {
            equation: Some(equation),
            ..Scope::of(module)
        }
    }

    /// The scope of a macro's body, or `None` if the macro is being applied already.
    pub fn calling(&self, module: &Arc<Module>, name: &str, body: &Tree) -> Option<Scope> {
        let definition = body.address();
        if self.calls().any(|call| call.definition == definition) {
            return None;
        }

        let call = Call {
            name: name.into(),
            definition,
            outer: self.call.clone(),
        };
        Some(Scope {
            module: module.clone(),
            depth: self.depth,
            equation: self.equation,
            innermost: None,
            call: Some(Rc::new(call)),
        })
    }

    /// This scope, inside so many more binders.
    pub fn deeper(mut self, binders: u32) -> Scope {
        self.depth += binders;
        self
    }

    /// This scope with one more name.
    pub fn bind(&self, name: &str, meaning: Meaning) -> Scope {
        let mut context = self.context();
        if let Some(text) = self.text_of(&meaning) {
            context = Some(Arc::new(Assignment {
                name: name.into(),
                text,
                outer: context,
            }));
        }

        let binding = Binding {
            name: name.into(),
            meaning,
            outer: self.innermost.clone(),
            context,
        };
        Scope {
            innermost: Some(Rc::new(binding)),
            ..self.clone()
        }
    }

    /// How a report shows `meaning`, if it does. The text of a built-in macro is never quoted.
    fn text_of(&self, meaning: &Meaning) -> Option<String> {
        match meaning {
            Meaning::Value(value) => Some(value.to_string()),
            Meaning::Argument(argument) if !self.module.built_in => {
                Some(abridged(&argument.tree, &argument.scope.module))
            }
            Meaning::Argument(_) | Meaning::Fixpoint(_) => None,
        }
    }

    pub fn id(&self) -> ScopeId {
        ScopeId {
            module: ModuleId::of(&self.module),
            innermost: self.innermost.as_ref().map(Rc::as_ptr),
            equation: self.equation,
        }
    }

    pub fn error(&self, span: Span, message: impl Into<String>) -> Error {
        self.module.source.error(span, message)
    }

    /// The macros that are being applied, innermost first.
    fn calls(&self) -> impl Iterator<Item = &Call> {
        successors(self.call.as_deref(), |call| call.outer.as_deref())
    }

    /// How many macros are being applied.
    pub fn call_depth(&self) -> u32 {
        self.calls().count() as u32
    }

    /// The macro whose body this is.
    pub fn caller(&self) -> Option<&str> {
        Some(&self.call.as_ref()?.name)
    }

    /// What the names stand for, as a report says it.
    pub fn context(&self) -> Option<Arc<Assignment>> {
        self.innermost.as_ref()?.context.clone()
    }

    /// Innermost first.
    fn bindings(&self) -> impl Iterator<Item = &Binding> {
        successors(self.innermost.as_deref(), |inner| inner.outer.as_deref())
    }

    /// All bound names, innermost first.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.bindings().map(|binding| binding.name.as_str())
    }

    /// A fixpoint variable or a macro's parameter. The names of data do not hide these.
    pub fn find(&self, name: &str) -> Option<&Meaning> {
        self.bindings()
            .filter(|binding| binding.name == name)
            .map(|binding| &binding.meaning)
            .find(|meaning| !matches!(meaning, Meaning::Value(_)))
    }

    /// The nearest fixpoint around, which decides what the names of all the others mean.
    pub fn innermost_binder(&self) -> Option<BinderId> {
        self.bindings().find_map(|binding| match binding.meaning {
            Meaning::Fixpoint(binder) => Some(binder),
            _ => None,
        })
    }

    /// What `name` was given, if it is a macro's parameter.
    pub fn argument(&self, name: &str) -> Option<&Rc<Argument>> {
        match self.find(name)? {
            Meaning::Argument(argument) => Some(argument),
            _ => None,
        }
    }

    /// The value of the data variable `name`.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.bindings()
            .filter(|binding| binding.name == name)
            .find_map(Binding::value)
    }

    /// The values of all data variables, hidden ones too.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.bindings().filter_map(Binding::value)
    }

    /// As [`Scope::value`], on the typed route.
    pub fn typed_value(&self, name: &str) -> Option<rewrite::Value> {
        let (_, value) = self.typed_values().find(|(own, _)| *own == name)?;
        Some(value)
    }

    /// All data variables of the typed route, hidden ones too, innermost first.
    pub fn typed_values(&self) -> impl Iterator<Item = (&str, rewrite::Value)> {
        self.bindings().filter_map(|binding| match binding.meaning {
            Meaning::Value(Datum::Typed(value, _)) => Some((binding.name.as_str(), value)),
            _ => None,
        })
    }

    /// Whether a variable of the typed route stands for many values.
    pub fn has_representative(&self) -> bool {
        self.typed_values().any(|(_, value)| value.is_open())
    }
}

impl Binding {
    fn value(&self) -> Option<&Value> {
        match &self.meaning {
            Meaning::Value(Datum::Untyped(value)) => Some(value),
            _ => None,
        }
    }
}
