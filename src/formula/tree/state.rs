//! State formulas: what holds or fails in a state. The operators of CTL and LTL are among them.

use super::actions::Actions;
use super::duality::{Mode, Sign};
use super::path::Path;
use crate::base::deep;
use crate::base::syntax::{Nested, Node, deepest};
use crate::data::{Expression, Variable};

/// A state formula, as it was written: its names are not yet resolved.
pub(crate) type Tree = Node<Kind>;

/// The outermost operator of a state formula, with its operands.
#[derive(Debug, PartialEq)]
pub(crate) enum Kind {
    /// `tt` or `ff`.
    Constant(bool),
    /// `p` or `"P"`: an atomic proposition of the model, unless a macro has such a parameter.
    Proposition(String),
    /// `X` or `Name(F, G)`: a variable, an equation or a macro, with the macro's arguments.
    Call(String, Vec<Tree>),
    /// `X(n + 1)`: a fixpoint's variable, with values for its parameters. If no fixpoint binds the
    /// name, as in `p(1)`, it is a proposition with data.
    Recur(String, Vec<Expression>),
    /// `not F`.
    Not(Tree),
    /// `F => G`.
    Implies(Tree, Tree),
    /// `F <=> G`.
    Iff(Tree, Tree),
    /// `F or G or …` for [`Mode::Any`], `F and G and …` for [`Mode::All`].
    Junction(Mode, Vec<Tree>),
    /// The diamond `<R>F` for [`Mode::Any`], the box `[R]F` for [`Mode::All`].
    Modal(Mode, Path, Tree),
    /// `mu X. F` or `nu X(n: Nat = 0). F`: the sign, the variable, its parameters and the body.
    Fixpoint(Sign, String, Vec<Variable>, Tree),
    /// `exists d: D. F` for [`Mode::Any`], `forall d: D. F` for [`Mode::All`].
    Quantified(Mode, Vec<Variable>, Tree),
    /// `val(n < 2)`: a condition on data, which holds in all states or in none.
    Val(Expression),
    /// `{a, b}`: an argument of a macro, or in LTL the next action.
    Actions(Actions),
    /// `ctl F` or `ltl F`: opens a formula of that logic.
    Logic(Logic, Tree),
    /// CTL's `E` (on some path) for [`Mode::Any`], and `A` (on every path) for [`Mode::All`].
    Paths(Mode, Tree),
    /// `G F` or `F U G`: an operator on paths, with its one or two operands.
    Temporal(Tense, Vec<Tree>),
}

/// A temporal logic that a formula may open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logic {
    Ctl,
    Ltl,
}

/// The letter of a temporal operator: `X` (next), `F` (finally), `G` (globally), `U` (until),
/// `W` (weak until) or `R` (release).
pub(crate) type Tense = char;

impl Logic {
    /// The word that opens a formula of this logic.
    pub fn keyword(self) -> &'static str {
        match self {
            Logic::Ctl => "ctl",
            Logic::Ltl => "ltl",
        }
    }
}

impl Kind {
    /// The operands that are state formulas, from left to right.
    pub fn children(&self) -> Vec<&Tree> {
        match self {
            Kind::Constant(_)
            | Kind::Proposition(_)
            | Kind::Recur(..)
            | Kind::Val(_)
            | Kind::Actions(_) => Vec::new(),
            Kind::Call(_, parts) | Kind::Junction(_, parts) | Kind::Temporal(_, parts) => {
                parts.iter().collect()
            }
            Kind::Implies(left, right) | Kind::Iff(left, right) => vec![left, right],
            Kind::Not(body)
            | Kind::Modal(.., body)
            | Kind::Fixpoint(.., body)
            | Kind::Quantified(.., body)
            | Kind::Logic(_, body)
            | Kind::Paths(_, body) => vec![body],
        }
    }
}

impl Nested for Kind {
    fn below(&self) -> u32 {
        deepest(self.children())
    }
}

impl Tree {
    /// `tt` or `ff`.
    pub fn constant(truth: bool) -> Tree {
        Kind::Constant(truth).into()
    }

    /// The variable of a fixpoint or of an equation.
    pub fn variable(name: &str) -> Tree {
        Kind::Call(name.into(), Vec::new()).into()
    }

    /// `name`, or `not name`.
    pub fn literal(name: &str, holds: bool) -> Tree {
        let proposition = Kind::Proposition(name.into()).into();
        if holds {
            proposition
        } else {
            Kind::Not(proposition).into()
        }
    }

    /// A disjunction or a conjunction. No parts make a constant, and one part makes itself.
    pub fn junction(mode: Mode, mut parts: Vec<Tree>) -> Tree {
        match parts.len() {
            0 => Tree::constant(mode == Mode::All),
            1 => parts.remove(0),
            _ => Kind::Junction(mode, parts).into(),
        }
    }

    /// `<path>body` or `[path]body`.
    pub fn modal(mode: Mode, path: Path, body: Tree) -> Tree {
        Kind::Modal(mode, path, body).into()
    }

    /// `mu name. body` or `nu name. body`.
    pub fn fixpoint(sign: Sign, name: &str, body: Tree) -> Tree {
        Kind::Fixpoint(sign, name.into(), Vec::new(), body).into()
    }

    /// Whether it has a quantifier, a `val` or a fixpoint with parameters.
    pub fn has_data(&self) -> bool {
        let at_root = match self.kind() {
            Kind::Quantified(..) | Kind::Val(_) => true,
            Kind::Fixpoint(_, _, parameters, _) => !parameters.is_empty(),
            Kind::Modal(_, path, _) => path.has_step(Actions::has_data),
            Kind::Actions(actions) => actions.has_data(),
            _ => false,
        };
        at_root || deep(|| self.kind().children().into_iter().any(Tree::has_data))
    }

    /// Whether a modality in it has a step that `is_wanted`.
    #[cfg(feature = "cli")]
    pub fn has_step(&self, is_wanted: fn(&Actions) -> bool) -> bool {
        if let Kind::Modal(_, path, _) = self.kind()
            && path.has_step(is_wanted)
        {
            return true;
        }

        let children = self.kind().children();
        deep(|| children.iter().any(|child| child.has_step(is_wanted)))
    }
}
