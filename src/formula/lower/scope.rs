//! What the names in a formula stand for at one place in it.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use crate::data::Value;
use crate::formula::Module;
use crate::formula::system::{Assignment, NodeId, abridged};
use crate::formula::tree::Tree;

pub(super) enum Meaning {
    /// The binder with this number.
    Fixpoint(usize),
    Value(Value),
    Argument(Rc<Argument>),
}

/// What a macro was given, with its translation for each polarity once that is made.
pub(super) struct Argument {
    pub tree: Tree,
    pub scope: Scope,
    pub lowered: [Cell<Option<NodeId>>; 2],
}

struct Binding {
    name: String,
    meaning: Meaning,
    outer: Option<Rc<Binding>>,
    context: Option<Arc<Assignment>>,
}

/// A macro that is being applied, and the one whose body applied it.
struct Call {
    name: String,
    definition: usize,
    outer: Option<Rc<Call>>,
}

#[derive(Clone)]
pub(super) struct Scope {
    pub module: Arc<Module>,
    /// How many binders lie around it.
    pub depth: u32,
    /// The equation that it lies in, by its number among those met, and that equation's polarity.
    pub equation: Option<(u32, bool)>,
    pub(super) names: Names,
}

#[derive(Clone, Default)]
pub(super) struct Names {
    innermost: Option<Rc<Binding>>,
    calls: Option<Rc<Call>>,
}

impl Scope {
    pub fn of(module: &Arc<Module>) -> Scope {
        Scope {
            module: module.clone(),
            depth: 0,
            equation: None,
            names: Names::default(),
        }
    }

    /// The scope of a macro's body, or `None` if the macro is being applied already.
    pub fn calling(&self, module: &Arc<Module>, name: &str, body: &Tree) -> Option<Scope> {
        let call = Call {
            name: name.into(),
            definition: body.address(),
            outer: self.names.calls.clone(),
        };
        let names = Names {
            innermost: None,
            calls: Some(Rc::new(call)),
        };
        let recursive = self.calls().any(|call| call.definition == body.address());
        (!recursive).then(|| Scope {
            module: module.clone(),
            names,
            ..*self
        })
    }

    fn calls(&self) -> impl Iterator<Item = &Call> {
        std::iter::successors(self.names.calls.as_deref(), |call| call.outer.as_deref())
    }

    /// The same for two scopes, while both live, only if names mean the same in them.
    pub fn identity(&self) -> [usize; 3] {
        let equation = self.equation.map_or(0, |(number, positive)| {
            2 * number as usize + 1 + usize::from(positive)
        });
        [
            super::address(&self.module),
            self.names
                .innermost
                .as_ref()
                .map_or(0, |binding| Rc::as_ptr(binding).addr()),
            equation,
        ]
    }

    pub fn call_depth(&self) -> u32 {
        self.calls().count() as u32
    }

    /// The macro whose body this is.
    pub fn caller(&self) -> Option<&str> {
        self.calls().next().map(|call| call.name.as_str())
    }

    pub fn bind(&self, name: &str, meaning: Meaning) -> Scope {
        let text = match &meaning {
            Meaning::Value(value) => Some(value.to_string()),
            Meaning::Argument(argument) if !self.module.built_in => {
                Some(abridged(&argument.tree, &argument.scope.module))
            }
            _ => None,
        };
        let assigned = text.map(|text| {
            Arc::new(Assignment {
                name: name.into(),
                text,
                outer: self.context(),
            })
        });
        let context = assigned.or_else(|| self.context());
        let binding = Binding {
            name: name.into(),
            meaning,
            outer: self.names.innermost.clone(),
            context,
        };
        Scope {
            names: Names {
                innermost: Some(Rc::new(binding)),
                calls: self.names.calls.clone(),
            },
            ..self.clone()
        }
    }

    pub fn context(&self) -> Option<Arc<Assignment>> {
        self.names.innermost.as_ref()?.context.clone()
    }

    /// Innermost first.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &Meaning)> {
        let chain = std::iter::successors(self.names.innermost.as_deref(), |binding| {
            binding.outer.as_deref()
        });
        chain.map(|binding| (binding.name.as_str(), &binding.meaning))
    }

    /// A fixpoint variable or a macro's parameter.
    pub fn find(&self, name: &str) -> Option<&Meaning> {
        self.bindings()
            .find(|(bound, meaning)| *bound == name && !matches!(meaning, Meaning::Value(_)))
            .map(|b| b.1)
    }

    pub fn values(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.bindings().filter_map(|(name, meaning)| match meaning {
            Meaning::Value(value) => Some((name, value)),
            _ => None,
        })
    }
}
