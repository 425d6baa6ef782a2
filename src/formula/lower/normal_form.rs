//! An LTL formula with its negations pushed to the atoms, and `U` and `R` for all tenses but `X`.
//!
//! ```text
//! F a = tt U a      G a = ff R a      a W b = b R (a ∨ b)      ¬(a U b) = ¬a R ¬b
//! ```

use std::collections::BTreeSet;
use std::rc::Rc;

use super::lowering::Lowering;
use super::scope::Scope;
use super::temporal::has_tense;
use crate::base::{Result, deep};
use crate::formula::buchi::{Literal, Ltl};
use crate::formula::tree::{Actions, Kind, Mode, Tense, Tree};
use crate::lts::LabelSet;

/// What an LTL formula asks of one point of a path.
#[derive(PartialEq)]
pub(super) enum Atom {
    /// A greatest subformula with no tense.
    State(Tree),
    /// The next action is one of these. At a deadlock there is none.
    Action {
        /// Atoms are told apart by their text, since two sets that agree on the labels met so far
        /// may differ beyond the frontier.
        written: Actions,
        labels: LabelSet,
    },
}

/// A formula, and the atoms that its literals refer to by number.
pub(super) struct NormalForm {
    pub formula: Ltl,
    pub atoms: Vec<Atom>,
    /// The literals that occur in it.
    pub literals: BTreeSet<Literal>,
}

impl Lowering<'_> {
    /// The normal form of `¬tree`.
    pub fn negated_normal_form(&mut self, tree: &Tree, scope: &Scope) -> Result<NormalForm> {
        let mut normaliser = Normaliser {
            lowering: self,
            scope,
            atoms: Vec::new(),
            literals: BTreeSet::new(),
        };
        let formula = normaliser.formula(tree, false)?;
        Ok(NormalForm {
            formula,
            atoms: normaliser.atoms,
            literals: normaliser.literals,
        })
    }
}

/// Numbers the atoms of one formula as it meets them, so the order of its calls matters.
struct Normaliser<'a, 'l> {
    lowering: &'a mut Lowering<'l>,
    scope: &'a Scope,
    atoms: Vec<Atom>,
    literals: BTreeSet<Literal>,
}

impl Normaliser<'_, '_> {
    /// The normal form of `tree`, or unless `positive` of its negation.
    fn formula(&mut self, tree: &Tree, positive: bool) -> Result<Ltl> {
        self.lowering.builder.spend()?;
        match tree.kind() {
            Kind::Constant(truth) => Ok(Ltl::Constant(*truth == positive)),
            Kind::Not(body) => deep(|| self.formula(body, !positive)),
            Kind::Actions(actions) => {
                let atom = Atom::Action {
                    written: actions.clone(),
                    labels: self.lowering.actions(actions, self.scope)?,
                };
                Ok(self.literal(atom, positive))
            }
            _ if has_tense(tree) => deep(|| self.compound(tree, positive)),
            _ => Ok(self.literal(Atom::State(tree.clone()), positive)),
        }
    }

    fn literal(&mut self, atom: Atom, holds: bool) -> Ltl {
        let number = match self.atoms.iter().position(|known| *known == atom) {
            Some(number) => number,
            None => {
                self.atoms.push(atom);
                self.atoms.len() - 1
            }
        };
        let literal = Literal {
            atom: number,
            holds,
        };
        self.literals.insert(literal);
        Ltl::Literal(literal)
    }

    /// An operator that is a tense, or has one below it.
    fn compound(&mut self, tree: &Tree, positive: bool) -> Result<Ltl> {
        match tree.kind() {
            Kind::Junction(mode, parts) => {
                let parts = parts.iter().map(|part| self.formula(part, positive));
                let parts = parts.collect::<Result<_>>()?;
                Ok(junction(mode.under(positive), parts))
            }
            Kind::Implies(left, right) => {
                let unless = self.formula(left, !positive)?;
                let then = self.formula(right, positive)?;
                Ok(junction(Mode::Any.under(positive), vec![unless, then]))
            }
            Kind::Iff(left, right) => {
                let both = vec![self.formula(left, true)?, self.formula(right, positive)?];
                let neither = vec![self.formula(left, false)?, self.formula(right, !positive)?];
                Ok(Ltl::Or([Ltl::and(both), Ltl::and(neither)].into()))
            }
            Kind::Temporal(tense, operands) => self.temporal(*tense, operands, positive),
            _ => {
                let message = "put the quantifier before the word `ltl`";
                Err(self.scope.error(tree.span(), message))
            }
        }
    }

    fn temporal(&mut self, tense: Tense, operands: &[Tree], positive: bool) -> Result<Ltl> {
        let right = self.formula(&operands[operands.len() - 1], positive)?;
        let left = match tense {
            'X' => return Ok(Ltl::Next(Rc::new(right))),
            'F' => Ltl::Constant(positive),
            'G' => Ltl::Constant(!positive),
            _ => self.formula(&operands[0], positive)?,
        };

        match tense {
            'F' | 'U' => Ok(until(left, right, positive)),
            'G' | 'R' => Ok(release(left, right, positive)),
            _ => {
                debug_assert_eq!(tense, 'W');
                let either = junction(Mode::Any.under(positive), vec![left, right.clone()]);
                Ok(release(right, either, positive))
            }
        }
    }
}

fn junction(mode: Mode, parts: Vec<Ltl>) -> Ltl {
    match mode {
        Mode::Any => Ltl::or(parts),
        Mode::All => Ltl::and(parts),
    }
}

/// `left U right`, or unless `positive` its dual.
fn until(left: Ltl, right: Ltl, positive: bool) -> Ltl {
    if positive {
        Ltl::until(left, right)
    } else {
        Ltl::release(left, right)
    }
}

/// `left R right`, or unless `positive` its dual.
fn release(left: Ltl, right: Ltl, positive: bool) -> Ltl {
    until(left, right, !positive)
}
