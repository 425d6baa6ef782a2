//! The arguments and applications of macros, shared so that nested macros do not multiply.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::scope::{Argument, Lowered, Occurrence, Scope, ScopeId};
use crate::base::scanner::within_nesting;
use crate::base::{Result, count};
use crate::formula::Module;
use crate::formula::system::NodeId;
use crate::formula::tree::{Kind, Role, Statement, Tree};

/// How many earlier arguments a new one is compared with. A miss costs only some sharing.
const COMPARED_ARGUMENTS: usize = 16;

/// What decides the translation of a macro's body.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Application {
    /// The address of the body.
    body: usize,
    arguments: Vec<*const Argument>,
    positive: bool,
}

impl Application {
    pub fn new(body: &Tree, arguments: &[Rc<Argument>], positive: bool) -> Application {
        Application {
            body: body.address(),
            arguments: arguments.iter().map(Rc::as_ptr).collect(),
            positive,
        }
    }
}

/// The macros that a pass has applied.
#[derive(Default)]
pub(super) struct Macros {
    /// By scope and depth, so that equal arguments in one scope are one argument. They are kept
    /// for the whole pass, so their addresses tell them apart.
    arguments: FxHashMap<(ScopeId, u32), Vec<Rc<Argument>>>,
    pub applications: FxHashMap<Application, NodeId>,
}

impl Macros {
    /// The argument that is written as `tree` in `scope`.
    pub fn argument(&mut self, tree: &Tree, scope: &Scope) -> Rc<Argument> {
        // A parameter that is only passed on keeps its argument.
        if let Kind::Call(name, _) | Kind::Proposition(name) = tree.kind()
            && tree.depth() == 1
            && let Some(passed) = scope.argument(name)
        {
            return passed.clone();
        }

        let alike = self
            .arguments
            .entry((scope.id(), tree.depth()))
            .or_default();
        let mut latest = alike.iter().rev().take(COMPARED_ARGUMENTS);
        if let Some(known) = latest.find(|other| other.tree == *tree) {
            return known.clone();
        }

        let argument = Rc::new(Argument {
            tree: tree.clone(),
            scope: scope.clone(),
            lowered: Lowered::default(),
        });
        alike.push(argument.clone());
        argument
    }
}

/// The parameters of `definition`, if it can be used `at` this place with so many `arguments`.
pub(super) fn parameters<'a>(
    definition: &'a Statement,
    arguments: usize,
    at: Occurrence,
) -> Result<&'a [String]> {
    let name = name_of(definition);
    let parameters = match &definition.role {
        Role::Unreadable => {
            return Err(at.error(format!("the definition of `{name}` could not be read")));
        }
        Role::Macro(parameters) => parameters.as_slice(),
        _ => &[],
    };
    if parameters.len() != arguments {
        let wanted = count(parameters.len(), "argument");
        return Err(at.error(format!("`{name}` takes {wanted}")));
    }
    Ok(parameters)
}

/// The scope for the body of a macro of `module`, before its parameters are bound.
pub(super) fn enter(module: &Arc<Module>, definition: &Statement, at: Occurrence) -> Result<Scope> {
    let name = name_of(definition);
    let Some(inner) = at.scope.calling(module, name, &definition.body) else {
        let error = at.error(format!("the macro `{name}` uses itself"));
        return Err(error.help("use `mu` or `nu` for recursion"));
    };
    within_nesting(&at.scope.module.source, at.tree.span(), inner.call_depth())?;
    Ok(inner)
}

fn name_of(definition: &Statement) -> &str {
    definition.name.as_deref().unwrap_or_default()
}
