//! The fragment of the logic that distinguishing formulas are written in.
//!
//! It is Hennessy-Milner logic with strong and weak modalities of one action each, and two fixed
//! patterns of recursion in the variable `X`. That variable has no shape on its own, so a formula
//! in which it occurs anywhere else is outside the fragment.

use std::sync::LazyLock;

use crate::formula::Formula;
use crate::formula::tree::{Kind, Mode, Regular, Role, Selection, Sign, Tree};
use crate::lts::{Labels, Strength};

/// The variable of both patterns of recursion.
const VARIABLE: &str = "X";

/// The outermost operator of a formula in the fragment. A missing guard is `tt`.
pub(super) enum Shape<'a> {
    Proposition(&'a str),
    Not(&'a Tree),
    /// With no operands, `tt` or `ff`.
    Junction(Mode, &'a [Tree]),
    Modal(Modality<'a>),
    Until(Until<'a>),
    /// `nu X. G and <tau>X`, with its guard `G`.
    Diverges(Option<&'a Tree>),
}

/// `<a>F`, `[a]F`, `<<a>>F` or `[[a]]F`.
pub(super) struct Modality<'a> {
    pub mode: Mode,
    pub strength: Strength,
    pub action: &'a str,
    pub body: &'a Tree,
}

/// `mu X. G and (<a>F or <tau>X)`, or for `tau`, `mu X. F or G and <tau>X`.
pub(super) struct Until<'a> {
    /// `G`.
    pub guard: Option<&'a Tree>,
    pub action: &'a str,
    /// `F`.
    pub goal: &'a Tree,
}

/// The shape of `tree`, a part of `formula`, or `None` if it is outside the fragment.
pub(super) fn shape<'a>(formula: &'a Formula, tree: &'a Tree) -> Option<Shape<'a>> {
    match tree.kind() {
        Kind::Proposition(name) => Some(Shape::Proposition(name)),
        Kind::Not(body) => Some(Shape::Not(body)),
        Kind::Constant(true) => Some(Shape::Junction(Mode::All, &[])),
        Kind::Constant(false) => Some(Shape::Junction(Mode::Any, &[])),
        Kind::Junction(mode, operands) => Some(Shape::Junction(*mode, operands)),
        Kind::Call(name, _) if name != VARIABLE => {
            let body = abbreviation(formula, name)?;
            Some(Shape::Junction(Mode::All, std::slice::from_ref(body)))
        }
        Kind::Modal(Mode::Any, path, body) if matches!(path.kind(), Regular::Sequence(_)) => {
            unguarded_until(path.kind(), body).map(Shape::Until)
        }
        Kind::Modal(..) => modality(tree).map(Shape::Modal),
        Kind::Fixpoint(Sign::Least, name, _, body) if name == VARIABLE => {
            let until = silent_until(body).or_else(|| visible_until(body));
            until.map(Shape::Until)
        }
        Kind::Fixpoint(Sign::Greatest, name, _, body) if name == VARIABLE => {
            guarded_recursion(body).map(|recursion| Shape::Diverges(recursion.guard))
        }
        _ => None,
    }
}

/// What `name` stands for, if the formula defines it by an equation that is no fixpoint.
fn abbreviation<'a>(formula: &'a Formula, name: &str) -> Option<&'a Tree> {
    let (module, index) = formula.module.find(name)?;
    let definition = &module.statements[index];

    // The names in a built-in definition are not the formula's to look up.
    if module.built_in || definition.role != Role::Equation(None) {
        return None;
    }
    Some(&definition.body)
}

/// A modality of one action.
fn modality(tree: &Tree) -> Option<Modality<'_>> {
    let Kind::Modal(mode, path, body) = tree.kind() else {
        return None;
    };
    let strength = match path.kind() {
        Regular::Weak(_) => Strength::Weak,
        _ => Strength::Strong,
    };

    Some(Modality {
        mode: *mode,
        strength,
        action: single_action(path.kind())?,
        body,
    })
}

/// `<a>F`.
fn strong_diamond(tree: &Tree) -> Option<Modality<'_>> {
    modality(tree).filter(|found| found.mode == Mode::Any && found.strength == Strength::Strong)
}

/// The one action of `path`. Every spelling of the silent one, such as `"tau "`, comes back as
/// `tau`.
fn single_action(path: &Regular) -> Option<&str> {
    static SILENT: LazyLock<Labels> = LazyLock::new(Labels::default);

    let (Regular::Step(actions) | Regular::Weak(actions)) = path else {
        return None;
    };
    let Selection::Label(name) = actions.kind() else {
        return None;
    };
    if SILENT.find(name).is_some() {
        return Some("tau");
    }
    Some(name)
}

/// `<tau*.a>F` for a visible `a`, from its path and `F`.
fn unguarded_until<'a>(path: &'a Regular, goal: &'a Tree) -> Option<Until<'a>> {
    let Regular::Sequence(parts) = path else {
        return None;
    };
    let [first, last] = &parts[..] else {
        return None;
    };
    let Regular::Star(repeated) = first.kind() else {
        return None;
    };

    let action = single_action(last.kind())?;
    if single_action(repeated.kind())? != "tau" || action == "tau" {
        return None;
    }
    Some(Until {
        guard: None,
        action,
        goal,
    })
}

/// `F or G and <tau>X`.
fn silent_until(body: &Tree) -> Option<Until<'_>> {
    let [goal, rest] = two_operands(body, Mode::Any)?;
    Some(Until {
        guard: guarded_recursion(rest)?.guard,
        action: "tau",
        goal,
    })
}

/// `G and (<a>F or <tau>X)` for a visible `a`.
fn visible_until(body: &Tree) -> Option<Until<'_>> {
    let [guard, rest] = two_operands(body, Mode::All)?;
    let [now, later] = two_operands(rest, Mode::Any)?;
    let last_step = strong_diamond(now)?;

    if last_step.action == "tau" || !is_silent_recursion(later) {
        return None;
    }
    Some(Until {
        guard: Some(guard),
        action: last_step.action,
        goal: last_step.body,
    })
}

/// `G and <tau>X`, or `<tau>X` alone.
struct GuardedRecursion<'a> {
    guard: Option<&'a Tree>,
}

fn guarded_recursion(tree: &Tree) -> Option<GuardedRecursion<'_>> {
    if is_silent_recursion(tree) {
        return Some(GuardedRecursion { guard: None });
    }

    let [guard, rest] = two_operands(tree, Mode::All)?;
    if !is_silent_recursion(rest) {
        return None;
    }
    Some(GuardedRecursion { guard: Some(guard) })
}

/// Whether `tree` is `<tau>X`.
fn is_silent_recursion(tree: &Tree) -> bool {
    strong_diamond(tree)
        .is_some_and(|found| found.action == "tau" && *found.body == Tree::variable(VARIABLE))
}

/// The operands of a junction of this `mode` that has just two.
fn two_operands(tree: &Tree, mode: Mode) -> Option<&[Tree; 2]> {
    match tree.kind() {
        Kind::Junction(found, operands) if *found == mode => operands[..].try_into().ok(),
        _ => None,
    }
}
