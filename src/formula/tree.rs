//! The syntax tree that every logic is parsed into.

use crate::base::syntax::{Nested, Node, deepest};
use crate::base::{Span, deep};
use crate::data::{Expression, Variable};

/// `or`, diamonds and `exists` ask for any case; `and`, boxes and `forall` for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    Any,
    All,
}

impl Mode {
    pub fn dual(self) -> Mode {
        self.under(false)
    }

    /// Itself, or under a negation its dual.
    pub fn under(self, positive: bool) -> Mode {
        if (self == Mode::Any) == positive {
            Mode::Any
        } else {
            Mode::All
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sign {
    Least,
    Greatest,
}

impl Sign {
    pub fn under(self, positive: bool) -> Sign {
        if (self == Sign::Least) == positive {
            Sign::Least
        } else {
            Sign::Greatest
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logic {
    Ctl,
    Ltl,
}

/// Its letter: `X`, `F`, `G`, `U`, `W` or `R`.
pub(crate) type Tense = char;

pub(crate) type Tree = Node<Kind>;

#[derive(Debug, PartialEq)]
pub(crate) enum Kind {
    Constant(bool),
    Proposition(String),
    /// A variable, an equation or a macro, with the macro's arguments.
    Call(String, Vec<Tree>),
    /// A fixpoint's variable, with values for its parameters.
    Recur(String, Vec<Expression>),
    Not(Tree),
    Implies(Tree, Tree),
    Iff(Tree, Tree),
    Junction(Mode, Vec<Tree>),
    Modal(Mode, Path, Tree),
    Fixpoint(Sign, String, Vec<Variable>, Tree),
    Quantified(Mode, Vec<Variable>, Tree),
    Val(Expression),
    /// `{a, b}`: an argument of a macro, or in LTL the next action.
    Actions(Actions),
    /// Opens a formula of CTL or LTL.
    Logic(Logic, Tree),
    /// CTL's `A` and `E`.
    Paths(Mode, Tree),
    Temporal(Tense, Vec<Tree>),
}

impl Kind {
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
    pub fn constant(truth: bool) -> Tree {
        Kind::Constant(truth).into()
    }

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

    /// No parts make a constant, and one part makes itself.
    pub fn junction(mode: Mode, mut parts: Vec<Tree>) -> Tree {
        match parts.len() {
            0 => Tree::constant(mode == Mode::All),
            1 => parts.remove(0),
            _ => Kind::Junction(mode, parts).into(),
        }
    }

    pub fn modal(mode: Mode, path: Path, body: Tree) -> Tree {
        Kind::Modal(mode, path, body).into()
    }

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
        matches!(self.kind(), Kind::Modal(_, path, _) if path.has_step(is_wanted))
            || deep(|| {
                self.kind()
                    .children()
                    .into_iter()
                    .any(|child| child.has_step(is_wanted))
            })
    }
}

pub(crate) type Path = Node<Regular>;

#[derive(Debug, PartialEq)]
pub(crate) enum Regular {
    Step(Actions),
    /// The whole path of a weak modality.
    Weak(Actions),
    Sequence(Vec<Path>),
    Choice(Vec<Path>),
    Star(Path),
    Plus(Path),
}

impl Nested for Regular {
    fn below(&self) -> u32 {
        match self {
            Regular::Step(actions) | Regular::Weak(actions) => actions.depth(),
            Regular::Sequence(parts) | Regular::Choice(parts) => deepest(parts),
            Regular::Star(body) | Regular::Plus(body) => body.depth(),
        }
    }
}

impl Path {
    pub fn step(actions: Actions) -> Path {
        let span = actions.span();
        Node::new(Regular::Step(actions), span)
    }

    pub fn weak(actions: Actions) -> Path {
        Regular::Weak(actions).into()
    }

    fn has_step(&self, is_wanted: fn(&Actions) -> bool) -> bool {
        deep(|| match self.kind() {
            Regular::Step(actions) | Regular::Weak(actions) => is_wanted(actions),
            Regular::Sequence(parts) | Regular::Choice(parts) => {
                parts.iter().any(|part| part.has_step(is_wanted))
            }
            Regular::Star(body) | Regular::Plus(body) => body.has_step(is_wanted),
        })
    }
}

pub(crate) type Actions = Node<Selection>;

#[derive(Debug, PartialEq)]
pub(crate) enum Selection {
    Every,
    Label(String),
    /// The parts of a multi-action, each with its arguments.
    Terms(Vec<(String, Vec<Expression>)>),
    Not(Actions),
    Junction(Mode, Vec<Actions>),
    Quantified(Mode, Vec<Variable>, Actions),
    Val(Expression),
}

impl Nested for Selection {
    fn below(&self) -> u32 {
        match self {
            Selection::Not(body) | Selection::Quantified(.., body) => body.depth(),
            Selection::Junction(_, parts) => deepest(parts),
            _ => 0,
        }
    }
}

impl Selection {
    pub fn terms(mut terms: Vec<(String, Vec<Expression>)>) -> Selection {
        match &terms[..] {
            [(_, arguments)] if arguments.is_empty() => Selection::Label(terms.remove(0).0),
            _ => Selection::Terms(terms),
        }
    }
}

impl Actions {
    fn has_data(&self) -> bool {
        deep(|| match self.kind() {
            Selection::Quantified(..) | Selection::Val(_) => true,
            Selection::Not(body) => body.has_data(),
            Selection::Junction(_, parts) => parts.iter().any(Actions::has_data),
            Selection::Every | Selection::Label(_) | Selection::Terms(_) => false,
        })
    }

    /// Whether it is the word `nil` alone, which older versions of mCRL2 read as the empty path.
    pub fn is_nil(&self) -> bool {
        matches!(self.kind(), Selection::Label(name) if name == "nil")
    }

    pub fn label(name: &str) -> Actions {
        Selection::Label(name.into()).into()
    }

    pub fn among<'a>(names: impl IntoIterator<Item = &'a str>) -> Actions {
        let mut labels: Vec<Actions> = names.into_iter().map(Actions::label).collect();
        if labels.len() == 1 {
            labels.remove(0)
        } else {
            Selection::Junction(Mode::Any, labels).into()
        }
    }

    pub fn except<'a>(names: impl IntoIterator<Item = &'a str>) -> Actions {
        let mut names = names.into_iter().peekable();
        if names.peek().is_none() {
            Selection::Every.into()
        } else {
            Selection::Not(Actions::among(names)).into()
        }
    }
}

/// One statement of a file of formulas.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub role: Role,
    pub name: Option<String>,
    pub body: Tree,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Role {
    /// `prop`, with its parameters.
    Macro(Vec<String>),
    /// An equation; one without a sign is an abbreviation.
    Equation(Option<Sign>),
    /// Stands for a definition that has a syntax error. No formula may use it.
    Unreadable,
    Assert,
    Refute,
    Bare,
}

impl Statement {
    pub fn new(role: Role, name: Option<&str>, body: Tree) -> Self {
        Statement {
            role,
            name: name.map(Into::into),
            span: body.span(),
            body,
        }
    }
}
