//! A formula as one tree that mCRL2 can read: no macros, no equations, no weak modalities.
//!
//! Equations become nested fixpoints by Bekić's principle: inside the binder of an equation, only the
//! earlier equations stay bound. The result can be exponentially larger, hence the limit.
//!
//! A macro's argument ends up under the binders of the macro's body, so a data variable is renamed if
//! another binder around it has its name, or if that name is also a constant somewhere in the formula.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::module::LIBRARY;
use super::tree::{Actions, Kind, Logic, Mode, Path, Regular, Role, Selection, Tree};
use super::{Formula, Language, Module, lower::ctl_operator, mcf_names};
use crate::base::limits::{EXPANSION, NESTING};
use crate::base::{Error, Result, deep, grouped};
use crate::data::{Expression, Form, Value, Variable};
use crate::lts::label::parts;

/// The syntax that the result will be printed in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    /// Names that mCRL2 would not read are refused.
    Mcf,
    Hml,
}

pub(super) fn expand(formula: &Formula, target: Target) -> Result<Tree> {
    let scope = Scope {
        module: formula.module.clone(),
        names: Vec::new(),
        data: Vec::new(),
        equations: Vec::new(),
        depth: 0,
    };
    let mut first = Expansion::new(target, FxHashSet::default());
    let expanded = first.formula(&formula.tree, &scope)?;
    if first.data_variables.is_disjoint(&first.constants) {
        return Ok(expanded);
    }
    // Some constant was met only after a variable had taken its name.
    Expansion::new(target, first.constants).formula(&formula.tree, &scope)
}

#[derive(Clone)]
struct Scope {
    module: Arc<Module>,
    names: Vec<(String, Rc<Meaning>)>,
    /// The data variables that are bound here, each with its name in the result.
    data: Vec<(String, String)>,
    /// The equations that are bound here, and their variables.
    equations: Vec<(Arc<Module>, usize, String)>,
    depth: u32,
}

enum Meaning {
    Variable(String),
    Argument(Tree, Scope),
}

impl Scope {
    fn find(&self, name: &str) -> Option<&Meaning> {
        self.names
            .iter()
            .rev()
            .find(|(bound, _)| bound == name)
            .map(|(_, meaning)| &**meaning)
    }
}

struct Expansion {
    target: Target,
    size: usize,
    binders: usize,
    /// The names in data that no binder binds.
    constants: FxHashSet<Arc<str>>,
    /// The names of all the data variables in the result.
    data_variables: FxHashSet<Arc<str>>,
    /// Those of them that are bound around the part being written.
    enclosing: Vec<String>,
}

fn unsayable(what: impl std::fmt::Display) -> Error {
    Error::input(format!("mCRL2's syntax cannot say {what}"))
}

impl Expansion {
    fn new(target: Target, constants: FxHashSet<Arc<str>>) -> Self {
        Expansion {
            target,
            size: 0,
            binders: 0,
            constants,
            data_variables: FxHashSet::default(),
            enclosing: Vec::new(),
        }
    }

    fn formula(&mut self, tree: &Tree, scope: &Scope) -> Result<Tree> {
        self.size += 1;
        let enclosing = self.enclosing.len();
        let expanded = deep(|| self.level(tree, scope))?;
        self.enclosing.truncate(enclosing);
        if self.size > EXPANSION || expanded.depth().max(scope.depth) > NESTING {
            let limits = format!("{} subformulas or {NESTING} levels", grouped(EXPANSION));
            return Err(Error::limit(format!(
                "written out, this formula is past the limit of {limits}"
            )));
        }
        Ok(expanded)
    }

    fn variable(&mut self) -> String {
        self.binders += 1;
        format!("X{}", self.binders)
    }

    fn level(&mut self, tree: &Tree, scope: &Scope) -> Result<Tree> {
        let mut part = |part: &Tree| self.formula(part, scope);
        let kind = match tree.kind() {
            Kind::Constant(_) => return Ok(tree.clone()),
            Kind::Val(condition) => Kind::Val(self.expression(condition, scope)?),
            Kind::Logic(Logic::Ctl, body) => return part(body),
            Kind::Proposition(name) if scope.find(name).is_some() => {
                return self.call(name, &[], scope);
            }
            Kind::Call(name, arguments) => return self.call(name, arguments, scope),
            Kind::Paths(mode, body) => {
                let (name, arguments) = ctl_operator(*mode, body, &scope.module)?;
                let (module, index) = LIBRARY.find(&name).ok_or_else(|| unsayable(name))?;
                return self.definition(module, index, arguments, scope);
            }
            Kind::Recur(name, values) => match scope.find(name) {
                Some(Meaning::Variable(variable)) => {
                    Kind::Recur(variable.clone(), self.expressions(values, scope)?)
                }
                _ => return Err(unsayable(format_args!("the proposition `{name}`"))),
            },
            Kind::Proposition(name) => {
                return Err(unsayable(format_args!("the proposition `{name}`")));
            }
            Kind::Logic(..) | Kind::Temporal(..) | Kind::Actions(_) => {
                return Err(unsayable("LTL"));
            }
            Kind::Not(body) => Kind::Not(part(body)?),
            Kind::Implies(left, right) => Kind::Implies(part(left)?, part(right)?),
            Kind::Iff(a, b) => {
                let ways = [
                    Kind::Implies(part(a)?, part(b)?),
                    Kind::Implies(part(b)?, part(a)?),
                ];
                Kind::Junction(Mode::All, ways.map(Tree::from).into())
            }
            Kind::Junction(mode, parts) => {
                Kind::Junction(*mode, parts.iter().map(part).collect::<Result<_>>()?)
            }
            Kind::Modal(mode, steps, body) => {
                Kind::Modal(*mode, self.path(steps, scope)?, self.formula(body, scope)?)
            }
            Kind::Quantified(mode, variables, body) => {
                let (variables, inner) = self.bind(variables, scope)?;
                Kind::Quantified(*mode, variables, self.formula(body, &inner)?)
            }
            Kind::Fixpoint(sign, name, parameters, body) => {
                let variable = self.variable();
                let (parameters, mut inner) = self.bind(parameters, scope)?;
                inner
                    .names
                    .push((name.clone(), Rc::new(Meaning::Variable(variable.clone()))));
                Kind::Fixpoint(*sign, variable, parameters, self.formula(body, &inner)?)
            }
        };
        Ok(kind.into())
    }

    fn call(&mut self, name: &str, arguments: &[Tree], scope: &Scope) -> Result<Tree> {
        match (scope.find(name), scope.module.find(name)) {
            (Some(Meaning::Variable(variable)), _) => Ok(Tree::variable(variable)),
            (Some(Meaning::Argument(tree, outer)), _) => self.formula(tree, outer),
            (None, Some((module, index))) => self.definition(module, index, arguments, scope),
            _ if name == "T" || name == "F" => Ok(Tree::constant(name == "T")),
            _ => Err(Error::input(format!("`{name}` is not defined"))),
        }
    }

    fn definition(
        &mut self,
        module: &Arc<Module>,
        index: usize,
        arguments: &[Tree],
        scope: &Scope,
    ) -> Result<Tree> {
        if scope.depth > NESTING {
            return self.formula(&Tree::constant(true), scope);
        }
        let (statement, equations) = (&module.statements[index], scope.equations.clone());
        let mut inner = Scope {
            module: module.clone(),
            names: Vec::new(),
            data: Vec::new(),
            equations,
            depth: scope.depth + 1,
        };
        match &statement.role {
            Role::Equation(Some(sign)) => {
                inner
                    .equations
                    .retain(|(other, at, _)| Arc::ptr_eq(other, module) && *at <= index);
                if let Some((.., variable)) = inner.equations.iter().find(|(_, at, _)| *at == index)
                {
                    return Ok(Tree::variable(variable));
                }
                let variable = self.variable();
                inner
                    .equations
                    .push((module.clone(), index, variable.clone()));
                return Ok(Tree::fixpoint(
                    *sign,
                    &variable,
                    self.formula(&statement.body, &inner)?,
                ));
            }
            Role::Macro(parameters) => {
                let meanings = arguments
                    .iter()
                    .map(|tree| Rc::new(Meaning::Argument(tree.clone(), scope.clone())));
                inner.names = parameters.iter().cloned().zip(meanings).collect();
            }
            _ => {}
        }
        self.formula(&statement.body, &inner)
    }

    /// The variables of a binder under names that capture nothing, and the scope of its body.
    fn bind(&mut self, variables: &[Variable], scope: &Scope) -> Result<(Vec<Variable>, Scope)> {
        let mut inner = scope.clone();
        let mut renamed = Vec::new();
        for Variable {
            name,
            sort,
            initial,
        } in variables
        {
            self.require(mcf_names::is_sort(sort), "sort", sort)?;
            let initial = initial
                .as_ref()
                .map(|initial| self.expression(initial, scope))
                .transpose()?;
            let unused = self.unused_name(name);
            self.data_variables.insert(unused.as_str().into());
            self.enclosing.push(unused.clone());
            inner.data.push((name.clone(), unused.clone()));
            renamed.push(Variable {
                name: unused,
                sort: sort.clone(),
                initial,
            });
        }
        Ok((renamed, inner))
    }

    /// `name` if it is free to use, and else the like with a number.
    fn unused_name(&self, name: &str) -> String {
        let stem = if mcf_names::is_name(&format!("{name}_")) {
            name
        } else {
            "d"
        };
        let mut candidate = name.to_owned();
        let mut number = 1;
        while !mcf_names::is_name(&candidate)
            || self.enclosing.contains(&candidate)
            || self.constants.contains(candidate.as_str())
        {
            number += 1;
            candidate = format!("{stem}_{number}");
        }
        candidate
    }

    /// Refuses a name that is bound for mCRL2, unless that reads it.
    fn require(&self, is_readable: bool, noun: &str, name: &str) -> Result<()> {
        if self.target == Target::Mcf && !is_readable {
            return Err(unsayable(format_args!("the {noun} `{name}`")));
        }
        Ok(())
    }

    fn expressions(
        &mut self,
        expressions: &[Expression],
        scope: &Scope,
    ) -> Result<Vec<Expression>> {
        expressions
            .iter()
            .map(|expression| self.expression(expression, scope))
            .collect()
    }

    fn expression(&mut self, expression: &Expression, scope: &Scope) -> Result<Expression> {
        let Form::Apply(name, operands) = expression.kind() else {
            return Ok(expression.clone());
        };
        if operands.is_empty()
            && let Some((_, renamed)) = scope.data.iter().rev().find(|(bound, _)| bound == name)
        {
            return Ok(Form::Apply(renamed.clone(), Vec::new()).into());
        }
        if !expression.is_built_in() {
            self.require(mcf_names::is_name(name), "value", name)?;
            self.constants.insert(name.as_str().into());
        }
        Ok(Form::Apply(name.clone(), deep(|| self.expressions(operands, scope))?).into())
    }

    fn paths(&mut self, parts: &[Path], scope: &Scope) -> Result<Vec<Path>> {
        parts.iter().map(|part| self.path(part, scope)).collect()
    }

    fn path(&mut self, steps: &Path, scope: &Scope) -> Result<Path> {
        let regular = deep(|| -> Result<Regular> {
            Ok(match steps.kind() {
                Regular::Step(set) => Regular::Step(self.actions(set, scope)?),
                Regular::Sequence(parts) => Regular::Sequence(self.paths(parts, scope)?),
                Regular::Choice(parts) => Regular::Choice(self.paths(parts, scope)?),
                Regular::Star(body) => Regular::Star(self.path(body, scope)?),
                Regular::Plus(body) => Regular::Plus(self.path(body, scope)?),
                Regular::Weak(set) => {
                    let (set, tau) = (self.actions(set, scope)?, Actions::label("tau"));
                    let silence = || Regular::Star(Path::step(tau.clone()));
                    let visible = Regular::Sequence(vec![
                        silence().into(),
                        Path::step(set.clone()),
                        silence().into(),
                    ]);
                    match has_tau(&set) {
                        _ if set == tau => silence(),
                        Some(true) => Regular::Choice(vec![silence().into(), visible.into()]),
                        Some(false) => visible,
                        None => return Err(unsayable("a weak modality with data")),
                    }
                }
            })
        });
        regular.map(Path::from)
    }

    fn actions(&mut self, set: &Actions, scope: &Scope) -> Result<Actions> {
        let selection = match set.kind() {
            Selection::Every => Selection::Every,
            Selection::Label(name) => return self.label(name, scope),
            Selection::Val(condition) => Selection::Val(self.expression(condition, scope)?),
            Selection::Terms(terms) => {
                let mut renamed = Vec::new();
                for (name, arguments) in terms {
                    self.require(mcf_names::is_name(name), "action", name)?;
                    renamed.push((name.clone(), self.expressions(arguments, scope)?));
                }
                Selection::Terms(renamed)
            }
            Selection::Not(body) => Selection::Not(deep(|| self.actions(body, scope))?),
            Selection::Junction(mode, parts) => {
                let parts = parts.iter().map(|part| deep(|| self.actions(part, scope)));
                Selection::Junction(*mode, parts.collect::<Result<_>>()?)
            }
            Selection::Quantified(mode, variables, body) => {
                let enclosing = self.enclosing.len();
                let (variables, inner) = self.bind(variables, scope)?;
                let body = deep(|| self.actions(body, &inner))?;
                self.enclosing.truncate(enclosing);
                Selection::Quantified(*mode, variables, body)
            }
        };
        Ok(selection.into())
    }

    /// One label, or the actions that a macro's parameter of this name stands for.
    fn label(&mut self, name: &str, scope: &Scope) -> Result<Actions> {
        if let Some(Meaning::Argument(tree, outer)) = scope.find(name) {
            return match tree.kind() {
                Kind::Actions(argument) => self.actions(argument, outer),
                Kind::Call(name, _) | Kind::Proposition(name) => self.label(name, outer),
                _ => Err(unsayable("a formula in place of actions")),
            };
        }
        self.require(mcf_names::is_label(name), "action", name)?;

        // Without its quotes, what a label has between brackets is data.
        for part in parts(name) {
            if let Value::Term(_, arguments) = Value::spelt(part) {
                for argument in arguments.iter() {
                    argument.collect_names(&mut self.constants);
                }
            }
        }

        let label = Actions::label(name);
        if label.is_nil() && scope.module.language != Language::Mcf {
            // Alone, it would be the empty path in a model that lacks the action.
            return Ok(Selection::Junction(Mode::All, vec![label, Selection::Every.into()]).into());
        }
        Ok(label)
    }
}

fn has_tau(set: &Actions) -> Option<bool> {
    match set.kind() {
        Selection::Every => Some(true),
        Selection::Label(name) => Some(name == "tau"),
        Selection::Terms(_) => Some(false),
        Selection::Not(body) => has_tau(body).map(|has| !has),
        Selection::Junction(mode, parts) => {
            let each = parts.iter().map(has_tau).collect::<Option<Vec<bool>>>()?;
            Some(if *mode == Mode::Any {
                each.contains(&true)
            } else {
                !each.contains(&false)
            })
        }
        Selection::Quantified(.., body) => has_tau(body),
        Selection::Val(_) => None,
    }
}
