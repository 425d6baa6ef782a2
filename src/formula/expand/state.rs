//! Writing out state formulas: macros and CTL's operators by their bodies, equations as fixpoints.

use std::sync::Arc;

use super::data::Renaming;
use super::modality;
use super::scope::{Meaning, Scope};
use super::target::{Target, unsayable};
use crate::base::limits::{EXPANSION, NESTING};
use crate::base::{Error, Result, deep, grouped};
use crate::data::{Expression, Variable};
use crate::formula::closed::Formula;
use crate::formula::lower::ctl_operator;
use crate::formula::module::{LIBRARY, Module};
use crate::formula::tree::{Kind, Logic, Mode, Role, Sign, Tree};

/// `formula` as one tree that uses no definitions.
pub(crate) fn expand(formula: &Formula, target: Target) -> Result<Tree> {
    let scope = Scope::of(&formula.module);
    let mut first = Expansion::new(Renaming::new(target));
    let expanded = first.formula(&formula.tree, &scope)?;
    if !first.renaming.has_clash() {
        return Ok(expanded);
    }

    let mut second = Expansion::new(first.renaming.restarted());
    second.formula(&formula.tree, &scope)
}

/// One pass over a formula.
struct Expansion {
    renaming: Renaming,
    /// How many subformulas it has written.
    size: usize,
    /// How many fixpoints it has written.
    fixpoints: usize,
}

impl Expansion {
    fn new(renaming: Renaming) -> Self {
        Expansion {
            renaming,
            size: 0,
            fixpoints: 0,
        }
    }

    /// `tree` written out, within the limits of size and depth.
    fn formula(&mut self, tree: &Tree, scope: &Scope) -> Result<Tree> {
        self.size += 1;
        let expanded = deep(|| self.operator(tree, scope))?;
        if self.size > EXPANSION || expanded.depth() > NESTING || scope.depth > NESTING {
            return Err(too_large());
        }
        Ok(expanded)
    }

    fn formulas(&mut self, trees: &[Tree], scope: &Scope) -> Result<Vec<Tree>> {
        trees.iter().map(|tree| self.formula(tree, scope)).collect()
    }

    /// One case for each operator.
    fn operator(&mut self, tree: &Tree, scope: &Scope) -> Result<Tree> {
        match tree.kind() {
            Kind::Constant(_) => Ok(tree.clone()),
            Kind::Val(condition) => {
                let condition = self.renaming.expression(condition, scope)?;
                Ok(Kind::Val(condition).into())
            }
            Kind::Proposition(name) if scope.find(name).is_some() => self.call(name, &[], scope),
            Kind::Proposition(name) => Err(unsayable_proposition(name)),
            Kind::Call(name, arguments) => self.call(name, arguments, scope),
            Kind::Recur(name, values) => self.recursion(name, values, scope),
            Kind::Not(body) => Ok(Kind::Not(self.formula(body, scope)?).into()),
            Kind::Implies(left, right) => self.implication(left, right, scope),
            Kind::Iff(left, right) => {
                let forth = self.implication(left, right, scope)?;
                let back = self.implication(right, left, scope)?;
                Ok(Kind::Junction(Mode::All, vec![forth, back]).into())
            }
            Kind::Junction(mode, parts) => {
                let parts = self.formulas(parts, scope)?;
                Ok(Kind::Junction(*mode, parts).into())
            }
            Kind::Modal(mode, path, body) => {
                let path = modality::path(path, scope, &mut self.renaming)?;
                Ok(Tree::modal(*mode, path, self.formula(body, scope)?))
            }
            Kind::Quantified(mode, variables, body) => {
                self.quantifier(*mode, variables, body, scope)
            }
            Kind::Fixpoint(sign, name, parameters, body) => {
                self.fixpoint(*sign, name, parameters, body, scope)
            }
            Kind::Logic(Logic::Ctl, body) => self.formula(body, scope),
            Kind::Paths(mode, body) => self.ctl(*mode, body, scope),
            Kind::Logic(Logic::Ltl, _) | Kind::Temporal(..) | Kind::Actions(_) => {
                Err(unsayable("LTL"))
            }
        }
    }

    fn implication(&mut self, premise: &Tree, conclusion: &Tree, scope: &Scope) -> Result<Tree> {
        let premise = self.formula(premise, scope)?;
        let conclusion = self.formula(conclusion, scope)?;
        Ok(Kind::Implies(premise, conclusion).into())
    }

    fn quantifier(
        &mut self,
        mode: Mode,
        variables: &[Variable],
        body: &Tree,
        scope: &Scope,
    ) -> Result<Tree> {
        let (variables, inner) = self.renaming.bind(variables, scope)?;
        let body = self.formula(body, &inner)?;
        self.renaming.release(&variables);
        Ok(Kind::Quantified(mode, variables, body).into())
    }

    fn fixpoint(
        &mut self,
        sign: Sign,
        name: &str,
        parameters: &[Variable],
        body: &Tree,
        scope: &Scope,
    ) -> Result<Tree> {
        let variable = self.fresh_variable();
        let (parameters, mut inner) = self.renaming.bind(parameters, scope)?;
        inner.bind(name, Meaning::Variable(variable.clone()));

        let body = self.formula(body, &inner)?;
        self.renaming.release(&parameters);
        Ok(Kind::Fixpoint(sign, variable, parameters, body).into())
    }

    /// `X(n + 1)`. Unless a fixpoint binds the name, it is a proposition with data.
    fn recursion(&mut self, name: &str, values: &[Expression], scope: &Scope) -> Result<Tree> {
        let Some(Meaning::Variable(variable)) = scope.find(name) else {
            return Err(unsayable_proposition(name));
        };
        let values = self.renaming.expressions(values, scope)?;
        Ok(Kind::Recur(variable.clone(), values).into())
    }

    /// A name means the nearest of: a bound name, a definition, and the constants `T` and `F`.
    fn call(&mut self, name: &str, arguments: &[Tree], scope: &Scope) -> Result<Tree> {
        match scope.find(name) {
            Some(Meaning::Variable(variable)) => return Ok(Tree::variable(variable)),
            Some(Meaning::Argument(argument, outer)) => return self.formula(argument, outer),
            None => {}
        }
        if let Some((module, index)) = scope.module.find(name) {
            return self.definition(module, index, arguments, scope);
        }

        match name {
            "T" => Ok(Tree::constant(true)),
            "F" => Ok(Tree::constant(false)),
            _ => Err(Error::input(format!("`{name}` is not defined"))),
        }
    }

    /// An operator of CTL, such as `AG`, is the built-in macro of that name.
    fn ctl(&mut self, mode: Mode, body: &Tree, scope: &Scope) -> Result<Tree> {
        let (name, arguments) = ctl_operator(mode, body, &scope.module)?;
        let Some((module, index)) = LIBRARY.find(&name) else {
            return Err(unsayable(name));
        };
        self.definition(module, index, arguments, scope)
    }

    /// A use of the definition at `index` in `module`.
    fn definition(
        &mut self,
        module: &Arc<Module>,
        index: usize,
        arguments: &[Tree],
        scope: &Scope,
    ) -> Result<Tree> {
        // A definition that uses itself would never come back to the check in `formula`.
        if scope.depth > NESTING {
            return Err(too_large());
        }

        let statement = &module.statements[index];
        let mut inner = scope.enter_definition(module);
        if let Role::Equation(Some(sign)) = statement.role {
            return self.equation(sign, index, &statement.body, inner);
        }
        if let Role::Macro(parameters) = &statement.role {
            for (parameter, argument) in parameters.iter().zip(arguments) {
                inner.bind(
                    parameter,
                    Meaning::Argument(argument.clone(), scope.clone()),
                );
            }
        }
        self.formula(&statement.body, &inner)
    }

    /// The variable of the equation at `index` if its fixpoint is open, and else that fixpoint.
    fn equation(
        &mut self,
        sign: Sign,
        index: usize,
        body: &Tree,
        mut scope: Scope,
    ) -> Result<Tree> {
        if let Some(variable) = scope.find_equation(index) {
            return Ok(Tree::variable(variable));
        }

        let variable = self.fresh_variable();
        scope.keep_equations_up_to(index);
        scope.bind_equation(index, &variable);
        let body = self.formula(body, &scope)?;
        Ok(Tree::fixpoint(sign, &variable, body))
    }

    fn fresh_variable(&mut self) -> String {
        self.fixpoints += 1;
        format!("X{}", self.fixpoints)
    }
}

fn unsayable_proposition(name: &str) -> Error {
    unsayable(format_args!("the proposition `{name}`"))
}

fn too_large() -> Error {
    let limits = format!("{} subformulas or {NESTING} levels", grouped(EXPANSION));
    Error::limit(format!(
        "written out, this formula is past the limit of {limits}"
    ))
}
