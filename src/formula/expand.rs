//! A formula as one tree that mCRL2 can read: no macros, no equations, no weak modalities.
//!
//! Equations become nested fixpoints by Bekić's principle: inside the binder of an equation, only the
//! earlier equations stay bound. The result can be exponentially larger, hence the limit.

use std::rc::Rc;
use std::sync::Arc;

use super::module::LIBRARY;
use super::print::is_identifier;
use super::tree::{Actions, Kind, Logic, Mode, Path, Regular, Role, Selection, Tree};
use super::{Formula, Module, lower::ctl_operator, mcf_lexer};
use crate::data::Value;
use crate::limits::{EXPANSION, NESTING};
use crate::lts::label::parts;
use crate::source::{Error, Result, deep, grouped};

pub(super) fn expand(formula: &Formula) -> Result<Tree> {
    let scope = Scope { module: formula.module.clone(), names: Vec::new(), equations: Vec::new(), depth: 0 };
    Expansion { size: 0, binders: 0 }.formula(&formula.tree, &scope)
}

#[derive(Clone)]
struct Scope {
    module: Arc<Module>,
    names: Vec<(String, Rc<Meaning>)>,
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
        self.names.iter().rev().find(|(bound, _)| bound == name).map(|(_, meaning)| &**meaning)
    }
}

struct Expansion {
    size: usize,
    binders: usize,
}

fn unsayable(what: impl std::fmt::Display) -> Error {
    Error::input(format!("mCRL2's syntax cannot say {what}"))
}

impl Expansion {
    fn formula(&mut self, tree: &Tree, scope: &Scope) -> Result<Tree> {
        self.size += 1;
        let expanded = deep(|| self.level(tree, scope))?;
        if self.size > EXPANSION || expanded.depth().max(scope.depth) > NESTING {
            let limits = format!("{} subformulas or {NESTING} levels", grouped(EXPANSION));
            return Err(Error::limit(format!("written out, this formula is past the limit of {limits}")));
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
            Kind::Constant(_) | Kind::Val(_) => return Ok(tree.clone()),
            Kind::Logic(Logic::Ctl, body) => return part(body),
            Kind::Proposition(name) if scope.find(name).is_some() => return self.call(name, &[], scope),
            Kind::Call(name, arguments) => return self.call(name, arguments, scope),
            Kind::Paths(mode, body) => {
                let (name, arguments) = ctl_operator(*mode, body, &scope.module)?;
                let (module, index) = LIBRARY.find(&name).ok_or_else(|| unsayable(name))?;
                return self.definition(module, index, arguments, scope);
            }
            Kind::Recur(name, values) => match scope.find(name) {
                Some(Meaning::Variable(variable)) => Kind::Recur(variable.clone(), values.clone()),
                _ => return Err(unsayable(format_args!("the proposition `{name}`"))),
            },
            Kind::Proposition(name) => return Err(unsayable(format_args!("the proposition `{name}`"))),
            Kind::Logic(..) | Kind::Temporal(..) | Kind::Actions(_) => return Err(unsayable("LTL")),
            Kind::Not(body) => Kind::Not(part(body)?),
            Kind::Implies(left, right) => Kind::Implies(part(left)?, part(right)?),
            Kind::Iff(a, b) => {
                let ways = [Kind::Implies(part(a)?, part(b)?), Kind::Implies(part(b)?, part(a)?)];
                Kind::Junction(Mode::All, ways.map(Tree::from).into())
            }
            Kind::Junction(mode, parts) => {
                Kind::Junction(*mode, parts.iter().map(part).collect::<Result<_>>()?)
            }
            Kind::Modal(mode, steps, body) => Kind::Modal(*mode, path(steps, scope)?, part(body)?),
            Kind::Quantified(mode, variables, body) => {
                Kind::Quantified(*mode, variables.clone(), part(body)?)
            }
            Kind::Fixpoint(sign, name, parameters, body) => {
                let (variable, mut inner) = (self.variable(), scope.clone());
                inner.names.push((name.clone(), Rc::new(Meaning::Variable(variable.clone()))));
                Kind::Fixpoint(*sign, variable, parameters.clone(), self.formula(body, &inner)?)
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
        let mut inner =
            Scope { module: module.clone(), names: Vec::new(), equations, depth: scope.depth + 1 };
        match &statement.role {
            Role::Equation(Some(sign)) => {
                inner.equations.retain(|(other, at, _)| Arc::ptr_eq(other, module) && *at <= index);
                if let Some((.., variable)) = inner.equations.iter().find(|(_, at, _)| *at == index) {
                    return Ok(Tree::variable(variable));
                }
                let variable = self.variable();
                inner.equations.push((module.clone(), index, variable.clone()));
                return Ok(Tree::fixpoint(*sign, &variable, self.formula(&statement.body, &inner)?));
            }
            Role::Macro(parameters) => {
                let meanings =
                    arguments.iter().map(|tree| Rc::new(Meaning::Argument(tree.clone(), scope.clone())));
                inner.names = parameters.iter().cloned().zip(meanings).collect();
            }
            _ => {}
        }
        self.formula(&statement.body, &inner)
    }
}

fn path(steps: &Path, scope: &Scope) -> Result<Path> {
    let all = |parts: &[Path]| parts.iter().map(|part| path(part, scope)).collect::<Result<Vec<_>>>();
    let regular = deep(|| -> Result<Regular> {
        Ok(match steps.kind() {
            Regular::Step(set) => Regular::Step(actions(set, scope)?),
            Regular::Sequence(parts) => Regular::Sequence(all(parts)?),
            Regular::Choice(parts) => Regular::Choice(all(parts)?),
            Regular::Star(body) => Regular::Star(path(body, scope)?),
            Regular::Plus(body) => Regular::Plus(path(body, scope)?),
            Regular::Weak(set) => {
                let (set, tau) = (actions(set, scope)?, Actions::label("tau"));
                let silence = || Regular::Star(Path::step(tau.clone()));
                let visible =
                    Regular::Sequence(vec![silence().into(), Path::step(set.clone()), silence().into()]);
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

fn has_tau(set: &Actions) -> Option<bool> {
    match set.kind() {
        Selection::Every => Some(true),
        Selection::Label(name) => Some(name == "tau"),
        Selection::Terms(_) => Some(false),
        Selection::Not(body) => has_tau(body).map(|has| !has),
        Selection::Junction(mode, parts) => {
            let each = parts.iter().map(has_tau).collect::<Option<Vec<bool>>>()?;
            Some(if *mode == Mode::Any { each.contains(&true) } else { !each.contains(&false) })
        }
        Selection::Quantified(.., body) => has_tau(body),
        Selection::Val(_) => None,
    }
}

fn actions(set: &Actions, scope: &Scope) -> Result<Actions> {
    let part = |part: &Actions| deep(|| actions(part, scope));
    let selection = match set.kind() {
        Selection::Label(name) => {
            return match scope.find(name) {
                Some(Meaning::Argument(tree, outer)) => match tree.kind() {
                    Kind::Actions(argument) => actions(argument, outer),
                    Kind::Call(name, _) | Kind::Proposition(name) => actions(&Actions::label(name), outer),
                    _ => Err(unsayable("a formula in place of actions")),
                },
                _ if parts(name).into_iter().all(|part| is_action(&Value::spelt(part))) => Ok(set.clone()),
                _ => Err(unsayable(format_args!("the action `{name}`"))),
            };
        }
        Selection::Not(body) => Selection::Not(part(body)?),
        Selection::Junction(mode, parts) => {
            Selection::Junction(*mode, parts.iter().map(part).collect::<Result<_>>()?)
        }
        Selection::Quantified(mode, variables, body) => {
            Selection::Quantified(*mode, variables.clone(), part(body)?)
        }
        Selection::Every | Selection::Terms(_) | Selection::Val(_) => return Ok(set.clone()),
    };
    Ok(selection.into())
}

fn is_action(action: &Value) -> bool {
    fn is_data(value: &Value) -> bool {
        let Value::Term(name, parts) = value else { return true };
        (&**name == "[]" || name.starts_with('{') || is_identifier(name)) && parts.iter().all(is_data)
    }
    #[rustfmt::skip]
    const RESERVED: &[&str] = &[
        "sort", "cons", "map", "var", "eqn", "act", "glob", "proc", "init", "form", "struct", "delta", "sum", "block",
        "allow", "hide", "rename", "comm", "lambda", "whr", "end", "div", "mod", "in", "delay", "yaled", "dist", "pbes",
    ];
    matches!(action, Value::Term(name, _) if is_identifier(name) && ![mcf_lexer::KEYWORDS, RESERVED].concat().contains(&&**name))
        && is_data(action)
}
