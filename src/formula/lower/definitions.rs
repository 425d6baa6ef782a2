//! Names in formulas: variables, equations, abbreviations and macros, and the cycles that they may not form.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::scope::{Argument, Meaning, Scope};
use super::{Lowering, Pending, address};
use crate::base::graph::Components;
use crate::base::scanner::within_nesting;
use crate::base::{Error, Result, Source, Span, count, did_you_mean};
use crate::formula::Module;
use crate::formula::system::{Node, NodeId};
use crate::formula::tree::{Kind, Role, Tree};

#[derive(Default)]
pub(super) struct Definitions {
    /// Equations and abbreviations, numbered as they are met.
    numbers: FxHashMap<(usize, usize), u32>,
    equations: Vec<Equation>,
    references: Vec<Reference>,
    /// By scope and depth, so that equal arguments in one scope are one argument.
    arguments: FxHashMap<([usize; 3], u32), Vec<Rc<Argument>>>,
    /// By the macro's body, its arguments and its polarity.
    applications: FxHashMap<(usize, Vec<usize>, bool), NodeId>,
}

struct Equation {
    module: Arc<Module>,
    index: usize,
    abbreviation: bool,
    lowered: [Option<NodeId>; 2],
}

struct Reference {
    from: (u32, bool),
    to: (u32, bool),
    module: Arc<Module>,
    span: Span,
}

pub(super) fn not_monotone(name: &str, source: &Source, span: Span) -> Error {
    let message = format!("`{name}` is under an odd number of negations within its own fixpoint");
    source
        .error(span, message)
        .help("a fixpoint needs a monotone formula; the left of `=>` counts as a negation")
}

impl Lowering<'_> {
    pub(super) fn call(
        &mut self,
        name: &str,
        arguments: &[Tree],
        at: &Tree,
        scope: &Scope,
        positive: bool,
    ) -> Result<NodeId> {
        let error = |message: String| scope.module.source.error(at.span(), message);
        match scope.find(name) {
            Some(_) if !arguments.is_empty() => Err(error(format!("`{name}` takes no arguments"))),
            Some(&Meaning::Fixpoint(binder)) => {
                self.recur(binder, Ok(Vec::new()), at, scope, positive)
            }
            Some(Meaning::Argument(argument)) => {
                let slot = &argument.lowered[usize::from(positive)];
                let id = slot.get().map_or_else(
                    || self.formula(&argument.tree, &argument.scope, positive),
                    Ok,
                )?;
                slot.set(Some(id));
                Ok(id)
            }
            _ => match scope.module.find(name) {
                Some((module, index)) => {
                    self.definition(module, index, arguments, at, scope, positive)
                }
                None if matches!(name, "T" | "F") && arguments.is_empty() => {
                    Ok(self.constant((name == "T") == positive))
                }
                None if name == "delay" => Err(error(
                    "munu does not check formulas with time (`delay`)".into(),
                )),
                None => {
                    let known = scope
                        .bindings()
                        .map(|(name, _)| name)
                        .chain(scope.module.names());
                    let help = did_you_mean(name, known).unwrap_or(format!(
                        "bind it, as in `nu {name}. …`, or put a proposition in double quotes"
                    ));
                    Err(error(format!("`{name}` is not defined")).help(help))
                }
            },
        }
    }

    pub(super) fn definition(
        &mut self,
        module: &Arc<Module>,
        index: usize,
        arguments: &[Tree],
        at: &Tree,
        scope: &Scope,
        positive: bool,
    ) -> Result<NodeId> {
        let statement = &module.statements[index];
        let name = statement.name.as_deref().unwrap_or_default();
        let error = |message: String| scope.module.source.error(at.span(), message);
        if statement.role == Role::Unreadable {
            return Err(error(format!(
                "the definition of `{name}` could not be read"
            )));
        }
        let parameters = if let Role::Macro(parameters) = &statement.role {
            &parameters[..]
        } else {
            &[]
        };
        if parameters.len() != arguments.len() {
            return Err(error(format!(
                "`{name}` takes {}",
                count(parameters.len(), "argument")
            )));
        }
        if parameters.is_empty() {
            return Ok(self.equation(module, index, at, scope, positive));
        }
        let recursive = || {
            error(format!("the macro `{name}` uses itself")).help("use `mu` or `nu` for recursion")
        };
        let mut inner = scope
            .calling(module, name, &statement.body)
            .ok_or_else(recursive)?;
        within_nesting(&scope.module.source, at.span(), inner.call_depth())?;
        let known = &mut self.tables.definitions.arguments;
        let argument = |tree: &Tree| match tree.kind() {
            Kind::Call(name, _) | Kind::Proposition(name)
                if let (Some(Meaning::Argument(passed)), true) =
                    (scope.find(name), tree.depth() == 1) =>
            {
                passed.clone()
            }
            _ => {
                let alike = known.entry((scope.identity(), tree.depth())).or_default();
                alike
                    .iter()
                    .rev()
                    .take(16)
                    .find(|other| other.tree == *tree)
                    .cloned()
                    .unwrap_or_else(|| {
                        alike.push(Rc::new(Argument {
                            tree: tree.clone(),
                            scope: scope.clone(),
                            lowered: Default::default(),
                        }));
                        alike[alike.len() - 1].clone()
                    })
            }
        };
        let arguments: Vec<Rc<Argument>> = arguments.iter().map(argument).collect();
        let key = (
            statement.body.address(),
            arguments.iter().map(|a| Rc::as_ptr(a).addr()).collect(),
            positive,
        );
        if let Some(&known) = self.tables.definitions.applications.get(&key) {
            return Ok(known);
        }
        for (parameter, argument) in parameters.iter().zip(&arguments) {
            inner = inner.bind(parameter, Meaning::Argument(argument.clone()));
        }
        let id = self.formula(&statement.body, &inner, positive)?;
        self.tables.definitions.applications.insert(key, id);
        Ok(id)
    }

    fn equation(
        &mut self,
        module: &Arc<Module>,
        index: usize,
        at: &Tree,
        scope: &Scope,
        positive: bool,
    ) -> NodeId {
        let statement = &module.statements[index];
        let sign = if let Role::Equation(sign) = statement.role {
            sign
        } else {
            None
        };
        let Definitions {
            numbers,
            equations,
            references,
            ..
        } = &mut self.tables.definitions;
        let number = *numbers.entry((address(module), index)).or_insert_with(|| {
            equations.push(Equation {
                module: module.clone(),
                index,
                abbreviation: sign.is_none(),
                lowered: [None; 2],
            });
            equations.len() as u32 - 1
        });
        if let Some(from) = scope.equation {
            references.push(Reference {
                from,
                to: (number, positive),
                module: scope.module.clone(),
                span: at.span(),
            });
        }
        if let Some(known) = equations[number as usize].lowered[usize::from(positive)] {
            return known;
        }
        let node = match sign {
            Some(sign) => self.open(sign.under(positive), index as u32),
            None => self.add(Node::Unknown),
        };
        self.system
            .variables
            .extend(sign.and(statement.name.clone()).map(|name| (node, name)));
        self.tables.definitions.equations[number as usize].lowered[usize::from(positive)] =
            Some(node);
        let scope = Scope {
            equation: Some((number, positive)),
            ..Scope::of(module)
        };
        self.tables.pending.push_back(Pending {
            node,
            body: statement.body.clone(),
            scope,
            positive,
        });
        node
    }

    /// Refuses abbreviations that use themselves, and equations that negate themselves.
    pub(super) fn check_references(&self) -> Result<()> {
        let Definitions {
            equations,
            references,
            ..
        } = &self.tables.definitions;
        let vertex = |(number, positive): (u32, bool)| 2 * number + u32::from(positive);
        let numbering = |wanted: &dyn Fn(&Reference) -> bool| {
            let mut edges = vec![Vec::new(); 2 * equations.len()];
            references
                .iter()
                .filter(|r| wanted(r))
                .for_each(|r| edges[vertex(r.from) as usize].push(vertex(r.to)));
            let size = edges.len();
            Components::of(size, 0..size as u32, |v| edges[v as usize].iter().copied())
                .numbering(size)
        };
        let together =
            |numbers: &[u32], a, b| numbers[vertex(a) as usize] == numbers[vertex(b) as usize];
        let name = |reference: &Reference| {
            let Equation { module, index, .. } = &equations[reference.to.0 as usize];
            module.statements[*index].name.clone().unwrap_or_default()
        };
        let plain = |r: &Reference| {
            equations[r.from.0 as usize].abbreviation && equations[r.to.0 as usize].abbreviation
        };
        if references.iter().any(plain) {
            let numbers = numbering(&plain);
            if let Some(looping) = references
                .iter()
                .find(|r| plain(r) && together(&numbers, r.from, r.to))
            {
                let error = looping.module.source.error(
                    looping.span,
                    format!("`{}` is defined by itself", name(looping)),
                );
                return Err(error.help(
                    "write `min=` or `max=` in place of `=` to say which solution you mean",
                ));
            }
        }
        if references.iter().any(|r| r.from.1 != r.to.1) {
            let numbers = numbering(&|_| true);
            let odd = |r: &&Reference| {
                together(&numbers, r.from, r.to) && together(&numbers, r.to, (r.to.0, !r.to.1))
            };
            if let Some(negated) = references.iter().filter(|r| r.from.1 != r.to.1).find(odd) {
                return Err(not_monotone(
                    &name(negated),
                    &negated.module.source,
                    negated.span,
                ));
            }
        }
        Ok(())
    }
}
